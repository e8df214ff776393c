/* What a product measures, and by which source. It may read geometry, so it never runs on a network
 * thread. All is in scratch memory. */
#pragma once

#include "model/base/text.h"
#include "model/graph/graph.h"
#include "model/takeoff/measure.h"

struct measurement {
    double value;       /* in m3, m2, m or kg; NAN if there is none */
    const char *source; /* "quantity", "property", "geometry", "density" or "parts" */
    const char *name;   /* of that quantity or property, as "Set.Name" */
    const char *reason; /* why there is none */
};

struct measures {
    struct measurement of[MEASURE_COUNT];
    struct name_list doubts; /* a sentence for each stated figure that can't be true */
};

struct measures measures_of(const struct graph *graph, entity_id product);

/* What a productivity's `quantityName` means for a product, a type or a task: a quantity of that
 * name, or "Set.Property", or else a measure. It is in m, m2, m3 or kg, and of its unit only the
 * dimension counts. False if there is none. */
bool measures_named(const struct graph *graph, entity_id id, const char *name,
                    struct quantity *quantity);
