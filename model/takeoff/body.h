/* What a product's geometry measures. It may take long, so it is never read on a network thread. */
#pragma once

#include "model/takeoff/geometry/geometry.h"

/* In m, m2 and m3. A figure that is not known is NAN. It holds no pointer into scratch memory. */
struct body {
    bool exists;                        /* the product has a shape in three dimensions */
    struct geometry_fault fault;        /* why that has no volume */
    double volume, area, length;        /* net of openings */
    double gross_volume, gross_surface; /* before any cut */
    double sides[3];                    /* of a box around it, the shortest first */
};

#define BODY_NONE                                                                                  \
    ((struct body){.volume = NAN,                                                                  \
                   .area = NAN,                                                                    \
                   .length = NAN,                                                                  \
                   .gross_volume = NAN,                                                            \
                   .gross_surface = NAN,                                                           \
                   .sides = {NAN, NAN, NAN}})

struct body body_measure(struct geometry *geometry, entity_id product);

/* Whether a product has a body of its own; and whether it has that, or one that is made of layers.
 */
bool body_is_own(const struct graph *graph, entity_id product);
bool body_exists(const struct graph *graph, entity_id product);
/* Those that are cut from it: its own, and those of the element that it is a part of. */
struct id_list body_openings(const struct graph *graph, entity_id product);

/* The IfcRepresentationMap that alone decides the product's figures, beside its form; or 0. */
entity_id body_shared_map(const struct graph *graph, entity_id product);
