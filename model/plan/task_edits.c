#include "model/plan/task_edits.h"

#include <string.h>

#include "model/entities/nesting.h"
#include "model/entities/properties.h"
#include "model/entities/selectors.h"
#include "model/entities/tasks.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_network.h"
#include "model/plan/work.h"

static const char *stored_text(const struct graph *graph, struct value time,
                               ifc_attribute attribute)
{
    const char *text = value_text(graph_attribute(graph, time, attribute));
    return scratch_copy(text);
}

/* All but its `times` and its parent. */
static struct task_state read_texts(const struct graph *graph, entity_id task)
{
    struct value time = graph_instance(graph, graph_reference(graph, task, ATTR_TaskTime));
    struct task_state state = {
        .start = stored_text(graph, time, ATTR_ScheduleStart),
        .finish = stored_text(graph, time, ATTR_ScheduleFinish),
        .duration = stored_text(graph, time, ATTR_ScheduleDuration),
        .duration_type = stored_text(graph, time, ATTR_DurationType),
        .actual_start = stored_text(graph, time, ATTR_ActualStart),
        .actual_finish = stored_text(graph, time, ATTR_ActualFinish),
        .remaining = stored_text(graph, time, ATTR_RemainingTime),
    };
    value_number(graph_attribute(graph, time, ATTR_Completion), &state.completion);
    return state;
}

struct task_state task_state_read(struct timeline_cache *timelines, entity_id task)
{
    struct task_state state = read_texts(timelines->graph, task);
    state.times = task_times_read_old(timelines, task);
    state.parent = nesting_parent(timelines->graph, &task_selector, task);
    return state;
}

struct task_state task_state_new(entity_id task)
{
    return (struct task_state){.times = {.id = task,
                                         .start = NO_TIME,
                                         .finish = NO_TIME,
                                         .duration = NO_TIME,
                                         .rules = &plain_task_rules}};
}

static bool differs(const char *before, const char *after)
{
    return (before || after) && !text_equal(before, after);
}

/* It has a value, and another than it had. */
static bool is_edited(const char *before, const char *after)
{
    return after && differs(before, after);
}

static bool set_duration_by_finish(struct planner *planner, entity_id task, const struct path *path)
{
    const struct graph *graph = planner->timelines.graph;
    struct task_times times = task_times_read(&planner->timelines, task);
    if (!graph_text(graph, graph_reference(graph, task, ATTR_TaskTime), ATTR_ScheduleStart))
        return true;
    if (times.finish < times.start)
        return FAIL_AT(planner->edit->error, ERROR_BROKEN_RULE, path,
                       "This is before the task's start, %s.", moment_format(times.start));
    int64_t duration = timeline_between(times.timeline, times.start, times.finish);
    for (size_t i = 0; i < times.rules->splits.count; i++) {
        const struct split *split = &times.rules->splits.items[i];
        if (duration > split->after)
            duration = later(duration - split->gap, split->after);
    }
    planner_set_task_time(planner, task, ATTR_ScheduleDuration,
                          value_string(timeline_format(times.timeline, duration)));
    return true;
}

/* A start that is typed in becomes the task's `notBefore`, if anything else would move it. */
static void hold_start(struct planner *planner, entity_id task, const char *start, unsigned changed)
{
    const struct graph *graph = planner->timelines.graph;
    bool has_limit = property_get(graph, task, &not_before_place).kind;
    bool limit_is_edited = has_limit && (changed & EDITED_NOT_BEFORE);
    bool starts_with_schedule =
        plan_rules_of(&planner->timelines, task)->options.conventions != CONVENTIONS_MUSTER;
    bool would_move = has_limit || starts_with_schedule || task_network_is_linked(graph, task) ||
                      nesting_child_count(graph, &task_selector, task);
    bool is_manual =
        task_times_read(&planner->timelines, task).rules->scheduling == SCHEDULED_MANUALLY;
    if (would_move && !is_manual && !limit_is_edited)
        property_set_text(planner->edit, task, &not_before_place, start);
    planner_set_delay(planner, task, NULL, 0);
}

static bool follow_times(struct planner *planner, const struct task_state *before,
                         const struct task_state *after, unsigned changed, const struct path *path)
{
    entity_id task = before->times.id;
    bool has_new_start = is_edited(before->start, after->start);
    if (has_new_start)
        hold_start(planner, task, after->start, changed);
    bool has_new_finish = is_edited(before->finish, after->finish);
    if (has_new_finish && !is_edited(before->duration, after->duration))
        return set_duration_by_finish(planner, task, PATH_KEY(path, "scheduleFinish"));

    /* A file may give only the dates. Moving the start then keeps the length. */
    bool has_only_dates = !before->duration && !after->duration && after->finish;
    if (has_only_dates && has_new_start && before->times.duration != NO_TIME) {
        struct timeline *timeline = task_times_read(&planner->timelines, task).timeline;
        planner_set_task_time(planner, task, ATTR_ScheduleDuration,
                              value_string(timeline_format(timeline, before->times.duration)));
    }
    bool lost_duration = before->duration && !after->duration;
    bool lost_start = before->start && !after->start;
    if (lost_duration || (lost_start && !has_new_finish))
        planner_set_task_time(planner, task, ATTR_ScheduleFinish, VALUE_NONE);
    return true;
}

static bool times_differ(const struct task_state *before, const struct task_state *after)
{
    return differs(before->start, after->start) || differs(before->finish, after->finish) ||
           differs(before->duration, after->duration) ||
           differs(before->duration_type, after->duration_type);
}

static bool progress_differs(const struct task_state *before, const struct task_state *after)
{
    return differs(before->actual_start, after->actual_start) ||
           differs(before->actual_finish, after->actual_finish) ||
           differs(before->remaining, after->remaining) || before->completion != after->completion;
}

static void follow_parent(struct planner *planner, entity_id task, entity_id old_parent)
{
    const struct graph *graph = planner->timelines.graph;
    entity_id parent = nesting_parent(graph, &task_selector, task);
    if (old_parent)
        planner_seed(planner, &(struct task_times){.id = old_parent}, SEED_CHILDREN);
    if (parent && nesting_child_count(graph, &task_selector, parent) == 1)
        planner_seed(planner, &(struct task_times){.id = parent}, SEED_CHILDREN);
}

static bool follow_duration(struct planner *planner, const struct task_times *before,
                            const struct path *path)
{
    if (nesting_child_count(planner->timelines.graph, &task_selector, before->id))
        return true;
    bool has_changed =
        task_times_read(&planner->timelines, before->id).duration != before->duration;
    if (has_changed && !work_follow_duration(planner, before->id, before->duration, path))
        return false;
    work_time_task(planner, before->id);
    return true;
}

bool task_edits_follow(struct planner *planner, struct task_state before,
                       struct edited_fields fields, const struct path *path)
{
    entity_id task = before.times.id;
    const struct path *time_path = PATH_KEY(path, "taskTime");
    bool is_retimed = false;
    bool has_progressed = false;
    if (fields.changed & EDITED_TASK_TIME) {
        struct task_state after = read_texts(planner->timelines.graph, task);
        if (edited_fields_mean_both(fields, EDITED_START | EDITED_FINISH, EDITED_DURATION,
                                    before.duration))
            before.finish = NULL; /* so that it counts as edited, even if it is the stored one */
        is_retimed = times_differ(&before, &after);
        if (is_retimed && !follow_times(planner, &before, &after, fields.changed, time_path))
            return false;
        has_progressed = progress_differs(&before, &after);
        if (is_retimed && !differs(before.remaining, after.remaining))
            work_shift_remaining(planner, &before.times);
    }
    struct task_times announced = before.times;
    if (fields.changed & EDITED_PARENT) {
        follow_parent(planner, task, before.parent);
        announced = task_state_new(task).times; /* to its new parent, any date is news */
    }
    unsigned reasons = 0;
    if (fields.changed & (EDITED_PARENT | EDITED_PREDECESSORS))
        reasons |= SEED_TIMES | SEED_LINKS;
    if (is_retimed || (fields.changed & EDITED_TASK_RULES))
        reasons |= SEED_TIMES | SEED_PLANNED;
    if (has_progressed ||
        (fields.changed & (EDITED_NOT_BEFORE | EDITED_IS_MILESTONE | EDITED_SCHEDULE)))
        reasons |= SEED_TIMES;
    if (reasons)
        planner_seed(planner, &announced, reasons);
    return !is_retimed ||
           follow_duration(planner, &before.times, PATH_KEY(time_path, "scheduleDuration"));
}
