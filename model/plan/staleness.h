/* Which resources a plan must read again, after some changes to the graph.
 *
 * Only changes that are known to stay near one task or resource are followed. Any other makes all
 * stale, so a new kind of edit is slow before it is ever wrong. */
#pragma once

#include "model/graph/trail.h"

/* In scratch memory. */
struct staleness {
    bool is_total;
    bool is_restructured;     /* a resource has come, gone, or changed its place or class */
    struct id_list resources; /* each once, deleted ones too; what is below them is not listed */
};

/* `reads_progress` is for a plan that was read with a status date. */
struct staleness staleness_since(const struct graph *graph, uint64_t version, bool reads_progress);
