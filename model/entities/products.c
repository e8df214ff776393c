#include "model/entities/products.h"

#include <string.h>

#include "model/entities/properties.h"
#include "model/entities/relations.h"
#include "model/entities/selectors.h"

static const struct relation associates_material = {IfcRelAssociatesMaterial, ATTR_RelatingMaterial,
                                                    ATTR_RelatedObjects};

entity_id product_material(const struct graph *graph, entity_id id)
{
    return id_list_first(relation_relating(graph, &associates_material, id));
}

/* Collects the materials in a layer set, a list or the like. */
static void collect_materials(const struct graph *graph, entity_id id, int depth,
                              struct id_list *materials)
{
    if (graph_type(graph, id) == IfcMaterial && !id_list_has(*materials, id))
        SCRATCH_PUSH(materials, id);
    if (depth == 4 || !graph_is_any(graph, id,
                                    IFC_TYPES(IfcMaterialDefinition, IfcMaterialUsageDefinition,
                                              IfcMaterialList)))
        return;
    struct id_list parts = {0};
    value_collect_references(graph_instance(graph, id), &parts);
    for (size_t i = 0; i < parts.count && i < 100; i++)
        collect_materials(graph, parts.items[i], depth + 1, materials);
}

struct id_list product_material_entities(const struct graph *graph, entity_id id)
{
    struct id_list materials = {0};
    collect_materials(graph, product_material(graph, id), 0, &materials);
    return materials;
}

struct name_list product_materials(const struct graph *graph, entity_id id)
{
    struct id_list materials = product_material_entities(graph, id);
    struct name_list names = {0};
    for (size_t i = 0; i < materials.count; i++) {
        const char *name = graph_text(graph, materials.items[i], ATTR_Name);
        for (size_t j = 0; name && j < names.count; j++)
            name = text_equal(names.items[j], name) ? NULL : name;
        if (name)
            SCRATCH_PUSH(&names, name);
    }
    return names;
}

static entity_id material_named(struct edit *edit, const char *name)
{
    struct id_list found = graph_find(edit->graph, ATTR_Name, name);
    for (size_t i = 0; i < found.count; i++) {
        if (graph_type(edit->graph, found.items[i]) == IfcMaterial)
            return found.items[i];
    }
    entity_id material = edit_create(edit, IfcMaterial);
    edit_set(edit, material, ATTR_Name, value_string(name));
    return material;
}

/* These subtypes exist to promise a certain kind of material, and of geometry. */
static bool is_special_case(ifc_type type)
{
    return strstr(schema_type_name(type), "StandardCase") ||
           strstr(schema_type_name(type), "ElementedCase");
}

bool product_set_material(struct edit *edit, entity_id id, const char *name,
                          const struct path *path)
{
    const struct graph *graph = edit->graph;
    ifc_type type = graph_type(graph, id);
    if (is_special_case(type))
        return FAIL_AT(edit->error, ERROR_BROKEN_RULE, path,
                       "An %s must keep its layers or its profile. Change its material in the tool "
                       "that made it.",
                       schema_type_name(type));
    if (name &&
        (!graph_is_any(graph, id, IFC_TYPES(IfcElement, IfcElementType)) ||
         graph_is_any(graph, id, IFC_TYPES(IfcFeatureElementSubtraction, IfcVirtualElement))))
        return FAIL_AT(edit->error, ERROR_BROKEN_RULE, path, "An %s can't have a material.",
                       schema_type_name(type));
    struct id_list old = relation_relating(graph, &associates_material, id);
    for (size_t i = 0; i < old.count; i++)
        relation_remove(edit, &associates_material, old.items[i], id);
    if (name)
        relation_add(edit, &associates_material, material_named(edit, name), id);
    return true;
}

/* Spaces, openings and the like mean nothing without geometry, which the API does not write. */
bool product_can_create(const struct schema *schema, ifc_type type)
{
    return schema_is_any(schema, type, IFC_TYPES(IfcElement, IfcElementType)) &&
           !schema_is_a(schema, type, IfcFeatureElement) && !is_special_case(type);
}

/* An opening can't stand without the element that it is in. */
void products_add_features(const struct graph *graph, struct id_list *deleted)
{
    static const struct relation features[] = {
        {IfcRelVoidsElement, ATTR_RelatingBuildingElement, ATTR_RelatedOpeningElement},
        {IfcRelProjectsElement, ATTR_RelatingElement, ATTR_RelatedFeatureElement},
        {IfcRelAdheresToElement, ATTR_RelatingElement, ATTR_RelatedSurfaceFeatures},
    };
    for (size_t i = deleted->count; i--;) {
        for (size_t j = 0; j < COUNT_OF(features); j++)
            id_list_add_all(deleted, relation_related(graph, &features[j], deleted->items[i]));
    }
}

const struct traversal cost_item_to_products = {&assigns_to_control, &product_selector,
                                                .downward = true};

static const struct property_place selection_place = {"Muster_Selection", "Filters", IfcText, NULL};

const char *product_selection_of(const struct graph *graph, entity_id owner)
{
    return value_text(property_get(graph, owner, &selection_place));
}

void product_selection_set(struct edit *edit, entity_id owner, const char *text)
{
    property_set_text(edit, owner, &selection_place, text);
    properties_mark(edit, owner, selection_place.set, text);
}

struct id_list product_selection_owners(const struct graph *graph)
{
    return selector_filter(&any_object, graph, properties_marked(graph, selection_place.set));
}
