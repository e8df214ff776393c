/* Ranks the ways to make some products, and turns the best into tasks and resources. Needs the
 * write lock. All is in scratch memory. */
#pragma once

#include "model/tracking/programme.h"

enum {
    ESTIMATE_OPTIONS_KEPT = 20,
    ESTIMATE_MAX_GROUPS = 2000
};

struct estimate_request {
    int64_t start;    /* a moment; the work starts at the first working time from then on */
    bool by_duration; /* the quickest is the best, and not the cheapest */
    bool only_ranks;  /* nothing is created, unless there are groups */

    struct id_list products;
    /* Where they are listed one by one, or NULL. Without groups, one of those that can't be made is
     * an error. */
    const struct path *listed_at;
    const struct multimap *selected; /* from a product to the methods whose selections match it */
    struct product_keys keys;        /* none, for a task for each product */
    entity_id schedule;              /* for the groups; or 0 */
};

/* An option, with its place among those for its products, from 1. */
struct ranked_option {
    const struct option *option;
    size_t rank;
    const char *group; /* or NULL */
};

struct skipped_product {
    entity_id product;
    const char *reason;
};

struct estimate {
    struct estimate_request request;
    struct method_search search;
    struct task_maker maker; /* has what was created */

    double total;                               /* in minor units */
    int64_t finish;                             /* or NO_TIME */
    SCRATCH_LIST(struct ranked_option) options; /* the best few for each task */
    SCRATCH_LIST(struct skipped_product) skipped;
    size_t planned_count;       /* of the products that were on a task of their method already */
    struct id_list extended;    /* the tasks that were there, and have got more products */
    struct id_list passed_over; /* the methods and resource types that lost to an alternative */
};

bool estimate_run(struct planner *planner, struct estimate_request request,
                  struct estimate *estimate);

/* The working seconds that an option without a fault takes, with its inputs and its steps. */
int64_t estimate_duration(const struct estimate *estimate, const struct option *option);
