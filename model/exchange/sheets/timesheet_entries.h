/* From a timesheet's line to the entry that it books. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/timesheet_lines.h"
#include "model/formats/payload.h"
#include "model/tracking/actuals.h"

struct timesheet {
    struct table *table;
    struct planner *planner;
    struct timesheet_lines all;

    /* What the rows that state an amount or a price say that they cost, and what they do cost. */
    double stated, booked;
    size_t stated_position;
};

/* The line's figures, as the body of an entry has them. It is empty if the line books nothing. */
json_t *timesheet_entries_body(struct timesheet *sheet, const struct timesheet_line *line);

/* Fills a request from a body. `old` is what it is to replace. A failure is noted as a fault. */
bool timesheet_entries_request(struct timesheet *sheet, const struct timesheet_line *line,
                               json_t *body, const struct booked *old,
                               struct booking_request *request);
/* Books it in the place of `old`, and compares its cost with the sheet's. */
bool timesheet_entries_book(struct timesheet *sheet, const struct timesheet_line *line,
                            const struct booking_request *request, const struct booked *old);

/* For a line whose row has an id. Counts it as created or updated. */
void timesheet_entries_put(struct timesheet *sheet, const struct timesheet_line *line);
