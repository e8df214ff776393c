/* The rows and totals of a variance report, made from pairs of what a group had and what it has.
 * All is in scratch memory. */
#pragma once

#include "model/reports/gap_rows.h"
#include "model/reports/grouping.h"

enum compared_side {
    BASELINE,
    CURRENT,
    SIDES
};

struct pair {
    struct pair_side {
        bool exists; /* neither side does in the pair of what has no task */
        double cost, work;
        int64_t start, finish;
    } sides[SIDES];
    bool is_shown;
};

extern const struct pair empty_pair;

struct variance_heading {
    const char *baseline; /* its GlobalId; or NULL, and `against` names another project */
    const char *against;
    const char *currency;
    int64_t scale;
    bool has_figures; /* whether the baseline has cost and work */
    struct grouping grouping;
    struct gap_rows unpriced;
};

struct labelled_pair {
    struct group_labels labels;
    struct pair pair;
};

struct labelled_pairs {
    struct labelled_pair *items;
    size_t count, capacity;
};

/* It needs no graph. */
struct report_table variance_table(struct variance_heading heading, struct labelled_pairs pairs);
