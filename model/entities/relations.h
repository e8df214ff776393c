/* IFC's objectified relationships, which join one relating object to many related ones. */
#pragma once

#include "model/entities/edit.h"

struct relation {
    ifc_type type;
    ifc_attribute relating, related;
};

extern const struct relation nests, aggregates, declares, defines_by_type, defines_by_object;
extern const struct relation contained_in_structure, voids_element;
extern const struct relation assigns_to_actor, assigns_to_control, assigns_to_group,
    assigns_to_process, assigns_to_product, assigns_to_resource;

/* The objects at the other end, in the order of the relationships and of their lists. */
struct id_list relation_relating(const struct graph *graph, const struct relation *relation,
                                 entity_id related);
struct id_list relation_related(const struct graph *graph, const struct relation *relation,
                                entity_id relating);

/* The relationship entity that joins the two, or 0. */
entity_id relation_between(const struct graph *graph, const struct relation *relation,
                           entity_id relating, entity_id related);
/* A new relationship entity for the two alone. */
entity_id relation_create(struct edit *edit, const struct relation *relation, entity_id relating,
                          entity_id related);

/* Whether a relationship is named Muster_…, for a meaning of our own. Nothing joins it unasked. */
bool relation_is_ours(const struct graph *graph, entity_id relationship);

/* Both do nothing if it is so already. A relationship that is left empty is deleted. */
void relation_add(struct edit *edit, const struct relation *relation, entity_id relating,
                  entity_id related);
void relation_remove(struct edit *edit, const struct relation *relation, entity_id relating,
                     entity_id related);
