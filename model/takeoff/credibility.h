/* Whether a figure that a file states can be true of its product. */
#pragma once

#include "model/takeoff/body.h"
#include "model/takeoff/stated.h"

/* What is known of a product's size. A figure that is not known is NAN. */
struct size {
    const struct graph *graph;
    entity_id product;
    enum form form;
    struct body body;
    double by_geometry[MEASURE_COUNT];
    double volume; /* from any source, for judging a weight */
    struct stated_list quantities;
};

/* Why it can't be true, as a sentence in scratch memory; or NULL. With `is_the_measure` the figure
 * is held to be the product's net measure; else only to be of its kind, as a perimeter is. */
const char *credibility_doubt(const struct size *size, const struct stated *stated,
                              bool is_the_measure);

/* Whether a vendor's figure, which may mean something else or be rounded, fits the geometry. */
bool credibility_agrees(const struct size *size, const struct stated *stated,
                        enum standing standing);
