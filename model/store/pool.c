#include "model/store/pool.h"

#include <stdlib.h>

#include "model/base/memory.h"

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

/* The one that came back last goes out first, so a quiet server keeps few open. */
struct connection *pool_take(struct connection_pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    while (!pool->idle_count)
        pthread_cond_wait(&pool->freed, &pool->mutex);
    struct connection *connection = pool->idle[--pool->idle_count];
    pthread_mutex_unlock(&pool->mutex);
    if (!connection->handle || !connection->driver->is_sound(connection))
        connection_open(connection, pool->address, false);
    return connection;
}

void pool_give_back(struct connection_pool *pool, struct connection *connection)
{
    pthread_mutex_lock(&pool->mutex);
    pool->idle[pool->idle_count++] = connection;
    pthread_cond_signal(&pool->freed);
    pthread_mutex_unlock(&pool->mutex);
}
