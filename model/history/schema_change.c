#include "model/history/schema_change.h"

#include <math.h>

enum {
    QUANTITY_VALUE_POSITION = 3
};

ifc_type schema_change_class(const struct schema *schema, ifc_type type)
{
    if (schema->declarations[type].kind)
        return type;
    if (type == IfcQuantityNumber)
        return IfcQuantityCount;
    const struct schema *other =
        schema_get(schema->version == SCHEMA_IFC4 ? SCHEMA_IFC4X3 : SCHEMA_IFC4);
    if (schema_is_a(other, type, IfcElement))
        return IfcBuildingElementProxy;
    if (schema_is_a(other, type, IfcTypeProduct))
        return IfcBuildingElementProxyType;
    return schema_is_a(other, type, IfcGroup) ? IfcGroup : IFC_NONE;
}

/* IFC4X3 counts in whole numbers. */
static struct value as_count(const struct schema *schema, struct value value, bool *is_fraction)
{
    double number = 0;
    if (!value_number(value, &number))
        return value;
    *is_fraction = number != trunc(number) || fabs(number) > 1e15;
    bool is_whole = schema->version == SCHEMA_IFC4X3 && !*is_fraction;
    return is_whole ? value_integer((int64_t)number) : value_real(number);
}

static struct value changed_value(struct edit *edit, const struct schema_attribute *attribute,
                                  struct value value)
{
    const struct schema *schema = graph_schema(edit->graph);
    ifc_type type = attribute->shape.type;
    if (value.kind == VALUE_TYPED && value.type == IfcCountMeasure) {
        bool is_fraction = false;
        struct value count = as_count(schema, value, &is_fraction);
        return value_typed(is_fraction ? IfcReal : IfcCountMeasure, count);
    }
    if (value.kind != VALUE_ENUMERATION || !schema->declarations[type].items ||
        schema_enumeration_item(schema, type, value.text))
        return attribute->name == ATTR_RelatedObjectsType ? VALUE_NONE : value;
    WARN(edit, "schema-changed", "%s has no %s %.60s, so that is now NOTDEFINED.", schema->name,
         schema_attribute_name(attribute->name), value.text);
    return value_enumeration(schema_enumeration_item(schema, type, "NOTDEFINED"));
}

struct value schema_change_instance(struct edit *edit, struct value instance)
{
    const struct schema *schema = graph_schema(edit->graph);
    ifc_type type = schema_change_class(schema, instance.type);
    assert(type);
    if (type == IfcQuantityCount) {
        bool is_fraction = false;
        struct value *amount = &instance.items[QUANTITY_VALUE_POSITION];
        *amount = as_count(schema, *amount, &is_fraction);
        if (is_fraction && schema->version == SCHEMA_IFC4X3)
            type = IfcQuantityNumber;
    } else if (type != instance.type) {
        WARN(edit, "schema-changed", "%s has no %s, so that is now an %s.", schema->name,
             schema_type_name(instance.type), schema_type_name(type));
    }
    struct value changed = value_instance(schema, type);
    const struct schema_layout *layout = &schema->layouts[type];
    for (size_t i = 0; i < changed.count && i < instance.count; i++)
        changed.items[i] = changed_value(edit, layout->attributes[i], instance.items[i]);
    return changed;
}
