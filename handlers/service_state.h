/* What all the requests to one service share. service.h opens and closes it. */
#pragma once

#include "handlers/tokens.h"
#include "model/store/catalog.h"

enum {
    SERVICE_STATUSES = 600,
    SERVICE_BUCKETS = 8
};

struct service {
    struct router *router;
    struct catalog *catalog;
    size_t max_upload;

    pthread_rwlock_t tokens_lock; /* over these two */
    struct tokens tokens;         /* none lets everyone in */
    struct arena tokens_arena;

    pthread_mutex_t mutex; /* over these five */
    pthread_cond_t key_freed, woken;
    struct keyed_request *keyed;
    uint64_t writes, wakings;

    _Atomic uint64_t by_status[SERVICE_STATUSES], by_duration[SERVICE_BUCKETS], microseconds;
    const _Atomic uint64_t *dropped_log_lines; /* or NULL */
};
