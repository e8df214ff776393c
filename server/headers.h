/* The request headers that the server looks at. */
#pragma once

#include <microhttpd.h>

enum header {
    HEADER_ACCEPT,
    HEADER_ACCEPT_ENCODING,
    HEADER_ACCESS_CONTROL_REQUEST_HEADERS,
    HEADER_AUTHORIZATION,
    HEADER_CONTENT_ENCODING,
    HEADER_CONTENT_LENGTH,
    HEADER_COOKIE,
    HEADER_HOST,
    HEADER_IDEMPOTENCY_KEY,
    HEADER_IF_MATCH,
    HEADER_IF_NONE_MATCH,
    HEADER_LAST_EVENT_ID,
    HEADER_ORIGIN,
    HEADER_TRANSFER_ENCODING,
    HEADER_X_FORWARDED_PREFIX,
    HEADER_X_REQUEST_ID,
    HEADER_COUNT
};

/* Fills in each that was sent; they last as long as the request. Lines of one name are joined with
 * commas, as RFC 9110 has it, unless they say the same. */
void headers_read(struct MHD_Connection *connection, const char *values[HEADER_COUNT]);
