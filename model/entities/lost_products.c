#include "model/entities/lost_products.h"

#include "model/entities/properties.h"
#include "model/entities/selectors.h"
#include "model/graph/cleanup.h"

static const char lost_set[] = "Muster_Lost";

/* Each is a property that is named by its GlobalId, with its class and its description as a list.
 */
struct lost_products lost_products_of(const struct graph *graph, entity_id task)
{
    struct id_list members = properties_in_set(graph, task, lost_set);
    struct lost_products lost = {0};
    for (size_t i = 0; i < members.count; i++) {
        struct value texts = graph_get(graph, members.items[i], ATTR_ListValues);
        if (texts.kind != VALUE_LIST || texts.count != 2)
            continue;
        struct lost_product product = {graph_text(graph, members.items[i], ATTR_Name),
                                       value_text(texts.items[0]), value_text(texts.items[1])};
        if (product.global_id && product.class && product.description)
            SCRATCH_PUSH(&lost, product);
    }
    return lost;
}

void lost_products_set(struct edit *edit, entity_id task, struct lost_products lost)
{
    entity_id old = properties_set_named(edit->graph, task, lost_set);
    if (old)
        properties_remove_set(edit, task, old);
    if (lost.count)
        properties_mark(edit, task, lost_set, true);
    entity_id set = properties_set_named(edit->graph, task, lost_set);
    for (size_t i = 0; i < lost.count; i++) {
        const struct value texts[] = {
            value_typed(IfcText, value_string(lost.items[i].class)),
            value_typed(IfcText, value_string(lost.items[i].description))};
        entity_id property = edit_create(edit, IfcPropertyListValue);
        edit_set(edit, property, ATTR_Name, value_string(lost.items[i].global_id));
        edit_set(edit, property, ATTR_ListValues, value_list(texts, COUNT_OF(texts)));
        transaction_append(edit->transaction, set, ATTR_HasProperties, property);
    }
    cleanup_orphans(edit->transaction);
}

struct id_list lost_products_tasks(const struct graph *graph)
{
    return selector_filter(&task_selector, graph, properties_marked(graph, lost_set));
}

void lost_products_replace(struct edit *edit, entity_id task, struct id_list given)
{
    struct lost_products lost = lost_products_of(edit->graph, task);
    if (!lost.count || !given.count)
        return;
    for (size_t i = 0; i < given.count && lost.count; i++) {
        const char *class = schema_type_name(graph_type(edit->graph, given.items[i]));
        size_t replaced = 0;
        while (replaced < lost.count && !text_equal(lost.items[replaced].class, class))
            replaced++;
        if (replaced == lost.count)
            replaced = 0;
        lost.count--;
        memmove(lost.items + replaced, lost.items + replaced + 1,
                (lost.count - replaced) * sizeof *lost.items);
    }
    lost_products_set(edit, task, lost);
}
