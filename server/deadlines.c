#include "server/deadlines.h"

#include <sys/socket.h>
#include <time.h>

#include "model/base/clock.h"

enum {
    LEAST_BYTES_PER_MILLISECOND = 4
};

/* libmicrohttpd closes a connection whose socket has been shut. */
static void *watch(void *context)
{
    struct deadlines *deadlines = context;
    pthread_mutex_lock(&deadlines->mutex);
    while (!deadlines->is_stopping) {
        int64_t moment = clock_milliseconds();
        for (const struct deadline *each = deadlines->first; each; each = each->next) {
            int64_t due = each->due;
            if (due && due < moment)
                shutdown(each->socket, SHUT_RDWR);
        }
        struct timespec later;
        clock_gettime(CLOCK_REALTIME, &later);
        later.tv_sec++;
        pthread_cond_timedwait(&deadlines->stop, &deadlines->mutex, &later);
    }
    pthread_mutex_unlock(&deadlines->mutex);
    return NULL;
}

bool deadlines_start(struct deadlines *deadlines, int64_t seconds)
{
    *deadlines = (struct deadlines){.grace = seconds * 1000};
    pthread_mutex_init(&deadlines->mutex, NULL);
    pthread_cond_init(&deadlines->stop, NULL);
    return pthread_create(&deadlines->thread, NULL, watch, deadlines) == 0;
}

void deadlines_stop(struct deadlines *deadlines)
{
    pthread_mutex_lock(&deadlines->mutex);
    deadlines->is_stopping = true;
    pthread_cond_signal(&deadlines->stop);
    pthread_mutex_unlock(&deadlines->mutex);
    pthread_join(deadlines->thread, NULL);
}

void deadlines_watch(struct deadlines *deadlines, struct deadline *deadline, int socket)
{
    deadline->socket = socket;
    deadline_begin(deadlines, deadline);
    pthread_mutex_lock(&deadlines->mutex);
    deadline->previous = NULL;
    deadline->next = deadlines->first;
    if (deadline->next)
        deadline->next->previous = deadline;
    deadlines->first = deadline;
    pthread_mutex_unlock(&deadlines->mutex);
}

void deadlines_forget(struct deadlines *deadlines, struct deadline *deadline)
{
    pthread_mutex_lock(&deadlines->mutex);
    if (deadline->next)
        deadline->next->previous = deadline->previous;
    if (deadline->previous)
        deadline->previous->next = deadline->next;
    else
        deadlines->first = deadline->next;
    pthread_mutex_unlock(&deadlines->mutex);
}

void deadline_begin(const struct deadlines *deadlines, struct deadline *deadline)
{
    deadline->due = clock_milliseconds() + deadlines->grace;
}

void deadline_extend(struct deadline *deadline, uint64_t bytes)
{
    deadline->due += (int64_t)(bytes / LEAST_BYTES_PER_MILLISECOND);
}

void deadline_lift(struct deadline *deadline)
{
    deadline->due = 0;
}
