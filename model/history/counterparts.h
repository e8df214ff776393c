/* Which object of a new revision of the building is which of the old one. */
#pragma once

#include "model/base/set.h"
#include "model/graph/graph.h"

struct counterparts {
    const struct graph *old, *new;
    struct multimap renamed; /* from old to new, for those whose GlobalId has changed */
    struct bitset taken;     /* the new ones among those */
    size_t by_tag;           /* how many products were found by their class and Tag */
};

/* An object is found by its GlobalId. A product or a type whose GlobalId is gone is found by its
 * class and Tag, if no other in either model has those; a storey, a space or a type also by its
 * class and name. counterparts_free() must follow. */
struct counterparts counterparts_match(const struct graph *old, const struct graph *new);
void counterparts_free(struct counterparts *counterparts);

/* In the new graph as it is now; or 0. */
entity_id counterpart_of(const struct counterparts *counterparts, entity_id old);
/* Whether an object of the new graph has none in the old. */
bool counterpart_is_missing(const struct counterparts *counterparts, entity_id new);

/* The object with the same GlobalId in another graph, or 0. */
entity_id counterpart_by_global_id(const struct graph *from, entity_id id, const struct graph *to);
