#include "model/entities/cost_links.h"

#include "model/entities/bills.h"
#include "model/entities/orders.h"
#include "model/entities/products.h"
#include "model/entities/properties.h"
#include "model/entities/quantities.h"
#include "model/entities/references.h"
#include "model/entities/relations.h"
#include "model/entities/selectors.h"
#include "model/entities/traversal.h"
#include "model/graph/cleanup.h"

static bool is_in_schedule_of_rates(const struct graph *graph, entity_id item)
{
    struct id_list holders = order_item_holders(graph, item);
    for (size_t i = 0; i < holders.count; i++) {
        if (text_equal(graph_text(graph, holders.items[i], ATTR_PredefinedType), "SCHEDULEOFRATES"))
            return true;
    }
    return false;
}

/* IfcOpenShell may share the values and write no relationship. */
struct id_list cost_links_followers(const struct graph *graph, entity_id rate_item)
{
    struct id_list followers = {0};
    struct id_list assigned = selector_filter(
        &cost_item_selector, graph, relation_related(graph, &assigns_to_control, rate_item));
    for (size_t i = 0; i < assigned.count; i++) {
        if (!traversal_holds(graph, rate_item, assigned.items[i]))
            SCRATCH_PUSH(&followers, assigned.items[i]);
    }
    struct value values = graph_get(graph, rate_item, ATTR_CostValues);
    entity_id first = id_list_first(graph_members(graph, rate_item, ATTR_CostValues));
    struct id_list sharers = graph_referrers(graph, first, IfcCostItem, ATTR_CostValues);
    if (sharers.count < 2 || !is_in_schedule_of_rates(graph, rate_item))
        return followers;
    for (size_t i = 0; i < sharers.count; i++) {
        entity_id sharer = sharers.items[i];
        if (sharer != rate_item && value_equal(graph_get(graph, sharer, ATTR_CostValues), values))
            SCRATCH_PUSH(&followers, sharer);
    }
    return id_list_distinct(followers);
}

void cost_links_share_values(struct edit *edit, entity_id rate_item, struct id_list followers)
{
    struct value values = value_references(graph_members(edit->graph, rate_item, ATTR_CostValues));
    for (size_t i = 0; i < followers.count; i++) {
        if (value_equal(graph_get(edit->graph, followers.items[i], ATTR_CostValues), values))
            continue;
        edit_set(edit, followers.items[i], ATTR_CostValues, values);
        edit_note_change(edit, followers.items[i]);
    }
}

static const char *name_of(const struct graph *graph, entity_id id)
{
    const char *name = graph_text(graph, id, ATTR_Name);
    return name ? scratch_copy(name) : NULL;
}

static void watch_quantities(const struct graph *graph, entity_id product, struct cost_links *links)
{
    struct id_list sets = properties_sets(graph, product);
    for (size_t i = 0; i < sets.count; i++) {
        struct id_list quantities = graph_members(graph, sets.items[i], ATTR_Quantities);
        for (size_t j = 0; j < quantities.count; j++) {
            entity_id quantity = quantities.items[j];
            struct id_list items =
                graph_referrers(graph, quantity, IfcCostItem, ATTR_CostQuantities);
            /* Products may share a set, and then only some of them are the item's. */
            bool is_shared = properties_old(graph, product, name_of(graph, sets.items[i]),
                                            name_of(graph, quantity))
                                 .shared;
            for (size_t k = 0; k < items.count; k++) {
                struct cost_link link = {.item = items.items[k],
                                         .product = product,
                                         .quantity = quantity,
                                         .set = name_of(graph, sets.items[i]),
                                         .name = name_of(graph, quantity)};
                link.was_assigned =
                    relation_between(graph, &assigns_to_control, link.item, product);
                if (!is_shared || link.was_assigned)
                    SCRATCH_PUSH(links, link);
            }
        }
    }
}

static double product_count(const struct graph *graph, entity_id item)
{
    return (double)traversal_follow(graph, &cost_item_to_products, item).count;
}

static bool has_only_count(const struct graph *graph, entity_id item, double number)
{
    struct id_list quantities = graph_members(graph, item, ATTR_CostQuantities);
    struct quantity count;
    return quantities.count == 1 && graph_type(graph, quantities.items[0]) == IfcQuantityCount &&
           !graph_text(graph, quantities.items[0], ATTR_Formula) &&
           !graph_referrers(graph, quantities.items[0], IfcElementQuantity, ATTR_Quantities)
                .count &&
           quantity_get(graph, quantities.items[0], &count) && count.value == number;
}

bool cost_links_counts_products(const struct graph *graph, entity_id item)
{
    return has_only_count(graph, item, product_count(graph, item));
}

struct id_list cost_links_items(const struct graph *graph, entity_id product)
{
    return selector_filter(&cost_item_selector, graph,
                           relation_relating(graph, &assigns_to_control, product));
}

struct cost_links cost_links_watch(const struct graph *graph, struct id_list products)
{
    struct cost_links links = {0};
    for (size_t i = 0; i < products.count && graph_count(graph, IfcCostItem); i++) {
        entity_id product = products.items[i];
        watch_quantities(graph, product, &links);
        struct id_list items = cost_links_items(graph, product);
        for (size_t j = 0; j < items.count; j++) {
            if (cost_links_counts_products(graph, items.items[j]))
                SCRATCH_PUSH(&links,
                             ((struct cost_link){.item = items.items[j], .product = product}));
        }
    }
    return links;
}

/* The item's only quantity gets that number, in a copy if others use it too. */
static void set_only_quantity(struct edit *edit, entity_id item, double number)
{
    const struct graph *graph = edit->graph;
    entity_id id = id_list_first(graph_members(graph, item, ATTR_CostQuantities));
    struct quantity quantity;
    if (!quantity_get(graph, id, &quantity) || quantity.value == number)
        return;
    if (cleanup_is_shared(graph, id))
        id = edit_copy(edit, id);
    quantity_set_value(edit, id, number, NULL);
    edit_set(edit, item, ATTR_CostQuantities, value_references(id_list_over(&id, 1)));
    edit_note_change(edit, item);
}

void cost_links_recount(struct edit *edit, entity_id item)
{
    set_only_quantity(edit, item, product_count(edit->graph, item));
}

/* An item's last quantity stays, as 0: one with no quantities would cost its whole rate. */
static void replace_quantity(struct edit *edit, const struct cost_link *link, entity_id new)
{
    struct id_list old = graph_members(edit->graph, link->item, ATTR_CostQuantities);
    struct id_list kept = {0};
    for (size_t i = 0; i < old.count; i++) {
        entity_id quantity = old.items[i] == link->quantity ? new : old.items[i];
        if (quantity)
            SCRATCH_PUSH(&kept, quantity);
    }
    if (!kept.count) {
        set_only_quantity(edit, link->item, 0);
        return;
    }
    edit_set(edit, link->item, ATTR_CostQuantities, value_references(kept));
    edit_note_change(edit, link->item);
}

void cost_links_follow(struct edit *edit, struct cost_links links)
{
    const struct graph *graph = edit->graph;
    for (size_t i = 0; i < links.count; i++) {
        const struct cost_link *link = &links.items[i];
        if (!link->quantity) {
            cost_links_recount(edit, link->item);
            continue;
        }
        bool is_kept = graph_exists(graph, link->product) &&
                       (!link->was_assigned ||
                        relation_between(graph, &assigns_to_control, link->item, link->product));
        struct id_list members =
            link->set ? properties_in_set(graph, link->product, link->set) : (struct id_list){0};
        /* A set without a name can't be edited. */
        if (is_kept && (!link->set || id_list_has(members, link->quantity)))
            continue;
        entity_id new = is_kept ? properties_find(graph, link->product, link->set, link->name) : 0;
        if (is_kept && !new)
            WARN(edit, "quantity-unlinked", "%.80s has lost the %.60s of %.80s.",
                 reference_describe(graph, link->item), link->name ? link->name : "quantity",
                 reference_describe(graph, link->product));
        replace_quantity(edit, link, new);
    }
    if (links.count)
        cleanup_orphans(edit->transaction);
}

/* The name of an item's quantities, if they all have that one and are products'; else NULL. */
static const char *shared_name(const struct graph *graph, entity_id item)
{
    struct id_list quantities = graph_members(graph, item, ATTR_CostQuantities);
    const char *name = graph_text(graph, id_list_first(quantities), ATTR_Name);
    for (size_t i = 0; i < quantities.count; i++) {
        entity_id quantity = quantities.items[i];
        if (!text_equal(graph_text(graph, quantity, ATTR_Name), name) ||
            !graph_referrers(graph, quantity, IfcElementQuantity, ATTR_Quantities).count)
            return NULL;
    }
    return name;
}

void cost_links_join(struct edit *edit, entity_id product, struct id_list before)
{
    const struct graph *graph = edit->graph;
    struct id_list items = cost_links_items(graph, product);
    for (size_t i = 0; i < items.count; i++) {
        entity_id item = items.items[i];
        if (id_list_has(before, item))
            continue;
        double earlier_count = product_count(graph, item) - 1;
        if (earlier_count > 0 && has_only_count(graph, item, earlier_count))
            cost_links_recount(edit, item);
        const char *name = shared_name(graph, item);
        entity_id quantity = name ? properties_find(graph, product, NULL, name) : 0;
        if (name && !quantity)
            WARN(edit, "quantity-unlinked", "%s has no %.60s, so it adds nothing to %s.",
                 reference_describe(graph, product), name, reference_describe(graph, item));
        if (quantity && !graph_link_occurrences(graph, item, ATTR_CostQuantities, quantity)) {
            transaction_append(edit->transaction, item, ATTR_CostQuantities, quantity);
            edit_note_change(edit, item);
        }
    }
}
