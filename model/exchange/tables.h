/* A scheduling tool's rate tables by the day, and their names among a pool's rates. All is in
 * scratch memory. */
#pragma once

#include "model/exchange/outline.h"

enum column {
    COLUMN_STANDARD,
    COLUMN_OVERTIME,
    COLUMN_PER_USE,
    COLUMN_COUNT
};

/* In order of their days. Each row holds until the next; before the first, nothing does. */
struct rate_table {
    struct rate_row {
        int64_t day; /* or CALENDAR_NO_START */
        double amounts[COLUMN_COUNT];
    } * items;
    size_t count;
};

/* A change in the morning holds for that day, and a later one from the next. */
int64_t table_day(int64_t moment);

struct rate_table table_of(const struct outline_pool *pool, int number);
/* Whether any amount is not 0: in one column, or in all. */
bool table_uses(struct rate_table table, enum column column);
bool table_is_priced(struct rate_table table);
/* To 12 digits, on every day. A day without a row counts as 0. */
bool table_column_equals(struct rate_table a, struct rate_table b, enum column column);

/* "Overtime"; and for the tables after the first, "Overtime B" on the condition "Rate table B". */
const char *column_name(enum column column);
const char *table_rate_name(int number, enum column column);
const char *table_condition(int number);
