/* What a write or an import accepted in spite of a fault. Warnings of one code are folded into the
 * first. */
#pragma once

#include <stddef.h>

enum {
    WARNINGS_MAX_CODES = 96 /* more than there are */
};

/* Starts with a `count` of 0. */
struct warnings {
    size_t count;
    struct warning {
        const char *code; /* a literal */
        char detail[480];
        size_t offset; /* of the first occurrence in the file */
        size_t line;   /* the same, once the reader has worked it out; or 0 */
        size_t count;
    } items[WARNINGS_MAX_CODES];
};

void warnings_add_all(struct warnings *warnings, const struct warnings *more);

/* `warnings` may be NULL, when nobody listens. */
void warnings_add(struct warnings *warnings, const char *code, size_t offset, const char *format,
                  ...) __attribute__((format(printf, 4, 5)));
