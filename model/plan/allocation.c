#include "model/plan/allocation.h"

#include <math.h>

#include "model/entities/assignments.h"
#include "model/entities/open_planner.h"
#include "model/entities/quantities.h"
#include "model/entities/resource_classes.h"
#include "model/entities/tasks.h"
#include "model/entities/times.h"

int64_t allocation_whole_seconds(double seconds)
{
    return llround(fmin(seconds, ALLOCATION_MAX_WORK));
}

struct allocation allocation_read_with(const struct graph *graph, entity_id resource,
                                       task_reader *read, void *context)
{
    struct id_list tasks = assignment_tasks(graph, resource);
    entity_id time = graph_reference(graph, resource, ATTR_Usage);
    struct allocation allocation = {.id = resource,
                                    .works = resource_class_of(graph, resource)->works,
                                    .work = NO_TIME,
                                    .assignments =
                                        scratch(tasks.count * sizeof(struct task_assignment)),
                                    .count = tasks.count};
    allocation.has_usage =
        value_number(graph_get(graph, time, ATTR_ScheduleUsage), &allocation.usage) &&
        allocation.usage > 0;
    bool may_have_sets = (tasks.count || (time && !allocation.has_usage)) &&
                         graph_count(graph, IfcPropertySet) &&
                         properties_sets(graph, resource).count;
    if (!allocation.has_usage) {
        allocation.has_usage = may_have_sets && assignment_has_zero_usage(graph, resource);
        allocation.usage = allocation.has_usage ? 0 : 1;
    }
    const char *text = graph_text(graph, time, ATTR_ScheduleWork);
    struct duration work;
    if (allocation.works && text && duration_parse(text, &work) && work.months == 0 &&
        !duration_is_negative(work))
        allocation.work = allocation_whole_seconds(working_time_seconds(graph, resource, work));
    if (!tasks.count || !may_have_sets ||
        !times_duration(property_get(graph, resource, &start_delay_place), &allocation.delay))
        allocation.delay = (struct duration){0};
    struct multimap own_usages = assignment_own_usages(graph, resource);
    for (size_t i = 0; i < tasks.count; i++) {
        struct task_assignment *on_task = &allocation.assignments[i];
        on_task->task = read(context, tasks.items[i]);
        const struct set *own = multimap_get(&own_usages, tasks.items[i]);
        on_task->has_own_usage =
            own->count ? assignment_usage(graph, own->one, &on_task->usage)
                       : open_planner_usage(graph, resource, tasks.items[i], &on_task->usage);
        if (!on_task->has_own_usage)
            on_task->usage = allocation.usage;
    }
    multimap_free(&own_usages);
    allocation_weigh(&allocation);
    return allocation;
}

static struct task_times read_afresh(void *timelines, entity_id task)
{
    return task_times_read(timelines, task);
}

struct allocation allocation_read(struct timeline_cache *timelines, entity_id resource)
{
    return allocation_read_with(timelines->graph, resource, read_afresh, timelines);
}

void allocation_weigh(struct allocation *allocation)
{
    allocation->weight = 0;
    for (size_t i = 0; i < allocation->count; i++)
        allocation->weight += allocation->assignments[i].usage *
                              (double)later(allocation->assignments[i].task.duration, 0);
}

int64_t allocation_full_work(const struct allocation *allocation)
{
    for (size_t i = 0; i < allocation->count; i++) {
        if (allocation->assignments[i].task.duration != NO_TIME)
            return allocation_whole_seconds(allocation->weight);
    }
    return NO_TIME;
}

double allocation_share(const struct allocation *allocation, size_t index)
{
    const struct task_assignment *own = &allocation->assignments[index];
    if (allocation->count == 1)
        return 1;
    return allocation->weight > 0
               ? own->usage * (double)later(own->task.duration, 0) / allocation->weight
               : 1 / (double)allocation->count;
}

int64_t allocation_need(const struct allocation *allocation, size_t index)
{
    const struct task_assignment *own = &allocation->assignments[index];
    if (own->usage == 0)
        return 0;
    if (allocation->work == NO_TIME)
        return own->task.duration;
    /* Work is whole seconds, so what spans its task may be a fraction off. */
    if (allocation->weight > 0 && fabs((double)allocation->work - allocation->weight) <= 0.5)
        return own->task.duration;
    return allocation_whole_seconds((double)allocation->work * allocation_share(allocation, index) /
                                    own->usage);
}

int64_t allocation_stated_seconds(const struct graph *graph, entity_id resource, const char *name,
                                  struct timeline *timeline, double share)
{
    const char *set = resource_class_of(graph, resource)->quantity_set;
    struct quantity quantity;
    if (!set || !quantity_get(graph, properties_find(graph, resource, set, name), &quantity))
        return NO_TIME;
    double unit = quantity.unit.name
                      ? unit_working_seconds(quantity.unit, timeline_lengths(timeline))
                      : SECONDS_PER_HOUR;
    return allocation_whole_seconds(fmax(quantity.value, 0) * unit * share);
}

static double seconds_of(const struct graph *graph, entity_id resource, struct quantity time)
{
    if (!time.unit.name)
        return time.value * SECONDS_PER_HOUR;
    return time.value * unit_working_seconds(time.unit, working_time_lengths(graph, resource));
}

static bool find_time(const struct graph *graph, entity_id resource, const char *name,
                      struct quantity *time)
{
    const char *set = resource_class_of(graph, resource)->quantity_set;
    return quantity_get(graph, properties_find(graph, resource, set, name), time) &&
           time->value >= 0;
}

int64_t allocation_stated_work(const struct graph *graph, entity_id resource)
{
    ifc_type type = graph_type(graph, resource);
    struct quantity time;
    if (type == IfcConstructionEquipmentResource && find_time(graph, resource, "UsageTime", &time))
        return allocation_whole_seconds(seconds_of(graph, resource, time));
    if (type != IfcLaborResource || !find_time(graph, resource, "StandardWork", &time))
        return NO_TIME;
    double seconds = seconds_of(graph, resource, time);
    if (find_time(graph, resource, "OvertimeWork", &time))
        seconds += seconds_of(graph, resource, time);
    return allocation_whole_seconds(seconds);
}

/* On a pool with a capacity, a base quantity of 1 only names the unit that it is counted in. */
static bool base_time(const struct graph *graph, const struct allocation *allocation,
                      struct quantity *time)
{
    entity_id quantity = graph_reference(graph, allocation->id, ATTR_BaseQuantity);
    if (!allocation->works || graph_type(graph, quantity) != IfcQuantityTime ||
        !quantity_get(graph, quantity, time))
        return false;
    return time->value > 0 && !(allocation->has_usage && time->value == 1);
}

int64_t allocation_base_work(const struct graph *graph, const struct allocation *allocation)
{
    struct quantity time;
    if (!base_time(graph, allocation, &time))
        return NO_TIME;
    if (text_equal(time.unit.name, "calendar-week"))
        time.unit = unit_named("week");
    if (time.unit.dimension != DIMENSION_TIME)
        return NO_TIME;
    return allocation_whole_seconds(seconds_of(graph, allocation->id, time));
}

/* Hours of work don't say over how many dates they fall. */
double allocation_base_days(const struct graph *graph, const struct allocation *allocation)
{
    struct quantity time;
    if (!base_time(graph, allocation, &time) || time.unit.factor < SECONDS_PER_DAY)
        return 0;
    return time.value * time.unit.factor / SECONDS_PER_DAY;
}

size_t allocation_index_of(const struct allocation *allocation, entity_id task)
{
    size_t i = 0;
    while (i + 1 < allocation->count && allocation->assignments[i].task.id != task)
        i++;
    return i;
}
