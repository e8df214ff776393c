/* The plan beside a baseline, or beside another project's plan, in groups. */
#pragma once

#include "model/reports/scope.h"
#include "model/reports/variance_rows.h"

/* Needs the read lock. */
struct report_table variance_report(const struct graph *graph, entity_id baseline,
                                    struct scope scope, struct grouping grouping,
                                    struct error *error);

/* One project's half of a comparison, in scratch memory. It outlasts that project's lock, so no
 * thread needs the locks of two. */
struct variance_side {
    const char *currency;
    int64_t scale;
    struct labelled_pairs pairs; /* with only their CURRENT sides */
    struct gap_rows unpriced;
};

/* Needs the read lock. A NULL `scope` holds nothing. */
bool variance_side_read(const struct graph *graph, const struct scope *scope,
                        struct grouping grouping, struct variance_side *side, struct error *error);

/* `then` is of the project named `against`. Objects are paired by GlobalId, which a copy keeps. */
struct report_table variance_between(const char *against, const struct variance_side *then,
                                     const struct variance_side *now, struct grouping grouping,
                                     struct error *error);
