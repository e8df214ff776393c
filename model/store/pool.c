#include "model/store/pool.h"

#include <string.h>
#include <time.h>

#include "model/base/clock.h"
#include "model/base/memory.h"

enum {
    PAUSE_MILLISECONDS = 1000,
    SHORT_SHARE = 4 /* one in so many is kept from long users */
};

void pool_init(struct connection_pool *pool, const struct driver *driver, const char *address,
               size_t size)
{
    *pool = (struct connection_pool){.address = address,
                                     .size = size,
                                     .idle = memory_zeroed(size * sizeof(struct connection *))};
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->freed, NULL);
    for (; pool->idle_count < size; pool->idle_count++) {
        pool->idle[pool->idle_count] = memory_zeroed(sizeof(struct connection));
        pool->idle[pool->idle_count]->driver = driver;
        pool->idle[pool->idle_count]->pool = pool;
    }
}

void pool_destroy(struct connection_pool *pool)
{
    while (pool->idle_count--) {
        connection_close(pool->idle[pool->idle_count]);
        memory_free(pool->idle[pool->idle_count]);
    }
    memory_free(pool->idle);
    pthread_cond_destroy(&pool->freed);
    pthread_mutex_destroy(&pool->mutex);
}

/* The functions up to pool_take() are called with the mutex held. */

static bool has_turn(const struct connection_pool *pool, enum pool_use use)
{
    size_t most = clock_milliseconds() < pool->allowed_until ? pool->allowed : pool->size;
    size_t kept = (most + SHORT_SHARE - 1) / SHORT_SHARE;
    if (use == POOL_LONG && pool->long_users && pool->long_users + kept >= most)
        return false;
    return pool->size - pool->idle_count < most;
}

/* The one that came back last goes out first, so a quiet server keeps few open. */
static struct connection *await_turn(struct connection_pool *pool, enum pool_use use)
{
    while (!has_turn(pool, use))
        pthread_cond_timedwait(&pool->freed, &pool->mutex,
                               &(struct timespec){.tv_sec = time(NULL) + 2});
    pool->long_users += use == POOL_LONG;
    return pool->idle[--pool->idle_count];
}

static void put_back(struct connection_pool *pool, struct connection *connection, enum pool_use use)
{
    size_t place = connection->handle ? pool->idle_count : 0;
    memmove((void *)(pool->idle + place + 1), (void *)(pool->idle + place),
            (pool->idle_count - place) * sizeof(struct connection *));
    pool->idle[place] = connection;
    pool->idle_count++;
    pool->long_users -= use == POOL_LONG;
    pthread_cond_broadcast(&pool->freed);
}

/* After an attempt to open a connection has failed. Whether its user should wait for another.
 *
 * A quick refusal while others are in use is taken for the database's limit. If it is away instead,
 * those fail too, and the last user is told. An attempt that was slow to fail stands for those of
 * the next moment, or each request in a queue would sit through the same timeout in turn. */
static bool learn_from_refusal(struct connection_pool *pool, const struct connection *connection,
                               int64_t start)
{
    if (clock_milliseconds() - start >= PAUSE_MILLISECONDS) {
        pool->refusal = connection->failure;
        pool->refused_until = clock_milliseconds() + PAUSE_MILLISECONDS;
        return false;
    }
    size_t others = pool->size - pool->idle_count - 1;
    for (size_t i = 0; i < pool->idle_count; i++)
        others += pool->idle[i]->handle != NULL;
    if (others) {
        pool->allowed = others;
        pool->allowed_until = clock_milliseconds() + PAUSE_MILLISECONDS;
    }
    return others;
}

struct connection *pool_take(struct connection_pool *pool, enum pool_use use)
{
    pthread_mutex_lock(&pool->mutex);
    for (;;) {
        struct connection *connection = await_turn(pool, use);
        int64_t start = clock_milliseconds();
        bool is_refused = !connection->handle && start < pool->refused_until;
        if (is_refused)
            connection->failure = pool->refusal;
        pthread_mutex_unlock(&pool->mutex);
        if (is_refused || (connection->handle && connection->driver->is_sound(connection)))
            return connection;
        connection_open(connection, pool->address, false);
        if (connection->handle)
            return connection;
        pthread_mutex_lock(&pool->mutex);
        if (!learn_from_refusal(pool, connection, start)) {
            pthread_mutex_unlock(&pool->mutex);
            return connection;
        }
        connection->failure = (struct error){0};
        put_back(pool, connection, use);
    }
}

void pool_give_back(struct connection *connection, enum pool_use use)
{
    struct connection_pool *pool = connection->pool;
    pthread_mutex_lock(&pool->mutex);
    put_back(pool, connection, use);
    pthread_mutex_unlock(&pool->mutex);
}
