/* Whom and what a timesheet's row names: its resource, its task and its project. All is in scratch
 * memory. */
#pragma once

#include "model/exchange/sheets/lookup.h"

struct timesheet_names {
    struct table *table;
    struct name_index resources, people, tasks;
};

struct timesheet_names timesheet_names_begin(struct table *table);

/* The resource, or the person or machine that fulfils some. It is 0 if there is not exactly one,
 * which the first notes as a fault. */
entity_id timesheet_names_resource(struct timesheet_names *names, const struct sheet_row *row);
entity_id timesheet_names_peek(struct timesheet_names *names, const struct sheet_row *row);
/* Whether the row has anything in the columns for that. */
bool timesheet_names_are_given(const struct table *table, const struct sheet_row *row);

/* 0 if the row names none; and, with a warning, if the project has no such task. */
entity_id timesheet_names_task(struct timesheet_names *names, const struct sheet_row *row,
                               entity_id resource);

/* Takes the rows of other projects out of the table, with a warning; or notes a fault, if it can't
 * be told which those are. */
void timesheet_names_keep_project(struct table *table);
