/* The rates that the rows of a resource give, as yet without regard to those that it has. All is in
 * scratch memory. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/formats/payload.h"

/* The rows of one resource, by their indexes. */
struct row_group {
    size_t *items;
    size_t count, capacity;
};

struct rate_row {
    const struct sheet_row *row;
    size_t position; /* of its amount */
    json_t *name, *amount, *from;
    struct measure basis; /* its count is 0 if the row gives none */
    enum {
        RATE_OF_ROW, /* what the row's Per, Unit and Rate category are about */
        RATE_BESIDE, /* from a column such as Overtime */
        RATE_SHARE,  /* such as 150%, of the rate before it; so it has that rate's basis */
        RATE_SPARE   /* for a longer period of hire, and not charged */
    } source;
    struct measure beside; /* with RATE_BESIDE: the basis of the row's own rate */
    size_t match;          /* among the stored rates, from 1 */
};

struct rate_rows {
    struct rate_row *items;
    size_t count, capacity;
};

/* With `clears`, a row with an empty Rate is among them, and has no amount. */
struct rate_rows rate_cells_read(struct table *table, struct row_group group, bool clears);
