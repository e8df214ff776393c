#include "handlers/url.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/formats/query.h"

bool url_parse(const char *target, struct url *url, struct error *error)
{
    *url = (struct url){0};
    const char *at = target;
    if (*at && *at != '/' && *at != '?')
        return FAIL(error, ERROR_MALFORMED_REQUEST, "A path starts with a slash.");
    while (*at == '/') {
        size_t length = strcspn(++at, "/?");
        const char *segment = query_decode(at, length, false, error);
        if (!segment)
            return false;
        at += length;
        if (length || *at == '/') /* a slash at the end means nothing */
            SCRATCH_PUSH(&url->segments, segment);
    }
    if (*at != '?')
        return true;
    url->query = query_parse(at + 1, error);
    return url->query;
}

const char *url_encode(const char *text)
{
    return query_encode(text);
}

const char *url_format_query(json_t *query)
{
    return json_object_size(query) ? scratch_format("?%s", query_format(query)) : "";
}
