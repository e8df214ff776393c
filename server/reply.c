#include "server/reply.h"

#include <stdlib.h>
#include <string.h>

#include "handlers/accept.h"
#include "model/base/gzip.h"
#include "model/base/memory.h"
#include "model/base/number.h"

enum {
    /* libmicrohttpd copies a list of pieces into the connection's small pool, and version 0.9.75
     * aborts if that has no room. */
    MOST_LISTED_PIECES = 32,
    COPIED_BYTES = 256 * 1024 /* at a time */
};

/* A body, and how far it has been copied. */
struct sent_body {
    struct rope rope;
    struct rope_cursor cursor;
};

static void free_body(void *context)
{
    struct sent_body *body = context;
    rope_free(&body->rope);
    memory_free(body);
}

/* The response has one connection, so it is asked for in order. */
static ssize_t copy_body(void *context, uint64_t position, char *out, size_t room)
{
    (void)position;
    struct sent_body *body = context;
    size_t copied = rope_read(&body->rope, &body->cursor, out, room);
    return copied ? (ssize_t)copied : MHD_CONTENT_READER_END_WITH_ERROR;
}

static struct MHD_Response *wrap(struct rope *body, size_t *length)
{
    size_t count = rope_piece_count(body);
    bool is_listed = count <= MOST_LISTED_PIECES && !body->spool.length;
    struct MHD_IoVec pieces[MOST_LISTED_PIECES];
    for (size_t i = 0; is_listed && i < count; i++) {
        struct rope_piece piece = rope_piece(body, i);
        pieces[i] = (struct MHD_IoVec){piece.bytes, piece.length};
    }
    *length = rope_length(body);
    struct sent_body *owned = memory_zeroed(sizeof *owned);
    owned->rope = *body;
    *body = (struct rope){0};
    struct MHD_Response *wrapped =
        is_listed
            ? MHD_create_response_from_iovec(pieces, (unsigned)count, free_body, owned)
            : MHD_create_response_from_callback(*length, COPIED_BYTES, copy_body, owned, free_body);
    if (!wrapped)
        free_body(owned);
    return wrapped;
}

static bool accepts_gzip(const char *accepted)
{
    return accept_names(accepted, "gzip") || accept_names(accepted, "x-gzip");
}

static void inflate_body(struct rope *body)
{
    struct blob *compressed = rope_flatten(body);
    struct blob *plain = gzip_inflate(compressed, SERVICE_MAX_JSON_BYTES, &(struct error){0});
    rope_free(body);
    *body = (struct rope){0};
    if (plain)
        rope_quote(body, plain, 0, plain->length);
    blob_release(plain);
    blob_release(compressed);
}

bool reply_compress(struct response *response, const char *accepted)
{
    enum {
        LEAST_BYTES = 1024
    };
    if (response->is_gzip && !accepts_gzip(accepted))
        inflate_body(&response->body);
    if (response->is_gzip)
        return accepts_gzip(accepted);
    bool pays = (rope_length(&response->body) >= LEAST_BYTES || response->body.blob) &&
                response->status != MHD_HTTP_NOT_MODIFIED && response->content_type &&
                !strstr(response->content_type, "openxml") &&
                !strstr(response->content_type, "zip");
    return pays && accepts_gzip(accepted) && gzip_compress(&response->body);
}

enum MHD_Result reply_send(const struct delivery *delivery, struct response *response,
                           size_t *length)
{
    struct MHD_Connection *connection = delivery->connection;
    bool is_stream = text_equal(response->content_type, EVENTS_MEDIA_TYPE);
    struct MHD_Response *wrapped =
        response->events.project ? streams_open(delivery->streams, connection, response->events)
                                 : wrap(&response->body, length);
    if (!wrapped)
        return MHD_NO;
    char revision[NUMBER_TEXT_SIZE];
    number_format((double)response->revision, revision);
    const char *const headers[][2] = {
        {"Content-Type", response->content_type},
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Disposition", response->disposition},
        {"ETag", response->etag},
        {"Location", response->location},
        {"Allow", response->allow},
        {"Muster-Revision", response->revision ? revision : NULL},
        {"Muster-Unchanged",
         response->is_unchanged && response->status < MHD_HTTP_BAD_REQUEST ? "true" : NULL},
        {"Muster-Not-Carried", response->not_carried},
        {"X-Request-Id", response->request_id},
        {"Idempotent-Replayed", response->is_replayed ? "true" : NULL},
        {"WWW-Authenticate", response->status == MHD_HTTP_UNAUTHORIZED ? "Bearer" : NULL},
        {"Content-Encoding", delivery->is_compressed ? "gzip" : NULL},
        {"Content-Security-Policy", response->policy},
        {"Vary", "Accept, Accept-Encoding, Origin"},
        {"Cache-Control", is_stream          ? "no-store"
                          : response->policy ? "no-cache"
                                             : NULL},
        {"X-Accel-Buffering", is_stream ? "no" : NULL},
        {"Retry-After", response->status == MHD_HTTP_SERVICE_UNAVAILABLE ? "1" : NULL},
    };
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        if (headers[i][1])
            MHD_add_response_header(wrapped, headers[i][0], headers[i][1]);
    }
    cors_add_headers(wrapped, delivery->cors);
    enum MHD_Result queued = MHD_queue_response(connection, (unsigned)response->status, wrapped);
    MHD_destroy_response(wrapped);
    return queued;
}
