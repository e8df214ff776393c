/* Opening a store, holding it and watching it. */
#include "model/store/store.h"

#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/folder.h"
#include "model/store/migration.h"
#include "model/store/rows.h"
#include "model/store/watcher.h"

enum {
    POSTGRES_CONNECTIONS = 16,
    SQLITE_GIVES_BACK = 2, /* its auto_vacuum, when that is INCREMENTAL */
    LARGE_PROBE_BYTES = 1 << 20
};

bool store_names_database(const char *data)
{
    return database_is_address(data);
}

const char *store_describe(const char *data)
{
    return store_names_database(data) ? postgres_describe(data) : data;
}

bool store_is_shared(const struct store *store)
{
    return database_is_shared(store->database);
}

/* Servers that start together take turns. The schema may have been made for a user who can't. */
static void migrate(struct connection *writer, void *is_shared)
{
    if (*(bool *)is_shared) {
        connection_script(writer, "SELECT pg_advisory_xact_lock(" STORE_LOCK ")");
        if (!connection_run(writer, "SELECT count(*) FROM pg_namespace WHERE nspname = 'muster'",
                            NULL))
            connection_script(writer, "CREATE SCHEMA muster");
    }
    migration_run(writer, driver_format(writer->driver));
}

static bool are_rows_sound(struct connection *connection, const char *sql, int checked)
{
    connection_query(connection, sql, NULL);
    while (connection_next(connection)) {
        if (!checksum_holds(connection, checked))
            return false;
    }
    return true;
}

#define UNUSED_FILES                                                                               \
    "FROM files WHERE id NOT IN (SELECT model FROM projects UNION SELECT source FROM projects "    \
    "UNION SELECT snapshot FROM projects UNION SELECT model FROM models UNION SELECT source FROM " \
    "models)"

/* Removes what a crash left half written. While others write, it waits for another start. A file
 * that a damaged or lost record should name looks the same, so then all are kept. */
static void drop_unused_files(struct connection *writer, void *is_shared)
{
    if (*(bool *)is_shared &&
        !connection_run(writer, "SELECT pg_try_advisory_xact_lock(" STORE_LOCK ")::int", NULL))
        return;
    if (connection_run(writer, "SELECT count(*) " UNUSED_FILES, NULL) &&
        are_rows_sound(writer, "SELECT " ROWS_PROJECT " FROM projects", ROWS_PROJECT_CHECKED) &&
        are_rows_sound(writer, "SELECT " ROWS_MODEL " FROM models", ROWS_MODEL_CHECKED) &&
        !connection_run(writer, DATABASE_LOST_PROJECTS, NULL) &&
        !connection_run(writer,
                        "SELECT 1 FROM models WHERE previous > 0 AND (project, previous) NOT IN "
                        "(SELECT project, revision FROM models)",
                        NULL))
        connection_script(writer, "DELETE FROM pieces WHERE file IN (SELECT id " UNUSED_FILES ");"
                                  "DELETE " UNUSED_FILES);
}

static bool open_folder(struct database *database, const char *folder, struct error *error)
{
    database->lock_file = folder_lock(folder, error);
    if (database->lock_file < 0 || !folder_check_log(folder, error))
        return false;
    connection_open(&database->writer, database->address, true);
    return connection_end(&database->writer, error);
}

/* SQLite can shorten its file only once that has been rewritten to allow it. Where there is no room
 * for that, it waits for another start. */
static void allow_for_purges(struct database *database)
{
    struct connection *writer = &database->writer;
    if (connection_run(writer, "PRAGMA auto_vacuum", NULL) != SQLITE_GIVES_BACK)
        connection_script(writer, "PRAGMA auto_vacuum = INCREMENTAL; VACUUM;"
                                  "PRAGMA wal_checkpoint(TRUNCATE)");
    connection_end(writer, &(struct error){0});
    folder_keep_spare(database->address);
}

static bool prepare(struct store *store, const char *data, struct error *error)
{
    struct database *database = store->database;
    bool is_shared = store_is_shared(store);
    if (!is_shared && !open_folder(database, data, error))
        return false;
    struct connection *reader = database_begin_reading(store);
    bool is_current = database_check_format(reader) == driver_format(database->driver);
    if (!database_end_reading(store, reader, error) ||
        (!is_current && !database_write(store, migrate, &is_shared, error)))
        return false;
    /* On a full disk it can wait too. */
    database_write(store, drop_unused_files, &is_shared, &(struct error){0});
    if (!is_shared)
        allow_for_purges(database);
    return true;
}

struct store *store_open(const char *data, struct error *error)
{
    struct database located = {.lock_file = -1};
    if (!database_locate(&located, data, error))
        return NULL;
    struct store *store = memory_zeroed(sizeof *store);
    struct database *database = store->database = memory_zeroed(sizeof *database);
    *database = located;
    database->writer.driver = database->driver;
    combiner_init(&database->writes);
    pthread_mutex_init(&database->writing, NULL);
    pool_init(&database->pool, database->driver, database->address,
              store_is_shared(store) ? POSTGRES_CONNECTIONS : 1);
    if (prepare(store, data, error))
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    struct database *database = store->database;
    if (database->watcher)
        watcher_stop(database->watcher);
    pool_destroy(&database->pool);
    connection_close(&database->writer);
    if (database->lock_file >= 0)
        close(database->lock_file);
    combiner_destroy(&database->writes);
    pthread_mutex_destroy(&database->writing);
    memory_free(database->address);
    memory_free(database);
    memory_free(store);
}

struct store *store_hold(struct store *store, const char *name, enum hold hold, struct error *error)
{
    if (!store_is_shared(store))
        return store;
    struct store *held = memory_zeroed(sizeof *held);
    *held = (struct store){store->database, pool_take(&store->database->pool, POOL_LONG),
                           hold == HOLD_TO_WRITE};
    if (held->has_lock)
        connection_run(held->held,
                       "SELECT pg_advisory_lock_shared(" STORE_LOCK
                       "), pg_advisory_lock(" PROJECT_LOCK
                       ", ('x' || left(md5(?1::text), 8))::bit(32)::int)",
                       SQL_PARAMETERS(sql_text(name)));
    else
        connection_script(held->held, postgres_driver.begin_snapshot);
    if (connection_end(held->held, error))
        return held;
    store_let_go(held);
    return NULL;
}

void store_let_go(struct store *held)
{
    if (!held->held)
        return;
    connection_script(held->held, held->has_lock ? "SELECT pg_advisory_unlock_all()" : "ROLLBACK");
    if (!connection_end(held->held, &(struct error){0}))
        connection_close(held->held);
    pool_give_back(held->held, POOL_LONG);
    memory_free(held);
}

/* No file has the number 0. */
static void write_probe(struct connection *writer, void *context)
{
    const struct datum *bytes = context;
    struct datum start = sql_integer(stored_new_number());
    connection_run(writer, "INSERT INTO pieces VALUES (0, ?1, ?2)", SQL_PARAMETERS(start, *bytes));
    connection_run(writer, "DELETE FROM pieces WHERE file = 0 AND start = ?1",
                   SQL_PARAMETERS(start));
}

/* A disk that was full may still have room for a byte, so then the write is a large one. */
bool store_is_ready(struct store *store, struct error *error)
{
    size_t length = store->database->was_full ? LARGE_PROBE_BYTES : 1;
    struct datum bytes = sql_bytes(scratch_zeroed(length), length);
    if (!database_write(store, write_probe, &bytes, error))
        return false;
    if (length == LARGE_PROBE_BYTES)
        store->database->was_full = false;
    return true;
}

bool store_watch(struct store *store, void (*notice)(void *context), void *context,
                 struct error *error)
{
    if (!store_is_shared(store))
        return true;
    struct database *database = store->database;
    database->watcher = watcher_start(database->address, notice, context);
    return database->watcher ||
           FAIL(error, ERROR_OUT_OF_MEMORY, "The server can't start a thread.");
}
