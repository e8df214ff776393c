/* Connections that are opened when they are needed, and again when they have been lost. Any thread
 * may call. */
#pragma once

#include <pthread.h>

#include "model/store/connection.h"

struct connection_pool {
    const char *address;
    pthread_mutex_t mutex;
    pthread_cond_t freed;
    struct connection **idle;
    size_t idle_count;
    struct error refusal;  /* why the latest attempt to open one failed */
    int64_t refused_until; /* in milliseconds of the monotonic clock */
};

/* It borrows the address. */
void pool_init(struct connection_pool *pool, const struct driver *driver, const char *address,
               size_t size);
/* All must have been given back. */
void pool_destroy(struct connection_pool *pool);

/* Waits for one. If it can't be opened, it comes with its failure. */
struct connection *pool_take(struct connection_pool *pool);
void pool_give_back(struct connection_pool *pool, struct connection *connection);
