/* Which products count when quantities are summed or work is planned. */
#pragma once

#include "model/graph/graph.h"

/* Whether it is something to build: an element, but no opening, and no machine or supply that only
 * fulfils a resource. */
bool counting_is_built(const struct graph *graph, entity_id product);

/* Where a list has both an assembly and its parts, leaves only one of the two. In scratch memory.
 */
struct id_list counting_once(const struct graph *graph, struct id_list products);

/* The tasks that have the product, or an assembly that it is a part of. */
struct id_list counting_tasks(const struct graph *graph, entity_id product);
