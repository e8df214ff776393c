/* A response, on its way out through libmicrohttpd. */
#pragma once

#include <microhttpd.h>

#include "handlers/service.h"

/* Takes the response's body, and sends it without copying. `length` is set to its size. */
enum MHD_Result reply_send(struct MHD_Connection *connection, struct response *response,
                           size_t *length);
