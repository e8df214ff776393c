/* One request, from its first line to its last byte: libmicrohttpd's three callbacks.
 * The first argument of each is the struct http_server. */
#pragma once

#include <microhttpd.h>

/* Gets the target before libmicrohttpd decodes it, which would lose %2F and %00. */
void *exchange_begin(void *context, const char *target, struct MHD_Connection *connection);

/* Called for the headers, for each piece of the body, at its end, and again after a worker. */
enum MHD_Result exchange_advance(void *context, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *piece,
                                 size_t *piece_length, void **state);

void exchange_end(void *context, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason);
