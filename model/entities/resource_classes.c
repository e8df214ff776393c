#include "model/entities/resource_classes.h"

#include "model/base/message.h"
#include "model/entities/relations.h"

const struct resource_class resource_classes[] = {
    {IfcLaborResource, IfcLaborResourceType, "Labor Resource", "Arbeit - Ressource",
     "Ressource en main d'œuvre", true, NAMES("Standard", "Overtime"), "Labor",
     IFC_TYPES(IfcQuantityTime), "Qto_LaborResourceBaseQuantities", IFC_TYPES(IfcActor)},
    {IfcCrewResource, IfcCrewResourceType, "Crew Resource", "Kolonne - Ressource",
     "Ressource en équipe", true, NULL, "Labor", IFC_TYPES(IfcQuantityTime), NULL, NULL},
    {IfcConstructionEquipmentResource, IfcConstructionEquipmentResourceType,
     "Construction Equipment Resource", "Baugerät - Ressource",
     "Équipement utilisé pour la construction", true, NAMES("Usage", "Operation", "Deployment"),
     "Operation", IFC_TYPES(IfcQuantityTime), "Qto_ConstructionEquipmentResourceBaseQuantities",
     IFC_TYPES(IfcProduct)},
    {IfcConstructionMaterialResource, IfcConstructionMaterialResourceType,
     "Construction Material Resource", "Baumaterial - Ressource",
     "Matériau utilisé pour la construction", false, NAMES("Material"), "Material",
     IFC_TYPES(IfcQuantityVolume, IfcQuantityArea, IfcQuantityLength, IfcQuantityWeight),
     "Qto_ConstructionMaterialResourceBaseQuantities", IFC_TYPES(IfcProduct, IfcActor)},
    {IfcConstructionProductResource, IfcConstructionProductResourceType,
     "Construction Product Resource", "Bauprodukt - Ressource",
     "Produit utilisé pour la construction", false, NAMES("Product", "Shipping"), "Product",
     IFC_TYPES(IfcQuantityCount), NULL, IFC_TYPES(IfcElement)},
    {IfcSubContractResource, IfcSubContractResourceType, "Subcontract Resource",
     "Nachunternehmer - Ressource", "Ressource en sous-traitance", true, NULL, "Subcontract",
     IFC_TYPES(IfcQuantityTime, IfcQuantityCount, IfcQuantityNumber, IfcQuantityLength,
               IfcQuantityArea, IfcQuantityVolume, IfcQuantityWeight),
     NULL, IFC_TYPES(IfcActor)},
    {0},
};

/* A file may hold the abstract class itself, which is taken for the last, the least particular. */
const struct resource_class *resource_class_of(const struct graph *graph, entity_id id)
{
    ifc_type type = graph_type(graph, id);
    const struct resource_class *class = resource_classes;
    while (class->type != type && class->type_class != type && class[1].type)
        class ++;
    return class;
}

ifc_type resource_class_sole_quantity(const struct resource_class *class)
{
    return class->quantities[1] ? IFC_NONE : class->quantities[0];
}

static const char *join_types(const ifc_type *types)
{
    struct name_list names = {0};
    for (; *types; types++)
        SCRATCH_PUSH(&names, schema_type_name(*types));
    SCRATCH_PUSH(&names, NULL);
    return text_join(names.items);
}

static const char *base_quantity_breach(const struct graph *graph, entity_id id)
{
    const struct resource_class *class = resource_class_of(graph, id);
    entity_id quantity = graph_reference(graph, id, ATTR_BaseQuantity);
    /* Materials also come in bags and on pallets. */
    bool packed = class->type == IfcConstructionMaterialResource &&
                  graph_is_any(graph, quantity, IFC_TYPES(IfcQuantityCount, IfcQuantityNumber)) &&
                  graph_reference(graph, quantity, ATTR_Unit);
    if (!quantity || packed || graph_is_any(graph, quantity, class->quantities))
        return NULL;
    return scratch_format("The base quantity of an %s can't be an %s. Use a unit of %s.",
                          schema_type_name(class->type),
                          schema_type_name(graph_type(graph, quantity)),
                          join_types(class->quantities));
}

const struct rule base_quantity_rule = {"ResourceQuantity", "baseQuantity", base_quantity_breach,
                                        RULE_OF_USE};

/* Any class may be paid overtime or per use, though the standard has each name under only one; and
 * a conditional rate needs a name of its own, to stand beside the usual one. */
static bool is_well_named(const struct graph *graph, const struct resource_class *class,
                          entity_id rate)
{
    const char *name = graph_text(graph, rate, ATTR_Name);
    return name && (text_is_one_of(name, class->rate_names) ||
                    text_is_one_of(name, NAMES("Overtime", "Deployment")) ||
                    graph_text(graph, rate, ATTR_Condition));
}

static const char *rate_names_breach(const struct graph *graph, entity_id id)
{
    const struct resource_class *class = resource_class_of(graph, id);
    struct id_list rates = graph_members(graph, id, ATTR_BaseCosts);
    for (size_t i = 0; i < rates.count && class->rate_names; i++) {
        const char *name = graph_text(graph, rates.items[i], ATTR_Name);
        if (!is_well_named(graph, class, rates.items[i]))
            return message_format("Other tools may not know the rate \"%.60s\". The standard's "
                                  "names for an %s are: %s.",
                                  name ? name : "", schema_type_name(class->type),
                                  text_join(class->rate_names));
    }
    return NULL;
}

const struct rule rate_names_advice = {"ResourceCost", "baseCosts", rate_names_breach, RULE_ADVICE};

static const char *rate_types_breach(const struct graph *graph, entity_id id)
{
    struct id_list rates = graph_members(graph, id, ATTR_BaseCosts);
    for (size_t i = 0; i < rates.count; i++) {
        if (graph_type(graph, rates.items[i]) != IfcCostValue)
            return "A rate should be an IfcCostValue. Remove it, and add it again.";
    }
    return NULL;
}

const struct rule rate_types_advice = {"ResourceCost", "baseCosts", rate_types_breach, RULE_ADVICE};

/* A resource type is filled by product types where its occurrences are filled by products. */
static const char *fillers_breach(const struct graph *graph, entity_id id)
{
    const struct resource_class *class = resource_class_of(graph, id);
    struct id_list fillers = relation_related(graph, &assigns_to_resource, id);
    bool takes_types = graph_is_a(graph, id, IfcTypeObject) &&
                       schema_is_any(graph_schema(graph), IfcWall, class->fillers);
    for (size_t i = 0; i < fillers.count; i++) {
        if (!class->fillers)
            return "People and machines fill a crew's members, not the crew. Move fulfilledBy to "
                   "its children.";
        if (!graph_is_any(graph, fillers.items[i], class->fillers) &&
            !(takes_types && graph_is_a(graph, fillers.items[i], IfcTypeProduct)))
            return scratch_format(
                "An %s is filled by an %s, not by an %s. Take that out of fulfilledBy.",
                schema_type_name(class->type), join_types(class->fillers),
                schema_type_name(graph_type(graph, fillers.items[i])));
    }
    return NULL;
}

const struct rule fillers_advice = {"ResourceAssignment", "fulfilledBy", fillers_breach,
                                    RULE_ADVICE};

static const char *root_breach(const struct graph *graph, entity_id id)
{
    if (relation_relating(graph, &nests, id).count || relation_relating(graph, &declares, id).count)
        return NULL;
    return "A resource without a parent should be declared on the project, or Bonsai won't show "
           "it. Give it a parent; clearing that again declares it.";
}

const struct rule root_advice = {"RootDeclared", "parent", root_breach, RULE_ADVICE};
