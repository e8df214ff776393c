#include "server/reply.h"

#include <inttypes.h>
#include <stdlib.h>

static void free_body(void *body)
{
    rope_free(body);
    free(body);
}

static struct MHD_Response *wrap(struct rope *body, size_t *length)
{
    size_t count = rope_piece_count(body);
    struct MHD_IoVec *pieces = scratch(count * sizeof *pieces);
    *length = 0;
    for (size_t i = 0; i < count; i++) {
        struct rope_piece piece = rope_piece(body, i);
        pieces[i] = (struct MHD_IoVec){piece.bytes, piece.length};
        *length += piece.length;
    }
    struct rope *owned = memory_zeroed(sizeof *owned);
    *owned = *body;
    *body = (struct rope){0};
    struct MHD_Response *wrapped =
        MHD_create_response_from_iovec(pieces, (unsigned)count, free_body, owned);
    if (!wrapped)
        free_body(owned);
    return wrapped;
}

enum MHD_Result reply_send(struct MHD_Connection *connection, struct response *response,
                           size_t *length)
{
    struct MHD_Response *wrapped = wrap(&response->body, length);
    if (!wrapped)
        return MHD_NO;
    const char *const headers[][2] = {
        {"Content-Type", response->content_type},
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Disposition", response->disposition},
        {"ETag", response->etag},
        {"Location", response->location},
        {"Allow", response->allow},
        {"Muster-Revision",
         response->revision ? scratch_format("%" PRId64, response->revision) : NULL},
        {"Retry-After", response->status == MHD_HTTP_SERVICE_UNAVAILABLE ? "1" : NULL},
    };
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        if (headers[i][1])
            MHD_add_response_header(wrapped, headers[i][0], headers[i][1]);
    }
    enum MHD_Result queued = MHD_queue_response(connection, (unsigned)response->status, wrapped);
    MHD_destroy_response(wrapped);
    return queued;
}
