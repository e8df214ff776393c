/* Books the lines of one resource and date, which have no ids: in the place of that day's entries,
 * or beside them. */
#pragma once

#include "model/exchange/sheets/timesheet_entries.h"

/* Counts the day as created or updated, and notes in the table what it has replaced. */
void timesheet_days_book(struct timesheet *sheet, const struct timesheet_line *lines, size_t count);
