/* The `selection` of a task, a cost item or a task type. The products of a task or a cost item are
 * kept to what its selection matches, as ordinary assignments. */
#pragma once

#include "model/plan/planner.h"
#include "model/views/kind.h"

extern const struct field_type selection_field;

/* The products that a selection's text matches. Its faults are reported at `path`. */
bool live_selection_find(const struct graph *graph, const char *text, const struct path *path,
                         struct error *error, struct id_list *products);

/* Gives a task or a cost item the products that its selection matches, if it has one. False, with
 * a warning, if that names something which the model no longer has. Work does not follow. */
bool live_selection_assign(struct edit *edit, entity_id owner);

/* For the `prepare` of a task or a cost item: keeps in a body what a selection decides. */
json_t *live_selection_prepare(struct edit *edit, entity_id id, json_t *body, enum write_mode mode);

/* Before products or their types are changed or deleted, and after that. A new one has no first
 * call, and is watched once it exists. */
struct product_watch {
    struct id_list products; /* that the edit may reach */
    struct id_list items;    /* the cost items that had any of them */
};

struct product_watch live_selections_watch(const struct graph *graph, const struct kind *kind,
                                           entity_id id);
bool live_selections_follow(struct planner *planner, struct product_watch watch);
