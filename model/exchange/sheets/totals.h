/* Rows that hold totals. They are checked against the other rows, and passed over. */
#pragma once

#include "model/exchange/sheets/table.h"

enum row_role {
    ROW_DATA,
    ROW_HEADING, /* of a section of a bill */
    ROW_TOTAL,
    ROW_PASSED_OVER
};

/* The strongest label for a total among the row's cells. */
enum total_label totals_label(const struct table *table, const struct sheet_row *row);

/* A role for each row, in scratch memory. The rows down to the header are passed over. */
enum row_role *totals_find(struct table *table,
                           bool (*is_total)(const struct table *, const struct sheet_row *));

/* Whether a stated figure is a sum of that many rounded ones. */
bool totals_agree(double stated, double sum, size_t count);
/* Notes a fault for each total that is no sum of the rows of data. `values` has the column's figure
 * for each row, or NAN. */
void totals_check(struct table *table, const enum row_role *roles, const double *values,
                  size_t position);
/* The same for a column of plain numbers, which may be 0. */
void totals_check_numbers(struct table *table, const enum row_role *roles, size_t position);

/* Leaves only the rows of data under the header. */
void totals_remove(struct table *table, const enum row_role *roles);
