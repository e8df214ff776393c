/* Filters on the objects of a kind. Each names a field, or a dotted path into one, and gives the
 * text that its value must match, or a range (ranges.h); "none" matches an absent value. All is in
 * scratch memory. */
#pragma once

#include "model/views/kind.h"
#include "model/views/listing.h"

/* Starts with all but the list set. */
struct filters {
    const struct graph *graph;
    const struct kind *kind;
    const char *const *other_names; /* that the caller knows, to suggest for one that is unknown */
    struct error *error;

    struct filter *items;
    size_t count, capacity;
};

/* The names that a kind takes as filters: its fields, and short names for some of them. */
const char *const *filters_names(const struct kind *kind);

/* Refuses an unknown name, and a class, an item of an enumeration or a reference that nothing can
 * have. */
bool filters_add(struct filters *filters, const char *name, const char *text);

/* Leaves in the list only the objects that pass every filter. */
struct id_list filters_apply(const struct filters *filters, struct id_list ids);

/* For any list, which `list` names as range_scale_of() has it: leaves only the items that pass one
 * filter. Refuses a field that takes no range. `other_names` is as in struct filters. */
bool filters_narrow(struct listing *listing, const char *list, const char *name, const char *text,
                    const char *const *other_names, struct error *error);

/* Refuses a dotted name that leads to no field. Its first step must be a field of the kind. */
bool filters_check_name(const struct kind *kind, const char *name, struct error *error);
