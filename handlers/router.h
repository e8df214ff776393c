/* Finds the route of a request. A router never changes, so any thread may use it. */
#pragma once

#include "handlers/call.h"

/* Borrows the routes, which end with a zeroed one. */
struct router *router_new(const struct route *routes);
void router_free(struct router *router);

/* Sets the call's route, path parts and query, and refuses a parameter that the route lacks. */
bool router_match(const struct router *router, struct call *call, const char *method,
                  const char *target);

bool router_is_project_name(const char *name);
/* The route's own, and `include` for every write. In scratch memory. */
const char *const *router_parameters(const struct route *route);
