/* What the listening server and each of its requests share. */
#pragma once

#include <stdatomic.h>

#include "handlers/service.h"
#include "server/deadlines.h"
#include "server/options.h"
#include "server/streams.h"
#include "server/workers.h"

enum {
    HTTP_MAX_HEAD = 64 << 10,       /* a request's URL and headers */
    HTTP_REPLY_HEAD_ROOM = 4 << 10, /* which a connection has besides */
};

/* What the server keeps with each connection. */
struct http_connection {
    struct deadline deadline;
    bool is_one_too_many;
};

struct http_server {
    struct service *service;
    const struct options *options;
    struct MHD_Daemon *daemon;
    int listener;
    pthread_t acceptor;
    atomic_size_t accepted; /* and not closed; `connections` learns of them a little later */
    atomic_bool is_deaf;    /* the acceptor is to end */
    unsigned port;          /* the one that it got */
    struct workers workers;
    struct streams streams;
    struct deadlines deadlines;
    atomic_size_t connections, requests; /* that are open */
    atomic_bool stopping;
    /* Held for reading from a suspension until a worker has the job. */
    pthread_rwlock_t suspending;
    bool closed; /* under `suspending`: no connection may be suspended any more */
};
