/* Connections that are opened when they are needed, and again when they have been lost. Any thread
 * may call.
 *
 * Some are taken for long, by a holder who may then wait for a short reader. So long users never
 * have them all. A database may allow fewer than the pool has; its users then take turns. */
#pragma once

#include <pthread.h>

#include "model/store/connection.h"

struct connection_pool {
    const char *address;
    pthread_mutex_t mutex;
    pthread_cond_t freed;
    struct connection **idle; /* the open ones last */
    size_t size, idle_count;
    size_t long_users;
    size_t allowed;        /* how many the database took, when it last refused one more */
    int64_t allowed_until; /* after which it is asked again; both in ms of the monotonic clock */
    int64_t refused_until;
    struct error refusal; /* why the latest attempt to open one failed */
};

enum pool_use {
    POOL_SHORT,
    POOL_LONG
};

/* It borrows the address. */
void pool_init(struct connection_pool *pool, const struct driver *driver, const char *address,
               size_t size);
/* All must have been given back. */
void pool_destroy(struct connection_pool *pool);

/* Waits for one. If it can't be opened, it comes with its failure. */
struct connection *pool_take(struct connection_pool *pool, enum pool_use use);
void pool_give_back(struct connection *connection, enum pool_use use);
