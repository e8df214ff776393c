/* From a product's representations to shapes. All is in scratch memory. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/shape.h"

/* The representation that shows a product in three dimensions, and the one of its axis; or 0. */
entity_id representation_body(const struct graph *graph, entity_id product);
entity_id representation_axis(const struct graph *graph, entity_id product);

/* A shape for each solid or surface in it, in the coordinates around the frame. */
struct shapes representation_shapes(struct geometry *geometry, entity_id id,
                                    const struct frame *frame);
