/* Holds values against the schema. Results are in scratch memory. */
#pragma once

#include "model/graph/graph.h"

/* Why `value` is not of `shape`, as words that follow the attribute's name; or NULL if it is.
 * A reference that dangles is no fault here. */
const char *conform_fault(const struct graph *graph, const struct schema_shape *shape,
                          struct value value);

/* Gives an instance with too many or too few attributes the right number. The values keep their
 * order, and go where most of them fit; gaps and surplus are put as late as that allows. */
struct value conform_align(const struct graph *graph, struct value instance);
