/* The dates, the duration and the progress of a task list's row. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/patch.h"

/* Puts `taskTime` and `isMilestone`, as far as they differ from what is stored. */
void task_dates_put(struct table *table, const struct sheet_row *row, const struct row_object *task,
                    const json_t *stored, json_t *patch);

/* A linked task would start as early as it can, which may be before the sheet says. So the first
 * gives it a `notBefore`. Once the dates have moved, the second takes that away again if the links
 * alone hold the task there. */
bool task_dates_hold(struct table *table, struct planner *planner, const struct sheet_row *row,
                     entity_id task);
void task_dates_release(struct planner *planner, entity_id task);

/* Once the dates have moved: warns if they are not the row's. */
void task_dates_compare(struct table *table, struct planner *planner, const struct sheet_row *row,
                        entity_id task);
