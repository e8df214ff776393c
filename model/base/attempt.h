/* Work that is given up if memory runs out, or if its client has gone. unwind.h says how. */
#pragma once

#include "model/base/error.h"
#include "model/base/unwind.h"

/* Gives what `work` gives. If that is given up, the error says why, and its scratch memory and all
 * else that it held are gone. If it ends, what it has not released is the caller's. `client` may be
 * NULL. */
bool attempt_run(bool (*work)(void *context), void *context, const struct client *client,
                 struct error *error);
