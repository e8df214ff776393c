/* What the handlers of reports share. */
#pragma once

#include "handlers/call.h"
#include "model/planning/report.h"

/* Reads `from`, `to`, `resource`, `task` and `period`. `scope->period` keeps its value if absent.
 */
bool reports_scope(struct call *call, struct scope *scope);
bool reports_day(struct call *call, const char *parameter, int64_t *day);

/* A report as a table. */
struct sheet {
    const char *name; /* of the file */
    const char *const *columns;
    /* Gives the report's lines; each is a pair of objects, the second filling in for the first. */
    json_t *(*lines)(json_t *report);
};

/* Answers with the report, which is NULL after a failure, as JSON or as `format` asks. */
bool reports_reply(struct call *call, json_t *report, const struct sheet *sheet);

/* One line for each of `rows`; or, for a row that has `periods`, one for each of those. */
json_t *reports_row_lines(json_t *report);
