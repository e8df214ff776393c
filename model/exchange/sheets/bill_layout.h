/* Which rows of a bill are items, headings and totals, and which lies under which. All is in
 * scratch memory. */
#pragma once

#include "model/exchange/sheets/totals.h"

/* Each array has a member for each row of the sheet. */
struct bill_layout {
    enum row_role *roles;
    size_t *parents; /* as in tree.h */
};

/* Settles the columns, prepares the cells, and checks the totals. */
struct bill_layout bill_layout_read(struct table *table);

/* Whether the sheet is IfcOpenShell's, in which a heading's quantity multiplies its items. */
bool bill_layout_is_ifc5d(const struct table *table);
/* The row's rate, or the sum of its parts; NAN if it has none that can be read. */
double bill_layout_rate(const struct table *table, const struct sheet_row *row);
