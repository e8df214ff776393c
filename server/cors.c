#include "server/cors.h"

#include <string.h>

#include "model/base/text.h"
#include "server/http_state.h"

/* A browser remembers the answer, so it also has those that the API knows. */
static const char *allowed_headers(const char *asked)
{
    static const char known[] = "Authorization, Content-Encoding, Content-Type, Idempotency-Key, "
                                "If-Match, If-None-Match, Last-Event-ID, X-Request-Id";
    bool fits = asked && *asked && strlen(asked) <= HTTP_REPLY_HEAD_ROOM / 2;
    return fits ? text_concatenate(NAMES(known, ", ", asked)) : known;
}

void cors_add_headers(struct MHD_Response *response, struct cors cors)
{
    if (!cors.origin)
        return;
    MHD_add_response_header(response, "Access-Control-Allow-Origin", cors.origin);
    MHD_add_response_header(response, "Access-Control-Allow-Credentials", "true");
    MHD_add_response_header(response, "Access-Control-Expose-Headers",
                            "Content-Disposition, ETag, Idempotent-Replayed, Location, "
                            "Muster-Not-Carried, Muster-Revision, Muster-Unchanged, Retry-After, "
                            "X-Request-Id");
    if (!cors.is_preflight)
        return;
    MHD_add_response_header(response, "Access-Control-Allow-Methods",
                            "GET, POST, PUT, PATCH, DELETE");
    MHD_add_response_header(response, "Access-Control-Allow-Headers", allowed_headers(cors.asked));
    MHD_add_response_header(response, "Access-Control-Max-Age", "600");
}
