/* Which row of a task list or a bill lies under which. `parents` has an index for each row of the
 * sheet, or 0 for a root: no row of data has that index. */
#pragma once

#include "model/exchange/sheets/totals.h"

/* All roots, in scratch memory. */
size_t *tree_begin(const struct table *table);

/* Each row lies under the nearest one above that has a lower level. */
void tree_by_levels(struct table *table, const enum row_role *roles, size_t *parents);
/* 1.2.3 lies under 1.2, or else under 1, which may be written 1.0. Says whether any row does. */
bool tree_by_codes(struct table *table, const enum row_role *roles, enum column column,
                   size_t *parents);

/* Makes a column of levels one of codes, or the reverse, if its cells say so. */
void tree_settle_columns(struct table *table);
