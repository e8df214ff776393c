/* The links of a cost item, as Bonsai writes them, kept alive through edits.
 *
 * An item that is linked to a rate shares that item's cost values. One that is linked to products
 * shares their very quantities, or counts them. An edit copies what is shared before it changes
 * it, so the links are read before the edit, and tied again after it. All is in scratch memory. */
#pragma once

#include "model/entities/edit.h"

/* The items that take their cost values from this one. */
struct id_list cost_links_followers(const struct graph *graph, entity_id rate_item);
/* Gives each of them the values that it has now. */
void cost_links_share_values(struct edit *edit, entity_id rate_item, struct id_list followers);

/* IFC does not say that an item counts its products. It is taken to while the numbers agree. */
bool cost_links_counts_products(const struct graph *graph, entity_id item);
void cost_links_recount(struct edit *edit, entity_id item);

/* How one item depends on one product. */
struct cost_link {
    entity_id item, product;
    entity_id quantity; /* the product's, which the item shares; 0 if the item counts products */
    const char *set, *name;
    bool was_assigned; /* to the item, so that the link ends with that assignment */
};

struct cost_links {
    struct cost_link *items;
    size_t count, capacity;
};

/* Before products are changed or deleted, and after it. */
struct cost_links cost_links_watch(const struct graph *graph, struct id_list products);
void cost_links_follow(struct edit *edit, struct cost_links links);

/* After a product was assigned to cost items beyond those that it had `before`. One that counts its
 * products, or shares one quantity with each of them, takes this one in too. */
void cost_links_join(struct edit *edit, entity_id product, struct id_list before);
/* The cost items that a product is assigned to. */
struct id_list cost_links_items(const struct graph *graph, entity_id product);
