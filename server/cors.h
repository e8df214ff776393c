/* What a reply tells a browser about a page from an origin that --cors names. */
#pragma once

#include <microhttpd.h>
#include <stdbool.h>

struct cors {
    const char *origin; /* NULL if the request is from no such page */
    bool is_preflight;
    const char *asked; /* its Access-Control-Request-Headers, or NULL */
};

void cors_add_headers(struct MHD_Response *response, struct cors cors);
