#include "model/base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "model/base/buffer.h"
#include "model/base/message.h"
#include "model/base/text.h"

static void add_pointer(struct buffer *pointer, const struct path *path)
{
    if (!path)
        return;
    add_pointer(pointer, path->parent);
    buffer_add_char(pointer, '/');
    if (!path->key) {
        buffer_add_unsigned(pointer, path->index);
        return;
    }
    for (const char *c = path->key; *c; c++) {
        if (*c == '~' || *c == '/')
            buffer_add_text(pointer, *c == '~' ? "~0" : "~1");
        else
            buffer_add_char(pointer, *c);
    }
}

void error_add(struct error *error, enum error_code code, const struct path *path,
               const char *format, ...)
{
    if (error->count == ERROR_MAX_FAULTS)
        return;
    if (error->count == 0)
        error->code = code;
    struct fault *fault = &error->faults[error->count++];

    va_list arguments;
    va_start(arguments, format);
    message_write(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);

    struct buffer pointer = {0};
    add_pointer(&pointer, path);
    snprintf(fault->pointer, sizeof fault->pointer, "%s", pointer.bytes ? pointer.bytes : "");
    buffer_free(&pointer);
}

void error_reword(struct fault *fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    message_write(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
}

void error_locate(struct error *error, const char *text, size_t offset)
{
    error->line = text_line(text, offset);
    error->column = text_column(text, offset);
}
