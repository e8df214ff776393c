/* Closes the connection of a client that is too slow, though it is never silent for long. One
 * thread watches them all. Any thread may call. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

struct deadlines {
    int64_t grace; /* in milliseconds */
    pthread_t thread;
    pthread_mutex_t mutex; /* over the rest */
    pthread_cond_t stop;
    struct deadline *first;
    bool is_stopping;
};

/* One connection's. */
struct deadline {
    int socket;
    _Atomic int64_t due; /* in milliseconds of the monotonic clock; 0 for none */
    struct deadline *previous, *next;
};

/* A request, or a reply, gets `seconds`, and more for each byte that it has. */
bool deadlines_start(struct deadlines *deadlines, int64_t seconds);
void deadlines_stop(struct deadlines *deadlines);

/* The socket must stay open until it is forgotten. Its first request is awaited. */
void deadlines_watch(struct deadlines *deadlines, struct deadline *deadline, int socket);
void deadlines_forget(struct deadlines *deadlines, struct deadline *deadline);

/* From now on the server waits for the client: for a request, or to take a reply. */
void deadline_begin(const struct deadlines *deadlines, struct deadline *deadline);
/* That has so many more bytes. */
void deadline_extend(struct deadline *deadline, uint64_t bytes);
/* The client waits for the server. */
void deadline_lift(struct deadline *deadline);
