/* What a timesheet's rows say, as plain data: a line for each row, or for each day of a weekly row.
 */
#pragma once

#include "model/base/memory.h"
#include "model/exchange/sheets/timesheet_hours.h"

struct timesheet_line {
    const struct sheet_row *row;
    entity_id resource, task;
    int64_t day;
    uint32_t first_hours, hours_count; /* in the list that all lines share */
    double invoiced;                   /* or NAN */
    bool is_of_row;                    /* it has the row's quantity and completion too */
    bool has_quantity;                 /* false if that has been read as hours */
    bool is_expense;                   /* it has only what the row's Expense says */
};

/* Starts zeroed, and is freed with timesheet_lines_free(). */
struct timesheet_lines {
    VECTOR(struct timesheet_line) lines;
    VECTOR(struct line_hours) hours;
};

void timesheet_lines_free(struct timesheet_lines *all);

/* Adds the lines of a row; or none, and notes its faults. `line` has the row, the resource and the
 * task. */
void timesheet_lines_add(struct timesheet_lines *all, struct table *table,
                         struct timesheet_line line);

double timesheet_lines_work(const struct timesheet_lines *all, const struct timesheet_line *line);
