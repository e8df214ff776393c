#include "model/store/database.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/base/unwind.h"

/* A password is never taken for a folder's name, even where the rest is no address. */
bool database_is_address(const char *data)
{
    return text_starts_with(data, "postgresql://") || text_starts_with(data, "postgres://") ||
           postgres_has_keyword(data) || (!strstr(data, "://") && strstr(data, "password="));
}

bool database_is_shared(const struct database *database)
{
    return database->driver == &postgres_driver;
}

bool database_locate(struct database *database, const char *data, struct error *error)
{
    /* Neither message repeats the address, which may hold a password. */
    if (database_is_address(data)) {
        if (!postgres_describe(data))
            return FAIL(
                error, ERROR_INVALID_PARAMETER,
                "The database's address can't be read. Write postgresql://user@host/name, with "
                "any special character as %%XX; or \"host=… dbname=…\".");
        database->driver = &postgres_driver;
        database->address = memory_copy_text(data);
        return true;
    }
    if (strstr(data, "://"))
        return FAIL(error, ERROR_INVALID_PARAMETER,
                    "The data is in a folder, or at an address that starts with postgresql://.");
    database->driver = &sqlite_driver;
    database->address = memory_copy_text(scratch_format("%s/muster.db", data));
    return true;
}

int64_t database_check_format(struct connection *connection)
{
    int64_t format = connection->driver->format(connection);
    int64_t own = driver_format(connection->driver);
    if (format < 0 || format > own)
        error_add(&connection->failure, ERROR_STORE_UNAVAILABLE, NULL,
                  "The data has store format %" PRId64 ", and this release reads formats up to "
                  "%" PRId64 ". Use a newer release of Muster.",
                  format, own);
    return format;
}

static void drop_statement(void *connection)
{
    connection_end(connection, &(struct error){0});
}

static void give_back(void *connection)
{
    drop_statement(connection);
    pool_give_back(connection, POOL_SHORT);
}

struct connection *database_begin_reading(struct store *store)
{
    if (store->held) {
        unwind_guard(store->held, drop_statement);
        return store->held;
    }
    unwind_shield();
    struct connection *connection = pool_take(&store->database->pool, POOL_SHORT);
    unwind_unshield();
    unwind_guard(connection, give_back);
    return connection;
}

bool database_end_reading(struct store *store, struct connection *connection, struct error *error)
{
    bool is_read = connection_end(connection, error);
    unwind_unguard(connection);
    if (!store->held)
        pool_give_back(connection, POOL_SHORT);
    return is_read;
}

struct write {
    struct combined_job job;
    write_step *step;
    void *context;
    struct error *error;
    bool stored;
};

static void commit(struct connection *writer)
{
    writer->driver->claim_room(writer);
    bool was_sound = !writer->failure.code;
    connection_run(writer, "COMMIT", NULL);
    if (!was_sound || !writer->failure.code || writer->driver->revoke(writer))
        return;
    writer->failure = (struct error){0};
    error_add(&writer->failure, ERROR_STORE_UNAVAILABLE, NULL,
              "The database failed while it committed this write, so that may or may not have been "
              "stored. Repeat it with the same Idempotency-Key, or read before you repeat it.");
}

static void write_group(void *context, struct combined_job *first)
{
    struct connection *writer = context;
    connection_run(writer, writer->driver->begin_writing, NULL);
    for (struct write *write = (struct write *)first; write;
         write = (struct write *)write->job.next)
        write->step(writer, write->context);
    commit(writer);

    struct error error;
    bool stored = connection_end(writer, &error);
    for (struct write *write = (struct write *)first; write;
         write = (struct write *)write->job.next) {
        write->stored = stored;
        if (!stored)
            *write->error = error;
    }
}

static void write_group_in_turn(void *context, struct combined_job *first)
{
    struct database *database = context;
    pthread_mutex_lock(&database->writing);
    write_group(&database->writer, first);
    pthread_mutex_unlock(&database->writing);
}

/* Around statements that write outside a transaction, or in one of their own. */
static struct connection *take_writer(struct store *store)
{
    if (database_is_shared(store->database))
        return database_begin_reading(store);
    pthread_mutex_lock(&store->database->writing);
    return &store->database->writer;
}

static void return_writer(struct store *store, struct connection *writer)
{
    struct error ignored;
    if (database_is_shared(store->database)) {
        database_end_reading(store, writer, &ignored);
        return;
    }
    connection_end(writer, &ignored);
    pthread_mutex_unlock(&store->database->writing);
}

bool database_write(struct store *store, write_step *step, void *context, struct error *error)
{
    struct database *database = store->database;
    struct write write = {.step = step, .context = context, .error = error};
    unwind_shield();
    if (database_is_shared(database)) {
        struct connection *writer = take_writer(store);
        write_group(writer, &write.job);
        return_writer(store, writer);
    } else {
        combiner_run(&database->writes, &write.job, write_group_in_turn, database);
    }
    unwind_unshield();
    if (!write.stored && error->code == ERROR_STORE_FULL)
        database->was_full = true;
    return write.stored;
}

bool database_remove(struct store *store, write_step *step, void *context, struct error *error)
{
    if (database_write(store, step, context, error))
        return true;
    if (error->code != ERROR_STORE_FULL)
        return false;
    *error = (struct error){0};
    /* Alone this time, so that no other write takes the room. */
    struct write write = {.step = step, .context = context, .error = error};
    unwind_shield();
    struct connection *writer = take_writer(store);
    writer->driver->find_room(writer, store->database->address);
    write_group(writer, &write.job);
    return_writer(store, writer);
    unwind_unshield();
    return write.stored;
}

void database_give_back_room(struct store *store)
{
    unwind_shield();
    for (bool has_more = true; has_more;) {
        struct connection *writer = take_writer(store);
        has_more = writer->driver->give_back_room(writer, store->database->address);
        return_writer(store, writer);
    }
    unwind_unshield();
}

void database_announce(struct connection *writer)
{
    if (writer->driver == &postgres_driver)
        connection_run(writer, "NOTIFY muster", NULL);
}
