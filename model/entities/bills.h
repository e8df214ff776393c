/* Bills of quantities: what cost items and cost schedules come to. All is in scratch memory.
 *
 * Amounts are in the project's currency, and are not rounded. */
#pragma once

#include "model/base/arena.h"
#include "model/entities/cost_values.h"

struct bill_line {
    entity_id item;
    entity_id parent; /* or 0 */
    size_t level;     /* from 1 */
    size_t end;       /* the position after the last line below it */

    struct quantity quantity; /* NAN if it has none, or if its quantities can't be added */
    double rate;              /* for one of the quantity's unit; or NAN */
    double total;             /* NAN if nothing of it has a price */
    const char *fault;        /* what is missing from the line itself, or NULL */
    const char *gap;          /* the first fault in it, or in a line that its total takes in */

    bool uses_children; /* their totals are a factor or a part of its own */
    bool is_heading;    /* its total is just the sum of its children, plus `own` */
    double own;         /* of a heading; NAN if it has no other value */
    struct subtotals by_category;
};

struct bill {
    SCRATCH_LIST(struct bill_line) lines; /* each item is followed by those below it */
    double total;                         /* NAN if nothing has a price */
    const char *gap;                      /* the first of its lines' */
};

/* Of a cost item and all below it, or of the items that any other control has. */
struct bill bill_read(const struct graph *graph, entity_id id);

/* The item whose cost values this one is linked to, as in a schedule of rates; or 0. */
entity_id bill_rate_item(const struct graph *graph, entity_id item);

/* The Formula of a quantity that is measured on an item's products. Its Description, if it has one,
 * says what could not be measured. */
extern const char bill_measured_formula[];
