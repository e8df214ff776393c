#include "model/history/reassign.h"

#include "model/entities/assignments.h"
#include "model/entities/cost_links.h"
#include "model/entities/lost_products.h"
#include "model/entities/products.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/entities/tasks.h"
#include "model/formats/query.h"
#include "model/tracking/item_quantities.h"
#include "model/views/live_selections.h"

/* A selection may name a storey or a type by a GlobalId that has changed. */
static void translate_selection(struct edit *edit, const struct counterparts *counterparts,
                                entity_id owner)
{
    const char *text = product_selection_of(edit->graph, owner);
    json_t *query = text ? query_parse(text + (*text == '?'), &(struct error){0}) : NULL;
    json_t *translated = json_object();
    bool has_changed = false;
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (query, name, member) {
        struct name_list values = query_values(member);
        json_t *list = json_array();
        for (size_t i = 0; i < values.count; i++) {
            const char *old_id = reference_global_id(values.items[i]);
            entity_id old = graph_find_first(counterparts->old, ATTR_GlobalId, old_id);
            const char *new_id =
                graph_text(edit->graph, counterpart_of(counterparts, old), ATTR_GlobalId);
            bool is_renamed = new_id && !text_equal(new_id, old_id);
            json_array_append(list, payload_text(is_renamed ? new_id : values.items[i]));
            has_changed = has_changed || is_renamed;
        }
        payload_put(translated, name, list);
    }
    if (has_changed)
        product_selection_set(edit, owner, query_format(translated));
}

/* Whether it has a selection that still finds products, and so has lost none. */
static bool select_again(struct edit *edit, entity_id owner, const struct traversal *to_products)
{
    return product_selection_of(edit->graph, owner) && live_selection_assign(edit, owner) &&
           traversal_follow(edit->graph, to_products, owner).count;
}

static void add_vanished(const struct counterparts *counterparts, struct id_list products,
                         struct lost_products *lost)
{
    const struct graph *old = counterparts->old;
    for (size_t i = 0; i < products.count; i++) {
        struct lost_product product = {graph_text(old, products.items[i], ATTR_GlobalId),
                                       schema_type_name(graph_type(old, products.items[i])),
                                       reference_describe(old, products.items[i])};
        if (product.global_id && !counterpart_of(counterparts, products.items[i]))
            SCRATCH_PUSH(lost, product);
    }
}

static void warn_of_loss(struct edit *edit, entity_id owner, struct lost_products lost,
                         const char *advice)
{
    if (lost.count)
        WARN(edit, "products-lost", "%s has lost %zu of its products, such as %s. %s",
             reference_describe(edit->graph, owner), lost.count, lost.items[0].description, advice);
}

/* Its own, and those of its resources. */
static struct id_list products_of_task(const struct graph *graph, entity_id task)
{
    struct id_list products = traversal_follow(graph, &task_to_products, task);
    struct id_list resources = assignment_resources(graph, task);
    for (size_t i = 0; i < resources.count; i++)
        id_list_add_all(&products, traversal_follow(graph, &task_to_products, resources.items[i]));
    return id_list_distinct(products);
}

/* A product that an earlier revision lost may be back. */
static void reassign_task(struct edit *edit, const struct counterparts *counterparts, entity_id old,
                          entity_id task)
{
    const struct graph *graph = edit->graph;
    struct lost_products earlier = lost_products_of(graph, task);
    struct lost_products lost = {0};
    if (!select_again(edit, task, &task_to_products)) {
        add_vanished(counterparts, products_of_task(counterparts->old, old), &lost);
        warn_of_loss(edit, task, lost,
                     "Its work leaves them out, and its \"unpriced\" lists them until you assign "
                     "others or clear that.");
        for (size_t i = 0; i < earlier.count; i++) {
            entity_id back = graph_find_first(graph, ATTR_GlobalId, earlier.items[i].global_id);
            if (graph_is_a(graph, back, IfcProduct) && !product_selection_of(graph, task))
                relation_add(edit, &assigns_to_product, back, task);
            else
                SCRATCH_PUSH(&lost, earlier.items[i]);
        }
    }
    if (lost.count || earlier.count)
        lost_products_set(edit, task, lost);
}

static void reassign_item(struct edit *edit, const struct counterparts *counterparts, entity_id old,
                          entity_id item)
{
    struct lost_products lost = {0};
    if (!select_again(edit, item, &cost_item_to_products))
        add_vanished(counterparts, traversal_follow(counterparts->old, &cost_item_to_products, old),
                     &lost);
    warn_of_loss(edit, item, lost, "A quantity that follows them leaves them out.");
    if (cost_links_counts_products(counterparts->old, old))
        cost_links_recount(edit, item);
    item_measure(edit, item);
}

void reassign_products(struct edit *edit, const struct counterparts *counterparts)
{
    const struct graph *old = counterparts->old;
    struct id_list owners = graph_instances(old, IFC_TYPES(IfcTask, IfcTaskType, IfcCostItem));
    for (size_t i = 0; i < owners.count; i++) {
        struct arena mark = scratch_mark();
        entity_id id = owners.items[i];
        entity_id copy = counterpart_of(counterparts, id);
        translate_selection(edit, counterparts, copy);
        if (copy && selector_holds(&task_selector, old, id))
            reassign_task(edit, counterparts, id, copy);
        else if (copy && graph_type(old, id) == IfcCostItem)
            reassign_item(edit, counterparts, id, copy);
        scratch_rewind(mark);
    }
}
