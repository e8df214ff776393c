#include "model/exchange/export_outline/tasks.h"

#include <math.h>

#include "model/engine/link.h"
#include "model/entities/constraints.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/entities/sequences.h"
#include "model/entities/tasks.h"
#include "model/exchange/export_outline/attributes.h"
#include "model/plan/forecast.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_progress.h"
#include "model/views/object.h"

/* That of its first allocation that works. */
static enum outline_fixed fixed_of(const struct graph *graph, entity_id task)
{
    struct id_list resources = assignment_resources(graph, task);
    for (size_t i = 0; i < resources.count; i++) {
        unsigned fixed = constraints_fixed(graph, resources.items[i]);
        if (!resource_class_of(graph, resources.items[i])->works)
            continue;
        if (fixed & FIXED_WORK)
            return OUTLINE_FIXED_WORK;
        return fixed & FIXED_USAGE ? OUTLINE_FIXED_USAGE : OUTLINE_FIXED_DURATION;
    }
    const char *noted = value_text(property_get(graph, task, &task_fixed_place));
    if (!noted)
        return OUTLINE_FIXED_USAGE;
    return text_equal(noted, "work") ? OUTLINE_FIXED_WORK : OUTLINE_FIXED_DURATION;
}

static enum outline_link_type type_of(const struct task_link *link)
{
    if (link->from_start)
        return link->to_finish ? OUTLINE_START_FINISH : OUTLINE_START_START;
    return link->to_finish ? OUTLINE_FINISH_FINISH : OUTLINE_FINISH_START;
}

/* An elapsed lag comes to the working time that it covers, where its predecessor lies today. */
static int64_t working_lag(struct timeline_cache *timelines, const struct task_link *link,
                           struct timeline *counted_on, int64_t lag)
{
    if (!link->elapsed)
        return lag;
    struct span span = task_shown(timelines, link->predecessor).span;
    int64_t from = link->from_start ? span.start : span.finish;
    return from == NO_TIME ? lag : timeline_between(counted_on, from, from + lag);
}

static void add_link(struct exporter *exporter, const struct task_link *link,
                     const struct task_times *successor, const char *uid)
{
    struct timeline_cache *timelines = exporter->timelines;
    const struct plan_rules *rules = plan_rules_of(timelines, successor->id);
    struct task_times predecessor = task_times_read(timelines, link->predecessor);
    struct timeline *timeline = successor->timeline;
    int64_t lag = link_precedence(link, &predecessor, rules, timeline, timeline).lag;
    struct timeline *counted_on = link_lag_timeline(rules, predecessor.timeline, timeline);
    struct outline_link own = {.predecessor = exporter_uid(exporter, ITEM_TASK, link->predecessor),
                               .successor = uid,
                               .type = type_of(link),
                               .lag = link->lag_ratio != 0 ? link->lag_ratio : (double)lag,
                               .is_elapsed = link->elapsed,
                               .is_ratio = link->lag_ratio != 0};
    if (exporter->is_for_p6)
        own.working_lag = (double)working_lag(timelines, link, counted_on, lag);
    SCRATCH_PUSH(&exporter->outline->links, own);
}

static struct stated number_of(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    struct stated number = {0};
    number.is_given = value_number(graph_get(graph, id, attribute), &number.value);
    return number;
}

static struct stated seconds_of(int64_t seconds)
{
    return seconds == NO_TIME ? (struct stated){0} : STATED((double)seconds);
}

static struct outline_task read_task(struct exporter *exporter, const struct task_times *times)
{
    const struct graph *graph = exporter->graph;
    const struct task_rules *rules = times->rules;
    entity_id id = times->id;
    entity_id time = graph_reference(graph, id, ATTR_TaskTime);
    const char *calendar = exporter_shared_calendar(exporter, times->time.calendar);
    struct value completion_type = property_get(graph, id, &completion_type_place);
    return (struct outline_task){
        .item = exporter_item(exporter, ITEM_TASK, id),
        .calendar = times->time.source == id || !text_equal(calendar, exporter->outline->calendar)
                        ? calendar
                        : NULL,
        .is_milestone = text_equal(graph_text(graph, id, ATTR_IsMilestone), "T"),
        .start = exporter_or_zero(times->start),
        .finish = exporter_or_zero(times->finish),
        .duration = seconds_of(times->duration),
        .is_elapsed = times->elapsed,
        .fixed = fixed_of(graph, id),
        .not_before = exporter_or_zero(rules->not_before),
        .deadline = exporter_or_zero(rules->deadline),
        .priority = number_of(graph, id, ATTR_Priority),
        .constraints = rules->constraints,
        .scheduling = rules->scheduling,
        .resource_calendars = rules->resource_calendars,
        .milestone_type = rules->milestone_type,
        .splits = rules->splits,
        .leveling_delay = seconds_of(rules->delay > 0 ? rules->delay : NO_TIME),
        .is_delay_elapsed = rules->is_delay_elapsed,
        .actual_start = exporter_moment(graph_get(graph, time, ATTR_ActualStart), false),
        .actual_finish = exporter_moment(graph_get(graph, time, ATTR_ActualFinish), true),
        .completion = number_of(graph, time, ATTR_Completion),
        .completion_kind = later(property_word(&completion_type_place, completion_type), 0),
        .suspend = exporter_or_zero(rules->suspend),
        .resume = exporter_or_zero(rules->resume),
        .expected_finish = exporter_or_zero(rules->expected_finish),
    };
}

/* What is booked to a task counts, as it does when the task is scheduled. Without a status date
 * such a task stays as it is planned, and has not started. But P6 takes no actuals on an activity
 * that has not, so there it has, and is expected to finish as planned. */
static void add_progress(struct exporter *exporter, const struct task_times *times,
                         struct outline_task *task)
{
    struct task_progress progress = task_progress_read(exporter->timelines, times);
    if (progress.is_pinned && !exporter->is_for_p6)
        return;
    if (progress.is_pinned && progress.actual.finish == NO_TIME)
        task->expected_finish = task->finish;
    task->actual_start = exporter_or_zero(progress.actual.start);
    task->actual_finish = exporter_or_zero(progress.actual.finish);
    task->remaining = seconds_of(task->actual_finish ? NO_TIME : progress.remaining);
    if (task->actual_finish ||
        (!isnan(progress.completion) && !task_states_progress(exporter->graph, times->id)))
        task->completion = STATED(progress.completion);
}

static void add_forecast(const struct task_forecast *forecast, struct outline_task *task)
{
    task->early_start = exporter_or_zero(forecast->early.start);
    task->early_finish = exporter_or_zero(forecast->early.finish);
    task->late_start = exporter_or_zero(forecast->floats.late_start);
    task->late_finish = exporter_or_zero(forecast->floats.late_finish);
    task->total_float = seconds_of(forecast->floats.total);
    task->free_float = seconds_of(forecast->floats.free);
    if (task->total_float.is_given)
        task->is_critical = STATED(forecast->floats.is_critical);
}

static bool is_pinned(struct timeline_cache *timelines, entity_id task)
{
    struct task_times times = task_times_read(timelines, task);
    return task_progress_read(timelines, &times).is_pinned;
}

/* Whether the tool would start a task earlier than we do. One that nothing holds stays where it is
 * here, and would go to the plan's start. P6 also has no levelling delays, may have been given an
 * earlier start, and follows the actual dates of a task that stays as planned here. */
static bool would_move(struct exporter *exporter, entity_id task, struct driver driver)
{
    if (driver.kind == DRIVEN_BY_NOTHING)
        return true;
    if (!exporter->is_for_p6)
        return false;
    if (driver.kind == DRIVEN_BY_SCHEDULE_START)
        return plan_rules_of(exporter->timelines, task)->start > exporter->outline->start;
    if (driver.kind == DRIVEN_BY_LINK)
        return is_pinned(exporter->timelines, driver.predecessor);
    return driver.kind == DRIVEN_BY_DELAY;
}

/* Its start has any levelling delay in it. */
static void hold_in_place(struct exporter *exporter, entity_id id, struct driver driver,
                          struct outline_task *task)
{
    bool is_placed =
        task->scheduling == SCHEDULED_BY_TASK || task->scheduling == SCHEDULED_BY_RESOURCES;
    if (!is_placed || task->actual_start || task->start <= exporter->outline->start ||
        !would_move(exporter, id, driver))
        return;
    if (task->leveling_delay.is_given)
        outline_omit(exporter->outline, "levelling delays", 0);
    task->not_before = task->start;
    task->leveling_delay = (struct stated){0};
}

struct task_walk {
    struct bitset seen, other_schedules;
    struct forecast *forecast;
    const struct plan_rules *rules; /* the outline's */
};

/* A tool's file has one set of rules. */
static void note_other_rules(struct exporter *exporter, struct task_walk *walk,
                             const struct plan_rules *rules)
{
    if (bitset_add(&walk->other_schedules, rules->owner))
        outline_omit(exporter->outline, "rules and status dates of other schedules", 0);
}

static void add_tree(struct exporter *exporter, struct task_walk *walk, entity_id id,
                     const char *parent, int depth)
{
    const struct graph *graph = exporter->graph;
    if (depth >= NESTING_MAX_DEPTH || !bitset_add(&walk->seen, id))
        return;
    struct task_times times = task_times_read(exporter->timelines, id);
    struct outline_task task = read_task(exporter, &times);
    struct id_list children = nesting_children(graph, &task_selector, id);
    const struct task_forecast *forecast = forecast_of(walk->forecast, id);
    task.parent = parent;
    if (!parent && plan_rules_of(exporter->timelines, id)->owner != walk->rules->owner)
        note_other_rules(exporter, walk, plan_rules_of(exporter->timelines, id));
    if (!children.count)
        add_progress(exporter, &times, &task);
    if (forecast && task.start && !task.actual_finish)
        add_forecast(forecast, &task);
    if (forecast && !children.count)
        hold_in_place(exporter, id, forecast->driver, &task);
    SCRATCH_PUSH(&exporter->outline->tasks, task);
    struct task_links links = sequences_into(graph, id);
    for (size_t i = 0; i < links.count; i++)
        add_link(exporter, &links.items[i], &times, task.item.uid);
    exporter_add_codes(exporter, id, task.item.uid);
    exporter_add_fields(exporter, id, (struct outline_field){.task = task.item.uid});
    for (size_t i = 0; i < children.count; i++)
        add_tree(exporter, walk, children.items[i], task.item.uid, depth + 1);
}

static int64_t first_start(const struct graph *graph, struct id_list tasks)
{
    int64_t first = NO_TIME;
    for (size_t i = 0; i < tasks.count; i++) {
        entity_id time = graph_reference(graph, tasks.items[i], ATTR_TaskTime);
        first = earlier(first, times_moment(graph_get(graph, time, ATTR_ScheduleStart), false));
    }
    return first;
}

/* Our tasks don't wait for their schedule's start, so the plan starts with the first of them. In P6
 * all wait for it, and in MS Project only those without links. */
static int64_t plan_start(const struct exporter *exporter, const struct plan_rules *rules,
                          int64_t first)
{
    enum conventions conventions = rules->options.conventions;
    if (conventions == CONVENTIONS_MUSTER || rules->start == NO_TIME)
        return first;
    if (conventions == CONVENTIONS_MS_PROJECT && exporter->is_for_p6)
        return earlier(rules->start, first);
    return rules->start;
}

static void add_rules(struct exporter *exporter, const struct plan_rules *rules, struct id_list all)
{
    struct outline *outline = exporter->outline;
    outline->rules = rules->options;
    outline->status_time = exporter_or_zero(rules->status_date);
    outline->must_finish_by = exporter_or_zero(rules->must_finish_by);
    outline->critical_float = (double)timeline_seconds(exporter->timeline, rules->critical_float);
    outline->start =
        exporter_or_zero(plan_start(exporter, rules, first_start(exporter->graph, all)));
}

void exporter_add_tasks(struct exporter *exporter, entity_id schedule, struct id_list all,
                        int64_t now)
{
    const struct graph *graph = exporter->graph;
    struct task_walk walk = {
        .forecast = forecast_take(graph, now),
        .rules = plan_rules_of(exporter->timelines, schedule ? schedule : id_list_first(all))};
    struct id_list roots = row_order_roots(graph, &task_selector);
    add_rules(exporter, walk.rules, all);
    for (size_t i = 0; i < roots.count; i++)
        add_tree(exporter, &walk, roots.items[i], NULL, 0);
    /* What is left is nested in a circle. */
    for (size_t i = 0; i < all.count; i++)
        add_tree(exporter, &walk, all.items[i], NULL, 0);
    bitset_free(&walk.seen);
    bitset_free(&walk.other_schedules);
    forecast_return(walk.forecast);
}
