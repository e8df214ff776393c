#include "model/store/pool.h"

#include <stdlib.h>
#include <time.h>

#include "model/base/memory.h"

enum {
    PAUSE_MILLISECONDS = 1000
};

void pool_init(struct connection_pool *pool, const struct driver *driver, const char *address,
               size_t size)
{
    *pool = (struct connection_pool){.address = address,
                                     .idle = memory_zeroed(size * sizeof(struct connection *))};
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->freed, NULL);
    for (; pool->idle_count < size; pool->idle_count++) {
        pool->idle[pool->idle_count] = memory_zeroed(sizeof(struct connection));
        pool->idle[pool->idle_count]->driver = driver;
    }
}

void pool_destroy(struct connection_pool *pool)
{
    while (pool->idle_count--) {
        connection_close(pool->idle[pool->idle_count]);
        free(pool->idle[pool->idle_count]);
    }
    free(pool->idle);
    pthread_cond_destroy(&pool->freed);
    pthread_mutex_destroy(&pool->mutex);
}

static int64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

/* An attempt that was slow to fail stands for those of the next moment too. Otherwise each request
 * in a queue, here or at a project, would sit through the same timeout in turn. */
static void reopen(struct connection_pool *pool, struct connection *connection)
{
    int64_t start = now();
    connection_open(connection, pool->address, false);
    if (!connection->failure.code || now() - start < PAUSE_MILLISECONDS)
        return;
    pthread_mutex_lock(&pool->mutex);
    pool->refusal = connection->failure;
    pool->refused_until = now() + PAUSE_MILLISECONDS;
    pthread_mutex_unlock(&pool->mutex);
}

/* The one that came back last goes out first, so a quiet server keeps few open. */
struct connection *pool_take(struct connection_pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    while (!pool->idle_count)
        pthread_cond_wait(&pool->freed, &pool->mutex);
    struct connection *connection = pool->idle[--pool->idle_count];
    bool is_refused = !connection->handle && now() < pool->refused_until;
    if (is_refused)
        connection->failure = pool->refusal;
    pthread_mutex_unlock(&pool->mutex);
    if (!is_refused && (!connection->handle || !connection->driver->is_sound(connection)))
        reopen(pool, connection);
    return connection;
}

void pool_give_back(struct connection_pool *pool, struct connection *connection)
{
    pthread_mutex_lock(&pool->mutex);
    pool->idle[pool->idle_count++] = connection;
    pthread_cond_signal(&pool->freed);
    pthread_mutex_unlock(&pool->mutex);
}
