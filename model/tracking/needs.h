/* How much of one resource type it takes to make something. All is in scratch memory. */
#pragma once

#include "model/plan/allocation.h"

/* Some products; or an amount of a product type, which another's method needs. */
struct subject {
    struct id_list products;
    entity_id type; /* also that of a single product */
    struct quantity amount;
};

/* One resource type's part in an option. */
struct need {
    entity_id type;
    entity_id pool; /* that its allocation goes under, or 0 */
    double usage;
    int64_t work; /* or NO_TIME */
    struct demand demand;
    struct productivity implied; /* has a `quantity_name` if it stands in for a stated one */
    const struct option *input;  /* the best way to make what it supplies, or NULL */
    const char *fault;           /* why its amount is not known, or NULL */
    const char *gap;             /* a product that its amount leaves out, or NULL */
};

struct need need_of(const struct graph *graph, const struct subject *subject, entity_id type,
                    entity_id pool);

/* How long its work takes at its usage, or NO_TIME. */
int64_t need_duration(const struct need *need);
