#include "model/views/kinds/resources.h"

#include "model/engine/rate_names.h"
#include "model/entities/assignments.h"
#include "model/entities/ledger.h"
#include "model/entities/limits.h"
#include "model/entities/method_rules.h"
#include "model/entities/predefined_type.h"
#include "model/entities/resource_classes.h"
#include "model/entities/selectors.h"
#include "model/entities/typing.h"
#include "model/views/fields/assignments.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/calendar.h"
#include "model/views/fields/common.h"
#include "model/views/fields/productivity.h"
#include "model/views/fields/property.h"
#include "model/views/fields/quantities.h"
#include "model/views/fields/rates.h"
#include "model/views/fields/references.h"
#include "model/views/fields/times.h"
#include "model/views/parts.h"
#include "model/views/resource_filters.h"
#include "model/views/row_place.h"

static const struct selector made_selector = {.noun = "product or product type",
                                              .classes = IFC_TYPES(IfcProduct, IfcTypeProduct)};

static json_t *read_base_quantity(struct view *view, entity_id id, const struct field *field)
{
    return quantity_read(view, graph_reference(view->graph, id, field->attribute));
}

static bool write_base_quantity(struct edit *edit, const struct field_target *target,
                                json_t *wanted)
{
    const struct resource_class *class = resource_class_of(edit->graph, target->id);
    entity_id quantity = 0;
    if (json_is_object(wanted) && !payload_member(wanted, "name")) {
        wanted = json_copy(wanted);
        payload_put(wanted, "name", payload_text(class->quantity_name));
    }
    if (wanted) {
        struct old_part old = {.id = graph_reference(edit->graph, target->id, ATTR_BaseQuantity)};
        quantity = quantity_write(edit, target->view, old, wanted,
                                  resource_class_sole_quantity(class), target->path);
        if (!quantity)
            return false;
    }
    edit_set(edit, target->id, ATTR_BaseQuantity, value_reference(quantity));
    return true;
}

/* IFC takes any label, but one that we don't know would be spread flat without a word. */
static bool write_contour(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    const char *const *names = contour_names();
    if (json_is_string(wanted) && !text_match(json_string_value(wanted), names))
        return INVALID(edit, target->path, "A contour is one of %s.", text_join(names));
    return attribute_write(edit, target, wanted);
}

static const struct field_type contour_field = {attribute_read, write_contour};

static json_t *read_schedule_usage(struct view *view, entity_id id, const struct field *field)
{
    json_t *usage = attribute_read(view, id, field);
    if (!usage && assignment_has_zero_usage(view->graph, view->object))
        return json_integer(0);
    return usage;
}

static bool write_schedule_usage(struct edit *edit, const struct field_target *target,
                                 json_t *wanted)
{
    assignment_mark_zero_usage(edit, target->view->object, payload_same(wanted, json_integer(0)));
    return attribute_write(edit, target, wanted);
}

static const struct field_type schedule_usage_field = {read_schedule_usage, write_schedule_usage};

static const struct field usage_fields[] = {
    SCHEDULING_TIME_FIELDS,
    FIELD("scheduleWork", work_field, ScheduleWork),
    FIELD("scheduleUsage", schedule_usage_field, ScheduleUsage),
    FIELD("scheduleStart", start_field, ScheduleStart),
    FIELD("scheduleFinish", finish_field, ScheduleFinish),
    FIELD("scheduleContour", contour_field, ScheduleContour),
    ATTRIBUTE_FIELD("levelingDelay", LevelingDelay),
    ATTRIBUTE_FIELD("isOverAllocated", IsOverAllocated),
    FIELD("statusTime", finish_field, StatusTime),
    FIELD("actualWork", work_field, ActualWork),
    ATTRIBUTE_FIELD("actualUsage", ActualUsage),
    FIELD("actualStart", start_field, ActualStart),
    FIELD("actualFinish", finish_field, ActualFinish),
    FIELD("remainingWork", work_field, RemainingWork),
    ATTRIBUTE_FIELD("remainingUsage", RemainingUsage),
    FIELD("completion", completion_field, Completion),
    {0},
};

static const struct part usage_part = {.type = IfcResourceTime, .fields = usage_fields};

static json_t *read_usage(struct view *view, entity_id id, const struct field *field)
{
    return part_field.read(view, id, field);
}

/* The mark for a usage of 0 is kept outside the part, and so would outlast it. */
static bool write_usage(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    if (!payload_member(wanted, "scheduleUsage"))
        assignment_mark_zero_usage(edit, target->id, false);
    return part_field.write(edit, target, wanted);
}

static const struct field_type usage_field = {read_usage, write_usage};
static const struct field_type base_quantity_field = {read_base_quantity, write_base_quantity};

/* What resources and their types have in common. */
#define COSTING_FIELDS(selector)                                                                   \
    RATES_FIELD("baseCosts", BaseCosts),                                                           \
        PART_FIELD("baseQuantity", base_quantity_field, BaseQuantity, quantity_part),              \
        {.name = "productivity", .type = &productivity_field},                                     \
        REFERENCE_FIELD("fulfilledBy", &assigns_to_resource, &filler_selector, .downward = true),  \
        REFERENCE_FIELD("products", &assigns_to_product, &made_selector),                          \
        REFERENCE_FIELD("parts", &aggregates, selector, .downward = true),                         \
        INVERSE_FIELD("partOf", "Change \"parts\" on the whole.", &aggregates, selector,           \
                      .single = true),                                                             \
        ASSIGNMENT_FIELDS(&control_selector)

static const struct field resource_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    PREDEFINED_TYPE_FIELDS,
    NESTING_FIELDS(&resource_selector),
    ROW_PLACE_FIELDS,
    TYPED_BY_FIELD(&resource_type_selector),
    {.name = "tasks", .type = &reference_field, .traversal = &resource_to_tasks},
    {.name = "taskUsage", .type = &task_usage_field},
    CALENDAR_FIELD,
    PART_FIELD("usage", usage_field, Usage, usage_part),
    PROPERTY_FIELD("startDelay", span_field, start_delay_place),
    {.name = "availability", .type = &availability_field},
    {.name = "fixed", .type = &fixed_field},
    COSTING_FIELDS(&resource_selector),
    CLOSING_FIELDS,
};

static bool has_rate_for_time(const json_t *rates)
{
    for (size_t i = 0; i < json_array_size(rates); i++) {
        const json_t *basis = payload_member(json_array_get(rates, i), "unitBasis");
        const char *unit = payload_member_text(basis, "unit");
        if (unit && unit_named(unit).dimension == DIMENSION_TIME)
            return true;
    }
    return false;
}

/* Beside a rate for time, Saturday is premium time; alone, it is a job. */
static bool needs_unit(const json_t *rate, const json_t *current, bool is_paid_for_time)
{
    const char *name = payload_member_text(rate, "name");
    if (name && is_paid_for_time && rate_name_premium(name))
        return false;
    for (size_t i = 0; i < json_array_size(current); i++) {
        if (payload_same(rate, json_array_get(current, i)))
            return false; /* a file's own stays as it is */
    }
    return json_is_object(rate) && !payload_member(rate, "unitBasis") &&
           !payload_member(rate, "condition") &&
           !(name && text_match(name, NAMES("Overtime", "Deployment")));
}

/* A subcontract's price with neither a unit nor a quantity is for the whole job, not for an hour.
 */
static json_t *imply_lump_sums(struct edit *edit, entity_id id, json_t *body, enum write_mode mode)
{
    const struct graph *graph = edit->graph;
    json_t *rates = payload_member(body, "baseCosts");
    bool keeps_quantity = mode == WRITE_MERGE && !json_object_get(body, "baseQuantity") &&
                          graph_reference(graph, id, ATTR_BaseQuantity);
    if (resource_class_of(graph, id)->type != IfcSubContractResource || !json_array_size(rates) ||
        json_array_size(rates) > PARTS_MAX_IN_LIST || payload_member(body, "baseQuantity") ||
        keeps_quantity)
        return body;
    json_t *current = field_read(&(struct view){.graph = graph, .object = id}, id,
                                 field_named(resource_fields, "baseCosts"));
    body = json_copy(body);
    bool is_paid_for_time = has_rate_for_time(rates);
    rates = json_deep_copy(rates);
    payload_put(body, "baseCosts", rates);
    for (size_t i = 0; i < json_array_size(rates); i++) {
        if (needs_unit(json_array_get(rates, i), current, is_paid_for_time))
            payload_put(json_array_get(rates, i), "unitBasis",
                        json_pack("{si ss}", "value", 1, "unit", "lump"));
    }
    return body;
}

static const char *held_actuals(const struct graph *graph, entity_id id)
{
    return ledger_has_actuals(graph, id) ? "actuals" : NULL;
}

const struct kind resource_kind = {
    .collection = "resources",
    .selector = &resource_selector,
    .reclassed = true,
    .declared = true,
    .fields = resource_fields,
    .rules =
        RULES(&correct_predefined_type, &type_class_rule, &type_applies_rule, &base_quantity_rule,
              &rate_names_advice, &rate_types_advice, &fillers_advice, &root_advice),
    .prepare = imply_lump_sums,
    .holds = held_actuals,
    .own_filters = resource_filter_names,
};

static const struct field resource_type_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    TYPE_FIELDS(&resource_selector),
    ATTRIBUTE_FIELD("resourceType", ResourceType),
    NESTING_FIELDS(&resource_type_selector),
    REFERENCE_FIELD("taskTypes", &assigns_to_process, &task_type_selector),
    PROPERTY_FIELD("required", property_field, required_place),
    PROPERTY_FIELD("usualUsage", property_field, usual_usage_place),
    COSTING_FIELDS(&resource_type_selector),
    CLOSING_FIELDS,
};

/* A type's base quantity is what it produces, such as a wall's volume, so any kind will do. */
const struct kind resource_type_kind = {
    .collection = "resource-types",
    .selector = &resource_type_selector,
    .reclassed = true,
    .declared = true,
    .fields = resource_type_fields,
    .rules = RULES(&correct_predefined_type, &applicable_text_rule, &occurrences_rule,
                   &rate_names_advice, &rate_types_advice, &fillers_advice),
    .prepare = imply_lump_sums,
};
