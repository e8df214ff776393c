#include "model/objects/resources.h"

#include "model/objects/nesting.h"
#include "model/objects/quantities.h"
#include "model/objects/rates.h"
#include "model/objects/times.h"

const struct selector resource_selector = {"resource", IFC_TYPES(IfcConstructionResource), NULL};

static const struct resource_class {
    ifc_type type;
    const char *quantity_name;
    const ifc_type *quantities; /* what its base quantity may be */
} classes[] = {
    {IfcLaborResource, "Labor", IFC_TYPES(IfcQuantityTime)},
    {IfcCrewResource, "Labor", IFC_TYPES(IfcQuantityTime)},
    {IfcConstructionEquipmentResource, "Operation", IFC_TYPES(IfcQuantityTime)},
    {IfcConstructionMaterialResource, "Material",
     IFC_TYPES(IfcQuantityVolume, IfcQuantityArea, IfcQuantityLength, IfcQuantityWeight)},
    {IfcConstructionProductResource, "Product", IFC_TYPES(IfcQuantityCount)},
    {IfcSubContractResource, "Subcontract", IFC_TYPES(IfcQuantityTime, IfcPhysicalQuantity)},
};

static const struct resource_class *class_of(const struct graph *graph, entity_id id)
{
    for (size_t i = 0; i + 1 < COUNT_OF(classes); i++) {
        if (classes[i].type == graph_type(graph, id))
            return &classes[i];
    }
    return &classes[COUNT_OF(classes) - 1];
}

static json_t *read_base_quantity(struct view *view, entity_id id, const struct field *field)
{
    return quantity_read(view, graph_reference(view->graph, id, field->attribute));
}

static bool write_base_quantity(struct edit *edit, const struct site *site, json_t *wanted)
{
    const struct resource_class *class = class_of(edit->view.graph, site->id);
    entity_id quantity = 0;
    if (json_is_object(wanted) && !json_member(wanted, "name")) {
        wanted = json_copy(wanted);
        json_put(wanted, "name", json_text(class->quantity_name));
    }
    if (wanted) {
        struct old_part old = {.id =
                                   graph_reference(edit->view.graph, site->id, ATTR_BaseQuantity)};
        quantity = quantity_write(
            edit, old, wanted, class->quantities[1] ? IFC_NONE : class->quantities[0], site->path);
        if (!quantity)
            return false;
    }
    edit_set(edit, site->id, ATTR_BaseQuantity, value_reference(quantity));
    return true;
}

static const char *base_quantity_breach(struct view *view, entity_id id)
{
    const struct graph *graph = view->graph;
    const struct resource_class *class = class_of(graph, id);
    entity_id quantity = graph_reference(graph, id, ATTR_BaseQuantity);
    /* Materials also come in bags and on pallets. */
    bool packed = class->type == IfcConstructionMaterialResource &&
                  graph_is_a(graph, quantity, IfcQuantityCount) &&
                  graph_reference(graph, quantity, ATTR_Unit);
    if (!quantity || packed || graph_is_any(graph, quantity, class->quantities))
        return NULL;
    struct name_list names = {0};
    for (const ifc_type *type = class->quantities; *type; type++)
        SCRATCH_PUSH(&names, schema_type_name(*type));
    SCRATCH_PUSH(&names, NULL);
    return scratch_format("The base quantity of an %s can't be an %s. Use a unit of %s.",
                          schema_type_name(class->type),
                          schema_type_name(graph_type(graph, quantity)), text_join(names.items));
}

static const struct rule base_quantity_rule = {"ResourceQuantity", "baseQuantity",
                                               base_quantity_breach};

static const struct field usage_fields[] = {
    ATTRIBUTE_FIELD("name", Name),
    ATTRIBUTE_FIELD("dataOrigin", DataOrigin),
    ATTRIBUTE_FIELD("userDefinedDataOrigin", UserDefinedDataOrigin),
    FIELD("scheduleWork", work_field, ScheduleWork),
    ATTRIBUTE_FIELD("scheduleUsage", ScheduleUsage),
    FIELD("scheduleStart", start_field, ScheduleStart),
    FIELD("scheduleFinish", finish_field, ScheduleFinish),
    ATTRIBUTE_FIELD("scheduleContour", ScheduleContour),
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
static const struct field_type base_quantity_field = {read_base_quantity, write_base_quantity};

static const struct field resource_fields[] = {
    IDENTITY_FIELDS,
    ATTRIBUTE_FIELD("longDescription", LongDescription),
    ATTRIBUTE_FIELD("predefinedType", PredefinedType),
    ATTRIBUTE_FIELD("objectType", ObjectType),
    NESTING_FIELDS(&resource_selector),
    {.name = "usage", .type = &part_field, .attribute = ATTR_Usage, .part = &usage_part},
    FIELD("baseCosts", rates_field, BaseCosts),
    FIELD("baseQuantity", base_quantity_field, BaseQuantity),
    CLOSING_FIELDS,
};

const struct kind resource_kind = {
    .collection = "resources",
    .selector = &resource_selector,
    .reclassed = true,
    .declared = true,
    .fields = resource_fields,
    .rules = RULES(&correct_predefined_type, &base_quantity_rule),
};
