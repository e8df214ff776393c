/* The quantity and the rate of a bill's item, between its row and its fields. All is in scratch
 * memory. */
#pragma once

#include "model/entities/bills.h"
#include "model/exchange/sheets/patch.h"

/* As a row has them. Each number is NAN if there is none. */
struct bill_figures {
    double quantity;
    const char *unit; /* or NULL */
    double rate, per;
};

/* What an export shows of a stored item. */
struct bill_figures bill_figures_of(const struct graph *graph, const struct bill_line *line);

/* Puts `costQuantities` and `costValues`, if the row has other figures than `line`, which is NULL
 * for a new item. */
void bill_figures_put(struct table *table, const struct sheet_row *row, bool is_heading,
                      const struct row_object *item, const struct bill_line *line, json_t *patch);
