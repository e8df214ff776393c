/* A task's predecessors as a cell has them: "3, 4FS+2d; A120: SS 50%". All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/lookup.h"

/* Gives the task that a text names, or 0. */
struct task_finder {
    entity_id (*find)(void *context, const char *text);
    void *context;
};

/* The row's links as the field `predecessors`; NULL if they have a fault, which is noted. A link
 * that `stored` has too keeps what the cell does not say. */
json_t *task_links_read(struct table *table, const struct sheet_row *row, struct task_finder finder,
                        const json_t *stored);
/* The reverse. NULL if there are none. */
const char *task_links_format(const struct graph *graph, const json_t *predecessors);

/* "5 days", "3 edays" or "4 hours", from an ISO 8601 duration. */
const char *task_links_format_length(const char *text, bool is_elapsed);
/* The reverse. MS Project's month is 20 working days. */
const char *task_links_iso_length(struct length_of_time length);
