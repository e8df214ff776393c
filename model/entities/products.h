/* A building's elements and their types: their materials, and what can be made or must go with
 * them. */
#pragma once

#include "model/entities/traversal.h"

/* What is associated with it: a material, a set of layers or the like; or 0. */
entity_id product_material(const struct graph *graph, entity_id id);
/* The IfcMaterials in that, and their names: each once, in scratch memory. */
struct id_list product_material_entities(const struct graph *graph, entity_id id);
struct name_list product_materials(const struct graph *graph, entity_id id);
/* Gives it that one material; NULL leaves it none. Refuses a class that can't have it so. */
bool product_set_material(struct edit *edit, entity_id id, const char *name,
                          const struct path *path);

/* Whether a class means anything without geometry. */
bool product_can_create(const struct schema *schema, ifc_type type);

/* Adds to a list of products their openings, projections and surface features. */
void products_add_features(const struct graph *graph, struct id_list *deleted);

extern const struct traversal cost_item_to_products;

/* The filters that pick the products of a task, a cost item or a task type; or NULL. */
const char *product_selection_of(const struct graph *graph, entity_id owner);
void product_selection_set(struct edit *edit, entity_id owner, const char *text);
/* The tasks and cost items that have one. */
struct id_list product_selection_owners(const struct graph *graph);
