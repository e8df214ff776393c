/* Threads for whatever may wait or take long.
 *
 * A job never queues behind a busy thread: if none is idle, another starts. So requests that wait
 * for one project can't starve the rest. The connection limit bounds their number. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/* The first member of the caller's own struct. */
struct job {
    void (*run)(struct job *job);
    struct job *next;
};

struct workers {
    pthread_mutex_t mutex;
    pthread_cond_t work, quiet;
    struct job *first, *last;
    size_t threads, idle, queued;
    bool stopping;
};

void workers_start(struct workers *workers);
/* False if the job will not run: the pool has stopped, or can't get a single thread. */
bool workers_submit(struct workers *workers, struct job *job);
/* Runs the jobs that it has, and returns when every thread has ended. */
void workers_stop(struct workers *workers);
