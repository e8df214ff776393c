#include "model/base/combiner.h"

void combiner_init(struct combiner *combiner)
{
    *combiner = (struct combiner){0};
    pthread_mutex_init(&combiner->mutex, NULL);
}

void combiner_destroy(struct combiner *combiner)
{
    pthread_mutex_destroy(&combiner->mutex);
}

/* Called with the mutex held, which is let go while the work runs. */
static void run_group(struct combiner *combiner, combiner_work *work, void *context)
{
    struct combined_job *group = combiner->first;
    combiner->first = combiner->last = NULL;
    combiner->running = true;
    pthread_mutex_unlock(&combiner->mutex);
    work(context, group);
    pthread_mutex_lock(&combiner->mutex);
    combiner->running = false;
    if (combiner->first)
        pthread_cond_signal(&combiner->first->wake);
    for (; group; group = group->next) {
        group->done = true;
        pthread_cond_signal(&group->wake);
    }
}

void combiner_run(struct combiner *combiner, struct combined_job *job, combiner_work *work,
                  void *context)
{
    *job = (struct combined_job){0};
    pthread_cond_init(&job->wake, NULL);
    pthread_mutex_lock(&combiner->mutex);
    *(combiner->last ? &combiner->last->next : &combiner->first) = job;
    combiner->last = job;
    while (combiner->running && !job->done)
        pthread_cond_wait(&job->wake, &combiner->mutex);
    if (!job->done)
        run_group(combiner, work, context);
    pthread_mutex_unlock(&combiner->mutex);
    pthread_cond_destroy(&job->wake);
}
