/* One SQLite connection with its prepared statements. One thread uses it at a time.
 *
 * A failure is sticky: later calls do nothing, until connection_end() reports and clears it. */
#pragma once

#include <sqlite3.h>
#include <stdint.h>

#include "model/base/error.h"

enum {
    CONNECTION_MAX_STATEMENTS = 32
};

struct connection {
    sqlite3 *database;
    struct error failure;
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } prepared[CONNECTION_MAX_STATEMENTS];
};

struct parameter {
    enum {
        PARAMETER_END,
        PARAMETER_INTEGER,
        PARAMETER_TEXT,
        PARAMETER_BYTES
    } kind;
    int64_t integer; /* or the length of `bytes`; -1 for text that ends with a NUL */
    const char *bytes;
};

#define SQL_INTEGER(number)                                                                        \
    {                                                                                              \
        PARAMETER_INTEGER, (int64_t)(number), NULL                                                 \
    }
#define SQL_TEXT(text)                                                                             \
    {                                                                                              \
        PARAMETER_TEXT, -1, text                                                                   \
    }
#define SQL_BYTES(bytes, length)                                                                   \
    {                                                                                              \
        PARAMETER_BYTES, (int64_t)(length), bytes                                                  \
    }
#define SQL_PARAMETERS(...) ((const struct parameter[]){__VA_ARGS__, {0}})

void connection_open(struct connection *connection, const char *path, int flags);
void connection_close(struct connection *connection);

/* Runs statements that have no parameters, once. */
void connection_script(struct connection *connection, const char *sql);

/* `sql` is a literal: its address names the prepared statement. `parameters` may be NULL. */
sqlite3_stmt *connection_query(struct connection *connection, const char *sql,
                               const struct parameter *parameters);
bool connection_next(struct connection *connection, sqlite3_stmt *statement);
void connection_run(struct connection *connection, const char *sql,
                    const struct parameter *parameters);
/* The first column of the first row, or 0. */
int64_t connection_integer(struct connection *connection, const char *sql,
                           const struct parameter *parameters);

/* Ends all queries, and rolls back a transaction that is still open. */
bool connection_end(struct connection *connection, struct error *error);
