/* Server-sent events. A connection with nothing to send is suspended; one thread reads the feed for
 * all of them, and resumes each when it has something. */
#pragma once

#include <microhttpd.h>

#include "handlers/service.h"

struct streams {
    struct service *service;
    int heartbeat_seconds;
    pthread_t thread;
    pthread_mutex_t mutex; /* over the rest. A suspended stream is the thread's alone */
    struct stream *first;
    bool stopping;
};

bool streams_start(struct streams *streams, struct service *service, int heartbeat_seconds);
/* Ends every stream, and any that is opened later. */
void streams_stop(struct streams *streams);

/* A response that goes on until the client leaves; or NULL. */
struct MHD_Response *streams_open(struct streams *streams, struct MHD_Connection *connection,
                                  struct event_cursor cursor);
