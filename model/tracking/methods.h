/* The ways in which a product can be made, by some methods and their resource types. Each
 * is priced as the plan would price it. All is in scratch memory; nothing is written. */
#pragma once

#include "model/plan/plan.h"
#include "model/tracking/needs.h"

enum {
    METHODS_MAX_OPTIONS = 200000
};

/* One way to do a step of a method. The last step's stands for the whole method. */
struct option {
    struct subject subject;
    entity_id method, step;
    const struct option *previous; /* the best way to do the step before, or NULL */
    struct need *needs;
    size_t count;
    int64_t earliest;                /* when its first step or input may start */
    int64_t start, duration, finish; /* of its own task, after those */
    int64_t cost;                    /* minor units, with those */
    const char *fault;               /* why it can't be done, or NULL */
    const char *gap;                 /* what is missing from its cost, or NULL */
    int64_t sort_keys[4];            /* what it is ranked by, the first foremost */
};

struct options {
    struct option *items; /* the best first */
    size_t count, capacity;
};

struct method_search {
    struct timeline_cache *timelines;
    struct timeline *timeline;
    bool by_duration;
    bool uses_pools;
    int64_t start;
    struct error *error;
    const struct path *path; /* of the product in hand */
    size_t tried;
    struct id_list chain; /* the product types that are being made */
};

/* Sets the error on a circle, or on too many options. */
struct options methods_rank(struct method_search *search, struct subject subject,
                            struct id_list methods);
