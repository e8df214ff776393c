#include "model/views/kinds/accounts.h"

#include "model/entities/bills.h"
#include "model/entities/nesting.h"
#include "model/entities/predefined_type.h"
#include "model/entities/selectors.h"
#include "model/tracking/item_quantities.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/bills.h"
#include "model/views/fields/common.h"
#include "model/views/fields/property.h"
#include "model/views/fields/quantities.h"
#include "model/views/fields/rates.h"
#include "model/views/fields/references.h"
#include "model/views/live_selections.h"
#include "model/views/parts.h"

static const struct field cost_schedule_fields[] = {
    IDENTITY_FIELDS,
    PREDEFINED_TYPE_FIELDS,
    ATTRIBUTE_FIELD("status", Status),
    ATTRIBUTE_FIELD("submittedOn", SubmittedOn),
    ATTRIBUTE_FIELD("updateDate", UpdateDate),
    BILL_FIELDS,
    ASSIGNED_FIELD,
    ASSIGNMENT_FIELDS(&order_selector),
    CLOSING_FIELDS,
};

static const struct selector order_or_rate_selector = {
    .noun = "order or cost item", .classes = IFC_TYPES(IfcProjectOrder, IfcCostItem)};

static const struct field cost_item_fields[] = {
    IDENTITY_FIELDS,
    PREDEFINED_TYPE_FIELDS,
    NESTING_FIELDS(&cost_item_selector),
    REFERENCE_FIELD("schedule", &assigns_to_control, &cost_schedule_selector, .single = true),
    PART_FIELD("costValues", cost_values_field, CostValues, rate_part),
    PART_FIELD("costQuantities", quantity_list_field, CostQuantities, quantity_part),
    {.name = "selection", .type = &selection_field},
    PROPERTY_FIELD("quantityName", property_field, item_quantity_name_place),
    BILL_FIELDS,
    ASSIGNED_FIELD,
    ASSIGNMENT_FIELDS(&order_or_rate_selector),
    CLOSING_FIELDS,
};

static const struct field order_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    PREDEFINED_TYPE_FIELDS,
    ATTRIBUTE_FIELD("status", Status),
    NESTING_FIELDS(&order_selector),
    ASSIGNED_FIELD,
    ASSIGNMENT_FIELDS(&control_selector),
    CLOSING_FIELDS,
};

static const struct field group_fields[] = {
    IDENTITY_FIELDS,
    PREDEFINED_TYPE_FIELDS,
    NESTING_FIELDS(&group_selector),
    PART_FIELD("originalValue", part_field, OriginalValue, rate_part),
    PART_FIELD("currentValue", part_field, CurrentValue, rate_part),
    PART_FIELD("totalReplacementCost", part_field, TotalReplacementCost, rate_part),
    PART_FIELD("depreciatedValue", part_field, DepreciatedValue, rate_part),
    ATTRIBUTE_FIELD("incorporationDate", IncorporationDate),
    ATTRIBUTE_FIELD("lastUpdateDate", LastUpdateDate),
    INVERSE_FIELD("members", SET_ON_OTHERS("groups"), &assigns_to_group, &any_object,
                  .downward = true, .in_use = true),
    ASSIGNMENT_FIELDS(&control_selector),
    CLOSING_FIELDS,
};

static void follow_item(struct edit *edit, entity_id id, const json_t *changed)
{
    bill_follow_rate_link(edit, id, changed);
    if (!changed || json_object_get(changed, "selection"))
        live_selection_assign(edit, id);
    item_measure(edit, id);
}

/* A total comes from all the items below. */
static bool reads_items(const struct graph *graph, entity_id id, bool effective)
{
    (void)effective;
    return graph_type(graph, id) == IfcCostSchedule ||
           nesting_child_count(graph, &cost_item_selector, id) || bill_rate_item(graph, id);
}

#define PLAIN_KIND(its_collection, its_selector, class, its_fields)                                \
    .collection = (its_collection), .selector = &(its_selector), .usual = (class),                 \
    .declared = true, .fields = (its_fields), .rules = RULES(&correct_predefined_type)

const struct kind cost_schedule_kind = {
    PLAIN_KIND("cost-schedules", cost_schedule_selector, IfcCostSchedule, cost_schedule_fields),
    .reads_far = reads_items,
};
const struct kind cost_item_kind = {
    PLAIN_KIND("cost-items", cost_item_selector, IfcCostItem, cost_item_fields),
    .prepare = live_selection_prepare,
    .after_write = follow_item,
    .reads_far = reads_items,
};
const struct kind order_kind = {
    PLAIN_KIND("orders", order_selector, IfcProjectOrder, order_fields)};
const struct kind group_kind = {PLAIN_KIND("groups", group_selector, IfcGroup, group_fields)};
