#include "model/history/rebuild.h"

#include "model/engine/money.h"
#include "model/entities/currency.h"
#include "model/entities/exchange_rates.h"
#include "model/entities/selectors.h"
#include "model/history/plan_copy.h"
#include "model/history/product_edits.h"
#include "model/history/reassign.h"
#include "model/plan/ripple.h"
#include "model/plan/work.h"
#include "model/reports/cost_report.h"
#include "model/reports/writer.h"
#include "model/views/kinds/resources.h"
#include "model/views/object.h"
#include "model/views/reply_values.h"
#include "model/views/settings.h"
#include "model/views/values_json.h"

/* IFC has what is produced in the model's units, which may be others now. */
static bool keep_productivities(struct planner *planner, const struct graph *old,
                                const struct kind *kind)
{
    struct edit *edit = planner->edit;
    struct id_list objects = object_list(old, kind);
    for (size_t i = 0; i < objects.count; i++) {
        entity_id id = counterpart_by_global_id(old, objects.items[i], edit->graph);
        json_t *before = object_read_field(old, kind, objects.items[i], "productivity");
        if (id && before &&
            !payload_same(before, object_read_field(edit->graph, kind, id, "productivity")) &&
            !object_update(edit, kind, id, json_pack("{sO}", "productivity", before), WRITE_MERGE,
                           NULL, NULL))
            return false;
    }
    return true;
}

static struct output output_of(struct timeline_cache *timelines, entity_id resource)
{
    struct allocation allocation = allocation_read(timelines, resource);
    return allocation_output(timelines->graph, &allocation);
}

/* Where the products measure the same, what the planner has set by hand stays. */
static bool follow_quantities(struct planner *planner, const struct graph *old)
{
    struct timeline_cache timelines = {.graph = old};
    struct id_list resources = object_list(old, &resource_kind);
    bool followed = true;
    for (size_t i = 0; i < resources.count && followed; i++) {
        struct arena mark = scratch_mark();
        entity_id id = counterpart_by_global_id(old, resources.items[i], planner->timelines.graph);
        struct output before = output_of(&timelines, resources.items[i]);
        struct output now = id ? output_of(&planner->timelines, id) : before;
        if (now.work != before.work || now.quantity.value != before.quantity.value)
            followed = work_follow_output(planner, id, true);
        scratch_rewind(mark);
    }
    timeline_cache_clear(&timelines);
    return followed;
}

/* `graph` is either of the two. */
static json_t *products_only_in(const struct graph *graph, const struct counterparts *counterparts)
{
    struct id_list products = graph_instances(graph, product_selector.classes);
    json_t *list = json_array();
    for (size_t i = 0; i < products.count; i++) {
        bool is_in_both = graph == counterparts->old
                              ? counterpart_of(counterparts, products.items[i]) != 0
                              : !counterpart_is_missing(counterparts, products.items[i]);
        if (is_in_both)
            continue;
        struct id_list tasks = selector_filter(
            &task_selector, graph, relation_related(graph, &assigns_to_product, products.items[i]));
        json_t *product =
            json_pack("{ss}", "type", schema_type_name(graph_type(graph, products.items[i])));
        json_t *references = json_array();
        reply_put_name(graph, product, "globalId", products.items[i]);
        for (size_t j = 0; j < tasks.count; j++)
            json_array_append(references, reference_to_json(graph, tasks.items[j]));
        payload_put(product, "tasks", payload_unless_empty(references));
        json_array_append(list, product);
    }
    return list;
}

static json_t *total_cost(const struct graph *graph, struct error *error)
{
    struct scope whole = {.first_day = NO_TIME, .last_day = NO_TIME};
    struct report_table table =
        cost_report(graph, whole, (struct grouping){.first = BY_TYPE}, error);
    return table.top ? report_write_json(&table) : NULL;
}

static json_t *cost_change(const struct graph *old, const struct graph *graph, struct error *error)
{
    json_t *before = payload_member(total_cost(old, error), "total");
    json_t *after = before ? total_cost(graph, error) : NULL;
    int64_t scale = money_scale(currency_of_project(graph));
    int64_t change = 0;
    money_round(json_number_value(payload_member(after, "total")) - json_number_value(before),
                scale, &change);
    return json_pack("{sO sO sO sO}", "before", before, "after", payload_member(after, "total"),
                     "change", reply_money((double)change, scale), "unpriced",
                     payload_member(after, "unpriced"));
}

static bool keep_currency(struct edit *edit, const struct graph *old)
{
    const char *currency = currency_of_project(old);
    if (currency && !text_equal(currency, currency_of_project(edit->graph)) &&
        !settings_write(edit, json_pack("{ss}", "currency", currency), NULL))
        return false;
    struct exchange_rates rates = exchange_rates_read(old, NULL);
    if (rates.count)
        exchange_rates_set(edit, rates);
    return true;
}

/* The plan is copied into the new model, and so are the edits of its products. What depended on the
 * old model is then restored: the currency, and productivities, which are stored in the model's
 * units. Selections find their products anew. Last, each allocation whose products now measure
 * something else has its work derived again, and the planner follows that. */
static bool rebuild(struct planner *planner, const struct counterparts *counterparts,
                    const struct graph *source)
{
    struct edit *edit = planner->edit;
    const struct graph *old = counterparts->old;
    size_t removed = plan_copy_run(edit, counterparts, product_edits_made(counterparts, source));
    if (removed)
        WARN(
            edit, "plan-kept",
            "The file has %zu tasks, resources and the like of its own. The project's were kept in "
            "their place.",
            removed);
    product_edits_carry(edit, counterparts, source);
    if (!keep_currency(edit, old) || !keep_productivities(planner, old, &resource_kind) ||
        !keep_productivities(planner, old, &resource_type_kind))
        return false;
    reassign_products(edit, counterparts);
    return follow_quantities(planner, old) && planner_finish(planner);
}

bool rebuild_run(struct planner *planner, const struct graph *old, const struct graph *source,
                 struct warnings *warnings)
{
    struct warnings *of_edit = planner->edit->warnings;
    struct counterparts counterparts = counterparts_match(old, planner->edit->graph);
    planner->edit->warnings = warnings;
    bool is_rebuilt = rebuild(planner, &counterparts, source);
    planner->edit->warnings = of_edit;
    counterparts_free(&counterparts);
    return is_rebuilt;
}

json_t *rebuild_changes(const struct graph *old, const struct graph *graph, struct error *error)
{
    struct counterparts counterparts = counterparts_match(old, graph);
    json_t *products = json_pack("{sO sO}", "vanished", products_only_in(old, &counterparts),
                                 "added", products_only_in(graph, &counterparts));
    if (counterparts.by_tag)
        payload_put(products, "foundByTag", payload_count(counterparts.by_tag));
    counterparts_free(&counterparts);
    return json_pack("{sO sO}", "products", products, "cost", cost_change(old, graph, error));
}
