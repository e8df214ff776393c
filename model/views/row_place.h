/* A body's `before` or `after`, which places a task or a resource beside a sibling. */
#pragma once

#include "model/entities/row_order.h"
#include "model/views/kind.h"

/* For a kind's table of fields. They are written, and never shown. */
#define ROW_PLACE_FIELDS                                                                           \
    {.name = "before"},                                                                            \
    {                                                                                              \
        .name = "after"                                                                            \
    }

/* Reads the place, and gives `*body` the parent that it implies. `id` is 0 for a new object. */
bool row_place_read(struct edit *edit, const struct kind *kind, entity_id id, json_t **body,
                    const struct path *path, struct row_place *place);
