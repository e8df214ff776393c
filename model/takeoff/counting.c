#include "model/takeoff/counting.h"

#include <math.h>

#include "model/entities/relations.h"
#include "model/entities/selectors.h"
#include "model/takeoff/assemblies.h"
#include "model/takeoff/body.h"
#include "model/takeoff/measures.h"

bool counting_is_built(const struct graph *graph, entity_id product)
{
    if (!graph_is_a(graph, product, IfcElement) ||
        graph_is_any(graph, product,
                     IFC_TYPES(IfcOpeningElement, IfcVoidingFeature, IfcProjectionElement,
                               IfcVirtualElement)))
        return false;
    return !relation_relating(graph, &assigns_to_resource, product).count ||
           relation_relating(graph, &contained_in_structure, product).count ||
           body_exists(graph, product);
}

static bool has_any_measure(const struct graph *graph, entity_id product)
{
    struct arena mark = scratch_mark();
    struct measures measures = measures_of(graph, product);
    bool has_any = false;
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        has_any = has_any || !isnan(measures.of[measure].value);
    scratch_rewind(mark);
    return has_any;
}

/* The parts count, as the beams of a truss do. But a whole counts in their place if it has a body,
 * its own or one of layers, or if it alone can be measured. */
static bool stands_for_parts(const struct graph *graph, entity_id whole, struct id_list family)
{
    if (body_exists(graph, whole))
        return true;
    for (size_t i = 1; i < family.count; i++) {
        if (has_any_measure(graph, family.items[i]))
            return false;
    }
    return has_any_measure(graph, whole);
}

/* Reinforcement and fixings are not in the body of what they are cast into. */
static bool is_beside(const struct graph *graph, entity_id part, entity_id whole)
{
    return graph_is_a(graph, part, IfcElementComponent) &&
           graph_type(graph, part) != IfcBuildingElementPart && body_exists(graph, whole);
}

static void drop_whole_or_parts(const struct graph *graph, entity_id whole,
                                const struct bitset *listed, struct bitset *dropped)
{
    struct id_list family = assembly_family(graph, whole);
    bool has_listed_part = false;
    for (size_t i = 1; i < family.count; i++)
        has_listed_part = has_listed_part || bitset_has(listed, family.items[i]);
    if (!has_listed_part)
        return;
    if (!stands_for_parts(graph, whole, family)) {
        bitset_add(dropped, whole);
        return;
    }
    for (size_t i = 1; i < family.count; i++) {
        if (!is_beside(graph, family.items[i], whole))
            bitset_add(dropped, family.items[i]);
    }
}

struct id_list counting_once(const struct graph *graph, struct id_list products)
{
    struct bitset listed = {0};
    struct bitset dropped = {0};
    for (size_t i = 0; i < products.count; i++)
        bitset_add(&listed, products.items[i]);
    for (size_t i = 0; i < products.count; i++) {
        struct arena mark = scratch_mark();
        if (!bitset_has(&dropped, products.items[i]))
            drop_whole_or_parts(graph, products.items[i], &listed, &dropped);
        scratch_rewind(mark);
    }
    struct id_list kept = {0};
    for (size_t i = 0; i < products.count; i++) {
        if (!bitset_has(&dropped, products.items[i]))
            SCRATCH_PUSH(&kept, products.items[i]);
    }
    bitset_free(&listed);
    bitset_free(&dropped);
    return kept;
}

struct id_list counting_tasks(const struct graph *graph, entity_id product)
{
    struct id_list assigned = relation_related(graph, &assigns_to_product, product);
    struct id_list wholes = assembly_wholes(graph, product);
    for (size_t i = 0; i < wholes.count; i++)
        id_list_add_all(&assigned, relation_related(graph, &assigns_to_product, wholes.items[i]));
    return selector_filter(&task_selector, graph, assigned);
}
