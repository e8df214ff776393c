/* Products in groups, by storey, class, type, material, classification or property. All is in
 * scratch memory. */
#pragma once

#include "model/base/text.h"
#include "model/graph/graph.h"

enum {
    PRODUCT_KEYS_MOST = 6
};

struct product_keys {
    const char *names[PRODUCT_KEYS_MOST]; /* a property's is "Set.Name" */
    size_t count;
    const char *system; /* picks among a product's classifications; NULL takes the first */
};

/* Reads names between commas. Gives what is wrong with them, as a sentence; or NULL. */
const char *product_keys_parse(const char *text, struct product_keys *keys);
/* The position of a key, or NO_INDEX. */
size_t product_keys_find(const struct product_keys *keys, const char *name);

/* What a group is under one key. */
struct product_label {
    const char *text; /* NULL for the products that have no value */
    entity_id id;     /* of a storey or a type */
    double number;    /* that it is sorted by first: a storey's height, or a property's value */
};

struct product_group {
    struct product_label labels[PRODUCT_KEYS_MOST];
    struct id_list products;
};

struct product_groups {
    struct product_group *items;
    size_t count, capacity;
};

/* Sorted by each key in turn: storeys from the lowest, and those with no value last. */
struct product_groups product_groups_of(const struct graph *graph, struct id_list products,
                                        const struct product_keys *keys);

/* Such as "Ground floor, IfcWall". */
const char *product_group_name(const struct product_group *group, const struct product_keys *keys);

/* The IfcClassificationReferences of a product, and then those of its type. */
struct id_list product_classifications(const struct graph *graph, entity_id product);
