#include "model/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"

void buffer_grow(struct buffer *buffer, size_t length)
{
    buffer->capacity = length < 512 ? 1000 : 2 * length;
    buffer->bytes = memory_resize(buffer->bytes, buffer->capacity);
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t length)
{
    if (length)
        memcpy(buffer_extend(buffer, length), bytes, length);
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_unsigned(struct buffer *buffer, uint64_t number)
{
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    buffer_add(buffer, digits + start, sizeof digits - start);
}

void buffer_add_integer(struct buffer *buffer, int64_t number)
{
    if (number < 0)
        buffer_add_char(buffer, '-');
    buffer_add_unsigned(buffer, number < 0 ? -(uint64_t)number : (uint64_t)number);
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length < sizeof text) {
        memcpy(buffer_extend(buffer, length), text, length);
        return;
    }
    va_start(arguments, format);
    vsnprintf(buffer_extend(buffer, length), length + 1, format, arguments);
    va_end(arguments);
}

void buffer_free(struct buffer *buffer)
{
    memory_free(buffer->bytes);
    *buffer = (struct buffer){0};
}

char *buffer_to_scratch(struct buffer *buffer)
{
    char *text = scratch_text(buffer->bytes, buffer->length);
    buffer_free(buffer);
    return text;
}
