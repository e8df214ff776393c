#include "model/views/kinds/products.h"

#include "model/entities/predefined_type.h"
#include "model/entities/products.h"
#include "model/entities/selectors.h"
#include "model/entities/typing.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/common.h"
#include "model/views/fields/references.h"
#include "model/views/product_filters.h"
#include "model/views/values_json.h"

static json_t *read_material(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    struct name_list names = product_materials(view->graph, id);
    if (!names.count)
        return NULL;
    SCRATCH_PUSH(&names, NULL);
    return payload_text(text_join(names.items));
}

static bool write_material(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    struct value name = VALUE_NONE;
    if (wanted && !attribute_from_json(edit, IfcLabel, wanted, target->path, &name))
        return false;
    return product_set_material(edit, target->id, value_text(name), target->path);
}

static const struct field_type material_field = {read_material, write_material};

static const char from_model[] =
    "It comes from the building's model: import that with ?mode=update.";

static const struct field product_fields[] = {
    IDENTITY_FIELDS,
    PREDEFINED_TYPE_FIELDS,
    TYPED_BY_FIELD(&product_type_selector),
    {.name = "material", .type = &material_field},
    INVERSE_FIELD("parent", from_model, &aggregates, &product_selector, .single = true,
                  .also = &nests),
    INVERSE_FIELD("children", from_model, &aggregates, &product_selector, .downward = true,
                  .also = &nests),
    INVERSE_FIELD("container", from_model, &contained_in_structure, &product_selector,
                  .single = true),
    INVERSE_FIELD("contains", from_model, &contained_in_structure, &product_selector,
                  .downward = true, .in_use = true),
    INVERSE_FIELD("tasks", SET_ON_OTHERS("products"), &assigns_to_product, &task_selector,
                  .downward = true, .in_use = true),
    INVERSE_FIELD("resources", SET_ON_OTHERS("products"), &assigns_to_product,
                  &resource_or_type_selector, .downward = true, .in_use = true),
    FULFILS_FIELD,
    ASSIGNMENT_FIELDS(&control_selector),
    CLOSING_FIELDS,
};

/* Its measures may come from its geometry. */
static bool reads_geometry(const struct graph *graph, entity_id id, bool effective)
{
    (void)graph;
    (void)id;
    return effective;
}

const struct kind product_kind = {
    .collection = "products",
    .selector = &product_selector,
    .usual = IfcBuildingElementProxy,
    .fields = product_fields,
    .rules = RULES(&correct_predefined_type, &type_class_rule, &type_applies_rule),
    .can_create = product_can_create,
    .own_filters = product_filter_names,
    .reads_far = reads_geometry,
    .add_dependents = products_add_features,
};

static const struct field product_type_fields[] = {
    IDENTITY_FIELDS,
    TYPE_FIELDS(&product_selector),
    ATTRIBUTE_FIELD("elementType", ElementType),
    {.name = "material", .type = &material_field},
    INVERSE_FIELD("taskTypes", SET_ON_OTHERS("productTypes"), &assigns_to_product,
                  &task_type_selector, .downward = true, .in_use = true),
    INVERSE_FIELD("resourceTypes", SET_ON_OTHERS("products"), &assigns_to_product,
                  &resource_type_selector, .downward = true, .in_use = true),
    FULFILS_FIELD,
    ASSIGNMENT_FIELDS(&control_selector),
    CLOSING_FIELDS,
};

const struct kind product_type_kind = {
    .collection = "product-types",
    .selector = &product_type_selector,
    .usual = IfcBuildingElementProxyType,
    .declared = true,
    .fields = product_type_fields,
    .rules = RULES(&correct_predefined_type, &applicable_text_rule, &occurrences_rule),
    .can_create = product_can_create,
};
