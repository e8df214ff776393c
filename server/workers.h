/* Threads for whatever may wait or take long.
 *
 * If no thread is idle, another starts, up to a limit. Beyond that, jobs queue, up to another. Each
 * job is in a **lane**, which stands for its project, and one lane gets only a share of the
 * threads. So requests that wait for one project can't starve the rest. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    WORKERS_LANES = 251 /* projects that share a lane share its threads */
};

/* The first member of the caller's own struct. */
struct job {
    void (*run)(struct job *job);
    uint64_t lane; /* any number */
    struct job *next;
};

struct job_queue {
    struct job *first, *last;
    size_t count;
};

struct workers {
    size_t most_threads;
    pthread_mutex_t mutex;
    pthread_cond_t work, quiet;
    struct job_queue ready; /* for the next idle thread */
    struct lane {
        size_t admitted; /* jobs that are ready or running */
        struct job_queue waiting;
    } lanes[WORKERS_LANES];
    size_t threads, idle, jobs;
    bool stopping;
};

void workers_start(struct workers *workers, size_t most_threads);
/* False if the job will not run: too many wait, the pool has stopped, or it can't get a thread. */
bool workers_submit(struct workers *workers, struct job *job);
/* Runs the jobs that it has, and returns when every thread has ended. */
void workers_stop(struct workers *workers);
