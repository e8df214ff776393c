/* Idempotency-Key: the reply to a write is stored with its revision, and a repeat gets that reply.
 */
#pragma once

#include "handlers/call.h"

/* Runs `run`, unless the request has been answered before. A repeat waits for the first to end. */
bool receipts_run_once(struct call *call, handler *run);
/* The same, but it leaves that to the handler of a route that writes to another project. */
bool receipts_guard(struct call *call, handler *run);

/* What to store with the write, once the call has its reply; NULL if it has no key. */
struct stored_receipt *receipts_seal(struct call *call);
