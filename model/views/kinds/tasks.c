#include "model/views/kinds/tasks.h"

#include "model/entities/assignments.h"
#include "model/entities/calendar_mirror.h"
#include "model/entities/lost_products.h"
#include "model/entities/method_rules.h"
#include "model/entities/nesting.h"
#include "model/entities/predefined_type.h"
#include "model/entities/products.h"
#include "model/entities/references.h"
#include "model/entities/schedules.h"
#include "model/entities/selectors.h"
#include "model/entities/sequences.h"
#include "model/entities/tasks.h"
#include "model/entities/typing.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/calendar.h"
#include "model/views/fields/common.h"
#include "model/views/fields/lost_products.h"
#include "model/views/fields/predecessors.h"
#include "model/views/fields/property.h"
#include "model/views/fields/references.h"
#include "model/views/fields/shown.h"
#include "model/views/fields/task_rules.h"
#include "model/views/fields/times.h"
#include "model/views/live_selections.h"
#include "model/views/parts.h"
#include "model/views/row_place.h"
#include "model/views/task_filters.h"

static const struct selector other_controls = {
    .noun = "cost item, cost schedule, order or work plan",
    .classes = IFC_TYPES(IfcControl),
    .excluded = IFC_TYPES(IfcWorkCalendar, IfcWorkSchedule)};

static const struct field task_time_fields[] = {
    SCHEDULING_TIME_FIELDS,
    ATTRIBUTE_FIELD("durationType", DurationType),
    FIELD("scheduleDuration", span_field, ScheduleDuration),
    FIELD("scheduleStart", start_field, ScheduleStart),
    FIELD("scheduleFinish", finish_field, ScheduleFinish),
    FIELD("earlyStart", start_field, EarlyStart),
    FIELD("earlyFinish", finish_field, EarlyFinish),
    FIELD("lateStart", start_field, LateStart),
    FIELD("lateFinish", finish_field, LateFinish),
    ATTRIBUTE_FIELD("freeFloat", FreeFloat),
    ATTRIBUTE_FIELD("totalFloat", TotalFloat),
    ATTRIBUTE_FIELD("isCritical", IsCritical),
    FIELD("statusTime", finish_field, StatusTime),
    FIELD("actualDuration", span_field, ActualDuration),
    FIELD("actualStart", actual_date_field, ActualStart),
    FIELD("actualFinish", actual_date_field, ActualFinish),
    FIELD("remainingTime", span_field, RemainingTime),
    FIELD("completion", task_completion_field, Completion),
    {0},
};

static const struct part task_time_part = {.type = IfcTaskTime, .fields = task_time_fields};

/* A mirror means something only on a root task, so it must go before the task gets a parent. */
static bool write_parent(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    calendar_unmirror(edit, target->id);
    return parent_field.write(edit, target, wanted);
}

static const struct field task_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    PREDEFINED_TYPE_FIELDS,
    ATTRIBUTE_FIELD("status", Status),
    ATTRIBUTE_FIELD("workMethod", WorkMethod),
    ATTRIBUTE_FIELD("isMilestone", IsMilestone),
    ATTRIBUTE_FIELD("priority", Priority),
    {.name = "parent",
     .type = &(const struct field_type){reference_field_read, write_parent},
     .traversal = &(const struct traversal){&nests, &task_selector, .single = true}},
    CHILDREN_FIELD(&task_selector),
    ROW_PLACE_FIELDS,
    {.name = "schedule", .type = &reference_field, .traversal = &task_to_schedule},
    CALENDAR_FIELD,
    TYPED_BY_FIELD(&task_type_selector),
    PART_FIELD("taskTime", part_field, TaskTime, task_time_part),
    {.name = "start",
     .type = &shown_start_field,
     .instead = "Change taskTime.scheduleStart, or report taskTime.actualStart.",
     .is_echo = shown_date_is_echo},
    {.name = "finish",
     .type = &shown_finish_field,
     .instead =
         "Change taskTime.scheduleFinish or scheduleDuration, or report taskTime.actualFinish.",
     .is_echo = shown_date_is_echo},
    PROPERTY_FIELD("notBefore", start_field, not_before_place),
    PROPERTY_FIELD("deadline", finish_field, deadline_place),
    {.name = "constraints", .type = &constraints_field},
    PROPERTY_FIELD("scheduling", property_field, scheduling_place),
    PROPERTY_FIELD("resourceCalendars", property_field, resource_calendars_place),
    PROPERTY_FIELD("milestoneType", property_field, milestone_type_place),
    {.name = "splits", .type = &splits_field},
    PROPERTY_FIELD("suspendDate", finish_field, suspend_place),
    PROPERTY_FIELD("resumeDate", start_field, resume_place),
    PROPERTY_FIELD("expectedFinish", finish_field, expected_finish_place),
    PROPERTY_FIELD("completionType", property_field, completion_type_place),
    {.name = "levelingDelay",
     .type = &(const struct field_type){property_read, NULL},
     .property = &leveling_delay_place,
     .instead = "POST /level sets it. To hold the task back yourself, give it a notBefore."},
    {.name = "predecessors", .type = &predecessors_field, .part = &sequence_part},
    READ_ONLY_REFERENCES("successors", SET_ON_OTHERS("predecessors"), &task_to_successors),
    {.name = "products", .type = &reference_field, .traversal = &task_to_products},
    {.name = "selection", .type = &selection_field},
    {.name = "unpriced", .type = &lost_products_field},
    READ_ONLY_REFERENCES("resources", SET_ON_OTHERS("tasks"), &task_to_resources),
    ASSIGNMENT_FIELDS(&other_controls),
    CLOSING_FIELDS,
};

/* A foreign task that is merely renamed gets no new relationship. */
static void mirror_calendar(struct edit *edit, entity_id id, const json_t *changed)
{
    if (!graph_is_imported(edit->graph, id) || json_object_get(changed, "parent") ||
        json_object_get(changed, "schedule") || json_object_get(changed, "calendar"))
        calendar_mirror(edit, id);
}

/* The products that a task has now, and that a field's earlier value lacks. */
static struct id_list added_products(const struct graph *graph, entity_id id, const json_t *before)
{
    json_t *had = json_object();
    for (size_t i = 0; i < json_array_size(before); i++)
        payload_put(had, json_string_value(json_array_get(before, i)), json_true());
    struct id_list products = traversal_follow(graph, &task_to_products, id);
    struct id_list added = {0};
    for (size_t i = 0; i < products.count; i++) {
        const char *global_id = graph_text(graph, products.items[i], ATTR_GlobalId);
        if (global_id && !json_object_get(had, global_id))
            SCRATCH_PUSH(&added, products.items[i]);
    }
    return added;
}

static void follow_write(struct edit *edit, entity_id id, const json_t *changed)
{
    const struct graph *graph = edit->graph;
    mirror_calendar(edit, id, changed);
    if ((!changed || json_object_get(changed, "selection")) && product_selection_of(graph, id)) {
        live_selection_assign(edit, id);
        if (traversal_follow(graph, &task_to_products, id).count)
            lost_products_set(edit, id, (struct lost_products){0});
    } else if (json_object_get(changed, "products") && !json_object_get(changed, "unpriced")) {
        lost_products_replace(edit, id,
                              added_products(graph, id, json_object_get(changed, "products")));
    }
}

/* A PUT that does not mention lost products has not dismissed them. */
static json_t *keep_derived(struct edit *edit, entity_id id, json_t *body, enum write_mode mode)
{
    body = live_selection_prepare(edit, id, body, mode);
    if (mode != WRITE_REPLACE || json_object_get(body, "unpriced"))
        return body;
    struct view view = {.graph = edit->graph, .object = id};
    body = json_copy(body);
    payload_put(body, "unpriced", lost_products_field.read(&view, id, NULL));
    return body;
}

/* A summary's dates come from all below it, and a float from the whole plan. */
static bool reads_other_tasks(const struct graph *graph, entity_id id, bool effective)
{
    return effective || nesting_child_count(graph, &task_selector, id);
}

const struct kind task_kind = {
    .collection = "tasks",
    .selector = &task_selector,
    .usual = IfcTask,
    .own_filters = task_filter_names,
    .reads_far = reads_other_tasks,
    .declared = true,
    .fields = task_fields,
    .rules = RULES(&correct_predefined_type, &type_class_rule, &type_applies_rule),
    .prepare = keep_derived,
    .after_write = follow_write,
    .add_dependents = tasks_add_allocations,
};

static bool write_earlier_methods(struct edit *edit, const struct field_target *target,
                                  json_t *wanted)
{
    if (!reference_field_write(edit, target, wanted))
        return false;
    struct id_list earlier = traversal_follow(edit->graph, &method_to_predecessors, target->id);
    for (size_t i = 0; i < earlier.count; i++) {
        if (method_precedes(edit->graph, target->id, earlier.items[i]))
            return FAIL_AT(edit->error, ERROR_BROKEN_RULE, target->path,
                           "That would make a circle through %s.",
                           reference_describe(edit->graph, earlier.items[i]));
    }
    return true;
}

static const struct field task_type_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    TYPE_FIELDS(&task_selector),
    ATTRIBUTE_FIELD("processType", ProcessType),
    ATTRIBUTE_FIELD("workMethod", WorkMethod),
    NESTING_FIELDS(&task_type_selector),
    REFERENCE_FIELD("productTypes", &assigns_to_product, &product_type_selector),
    {.name = "selection", .type = &selection_field},
    {.name = "predecessors",
     .type = &(const struct field_type){reference_field_read, write_earlier_methods},
     .traversal = &method_to_predecessors},
    PROPERTY_FIELD("required", property_field, required_place),
    INVERSE_FIELD("resourceTypes", SET_ON_OTHERS("taskTypes"), &assigns_to_process,
                  &resource_type_selector, .downward = true, .in_use = true),
    ASSIGNMENT_FIELDS(&control_selector),
    CLOSING_FIELDS,
};

const struct kind task_type_kind = {
    .collection = "task-types",
    .selector = &task_type_selector,
    .usual = IfcTaskType,
    .declared = true,
    .fields = task_type_fields,
    .rules = RULES(&correct_predefined_type, &applicable_text_rule, &occurrences_rule),
};
