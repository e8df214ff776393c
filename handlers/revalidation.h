/* The ETag of a GET that is not of one object: a list, a report or an export. With it, a client
 * that has the reply already gets 304. */
#pragma once

#include "handlers/call.h"

/* Under the read lock, before the handler. True if the client has the reply, which then needs no
 * work. */
bool revalidation_begin(struct call *call);

/* Once the body has been written. */
void revalidation_finish(struct call *call);
