#include "server/workers.h"

#include <errno.h>
#include <time.h>

#include "model/base/budget.h"

enum {
    IDLE_SECONDS = 30,
    STACK_BYTES = 2 << 20,
    LANE_SHARE = 4,     /* a lane gets one in so many of the threads */
    JOBS_PER_THREAD = 8 /* running or waiting */
};

static void push(struct job_queue *queue, struct job *job)
{
    job->next = NULL;
    *(queue->count ? &queue->last->next : &queue->first) = job;
    queue->last = job;
    queue->count++;
}

/* NULL if it is empty. */
static struct job *pop(struct job_queue *queue)
{
    if (!queue->count)
        return NULL;
    struct job *job = queue->first;
    queue->first = job->next;
    queue->count--;
    return job;
}

void workers_start(struct workers *workers, size_t most_threads)
{
    *workers = (struct workers){.most_threads = most_threads};
    pthread_mutex_init(&workers->mutex, NULL);
    pthread_cond_init(&workers->work, NULL);
    pthread_cond_init(&workers->quiet, NULL);
}

/* With the mutex held. NULL tells the thread to end. */
static struct job *take_job(struct workers *workers)
{
    struct timespec deadline = {.tv_sec = time(NULL) + IDLE_SECONDS};
    workers->idle++;
    while (!workers->ready.count && !workers->stopping &&
           pthread_cond_timedwait(&workers->work, &workers->mutex, &deadline) != ETIMEDOUT)
        continue;
    workers->idle--;
    return pop(&workers->ready);
}

static struct lane *lane_of(struct workers *workers, const struct job *job)
{
    return &workers->lanes[job->lane % WORKERS_LANES];
}

/* With the mutex held. The thread that calls it goes on to take a job. */
static void leave_lane(struct workers *workers, struct lane *lane)
{
    struct job *next = pop(&lane->waiting);
    if (next)
        push(&workers->ready, next);
    else
        lane->admitted--;
    workers->jobs--;
}

static void *work(void *context)
{
    struct workers *workers = context;
    pthread_mutex_lock(&workers->mutex);
    for (struct job *job; (job = take_job(workers));) {
        struct lane *lane = lane_of(workers, job);
        pthread_mutex_unlock(&workers->mutex);
        job->run(job);
        budget_flush();
        pthread_mutex_lock(&workers->mutex);
        leave_lane(workers, lane);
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

/* With the mutex held. */
static bool accept_job(struct workers *workers, struct job *job)
{
    struct lane *lane = lane_of(workers, job);
    if (workers->stopping || workers->jobs >= JOBS_PER_THREAD * workers->most_threads)
        return false;
    if (lane->admitted * LANE_SHARE >= workers->most_threads) {
        push(&lane->waiting, job);
        return true;
    }
    if (workers->idle <= workers->ready.count && workers->threads < workers->most_threads)
        add_thread(workers);
    if (!workers->threads)
        return false;
    lane->admitted++;
    push(&workers->ready, job);
    pthread_cond_signal(&workers->work);
    return true;
}

bool workers_submit(struct workers *workers, struct job *job)
{
    pthread_mutex_lock(&workers->mutex);
    bool is_accepted = accept_job(workers, job);
    workers->jobs += is_accepted;
    pthread_mutex_unlock(&workers->mutex);
    return is_accepted;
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
