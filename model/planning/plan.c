#include "model/planning/plan.h"

#include <math.h>
#include <stdlib.h>

#include "model/objects/calendars.h"
#include "model/objects/nesting.h"
#include "model/objects/properties.h"
#include "model/objects/typing.h"

void plan_free(struct plan *plan)
{
    multimap_free(&plan->resource_positions);
    multimap_free(&plan->task_positions);
}

size_t plan_find(const struct plan *plan, entity_id resource)
{
    const struct set *position = multimap_get(&plan->resource_positions, resource);
    return position->count ? position->one : NO_INDEX;
}

entity_id plan_root_of(const struct graph *graph, entity_id resource)
{
    for (int depth = 0; depth <= NESTING_MAX_DEPTH; depth++) {
        entity_id parent = nesting_parent(graph, &resource_selector, resource);
        if (!parent)
            break;
        resource = parent;
    }
    return resource;
}

static struct task_times remembered_task(struct plan *plan, entity_id task, int depth)
{
    const struct graph *graph = plan->clocks->graph;
    const struct set *position = multimap_get(&plan->task_positions, task);
    if (position->count && plan->tasks.items)
        return plan->tasks.items[position->one];
    /* Most tasks are assigned to no control, and simply have their parent's working time. */
    bool inherits =
        depth < NESTING_MAX_DEPTH &&
        !graph_referrers(graph, task, IfcRelAssignsToControl, ATTR_RelatedObjects).count;
    entity_id parent = inherits ? id_list_first(relation_relating(graph, &nests, task)) : 0;
    struct task_times times =
        graph_type(graph, parent) == IfcTask
            ? clocks_task_in(plan->clocks, task, remembered_task(plan, parent, depth + 1).time)
            : clocks_task(plan->clocks, task);
    if (!multimap_get(&plan->task_positions, task)->count) {
        multimap_add(&plan->task_positions, task, plan->tasks.count);
        SCRATCH_PUSH(&plan->tasks, times);
    }
    return times;
}

static struct task_times read_task(void *plan, entity_id task)
{
    return remembered_task(plan, task, 0);
}

/* A file may give a productivity, and leave it to the reader to work out the rest. */
static void apply_productivity(const struct graph *graph, struct plan_resource *resource)
{
    struct output output = allocation_output(graph, &resource->allocation);
    resource->lacking = output.lacking;
    resource->lacking_name = output.quantity_name;
    if (output.measured && output.is_work && resource->allocation.work == NO_TIME)
        resource->allocation.work = output.work;
    if (output.measured && !output.is_work && !resource->demand.has_quantity)
        resource->demand = (struct demand){resource->demand.works, true, output.quantity};
}

static void add_resource(struct plan *plan, entity_id id, size_t parent)
{
    const struct graph *graph = plan->clocks->graph;
    const struct plan_resource *above = parent == NO_INDEX ? NULL : &plan->resources.items[parent];
    struct plan_resource resource = {
        .id = id,
        .type = typing_type_of(graph, id),
        .parent = parent,
        .class = resource_class_of(graph, id),
        .allocation = allocation_read_with(graph, id, read_task, plan),
        .demand = demand_of(graph, id),
        .calendar =
            above ? calendar_assigned(graph, id) : working_time_of_resource(graph, id).calendar,
        .has_sets =
            graph_referrers(graph, id, IfcRelDefinesByProperties, ATTR_RelatedObjects).count,
    };
    if (above && !resource.calendar)
        resource.calendar = above->calendar;
    resource.may_produce =
        resource.has_sets || resource.type ||
        (above ? above->may_produce : nesting_parent(graph, &resource_selector, id) != 0);
    if (resource.may_produce)
        apply_productivity(graph, &resource);
    multimap_add(&plan->resource_positions, id, plan->resources.count);
    SCRATCH_PUSH(&plan->resources, resource);
}

/* Depth first, without recursion. A resource that a file nests twice is read once. */
static void add_tree(struct plan *plan, entity_id root)
{
    struct waiting {
        entity_id id;
        size_t parent;
    };
    VECTOR(struct waiting) stack = {0};
    size_t first = plan->resources.count;
    VECTOR_PUSH(&stack, ((struct waiting){root, NO_INDEX}));
    while (stack.count) {
        struct waiting next = stack.items[--stack.count];
        if (plan_find(plan, next.id) != NO_INDEX)
            continue;
        struct id_list children =
            nesting_children(plan->clocks->graph, &resource_selector, next.id);
        for (size_t i = children.count; i--;)
            VECTOR_PUSH(&stack, ((struct waiting){children.items[i], plan->resources.count}));
        add_resource(plan, next.id, next.parent);
    }
    free(stack.items);
    for (size_t i = plan->resources.count; i-- > first;) {
        struct plan_resource *resource = &plan->resources.items[i];
        resource->end = resource->end ? resource->end : i + 1;
        if (resource->parent != NO_INDEX && !plan->resources.items[resource->parent].end)
            plan->resources.items[resource->parent].end = resource->end;
    }
}

/* Children that have no task. An empty crew in a crew is an allocation that has none yet. */
static void find_members(struct plan *plan, size_t index)
{
    struct plan_resource *resource = &plan->resources.items[index];
    for (size_t i = index + 1; i < resource->end; i = plan->resources.items[i].end) {
        const struct plan_resource *child = &plan->resources.items[i];
        bool is_empty_crew = child->class->type == IfcCrewResource && child->end == i + 1;
        if (child->allocation.count ||
            (is_empty_crew && !graph_get(plan->clocks->graph, child->id, ATTR_BaseCosts).kind))
            continue;
        resource->members = scratch_grow(resource->members, resource->member_count, sizeof(size_t));
        resource->members[resource->member_count++] = i;
    }
}

static struct spread spread_for(struct plan *plan, size_t resource, const struct task_times *task,
                                const struct contour *contour, int64_t start, int64_t finish)
{
    entity_id calendar = plan->resources.items[resource].calendar;
    return spread_over(calendar ? clocks_get(plan->clocks, task->time, task->elapsed, calendar)
                                : task->timeline,
                       contour, start, finish);
}

/* Whose members a resource with tasks brings along: its own, or its crew's. */
static const struct plan_resource *source_of_members(const struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    const struct plan_resource *parent =
        resource->parent == NO_INDEX ? NULL : &plan->resources.items[resource->parent];
    bool is_crew_allocation = resource->end == index + 1 &&
                              resource->class->type == IfcCrewResource && parent &&
                              parent->class == resource->class;
    return is_crew_allocation ? parent : resource;
}

/* Adds the assignment, then its members', theirs in turn, and so on. */
static void add_with_members(struct plan *plan, struct assignment lead,
                             const struct task_times *task)
{
    size_t next = plan->assignments.count;
    SCRATCH_PUSH(&plan->assignments, lead);
    for (; next < plan->assignments.count && plan->assignments.count <= PLAN_MAX_ASSIGNMENTS;
         next++) {
        struct assignment crew = plan->assignments.items[next];
        const struct plan_resource *source = crew.crew == NO_INDEX
                                                 ? source_of_members(plan, crew.resource)
                                                 : &plan->resources.items[crew.resource];
        for (size_t i = 0; i < source->member_count; i++) {
            struct plan_resource *member = &plan->resources.items[source->members[i]];
            struct assignment brought = crew;
            brought.resource = source->members[i];
            brought.crew = lead.resource;
            brought.spread = spread_for(plan, brought.resource, task, crew.spread.contour,
                                        crew.spread.start, crew.spread.finish);
            brought.usage = crew.usage * member->allocation.usage;
            brought.work = crew.work == NO_TIME
                               ? NO_TIME
                               : llround(fmin((double)crew.work * member->allocation.usage, 1e13));
            brought.counts_work = member->class->works;
            member->is_brought = true;
            if (member->class->works)
                plan->assignments.items[next].counts_work = false;
            SCRATCH_PUSH(&plan->assignments, brought);
        }
    }
}

static void add_assignments(struct plan *plan, size_t index)
{
    const struct graph *graph = plan->clocks->graph;
    const struct allocation *allocation = &plan->resources.items[index].allocation;
    entity_id time = graph_reference(graph, allocation->id, ATTR_Usage);
    const struct contour *contour = contour_named(graph_text(graph, time, ATTR_ScheduleContour));
    int64_t own_start = allocation->count == 1
                            ? clocks_moment(graph_get(graph, time, ATTR_ScheduleStart), false)
                            : NO_TIME;
    int64_t own_finish = own_start != NO_TIME
                             ? clocks_moment(graph_get(graph, time, ATTR_ScheduleFinish), true)
                             : NO_TIME;
    int64_t work = allocation->work != NO_TIME || !allocation->works
                       ? allocation->work
                       : allocation_full_work(allocation);
    double shared = 0;
    int64_t given = 0;
    for (size_t i = 0; i < allocation->count; i++) {
        const struct stint *stint = &allocation->stints[i];
        struct assignment assignment = {index,
                                        NO_INDEX,
                                        stint->task.id,
                                        .work = NO_TIME,
                                        .counts_work = allocation->works,
                                        .usage = stint->usage,
                                        .share = allocation_share(allocation, i)};
        if (own_finish != NO_TIME)
            assignment.spread =
                spread_for(plan, index, &stint->task, contour, own_start, own_finish);
        else
            assignment.spread = spread_for(plan, index, &stint->task, contour, stint->task.start,
                                           allocation_finish(allocation, i));
        /* Rounded as a running total, so that the parts add up to the whole. */
        shared += assignment.share;
        if (work != NO_TIME) {
            assignment.work =
                (i + 1 == allocation->count ? work : llround((double)work * shared)) - given;
            given += assignment.work;
        }
        /* A file may give more work than one can do in the time, and no usage. */
        if (!allocation->has_usage && stint->task.duration > 0)
            assignment.usage =
                fmax(assignment.usage, (double)assignment.work / (double)stint->task.duration);
        add_with_members(plan, assignment, &stint->task);
    }
}

static void add_undated(struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    struct working_time time = resource->calendar
                                   ? (struct working_time){.calendar = resource->calendar}
                                   : working_time_of_project(plan->clocks->graph);
    struct assignment assignment = {
        index,
        NO_INDEX,
        0,
        spread_over(clocks_get(plan->clocks, time, false, 0), NULL, NO_TIME, NO_TIME),
        resource->allocation.work,
        resource->class->works,
        resource->allocation.usage,
        1};
    SCRATCH_PUSH(&plan->assignments, assignment);
}

bool plan_read(struct plan *plan, struct clocks *clocks, entity_id root, struct error *error)
{
    const struct graph *graph = clocks->graph;
    *plan = (struct plan){.clocks = clocks};
    struct id_list all = root ? (struct id_list){&root, 1}
                              : selector_filter(&resource_selector, graph,
                                                graph_instances(graph, resource_selector.classes));
    for (size_t i = 0; i < all.count; i++) {
        if (plan_find(plan, all.items[i]) == NO_INDEX &&
            (root || !nesting_parent(graph, &resource_selector, all.items[i])))
            add_tree(plan, all.items[i]);
    }
    /* What is left is nested in a circle. */
    for (size_t i = 0; i < all.count && plan->resources.count < all.count; i++)
        add_tree(plan, all.items[i]);

    for (size_t i = 0; i < plan->resources.count; i++)
        find_members(plan, i);
    for (size_t i = 0; i < plan->resources.count; i++)
        add_assignments(plan, i);
    for (size_t i = 0; i < plan->resources.count; i++) {
        const struct plan_resource *resource = &plan->resources.items[i];
        if (!resource->allocation.count && !resource->is_brought && resource->end == i + 1)
            add_undated(plan, i);
    }
    if (plan->assignments.count > PLAN_MAX_ASSIGNMENTS)
        return FAIL(
            error, ERROR_LIMIT_EXCEEDED,
            "The limit for a plan is %d assignments, counting each member of a crew on each task.",
            PLAN_MAX_ASSIGNMENTS);
    return clocks_check(clocks, error);
}
