/* What the columns of a timesheet are, now that they are seen together with their cells and with
 * the project. */
#pragma once

#include "model/exchange/sheets/timesheet_names.h"

/* Notes a fault if the sheet lacks a resource, a date or figures. */
void timesheet_columns_settle(struct table *table, struct timesheet_names *names);

/* Whether a column holds hours that are booked, unlike a total of them. */
bool timesheet_columns_are_hours(const struct heading *heading);
bool timesheet_columns_are_weekly(const struct table *table);
/* Whether the sheet gives hours in any way. */
bool timesheet_columns_give_hours(const struct table *table);
