/* The route that lists the objects of a collection. */
#pragma once

#include "handlers/call.h"
#include "model/views/listing.h"

bool list_objects(struct call *call);

/* For a list that is no collection: takes each parameter that the route does not know for a filter
 * by range. `list` is as range_scale_of() has it. */
bool lists_filter(struct call *call, const char *list, struct listing *listing);
