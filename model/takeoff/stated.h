/* The figures that a file states for a product, in quantities or in properties, and what their
 * names say of them. All is in scratch memory. */
#pragma once

#include "model/takeoff/forms.h"
#include "model/takeoff/measure.h"

struct stated {
    entity_id id, set;
    const char *name;
    enum measure measure;
    struct quantity quantity; /* in m, m2, m3 or kg, if it is of a measure */
    bool is_quantity;         /* and not a property */
};

struct stated_list {
    struct stated *items;
    size_t count, capacity;
};

/* Every simple quantity of an object; and every property that has a measure's type. */
struct stated_list stated_quantities(const struct graph *graph, entity_id id);
struct stated_list stated_properties(const struct graph *graph, entity_id id);
/* Any quantity, or any property that is a number. False if it is neither. */
bool stated_read(const struct graph *graph, entity_id set, entity_id id, struct stated *stated);

/* As "Set.Name". */
const char *stated_name(const struct graph *graph, const struct stated *stated);

/* How well a figure stands for its measure, the best first. */
enum standing {
    STANDING_NET,     /* the standard's name, in the standard's set */
    STANDING_PLAIN,   /* the same without "Net" */
    STANDING_VENDOR,  /* a known name, in any set */
    STANDING_GUESSED, /* only its type tells */
    STANDING_GROSS,   /* it has the openings in it */
    STANDING_NONE
};

/* `all` has the others of its set. */
enum standing stated_standing(const struct graph *graph, const struct stated *stated,
                              enum form form, struct stated_list all);
