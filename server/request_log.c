#include "server/request_log.h"

#include "server/log.h"

/* Spaces part the fields of a line, so a client's text has none. The log escapes other blanks. */
static void add_field(struct buffer *line, const char *text, size_t most)
{
    size_t start = line->length;
    while (*text && line->length - start < most) {
        size_t length = 0;
        size_t room = most - (line->length - start);
        while (length < room && text[length] && text[length] != ' ')
            length++;
        buffer_add(line, text, length);
        text += length;
        if (*text == ' ') {
            buffer_add_text(line, "%20");
            text++;
        }
    }
    buffer_add_text(line, line->length > start ? " " : "- ");
}

/* Put together by hand, since printf would be a tenth of a short read. */
void request_log(const struct request *request, const struct response *response,
                 struct request_outcome outcome)
{
    const char *method = request->method ? request->method : "-";
    struct buffer line = {0};
    add_field(&line, method, 16);
    add_field(&line, request->target, 600);
    buffer_add_integer(&line, response->status);
    buffer_add_char(&line, ' ');
    buffer_add_unsigned(&line, outcome.sent);
    buffer_add_text(&line, "B ");
    buffer_add_integer(&line, outcome.microseconds / 1000);
    buffer_add_integer(&line, 1000 + outcome.microseconds % 1000);
    line.bytes[line.length - 4] = '.';
    buffer_add_text(&line, "ms ");
    buffer_add_text(&line, request->token ? request->token->name : "-");
    buffer_add_char(&line, ' ');
    buffer_add_text(&line, request->method ? response->request_id : "-");
    buffer_add_text(&line, outcome.is_finished ? "" : " unfinished");
    log_text(line.bytes);
    buffer_free(&line);
}
