/* The driver for SQLite. */
#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/store/connection.h"
#include "model/store/folder.h"

enum {
    PAGE_BYTES = 8192,
    GROWTH_BYTES = 64 << 10, /* of muster.db, at a time */
    MOST_PAGES_GIVEN_BACK = 1024
};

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

    "ALTER TABLE projects RENAME TO projects_1; ALTER TABLE revisions RENAME TO revisions_1;"
    "ALTER TABLE receipts RENAME TO receipts_1; DROP INDEX receipts_by_time;"
    "ALTER TABLE files ADD checksum INTEGER NOT NULL DEFAULT 0;"
    "CREATE TABLE projects (identity INTEGER PRIMARY KEY, name TEXT NOT NULL,"
    " deleted INTEGER NOT NULL, revision INTEGER NOT NULL, stamp INTEGER NOT NULL,"
    " modified INTEGER NOT NULL, model_revision INTEGER NOT NULL, model INTEGER NOT NULL,"
    " source INTEGER NOT NULL, snapshot INTEGER NOT NULL, snapshot_revision INTEGER NOT NULL,"
    " checksum INTEGER NOT NULL, summary_checksum INTEGER NOT NULL, summary TEXT,"
    " UNIQUE (name, deleted));"
    "CREATE TABLE models (project INTEGER NOT NULL, revision INTEGER NOT NULL,"
    " time INTEGER NOT NULL, model INTEGER NOT NULL, source INTEGER NOT NULL,"
    " previous INTEGER NOT NULL, checksum INTEGER NOT NULL, UNIQUE (project, revision));"
    "CREATE TABLE revisions (project INTEGER NOT NULL, number INTEGER NOT NULL,"
    " stamp INTEGER NOT NULL, time INTEGER NOT NULL, user TEXT NOT NULL, feed TEXT NOT NULL,"
    " changes_checksum INTEGER NOT NULL, checksum INTEGER NOT NULL, changes BLOB NOT NULL,"
    " UNIQUE (project, number));"
    "CREATE TABLE receipts (project TEXT NOT NULL, key TEXT NOT NULL, identity INTEGER NOT NULL,"
    " time INTEGER NOT NULL, revision INTEGER NOT NULL, modified INTEGER NOT NULL,"
    " fingerprint TEXT NOT NULL, reply TEXT NOT NULL, checksum INTEGER NOT NULL,"
    " UNIQUE (project, key));"
    "CREATE INDEX receipts_by_time ON receipts (time);",
    NULL,
};

struct sqlite {
    sqlite3 *database;
    sqlite3_stmt *statements[CONNECTION_MAX_STATEMENTS];
    sqlite3_stmt *current; /* or NULL */
    /* Of a writer, or -1. Closing it drops the process's locks on muster.db, so it stays open. */
    int file;
    int pages_given_back; /* in the next step */
};

static bool is_lack_of_room(int cause)
{
    return cause == ENOSPC || cause == EFBIG || cause == EDQUOT;
}

static bool check(struct connection *connection, int result)
{
    int cause = errno; /* sqlite3_system_errno() is not set when a commit fails */
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
        return true;
    if (result == SQLITE_FULL || (result == SQLITE_IOERR && is_lack_of_room(cause)))
        return FAIL(&connection->failure, ERROR_STORE_FULL,
                    "The server's disk is full, and nothing was changed. Free some space or purge "
                    "a project, "
                    "and try again.");
    const char *message = sqlite3_errmsg(((struct sqlite *)connection->handle)->database);
    if (result == SQLITE_CORRUPT)
        return FAIL(&connection->failure, ERROR_STORE_DAMAGED, "A page of muster.db is damaged.");
    if (result == SQLITE_CANTOPEN || result == SQLITE_NOTADB)
        return FAIL(&connection->failure, ERROR_STORE_UNAVAILABLE, "Can't use muster.db: %s.",
                    message);
    return FAIL(&connection->failure, ERROR_STORE_UNAVAILABLE,
                "The store failed (%s), and nothing was changed.", message);
}

static void run_script(struct connection *connection, const char *sql)
{
    struct sqlite *own = connection->handle;
    errno = 0;
    check(connection, sqlite3_exec(own->database, sql, NULL, NULL, NULL));
}

const char *sqlite_plain_path(const char *path)
{
    return text_starts_with(path, "file:") ? scratch_format("./%s", path) : path;
}

static void open_file(struct connection *connection, const char *path, bool is_writable)
{
    struct sqlite *own = connection->handle = memory_zeroed(sizeof *own);
    own->file = -1;
    int mode = is_writable ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
    if (!check(connection, sqlite3_open_v2(sqlite_plain_path(path), &own->database,
                                           mode | SQLITE_OPEN_NOMUTEX, NULL)))
        return;
    sqlite3_busy_timeout(own->database, 5000);
    if (!is_writable)
        return;
    own->file = open(path, O_WRONLY | O_CLOEXEC);
    if (!connection_run(connection, "PRAGMA page_count", NULL))
        connection_script(
            connection,
            scratch_format("PRAGMA page_size = %d; PRAGMA auto_vacuum = INCREMENTAL", PAGE_BYTES));
    connection_script(connection,
                      "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                      "PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = 33554432;");
}

static void close_file(struct connection *connection)
{
    struct sqlite *own = connection->handle;
    for (size_t i = 0; i < CONNECTION_MAX_STATEMENTS; i++)
        sqlite3_finalize(own->statements[i]);
    sqlite3_close(own->database);
    if (own->file >= 0)
        close(own->file);
    memory_free(own);
}

static void prepare(struct connection *connection, size_t statement, const char *sql,
                    const struct datum *parameters)
{
    struct sqlite *own = connection->handle;
    (void)parameters;
    check(connection, sqlite3_prepare_v3(own->database, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                         &own->statements[statement], NULL));
}

static int bind(sqlite3_stmt *statement, int position, struct datum datum)
{
    if (datum.kind == DATUM_INTEGER)
        return sqlite3_bind_int64(statement, position, datum.integer);
    if (datum.kind == DATUM_TEXT)
        return sqlite3_bind_text64(statement, position, datum.bytes, (sqlite3_uint64)datum.integer,
                                   SQLITE_STATIC, SQLITE_UTF8);
    /* A null pointer binds NULL. */
    return sqlite3_bind_blob64(statement, position, datum.bytes, (sqlite3_uint64)datum.integer,
                               SQLITE_STATIC);
}

static void start(struct connection *connection, size_t statement, const struct datum *parameters)
{
    struct sqlite *own = connection->handle;
    own->current = own->statements[statement];
    for (int i = 0; parameters[i].kind; i++)
        check(connection, bind(own->current, i + 1, parameters[i]));
}

static bool next(struct connection *connection)
{
    errno = 0;
    int result = sqlite3_step(((struct sqlite *)connection->handle)->current);
    return check(connection, result) && result == SQLITE_ROW;
}

static struct datum column(struct connection *connection, int index)
{
    sqlite3_stmt *row = ((struct sqlite *)connection->handle)->current;
    int type = sqlite3_column_type(row, index);
    if (type == SQLITE_INTEGER)
        return sql_integer(sqlite3_column_int64(row, index));
    if (type == SQLITE_NULL)
        return sql_text(NULL);
    const char *bytes = (const char *)sqlite3_column_text(row, index);
    /* Ending a blob with a NUL takes memory, and a lack of it looks like no value. */
    if (!bytes)
        check(connection, sqlite3_errcode(sqlite3_db_handle(row)));
    return sql_bytes(bytes, bytes ? (size_t)sqlite3_column_bytes(row, index) : 0);
}

static void finish(struct connection *connection, bool rolls_back)
{
    struct sqlite *own = connection->handle;
    sqlite3_reset(own->current);
    own->current = NULL;
    /* After some failures SQLite has rolled back by itself. */
    if (rolls_back && !sqlite3_get_autocommit(own->database))
        sqlite3_exec(own->database, "ROLLBACK", NULL, NULL, NULL);
}

/* A commit that was written but not synced lies at the end of the log, where recovery from a crash
 * would accept it. The next commit overwrites it, so one that changes nothing is made now. */
static bool revoke_commit(struct connection *connection)
{
    sqlite3 *database = ((struct sqlite *)connection->handle)->database;
    int cause = sqlite3_extended_errcode(database);
    finish(connection, true);
    return cause == SQLITE_FULL || cause == SQLITE_IOERR_WRITE ||
           sqlite3_exec(database, "PRAGMA application_id = 0", NULL, NULL, NULL) == SQLITE_OK;
}

static bool is_sound(struct connection *connection)
{
    (void)connection;
    return true;
}

/* A commit goes to the log, and a checkpoint later copies that into muster.db. If the disk had no
 * room for the copy, the log could never be emptied, and not even a purge could be written. So
 * muster.db is lengthened first. */
static void claim_room(struct connection *connection)
{
    const struct sqlite *own = connection->handle;
    off_t needed = connection_run(connection, "PRAGMA page_count", NULL) * PAGE_BYTES;
    struct stat status;
    if (connection->failure.code || fstat(own->file, &status) != 0 || status.st_size >= needed)
        return;
    off_t length = (needed + GROWTH_BYTES - 1) / GROWTH_BYTES * GROWTH_BYTES;
    int cause = posix_fallocate(own->file, status.st_size, length - status.st_size);
    if (is_lack_of_room(cause))
        check(connection, SQLITE_FULL);
}

/* After a checkpoint, the log is written from its start again. */
static void find_room(struct connection *connection, const char *path)
{
    folder_use_spare(path);
    connection_run(connection, "PRAGMA wal_checkpoint(RESTART)", NULL);
}

/* Pages from the end of the file move into the gaps. They go through the log, so on a full disk the
 * steps start small. Each frees room for a larger one. */
static bool give_back_room(struct connection *connection, const char *path)
{
    struct sqlite *own = connection->handle;
    int64_t unused = connection_run(connection, "PRAGMA freelist_count", NULL);
    own->pages_given_back = own->pages_given_back ? own->pages_given_back : 4;
    connection_script(connection,
                      scratch_format("PRAGMA incremental_vacuum(%d)", own->pages_given_back));
    connection_run(connection, "PRAGMA wal_checkpoint(PASSIVE)", NULL);
    int64_t left = connection_run(connection, "PRAGMA freelist_count", NULL);
    if (left && left < unused) {
        own->pages_given_back *= own->pages_given_back < MOST_PAGES_GIVEN_BACK ? 2 : 1;
        return true;
    }
    own->pages_given_back = 0;
    connection_run(connection, "PRAGMA wal_checkpoint(TRUNCATE)", NULL);
    folder_keep_spare(path);
    return false;
}

static int64_t read_format(struct connection *connection)
{
    return connection_run(connection, "PRAGMA user_version", NULL);
}

const struct driver sqlite_driver = {
    .migrations = migrations,
    .begin_writing = "BEGIN IMMEDIATE",
    .begin_snapshot = "BEGIN",
    .format = read_format,
    .set_format = "PRAGMA user_version =",
    .open = open_file,
    .close = close_file,
    .script = run_script,
    .prepare = prepare,
    .start = start,
    .next = next,
    .column = column,
    .finish = finish,
    .revoke = revoke_commit,
    .is_sound = is_sound,
    .claim_room = claim_room,
    .find_room = find_room,
    .give_back_room = give_back_room,
};
