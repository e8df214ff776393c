/* A list over HTTP: the parameters `q`, `sort`, `fields`, `limit`, `offset` and `after`, and the
 * reply with its link to the next page. */
#pragma once

#include "handlers/call.h"
#include "model/views/listing.h"

enum {
    PAGE_DEFAULT = 100,
    PAGE_MAX = 10000
};

bool paging_reply(struct call *call, struct listing *listing);

/* The same for a list that may be long, under the read lock. `gather` fills in the listing, and is
 * called only if the list is not kept from an earlier page; its scratch memory is kept too. If the
 * listing has a context already, only the keys are. */
typedef bool list_gatherer(struct call *call, struct listing *listing);
bool paging_reply_long(struct call *call, struct listing *listing, list_gatherer *gather);
