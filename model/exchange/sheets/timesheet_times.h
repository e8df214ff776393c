/* When a timesheet's row was worked: its date or its week, and its times of day. A function that is
 * false has noted a fault. */
#pragma once

#include "model/exchange/sheets/table.h"

/* Whether the row has a date, or something that is meant for one. */
bool timesheet_times_are_given(const struct table *table, const struct sheet_row *row);

/* The date of a row that has no columns for days. */
bool timesheet_times_day(struct table *table, const struct sheet_row *row, int64_t *day);
/* The dates of a weekly row, by position from 0. Other columns get NO_TIME. */
bool timesheet_times_week(struct table *table, const struct sheet_row *row, int64_t *days);

/* The seconds from its start to its finish, less its break. NAN if it has no such times, and if
 * they are bad, which is a fault only if they are `needed`. */
double timesheet_times_worked(struct table *table, const struct sheet_row *row, bool needed);
