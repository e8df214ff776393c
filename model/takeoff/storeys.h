/* Where in the building a product is. */
#pragma once

#include "model/graph/graph.h"

/* The storey that it is, or that holds it through any assemblies, spaces and openings; or 0. */
entity_id storey_of(const struct graph *graph, entity_id product);

/* Its Elevation, or else the height of its placement, in the model's unit. */
double storey_height(const struct graph *graph, entity_id storey);
/* The building or the site that it belongs to, or 0. */
entity_id storey_building(const struct graph *graph, entity_id storey);
