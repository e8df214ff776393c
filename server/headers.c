#include "server/headers.h"

#include "model/base/text.h"

static const char *const names[HEADER_COUNT] = {
    [HEADER_ACCEPT] = "Accept",
    [HEADER_ACCEPT_ENCODING] = "Accept-Encoding",
    [HEADER_ACCESS_CONTROL_REQUEST_HEADERS] = "Access-Control-Request-Headers",
    [HEADER_AUTHORIZATION] = "Authorization",
    [HEADER_CONTENT_ENCODING] = "Content-Encoding",
    [HEADER_CONTENT_LENGTH] = "Content-Length",
    [HEADER_COOKIE] = "Cookie",
    [HEADER_HOST] = "Host",
    [HEADER_IDEMPOTENCY_KEY] = "Idempotency-Key",
    [HEADER_IF_MATCH] = "If-Match",
    [HEADER_IF_NONE_MATCH] = "If-None-Match",
    [HEADER_LAST_EVENT_ID] = "Last-Event-ID",
    [HEADER_ORIGIN] = "Origin",
    [HEADER_TRANSFER_ENCODING] = "Transfer-Encoding",
    [HEADER_X_FORWARDED_PREFIX] = "X-Forwarded-Prefix",
    [HEADER_X_REQUEST_ID] = "X-Request-Id",
};

static enum MHD_Result take(void *context, enum MHD_ValueKind kind, const char *name,
                            const char *value)
{
    const char **values = context;
    (void)kind;
    for (enum header header = 0; header < HEADER_COUNT; header++) {
        if (!text_alike(name, names[header]) || text_equal(value, values[header]))
            continue;
        values[header] =
            values[header] ? text_concatenate(NAMES(values[header], ", ", value)) : value;
    }
    return MHD_YES;
}

void headers_read(struct MHD_Connection *connection, const char *values[HEADER_COUNT])
{
    MHD_get_connection_values(connection, MHD_HEADER_KIND, take, (void *)values);
}
