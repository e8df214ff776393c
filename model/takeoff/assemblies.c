#include "model/takeoff/assemblies.h"

#include "model/entities/traversal.h"

static const struct selector element_selector = {.noun = "element",
                                                 .classes = IFC_TYPES(IfcElement)};
static const struct traversal to_parts = {&aggregates, &element_selector, .downward = true};
static const struct traversal to_whole = {&aggregates, &element_selector, .single = true};

struct id_list assembly_parts(const struct graph *graph, entity_id whole)
{
    if (!graph_is_a(graph, whole, IfcElement))
        return (struct id_list){0};
    return traversal_follow(graph, &to_parts, whole);
}

entity_id assembly_whole(const struct graph *graph, entity_id part)
{
    return id_list_first(traversal_follow(graph, &to_whole, part));
}

struct id_list assembly_family(const struct graph *graph, entity_id whole)
{
    if (assembly_parts(graph, whole).count)
        return traversal_closure(graph, &to_parts, whole, NULL);
    struct id_list alone = {0};
    SCRATCH_PUSH(&alone, whole);
    return alone;
}

struct id_list assembly_wholes(const struct graph *graph, entity_id part)
{
    if (!assembly_whole(graph, part))
        return (struct id_list){0};
    struct id_list above = traversal_closure(graph, &to_whole, part, NULL);
    return id_list_over(above.items + 1, above.count - 1);
}
