#include "model/takeoff/storeys.h"

#include "model/entities/limits.h"
#include "model/entities/relations.h"
#include "model/takeoff/geometry/geometry.h"

static const struct relation fills = {IfcRelFillsElement, ATTR_RelatingOpeningElement,
                                      ATTR_RelatedBuildingElement};

static entity_id holder_of(const struct graph *graph, entity_id id)
{
    const struct relation *const ways[] = {&contained_in_structure, &aggregates, &nests, &fills,
                                           &voids_element};
    entity_id holder = 0;
    for (size_t i = 0; i < COUNT_OF(ways) && !holder; i++)
        holder = id_list_first(relation_relating(graph, ways[i], id));
    return holder;
}

entity_id storey_of(const struct graph *graph, entity_id product)
{
    for (int depth = 0; product && depth < NESTING_MAX_DEPTH; depth++) {
        if (graph_type(graph, product) == IfcBuildingStorey)
            return product;
        product = holder_of(graph, product);
    }
    return 0;
}

double storey_height(const struct graph *graph, entity_id storey)
{
    double height = 0;
    /* Some exporters give every storey an Elevation of 0. */
    if (value_number(graph_get(graph, storey, ATTR_Elevation), &height) && height != 0)
        return height;
    struct geometry geometry = geometry_begin(graph);
    height = geometry_product_frame(&geometry, storey, storey_building(graph, storey)).origin.z;
    return geometry.fault.text ? 0 : height;
}

entity_id storey_building(const struct graph *graph, entity_id storey)
{
    for (int depth = 0; graph_type(graph, storey) == IfcBuildingStorey && depth < NESTING_MAX_DEPTH;
         depth++)
        storey = holder_of(graph, storey);
    return storey;
}
