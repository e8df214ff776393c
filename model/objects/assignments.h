/* Resources on tasks: IfcRelAssignsToProcess, and how much of a resource is there to assign. */
#pragma once

#include "model/objects/relations.h"

extern const struct tie tasks_tie, allocations_tie;
extern const struct field_type task_usage_field, availability_field;

struct id_list assignment_tasks(const struct graph *graph, entity_id resource);
struct id_list assignment_resources(const struct graph *graph, entity_id task);

/* The resource's usage on one task, if that task has its own (QuantityInProcess). */
bool assignment_usage(const struct graph *graph, entity_id resource, entity_id task, double *usage);

/* A pool's capacity from a day on. */
struct capacity_step {
    int64_t day;
    double usage;
};

struct capacity_steps {
    struct capacity_step *items; /* in order of their days */
    size_t count;
};

struct capacity_steps assignment_availability(const struct graph *graph, entity_id resource);
