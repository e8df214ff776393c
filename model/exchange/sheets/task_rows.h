/* From a task list to tasks, with their links and resources. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/plan/planner.h"

/* A bad row is noted in the table, and the others are still tried. A cycle is the edit's error. */
void task_rows_merge(struct table *table, struct planner *planner);
