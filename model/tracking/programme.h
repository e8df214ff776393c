/* The schedule and the summaries of an estimate that is made by groups. Each is found again by a
 * later estimate. Needs the write lock. */
#pragma once

#include "model/takeoff/product_groups.h"
#include "model/tracking/estimate_tasks.h"

struct programme {
    struct task_maker *maker;
    const struct product_keys *keys;
    struct product_groups groups;
    int64_t start;
    entity_id schedule; /* 0 until it is needed, unless the request names one */
    struct programme_group {
        const char *identity; /* by which its summary is found again */
        entity_id summary;    /* or 0 */
        bool is_new;
        int64_t finish; /* of what this estimate adds, or NO_TIME */
    } * of_group;
};

/* Finds the summaries that are there. All is in scratch memory. */
void programme_open(struct programme *programme);
/* A group's summary, which is made if need be. 0 on failure. */
entity_id programme_summary(struct programme *programme, size_t group);

/* When a group can start, by what the estimate has added below it. */
int64_t programme_start(const struct programme *programme, size_t group);
/* Makes each group follow those of the storey below, where either is new. */
bool programme_link(const struct programme *programme);

/* What all the groups' tasks cost, in minor units, and when they finish. Pools have calendars and
 * crews of their own, so this finishes the edit and reads the plan. */
bool programme_outcome(const struct programme *programme, double *total, int64_t *finish);
