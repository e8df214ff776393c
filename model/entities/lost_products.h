/* The products that a task had, and that a new revision of the building no longer has. They are
 * kept in the task's set Muster_Lost until someone has seen to them. All is in scratch memory. */
#pragma once

#include "model/entities/edit.h"

struct lost_product {
    const char *global_id, *class;
    const char *description; /* as a message names it */
};

struct lost_products {
    struct lost_product *items;
    size_t count, capacity;
};

struct lost_products lost_products_of(const struct graph *graph, entity_id task);
void lost_products_set(struct edit *edit, entity_id task, struct lost_products lost);
/* The tasks that have any. */
struct id_list lost_products_tasks(const struct graph *graph);

/* Each product that a task is given stands in for a lost one, of its own class if there is one. */
void lost_products_replace(struct edit *edit, entity_id task, struct id_list given);
