/* The parameter `include`, which adds to a reply what is no part of its object: `affected` to that
 * of any write, and `etag` to the items of a list. */
#pragma once

#include "handlers/call.h"

/* Refuses any value but the route's own. */
bool includes_check(const struct call *call);
/* After that check. */
bool includes_are_wanted(const struct call *call);

/* The reply's ETag stays that of the object alone. A write that has no reply gets one. */
void includes_add_affected(struct call *call, json_t *affected);
/* For a write that gives the project a new model, if the request asks. */
void includes_add_new_model(struct call *call, const struct graph *graph);

/* Takes them out of a body, so that a reply can be sent back. */
void includes_drop(json_t *body);
