#include "handlers/url.h"

#include <ctype.h>
#include <string.h>

#include "model/base/arena.h"

static const char *decode(const char *text, size_t length, bool in_query, struct error *error)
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

static bool parse_query(const char *at, json_t *query, struct error *error)
{
    for (; *(at += strspn(at, "&")); at += strcspn(at, "&")) {
        size_t name_length = strcspn(at, "&=");
        const char *text = at + name_length + (at[name_length] == '=');
        const char *name = decode(at, name_length, true, error);
        const char *value = name ? decode(text, strcspn(text, "&"), true, error) : NULL;
        if (!value)
            return false;
        if (json_object_get(query, name))
            return FAIL(error, ERROR_INVALID_PARAMETER, "The parameter \"%.60s\" is given twice.",
                        name);
        payload_put(query, name, payload_text(value));
    }
    return true;
}

bool url_parse(const char *target, struct url *url, struct error *error)
{
    *url = (struct url){0};
    const char *at = target;
    if (*at && *at != '/' && *at != '?')
        return FAIL(error, ERROR_MALFORMED_REQUEST, "A path starts with a slash.");
    while (*at == '/') {
        size_t length = strcspn(++at, "/?");
        const char *segment = decode(at, length, false, error);
        if (!segment)
            return false;
        at += length;
        if (length || *at == '/') /* a slash at the end means nothing */
            SCRATCH_PUSH(&url->segments, segment);
    }
    if (*at != '?')
        return true;
    url->query = json_object();
    return parse_query(at + 1, url->query, error);
}

const char *url_encode(const char *text)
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

const char *url_format_query(json_t *query)
{
    struct buffer out = {0};
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (query, name, value)
        buffer_format(&out, "%c%s=%s", out.length ? '&' : '?', url_encode(name),
                      url_encode(json_string_value(value)));
    return buffer_to_scratch(&out);
}
