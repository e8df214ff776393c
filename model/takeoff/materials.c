#include "model/takeoff/materials.h"

#include <math.h>

#include "model/entities/products.h"
#include "model/entities/typing.h"
#include "model/entities/units.h"

/* The product, unless only its type has a material. */
static entity_id owner_of(const struct graph *graph, entity_id product)
{
    entity_id type = typing_type_of(graph, product);
    return type && !product_material(graph, product) ? type : product;
}

struct name_list materials_names(const struct graph *graph, entity_id product)
{
    return product_materials(graph, owner_of(graph, product));
}

static struct id_list layers_of(const struct graph *graph, entity_id definition)
{
    entity_id set = graph_reference(graph, definition, ATTR_ForLayerSet);
    return graph_members(graph, set ? set : definition, ATTR_MaterialLayers);
}

static double thickness_of(const struct graph *graph, struct id_list layers)
{
    double sum = 0;
    for (size_t i = 0; i < layers.count; i++) {
        double thickness = 0;
        value_number(graph_get(graph, layers.items[i], ATTR_LayerThickness), &thickness);
        sum += thickness;
    }
    return sum > 0 ? sum : NAN;
}

double materials_thickness(const struct graph *graph, entity_id product)
{
    struct id_list layers = layers_of(graph, product_material(graph, owner_of(graph, product)));
    return thickness_of(graph, layers) * unit_of_project(graph, DIMENSION_LENGTH).factor;
}

/* How many kg for a m3 a derived unit is. `unit` is a property's own, or 0 for the project's. */
static double density_factor(const struct graph *graph, entity_id unit)
{
    struct id_list units = units_of_project(graph);
    for (size_t i = 0; i < units.count && !unit; i++) {
        if (text_equal(graph_text(graph, units.items[i], ATTR_UnitType), "MASSDENSITYUNIT"))
            unit = units.items[i];
    }
    struct id_list elements = graph_members(graph, unit, ATTR_Elements);
    double factor = 1;
    for (size_t i = 0; i < elements.count; i++) {
        double exponent = 1;
        value_number(graph_get(graph, elements.items[i], ATTR_Exponent), &exponent);
        entity_id base = graph_reference(graph, elements.items[i], ATTR_Unit);
        factor *= pow(unit_read(graph, base).factor, exponent);
    }
    return factor;
}

/* One that no material can have is left aside. */
static double density_of(const struct graph *graph, entity_id material)
{
    struct id_list sets = graph_referrers(graph, material, IfcMaterialProperties, ATTR_Material);
    for (size_t i = 0; i < sets.count; i++) {
        struct id_list properties = graph_members(graph, sets.items[i], ATTR_Properties);
        for (size_t j = 0; j < properties.count; j++) {
            entity_id property = properties.items[j];
            struct value value = graph_get(graph, property, ATTR_NominalValue);
            double density = 0;
            bool is_density = value.type == IfcMassDensityMeasure ||
                              text_equal(graph_text(graph, property, ATTR_Name), "MassDensity");
            if (!is_density || !value_number(value, &density))
                continue;
            density *= density_factor(graph, graph_reference(graph, property, ATTR_Unit));
            if (density >= 1 && density <= 30000)
                return density;
        }
    }
    return NAN;
}

double materials_density(const struct graph *graph, entity_id product)
{
    if (!graph_count(graph, IfcMaterialProperties))
        return NAN;
    entity_id owner = owner_of(graph, product);
    struct id_list layers = layers_of(graph, product_material(graph, owner));
    if (!layers.count) {
        struct id_list materials = product_material_entities(graph, owner);
        return materials.count == 1 ? density_of(graph, materials.items[0]) : NAN;
    }
    double mass = 0;
    for (size_t i = 0; i < layers.count; i++) {
        entity_id material = graph_reference(graph, layers.items[i], ATTR_Material);
        double thickness = thickness_of(graph, id_list_over(&layers.items[i], 1));
        /* A layer without a material is air. */
        if (material && thickness > 0)
            mass += thickness * density_of(graph, material);
    }
    return mass > 0 ? mass / thickness_of(graph, layers) : NAN;
}
