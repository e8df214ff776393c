#include "model/store/copy.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/store/database.h"
#include "model/store/folder.h"
#include "model/store/migration.h"

/* A store that is open for reading, on one connection. It must not move. */
struct source {
    struct database database;
    struct connection connection;
    struct store store;
    int64_t format;
    const char *own_folder; /* a temporary one that it is in, or NULL */
};

static void close_source(struct source *source)
{
    connection_close(&source->connection);
    memory_free(source->database.address);
    if (source->own_folder)
        folder_remove(source->own_folder);
    *source = (struct source){0};
}

/* close_source() follows either way. */
static bool open_source(struct source *source, const char *data, struct error *error)
{
    struct database *database = &source->database;
    struct connection *connection = &source->connection;
    if (!database_locate(database, data, error))
        return false;
    connection->driver = database->driver;
    source->store = (struct store){.database = database, .held = connection};
    if (!database_is_shared(database) && access(database->address, R_OK) != 0)
        return FAIL(error, ERROR_STORE_UNAVAILABLE,
                    "Can't read %s: %s. Name the folder of the server's data.", database->address,
                    strerror(errno));
    connection_open(connection, database->address, false);
    source->format = database_check_format(connection);
    return connection_end(connection, error) &&
           (source->format || FAIL(error, ERROR_STORE_UNAVAILABLE, "There is no store there."));
}

struct table {
    const char *name;
    const char *columns; /* a letter for each: an integer, a text or bytes */
};

static const struct table *tables_of(int64_t format)
{
    static const struct table first[] = {{"files", "ii"},          {"pieces", "iib"},
                                         {"projects", "tiiiiiit"}, {"revisions", "tiittb"},
                                         {"receipts", "ttiiitt"},  {0}};
    static const struct table second[] = {{"files", "iii"},
                                          {"pieces", "iib"},
                                          {"projects", "itiiiiiiiiiiit"},
                                          {"models", "iiiiiii"},
                                          {"revisions", "iiiittiib"},
                                          {"receipts", "ttiiiitti"},
                                          {0}};
    return format == 1 ? first : second;
}

static void copy_table(struct connection *source, struct connection *writer,
                       const struct table *table)
{
    const char *places = "?1";
    for (size_t i = 1; table->columns[i]; i++)
        places = scratch_format("%s, ?%zu", places, i + 1);
    const char *insert = scratch_format("INSERT INTO %s VALUES (%s)", table->name, places);
    connection_query(source, scratch_format("SELECT * FROM %s", table->name), NULL);
    while (!writer->failure.code && connection_next(source)) {
        struct datum row[CONNECTION_MAX_PARAMETERS + 1] = {0};
        for (int i = 0; table->columns[i]; i++) {
            row[i] = connection_column(source, i);
            if (row[i].bytes && table->columns[i] == 't')
                row[i].kind = DATUM_TEXT;
        }
        connection_run(writer, insert, row);
    }
}

/* The writer is in a transaction, on an empty store of the source's format. */
static void copy_tables(struct connection *writer, struct source *source)
{
    struct connection *reader = &source->connection;
    connection_script(reader, reader->driver->begin_snapshot);
    for (const struct table *table = tables_of(source->format); table->name; table++)
        copy_table(reader, writer, table);
    if (!writer->failure.code)
        connection_end(reader, &writer->failure);
}

static bool write_file(struct source *source, const char *path, struct error *error)
{
    if (!database_is_shared(&source->database)) {
        connection_run(&source->connection, "VACUUM INTO ?1",
                       SQL_PARAMETERS(sql_text(sqlite_plain_path(path))));
        return connection_end(&source->connection, error);
    }
    struct connection writer = {.driver = &sqlite_driver};
    connection_open(&writer, path, true);
    connection_script(&writer, "PRAGMA journal_mode = DELETE; BEGIN");
    migration_run(&writer, source->format);
    copy_tables(&writer, source);
    connection_script(&writer, "COMMIT");
    bool is_written = connection_end(&writer, error);
    connection_close(&writer);
    return is_written;
}

static bool sync_path(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool synced = file >= 0 && fsync(file) == 0;
    if (file >= 0)
        close(file);
    return synced;
}

static bool copy_to_folder(struct source *source, const char *target, struct error *error)
{
    const char *whole = scratch_format("%s/muster.db", target);
    /* A backup that is cut short must not look like one. */
    const char *partial = scratch_format("%s/muster.db.partial", target);
    if (access(whole, F_OK) == 0)
        return FAIL(error, ERROR_ALREADY_EXISTS, "%s exists. Name a new folder.", whole);
    if (!folder_check_log(target, error))
        return false;
    folder_make_for(whole);
    unlink(partial);
    bool copied =
        write_file(source, partial, error) &&
        ((sync_path(partial) && rename(partial, whole) == 0 && sync_path(target)) ||
         FAIL(error, ERROR_STORE_UNAVAILABLE, "Can't write %s: %s.", whole, strerror(errno)));
    unlink(partial);
    return copied;
}

/* A store of an earlier release is left as it is. A copy of it is migrated, and read instead. */
static bool bring_up_to_date(struct source *source, struct error *error)
{
    if (source->format == driver_format(source->database.driver))
        return true;
    const char *folder = folder_make_temporary(error);
    if (!folder)
        return false;
    struct store *migrated =
        copy_to_folder(source, folder, error) ? store_open(folder, error) : NULL;
    close_source(source);
    source->own_folder = folder;
    if (!migrated)
        return false;
    store_close(migrated);
    return open_source(source, folder, error);
}

static void copy_to_empty_database(struct connection *writer, void *source)
{
    connection_script(writer, "SELECT pg_advisory_xact_lock(" STORE_LOCK ")");
    if (connection_run(writer, "SELECT count(*) FROM projects", NULL))
        error_add(&writer->failure, ERROR_ALREADY_EXISTS, NULL,
                  "The target holds projects, or deleted ones that are not purged. Name an empty "
                  "one.");
    connection_script(writer, "DELETE FROM receipts");
    copy_tables(writer, source);
    connection_script(
        writer,
        "SELECT setval('files_id_seq', greatest(nextval('files_id_seq'), max(id))) FROM files");
}

static bool copy_to_database(struct source *source, const char *target, struct error *error)
{
    struct store *store = bring_up_to_date(source, error) ? store_open(target, error) : NULL;
    if (!store)
        return false;
    bool copied = database_write(store, copy_to_empty_database, source, error);
    store_close(store);
    return copied;
}

bool copy_store(const char *data, const char *target, struct error *error)
{
    struct source source = {0};
    bool is_folder = !store_names_database(target) && !strstr(target, "://");
    bool copied = open_source(&source, data, error) &&
                  (is_folder ? copy_to_folder : copy_to_database)(&source, target, error);
    close_source(&source);
    return copied;
}

bool copy_check(const char *data, struct check_report *report, struct error *error)
{
    struct source source = {0};
    bool is_open = open_source(&source, data, error) && bring_up_to_date(&source, error);
    if (is_open)
        connection_script(&source.connection, source.connection.driver->begin_snapshot);
    bool is_checked = is_open && check_store(&source.store, report, error);
    close_source(&source);
    return is_checked;
}
