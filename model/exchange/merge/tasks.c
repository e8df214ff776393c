#include "model/exchange/merge/tasks.h"

#include <math.h>

#include "model/base/number.h"
#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/entities/sequences.h"
#include "model/entities/tasks.h"
#include "model/exchange/merge/plan_rules.h"
#include "model/exchange/merge/task_rules.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_network.h"
#include "model/plan/work.h"
#include "model/views/kinds/schedules.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

static struct outline_task *task_of(struct merge *merge, const struct entry *entry)
{
    return &merge->outline->tasks.items[entry - merge->entries[ITEM_TASK].items];
}

static bool is_foreign(const struct merge *merge, entity_id id)
{
    enum item_type item_type = merge_item_type(merge, id);
    return item_type != ITEM_TASK && item_type != ITEM_ASSIGNMENT && item_type != ITEM_EXPENSE;
}

/* Gives summaries without dates those of their children, and returns the span of all. */
static struct outline_task span_summaries(struct merge *merge, struct entry_list order)
{
    struct entry *entries = merge->entries[ITEM_TASK].items;
    struct outline_task whole = {0};
    bool *is_undated = scratch(order.count);
    for (size_t i = 0; i < order.count; i++)
        is_undated[i] = !task_of(merge, &entries[i])->start && !task_of(merge, &entries[i])->finish;
    for (size_t i = order.count; i--;) {
        const struct entry *parent = order.items[i]->parent;
        if (parent && is_undated[parent - entries])
            outline_widen(task_of(merge, parent), task_of(merge, order.items[i]));
        outline_widen(&whole, task_of(merge, order.items[i]));
    }
    return whole;
}

/* A file of tasks that the project has already, in a schedule or not, needs none. */
static bool write_schedule(struct merge *merge, struct outline_task whole)
{
    struct entry *plan = merge->entries[ITEM_PLAN].items;
    bool is_needed = plan->id;
    for (size_t i = 0; i < merge->entries[ITEM_TASK].count; i++) {
        const struct entry *task = &merge->entries[ITEM_TASK].items[i];
        is_needed = is_needed || (!task->id && !task->parent);
    }
    json_t *body = json_pack(
        "{sO sO sO}", "calendar",
        entry_json(merge, entries_find(merge, ITEM_CALENDAR, merge->outline->calendar, 0)),
        "startTime", moment_json(merge->outline->start ? merge->outline->start : whole.start),
        "finishTime", moment_json(whole.finish));
    if (!plan->id)
        payload_put(body, "predefinedType", payload_text("PLANNED"));
    return plan_rules_write(merge, is_needed ? body : NULL);
}

static entity_id inherited_calendar(const struct graph *graph, const struct entry *entry,
                                    entity_id schedule)
{
    if (entry->parent)
        return working_time_of_task(graph, entry->parent->id).calendar;
    if (schedule)
        return working_time_of(graph, schedule).calendar;
    return working_time_of_project(graph).calendar;
}

/* Sets its place and calendar in the body, and returns the calendar. */
static entity_id place(struct merge *merge, const struct entry *entry, json_t *body)
{
    const struct graph *graph = merge->graph;
    const struct outline_task *task = (const void *)entry->item;
    entity_id plan = merge->entries[ITEM_PLAN].items->id;
    entity_id schedule = entry->id ? working_time_schedule(graph, entry->id) : plan;
    const struct entry *own = entries_find(merge, ITEM_CALENDAR, task->calendar, task->item.line);
    const struct entry *wanted =
        own ? own : entries_find(merge, ITEM_CALENDAR, merge->outline->calendar, 0);
    payload_put(body, "parent", entry_json(merge, entry->parent));
    if (!entry->parent)
        payload_put(body, "schedule", reference_to_json(graph, schedule));
    else if (entry->id && !nesting_parent(graph, &task_selector, entry->id))
        payload_put(body, "schedule", json_null());
    entity_id inherited = inherited_calendar(graph, entry, schedule);
    bool needs_own = own || (wanted && wanted->id != inherited);
    payload_put(body, "calendar", entry_json(merge, needs_own ? wanted : NULL));
    return wanted ? wanted->id : inherited;
}

static json_t *times_json(const struct outline_task *task, struct timeline *timeline)
{
    struct stated duration = task->duration;
    if (!duration.is_given && task->start && task->finish >= task->start)
        duration = STATED((double)timeline_between(timeline, task->start, task->finish));
    json_t *times = json_pack(
        "{sO sO sO sO sO}", "scheduleStart", moment_json(task->start), "scheduleFinish",
        moment_json(task->finish), "actualStart", moment_json(task->actual_start), "actualFinish",
        moment_json(task->actual_finish), "completion", positive_json(task->completion));
    json_t *length = json_null();
    json_t *type = json_null();
    if (duration.is_given) {
        length = payload_text(timeline_format(timeline, llround(duration.value)));
        type = payload_text(task->is_elapsed ? "ELAPSEDTIME" : "WORKTIME");
    }
    payload_put(times, "scheduleDuration", length);
    payload_put(times, "durationType", type);
    task_forecast_put(task, timeline, times);
    return times;
}

/* Allocations and tasks that were added in Muster follow a task of the file. */
static void follow(struct merge *merge, const struct task_times *before)
{
    struct planner *planner = merge->planner;
    struct task_times now = task_times_read(&planner->timelines, before->id);
    if (now.start == before->start && now.finish == before->finish &&
        now.duration == before->duration)
        return;
    struct id_list resources = assignment_resources(merge->graph, now.id);
    bool has_foreign = false;
    for (size_t i = 0; i < resources.count; i++) {
        if (is_foreign(merge, resources.items[i])) {
            planner_redate(planner, resources.items[i]);
            has_foreign = true;
        }
    }
    if (has_foreign && now.duration != before->duration)
        work_follow_duration(planner, now.id, before->duration, NULL);
    struct task_links links = sequences_out_of(merge->graph, now.id);
    for (size_t i = 0; i < links.count; i++) {
        struct task_times successor =
            task_times_read(&planner->timelines, links.items[i].successor);
        if (is_foreign(merge, successor.id))
            planner_seed(planner, &successor, SEED_TIMES);
    }
}

static json_t *task_json(struct merge *merge, const struct entry *entry)
{
    const struct outline_task *task = (const void *)entry->item;
    json_t *body = json_pack("{sb}", "isMilestone", task->is_milestone);
    if (task->priority.is_given)
        payload_put(body, "priority", payload_number(round(task->priority.value)));
    struct working_time time = {.calendar = place(merge, entry, body)};
    struct timeline *timeline =
        timeline_cache_get(&merge->planner->timelines, time, task->is_elapsed, 0);
    task_rules_put(task, timeline, body);
    payload_put(body, "taskTime", times_json(task, timeline));
    return body;
}

/* `levelingDelay` is no field that a request can write. */
static void write_delay(struct merge *merge, const struct entry *entry)
{
    const struct outline_task *task = (const void *)entry->item;
    const struct outline_task *known = (const void *)entry->known;
    if (known && known->leveling_delay.value == task->leveling_delay.value)
        return;
    bool has_delay = task->leveling_delay.value >= 1;
    const char *delay =
        has_delay ? duration_format_seconds(round(task->leveling_delay.value)) : NULL;
    if (!has_delay && !property_get(merge->graph, entry->id, &leveling_delay_place).kind)
        return;
    property_set_text(merge->edit, entry->id, &leveling_delay_place, delay);
    property_set_text(merge->edit, entry->id, &leveling_delay_type_place,
                      has_delay && task->is_delay_elapsed ? "ELAPSEDTIME" : NULL);
    property_set_text(merge->edit, entry->id, &leveling_pool_place, NULL);
}

static void set_actual_date(struct merge *merge, struct entry *entry, ifc_attribute attribute,
                            int64_t moment)
{
    struct value value = planner_moment(moment ? moment : NO_TIME);
    entry->is_changed |= planner_set_task_time(merge->planner, entry->id, attribute, value);
}

/* A task with no progress of its own reads as what is booked to it, which is still the earlier
 * copy's. So a patch that clears its progress, or sets the same, looks like no change, and is
 * dropped. */
static void store_progress(struct merge *merge, struct entry *entry)
{
    const struct outline_task *task = (const void *)entry->item;
    set_actual_date(merge, entry, ATTR_ActualStart, task->actual_start);
    set_actual_date(merge, entry, ATTR_ActualFinish, task->actual_finish);
    struct value completion = VALUE_NONE;
    if (task->completion.value > 0)
        completion = value_real(number_tidy(task->completion.value));
    entry->is_changed |=
        planner_set_task_time(merge->planner, entry->id, ATTR_Completion, completion);
}

static bool write_task(struct merge *merge, struct entry *entry)
{
    struct task_times before =
        entry->id ? task_times_read(&merge->planner->timelines, entry->id) : (struct task_times){0};
    if (!entry_write_changes(merge, entry, task_json))
        return false;
    write_delay(merge, entry);
    if (before.id && !entry->known)
        store_progress(merge, entry);
    if (before.id)
        follow(merge, &before);
    return timeline_cache_check(&merge->planner->timelines, merge->edit->error) ||
           entry_blame(merge, entry);
}

static json_t *lag_json(const struct outline_link *link, struct timeline *timeline)
{
    if (link->is_ratio)
        return payload_number(number_tidy(link->lag));
    if (link->is_elapsed)
        return payload_text(duration_format_seconds(round(link->lag)));
    return payload_text(timeline_format(timeline, llround(link->lag)));
}

/* An outline has only a lag's seconds. A stored lag of as many keeps its spelling, such as P3D. */
static json_t *stored_lag(struct task_links stored, const struct outline_link *link,
                          entity_id predecessor, struct timeline *timeline)
{
    for (size_t i = 0; i < stored.count && !link->is_ratio; i++) {
        const struct task_link *old = &stored.items[i];
        if (old->predecessor == predecessor && old->elapsed == link->is_elapsed &&
            timeline_seconds(old->elapsed ? NULL : timeline, old->lag) == llround(link->lag))
            return payload_text(duration_format(old->lag));
    }
    return NULL;
}

static json_t *link_json(struct merge *merge, const struct outline_link *link,
                         const struct entry *predecessor, const struct task_times *successor,
                         struct task_links stored)
{
    static const char *const types[] = {"FINISH_START", "START_START", "FINISH_FINISH",
                                        "START_FINISH"};
    json_t *json = json_pack("{sO ss}", "task", entry_json(merge, predecessor), "sequenceType",
                             types[link->type]);
    if (link->lag == 0)
        return json;
    struct timeline_cache *timelines = &merge->planner->timelines;
    struct timeline *timeline = link_lag_timeline(
        plan_rules_of(timelines, successor->id),
        task_times_read(timelines, predecessor->id).timeline, successor->timeline);
    json_t *lag = stored_lag(stored, link, predecessor->id, timeline);
    payload_put(json, "timeLag", lag ? lag : lag_json(link, timeline));
    payload_put(json, "durationType", payload_text(link->is_elapsed ? "ELAPSEDTIME" : "WORKTIME"));
    return json;
}

/* Links from tasks that were added in Muster stay. */
static bool write_links(struct merge *merge, struct entry *entry, const struct set *own)
{
    struct task_times times = task_times_read(&merge->planner->timelines, entry->id);
    json_t *stored = object_read_field(merge->edit->graph, &task_kind, entry->id, "predecessors");
    struct task_links old = sequences_into(merge->graph, entry->id);
    json_t *list = json_array();
    for (size_t i = 0; i < own->count; i++) {
        const struct outline_link *link = &merge->outline->links.items[set_at(own, i)];
        const struct entry *predecessor =
            entries_find(merge, ITEM_TASK, link->predecessor, link->line);
        if (predecessor)
            json_array_append(list, link_json(merge, link, predecessor, &times, old));
    }
    for (size_t i = 0; i < json_array_size(stored); i++) {
        json_t *link = json_array_get(stored, i);
        const char *task = payload_member_text(link, "task");
        if (task && is_foreign(merge, graph_find_first(merge->graph, ATTR_GlobalId, task)))
            json_array_append(list, link);
    }
    return (!stored && !json_array_size(list)) ||
           entry_write(merge, entry, json_pack("{sO}", "predecessors", list));
}

static bool link_tasks(struct merge *merge)
{
    struct entries tasks = merge->entries[ITEM_TASK];
    struct multimap into = {0};
    bool linked = true;
    for (size_t i = 0; i < merge->outline->links.count; i++) {
        const struct outline_link *link = &merge->outline->links.items[i];
        const struct entry *successor = entries_find(merge, ITEM_TASK, link->successor, link->line);
        if (successor)
            multimap_add(&into, successor->id, i);
    }
    for (size_t i = 0; i < tasks.count && linked; i++) {
        struct arena mark = scratch_mark();
        linked = write_links(merge, &tasks.items[i], multimap_get(&into, tasks.items[i].id));
        scratch_rewind(mark);
    }
    multimap_free(&into);
    return linked;
}

/* A forward pass, of which nothing is stored, finds a cycle. */
static bool check_cycles(struct merge *merge)
{
    struct entries tasks = merge->entries[ITEM_TASK];
    struct arena mark = scratch_mark();
    struct network network = task_network(&merge->planner->timelines);
    struct seed *seeds = scratch(tasks.count * sizeof *seeds);
    size_t count = 0;
    struct cycle cycle = {0};
    for (size_t i = 0; i < tasks.count; i++) {
        if (tasks.items[i].is_changed &&
            selector_holds(&task_selector, merge->graph, tasks.items[i].id))
            seeds[count++] = (struct seed){tasks.items[i].id, {NO_TIME, NO_TIME}, SEED_LINKS};
    }
    bool sound = task_network_ripple(&network, seeds, count, &cycle, merge->edit->error);
    network_free(&network);
    scratch_rewind(mark);
    for (size_t i = 0; i < tasks.count && !sound; i++) {
        if (tasks.items[i].id == cycle.culprit)
            entry_blame(merge, &tasks.items[i]);
    }
    return sound;
}

/* The file's tasks take the places that they have among a relationship's members in its order. */
static void order_members(struct merge *merge, entity_id relationship, ifc_attribute attribute,
                          const struct multimap *positions)
{
    struct id_list members = graph_members(merge->graph, relationship, attribute);
    struct integer_list in_file = {0}; /* their positions there */
    for (size_t i = 0; i < members.count; i++) {
        const struct set *position = multimap_get(positions, members.items[i]);
        if (position->count)
            SCRATCH_PUSH(&in_file, (int64_t)position->one);
    }
    integer_list_sort(in_file);

    const struct entry *tasks = merge->entries[ITEM_TASK].items;
    struct id_list ordered = {0};
    size_t next = 0;
    for (size_t i = 0; i < members.count; i++) {
        entity_id member = members.items[i];
        if (multimap_get(positions, member)->count) {
            assert(next < in_file.count);
            member = tasks[in_file.items[next]].id;
            next++;
        }
        SCRATCH_PUSH(&ordered, member);
    }
    edit_set(merge->edit, relationship, attribute, value_references(ordered));
}

static bool are_roots_in_order(const struct graph *graph, const struct multimap *positions)
{
    struct id_list roots = row_order_roots(graph, &task_selector);
    uint64_t latest = 0;
    for (size_t i = 0; i < roots.count; i++) {
        const struct set *position = multimap_get(positions, roots.items[i]);
        if (position->count && position->one < latest)
            return false;
        if (position->count)
            latest = position->one;
    }
    return true;
}

static void order_siblings(struct merge *merge)
{
    struct entries tasks = merge->entries[ITEM_TASK];
    struct multimap positions = {0};
    struct bitset seen = {0};
    for (size_t i = 0; i < tasks.count; i++)
        multimap_add(&positions, tasks.items[i].id, i);
    for (size_t i = 0; i < tasks.count; i++) {
        const struct entry *task = &tasks.items[i];
        struct arena mark = scratch_mark();
        entity_id relationship =
            task->parent ? relation_between(merge->graph, &nests, task->parent->id, task->id)
                         : relation_between(merge->graph, &assigns_to_control,
                                            merge->entries[ITEM_PLAN].items->id, task->id);
        if (relationship && bitset_add(&seen, relationship))
            order_members(merge, relationship, ATTR_RelatedObjects, &positions);
        scratch_rewind(mark);
    }
    if (!are_roots_in_order(merge->graph, &positions))
        order_members(merge, row_order_list_roots(merge->edit, &task_selector),
                      ATTR_RelatedDefinitions, &positions);
    multimap_free(&positions);
    bitset_free(&seen);
}

bool merge_tasks(struct merge *merge)
{
    struct entries tasks = merge->entries[ITEM_TASK];
    struct entry_list order;
    for (size_t i = 0; i < tasks.count; i++) {
        const struct outline_task *task = &merge->outline->tasks.items[i];
        tasks.items[i].parent = entries_find(merge, ITEM_TASK, task->parent, task->item.line);
    }
    if (!entries_parents_first(merge, ITEM_TASK, &order) ||
        !write_schedule(merge, span_summaries(merge, order)))
        return false;
    for (size_t i = 0; i < order.count; i++) {
        struct arena mark = scratch_mark();
        if (!write_task(merge, order.items[i]))
            return false;
        scratch_rewind(mark);
    }
    order_siblings(merge);
    return link_tasks(merge) && check_cycles(merge);
}
