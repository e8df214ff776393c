#include "model/plan/plan.h"

#include <math.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/entities/calendars.h"
#include "model/entities/nesting.h"
#include "model/entities/properties.h"
#include "model/entities/quantities.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/entities/typing.h"
#include "model/graph/prefetch.h"
#include "model/plan/allocation_dates.h"
#include "model/plan/crews.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_progress.h"

void plan_free(struct plan *plan)
{
    memory_free(plan->resources.items);
    memory_free(plan->assignments.items);
    memory_free(plan->tasks.items);
    places_free(&plan->resource_positions);
    places_free(&plan->task_positions);
}

size_t plan_find(const struct plan *plan, entity_id resource)
{
    return places_find(&plan->resource_positions, resource);
}

entity_id plan_root_of(const struct graph *graph, entity_id resource)
{
    struct id_list above = nesting_ancestors(graph, &resource_selector, resource);
    return above.count ? above.items[above.count - 1] : resource;
}

static struct task_times read_task(void *context, entity_id task)
{
    struct plan *plan = context;
    size_t position = places_add(&plan->task_positions, task, plan->tasks.count);
    if (position == plan->tasks.count)
        VECTOR_PUSH(&plan->tasks, task_times_read(plan->timelines, task));
    return plan->tasks.items[position];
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
    if (!resource->type || resource->demand.has_quantity || (output.applies && !output.is_work))
        return;
    struct output pieces = allocation_piece_output(graph, &resource->allocation);
    if (pieces.measured)
        resource->demand = (struct demand){resource->demand.works, true, pieces.quantity};
    if (pieces.measured && !resource->lacking.count) {
        resource->lacking = pieces.lacking;
        resource->lacking_name = pieces.quantity_name;
    }
}

static void read_usage(const struct graph *graph, struct plan_resource *resource)
{
    struct value time = graph_instance(graph, graph_reference(graph, resource->id, ATTR_Usage));
    struct value start = graph_attribute(graph, time, ATTR_ScheduleStart);
    resource->contour =
        contour_named(value_text(graph_attribute(graph, time, ATTR_ScheduleContour)));
    resource->own_start = resource->allocation.count == 1 ? times_moment(start, false) : NO_TIME;
    resource->own_finish =
        resource->own_start != NO_TIME
            ? times_moment(graph_attribute(graph, time, ATTR_ScheduleFinish), true)
            : NO_TIME;
}

/* All but its place in the tree and its assignments. Its parent has been read. */
static void read_resource(struct plan *plan, struct plan_resource *resource)
{
    const struct graph *graph = plan->timelines->graph;
    entity_id id = resource->id;
    const struct plan_resource *above =
        resource->parent == NO_INDEX ? NULL : &plan->resources.items[resource->parent];
    resource->type = typing_type_of(graph, id);
    resource->class = resource_class_of(graph, id);
    resource->allocation = allocation_read_with(graph, id, read_task, plan);
    resource->demand = demand_of(graph, id);
    read_usage(graph, resource);
    resource->calendar =
        above ? calendar_assigned(graph, id) : working_time_of_resource(graph, id).calendar;
    if (above && !resource->calendar)
        resource->calendar = above->calendar;
    resource->has_sets =
        graph_referrers(graph, id, IfcRelDefinesByProperties, ATTR_RelatedObjects).count;
    resource->may_produce =
        resource->has_sets || resource->type ||
        (above ? above->may_produce : nesting_parent(graph, &resource_selector, id) != 0);
    resource->lacking = (struct id_list){0};
    if (resource->may_produce)
        apply_productivity(graph, resource);
    if (resource->has_sets && resource->allocation.work == NO_TIME)
        resource->allocation.work = allocation_stated_work(graph, id);
}

/* `chosen` maps parents to the children that are to be read; NULL reads them all. */
static struct id_list children_of(const struct graph *graph, entity_id id,
                                  const struct multimap *chosen)
{
    if (!chosen)
        return nesting_children(graph, &resource_selector, id);
    const struct set *children = multimap_get(chosen, id);
    struct id_list list = {0};
    for (size_t i = 0; i < children->count; i++)
        SCRATCH_PUSH(&list, set_at(children, i));
    return list;
}

static void find_members(struct plan *plan, size_t index)
{
    struct plan_resource *resource = &plan->resources.items[index];
    for (size_t i = index + 1; i < resource->end; i = plan->resources.items[i].end) {
        const struct plan_resource *child = &plan->resources.items[i];
        if (child->allocation.count || !assignment_is_member(plan->timelines->graph, child->id))
            continue;
        SCRATCH_PUSH(&resource->members, i);
    }
}

static const struct prefetch_way to_times = {
    {{ATTR_Usage},
     {ATTR_RelatingProcess, ATTR_ScheduleWork, ATTR_ScheduleStart, ATTR_ScheduleFinish},
     {ATTR_TaskTime},
     {ATTR_ScheduleDuration, ATTR_ScheduleStart, ATTR_ScheduleFinish}},
    IfcRelAssignsToProcess};

/* The resources under one parent, and how far they have been read. */
struct siblings {
    struct id_list ids;
    size_t next, parent;
};

/* Depth first, without recursion. A resource that a file nests twice is read once. */
static void add_tree(struct plan *plan, entity_id root, const struct multimap *chosen)
{
    const struct graph *graph = plan->timelines->graph;
    struct prefetcher prefetcher = {.graph = graph, .way = &to_times};
    VECTOR(struct siblings) stack = {0};
    VECTOR_PUSH(&stack, ((struct siblings){id_list_over(&root, 1), 0, NO_INDEX}));
    while (stack.count) {
        struct siblings *top = &stack.items[stack.count - 1];
        size_t index = plan->resources.count;
        if (top->next == top->ids.count) {
            if (top->parent != NO_INDEX) {
                plan->resources.items[top->parent].end = index;
                find_members(plan, top->parent);
            }
            stack.count--;
            continue;
        }
        prefetch_ahead(&prefetcher, top->ids, top->next);
        entity_id id = top->ids.items[top->next++];
        if (places_add(&plan->resource_positions, id, index) < index)
            continue;
        VECTOR_PUSH(&plan->resources,
                    ((struct plan_resource){.id = id, .parent = top->parent, .end = index + 1}));
        read_resource(plan, &plan->resources.items[index]);
        struct id_list children = children_of(graph, id, chosen);
        if (children.count)
            VECTOR_PUSH(&stack, ((struct siblings){children, 0, index}));
    }
    memory_free(stack.items);
}

static struct spread spread_for(struct plan *plan, size_t resource, const struct task_times *task,
                                const struct contour *contour, int64_t start, int64_t finish)
{
    entity_id calendar = plan->resources.items[resource].calendar;
    return spread_over(allocation_timeline(plan->timelines, task, calendar), contour, start,
                       finish);
}

/* Whose members a resource with tasks brings along. */
static const struct plan_resource *source_of_members(const struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    if (resource->parent == NO_INDEX || resource->class->type != IfcCrewResource ||
        crew_of_allocation(plan->timelines->graph, resource->id) == resource->id)
        return resource;
    return &plan->resources.items[resource->parent];
}

/* Adds the assignment, then its members', theirs in turn, and so on. */
static void add_with_members(struct plan *plan, struct plan_assignment lead,
                             const struct task_times *task)
{
    size_t next = plan->assignments.count;
    VECTOR_PUSH(&plan->assignments, lead);
    for (; next < plan->assignments.count && plan->assignments.count <= PLAN_MAX_ASSIGNMENTS;
         next++) {
        struct plan_assignment crew = plan->assignments.items[next];
        const struct plan_resource *source = crew.crew == NO_INDEX
                                                 ? source_of_members(plan, crew.resource)
                                                 : &plan->resources.items[crew.resource];
        for (size_t i = 0; i < source->members.count; i++) {
            struct plan_resource *member = &plan->resources.items[source->members.items[i]];
            struct plan_assignment brought = crew;
            brought.resource = source->members.items[i];
            brought.crew = lead.resource;
            brought.spread = spread_for(plan, brought.resource, task, crew.spread.contour,
                                        crew.spread.start, crew.spread.finish);
            brought.usage = crew.usage * member->allocation.usage;
            brought.work = crew.work == NO_TIME
                               ? NO_TIME
                               : llround(fmin((double)crew.work * member->allocation.usage,
                                              ALLOCATION_MAX_WORK));
            brought.counts_work = member->class->works;
            member->is_brought = true;
            if (member->class->works)
                plan->assignments.items[next].counts_work = false;
            VECTOR_PUSH(&plan->assignments, brought);
        }
    }
}

/* An allocation of a started task has as much left as is not complete of it, and one that is
 * planned to the end of its task stays to the end. */
static struct span remaining_span(struct plan *plan, const struct plan_resource *resource,
                                  const struct task_times *task, const struct spread *planned)
{
    const struct span nothing = {NO_TIME, NO_TIME};
    struct span span = {planned->start, planned->finish};
    if (!plan_has_status_date(plan->timelines) || span.start == NO_TIME)
        return span;
    int64_t now = rules_work_from(plan_rules_of(plan->timelines, task->id));
    if (now == NO_TIME)
        return span;
    struct task_progress progress = task_progress_read(plan->timelines, task);
    bool is_summary = nesting_child_count(plan->timelines->graph, &task_selector, task->id);
    if (is_summary || !progress_is_started(&progress))
        return span.finish > now ? (struct span){later(span.start, now), span.finish} : nothing;

    const struct graph *graph = plan->timelines->graph;
    entity_id time =
        resource->allocation.count == 1 ? graph_reference(graph, resource->id, ATTR_Usage) : 0;
    if (progress_is_finished(&progress) || graph_get(graph, time, ATTR_ActualFinish).kind)
        return nothing;
    span = task_early_dates(plan->timelines, task, &progress);
    double completion = 0;
    value_number(graph_get(graph, time, ATTR_Completion), &completion);
    struct activity left = {
        .timeline = planned->timeline,
        .duration = llround((double)planned->length * (1 - fmin(fmax(completion, 0), 1)))};
    if (planned->finish < task->finish && span.start != NO_TIME)
        span.finish = earlier(span.finish, activity_finish(&left, span.start));
    return span;
}

static void add_assignments(struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    const struct allocation *allocation = &resource->allocation;
    int64_t work = allocation->work != NO_TIME || !allocation->works
                       ? allocation->work
                       : allocation_full_work(allocation);
    double shared = 0;
    int64_t given = 0;
    for (size_t i = 0; i < allocation->count; i++) {
        const struct task_assignment *on_task = &allocation->assignments[i];
        struct plan_assignment assignment = {index,
                                             NO_INDEX,
                                             on_task->task.id,
                                             .work = NO_TIME,
                                             .counts_work = allocation->works,
                                             .usage = on_task->usage,
                                             .share = allocation_share(allocation, i)};
        struct span span = {resource->own_start, resource->own_finish};
        if (span.finish == NO_TIME)
            span = allocation_span(plan->timelines, allocation, i, resource->calendar);
        assignment.spread =
            spread_for(plan, index, &on_task->task, resource->contour, span.start, span.finish);
        assignment.remaining = remaining_span(plan, resource, &on_task->task, &assignment.spread);
        /* Rounded as a running total, so that the parts add up to the whole. */
        shared += assignment.share;
        if (work != NO_TIME) {
            assignment.work =
                (i + 1 == allocation->count ? work : llround((double)work * shared)) - given;
            given += assignment.work;
        }
        /* A file may give more work than one can do in the time, and no usage. */
        if (!allocation->has_usage && on_task->task.duration > 0)
            assignment.usage =
                fmax(assignment.usage, (double)assignment.work / (double)on_task->task.duration);
        add_with_members(plan, assignment, &on_task->task);
    }
}

static void add_undated(struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    struct working_time time = resource->calendar
                                   ? (struct working_time){.calendar = resource->calendar}
                                   : working_time_of_project(plan->timelines->graph);
    struct plan_assignment assignment = {
        index,
        NO_INDEX,
        0,
        spread_over(timeline_cache_get(plan->timelines, time, false, 0), NULL, NO_TIME, NO_TIME),
        resource->allocation.work,
        resource->class->works,
        resource->allocation.usage,
        1,
        {NO_TIME, NO_TIME},
        false,
        false};
    if (assignment.work == NO_TIME)
        assignment.work = allocation_base_work(plan->timelines->graph, &resource->allocation);
    VECTOR_PUSH(&plan->assignments, assignment);
}

static bool is_undated(const struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    return !resource->allocation.count && !resource->is_brought && resource->end == index + 1;
}

/* Appends those that a resource leads. */
static void assign(struct plan *plan, size_t index)
{
    size_t first = plan->assignments.count;
    if (is_undated(plan, index))
        add_undated(plan, index);
    else
        add_assignments(plan, index);
    plan->resources.items[index].first_assignment = first;
    plan->resources.items[index].assignment_count = plan->assignments.count - first;
}

static bool assign_all(struct plan *plan, struct error *error)
{
    for (size_t i = 0; i < plan->resources.count; i++) {
        if (plan->resources.items[i].allocation.count)
            assign(plan, i);
    }
    /* Only now is it known which are brought along. */
    for (size_t i = 0; i < plan->resources.count; i++) {
        if (is_undated(plan, i))
            assign(plan, i);
    }
    if (plan->assignments.count > PLAN_MAX_ASSIGNMENTS)
        return FAIL(
            error, ERROR_LIMIT_EXCEEDED,
            "The limit for a plan is %d assignments, counting each member of a crew on each task.",
            PLAN_MAX_ASSIGNMENTS);
    return timeline_cache_check(plan->timelines, error);
}

static void add_all_trees(struct plan *plan)
{
    const struct graph *graph = plan->timelines->graph;
    struct id_list all = graph_instances(graph, resource_selector.classes);
    struct id_list nested = {0};
    VECTOR_RESERVE(&plan->resources, all.count);
    VECTOR_RESERVE(&plan->assignments, all.count);
    VECTOR_RESERVE(&plan->tasks, all.count);
    struct id_list first = row_order_listed_roots(graph, &resource_selector);
    for (size_t i = 0; i < first.count; i++)
        add_tree(plan, first.items[i], NULL);
    for (size_t i = 0; i < all.count && plan->resources.count < all.count; i++) {
        if (plan_find(plan, all.items[i]) != NO_INDEX ||
            !selector_holds(&resource_selector, graph, all.items[i]))
            continue;
        if (nesting_parent(graph, &resource_selector, all.items[i]))
            SCRATCH_PUSH(&nested, all.items[i]);
        else
            add_tree(plan, all.items[i], NULL);
    }
    /* What is left is nested in a circle. */
    for (size_t i = 0; i < nested.count && plan->resources.count < all.count; i++)
        add_tree(plan, nested.items[i], NULL);
}

bool plan_read(struct plan *plan, struct timeline_cache *timelines, entity_id root,
               struct error *error)
{
    *plan = (struct plan){.timelines = timelines};
    if (root)
        add_tree(plan, root, NULL);
    else
        add_all_trees(plan);
    return assign_all(plan, error);
}

bool plan_read_some(struct plan *plan, struct timeline_cache *timelines, struct id_list resources,
                    struct error *error)
{
    struct multimap chosen = {0};
    *plan = (struct plan){.timelines = timelines};
    for (size_t i = 1; i < resources.count; i++)
        multimap_add(&chosen,
                     nesting_parent(timelines->graph, &resource_selector, resources.items[i]),
                     resources.items[i]);
    add_tree(plan, id_list_first(resources), &chosen);
    multimap_free(&chosen);
    return assign_all(plan, error);
}

/* False if it would change which members any crew brings along, or how many assignments there are.
 */
static bool reread_resource(struct plan *plan, size_t index)
{
    struct plan_resource old = plan->resources.items[index];
    read_resource(plan, &plan->resources.items[index]);
    return !old.is_brought &&
           plan->resources.items[index].allocation.count == old.allocation.count &&
           (old.allocation.count || old.class->type != IfcCrewResource);
}

static bool reassign(struct plan *plan, size_t index)
{
    struct plan_resource *resource = &plan->resources.items[index];
    size_t first = resource->first_assignment;
    size_t count = resource->assignment_count;
    if (!count)
        return true;
    /* They are made at the end of the list, and moved to their place. */
    size_t end = plan->assignments.count;
    assign(plan, index);
    bool fits = plan->assignments.count == end + count;
    if (fits)
        memcpy(plan->assignments.items + first, plan->assignments.items + end,
               count * sizeof *plan->assignments.items);
    plan->assignments.count = end;
    resource->first_assignment = first;
    return fits;
}

bool plan_reread(struct plan *plan, struct id_list resources, bool *is_reread)
{
    places_free(&plan->task_positions);
    plan->tasks.count = 0;
    for (size_t i = 0; i < resources.count; i++) {
        size_t top = plan_find(plan, resources.items[i]);
        if (top == NO_INDEX || is_reread[top])
            continue;
        size_t end = plan->resources.items[top].end;
        for (size_t at = top; at < end; at++) {
            is_reread[at] = true;
            if (!reread_resource(plan, at))
                return false;
        }
        for (size_t at = top; at < end; at++) {
            if (!reassign(plan, at))
                return false;
        }
    }
    return !plan->timelines->budget.exhausted;
}

int64_t plan_stated_seconds(const struct plan *plan, const struct plan_assignment *assignment,
                            const char *name)
{
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    if (!resource->has_sets)
        return NO_TIME;
    return allocation_stated_seconds(plan->timelines->graph, resource->id, name,
                                     assignment->spread.timeline, assignment->share);
}

int64_t plan_overtime(const struct plan *plan, const struct plan_assignment *assignment)
{
    return earlier(later(plan_stated_seconds(plan, assignment, "OvertimeWork"), 0),
                   later(assignment->work, 0));
}
