#include "model/plan/changes.h"

#include <string.h>

#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/sequences.h"
#include "model/plan/allocation_dates.h"
#include "model/plan/attribution.h"
#include "model/plan/double_booking.h"
#include "model/plan/ripple.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_progress.h"
#include "model/plan/work.h"
#include "model/takeoff/assemblies.h"

/* The fields by which an edit of one object reaches others. */
enum {
    REACHES_PRODUCTIVITY = EDITED_PRODUCTIVITY | EDITED_TYPE | EDITED_PARENT | EDITED_PRODUCTS,
    REACHES_OUTPUT = REACHES_PRODUCTIVITY | EDITED_QUANTITY_SETS,
    REACHES_RATES = EDITED_BASE_COSTS | EDITED_BASE_QUANTITY | EDITED_TYPE | EDITED_PARENT |
                    EDITED_TASKS | EDITED_CLASS,
    REACHES_INDIVIDUALS =
        EDITED_FULFILLED_BY | EDITED_CLASS | EDITED_PARENT | EDITED_TASKS | EDITED_RESOURCE_TIME,
    REACHES_LOAD = EDITED_CLASS | EDITED_RESOURCE_TIME | EDITED_PARENT | EDITED_CALENDAR |
                   EDITED_AVAILABILITY | EDITED_QUANTITY_SETS
};

/* The tasks and resources that make a product, and the elements whose measures it is a part of. */
static struct id_list users_of_product(const struct graph *graph, entity_id product)
{
    struct id_list assigned = relation_related(graph, &assigns_to_product, product);
    struct id_list users = relation_relating(graph, &voids_element, product);
    id_list_add_all(&users, assembly_wholes(graph, product));
    for (size_t i = 0; i < assigned.count; i++) {
        if (selector_holds(&task_selector, graph, assigned.items[i]) ||
            selector_holds(&resource_selector, graph, assigned.items[i]))
            SCRATCH_PUSH(&users, assigned.items[i]);
    }
    return users;
}

/* The allocations whose work or quantity may depend on an object. */
static struct id_list dependents_of(const struct graph *graph, entity_id id)
{
    struct id_list found = {0};
    struct id_list reached = {0};
    struct bitset seen = {0};
    SCRATCH_PUSH(&reached, id);
    for (size_t i = 0; i < reached.count; i++) {
        entity_id at = reached.items[i];
        if (!bitset_add(&seen, at))
            continue;
        if (graph_type(graph, at) == IfcTask) {
            id_list_add_all(&found, assignment_resources(graph, at));
            continue;
        }
        if (graph_is_a(graph, at, IfcConstructionResource) && assignment_tasks(graph, at).count)
            SCRATCH_PUSH(&found, at);
        id_list_add_all(&reached, relation_related(graph, &defines_by_type, at));
        if (graph_is_a(graph, at, IfcProduct))
            id_list_add_all(&reached, users_of_product(graph, at));
        else if (graph_has_attribute(graph, at, ATTR_BaseCosts))
            id_list_add_all(&reached, relation_related(graph, &nests, at));
    }
    bitset_free(&seen);
    return found;
}

static bool follow_outputs(struct planner *planner, struct id_list allocations, entity_id except,
                           bool may_be_empty)
{
    bool followed = true;
    for (size_t i = 0; i < allocations.count && followed; i++) {
        struct arena mark = scratch_mark();
        if (allocations.items[i] != except &&
            selector_holds(&resource_selector, planner->timelines.graph, allocations.items[i]))
            followed = work_follow_output(planner, allocations.items[i], may_be_empty);
        scratch_rewind(mark);
    }
    return followed;
}

bool products_follow(struct planner *planner, entity_id task)
{
    return follow_outputs(planner, dependents_of(planner->edit->graph, task), 0, true);
}

/* A leaf without tasks changes no load, unless it is a member of a crew. */
static void touch(struct planner *planner, entity_id resource)
{
    const struct graph *graph = planner->timelines.graph;
    if (resource && (assignment_tasks(graph, resource).count ||
                     nesting_parent(graph, &resource_selector, resource) ||
                     nesting_child_count(graph, &resource_selector, resource)))
        VECTOR_PUSH(&planner->touched, resource);
}

/* Before objects change or go: which people and machines they had can't be told later. */
static void note_ties(struct planner *planner, struct id_list objects)
{
    const struct graph *graph = planner->timelines.graph;
    if (!graph_count(graph, IfcRelAssignsToResource))
        return;
    struct id_list ties = double_booking_ties(graph, objects);
    for (size_t i = 0; i < ties.count; i++)
        VECTOR_PUSH(&planner->staffed, ties.items[i]);
}

/* A start that is written on an allocation with one task sets its delay. */
static void follow_own_start(struct planner *planner, entity_id id, unsigned changed)
{
    const struct graph *graph = planner->timelines.graph;
    if ((changed & EDITED_START) && !(changed & EDITED_START_DELAY)) {
        struct allocation allocation = allocation_read(&planner->timelines, id);
        int64_t start = times_moment(
            graph_get(graph, graph_reference(graph, id, ATTR_Usage), ATTR_ScheduleStart), false);
        if (allocation.count != 1 || start == NO_TIME ||
            allocation.assignments[0].task.start == NO_TIME)
            return;
        const struct task_times *task = &allocation.assignments[0].task;
        int64_t delay = later(timeline_between(task->timeline, task->start, start), 0);
        if (delay == timeline_seconds(task->timeline, allocation.delay))
            return;
        property_set_text(planner->edit, id, &start_delay_place,
                          delay ? timeline_format(task->timeline, delay) : NULL);
    }
    if (changed & (EDITED_START | EDITED_START_DELAY))
        work_follow_delay(planner, id);
}

static bool has_rates(const struct selector *selector)
{
    return selector == &resource_selector || selector == &resource_type_selector;
}

bool creation_follow(struct planner *planner, const struct selector *selector, entity_id id,
                     unsigned given, const struct path *path)
{
    struct edited_fields fields = {.given = given, .changed = given};
    if (selector == &schedule_selector)
        timeline_cache_clear(&planner->timelines); /* it may bring a status date */
    if (has_rates(selector) && (given & EDITED_BASE_COSTS))
        rate_doubts_warn(planner->edit, id, (struct rate_doubts){0});
    if (selector == &product_selector)
        cost_links_join(planner->edit, id, (struct id_list){0});
    if (selector == &task_selector)
        return task_edits_follow(planner, task_state_new(id), fields, path);
    if (selector != &resource_selector)
        return true;
    touch(planner, id);
    if (given & EDITED_TASKS)
        VECTOR_PUSH(&planner->reallocated, id);
    if (!work_follow_resource(planner, id, NULL, given & EDITED_BASE_QUANTITY))
        return false;
    follow_own_start(planner, id, given);
    return true;
}

static const char *usage_text(const struct graph *graph, entity_id resource,
                              ifc_attribute attribute)
{
    const char *text = graph_text(graph, graph_reference(graph, resource, ATTR_Usage), attribute);
    return scratch_copy(text);
}

static struct resource_state resource_state_read(struct timeline_cache *timelines, entity_id id)
{
    return (struct resource_state){
        .allocation = allocation_read(timelines, id),
        .parent = nesting_parent(timelines->graph, &resource_selector, id),
        .stated_work = allocation_stated_work(timelines->graph, id),
        .start = usage_text(timelines->graph, id, ATTR_ScheduleStart),
        .finish = usage_text(timelines->graph, id, ATTR_ScheduleFinish),
    };
}

/* What differs between the resource's time as it was and as it is. */
static unsigned compare_resource_time(struct planner *planner, const struct resource_state *before)
{
    struct resource_state after = resource_state_read(&planner->timelines, before->allocation.id);
    unsigned changed = 0;
    if ((before->start || after.start) && !text_equal(before->start, after.start))
        changed |= EDITED_START;
    if ((before->finish || after.finish) && !text_equal(before->finish, after.finish))
        changed |= EDITED_FINISH;
    if (before->allocation.work != after.allocation.work)
        changed |= EDITED_WORK;
    if (before->allocation.has_usage != after.allocation.has_usage ||
        before->allocation.usage != after.allocation.usage)
        changed |= EDITED_USAGE;
    return changed;
}

/* A task may have had its progress, or its length, from an allocation that is leaving it. */
static void release_tasks(struct planner *planner, const struct allocation *allocation)
{
    for (size_t i = 0; i < allocation->count; i++) {
        const struct task_times *task = &allocation->assignments[i].task;
        if (task_follows_bookings(&planner->timelines, task) ||
            task_spans_allocations(planner->timelines.graph, task))
            planner_seed(planner, task, SEED_TIMES);
    }
}

static bool follow_resource(struct planner *planner, struct object_change *change)
{
    entity_id id = change->id;
    struct resource_state *before = &change->resource;
    unsigned changed = change->fields.changed;
    if (changed & EDITED_RESOURCE_TIME)
        changed |= compare_resource_time(planner, before);
    if (changed & REACHES_LOAD)
        touch(planner, id);
    if (changed & EDITED_FULFILLED_BY)
        VECTOR_PUSH(&planner->staffed, id);
    if (before->parent && (changed & EDITED_PARENT))
        VECTOR_PUSH(&planner->touched, before->parent);
    if (before->allocation.count && (changed & (EDITED_START | EDITED_FINISH)))
        planner_redate(planner, id);

    if (changed & EDITED_TASKS)
        release_tasks(planner, &before->allocation);
    if (changed & (EDITED_CALENDAR | EDITED_PARENT)) {
        struct id_list family = nesting_subtree(planner->edit->graph, &resource_selector, id, NULL);
        for (size_t i = 0; i < family.count; i++)
            VECTOR_PUSH(&planner->reallocated, family.items[i]);
    } else if (changed) {
        VECTOR_PUSH(&planner->reallocated, id);
    }

    const unsigned pair = EDITED_WORK | EDITED_USAGE;
    if ((changed & pair) &&
        edited_fields_mean_both(change->fields, pair, EDITED_FINISH, before->finish)) {
        before->allocation.work = NO_TIME; /* so that both count as edited */
        before->allocation.usage = 0;
    }
    if (!work_follow_resource(planner, id, &before->allocation, changed & EDITED_BASE_QUANTITY))
        return false;
    if ((changed & EDITED_QUANTITY_SETS) && !(changed & EDITED_WORK))
        work_follow_stated(planner, &before->allocation, before->stated_work);
    follow_own_start(planner, id, changed);
    if (!(changed & REACHES_PRODUCTIVITY))
        return true;
    bool gives_output = changed & (EDITED_BASE_QUANTITY | EDITED_WORK);
    return follow_outputs(planner, dependents_of(planner->edit->graph, id), gives_output ? id : 0,
                          false);
}

static bool follow_other(struct planner *planner, struct object_change *change,
                         const struct path *path)
{
    unsigned changed = change->fields.changed;
    bool is_task = change->selector == &task_selector;
    if (is_task && !task_edits_follow(planner, change->task, change->fields, path))
        return false;
    if (change->selector == &actor_selector) /* it may have become a person, or a firm */
        note_ties(planner, id_list_over(&change->id, 1));
    bool starts_tasks =
        (changed & EDITED_START_TIME) &&
        plan_rules_of(&planner->timelines, change->id)->options.conventions != CONVENTIONS_MUSTER;
    change->calendars.has_new_rules = (changed & EDITED_PLAN_RULES) || starts_tasks;
    if (change->selector == &schedule_selector)
        timeline_cache_clear(&planner->timelines); /* it has the rules as they were */
    entity_id retimed = changed & EDITED_TASK_TIME ? change->id : 0;
    if ((change->selector == &schedule_selector || (changed & EDITED_ANY_CALENDAR)) &&
        !calendar_watch_follow(planner, change->calendars, retimed,
                               path ? path : PATH_KEY(NULL, "calendar")))
        return false;
    /* A product's measure may come from a property or a material too. */
    bool is_product =
        change->selector == &product_selector || change->selector == &product_type_selector;
    unsigned reaching = is_task ? EDITED_PRODUCTS | EDITED_QUANTITY_SETS : REACHES_OUTPUT;
    if (!(changed & (is_product ? reaching | EDITED_MEASURED : reaching)))
        return true;
    return follow_outputs(planner, dependents_of(planner->edit->graph, change->id), 0,
                          is_task && (changed & EDITED_PRODUCTS));
}

/* A file's actuals name no task. Before the plan is edited under them, they are given one. */
static bool settle_actuals(struct planner *planner, const struct selector *selector, entity_id id,
                           unsigned given)
{
    const struct graph *graph = planner->timelines.graph;
    struct id_list resources = {0};
    if (!graph_count(graph, IfcTimeSeries))
        return true;
    if (selector == &resource_selector && (given & (EDITED_TASKS | EDITED_PARENT)))
        SCRATCH_PUSH(&resources, id);
    struct id_list on_task = selector == &task_selector && (given & EDITED_TASK_TIME)
                                 ? assignment_resources(graph, id)
                                 : (struct id_list){0};
    for (size_t i = 0; i < on_task.count; i++) {
        if (assignment_tasks(graph, on_task.items[i]).count > 1)
            SCRATCH_PUSH(&resources, on_task.items[i]);
    }
    return attribution_settle(planner->edit, &planner->timelines, resources);
}

bool change_begin(struct planner *planner, struct object_change *change,
                  const struct selector *selector, entity_id id, struct edited_fields fields)
{
    bool is_task = selector == &task_selector;
    *change = (struct object_change){.selector = selector, .id = id, .fields = fields};
    if (!settle_actuals(planner, selector, id, fields.given))
        return false;
    if (has_rates(selector) && (fields.is_whole || (fields.given & REACHES_RATES)))
        change->ledgers = ledger_watch(planner->edit->graph, id);
    if (has_rates(selector) && (fields.given & EDITED_BASE_COSTS))
        change->doubts = rate_doubts_find(planner->edit->graph, id);
    if (selector == &resource_selector)
        change->resource = resource_state_read(&planner->timelines, id);
    if (selector == &resource_selector && (fields.is_whole || (fields.given & REACHES_INDIVIDUALS)))
        note_ties(planner, id_list_over(&id, 1));
    /* A date is edited if it differs from the stored one, which must then be up to date. */
    if (is_task && (fields.given & (EDITED_START | EDITED_FINISH)) && !planner_ripple(planner))
        return false;
    /* A schedule's property sets can say how long a day is. */
    if (selector == &schedule_selector ||
        ((is_task || selector == &calendar_selector) && (fields.given & EDITED_ANY_CALENDAR)))
        change->calendars = calendar_watch(planner, id);
    if (selector == &product_selector) {
        change->cost_links = cost_links_watch(planner->edit->graph, id_list_over(&id, 1));
        change->cost_items = cost_links_items(planner->edit->graph, id);
    }
    if (is_task)
        change->task = task_state_read(&planner->timelines, id);
    return true;
}

bool change_follow(struct planner *planner, struct object_change *change, unsigned changed,
                   const struct path *path)
{
    change->fields.changed = changed;
    bool sound = change->selector == &resource_selector ? follow_resource(planner, change)
                                                        : follow_other(planner, change, path);
    if (sound) {
        ledger_follow(planner->edit, change->ledgers);
        cost_links_follow(planner->edit, change->cost_links);
    }
    if (sound && change->selector == &product_selector)
        cost_links_join(planner->edit, change->id, change->cost_items);
    if (sound && (changed & change->fields.given & EDITED_BASE_COSTS))
        rate_doubts_warn(planner->edit, change->id, change->doubts);
    return sound;
}

/* The totals of other resources in which the entries of one are counted. */
static void note_totals(const struct graph *graph, entity_id resource, struct deletion *deletion)
{
    struct ledger_entries entries = ledger_entries(graph, resource, NO_TIME, NO_TIME);
    struct bitset noted = {0};
    for (size_t i = 0; i < entries.count; i++) {
        struct ledger_account account = entries.items[i].account;
        uint64_t key =
            (uint64_t)graph_rank(graph, account.allocation) << 32 | graph_rank(graph, account.task);
        if (account.allocation && account.allocation != resource && bitset_add(&noted, key))
            SCRATCH_PUSH(&deletion->totals,
                         ((struct totals_place){account.allocation, false, account.task}));
    }
    bitset_free(&noted);
}

/* Notes what will miss a task or a resource once it is gone. */
static void note_loss(struct planner *planner, entity_id id, struct deletion *deletion,
                      struct bitset *noted)
{
    const struct graph *graph = planner->timelines.graph;
    entity_id parent = id_list_first(relation_relating(graph, &nests, id));
    if (graph_is_a(graph, id, IfcConstructionResource) &&
        graph_is_a(graph, parent, IfcConstructionResource))
        VECTOR_PUSH(&planner->touched, parent);
    if (graph_is_a(graph, id, IfcConstructionResource)) {
        struct allocation allocation = allocation_read(&planner->timelines, id);
        release_tasks(planner, &allocation);
        note_totals(graph, id, deletion);
    }
    if (graph_type(graph, id) != IfcTask)
        return;
    if (graph_type(graph, parent) == IfcTask && bitset_add(noted, parent))
        planner_seed(planner, &(struct task_times){.id = parent}, SEED_CHILDREN);
    struct task_links links = sequences_out_of(graph, id);
    for (size_t i = 0; i < links.count; i++) {
        struct task_times successor =
            task_times_read(&planner->timelines, links.items[i].successor);
        planner_seed(planner, &successor, SEED_TIMES);
    }
    struct id_list resources = assignment_resources(graph, id);
    attribution_settle(planner->edit, &planner->timelines, resources);
    for (size_t i = 0; i < resources.count; i++) {
        if (bitset_add(noted, resources.items[i]))
            SCRATCH_PUSH(&deletion->bereft,
                         allocation_read(&planner->timelines, resources.items[i]));
    }
}

struct deletion deletion_begin(struct planner *planner, const struct selector *selector,
                               struct id_list doomed)
{
    const struct graph *graph = planner->timelines.graph;
    struct deletion deletion = {.selector = selector};
    if (selector == &calendar_selector || selector == &schedule_selector)
        deletion.calendars = calendar_watch(planner, doomed.items[0]);
    bool gives_output = selector == &product_selector || selector == &product_type_selector ||
                        selector == &resource_type_selector;
    note_ties(planner, doomed);
    struct bitset noted = {0};
    bool was_exhausted = planner->timelines.budget.exhausted; /* as in task_times_read_old() */
    for (size_t i = 0; i < doomed.count; i++) {
        if (gives_output)
            id_list_add_all(&deletion.dependents, dependents_of(graph, doomed.items[i]));
        else if (selector == &task_selector || selector == &resource_selector)
            note_loss(planner, doomed.items[i], &deletion, &noted);
    }
    planner->timelines.budget.exhausted = was_exhausted;
    bitset_free(&noted);
    if (has_rates(selector))
        deletion.ledgers = ledger_watch(graph, doomed.items[0]);
    if (selector == &product_selector)
        deletion.cost_links = cost_links_watch(graph, doomed);
    return deletion;
}

bool deletion_follow(struct planner *planner, const struct deletion *deletion)
{
    ledger_follow(planner->edit, deletion->ledgers);
    cost_links_follow(planner->edit, deletion->cost_links);
    for (size_t i = 0; i < deletion->totals.count; i++) {
        struct totals_place place = deletion->totals.items[i];
        if (!graph_exists(planner->edit->graph, place.holder))
            continue;
        ledger_recount(planner->edit, place);
        VECTOR_PUSH(&planner->progressed, place.holder);
    }
    for (size_t i = 0; i < deletion->bereft.count; i++) {
        const struct allocation *before = &deletion->bereft.items[i];
        if (graph_exists(planner->edit->graph, before->id) &&
            !work_follow_resource(planner, before->id, before, false))
            return false;
    }
    return calendar_watch_follow(planner, deletion->calendars, 0, PATH_KEY(NULL, "calendar")) &&
           follow_outputs(planner, deletion->dependents, 0,
                          deletion->selector == &product_selector);
}
