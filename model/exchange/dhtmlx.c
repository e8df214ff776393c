#include "model/exchange/dhtmlx.h"

#include <math.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/number.h"
#include "model/entities/codes.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/entities/tasks.h"
#include "model/plan/pools.h"
#include "model/plan/task_network.h"
#include "model/plan/task_progress.h"
#include "model/reports/report.h"
#include "model/time/moment.h"

/* The component finds its elements by these, so they must be unique, and hold no quotes. */
static json_t *id_json(const struct graph *graph, entity_id id)
{
    static const char alphabet[] =
        "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    const char *text = graph_text(graph, id, ATTR_GlobalId);
    bool serves = text && *text && !text[strspn(text, alphabet)] &&
                  graph_find_first(graph, ATTR_GlobalId, text) == id;
    return payload_text(serves ? text : scratch_format("entity-%" PRIu64, id));
}

static json_t *moment_json(int64_t moment)
{
    if (moment == NO_TIME)
        return NULL;
    struct date date = day_to_date(moment_day(moment));
    return payload_text(
        scratch_format("%02d-%02d-%04d %.5s", date.day, date.month, date.year,
                       moment_format_time(moment - moment_day(moment) * SECONDS_PER_DAY)));
}

/* `parent` is 0 for a root, as the component has it. */
static json_t *item_json(const struct graph *graph, entity_id id, entity_id parent)
{
    const char *name = graph_text(graph, id, ATTR_Name);
    json_t *item = json_object();
    payload_put(item, "id", id_json(graph, id));
    payload_put(item, "text", payload_text(name ? name : ""));
    payload_put(item, "identification", payload_text(code_of(graph, id)));
    payload_put(item, "parent", parent ? id_json(graph, parent) : payload_count(0));
    return item;
}

struct row {
    const struct task_node *node;
    entity_id parent;
    struct shown_task shown;
};

struct rows {
    struct row *items;
    size_t count, capacity;
};

static struct rows rows_of(const struct graph *graph, struct network *network)
{
    struct ordered_rows ordered = row_order_rows(graph, &task_selector);
    struct rows rows = {0};
    for (size_t i = 0; i < ordered.count; i++) {
        struct row row = {.node = network_node(network, ordered.items[i].id),
                          .parent = ordered.items[i].parent};
        SCRATCH_PUSH(&rows, row);
    }
    return rows;
}

/* Gives the earliest start. */
static int64_t date_rows(struct timeline_cache *timelines, struct rows rows)
{
    int64_t first = NO_TIME;
    for (size_t i = 0; i < rows.count; i++) {
        rows.items[i].shown = task_shown(timelines, rows.items[i].node->times.id);
        first = earlier(first, rows.items[i].shown.span.start);
    }
    return first;
}

/* The free edition can't show a task without dates, so one that is `unscheduled` has a stand-in. */
static json_t *task_json(const struct graph *graph, struct rows rows, size_t index,
                         int64_t stand_in)
{
    const struct row *row = &rows.items[index];
    const struct task_times *times = &row->node->times;
    entity_id time = graph_reference(graph, times->id, ATTR_TaskTime);
    bool is_dated = row->shown.span.start != NO_TIME;
    bool is_milestone = is_dated && row->shown.span.start == row->shown.span.finish &&
                        text_equal(graph_text(graph, times->id, ATTR_IsMilestone), "T");
    double progress = row->shown.completion;
    if (isnan(progress))
        value_number(graph_get(graph, time, ATTR_Completion), &progress);
    json_t *task = item_json(graph, times->id, row->parent);
    const char *type = is_milestone ? "milestone" : "task";
    payload_put(task, "type", payload_text(row->node->is_summary ? "project" : type));
    payload_put(task, "open", row->node->is_summary ? json_true() : NULL);
    payload_put(task, "start_date", moment_json(is_dated ? row->shown.span.start : stand_in));
    payload_put(task, "end_date", moment_json(is_dated ? row->shown.span.finish : stand_in));
    payload_put(task, "unscheduled", is_dated ? NULL : json_true());
    payload_put(task, "progress", payload_number(progress > 0 ? fmin(progress, 1) : 0));
    payload_put(task, "schedule_duration",
                times->duration == NO_TIME
                    ? NULL
                    : payload_text(timeline_format(times->timeline, times->duration)));
    payload_put(task, "constraint_type",
                times->rules->not_before == NO_TIME ? NULL : payload_text("snet"));
    payload_put(task, "constraint_date", moment_json(times->rules->not_before));
    payload_put(task, "deadline", moment_json(times->rules->deadline));
    return task;
}

static void add_links(const struct graph *graph, json_t *links, struct network *network,
                      const struct task_node *node)
{
    for (size_t i = 0; i < node->into.count; i++) {
        const struct task_link *into = &node->into.items[i];
        const struct task_times *from = &network_node(network, into->predecessor)->times;
        struct timeline *own = node->times.timeline;
        int64_t lag = link_precedence(into, from, node->rules, own, own).lag;
        int64_t day =
            timeline_lengths(into->elapsed ? NULL
                                           : link_lag_timeline(node->rules, from->timeline, own))
                .day;
        json_t *link = json_object();
        payload_put(link, "id", payload_count(json_array_size(links) + 1));
        payload_put(link, "source", id_json(graph, into->predecessor));
        payload_put(link, "target", id_json(graph, into->successor));
        static const char *const types[2][2] = {{"0", "2"}, {"1", "3"}};
        payload_put(link, "type", payload_text(types[into->from_start][into->to_finish]));
        payload_put(link, "lag", payload_number(number_tidy((double)lag / (double)day)));
        json_array_append(links, link);
    }
}

static void put_tasks(json_t *chart, struct timeline_cache *timelines)
{
    struct network network = task_network(timelines);
    struct rows rows = rows_of(timelines->graph, &network);
    int64_t first = date_rows(timelines, rows);
    json_t *tasks = json_array();
    json_t *links = json_array();
    for (size_t i = 0; i < rows.count; i++) {
        json_array_append(tasks,
                          task_json(timelines->graph, rows, i, first == NO_TIME ? 0 : first));
        add_links(timelines->graph, links, &network, rows.items[i].node);
    }
    network_free(&network);
    payload_put(chart, "tasks", tasks);
    payload_put(chart, "links", links);
}

static size_t pool_at_or_above(const struct plan *plan, const struct pool *pools, size_t index)
{
    while (index != NO_INDEX && !pools[index].exists)
        index = plan->resources.items[index].parent;
    return index;
}

/* Its resources are our pools, and its assignments our allocations and the members that they bring.
 */
static void put_resources(json_t *chart, const struct plan *plan)
{
    const struct graph *graph = plan->timelines->graph;
    const struct plan_resource *all = plan->resources.items;
    const struct pool *pools = pools_find(plan, false);
    json_t *resources = json_array();
    json_t *assignments = json_array();
    for (size_t i = 0; i < plan->resources.count; i++) {
        size_t parent = pool_at_or_above(plan, pools, all[i].parent);
        if (!pools[i].exists)
            continue;
        json_t *resource = item_json(graph, all[i].id, parent == NO_INDEX ? 0 : all[parent].id);
        payload_put(resource, "class", payload_text(schema_type_name(all[i].class->type)));
        json_array_append(resources, resource);
    }
    for (size_t i = 0; i < plan->assignments.count; i++) {
        const struct plan_assignment *its = &plan->assignments.items[i];
        size_t pool = pool_at_or_above(plan, pools, its->resource);
        if (!its->task || pool == NO_INDEX)
            continue;
        json_t *assignment = json_object();
        payload_put(assignment, "id", payload_count(i + 1));
        payload_put(assignment, "task_id", id_json(graph, its->task));
        payload_put(assignment, "resource_id", id_json(graph, all[pool].id));
        payload_put(assignment, "value", payload_number(number_tidy(its->usage)));
        json_array_append(assignments, assignment);
    }
    payload_put(chart, "resources", resources);
    payload_put(chart, "assignments", assignments);
}

json_t *dhtmlx_chart(const struct graph *graph, struct error *error)
{
    struct report report;
    struct timeline_cache timelines = {.graph = graph};
    json_t *chart = json_object();
    if (report_begin(&report, graph, (struct scope){.first_day = NO_TIME, .last_day = NO_TIME},
                     error)) {
        put_tasks(chart, &timelines);
        put_resources(chart, report.plan);
        timeline_cache_check(&timelines, error);
    }
    timeline_cache_clear(&timelines);
    return report_finish(&report) ? chart : NULL;
}
