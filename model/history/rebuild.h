/* A new revision of the building, under the same plan. */
#pragma once

#include "model/base/warnings.h"
#include "model/formats/payload.h"
#include "model/plan/planner.h"

/* The planner is of the new model, and nothing may change `old` meanwhile. Work and cost follow the
 * new quantities. `source` is as in product_edits.h. */
bool rebuild_run(struct planner *planner, const struct graph *old, const struct graph *source,
                 struct warnings *warnings);

/* {"products": {"vanished", "added", "foundByTag"}, "cost"}, or NULL on failure. `graph` is the
 * result, opened afresh: what other tools wrote is read as theirs only in entities that came with a
 * file. */
json_t *rebuild_changes(const struct graph *old, const struct graph *graph, struct error *error);
