/* A calendar's working time, day by day, as the plan counts it. Needs the read lock. */
#pragma once

#include "model/formats/payload.h"
#include "model/graph/graph.h"

/* A list with an item for each of those days, both included; or NULL. A night shift belongs to the
 * day on which it starts. */
json_t *calendar_days_json(const struct graph *graph, entity_id calendar, int64_t first_day,
                           int64_t last_day, struct error *error);
