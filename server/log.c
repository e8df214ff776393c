#include "server/log.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    HELD_BYTES = 1 << 20,
    STAMP_SIZE = 32,
    PAUSE_NANOSECONDS = 5000000,
    PAUSES_AT_EXIT = 400
};

static struct {
    pthread_mutex_t mutex; /* over the rest */
    pthread_cond_t filled;
    bool has_writer, is_writing;
    _Atomic uint64_t *dropped;
    uint64_t untold; /* dropped lines that the log does not yet tell of */
    size_t length;
    char text[HELD_BYTES];
} held = {PTHREAD_MUTEX_INITIALIZER, .filled = PTHREAD_COND_INITIALIZER};

static void pause_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
}

/* In pieces that other writers to a pipe never split. A failure has nowhere to be told. */
static void write_lines(const char *text, size_t length)
{
    while (length) {
        const char *end =
            (const char *)memrchr(text, '\n', length < PIPE_BUF ? length : PIPE_BUF) + 1;
        while (write(STDERR_FILENO, text, (size_t)(end - text)) < 0 && errno == EAGAIN)
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        length -= (size_t)(end - text);
        text = end;
    }
}

static void *keep_writing(void *unused)
{
    static char text[HELD_BYTES];
    for (;;) {
        pthread_mutex_lock(&held.mutex);
        held.is_writing = false;
        while (!held.length)
            pthread_cond_wait(&held.filled, &held.mutex);
        size_t length = held.length;
        uint64_t untold = held.untold;
        memcpy(text, held.text, length);
        held.length = 0;
        held.untold = 0;
        held.is_writing = true;
        pthread_mutex_unlock(&held.mutex);
        if (untold)
            log_line("%" PRIu64 " lines were dropped, since the log was not being read", untold);
        write_lines(text, length);
        pause_briefly();
    }
    return unused;
}

/* For a short while only, so that a log which nobody reads can't keep the process alive. */
static void await_writer(void)
{
    for (int pauses = 0; pauses < PAUSES_AT_EXIT; pauses++) {
        pthread_mutex_lock(&held.mutex);
        bool is_done = !held.length && !held.is_writing;
        pthread_mutex_unlock(&held.mutex);
        if (is_done)
            return;
        pause_briefly();
    }
}

void log_start(_Atomic uint64_t *dropped)
{
    pthread_t thread;
    held.dropped = dropped;
    held.has_writer = atexit(await_writer) == 0 &&
                      pthread_create(&thread, NULL, keep_writing, NULL) == 0 &&
                      pthread_detach(thread) == 0;
}

static void add_line(const char *line, size_t length)
{
    if (!held.has_writer) {
        write_lines(line, length);
        return;
    }
    pthread_mutex_lock(&held.mutex);
    if (held.length + length <= sizeof held.text) {
        memcpy(held.text + held.length, line, length);
        held.length += length;
        pthread_cond_signal(&held.filled);
    } else {
        held.untold++;
        (*held.dropped)++;
    }
    pthread_mutex_unlock(&held.mutex);
}

void log_line(const char *format, ...)
{
    char message[LOG_MOST_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    log_text(message);
}

size_t log_escape(const char *message, char out[LOG_ESCAPED_SIZE])
{
    size_t length = 0;
    for (const char *c = message; *c && c < message + LOG_MOST_BYTES; c++) {
        if (*c >= ' ' && *c <= '~')
            out[length++] = *c;
        else
            length += (size_t)snprintf(out + length, LOG_ESCAPED_SIZE - length, "\\x%02X",
                                       (unsigned char)*c);
    }
    out[length] = '\0';
    return length;
}

void log_text(const char *message)
{
    char line[STAMP_SIZE + LOG_ESCAPED_SIZE];
    static _Thread_local char stamp[STAMP_SIZE];
    static _Thread_local time_t stamped;
    struct tm utc;
    time_t now = time(NULL);
    if (now != stamped)
        strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ ", gmtime_r(&now, &utc));
    stamped = now;
    size_t length = (size_t)(stpcpy(line, stamp) - line);
    length += log_escape(message, line + length);
    line[length++] = '\n';
    add_line(line, length);
}
