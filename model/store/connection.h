/* One connection to either database, with its prepared statements. One thread uses it at a time,
 * for one statement at a time.
 *
 * A failure is sticky: later calls do nothing, until connection_end() reports and clears it. */
#pragma once

#include <stdint.h>

#include "model/base/error.h"

enum {
    CONNECTION_MAX_STATEMENTS = 96,
    CONNECTION_MAX_PARAMETERS = 16
};

/* A parameter or a column. The bytes of a column end with a NUL, and last until the next row. */
struct datum {
    enum {
        DATUM_END,
        DATUM_NULL,
        DATUM_INTEGER,
        DATUM_TEXT,
        DATUM_BYTES
    } kind;
    int64_t integer; /* or the length of `bytes` */
    const char *bytes;
};

struct datum sql_integer(int64_t integer);
/* NULL is SQL's. */
struct datum sql_text(const char *text);
struct datum sql_bytes(const char *bytes, size_t length);
#define SQL_PARAMETERS(...) ((const struct datum[]){__VA_ARGS__, {0}})

/* Starts with `driver` set. */
struct connection {
    const struct driver *driver;
    struct connection_pool *pool; /* that it belongs to, or NULL */
    void *handle;                 /* the driver's; NULL while it is closed */
    struct error failure;
    const char *statements[CONNECTION_MAX_STATEMENTS]; /* that have been prepared */
};

/* What differs between the databases. A driver's function fails by setting `failure`. */
struct driver {
    /* Step n takes the tables from format n to n + 1, and migration.h their rows. A released step
     * never changes. */
    const char *const *migrations;
    const char *begin_writing, *begin_snapshot;
    int64_t (*format)(struct connection *connection);
    const char *set_format; /* its number follows */

    void (*open)(struct connection *connection, const char *address, bool is_writable);
    void (*close)(struct connection *connection);
    void (*script)(struct connection *connection, const char *sql);
    void (*prepare)(struct connection *connection, size_t statement, const char *sql,
                    const struct datum *parameters);
    void (*start)(struct connection *connection, size_t statement, const struct datum *parameters);
    bool (*next)(struct connection *connection);
    struct datum (*column)(struct connection *connection, int column);
    /* Ends the statement in hand, and with `rolls_back` any transaction. It works after a failure.
     */
    void (*finish)(struct connection *connection, bool rolls_back);
    /* After a COMMIT that failed: makes sure that it never takes effect, or is false. */
    bool (*revoke)(struct connection *connection);
    /* Whether an idle connection is still of use. */
    bool (*is_sound)(struct connection *connection);

    /* Before a COMMIT: fails now if the disk would be too full to finish the write later. */
    void (*claim_room)(struct connection *connection);
    /* Outside a transaction: makes room for a small one on a full disk. */
    void (*find_room)(struct connection *connection, const char *address);
    /* Outside a transaction: gives some unused room back to the disk. False once none is left. */
    bool (*give_back_room)(struct connection *connection, const char *address);
};

extern const struct driver sqlite_driver, postgres_driver;

void connection_open(struct connection *connection, const char *address, bool is_writable);
void connection_close(struct connection *connection);

/* Runs statements that have no parameters, once. */
void connection_script(struct connection *connection, const char *sql);

/* `sql` is a literal, whose address names the prepared statement, with ?1, ?2… for `parameters`.
 * Those may be NULL, and must last while rows are read. */
void connection_query(struct connection *connection, const char *sql,
                      const struct datum *parameters);
bool connection_next(struct connection *connection);
struct datum connection_column(struct connection *connection, int column);
/* A copy in scratch memory; "" for NULL. */
const char *connection_text(struct connection *connection, int column);

/* Runs a statement to its end. Gives the first column of the first row, or 0. */
int64_t connection_run(struct connection *connection, const char *sql,
                       const struct datum *parameters);

/* Ends the statement in hand. After a failure it also rolls back, and is false. */
bool connection_end(struct connection *connection, struct error *error);

/* The format that this release writes. */
int64_t driver_format(const struct driver *driver);

/* A path that SQLite can't take for a URI, in scratch memory. */
const char *sqlite_plain_path(const char *path);

/* Waits for a notification on a PostgreSQL connection, or for `stop` to become readable. False
 * after the latter, or once the connection is lost. */
bool postgres_await(struct connection *connection, int stop);
/* Whether a text starts as libpq's "host=… dbname=…" does. */
bool postgres_has_keyword(const char *text);
/* Without its password, in scratch memory; NULL if it is no address. */
const char *postgres_describe(const char *address);
