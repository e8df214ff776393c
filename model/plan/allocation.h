/* A resource's work, usage and tasks, read together. All is in scratch memory. */
#pragma once

#include "model/entities/inheritance.h"
#include "model/plan/task_times.h"

/* Far beyond any plan, and far within what the sums can hold. Work, in seconds, and a calculated
 * quantity stop at these, and then have no price. */
#define ALLOCATION_MAX_WORK 1e13
#define ALLOCATION_MAX_QUANTITY 1e15

/* Rounds work, and holds it to that limit. */
int64_t allocation_whole_seconds(double seconds);

/* The resource on one of its tasks. */
struct task_assignment {
    struct task_times task;
    double usage;
    bool has_own_usage;
};

struct allocation {
    entity_id id;
    bool works; /* else it has only a quantity */
    bool has_usage;
    double usage;          /* 1 unless it is given; may be 0 */
    int64_t work;          /* as it is stored, or NO_TIME */
    struct duration delay; /* after the start of each task */
    struct task_assignment *assignments;
    size_t count;
    double weight; /* usage times duration, over the assignments; see allocation_weigh() */
};

/* Gives a task's times. A caller that reads many allocations may remember them. */
typedef struct task_times task_reader(void *context, entity_id task);
struct allocation allocation_read_with(const struct graph *graph, entity_id resource,
                                       task_reader *read, void *context);
struct allocation allocation_read(struct timeline_cache *timelines, entity_id resource);

/* Brings `weight` up to date, after an assignment has been changed. */
void allocation_weigh(struct allocation *allocation);

/* Usage times duration over all its tasks; NO_TIME if none has a duration. */
int64_t allocation_full_work(const struct allocation *allocation);
/* The share of its work, or of its quantity, that falls to one task. */
double allocation_share(const struct allocation *allocation, size_t index);
/* How long it needs on one task, at its usage there; NO_TIME if that is not known. */
int64_t allocation_need(const struct allocation *allocation, size_t index);
/* A share of a time in the resource's base quantities, such as its OvertimeWork; or NO_TIME. */
int64_t allocation_stated_seconds(const struct graph *graph, entity_id resource, const char *name,
                                  struct timeline *timeline, double share);
/* The work that a resource's base quantities state: StandardWork and OvertimeWork together, or a
 * machine's UsageTime. NO_TIME if they don't. */
int64_t allocation_stated_work(const struct graph *graph, entity_id resource);
/* What a base quantity of time comes to, for a resource without a task: in seconds of work, or
 * NO_TIME; and in days of hire, or 0. */
int64_t allocation_base_work(const struct graph *graph, const struct allocation *allocation);
double allocation_base_days(const struct graph *graph, const struct allocation *allocation);
/* The place of one of its tasks among its assignments. */
size_t allocation_index_of(const struct allocation *allocation, entity_id task);

/* What the productivity in force makes of the quantities of the resource's own products, or else of
 * its tasks'. A task whose products have none may carry the quantity itself. */
struct output {
    bool applies;           /* there is a productivity */
    size_t measured;        /* the products or tasks that have the quantity */
    struct id_list lacking; /* the products that don't */
    const char *quantity_name;
    bool is_work;
    int64_t work;
    struct quantity quantity;
};

struct output allocation_output(const struct graph *graph, const struct allocation *allocation);

/* A resource type's base quantity may name the quantity of products that its rates are for, such as
 * GrossVolume. This gives that as a productivity of one for one, with the unit that it is measured
 * in. False if `id` has no such type, or if it works and all its rates are for time. */
bool allocation_piece_productivity(const struct graph *graph, entity_id id,
                                   struct productivity *productivity);
/* What that makes of an allocation's products. */
struct output allocation_piece_output(const struct graph *graph,
                                      const struct allocation *allocation);

/* The work of an allocation that has none stored: what its productivity gives, else what its base
 * quantities state, else usage times duration. NO_TIME if none of them tells. */
int64_t allocation_implied_work(const struct graph *graph, const struct allocation *allocation);

/* The two steps of allocation_output(). What is produced is in m, m2, m3 or kg, unless the
 * productivity is in the model's units; of its unit, only the dimension counts. */
bool allocation_measure(const struct graph *graph, entity_id product,
                        const struct productivity *productivity, struct quantity *quantity);
void allocation_consume(const struct graph *graph, entity_id resource,
                        const struct productivity *productivity, struct quantity produced,
                        struct output *output);

/* A calculated quantity as it is stored: in the unit of the resource's rate, since other tools
 * multiply the two as bare numbers. If no rate names one, it is in the unit that it had. */
struct quantity allocation_in_rates_unit(const struct graph *graph, entity_id resource,
                                         struct quantity quantity);
