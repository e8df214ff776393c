/* From a timesheet to entries. It changes no rate. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/plan/planner.h"

/* A bad row is noted in the table, and the others are still tried. */
void timesheet_rows_merge(struct table *table, struct planner *planner);
