/* Text for people: errors, warnings and reasons.
 *
 * A message is formatted as by printf, but for a text with a limit, such as %.60s. One that is too
 * long ends after a whole word, with an ellipsis. %.*s is left as printf has it. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

/* Shortens the whole message in the same way, if `size` is too little. Allocates nothing. */
void message_write(char *out, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* In scratch memory. */
const char *message_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *message_vformat(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

/* ` Did you mean "name"?` with the nearest of the names, or nothing if none is close. */
const char *message_suggest(const char *given, const char *const *names);
/* The same, but without a close one it lists the names, if they are few. */
const char *message_offer(const char *given, const char *const *names);
