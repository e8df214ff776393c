/* From a bill of quantities to a cost schedule and its items. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/plan/planner.h"

/* A bad row is noted in the table, and the others are still tried. */
void bill_rows_merge(struct table *table, struct planner *planner);
