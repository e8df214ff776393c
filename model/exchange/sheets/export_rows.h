/* The sheets that we write: resources with their rates, tasks, and bills. Each can be edited and
 * imported again. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/columns.h"
#include "model/formats/payload.h"
#include "model/graph/graph.h"

struct sheet_export {
    const char *title;
    const char *const *columns, *const *date_columns; /* each ends with NULL */
    json_t *rows;                                     /* objects, with the columns as their keys */
    const char *not_carried; /* what the rows can't say, with counts; or NULL */
};

/* One with no rows. */
struct sheet_export export_rows_template(enum sheet_kind kind);

struct sheet_export export_rows_of_resources(const struct graph *graph);
struct sheet_export export_rows_of_tasks(const struct graph *graph);
struct sheet_export export_rows_of_bills(const struct graph *graph, struct id_list schedules);
