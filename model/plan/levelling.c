#include "model/plan/levelling.h"

#include "model/entities/references.h"
#include "model/plan/double_booking.h"
#include "model/plan/levelling_problem.h"
#include "model/plan/overload.h"
#include "model/plan/ripple.h"

enum {
    /* At most how much longer the last step takes than the first. Ten is usual, and half as much
     * again where its copy of the graph needs memory that the process has not yet touched. */
    STORING_PER_READING = 15
};

bool levelling_read(struct levelling *levelling, const struct graph *graph,
                    struct levelling_request request, int64_t now, struct error *error)
{
    double began = search_clock();
    struct timeline_cache timelines = {.graph = graph};
    struct network network = task_network(&timelines);
    *levelling =
        (struct levelling){.limits = {.iterations = request.iterations, .seed = request.seed},
                           .within_float = request.within_float};
    bool sound =
        levelling_problem_read(&levelling->problem, &network, request.within_float, now, error);
    network_free(&network);
    timeline_cache_clear(&timelines);
    levelling->problem.sole = NULL;
    double reading = search_clock() - began;
    levelling->limits.deadline = began + request.seconds - STORING_PER_READING * reading;
    if (!sound)
        problem_free(&levelling->problem);
    return sound;
}

void levelling_search(struct levelling *levelling)
{
    struct search_result result = search_run(&levelling->problem, levelling->limits);
    for (size_t i = 0; i < levelling->problem.count; i++)
        SCRATCH_PUSH(&levelling->order, levelling->problem.items[result.order[i]].id);
    levelling->iterations = result.iterations;
    problem_free(&levelling->problem);
}

/* Tasks that have come since the search go last. */
static uint32_t *order_for(const struct problem *problem, struct id_list tasks)
{
    uint32_t *order = scratch(problem->count * sizeof *order);
    bool *is_listed = scratch_zeroed(problem->count);
    struct multimap positions = {0};
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++)
        multimap_add(&positions, problem->items[i].id, i);
    for (size_t i = 0; i < tasks.count; i++) {
        size_t position = multimap_position(&positions, tasks.items[i]);
        if (position == NO_INDEX)
            continue;
        order[count++] = (uint32_t)position;
        is_listed[position] = true;
    }
    for (size_t i = 0; i < problem->count; i++) {
        if (!is_listed[i])
            order[count++] = (uint32_t)i;
    }
    multimap_free(&positions);
    return order;
}

static const char *delay_text(const struct task_node *node)
{
    return node->delay ? timeline_format(node->times.timeline, node->delay) : NULL;
}

static void store_tasks(struct planner *planner, struct network *network,
                        const struct placing *placing, struct levelling_result *result)
{
    const struct problem *problem = placing->problem;
    planner_store_dates(planner, network);
    for (size_t i = 0; i < problem->count; i++) {
        const struct task_node *node = network_node(network, problem->items[i].id);
        struct arena mark = scratch_mark();
        if (problem->items[i].kind != TASK_FIXED)
            planner_set_delay(planner, node->times.id, node->is_summary ? NULL : delay_text(node),
                              placing->holders[i]);
        scratch_rewind(mark);
        result->finish_before = later(result->finish_before, task_span(&node->stored).finish);
        result->finish = later(result->finish, task_span(&node->times).finish);
        struct moved_task *moved = moved_tasks_add(&result->moved, node);
        if (moved) {
            moved->delay = delay_text(node);
            moved->pool = placing->holders[i];
        }
    }
    for (size_t i = 0; i < problem->allocations.count; i++)
        planner_redate(planner, problem->allocations.items[i]);
    for (size_t i = 0; i < problem->pools.count; i++) {
        entity_id pool = problem->pools.items[i];
        if (graph_is_a(planner->edit->graph, pool, IfcConstructionResource))
            VECTOR_PUSH(&planner->touched, pool);
        else if (pool)
            VECTOR_PUSH(&planner->staffed, pool);
    }
}

/* The dates come from the usual forward pass, which turns each target into a delay. */
static bool place_tasks(struct planner *planner, struct network *network,
                        const struct problem *problem, struct id_list tasks,
                        struct levelling_result *result)
{
    struct placing placing = placing_new(problem);
    uint32_t *order = order_for(problem, tasks);
    placing.holders = scratch_zeroed(problem->count * sizeof *placing.holders);
    placing_mend(&placing, order);
    placing_run(&placing, order, -FAR_OFF);
    placing_set_targets(&placing, network);
    struct vertices placed;
    bool sound = task_network_place_all(network, planner->edit->now, &placed, planner->edit->error);
    if (sound)
        store_tasks(planner, network, &placing, result);
    placing_free(&placing);
    return sound;
}

/* The pool itself if it is over; for an individual, a resource that it is over on. Else 0. */
static entity_id resource_over(struct planner *planner, entity_id pool)
{
    const struct graph *graph = planner->edit->graph;
    if (pool && !graph_is_a(graph, pool, IfcConstructionResource))
        return id_list_first(
            double_booked_resources(&planner->timelines, pool, planner->edit->error));
    return overload_is_flagged(graph, pool) ? pool : 0;
}

/* What is still over is told by the stored flags, and so by the load report, not by the search. */
static void find_unresolved(struct planner *planner, const struct problem *problem,
                            bool within_float, struct levelling_result *result)
{
    const struct graph *graph = planner->edit->graph;
    struct bitset explained = {0};
    for (size_t i = 0; i < problem->excesses.count; i++) {
        struct excess excess = problem->excesses.items[i];
        const char *detail =
            scratch_format("Its task alone needs more than %s ever has free. Lower "
                           "the usage, or raise the capacity.",
                           reference_describe(graph, excess.pool));
        bitset_add(&explained, excess.pool);
        SCRATCH_PUSH(&result->unresolved,
                     ((struct unresolved){excess.resource, excess.task, excess.pool, "exceeds-pool",
                                          detail}));
    }
    const char *advice =
        within_float ? "No way was found within the tasks' floats. Level without withinFloat."
                     : "Delay does not help here. Look for started tasks, resources on summary "
                       "tasks, and too little availability or working time.";
    for (size_t i = 0; i < problem->pools.count; i++) {
        entity_id pool = problem->pools.items[i];
        entity_id resource = resource_over(planner, pool);
        if (resource && bitset_add(&explained, pool))
            SCRATCH_PUSH(&result->unresolved,
                         ((struct unresolved){resource, 0, pool, "still-over", advice}));
    }
    bitset_free(&explained);
}

bool levelling_store(const struct levelling *levelling, struct planner *planner,
                     struct levelling_result *result)
{
    struct edit *edit = planner->edit;
    struct network network = task_network(&planner->timelines);
    struct problem problem;
    *result = (struct levelling_result){
        .finish_before = NO_TIME, .finish = NO_TIME, .iterations = levelling->iterations};
    bool sound = levelling_problem_read(&problem, &network, levelling->within_float, edit->now,
                                        edit->error) &&
                 place_tasks(planner, &network, &problem, levelling->order, result) &&
                 planner_finish(planner);
    if (sound)
        find_unresolved(planner, &problem, levelling->within_float, result);
    problem_free(&problem);
    network_free(&network);
    return sound;
}
