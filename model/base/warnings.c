#include "model/base/warnings.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

#include "model/base/message.h"

/* The one of that code, which has a count of 0 if it is new. */
static struct warning *warning_of(struct warnings *warnings, const char *code)
{
    struct warning *warning = warnings->items;
    while (warning < warnings->items + warnings->count && strcmp(warning->code, code) != 0)
        warning++;
    if (warning == warnings->items + warnings->count) {
        assert(warnings->count < WARNINGS_MAX_CODES);
        warnings->count++;
        *warning = (struct warning){.code = code};
    }
    return warning;
}

void warnings_add_all(struct warnings *warnings, const struct warnings *more)
{
    for (size_t i = 0; i < more->count; i++) {
        struct warning *warning = warning_of(warnings, more->items[i].code);
        if (warning->count)
            warning->count += more->items[i].count;
        else
            *warning = more->items[i];
    }
}

void warnings_add(struct warnings *warnings, const char *code, size_t offset, const char *format,
                  ...)
{
    if (!warnings)
        return;
    struct warning *warning = warning_of(warnings, code);
    if (warning->count++ && warning->offset <= offset)
        return;

    warning->offset = offset;
    va_list arguments;
    va_start(arguments, format);
    message_write(warning->detail, sizeof warning->detail, format, arguments);
    va_end(arguments);
}
