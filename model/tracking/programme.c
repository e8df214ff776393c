#include "model/tracking/programme.h"

#include <math.h>

#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/owner_history.h"
#include "model/entities/properties.h"
#include "model/entities/schedules.h"
#include "model/entities/selectors.h"
#include "model/entities/tasks.h"
#include "model/plan/changes.h"
#include "model/plan/pricing.h"
#include "model/plan/ripple.h"
#include "model/plan/task_progress.h"
#include "model/takeoff/storeys.h"

static const char schedule_code[] = "ESTIMATE";
static const char group_set[] = "Muster_Estimate";
static const struct property_place group_place = {group_set, "Group", IfcText, NULL};

static const struct graph *graph_of(const struct programme *programme)
{
    return programme->maker->planner->edit->graph;
}

static entity_id storey_at(const struct programme *programme, size_t group)
{
    size_t key = product_keys_find(programme->keys, "storey");
    return key == NO_INDEX ? 0 : programme->groups.items[group].labels[key].id;
}

/* By names, which outlast a revision of the building better than GlobalIds do. Groups that have the
 * same names, as the ground floors of two buildings do, are told apart by their order. */
static const char *identity_of(const struct programme *programme, size_t group,
                               struct multimap *seen)
{
    const struct product_keys *keys = programme->keys;
    const char *text = "";
    for (size_t i = 0; i < keys->count; i++) {
        const char *label = programme->groups.items[group].labels[i].text;
        text = scratch_format("%s%s%s=%s", text, i ? "&" : "", keys->names[i], label ? label : "");
    }
    uint64_t hash = text_hash(text, strlen(text));
    multimap_add(seen, hash, group);
    uint32_t ordinal = multimap_get(seen, hash)->count;
    return ordinal == 1 ? text : scratch_format("%s&%u", text, ordinal);
}

static entity_id summary_with(const struct programme *programme, struct id_list summaries,
                              const char *identity)
{
    const struct graph *graph = graph_of(programme);
    for (size_t i = 0; i < summaries.count; i++) {
        entity_id task = summaries.items[i];
        if (text_equal(value_text(property_get(graph, task, &group_place)), identity))
            return task;
    }
    return 0;
}

void programme_open(struct programme *programme)
{
    const struct graph *graph = graph_of(programme);
    struct id_list marked =
        selector_filter(&task_selector, graph, properties_marked(graph, group_set));
    struct id_list summaries = {0};
    for (size_t i = 0; i < marked.count; i++) {
        if (!programme->schedule ||
            working_time_schedule(graph, marked.items[i]) == programme->schedule)
            SCRATCH_PUSH(&summaries, marked.items[i]);
    }
    if (!programme->schedule && summaries.count)
        programme->schedule = working_time_schedule(graph, summaries.items[0]);
    struct multimap seen = {0};
    programme->of_group = scratch(programme->groups.count * sizeof *programme->of_group);
    for (size_t i = 0; i < programme->groups.count; i++) {
        const char *identity = identity_of(programme, i, &seen);
        programme->of_group[i] =
            (struct programme_group){.identity = identity,
                                     .summary = summary_with(programme, summaries, identity),
                                     .finish = NO_TIME};
    }
    multimap_free(&seen);
}

static entity_id usual_schedule(struct programme *programme)
{
    struct planner *planner = programme->maker->planner;
    struct edit *edit = planner->edit;
    struct id_list named = code_find(edit->graph, schedule_selector.classes, schedule_code);
    named = selector_filter(&schedule_selector, edit->graph, named);
    entity_id found = id_list_first(named);
    if (graph_type(edit->graph, found) == IfcWorkSchedule &&
        !selector_is_baseline(edit->graph, found))
        return found;
    entity_id schedule = edit_create(edit, IfcWorkSchedule);
    edit_set(edit, schedule, ATTR_Name, value_string("Programme"));
    edit_set(edit, schedule, ATTR_Identification, value_string(found ? NULL : schedule_code));
    edit_set(edit, schedule, ATTR_CreationDate, value_string(moment_format(edit->now)));
    edit_set(edit, schedule, ATTR_StartTime, value_string(moment_format(programme->start)));
    edit_set(edit, schedule, ATTR_PredefinedType, value_enumeration("PLANNED"));
    nesting_declare(edit, schedule);
    owner_history_note_creation(edit, schedule);
    SCRATCH_PUSH(&programme->maker->created, schedule);
    return schedule;
}

entity_id programme_summary(struct programme *programme, size_t group)
{
    struct programme_group *own = &programme->of_group[group];
    struct edit *edit = programme->maker->planner->edit;
    if (own->summary)
        return own->summary;
    if (!programme->schedule)
        programme->schedule = usual_schedule(programme);
    const char *name = product_group_name(&programme->groups.items[group], programme->keys);
    own->summary = estimate_tasks_create_summary(programme->maker, name, programme->schedule);
    own->is_new = true;
    if (own->summary) {
        property_set_text(edit, own->summary, &group_place, own->identity);
        properties_mark(edit, own->summary, group_set, true);
    }
    return own->summary;
}

/* Whether another group has tasks, and lies lower in the same building. */
static bool is_lower(const struct programme *programme, size_t other, size_t group)
{
    size_t key = product_keys_find(programme->keys, "storey");
    const struct product_group *groups = programme->groups.items;
    return programme->of_group[other].summary && storey_at(programme, other) &&
           groups[other].labels[key].number < groups[group].labels[key].number &&
           storey_building(graph_of(programme), storey_at(programme, other)) ==
               storey_building(graph_of(programme), storey_at(programme, group));
}

/* The positions of the groups on the nearest storey below that has any. */
static struct id_list groups_below(const struct programme *programme, size_t group)
{
    struct id_list below = {0};
    size_t key = product_keys_find(programme->keys, "storey");
    double nearest = -INFINITY;
    for (size_t i = 0; i < programme->groups.count && storey_at(programme, group); i++) {
        double height = programme->groups.items[i].labels[key].number;
        if (height < nearest || !is_lower(programme, i, group))
            continue;
        if (height > nearest)
            below.count = 0;
        nearest = height;
        SCRATCH_PUSH(&below, i);
    }
    return below;
}

int64_t programme_start(const struct programme *programme, size_t group)
{
    struct id_list below = groups_below(programme, group);
    int64_t start = programme->start;
    for (size_t i = 0; i < below.count; i++)
        start = later(start, programme->of_group[below.items[i]].finish);
    return start;
}

bool programme_link(const struct programme *programme)
{
    for (size_t i = 0; i < programme->groups.count; i++) {
        const struct programme_group *own = &programme->of_group[i];
        struct id_list below = own->summary ? groups_below(programme, i) : (struct id_list){0};
        for (size_t j = 0; j < below.count; j++) {
            const struct programme_group *lower = &programme->of_group[below.items[j]];
            if ((own->is_new || lower->is_new) &&
                !estimate_tasks_link(programme->maker->planner, lower->summary, own->summary))
                return false;
        }
    }
    return true;
}

bool programme_outcome(const struct programme *programme, double *total, int64_t *finish)
{
    struct planner *planner = programme->maker->planner;
    if (!planner_finish(planner))
        return false;
    struct bitset summaries = {0};
    *finish = NO_TIME;
    for (size_t i = 0; i < programme->groups.count; i++) {
        entity_id summary = programme->of_group[i].summary;
        if (summary && bitset_add(&summaries, summary))
            *finish = later(*finish, task_shown(&planner->timelines, summary).span.finish);
    }
    struct plan plan;
    bool is_read = plan_read(&plan, &planner->timelines, 0, planner->edit->error);
    struct pricing pricing = is_read ? pricing_run(&plan) : (struct pricing){0};
    *total = 0;
    for (size_t i = 0; i < pricing.charges.count; i++) {
        const struct charge *charge = &pricing.charges.items[i];
        entity_id task = plan.assignments.items[charge->assignment].task;
        if (bitset_has(&summaries, nesting_parent(graph_of(programme), &task_selector, task)))
            *total += (double)charge->amount;
    }
    pricing_free(&pricing);
    plan_free(&plan);
    bitset_free(&summaries);
    return is_read;
}
