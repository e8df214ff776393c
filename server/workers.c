#include "server/workers.h"

#include <errno.h>
#include <time.h>

enum {
    IDLE_SECONDS = 30,
    STACK_BYTES = 2 << 20
};

void workers_start(struct workers *workers)
{
    *workers = (struct workers){0};
    pthread_mutex_init(&workers->mutex, NULL);
    pthread_cond_init(&workers->work, NULL);
    pthread_cond_init(&workers->quiet, NULL);
}

/* With the mutex held. NULL tells the thread to end. */
static struct job *take_job(struct workers *workers)
{
    struct timespec deadline = {.tv_sec = time(NULL) + IDLE_SECONDS};
    workers->idle++;
    while (!workers->first && !workers->stopping &&
           pthread_cond_timedwait(&workers->work, &workers->mutex, &deadline) != ETIMEDOUT)
        continue;
    workers->idle--;
    struct job *job = workers->first;
    if (job) {
        workers->first = job->next;
        workers->queued--;
    }
    return job;
}

static void *work(void *context)
{
    struct workers *workers = context;
    pthread_mutex_lock(&workers->mutex);
    for (struct job *job; (job = take_job(workers));) {
        pthread_mutex_unlock(&workers->mutex);
        job->run(job);
        pthread_mutex_lock(&workers->mutex);
    }
    if (--workers->threads == 0)
        pthread_cond_broadcast(&workers->quiet);
    pthread_mutex_unlock(&workers->mutex);
    return NULL;
}

static void add_thread(struct workers *workers)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    workers->threads += pthread_create(&thread, &attributes, work, workers) == 0;
    pthread_attr_destroy(&attributes);
}

bool workers_submit(struct workers *workers, struct job *job)
{
    pthread_mutex_lock(&workers->mutex);
    if (!workers->stopping && workers->idle <= workers->queued)
        add_thread(workers);
    bool accepted = !workers->stopping && workers->threads;
    if (accepted) {
        job->next = NULL;
        *(workers->first ? &workers->last->next : &workers->first) = job;
        workers->last = job;
        workers->queued++;
        pthread_cond_signal(&workers->work);
    }
    pthread_mutex_unlock(&workers->mutex);
    return accepted;
}

void workers_stop(struct workers *workers)
{
    pthread_mutex_lock(&workers->mutex);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->work);
    while (workers->threads)
        pthread_cond_wait(&workers->quiet, &workers->mutex);
    pthread_mutex_unlock(&workers->mutex);
}
