#include "model/formats/query.h"

#include <ctype.h>

#include "model/base/arena.h"

const char *query_decode(const char *text, size_t length, bool in_query, struct error *error)
{
    char *decoded = scratch(length + 1);
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        if (c == '%') {
            int high = i + 2 < length ? text_hex_digit(text[i + 1]) : -1;
            int low = high < 0 ? -1 : text_hex_digit(text[i + 2]);
            if (low < 0 || high + low == 0) {
                error_add(error, ERROR_MALFORMED_REQUEST, NULL,
                          "The URL has a bad escape, \"%.*s\". Write a percent sign as %%25.", 3,
                          text + i);
                return NULL;
            }
            c = (char)(high << 4 | low);
            i += 2;
        } else if (c == '+' && in_query) {
            c = ' ';
        }
        decoded[used++] = c;
    }
    decoded[used] = '\0';
    if (text_is_utf8(decoded, used))
        return decoded;
    error_add(error, ERROR_MALFORMED_REQUEST, NULL, "The URL's text must be UTF-8.");
    return NULL;
}

const char *query_encode(const char *text)
{
    struct buffer out = {0};
    for (; *text; text++) {
        if (isalnum((unsigned char)*text) || strchr("-._~:,", *text))
            buffer_add_char(&out, *text);
        else
            buffer_format(&out, "%%%02X", (unsigned char)*text);
    }
    return buffer_to_scratch(&out);
}

static void add_value(json_t *query, const char *name, const char *text)
{
    json_t *earlier = json_object_get(query, name);
    if (json_is_array(earlier))
        json_array_append(earlier, payload_text(text));
    else if (earlier)
        payload_put(query, name, json_pack("[OO]", earlier, payload_text(text)));
    else
        payload_put(query, name, payload_text(text));
}

json_t *query_parse(const char *text, struct error *error)
{
    json_t *query = json_object();
    const char *at = text + strspn(text, "&");
    while (*at) {
        size_t name_length = strcspn(at, "&=");
        const char *rest = at + name_length + (at[name_length] == '=');
        const char *name = query_decode(at, name_length, true, error);
        const char *value = name ? query_decode(rest, strcspn(rest, "&"), true, error) : NULL;
        if (!value)
            return NULL;
        add_value(query, name, value);
        at += strcspn(at, "&");
        at += strspn(at, "&");
    }
    return query;
}

const char *query_format(json_t *query)
{
    struct buffer out = {0};
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (query, name, member) {
        struct name_list values = query_values(member);
        for (size_t i = 0; i < values.count; i++)
            buffer_format(&out, "%s%s=%s", out.length ? "&" : "", query_encode(name),
                          query_encode(values.items[i]));
    }
    return buffer_to_scratch(&out);
}

struct name_list query_values(const json_t *member)
{
    struct name_list values = {0};
    if (json_is_string(member))
        SCRATCH_PUSH(&values, json_string_value(member));
    for (size_t i = 0; i < json_array_size(member); i++)
        SCRATCH_PUSH(&values, json_string_value(json_array_get(member, i)));
    return values;
}
