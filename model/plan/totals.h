/* What the whole plan comes to. Needs the read lock. */
#pragma once

#include "model/graph/graph.h"

struct total_cost {
    double amount; /* in minor units; NAN if the plan can't be priced */
    int64_t scale;
    size_t unpriced; /* how many items are missing from it */
};

/* A plan that can't be priced is no failure, since the write in hand may be the one to mend it. */
struct total_cost totals_cost(const struct graph *graph);

/* The last actual or forecast finish of any task, or NO_TIME. */
int64_t totals_finish(const struct graph *graph);
