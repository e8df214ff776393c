/* What task types and resource types say of how things are made. A **method** is a task type. All
 * is in scratch memory. */
#pragma once

#include "model/entities/properties.h"
#include "model/entities/traversal.h"

/* From a method to those that come before it. They are its inputs, by IfcRelAssignsToProcess. */
extern const struct traversal method_to_predecessors;
/* That a type is never an alternative to another; and how many of a resource type work together. */
extern const struct property_place required_place, usual_usage_place;

bool method_is_required(const struct graph *graph, entity_id type);
/* 1 unless it says. */
double method_usual_usage(const struct graph *graph, entity_id resource_type);

/* Whether one comes before the other, directly or through others. */
bool method_precedes(const struct graph *graph, entity_id earlier, entity_id later);

/* The task types that each become a task, in order: the method itself, or those that are nested in
 * it. One that names products of its own is another method, and no step. */
struct id_list method_steps(const struct graph *graph, entity_id method);
/* The method that a task type is, or is a step of. */
entity_id method_of_step(const struct graph *graph, entity_id type);

/* The resource of that type that has no tasks and is no crew's member, or 0. */
entity_id method_pool(const struct graph *graph, entity_id resource_type);
