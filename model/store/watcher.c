/* Hears of other servers' commits, through PostgreSQL's LISTEN. */
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "model/base/memory.h"
#include "model/store/database.h"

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

bool store_watch(struct store *store, void (*notice)(void *context), void *context,
                 struct error *error)
{
    if (!store_is_shared(store))
        return true;
    struct watcher *watcher = memory_zeroed(sizeof *watcher);
    *watcher = (struct watcher){store->database->address, notice, context,
                                .stop = eventfd(0, EFD_CLOEXEC)};
    if (watcher->stop >= 0 && pthread_create(&watcher->thread, NULL, watch, watcher) == 0) {
        store->database->watcher = watcher;
        return true;
    }
    if (watcher->stop >= 0)
        close(watcher->stop);
    free(watcher);
    return FAIL(error, ERROR_OUT_OF_MEMORY, "The server can't start a thread.");
}

void watcher_stop(struct watcher *watcher)
{
    eventfd_write(watcher->stop, 1);
    pthread_join(watcher->thread, NULL);
    close(watcher->stop);
    free(watcher);
}
