/* A baseline's tables: the cost or the work of one account, by day or by rate, each as an
 * IfcPropertyTableValue. Writing needs the write lock. */
#pragma once

#include "model/entities/edit.h"
#include "model/tracking/figures.h"

enum baseline_table {
    TABLE_COST_BY_DAY,
    TABLE_WORK_BY_DAY,
    TABLE_COST_BY_RATE, /* these two only for what is not all at the rate Standard */
    TABLE_WORK_BY_RATE,
    TABLE_KINDS
};

/* The names of the property sets that hold each kind. */
extern const char *const baseline_table_sets[TABLE_KINDS];

struct table_style {
    int64_t scale;    /* minor units in one unit of the currency */
    bool joins_weeks; /* a weekday that has the same amount week after week gets one row */
};

struct table_style baseline_table_style(const struct figures *figures);

/* A new table with that name; or 0 if it would say nothing. */
entity_id baseline_table_write(struct edit *edit, const char *name, enum baseline_table kind,
                               const struct account *account, struct table_style style);

/* Adds a table to an account. */
void baseline_table_read(const struct graph *graph, entity_id table, enum baseline_table kind,
                         int64_t scale, struct account *account);
