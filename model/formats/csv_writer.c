#include "model/formats/csv_writer.h"

#include <string.h>

bool csv_needs_guard(const char *text)
{
    const char *first = text + strspn(text, " ");
    return *first && strchr("=+-@\t\r'", *first);
}

static void write_text(struct buffer *out, const char *text)
{
    bool quoted = strpbrk(text, "\",;\t\r\n");
    buffer_add_text(out, quoted ? "\"" : "");
    buffer_add_text(out, csv_needs_guard(text) ? "'" : "");
    for (; *text; text++)
        buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_add_text(out, quoted ? "\"" : "");
}

void csv_write_header(struct buffer *out, const char *const *columns)
{
    buffer_add_text(out, "\xEF\xBB\xBF");
    for (; *columns; columns++) {
        write_text(out, *columns);
        buffer_add_text(out, columns[1] ? "," : "\r\n");
    }
}

void csv_write_row(struct buffer *out, const char *const *columns, const json_t *row,
                   const json_t *outer)
{
    for (; *columns; columns++) {
        const json_t *value = payload_member(row, *columns) ? payload_member(row, *columns)
                                                            : payload_member(outer, *columns);
        if (json_is_string(value))
            write_text(out, json_string_value(value));
        else if (value)
            payload_print(out, value);
        buffer_add_text(out, columns[1] ? "," : "\r\n");
    }
}
