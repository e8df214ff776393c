/* What the rows of one resource change in it. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/patch.h"
#include "model/exchange/sheets/rate_cells.h"

/* One row with all that the rows say of the resource itself. They may only repeat each other. */
const struct sheet_row *resource_patch_row(struct table *table, struct row_group rows);

/* `row` is that one. `parent` is the resource that the levels put it under, or 0. */
json_t *resource_patch(struct table *table, const struct sheet_row *row, struct row_group rows,
                       const struct row_object *resource, entity_id parent);
