/* Percent-encoding. Results are in scratch memory. */
#pragma once

#include "model/base/text.h"
#include "model/formats/payload.h"

struct url {
    struct name_list segments; /* of the path; it is split before it is decoded */
    json_t *query;             /* as query_parse() gives it; NULL if there is no query */
};

/* Refuses a bad escape, a NUL, and bytes that are not UTF-8. */
bool url_parse(const char *target, struct url *url, struct error *error);

const char *url_encode(const char *text);
/* `?a=1&b=2` */
const char *url_format_query(json_t *query);
