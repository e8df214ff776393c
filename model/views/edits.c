#include "model/views/edits.h"

#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/plan/changes.h"
#include "model/plan/progress.h"
#include "model/tracking/actuals.h"
#include "model/views/calculated.h"
#include "model/views/default_calendar.h"
#include "model/views/live_selections.h"
#include "model/views/losses.h"
#include "model/views/row_place.h"
#include "model/views/settings.h"

struct named_field {
    const char *name;
    enum edited_field bit;
};

static const struct named_field object_fields[] = {
    {"type", EDITED_CLASS},
    {"parent", EDITED_PARENT},
    {"typedBy", EDITED_TYPE},
    {"calendar", EDITED_CALENDAR},
    {"workingTimes", EDITED_WORKING_TIME},
    {"exceptionTimes", EDITED_WORKING_TIME},
    {"base", EDITED_WORKING_TIME},
    {"quantitySets", EDITED_QUANTITY_SETS},
    {"propertySets", EDITED_MEASURED},
    {"material", EDITED_MEASURED},
    {"products", EDITED_PRODUCTS},
    {"selection", EDITED_PRODUCTS},
    {"schedule", EDITED_SCHEDULE},
    {"predecessors", EDITED_PREDECESSORS},
    {"notBefore", EDITED_NOT_BEFORE},
    {"isMilestone", EDITED_IS_MILESTONE},
    {"taskTime", EDITED_TASK_TIME},
    {"tasks", EDITED_TASKS},
    {"usage", EDITED_RESOURCE_TIME},
    {"fulfilledBy", EDITED_FULFILLED_BY},
    {"availability", EDITED_AVAILABILITY},
    {"baseCosts", EDITED_BASE_COSTS},
    {"baseQuantity", EDITED_BASE_QUANTITY},
    {"productivity", EDITED_PRODUCTIVITY},
    {"fixed", EDITED_FIXED},
    {"startDelay", EDITED_START_DELAY},
    {"constraints", EDITED_TASK_RULES},
    {"scheduling", EDITED_TASK_RULES},
    {"resourceCalendars", EDITED_TASK_RULES},
    {"milestoneType", EDITED_TASK_RULES},
    {"splits", EDITED_TASK_RULES},
    {"resumeDate", EDITED_TASK_RULES},
    {"expectedFinish", EDITED_TASK_RULES},
    {"statusDate", EDITED_PLAN_RULES},
    {"rules", EDITED_PLAN_RULES},
    {"startTime", EDITED_START_TIME},
    {0},
};

static const struct named_field time_fields[] = {
    {"scheduleStart", EDITED_START},       {"scheduleFinish", EDITED_FINISH},
    {"scheduleDuration", EDITED_DURATION}, {"scheduleWork", EDITED_WORK},
    {"scheduleUsage", EDITED_USAGE},       {0},
};

/* The bits for the keys of a JSON object. */
static unsigned mask_of(const json_t *object, const struct named_field *fields, bool with_nulls)
{
    unsigned mask = 0;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)object, key, member) {
        const struct named_field *field = fields;
        while (field->name && !text_equal(field->name, key))
            field++;
        if (with_nulls || !json_is_null(member))
            mask |= field->bit;
    }
    return mask;
}

static unsigned times_given(const struct kind *kind, const json_t *body)
{
    const char *part = kind->selector == &task_selector ? "taskTime" : "usage";
    return mask_of(payload_member(body, part), time_fields, false);
}

entity_id planner_create(struct planner *planner, const struct kind *kind, const char *reference,
                         json_t *body, const struct path *path)
{
    struct row_place place;
    if (!row_place_read(planner->edit, kind, 0, &body, path, &place))
        return 0;
    if (kind->selector == &task_selector && !graph_count(planner->edit->graph, IfcTask))
        default_calendar_write(planner->edit);
    entity_id id = object_create(planner->edit, kind, reference, body, path);
    if (!id)
        return 0;
    row_order_place(planner->edit, kind->selector, id, place);
    unsigned given = mask_of(body, object_fields, false) | times_given(kind, body);
    if (!creation_follow(planner, kind->selector, id, given, path))
        return 0;
    struct product_watch watch = live_selections_watch(planner->edit->graph, kind, id);
    return live_selections_follow(planner, watch) ? id : 0;
}

/* Following a change of calendars means reading every task under them, so a field that merely
 * repeats what is stored is not counted as given. */
static unsigned calendar_fields_given(struct planner *planner, const struct kind *kind,
                                      entity_id id, const json_t *body, enum write_mode mode)
{
    unsigned given = 0;
    for (const struct named_field *field = object_fields; field->name; field++) {
        if (!(field->bit & EDITED_ANY_CALENDAR))
            continue;
        const json_t *wanted = json_object_get(body, field->name);
        if ((!wanted && mode != WRITE_REPLACE) || !field_named(kind->fields, field->name))
            continue;
        if (!payload_same(wanted, object_read_field(planner->edit->graph, kind, id, field->name)))
            given |= field->bit;
    }
    return given;
}

/* A completion that equals the one which a task shows from its bookings reads as no change. But in
 * a patch that is no reply sent back, it is a report, and later hours must not move it. */
static void keep_report(struct planner *planner, entity_id task, const json_t *body,
                        json_t *changed)
{
    const json_t *completion = payload_member(payload_member(body, "taskTime"), "completion");
    if (json_number_value(completion) <= 0 || payload_member(body, "finish") ||
        nesting_child_count(planner->edit->graph, &task_selector, task))
        return;
    if (planner_set_task_time(planner, task, ATTR_Completion,
                              value_real(json_number_value(completion))))
        payload_put(changed, "taskTime", json_null());
}

/* One that can't have the class, because of its type or its base quantity, stays as it is. */
static void reclass_allocation(struct planner *planner, const struct kind *kind, entity_id id,
                               ifc_type type)
{
    struct edit *edit = planner->edit;
    const struct schema *schema = graph_schema(edit->graph);
    const char *predefined = graph_text(edit->graph, id, ATTR_PredefinedType);
    ifc_type choices = schema_attribute(schema, type, ATTR_PredefinedType)->shape.type;
    bool loses_predefined = predefined && !schema_enumeration_item(schema, choices, predefined);
    json_t *patch = json_pack("{ss}", "type", schema_type_name(type));
    if (loses_predefined)
        payload_put(patch, "predefinedType", json_null());

    size_t savepoint = transaction_savepoint(edit->transaction);
    if (!planner_update(planner, kind, id, patch, WRITE_MERGE, NULL)) {
        transaction_rollback_to(edit->transaction, savepoint);
        WARN(edit, "class-kept", "%s keeps its class, and no longer draws on its pool. %s",
             reference_describe(edit->graph, id), edit->error->faults[0].detail);
        *edit->error = (struct error){0};
    } else if (loses_predefined) {
        WARN(edit, "predefined-type-cleared",
             "%s has followed its pool to a class that lacks its predefinedType. Give it "
             "another.",
             reference_describe(edit->graph, id));
    }
}

/* An allocation draws only on a pool of its own class, so those that did follow their pool. */
static void reclass_allocations(struct planner *planner, const struct kind *kind, entity_id pool,
                                ifc_type old_type)
{
    const struct graph *graph = planner->edit->graph;
    if (graph_type(graph, pool) == old_type || assignment_tasks(graph, pool).count)
        return;
    struct id_list children = nesting_children(graph, &resource_selector, pool);
    for (size_t i = 0; i < children.count; i++) {
        entity_id child = children.items[i];
        struct arena mark = scratch_mark();
        if (graph_type(graph, child) == old_type && assignment_tasks(graph, child).count)
            reclass_allocation(planner, kind, child, graph_type(graph, pool));
        scratch_rewind(mark);
    }
}

bool planner_update(struct planner *planner, const struct kind *kind, entity_id id, json_t *body,
                    enum write_mode mode, const struct path *path)
{
    struct row_place place;
    if (!row_place_read(planner->edit, kind, id, &body, path, &place))
        return false;
    struct edited_fields fields = {
        .given = mask_of(body, object_fields, true) | times_given(kind, body),
        .is_whole = mode == WRITE_REPLACE,
    };
    if (kind->selector == &task_selector || kind->selector == &calendar_selector) {
        fields.given &= ~(unsigned)EDITED_ANY_CALENDAR;
        fields.given |= calendar_fields_given(planner, kind, id, body, mode);
    }
    struct object_change change;
    if (!change_begin(planner, &change, kind->selector, id, fields))
        return false;
    if (fields.is_whole && kind->selector == &task_selector)
        body = calculated_keep_task(planner->edit, id, body);
    bool writes_remaining = kind->selector == &resource_selector && !fields.is_whole &&
                            calculated_writes_remaining(planner->edit->graph, id, body);
    if (kind->selector == &resource_selector)
        body = calculated_keep_progress(planner->edit, id, body, fields.is_whole);
    if (fields.is_whole && kind->selector == &resource_selector)
        body = calculated_keep_resource(planner->edit, &change.resource.allocation, body);
    json_t *changed = json_object();
    ifc_type old_type = graph_type(planner->edit->graph, id);
    struct product_watch watch = live_selections_watch(planner->edit->graph, kind, id);
    if (!object_update(planner->edit, kind, id, body, mode, path, changed))
        return false;
    row_order_place(planner->edit, kind->selector, id, place);
    if (!fields.is_whole && kind->selector == &task_selector)
        keep_report(planner, id, body, changed);
    if (!change_follow(planner, &change, mask_of(changed, object_fields, true), path))
        return false;
    if (json_object_size(changed) && !live_selections_follow(planner, watch))
        return false;
    if (kind->selector == &resource_selector)
        reclass_allocations(planner, kind, id, old_type);
    return !writes_remaining || progress_follow_remaining(planner, id);
}

static bool have_same_rules(const json_t *a, const json_t *b)
{
    return payload_same(payload_member(a, "statusDate"), payload_member(b, "statusDate")) &&
           payload_same(payload_member(a, "rules"), payload_member(b, "rules"));
}

bool planner_settings(struct planner *planner, json_t *body, const struct path *path)
{
    const struct graph *graph = planner->edit->graph;
    entity_id project = project_entity(graph);
    const json_t *before = settings_read(graph);
    struct calendar_watch watch = {0};
    if (project && (mask_of(body, object_fields, true) & (EDITED_CALENDAR | EDITED_PLAN_RULES)))
        watch = calendar_watch(planner, project);
    if (!settings_write(planner->edit, body, path))
        return false;
    /* Only an entry can be told to have changed, so all actuals become entries. */
    if (payload_member(body, "closedThrough") && !actuals_open_all(planner))
        return false;
    watch.has_new_rules = !have_same_rules(before, settings_read(graph));
    return calendar_watch_follow(planner, watch, 0, PATH_KEY(path, "calendar"));
}

bool planner_delete(struct planner *planner, const struct kind *kind, entity_id id, bool cascade)
{
    struct edit *edit = planner->edit;
    struct id_list doomed = object_cascade(edit->graph, kind, id);
    struct deletion deletion = deletion_begin(planner, kind->selector, doomed);
    struct product_watch watch = live_selections_watch(edit->graph, kind, id);
    if (losses_check_tasks(edit, &planner->timelines, kind, id, cascade) &&
        object_delete(edit, kind, id, cascade))
        return deletion_follow(planner, &deletion) && live_selections_follow(planner, watch);
    if (edit->error->code == ERROR_IN_USE)
        losses_explain(&planner->timelines, kind, id, edit->error);
    return false;
}
