/* Files, in pieces. */
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/rows.h"
#include "model/store/store.h"

enum {
    PIECE_BYTES = 2 << 20
};

struct file_progress {
    file_id file;
    const char *bytes;
    size_t length, done;
    int64_t checksum; /* of what is done */
};

static void write_piece(struct connection *writer, void *context)
{
    struct file_progress *progress = context;
    size_t left = progress->length - progress->done;
    size_t length = left < PIECE_BYTES ? left : PIECE_BYTES;
    if (!progress->file) {
        progress->file = connection_run(
            writer, "INSERT INTO files (length, checksum) VALUES (?1, 0) RETURNING id",
            SQL_PARAMETERS(sql_integer((int64_t)progress->length)));
        progress->checksum = rows_begin_file_checksum(progress->file, (int64_t)progress->length);
    }
    struct datum piece = sql_bytes(length ? progress->bytes + progress->done : "", length);
    connection_run(
        writer, "INSERT INTO pieces VALUES (?1, ?2, ?3)",
        SQL_PARAMETERS(sql_integer(progress->file), sql_integer((int64_t)progress->done), piece));
    progress->checksum = checksum_add(progress->checksum, piece);
    progress->done += length;
    if (progress->done == progress->length)
        connection_run(
            writer, "UPDATE files SET checksum = ?2 WHERE id = ?1",
            SQL_PARAMETERS(sql_integer(progress->file), sql_integer(progress->checksum)));
}

bool store_put_file(struct store *store, const char *bytes, size_t length, file_id *file,
                    struct error *error)
{
    struct file_progress progress = {.bytes = bytes, .length = length};
    *file = 0;
    do {
        if (!database_write(store, write_piece, &progress, error)) {
            store_drop_file(store, *file);
            *file = 0;
            return false;
        }
        *file = progress.file;
    } while (progress.done < length);
    return true;
}

struct file_removal {
    file_id file;
    bool is_done;
};

static void drop_piece(struct connection *writer, void *context)
{
    struct file_removal *removal = context;
    const struct datum *file = SQL_PARAMETERS(sql_integer(removal->file));
    removal->is_done =
        connection_run(writer,
                       "SELECT 1 FROM projects WHERE ?1 IN (model, source, snapshot) UNION ALL "
                       "SELECT 1 FROM models WHERE ?1 IN (model, source) LIMIT 1",
                       file);
    if (removal->is_done)
        return;
    removal->is_done = !connection_run(writer,
                                       "DELETE FROM pieces WHERE file = ?1 AND start = (SELECT "
                                       "max(start) FROM pieces WHERE file = ?1) RETURNING 1",
                                       file);
    if (removal->is_done)
        connection_run(writer, "DELETE FROM files WHERE id = ?1", file);
}

void store_drop_file(struct store *store, file_id file)
{
    struct file_removal removal = {file, .is_done = !file};
    while (!removal.is_done && database_remove(store, drop_piece, &removal, &(struct error){0}))
        continue;
}

/* A file on its way out of the store. */
struct file_reading {
    struct store *store;
    file_id file;
    const char *role;
    int64_t length, expected; /* as the file's row has them */
    int64_t done, checksum;
    struct blob *blob; /* with room for all; NULL if the file is only checked */
};

/* The length is held against the last piece, since room is made for it before any is checked. */
static bool read_length(struct file_reading *reading, struct error *error)
{
    struct connection *reader = database_begin_reading(reading->store);
    connection_query(reader,
                     "SELECT length, checksum, (SELECT max(start) FROM pieces WHERE file = ?1) "
                     "FROM files WHERE id = ?1",
                     SQL_PARAMETERS(sql_integer(reading->file)));
    int64_t last_start = 0;
    if (connection_next(reader)) {
        reading->length = connection_column(reader, 0).integer;
        reading->expected = connection_column(reader, 1).integer;
        last_start = connection_column(reader, 2).integer;
    }
    reading->checksum = rows_begin_file_checksum(reading->file, reading->length);
    bool is_likely = last_start >= 0 && reading->length > last_start &&
                     reading->length - last_start <= PIECE_BYTES;
    return database_end_reading(reading->store, reader, error) &&
           (is_likely || checksum_fail(error, reading->role));
}

static bool read_piece(struct file_reading *reading, struct error *error)
{
    struct connection *reader = database_begin_reading(reading->store);
    connection_query(reader, "SELECT bytes FROM pieces WHERE file = ?1 AND start = ?2",
                     SQL_PARAMETERS(sql_integer(reading->file), sql_integer(reading->done)));
    struct datum piece = connection_next(reader) ? connection_column(reader, 0) : sql_text(NULL);
    bool fits = piece.bytes && piece.integer && piece.integer <= reading->length - reading->done;
    if (fits) {
        reading->checksum = checksum_add(reading->checksum, piece);
        reading->done += piece.integer;
    }
    if (fits && reading->blob)
        blob_append(reading->blob, piece.bytes, (size_t)piece.integer);
    return database_end_reading(reading->store, reader, error) &&
           (fits || checksum_fail(error, reading->role));
}

static bool read_pieces(struct file_reading *reading, struct error *error)
{
    while (reading->done < reading->length) {
        if (!read_piece(reading, error))
            return false;
    }
    return reading->checksum == reading->expected || checksum_fail(error, reading->role);
}

struct blob *store_get_file(struct store *store, file_id file, const char *role,
                            struct error *error)
{
    struct file_reading reading = {store, file, role, .blob = NULL};
    if (!read_length(&reading, error))
        return NULL;
    reading.blob = blob_new();
    if (!blob_reserve(reading.blob, (size_t)reading.length))
        error_add(error, ERROR_OUT_OF_MEMORY, NULL,
                  "There is not enough memory to load this project.");
    else if (read_pieces(&reading, error))
        return reading.blob;
    blob_release(reading.blob);
    return NULL;
}

bool store_check_file(struct store *store, file_id file, const char *role, struct error *error)
{
    struct file_reading reading = {store, file, role, .blob = NULL};
    return read_length(&reading, error) && read_pieces(&reading, error);
}
