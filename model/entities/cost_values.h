/* Reads IfcCostValue into plain rates. All is in scratch memory. */
#pragma once

#include "model/engine/rate.h"
#include "model/graph/graph.h"

/* The rates in a list of cost values, such as a resource's BaseCosts. */
struct rates cost_values_read(const struct graph *graph, entity_id owner, ifc_attribute attribute);

/* What an item's children come to in each category. The category "*" is their whole sum. */
struct subtotals {
    struct subtotal {
        const char *category;
        double amount;
    } * items;
    size_t count, capacity;
    bool is_used; /* some value has stood for one of them */
};

void subtotals_add(struct subtotals *subtotals, const char *category, double amount);
/* NULL if there is none. */
struct subtotal *subtotals_find(const struct subtotals *subtotals, const char *category);

/* A cost item's CostValues. One that has a category stands for the children's subtotal in it, if
 * they have one. Values of one name add up, unless they are dated. */
struct rates cost_values_of_item(const struct graph *graph, entity_id item,
                                 struct subtotals *children);

/* What one value's components come to, whatever its own amount says. False if that is not one
 * number for all dates. */
bool cost_value_of_components(const struct graph *graph, entity_id id, double *amount);
