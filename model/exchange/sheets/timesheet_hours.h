/* The hours of a timesheet's row, from whichever columns give them. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/table.h"

/* Hours of one sort. The name is the sheet's, and is not yet that of a rate. */
struct line_hours {
    const char *name;
    double seconds;
    size_t position;
};

struct row_hours {
    struct table *table;
    const struct sheet_row *row;
    entity_id resource; /* whose calendar says how long a day is; or 0 */
    struct dated_hours {
        struct line_hours hours;
        int64_t day;
    } * items;
    size_t count, capacity;
    struct integer_list days; /* that the row is about, in order, whether they have hours or not */
    bool are_from_quantity;
};

/* It is of no use if a fault has been noted. */
struct row_hours timesheet_hours_read(struct table *table, const struct sheet_row *row,
                                      entity_id resource);
/* In seconds. */
double timesheet_hours_sum(const struct row_hours *read);

/* The seconds of work in one cell; NAN if it has none. */
double timesheet_hours_in_cell(struct table *table, const struct sheet_row *row, size_t position,
                               entity_id resource);
