/* A task's resources as a cell has them: "Carpenter[200%], Concrete[12 m3]". All is in scratch
 * memory. */
#pragma once

#include "model/exchange/sheets/lookup.h"
#include "model/exchange/sheets/patch.h"

/* Puts on the task those that the row names. It takes none off. */
void task_resources_assign(struct table *table, struct planner *planner,
                           struct name_index *resources, const struct sheet_row *row,
                           struct row_object *task);
/* NULL if it has none. */
const char *task_resources_format(const struct graph *graph, entity_id task);
