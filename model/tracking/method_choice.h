/* Which methods a product has, and which of them it needs. All is in scratch memory. */
#pragma once

#include "model/base/set.h"
#include "model/graph/graph.h"

/* The methods that name a product type. */
struct id_list methods_of_type(const struct graph *graph, entity_id product_type);

/* The product needs one method of each set. */
struct method_sets {
    struct id_list *items;
    size_t count, capacity;
};

/* `selected` leads from each product to the methods whose selections match it. A product's methods
 * are alternatives, unless one comes before the other or is required. */
struct method_sets method_sets_of(const struct graph *graph, const struct multimap *selected,
                                  entity_id product);

/* Whether the product, or its assembly, is on a task of one of those methods. */
bool methods_have_product(const struct graph *graph, struct id_list methods, entity_id product);
