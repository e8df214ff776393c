#include "server/linger.h"

#include <fcntl.h>
#include <poll.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "model/base/memory.h"

enum {
    LANE = 1,
    MOST_AT_ONCE = 32,
    MOST_SECONDS = 10,
    SILENCE_MILLISECONDS = 1000
};

static atomic_int lingering;

struct linger {
    struct job job;
    int socket;
};

static void finish(struct linger *linger)
{
    if (linger->socket >= 0)
        close(linger->socket);
    memory_free(linger);
    lingering--;
}

static void drain(struct job *job)
{
    struct linger *linger = (struct linger *)job;
    struct pollfd readable = {.fd = linger->socket, .events = POLLIN};
    char dropped[65536];
    for (time_t deadline = time(NULL) + MOST_SECONDS; time(NULL) < deadline;) {
        if (poll(&readable, 1, SILENCE_MILLISECONDS) <= 0 ||
            read(linger->socket, dropped, sizeof dropped) <= 0)
            break;
    }
    finish(linger);
}

void linger_on(struct workers *workers, int socket)
{
    struct linger *linger = memory_zeroed(sizeof *linger);
    linger->job = (struct job){.run = drain, .lane = LANE};
    linger->socket = ++lingering <= MOST_AT_ONCE ? fcntl(socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (linger->socket < 0 || !workers_submit(workers, &linger->job))
        finish(linger);
}
