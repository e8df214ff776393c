/* A selection: the products that a query of filters picks for a take-off, a task or a cost item.
 * All is in scratch memory. */
#pragma once

#include "model/views/kind.h"

struct selection {
    const struct graph *graph;
    const struct kind *products; /* their kind */
    json_t *query;
    const char *const *other_names; /* in the query, that are no filters; may be NULL */
    struct error *error;
};

/* Leaves in a list those that pass the filters, and that count. Spaces and openings do so only if
 * `type` asks for them, and an assembly and its parts count once. */
bool selection_narrow(const struct selection *selection, struct id_list *products);
/* The same, of all the model's products. */
bool selection_find(const struct selection *selection, struct id_list *products);
