#include "model/plan/work.h"

#include <math.h>

#include "model/base/number.h"
#include "model/entities/assignments.h"
#include "model/entities/constraints.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/resources.h"
#include "model/entities/selectors.h"

static void set_work(struct planner *planner, struct allocation *allocation, int64_t work)
{
    if (work == allocation->work || work == NO_TIME)
        return;
    allocation->work = work;
    VECTOR_PUSH(&planner->reallocated, allocation->id);
    planner_set_usage(planner, allocation->id, ATTR_ScheduleWork,
                      value_string(duration_format_seconds((double)work)));
    planner_redate(planner, allocation->id);
}

/* Sets the usage at which the work fills `share` of its tasks' time. Tasks with a usage of their
 * own keep it. False if no usage would do. */
static bool fit_usage(struct planner *planner, const struct allocation *allocation, double share)
{
    double work = (double)allocation->work;
    double time = 0;
    for (size_t i = 0; i < allocation->count; i++) {
        const struct task_assignment *on_task = &allocation->assignments[i];
        double duration = share * (double)later(on_task->task.duration, 0);
        if (on_task->has_own_usage)
            work -= on_task->usage * duration;
        else
            time += duration;
    }
    if (time <= 0 || work <= 0)
        return allocation->work == 0;
    if (number_tidy(work / time) != allocation->usage)
        planner_set_usage(planner, allocation->id, ATTR_ScheduleUsage,
                          value_real(number_tidy(work / time)));
    planner_redate(planner, allocation->id);
    return true;
}

void work_shift_remaining(struct planner *planner, const struct task_times *before)
{
    const struct graph *graph = planner->timelines.graph;
    entity_id time = graph_reference(graph, before->id, ATTR_TaskTime);
    struct duration stated;
    if (!times_duration(graph_get(graph, time, ATTR_RemainingTime), &stated) ||
        graph_get(graph, time, ATTR_ActualFinish).kind)
        return;
    struct task_times now = task_times_read(&planner->timelines, before->id);
    if (before->duration == NO_TIME || now.duration == NO_TIME || now.duration == before->duration)
        return;
    int64_t remaining =
        later(timeline_seconds(now.timeline, stated) + now.duration - before->duration, 0);
    planner_set_task_time(planner, now.id, ATTR_RemainingTime,
                          value_string(timeline_format(now.timeline, remaining)));
}

/* From its task's start to its own finish. */
static int64_t time_needed(const struct allocation *allocation, size_t index)
{
    int64_t need = allocation_need(allocation, index);
    return need == NO_TIME ? need
                           : need + timeline_seconds(allocation->assignments[index].task.timeline,
                                                     allocation->delay);
}

/* Work that was only implied is written down first, so that it stays. */
static void set_duration(struct planner *planner, const struct task_times *task, int64_t duration)
{
    const struct graph *graph = planner->timelines.graph;
    if (duration == task->duration || duration == NO_TIME ||
        nesting_child_count(graph, &task_selector, task->id))
        return;
    struct id_list resources = assignment_resources(graph, task->id);
    for (size_t i = 0; i < resources.count && task->duration != NO_TIME; i++) {
        struct allocation other = allocation_read(&planner->timelines, resources.items[i]);
        if (other.works && other.work == NO_TIME)
            set_work(planner, &other, allocation_implied_work(graph, &other));
    }
    planner_set_task_time(planner, task->id, ATTR_ScheduleDuration,
                          value_string(timeline_format(task->timeline, duration)));
    planner_seed(planner, task, SEED_TIMES | SEED_PLANNED);
    work_shift_remaining(planner, task);
    if (task->duration == NO_TIME)
        work_follow_duration(planner, task->id, NO_TIME, NULL);
}

static int64_t longest_need(struct planner *planner, entity_id task, entity_id except)
{
    struct id_list resources = assignment_resources(planner->timelines.graph, task);
    int64_t longest = NO_TIME;
    for (size_t i = 0; i < resources.count; i++) {
        struct allocation other = allocation_read(&planner->timelines, resources.items[i]);
        if (other.works && other.id != except)
            longest = later(longest, time_needed(&other, allocation_index_of(&other, task)));
    }
    return longest;
}

/* Each task lasts as long as the longest of its allocations needs; or, if `only_grow`, no less. */
static void fit_tasks(struct planner *planner, const struct allocation *allocation, bool only_grow)
{
    for (size_t i = 0; i < allocation->count; i++) {
        const struct task_times *task = &allocation->assignments[i].task;
        int64_t need = time_needed(allocation, i);
        if ((task->duration == NO_TIME && need <= 0) || allocation->assignments[i].usage == 0)
            continue;
        if (!only_grow || task->duration == NO_TIME)
            set_duration(planner, task,
                         later(need, longest_need(planner, task->id, allocation->id)));
        else if (need > task->duration)
            set_duration(planner, task, need);
    }
}

void work_follow_delay(struct planner *planner, entity_id resource)
{
    struct allocation allocation = allocation_read(&planner->timelines, resource);
    if (allocation.works && allocation.work != NO_TIME)
        fit_tasks(planner, &allocation, true);
    planner_redate(planner, resource);
}

void work_time_task(struct planner *planner, entity_id task)
{
    struct task_times times = task_times_read(&planner->timelines, task);
    int64_t need = times.duration == NO_TIME ? longest_need(planner, task, 0) : NO_TIME;
    if (need > 0)
        set_duration(planner, &times, need);
}

/* How much of its tasks' time an allocation took: less than all if it finished early. */
static double share_of_time(const struct allocation *allocation)
{
    if (!allocation || allocation->work <= 0)
        return 1;
    double work = (double)allocation->work;
    if (work >= allocation->weight - 0.5 || work >= ALLOCATION_MAX_WORK)
        return 1;
    return work / allocation->weight;
}

static void follow_work(struct planner *planner, const struct allocation *now,
                        const struct allocation *before, unsigned fixed)
{
    bool all_timed = true;
    for (size_t i = 0; i < now->count; i++)
        all_timed = all_timed && now->assignments[i].task.duration != NO_TIME;
    if (fixed || !all_timed || !fit_usage(planner, now, share_of_time(before)))
        fit_tasks(planner, now, !fixed);
}

static bool store_quantity(struct planner *planner, entity_id resource, struct quantity quantity)
{
    struct edit *edit = planner->edit;
    quantity = allocation_in_rates_unit(edit->graph, resource, quantity);
    /* Half a door can't be bought. */
    if (quantity.unit.dimension == DIMENSION_COUNT)
        quantity.value = ceil(quantity.value);
    planner_redate(planner, resource);
    return resource_set_base_quantity(edit, resource, quantity);
}

/* Work that the base quantities state is treated as if a productivity gave it, for as long as no
 * other work has been given. */
static struct output output_of(const struct graph *graph, const struct allocation *allocation)
{
    struct output output = allocation_output(graph, allocation);
    int64_t stated = output.measured ? NO_TIME : allocation_stated_work(graph, allocation->id);
    if (stated == NO_TIME || (allocation->work != NO_TIME && allocation->work != stated))
        return output;
    return (struct output){.applies = true, .measured = 1, .is_work = true, .work = stated};
}

void work_follow_stated(struct planner *planner, const struct allocation *before,
                        int64_t stated_before)
{
    const struct graph *graph = planner->timelines.graph;
    int64_t stated = allocation_stated_work(graph, before->id);
    if (stated == NO_TIME || stated == stated_before)
        return;
    struct allocation now = allocation_read(&planner->timelines, before->id);
    struct allocation old = now;
    unsigned fixed = constraints_fixed(graph, now.id);
    bool has_other_work = (fixed & FIXED_WORK) || allocation_output(graph, &now).measured ||
                          (stated_before != NO_TIME && before->work != stated_before);
    if (!now.count || now.work == stated)
        return;
    if (has_other_work && now.work != NO_TIME) {
        WARN(planner->edit, "work-kept",
             "%s has other work than its base quantities state, and keeps it. To change that, send "
             "usage.scheduleWork.",
             reference_describe(graph, now.id));
        return;
    }
    set_work(planner, &now, stated);
    follow_work(planner, &now, &old, fixed);
}

static bool is_derivable(struct output output, bool may_be_empty)
{
    return output.applies && (output.measured || (may_be_empty && !output.lacking.count));
}

bool work_follow_output(struct planner *planner, entity_id resource, bool may_be_empty)
{
    const struct graph *graph = planner->timelines.graph;
    struct allocation now = allocation_read(&planner->timelines, resource);
    struct allocation before = now;
    struct output output = output_of(graph, &now);
    unsigned fixed = constraints_fixed(graph, resource);
    if (!is_derivable(output, may_be_empty))
        return true;
    if (!output.is_work)
        return store_quantity(planner, resource, output.quantity);
    if (output.work == now.work || ((fixed & FIXED_WORK) && now.work != NO_TIME))
        return true;
    set_work(planner, &now, output.work);
    follow_work(planner, &now, &before, fixed);
    return true;
}

static bool same_tasks(const struct allocation *a, const struct allocation *b, bool *same_usage)
{
    bool same = a->count == b->count;
    *same_usage = a->usage == b->usage;
    /* Giving a task its own usage moves it in the list. */
    struct multimap positions = {0};
    for (size_t i = 0; i < b->count; i++)
        multimap_add(&positions, b->assignments[i].task.id, i);
    for (size_t i = 0; i < a->count; i++) {
        const struct set *position = multimap_get(&positions, a->assignments[i].task.id);
        same = same && position->count;
        *same_usage = *same_usage && (!position->count || b->assignments[position->one].usage ==
                                                              a->assignments[i].usage);
    }
    multimap_free(&positions);
    return same;
}

static bool states_usage(const struct allocation *allocation)
{
    for (size_t i = 0; i < allocation->count; i++) {
        if (allocation->assignments[i].has_own_usage)
            return true;
    }
    return allocation->has_usage;
}

/* It has a usage of 0 on all its tasks. */
static bool is_unused(const struct allocation *allocation)
{
    for (size_t i = 0; i < allocation->count; i++) {
        if (allocation->assignments[i].usage != 0)
            return false;
    }
    return allocation->count && allocation->works;
}

/* Whether the work of an allocation comes from elsewhere than its usage: from this edit, from
 * `fixed`, or from a productivity. */
static bool has_given_work(const struct graph *graph, const struct allocation *now,
                           const struct allocation *before)
{
    bool is_new = !before || now->work != before->work;
    if (now->work > 0 && (is_new || (constraints_fixed(graph, now->id) & FIXED_WORK)))
        return true;
    struct output output = output_of(graph, now);
    return output.measured && output.is_work && output.work > 0;
}

/* Work that is given can't be done by nobody, so then the usage is calculated from it. */
static void drop_zero_usage(struct planner *planner, struct allocation *now,
                            const struct allocation *before)
{
    if (!before || !is_unused(before))
        WARN(planner->edit, "usage-calculated",
             "%s has work, so its usage is calculated from that, and is not 0. For no work, send a "
             "scheduleWork of PT0H too.",
             reference_describe(planner->timelines.graph, now->id));
    assignment_mark_zero_usage(planner->edit, now->id, false);
    *now = allocation_read(&planner->timelines, now->id);
}

static bool follow_resource(struct planner *planner, struct allocation now,
                            const struct allocation *before, bool keeps_quantity)
{
    const struct graph *graph = planner->timelines.graph;
    entity_id resource = now.id;
    bool same_usage = !states_usage(&now);
    bool new_tasks = !before || !same_tasks(&now, before, &same_usage);
    bool new_work = now.work != NO_TIME && (!before || now.work != before->work);
    if (!new_tasks && !new_work && same_usage && (now.work != NO_TIME || before->work == NO_TIME))
        return true;
    if (before || now.count)
        planner_redate(planner, resource);
    if (!now.count)
        return true;

    struct output output = output_of(graph, &now);
    unsigned fixed = constraints_fixed(graph, resource);
    if (output.measured && !output.is_work && new_tasks && !keeps_quantity &&
        !store_quantity(planner, resource, output.quantity))
        return false;
    if (!now.works)
        return true;
    bool produced = output.measured && output.is_work;
    if (produced && (now.work == NO_TIME || (new_tasks && !new_work && !(fixed & FIXED_WORK)))) {
        set_work(planner, &now, output.work);
        new_work = true;
        same_usage = !states_usage(&now);
    }

    bool keeps_work = now.work != NO_TIME &&
                      (produced || (fixed & FIXED_WORK) || allocation_full_work(&now) == NO_TIME);
    if (new_work && same_usage)
        follow_work(planner, &now, new_tasks ? NULL : before, fixed);
    else if (new_work || (new_tasks && keeps_work))
        fit_tasks(planner, &now, true);
    else if (now.work != NO_TIME && !new_tasks && (fixed || keeps_work))
        fit_tasks(planner, &now, false);
    else if (allocation_full_work(&now) != NO_TIME)
        set_work(planner, &now,
                 llround((double)allocation_full_work(&now) *
                         share_of_time(new_tasks || now.work == NO_TIME ? NULL : before)));
    return true;
}

bool work_follow_resource(struct planner *planner, entity_id resource,
                          const struct allocation *before, bool keeps_quantity)
{
    struct allocation now = allocation_read(&planner->timelines, resource);
    if (before && !before->count)
        before = NULL; /* what it said as a pool, it now says as an allocation */
    if (is_unused(&now) && !has_given_work(planner->timelines.graph, &now, before)) {
        set_work(planner, &now, 0);
        planner_redate(planner, resource);
        return true;
    }
    if (is_unused(&now)) {
        drop_zero_usage(planner, &now, before);
        before = NULL;
    } else if (before && is_unused(before) && now.work == 0) {
        now.work = NO_TIME; /* it had none only for want of a usage */
        before = NULL;
    }
    return follow_resource(planner, now, before, keeps_quantity);
}

static bool follow_duration(struct planner *planner, entity_id resource, entity_id task,
                            int64_t before, const struct path *path)
{
    const struct graph *graph = planner->timelines.graph;
    struct allocation now = allocation_read(&planner->timelines, resource);
    struct task_assignment *on_task = &now.assignments[allocation_index_of(&now, task)];
    int64_t duration = on_task->task.duration;
    if (!now.works || duration == NO_TIME)
        return true;
    if (now.work == NO_TIME) {
        set_work(planner, &now, allocation_implied_work(graph, &now));
        /* Work from a productivity may take longer, or less long, than the task at its usage. */
        if (now.work != allocation_full_work(&now) &&
            !(constraints_fixed(graph, resource) & FIXED_USAGE))
            fit_usage(planner, &now, 1);
        return true;
    }
    if (on_task->usage == 0)
        return true;
    struct allocation earlier_state = now;
    on_task->task.duration = before;
    allocation_weigh(&earlier_state);
    int64_t need = allocation_need(&earlier_state, (size_t)(on_task - now.assignments));
    on_task->task.duration = duration;
    int64_t delay = timeline_seconds(on_task->task.timeline, now.delay);
    /* On its own calendar it may need less than the task lasts, and yet be what the task waits for.
     */
    bool sets_duration = path && on_task->task.rules->scheduling == SCHEDULED_BY_RESOURCES &&
                         need + delay >= longest_need(planner, task, 0);
    int64_t end = need == NO_TIME ? need : need + delay;
    if (!sets_duration &&
        (end == duration ||
         ((end < before || (before == NO_TIME && now.count == 1)) && end < duration)))
        return true; /* it finished early, and still does */

    unsigned fixed = constraints_fixed(graph, resource);
    if (!fixed && output_of(graph, &now).measured)
        fixed = FIXED_WORK;
    if (!(fixed & FIXED_WORK)) {
        bool spanned = fabs((double)now.work - earlier_state.weight) <= 0.5 || now.count == 1;
        set_work(planner, &now,
                 spanned && !delay
                     ? allocation_full_work(&now)
                     : later(0, now.work +
                                    llround(on_task->usage * (double)(duration - later(end, 0)))));
        return true;
    }
    if ((fixed & FIXED_USAGE) == 0 && fit_usage(planner, &now, 1))
        return true;
    return !path || FAIL_AT(planner->edit->error, ERROR_FIXED, path,
                            "The duration of %s can't change so, because %s has fixed work%s. "
                            "Change its \"fixed\", or edit its work instead.",
                            reference_describe(graph, task), reference_describe(graph, resource),
                            fixed & FIXED_USAGE ? " and fixed usage" : " that would not fit");
}

bool work_follow_duration(struct planner *planner, entity_id task, int64_t before,
                          const struct path *path)
{
    struct id_list resources = assignment_resources(planner->timelines.graph, task);
    for (size_t i = 0; i < resources.count; i++) {
        if (!follow_duration(planner, resources.items[i], task, before, path))
            return false;
    }
    return true;
}
