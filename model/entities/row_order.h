/* The order of tasks or resources as the rows of a chart: each parent, and then all below it.
 *
 * Children are in the order of their IfcRelNests. IFC gives roots no order, so they are in that of
 * the file until one is placed. From then on an IfcRelDeclares of our own lists them, and any that
 * it lacks come last. Lists are in scratch memory. */
#pragma once

#include "model/entities/edit.h"
#include "model/entities/selector.h"

struct ordered_row {
    entity_id id, parent; /* 0 for a root */
};

struct ordered_rows {
    struct ordered_row *items;
    size_t count, capacity;
};

/* Every object once, even if a file nests it twice or in a circle. */
struct ordered_rows row_order_rows(const struct graph *graph, const struct selector *selector);
struct id_list row_order_ids(const struct graph *graph, const struct selector *selector);

struct id_list row_order_roots(const struct graph *graph, const struct selector *selector);
/* The first of those, as far as they are listed. It costs nothing if none is. */
struct id_list row_order_listed_roots(const struct graph *graph, const struct selector *selector);

/* Lists every root, in the order that they have, and gives the IfcRelDeclares. There must be one.
 */
entity_id row_order_list_roots(struct edit *edit, const struct selector *selector);

/* Next to another object, which has the same parent. */
struct row_place {
    entity_id sibling; /* 0 leaves the object where it is */
    bool is_after;
};

void row_order_place(struct edit *edit, const struct selector *selector, entity_id id,
                     struct row_place place);
