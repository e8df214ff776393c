#include "model/store/connection.h"

#include <assert.h>
#include <string.h>

#include "model/base/arena.h"

struct datum sql_integer(int64_t integer)
{
    return (struct datum){.kind = DATUM_INTEGER, .integer = integer};
}

struct datum sql_text(const char *text)
{
    return text ? (struct datum){DATUM_TEXT, (int64_t)strlen(text), text}
                : (struct datum){.kind = DATUM_NULL};
}

struct datum sql_bytes(const char *bytes, size_t length)
{
    return (struct datum){DATUM_BYTES, (int64_t)length, length ? bytes : ""};
}

int64_t driver_format(const struct driver *driver)
{
    int64_t format = 0;
    while (driver->migrations[format])
        format++;
    return format;
}

void connection_open(struct connection *connection, const char *address, bool is_writable)
{
    connection_close(connection);
    connection->driver->open(connection, address, is_writable);
    if (connection->failure.code)
        connection_close(connection);
}

void connection_close(struct connection *connection)
{
    if (connection->handle)
        connection->driver->close(connection);
    connection->handle = NULL;
    memset(connection->statements, 0, sizeof connection->statements);
}

static bool is_ready(struct connection *connection)
{
    if (connection->handle)
        connection->driver->finish(connection, false);
    else if (!connection->failure.code)
        error_add(&connection->failure, ERROR_STORE_UNAVAILABLE, NULL,
                  "The connection to the database was lost. Try again.");
    return !connection->failure.code;
}

void connection_script(struct connection *connection, const char *sql)
{
    if (is_ready(connection))
        connection->driver->script(connection, sql);
}

void connection_query(struct connection *connection, const char *sql,
                      const struct datum *parameters)
{
    static const struct datum none = {0};
    size_t i = 0;
    for (; connection->statements[i] && connection->statements[i] != sql; i++)
        assert(i + 1 < CONNECTION_MAX_STATEMENTS);
    parameters = parameters ? parameters : &none;
    if (is_ready(connection) && !connection->statements[i])
        connection->driver->prepare(connection, i, sql, parameters);
    if (connection->failure.code)
        return;
    connection->statements[i] = sql;
    connection->driver->start(connection, i, parameters);
}

bool connection_next(struct connection *connection)
{
    return !connection->failure.code && connection->driver->next(connection);
}

struct datum connection_column(struct connection *connection, int column)
{
    return connection->driver->column(connection, column);
}

const char *connection_text(struct connection *connection, int column)
{
    struct datum datum = connection_column(connection, column);
    return datum.bytes ? scratch_text(datum.bytes, (size_t)datum.integer) : "";
}

int64_t connection_run(struct connection *connection, const char *sql,
                       const struct datum *parameters)
{
    connection_query(connection, sql, parameters);
    bool has_row = connection_next(connection);
    int64_t first = has_row ? connection_column(connection, 0).integer : 0;
    while (has_row)
        has_row = connection_next(connection);
    return first;
}

bool connection_end(struct connection *connection, struct error *error)
{
    if (connection->handle)
        connection->driver->finish(connection, false);
    if (!connection->failure.code)
        return true;
    if (connection->handle)
        connection->driver->finish(connection, true);
    *error = connection->failure;
    connection->failure = (struct error){0};
    return false;
}
