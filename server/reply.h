/* A response, handed to libmicrohttpd. */
#pragma once

#include "server/cors.h"
#include "server/streams.h"

struct delivery {
    struct MHD_Connection *connection;
    struct streams *streams;
    struct cors cors;
    bool is_compressed;
};

/* Compresses the body if the Accept-Encoding header, which may be NULL, allows it and it pays. */
bool reply_compress(struct response *response, const char *accepted);

/* Takes the response's body, and gives its length. */
enum MHD_Result reply_send(const struct delivery *delivery, struct response *response,
                           size_t *length);
