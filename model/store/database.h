/* What lies behind store.h. Only model/store/ includes this.
 *
 * In SQLite one connection does all writing and checkpointing: before 3.51.3, two that write can
 * lose commits. Writes that wait at the same time share a transaction, and so one sync.
 *
 * In PostgreSQL a project's writer holds an advisory lock, and writes on the session that holds it.
 * So when the lock is lost, the write is too. */
#pragma once

#include "model/base/combiner.h"
#include "model/store/pool.h"

/* Advisory locks have two numbers. With the first of these, the second is a hash of the name. */
#define PROJECT_LOCK "1297437523"
/* Shared by every writer, so whoever has it alone knows that no file is half written. */
#define STORE_LOCK "1297437524, 0"

/* Gives a row if there are revisions or models of a project that has no record. */
#define DATABASE_LOST_PROJECTS                                                                     \
    "SELECT 1 FROM revisions WHERE project NOT IN (SELECT identity FROM projects) UNION ALL "      \
    "SELECT 1 FROM models WHERE project NOT IN (SELECT identity FROM projects) LIMIT 1"

struct database {
    const struct driver *driver;
    char *address; /* for the driver */
    struct connection_pool pool;
    _Atomic bool was_full; /* at some write since it was last found ready */

    int lock_file; /* or -1 */
    struct combiner writes;
    struct connection writer; /* SQLite's */
    pthread_mutex_t writing;  /* over that */

    struct watcher *watcher; /* or NULL */
};

struct store {
    struct database *database;
    struct connection *held; /* in one that store_hold() gave */
    bool has_lock;
};

/* Whether `data` names a PostgreSQL database, and not a folder. */
bool database_is_address(const char *data);
bool database_is_shared(const struct database *database);

/* Fills in the driver and its address. */
bool database_locate(struct database *database, const char *data, struct error *error);
/* Gives the store's format, and sets the connection's failure if that is a later release's. */
int64_t database_check_format(struct connection *connection);

/* Around statements that only read. */
struct connection *database_begin_reading(struct store *store);
bool database_end_reading(struct store *store, struct connection *connection, struct error *error);

/* Runs the step in a transaction, maybe on another thread, and returns once that is synced. */
typedef void write_step(struct connection *writer, void *context);
bool database_write(struct store *store, write_step *step, void *context, struct error *error);
/* The same for a small step that removes something. If the disk is full, it finds room, and runs
 * the step again. */
bool database_remove(struct store *store, write_step *step, void *context, struct error *error);
/* After removals. It does what it can. */
void database_give_back_room(struct store *store);

/* In a step: tells the other servers of it, once it is committed. */
void database_announce(struct connection *writer);
