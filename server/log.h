/* The log, on standard error. Each call adds one whole line, from any thread, and never waits: a
 * thread of its own does the writing. While nobody reads, lines are dropped and counted. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    LOG_MOST_BYTES = 900, /* of a message; the rest is left out */
    LOG_ESCAPED_SIZE = 4 * LOG_MOST_BYTES + 1
};

/* Call it once, before any other thread starts. `dropped` counts the lines that are lost. */
void log_start(_Atomic uint64_t *dropped);

/* Adds the time. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_text(const char *message);

/* Bytes that are not printable ASCII become \xHH, so that no text from a client can start a line or
 * steer a terminal. Gives the length. */
size_t log_escape(const char *message, char out[LOG_ESCAPED_SIZE]);
