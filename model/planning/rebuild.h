/* A new revision of the building, under the same plan. */
#pragma once

#include "model/base/warnings.h"
#include "model/planning/planner.h"

/* The planner is of the new model, and nothing may change `old` meanwhile. Work and cost follow the
 * new quantities. Gives {"products": {"vanished", "added"}, "cost"}, or NULL on failure. */
json_t *rebuild_run(struct planner *planner, const struct graph *old, struct warnings *warnings);
