/* What a product is made of: its own materials, or else its type's. */
#pragma once

#include "model/base/text.h"
#include "model/graph/graph.h"

/* Each once, in scratch memory. */
struct name_list materials_names(const struct graph *graph, entity_id product);

/* In kg for a m3: that of its one material, or the mean of its layers'. Else NAN. */
double materials_density(const struct graph *graph, entity_id product);
/* Of all its layers, in m. NAN if it has none. */
double materials_thickness(const struct graph *graph, entity_id product);
