#include "model/views/selection.h"

#include "model/formats/query.h"
#include "model/takeoff/counting.h"
#include "model/views/queries.h"

/* Whether `type` names a class that the product has, and that no wall has. */
static bool is_asked_for(const struct selection *selection, entity_id product)
{
    const struct schema *schema = graph_schema(selection->graph);
    struct name_list names = query_values(json_object_get(selection->query, "type"));
    for (size_t i = 0; i < names.count; i++) {
        ifc_type type = schema_type_named(names.items[i], strlen(names.items[i]));
        bool is_unbuilt =
            !schema_is_a(schema, type, IfcElement) ||
            schema_is_any(schema, type, IFC_TYPES(IfcFeatureElement, IfcVirtualElement));
        if (is_unbuilt && !schema_is_a(schema, IfcWall, type) &&
            graph_is_a(selection->graph, product, type))
            return true;
    }
    return false;
}

bool selection_narrow(const struct selection *selection, struct id_list *products)
{
    static const char *const no_names[] = {NULL};
    struct filters filters = {.graph = selection->graph,
                              .kind = selection->products,
                              .other_names =
                                  selection->other_names ? selection->other_names : no_names,
                              .error = selection->error};
    if (!query_apply(filters, selection->query, products))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < products->count; i++) {
        struct arena mark = scratch_mark();
        entity_id product = products->items[i];
        if (counting_is_built(selection->graph, product) || is_asked_for(selection, product))
            products->items[kept++] = product;
        scratch_rewind(mark);
    }
    products->count = kept;
    *products = counting_once(selection->graph, *products);
    return true;
}

bool selection_find(const struct selection *selection, struct id_list *products)
{
    *products = graph_instances(selection->graph, IFC_TYPES(IfcProduct));
    return selection_narrow(selection, products);
}
