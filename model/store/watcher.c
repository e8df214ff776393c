#include "model/store/watcher.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "model/base/memory.h"
#include "model/store/connection.h"

enum {
    RETRY_MILLISECONDS = 500
};

struct watcher {
    const char *address;
    void (*notice)(void *context);
    void *context;
    int stop;
    pthread_t thread;
};

static void *watch(void *context)
{
    struct watcher *watcher = context;
    struct connection connection = {.driver = &postgres_driver};
    do {
        connection_open(&connection, watcher->address, false);
        connection_script(&connection, "LISTEN muster");
        /* The first notice is for what was committed while nobody listened. */
        for (bool is_news = connection_end(&connection, &(struct error){0}); is_news;
             is_news = postgres_await(&connection, watcher->stop))
            watcher->notice(watcher->context);
    } while (poll(&(struct pollfd){.fd = watcher->stop, .events = POLLIN}, 1, RETRY_MILLISECONDS) <=
             0);
    connection_close(&connection);
    return NULL;
}

struct watcher *watcher_start(const char *address, void (*notice)(void *context), void *context)
{
    struct watcher *watcher = memory_zeroed(sizeof *watcher);
    *watcher = (struct watcher){address, notice, context, .stop = eventfd(0, EFD_CLOEXEC)};
    if (watcher->stop >= 0 && pthread_create(&watcher->thread, NULL, watch, watcher) == 0)
        return watcher;
    if (watcher->stop >= 0)
        close(watcher->stop);
    memory_free(watcher);
    return NULL;
}

void watcher_stop(struct watcher *watcher)
{
    eventfd_write(watcher->stop, 1);
    pthread_join(watcher->thread, NULL);
    close(watcher->stop);
    memory_free(watcher);
}
