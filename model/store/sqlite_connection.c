#include "model/store/sqlite_connection.h"

#include <assert.h>
#include <errno.h>

static bool check(struct connection *connection, int result)
{
    int cause = errno; /* sqlite3_system_errno() is not set when a commit fails */
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
        return true;
    if (result == SQLITE_FULL ||
        (result == SQLITE_IOERR && (cause == ENOSPC || cause == EFBIG || cause == EDQUOT)))
        return FAIL(
            &connection->failure, ERROR_STORE_FULL,
            "The server's disk is full, and nothing was changed. Free some space, and try again.");
    return FAIL(&connection->failure, ERROR_STORE_UNAVAILABLE,
                "The store failed (%s), and nothing was changed.",
                sqlite3_errmsg(connection->database));
}

void connection_open(struct connection *connection, const char *path, int flags)
{
    if (check(connection,
              sqlite3_open_v2(path, &connection->database, flags | SQLITE_OPEN_NOMUTEX, NULL)))
        sqlite3_busy_timeout(connection->database, 5000);
}

void connection_close(struct connection *connection)
{
    for (size_t i = 0; i < CONNECTION_MAX_STATEMENTS; i++)
        sqlite3_finalize(connection->prepared[i].statement);
    sqlite3_close(connection->database);
}

void connection_script(struct connection *connection, const char *sql)
{
    if (!connection->failure.code)
        check(connection, sqlite3_exec(connection->database, sql, NULL, NULL, NULL));
}

static sqlite3_stmt *prepare(struct connection *connection, const char *sql)
{
    size_t i = 0;
    for (; connection->prepared[i].sql && connection->prepared[i].sql != sql; i++)
        assert(i + 1 < CONNECTION_MAX_STATEMENTS);
    sqlite3_stmt **statement = &connection->prepared[i].statement;
    if (*statement)
        sqlite3_reset(*statement);
    else if (check(connection, sqlite3_prepare_v3(connection->database, sql, -1,
                                                  SQLITE_PREPARE_PERSISTENT, statement, NULL)))
        connection->prepared[i].sql = sql;
    return *statement;
}

static int bind(sqlite3_stmt *statement, int position, const struct parameter *parameter)
{
    if (parameter->kind == PARAMETER_INTEGER)
        return sqlite3_bind_int64(statement, position, parameter->integer);
    if (parameter->kind == PARAMETER_TEXT)
        return sqlite3_bind_text(statement, position, parameter->bytes, -1, SQLITE_STATIC);
    return sqlite3_bind_blob64(statement, position, parameter->bytes,
                               (sqlite3_uint64)parameter->integer, SQLITE_STATIC);
}

sqlite3_stmt *connection_query(struct connection *connection, const char *sql,
                               const struct parameter *parameters)
{
    sqlite3_stmt *statement = connection->failure.code ? NULL : prepare(connection, sql);
    for (int i = 0; statement && parameters && parameters[i].kind; i++)
        check(connection, bind(statement, i + 1, &parameters[i]));
    return statement;
}

bool connection_next(struct connection *connection, sqlite3_stmt *statement)
{
    if (connection->failure.code)
        return false;
    errno = 0;
    int result = sqlite3_step(statement);
    return check(connection, result) && result == SQLITE_ROW;
}

void connection_run(struct connection *connection, const char *sql,
                    const struct parameter *parameters)
{
    connection_next(connection, connection_query(connection, sql, parameters));
}

int64_t connection_integer(struct connection *connection, const char *sql,
                           const struct parameter *parameters)
{
    sqlite3_stmt *statement = connection_query(connection, sql, parameters);
    int64_t integer =
        connection_next(connection, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    return integer;
}

bool connection_end(struct connection *connection, struct error *error)
{
    for (size_t i = 0; i < CONNECTION_MAX_STATEMENTS && connection->prepared[i].sql; i++)
        sqlite3_reset(connection->prepared[i].statement);
    /* After some failures SQLite has rolled back by itself. */
    if (connection->database && !sqlite3_get_autocommit(connection->database))
        sqlite3_exec(connection->database, "ROLLBACK", NULL, NULL, NULL);
    if (!connection->failure.code)
        return true;
    *error = connection->failure;
    connection->failure = (struct error){0};
    return false;
}
