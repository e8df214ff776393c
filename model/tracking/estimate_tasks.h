/* From an estimate's option to the tasks and resources that carry it out. Needs the write lock. */
#pragma once

#include "model/plan/planner.h"
#include "model/tracking/methods.h"

/* Where the tasks go. All is in scratch memory. */
struct task_maker {
    struct planner *planner;
    struct timeline *timeline; /* that the options were timed on */
    entity_id parent;          /* or 0 */
    const char *place;         /* what the tasks are named for; NULL for their product */
    size_t last_number;        /* of the codes so far */
    struct id_list created;    /* each task, and then its resources and their products */
};

/* The tasks of a method's first and last steps. */
struct task_run {
    entity_id first, last;
};

/* Creates a task for each step of the option, each after the tasks of its inputs, with a resource
 * for each of its needs. The option must have no fault. `last` is 0 on failure. */
struct task_run estimate_tasks_create(struct task_maker *maker, const struct option *option);

/* A task with no resources, as a root of the schedule. 0 on failure. */
entity_id estimate_tasks_create_summary(struct task_maker *maker, const char *name,
                                        entity_id schedule);

/* Makes one task follow another, unless it does. */
bool estimate_tasks_link(struct planner *planner, entity_id predecessor, entity_id successor);
