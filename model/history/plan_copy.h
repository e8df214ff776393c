/* Copies a project's plan into a new revision of its building, which may have another schema.
 *
 * The plan is the resources, tasks, calendars, schedules, cost items and orders, with their types,
 * and the actors and groups that the new model lacks. All else is found again there. */
#pragma once

#include "model/entities/edit.h"
#include "model/history/counterparts.h"

/* The edit is of the new graph. A plan that it came with is removed first; gives its size. `others`
 * are objects of the old graph that are copied along. */
size_t plan_copy_run(struct edit *edit, const struct counterparts *counterparts,
                     struct id_list others);
