#include "model/plan/forecast.h"

#include <stdlib.h>

#include "model/base/memory.h"
#include "model/entities/selectors.h"
#include "model/graph/trail.h"
#include "model/plan/task_network.h"

struct forecast {
    struct memo memo;
    const struct graph *graph;
    struct places positions;
    struct task_forecast *tasks;
    struct span span;
    enum error_code fault; /* with its text, if the plan can't be scheduled */
    char *fault_text;
};

static void release(struct memo *memo)
{
    struct forecast *forecast = (struct forecast *)memo;
    places_free(&forecast->positions);
    memory_free(forecast->tasks);
    memory_free(forecast->fault_text);
    memory_free(forecast);
}

/* Tools store floats to a tenth of a minute at best. */
static bool is_stored(const struct graph *graph, const struct task_node *node,
                      ifc_attribute attribute, int64_t seconds)
{
    const char *text =
        graph_text(graph, graph_reference(graph, node->times.id, ATTR_TaskTime), attribute);
    struct duration stored;
    if (!text || !duration_parse(text, &stored))
        return seconds == NO_TIME;
    return seconds != NO_TIME &&
           llabs(timeline_seconds(node->times.timeline, stored) - seconds) < SECONDS_PER_MINUTE;
}

static bool is_stale(const struct graph *graph, const struct task_node *node,
                     const struct task_floats *floats)
{
    if (node->is_summary)
        return false;
    struct value late =
        graph_get(graph, graph_reference(graph, node->times.id, ATTR_TaskTime), ATTR_LateFinish);
    int64_t stored = times_moment(late, true);
    if (stored != NO_TIME && floats->late_finish != NO_TIME &&
        timeline_between(node->times.timeline, stored, floats->late_finish))
        return true;
    return !is_stored(graph, node, ATTR_TotalFloat, floats->total);
}

static void calculate(struct forecast *forecast, int64_t now)
{
    struct timeline_cache timelines = {.graph = forecast->graph};
    struct network network = task_network(&timelines);
    struct error error = {0};
    struct vertices order;
    if (task_network_place_all(&network, now, &order, &error)) {
        struct floats floats = floats_find(&network, order);
        forecast->span = (struct span){floats.start, floats.finish};
        forecast->tasks = memory_zeroed((network.nodes.count + 1) * sizeof *forecast->tasks);
        for (size_t i = 0; i < network.nodes.count; i++) {
            const struct task_node *node = network.nodes.items[i];
            places_add(&forecast->positions, node->times.id, i);
            forecast->tasks[i] = (struct task_forecast){
                node->early, floats.tasks[i], timeline_lengths(node->times.timeline).day,
                node->driver, is_stale(forecast->graph, node, &floats.tasks[i])};
        }
        timeline_cache_check(&timelines, &error);
    }
    forecast->fault = error.code;
    if (error.code)
        forecast->fault_text = memory_copy_text(error.faults[0].detail);
    network_free(&network);
    timeline_cache_clear(&timelines);
}

struct forecast *forecast_take(const struct graph *graph, int64_t now)
{
    struct memo *kept = trail_take_memo(graph, MEMO_FORECAST);
    if (kept && kept->version == trail_version(graph))
        return (struct forecast *)kept;
    if (kept)
        release(kept);
    struct forecast *forecast = memory_zeroed(sizeof *forecast);
    *forecast = (struct forecast){.memo = {.release = release, .version = trail_version(graph)},
                                  .graph = graph,
                                  .span = {NO_TIME, NO_TIME}};
    struct arena mark = scratch_mark();
    calculate(forecast, now);
    scratch_rewind(mark);
    trail_seal_memo(&forecast->memo);
    return forecast;
}

void forecast_return(struct forecast *forecast)
{
    trail_keep_memo(forecast->graph, MEMO_FORECAST, &forecast->memo);
}

bool forecast_check(const struct forecast *forecast, struct error *error)
{
    return !forecast->fault || FAIL(error, forecast->fault, "%s", forecast->fault_text);
}

const struct task_forecast *forecast_of(const struct forecast *forecast, entity_id task)
{
    size_t position = forecast->fault ? NO_INDEX : places_find(&forecast->positions, task);
    return position == NO_INDEX ? NULL : &forecast->tasks[position];
}

struct span forecast_span(const struct forecast *forecast)
{
    return forecast->span;
}

bool forecast_needs_scheduling(const struct graph *graph, entity_id schedule, int64_t now)
{
    struct id_list tasks = graph_of_type(graph, IfcTask);
    bool has_floats = false;
    for (size_t i = 0; i < tasks.count && !has_floats; i++) {
        entity_id time = graph_reference(graph, tasks.items[i], ATTR_TaskTime);
        has_floats = graph_get(graph, time, ATTR_TotalFloat).kind &&
                     selector_holds(&task_selector, graph, tasks.items[i]) &&
                     working_time_schedule_holds(graph, schedule, tasks.items[i]);
    }
    if (!has_floats)
        return false;
    struct forecast *forecast = forecast_take(graph, now);
    bool is_needed = forecast->fault;
    for (size_t i = 0; i < tasks.count && !is_needed; i++) {
        const struct task_forecast *task = forecast_of(forecast, tasks.items[i]);
        is_needed =
            task && task->is_stale && working_time_schedule_holds(graph, schedule, tasks.items[i]);
    }
    forecast_return(forecast);
    return is_needed;
}
