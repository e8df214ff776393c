/* Runs the jobs of many threads in groups, one group at a time, in order of arrival.
 *
 * A thread that finds no group running takes every waiting job, its own among them, and runs them
 * for the others. So what a group needs once, such as a lock or a sync, is paid once. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/* The first member of the caller's own struct. */
struct combined_job {
    struct combined_job *next; /* in its group */
    bool done;
    pthread_cond_t wake;
};

struct combiner {
    pthread_mutex_t mutex;
    struct combined_job *first, *last;
    bool running;
};

typedef void combiner_work(void *context, struct combined_job *first);

void combiner_init(struct combiner *combiner);
void combiner_destroy(struct combiner *combiner);

/* Returns when `work` has been called, by this thread or another, with a group that holds `job`. */
void combiner_run(struct combiner *combiner, struct combined_job *job, combiner_work *work,
                  void *context);
