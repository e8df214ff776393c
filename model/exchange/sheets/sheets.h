/* Merges a sheet of any kind into a project, and says what was understood of it. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/formats/payload.h"
#include "model/plan/planner.h"

/* For a table whose header has been found. A bad row fails it all, once every row has been tried.
 */
bool sheets_merge(struct table *table, struct planner *planner);

/* `kind` and `columns`, for a reply or a refusal. */
json_t *sheets_understanding(const struct table *table);
/* Adds those to the report of a merge, with what it has replaced and what it has not read. */
void sheets_report(const struct table *table, json_t *report);
