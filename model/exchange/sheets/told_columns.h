/* The parameter ?columns=, by which a user says what columns are, as in
 * "hours:Std,rate/day:Price,hours@Night:N,none:Invoiced". All is in scratch memory. */
#pragma once

#include "model/base/error.h"
#include "model/exchange/sheets/heading.h"

struct told_column {
    const char *name;   /* of what it is read as */
    const char *header; /* or the column's letters */
    struct measure measure;
    const char *rate_name; /* or NULL */
};

struct told_columns {
    struct told_column *items;
    size_t count, capacity;
};

/* `text` may be NULL. */
bool told_columns_read(const char *text, struct told_columns *told, struct error *error);

/* Applies those that a kind of sheet can have, and whose headers are there. Gives how many. */
size_t told_columns_apply(struct told_columns told, enum sheet_kind kind, struct headings headings);
/* Fails on the first that can't be applied. */
bool told_columns_check(struct told_columns told, enum sheet_kind kind, struct headings headings,
                        struct error *error);
