/* The store in SQLite.
 *
 * One connection does all writing and checkpointing: in SQLite before 3.51.3, two that write can
 * lose commits. Writes that wait at the same time share a transaction, and so one sync. A second
 * connection only reads, so loading a project holds up no write. */
#include "model/store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/combiner.h"
#include "model/base/memory.h"
#include "model/store/sqlite_connection.h"

enum {
    PIECE_BYTES = 2 << 20
};

/* Step n takes a store from format n to format n + 1. A released step never changes. */
static const char *const migrations[] = {
    "CREATE TABLE files (id INTEGER PRIMARY KEY AUTOINCREMENT, length INTEGER NOT NULL);"
    "CREATE TABLE pieces (file INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL,"
    " UNIQUE (file, start));"
    "CREATE TABLE projects (name TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
    " modified INTEGER NOT NULL, model INTEGER NOT NULL, source INTEGER NOT NULL,"
    " snapshot INTEGER NOT NULL, snapshot_revision INTEGER NOT NULL, summary TEXT);"
    "CREATE TABLE revisions (project TEXT NOT NULL, number INTEGER NOT NULL,"
    " time INTEGER NOT NULL, user TEXT NOT NULL, feed TEXT NOT NULL, changes BLOB NOT NULL,"
    " UNIQUE (project, number));"
    "CREATE TABLE receipts (project TEXT NOT NULL, key TEXT NOT NULL, time INTEGER NOT NULL,"
    " revision INTEGER NOT NULL, modified INTEGER NOT NULL, fingerprint TEXT NOT NULL,"
    " reply TEXT NOT NULL, UNIQUE (project, key));"
    "CREATE INDEX receipts_by_time ON receipts (time);",
};

struct store {
    int lock_file;
    struct combiner writes;
    struct connection writer;
    pthread_mutex_t reading;
    struct connection reader;
};

typedef void write_step(struct connection *writer, void *context);

struct write {
    struct combined_job job;
    write_step *step;
    void *context;
    struct error *error;
    bool stored;
};

static void write_group(void *context, struct combined_job *first)
{
    struct connection *writer = &((struct store *)context)->writer;
    connection_run(writer, "BEGIN IMMEDIATE", NULL);
    for (struct write *write = (struct write *)first; write;
         write = (struct write *)write->job.next)
        write->step(writer, write->context);
    connection_run(writer, "COMMIT", NULL);

    struct error error;
    bool stored = connection_end(writer, &error);
    for (struct write *write = (struct write *)first; write;
         write = (struct write *)write->job.next) {
        write->stored = stored;
        if (!stored)
            *write->error = error;
    }
}

static bool write_durably(struct store *store, write_step *step, void *context, struct error *error)
{
    struct write write = {.step = step, .context = context, .error = error};
    combiner_run(&store->writes, &write.job, write_group, store);
    return write.stored;
}

static struct connection *begin_reading(struct store *store)
{
    pthread_mutex_lock(&store->reading);
    return &store->reader;
}

static bool end_reading(struct store *store, struct error *error)
{
    bool read = connection_end(&store->reader, error);
    pthread_mutex_unlock(&store->reading);
    return read;
}

void store_make_folders(const char *path)
{
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(scratch_text(path, (size_t)(slash - path)), 0700);
}

static bool lock_folder(struct store *store, const char *folder, struct error *error)
{
    const char *path = scratch_format("%s/muster.lock", folder);
    store_make_folders(path); /* if this fails, open() does too */
    store->lock_file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock_file < 0)
        return FAIL(error, ERROR_STORE_UNAVAILABLE, "Can't use the data folder %s: %s.", folder,
                    strerror(errno));
    if (flock(store->lock_file, LOCK_EX | LOCK_NB) != 0)
        return FAIL(error, ERROR_STORE_UNAVAILABLE,
                    "Another Muster process is using the data folder %s.", folder);
    return true;
}

static bool open_writer(struct connection *writer, const char *path, struct error *error)
{
    connection_open(writer, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    int64_t format = connection_integer(writer, "PRAGMA user_version", NULL);
    if (format < 0 || format > (int64_t)COUNT_OF(migrations))
        return FAIL(error, ERROR_STORE_UNAVAILABLE,
                    "%s has store format %" PRId64
                    ", and this release reads formats up to %zu. Use a newer release of Muster.",
                    path, format, COUNT_OF(migrations));
    connection_script(writer,
                      "PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = "
                      "FULL; PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = 33554432;");
    for (; format < (int64_t)COUNT_OF(migrations); format++)
        connection_script(writer,
                          scratch_format("BEGIN; %s PRAGMA user_version = %" PRId64 "; COMMIT;",
                                         migrations[format], format + 1));
    return connection_end(writer, error);
}

/* Removes what a crash left half written. On a full disk it can wait for another start. */
static void drop_unused_files(struct connection *writer)
{
    struct error ignored;
    connection_script(writer, "DELETE FROM files WHERE id NOT IN (SELECT model FROM projects UNION "
                              "SELECT source FROM projects UNION SELECT snapshot FROM projects);"
                              "DELETE FROM pieces WHERE file NOT IN (SELECT id FROM files);");
    connection_end(writer, &ignored);
}

struct store *store_open(const char *folder, struct error *error)
{
    struct store *store = memory_zeroed(sizeof *store);
    combiner_init(&store->writes);
    pthread_mutex_init(&store->reading, NULL);
    const char *path = scratch_format("%s/muster.db", folder);
    if (lock_folder(store, folder, error) && open_writer(&store->writer, path, error)) {
        drop_unused_files(&store->writer);
        connection_open(&store->reader, path, SQLITE_OPEN_READONLY);
        if (connection_end(&store->reader, error))
            return store;
    }
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    connection_close(&store->reader);
    connection_close(&store->writer);
    if (store->lock_file >= 0)
        close(store->lock_file);
    combiner_destroy(&store->writes);
    pthread_mutex_destroy(&store->reading);
    free(store);
}

struct file_progress {
    file_id file;
    const char *bytes;
    size_t length, done;
};

static void write_piece(struct connection *writer, void *context)
{
    struct file_progress *progress = context;
    size_t left = progress->length - progress->done;
    size_t length = left < PIECE_BYTES ? left : PIECE_BYTES;
    if (!progress->file)
        progress->file =
            connection_integer(writer, "INSERT INTO files (length) VALUES (?) RETURNING id",
                               SQL_PARAMETERS(SQL_INTEGER(progress->length)));
    connection_run(
        writer, "INSERT INTO pieces VALUES (?, ?, ?)",
        SQL_PARAMETERS(SQL_INTEGER(progress->file), SQL_INTEGER(progress->done),
                       SQL_BYTES(length ? progress->bytes + progress->done : "", length)));
    progress->done += length;
}

bool store_put_file(struct store *store, const char *bytes, size_t length, file_id *file,
                    struct error *error)
{
    struct file_progress progress = {.bytes = bytes, .length = length};
    *file = 0;
    do {
        if (!write_durably(store, write_piece, &progress, error)) {
            store_drop_file(store, *file);
            *file = 0;
            return false;
        }
        *file = progress.file;
    } while (progress.done < length);
    return true;
}

static void drop_piece(struct connection *writer, void *context)
{
    struct file_progress *progress = context;
    const struct parameter *file = SQL_PARAMETERS(SQL_INTEGER(progress->file));
    if (connection_integer(writer,
                           "DELETE FROM pieces WHERE rowid = (SELECT rowid FROM pieces WHERE file "
                           "= ?) RETURNING 1",
                           file))
        return;
    connection_run(writer, "DELETE FROM files WHERE id = ?", file);
    progress->file = 0;
}

void store_drop_file(struct store *store, file_id file)
{
    struct file_progress progress = {.file = file};
    struct error ignored;
    while (progress.file && write_durably(store, drop_piece, &progress, &ignored))
        continue;
}

static bool read_piece(struct store *store, file_id file, struct blob *blob, struct error *error)
{
    struct connection *reader = begin_reading(store);
    sqlite3_stmt *row =
        connection_query(reader, "SELECT bytes FROM pieces WHERE file = ? AND start = ?",
                         SQL_PARAMETERS(SQL_INTEGER(file), SQL_INTEGER(blob->length)));
    const void *bytes = connection_next(reader, row) ? sqlite3_column_blob(row, 0) : NULL;
    bool found = bytes && blob_append(blob, bytes, (size_t)sqlite3_column_bytes(row, 0));
    return end_reading(store, error) &&
           (found || FAIL(error, ERROR_STORE_UNAVAILABLE,
                          "A stored file is incomplete. Restore the data from a backup."));
}

struct blob *store_get_file(struct store *store, file_id file, struct error *error)
{
    size_t length =
        (size_t)connection_integer(begin_reading(store), "SELECT length FROM files WHERE id = ?",
                                   SQL_PARAMETERS(SQL_INTEGER(file)));
    struct blob *blob = blob_new();
    bool sound =
        end_reading(store, error) &&
        (blob_reserve(blob, length) ||
         FAIL(error, ERROR_OUT_OF_MEMORY, "There is not enough memory to load this project."));
    /* No stored file is empty, so a missing one fails at its first piece. */
    while (sound && (blob->length < length || !length))
        sound = read_piece(store, file, blob, error);
    if (sound)
        return blob;
    blob_release(blob);
    return NULL;
}

struct commit {
    const char *name, *summary;
    const struct stored_project *state;
    const struct stored_revision *revisions;
    size_t count;
    const struct stored_receipt *receipts;
};

static int64_t expiry_before(int64_t time)
{
    return time - (int64_t)STORE_RECEIPT_DAYS * 86400;
}

static void write_receipts(struct connection *writer, const struct commit *commit)
{
    for (const struct stored_receipt *receipt = commit->receipts; receipt;
         receipt = receipt->next) {
        connection_run(writer, "DELETE FROM receipts WHERE time < ?",
                       SQL_PARAMETERS(SQL_INTEGER(expiry_before(receipt->time))));
        connection_run(writer, "INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?, ?, ?, ?)",
                       SQL_PARAMETERS(SQL_TEXT(commit->name), SQL_TEXT(receipt->key),
                                      SQL_INTEGER(receipt->time), SQL_INTEGER(receipt->revision),
                                      SQL_INTEGER(receipt->modified),
                                      SQL_TEXT(receipt->fingerprint), SQL_TEXT(receipt->reply)));
    }
}

static void write_commit(struct connection *writer, void *context)
{
    const struct commit *commit = context;
    const struct stored_project *state = commit->state;
    if (!state->revision)
        connection_run(writer, "DELETE FROM receipts WHERE project = ?",
                       SQL_PARAMETERS(SQL_TEXT(commit->name)));
    write_receipts(writer, commit);
    if (!state->revision) {
        connection_run(writer, "DELETE FROM projects WHERE name = ?",
                       SQL_PARAMETERS(SQL_TEXT(commit->name)));
        connection_run(writer, "DELETE FROM revisions WHERE project = ?",
                       SQL_PARAMETERS(SQL_TEXT(commit->name)));
        return;
    }
    connection_run(writer,
                   "INSERT INTO projects VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT DO "
                   "UPDATE SET revision = ?2, modified = ?3, model = ?4, source = ?5, snapshot = "
                   "?6, snapshot_revision = ?7, summary = coalesce(?8, summary)",
                   SQL_PARAMETERS(SQL_TEXT(commit->name), SQL_INTEGER(state->revision),
                                  SQL_INTEGER(state->modified), SQL_INTEGER(state->model),
                                  SQL_INTEGER(state->source), SQL_INTEGER(state->snapshot),
                                  SQL_INTEGER(state->snapshot_revision),
                                  SQL_TEXT(commit->summary)));
    for (size_t i = 0; i < commit->count; i++) {
        const struct stored_revision *revision = &commit->revisions[i];
        connection_run(writer, "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?)",
                       SQL_PARAMETERS(SQL_TEXT(commit->name), SQL_INTEGER(revision->number),
                                      SQL_INTEGER(revision->time), SQL_TEXT(revision->user),
                                      SQL_TEXT(revision->feed),
                                      SQL_BYTES(revision->changes, revision->length)));
    }
}

bool store_commit(struct store *store, const char *name, const struct stored_project *state,
                  const char *summary, const struct stored_revision *revisions, size_t count,
                  const struct stored_receipt *receipts, struct error *error)
{
    return write_durably(store, write_commit,
                         &(struct commit){name, summary, state, revisions, count, receipts}, error);
}

#define PROJECT_COLUMNS "revision, modified, model, source, snapshot, snapshot_revision"

static struct stored_project project_in(sqlite3_stmt *row)
{
    return (struct stored_project){
        .revision = sqlite3_column_int64(row, 0),
        .modified = sqlite3_column_int64(row, 1),
        .model = sqlite3_column_int64(row, 2),
        .source = sqlite3_column_int64(row, 3),
        .snapshot = sqlite3_column_int64(row, 4),
        .snapshot_revision = sqlite3_column_int64(row, 5),
    };
}

static const char *text_in(sqlite3_stmt *row, int column)
{
    const unsigned char *text = sqlite3_column_text(row, column);
    return text ? (const char *)text : "";
}

bool store_find(struct store *store, const char *name, struct stored_project *state,
                struct error *error)
{
    struct connection *reader = begin_reading(store);
    sqlite3_stmt *row =
        connection_query(reader, "SELECT " PROJECT_COLUMNS " FROM projects WHERE name = ?",
                         SQL_PARAMETERS(SQL_TEXT(name)));
    *state = connection_next(reader, row) ? project_in(row) : (struct stored_project){0};
    return end_reading(store, error);
}

bool store_list(struct store *store, project_visitor *visit, void *context, struct error *error)
{
    struct connection *reader = begin_reading(store);
    sqlite3_stmt *row = connection_query(
        reader, "SELECT " PROJECT_COLUMNS ", name, summary FROM projects ORDER BY name", NULL);
    while (connection_next(reader, row)) {
        struct stored_project state = project_in(row);
        visit(context, text_in(row, 6), &state, text_in(row, 7));
    }
    return end_reading(store, error);
}

/* The visitor may be slow, so it runs on a copy, while others can read. */
static bool walk_revisions(struct store *store, const char *sql, const char *name, int64_t after,
                           revision_visitor *visit, void *context, struct error *error)
{
    for (;;) {
        struct arena mark = scratch_mark();
        struct stored_revision revision = {0};
        struct connection *reader = begin_reading(store);
        sqlite3_stmt *row =
            connection_query(reader, sql, SQL_PARAMETERS(SQL_TEXT(name), SQL_INTEGER(after)));
        if (connection_next(reader, row)) {
            const char *changes = text_in(row, 3);
            revision.number = after = sqlite3_column_int64(row, 0);
            revision.time = sqlite3_column_int64(row, 1);
            revision.user = scratch_format("%s", text_in(row, 2));
            revision.length = (size_t)sqlite3_column_bytes(row, 3);
            revision.feed = revision.changes = scratch_text(changes, revision.length);
        }
        if (!end_reading(store, error))
            return false;
        if (!revision.number)
            return true;
        if (!visit(context, &revision, error))
            return false;
        scratch_rewind(mark);
    }
}

#define NEXT_REVISION(column)                                                                      \
    "SELECT number, time, user, " column                                                           \
    " FROM revisions WHERE project = ? AND number > ? ORDER BY number LIMIT 1"

bool store_read_revisions(struct store *store, const char *name, int64_t after,
                          revision_visitor *visit, void *context, struct error *error)
{
    return walk_revisions(store, NEXT_REVISION("changes"), name, after, visit, context, error);
}

bool store_read_feed(struct store *store, const char *name, int64_t after, revision_visitor *visit,
                     void *context, struct error *error)
{
    return walk_revisions(store, NEXT_REVISION("feed"), name, after, visit, context, error);
}

bool store_find_journal(struct store *store, const char *name, int64_t number, const char **changes,
                        struct error *error)
{
    struct connection *reader = begin_reading(store);
    sqlite3_stmt *row = connection_query(
        reader,
        "SELECT changes FROM revisions WHERE project = ?1 AND number = ?2 AND NOT EXISTS (SELECT 1 "
        "FROM revisions WHERE project = ?1 AND number >= ?2 AND length(changes) = 0)",
        SQL_PARAMETERS(SQL_TEXT(name), SQL_INTEGER(number)));
    *changes = connection_next(reader, row) ? scratch_format("%s", text_in(row, 0)) : NULL;
    return end_reading(store, error);
}

bool store_find_receipt(struct store *store, const char *name, struct stored_receipt *receipt,
                        struct error *error)
{
    struct connection *reader = begin_reading(store);
    sqlite3_stmt *row = connection_query(reader,
                                         "SELECT revision, modified, fingerprint, reply FROM "
                                         "receipts WHERE project = ? AND key = ? AND time >= ?",
                                         SQL_PARAMETERS(SQL_TEXT(name), SQL_TEXT(receipt->key),
                                                        SQL_INTEGER(expiry_before(receipt->time))));
    if (connection_next(reader, row)) {
        receipt->revision = sqlite3_column_int64(row, 0);
        receipt->modified = sqlite3_column_int64(row, 1);
        receipt->fingerprint = scratch_format("%s", text_in(row, 2));
        receipt->reply = scratch_format("%s", text_in(row, 3));
    }
    return end_reading(store, error);
}
