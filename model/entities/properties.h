/* Property and quantity sets in the graph.
 *
 * An occurrence has its sets through IfcRelDefinesByProperties, and a type in HasPropertySets. */
#pragma once

#include "model/entities/edit.h"

/* An object's own sets of both kinds, without its type's. */
struct id_list properties_sets(const struct graph *graph, entity_id id);
/* Whether a set holds fields of Muster's, for which IFC has no attribute. */
bool properties_is_ours(const struct graph *graph, entity_id set);
/* The properties or quantities of a set. */
struct id_list properties_members(const struct graph *graph, entity_id set);

/* Those of all of an object's own sets of one name. */
struct id_list properties_in_set(const struct graph *graph, entity_id id, const char *set);

/* The occurrences that have a property. */
struct id_list properties_owners(const struct graph *graph, entity_id property);

/* A property or a quantity, or 0. A NULL `set` looks in every quantity set. */
entity_id properties_find(const struct graph *graph, entity_id id, const char *set,
                          const char *name);
/* The value of a single-valued property, or `$`. */
struct value properties_value(const struct graph *graph, entity_id id, const char *set,
                              const char *name);

/* A member that is about to be edited. */
struct stored_member {
    entity_id id; /* or 0 */
    bool shared;  /* its set belongs to other objects too */
};

struct stored_member properties_old(const struct graph *graph, entity_id id, const char *set,
                                    const char *name);

/* Makes `member` the one of that name, or removes that if it is 0. The set is made, copied or
 * deleted as need be, so no other object is affected. */
void properties_put(struct edit *edit, entity_id id, const char *set, const char *name,
                    entity_id member);

/* The member of that name, of class `type`, safe to change and in its set. */
entity_id properties_own(struct edit *edit, entity_id id, const char *set, const char *name,
                         ifc_type type);

/* Sets a single-valued property, or removes it if the value is `$`. */
void properties_set_value(struct edit *edit, entity_id id, const char *set, const char *name,
                          struct value value);

void properties_remove_set(struct edit *edit, entity_id id, entity_id set);

/* An object's first own set of that name, or 0. */
entity_id properties_set_named(const struct graph *graph, entity_id id, const char *set);

/* A set of ours may be marked, by a property that the graph indexes. The occurrences that have it
 * are then found without a search. */
void properties_mark(struct edit *edit, entity_id id, const char *set, bool is_marked);
struct id_list properties_marked(const struct graph *graph, const char *set);

/* A field that is one single-valued property. */
struct property_place {
    const char *set, *name;
    ifc_type type;
    const char *const *words; /* that a label may be, ending with NULL; or NULL for any */
};

struct value property_get(const struct graph *graph, entity_id id,
                          const struct property_place *place);
/* The position of its text among the place's words, or -1. */
int property_word(const struct property_place *place, struct value value);
/* NULL removes it. */
void property_set_text(struct edit *edit, entity_id id, const struct property_place *place,
                       const char *text);
