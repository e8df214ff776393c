/* The quantity of a cost item that is measured on its products. It is stored as the item's only
 * quantity, in its rate's unit, so that other tools come to the same total. */
#pragma once

#include "model/entities/properties.h"

/* Which quantity of the products that is, named as in a productivity. */
extern const struct property_place item_quantity_name_place;

/* Whether it is measured: it names a quantity, or has been measured before; or it has a selection
 * and no quantities of its own. */
bool item_is_measured(const struct graph *graph, entity_id item);
/* Measures it again, if it is. Without a name, its rate's unit tells the measure. */
void item_measure(struct edit *edit, entity_id item);
