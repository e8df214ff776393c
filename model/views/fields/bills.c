#include "model/views/fields/bills.h"

#include "model/engine/money.h"
#include "model/entities/bills.h"
#include "model/entities/cost_links.h"
#include "model/entities/currency.h"
#include "model/entities/references.h"
#include "model/tracking/item_quantities.h"
#include "model/views/fields/rates.h"
#include "model/views/reply_values.h"

static json_t *read_total(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    struct arena mark = scratch_mark();
    double total = bill_read(view->graph, id).total;
    scratch_rewind(mark);
    int64_t scale = money_scale(currency_of_project(view->graph));
    int64_t minor = 0;
    return money_round(total, scale, &minor) ? reply_money((double)minor, scale) : NULL;
}

static json_t *read_gap(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return payload_text(bill_read(view->graph, id).gap);
}

const struct field_type bill_total_field = {read_total, NULL};
const struct field_type bill_gap_field = {read_gap, NULL};

static json_t *read_values(struct view *view, entity_id id, const struct field *field)
{
    return rates_field.read(view, id, field);
}

static bool write_values(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    struct id_list followers = cost_links_followers(edit->graph, target->id);
    if (!rates_field.write(edit, target, wanted))
        return false;
    cost_links_share_values(edit, target->id, followers);
    for (size_t i = 0; i < followers.count; i++)
        item_measure(edit, followers.items[i]);
    return true;
}

const struct field_type cost_values_field = {read_values, write_values};

static json_t *values_json(const struct graph *graph, entity_id item)
{
    struct view view = {.graph = graph, .object = item};
    return rates_json(&view, graph_members(graph, item, ATTR_CostValues));
}

void bill_follow_rate_link(struct edit *edit, entity_id item, const json_t *changed)
{
    const struct graph *graph = edit->graph;
    bool is_new_link = !changed || json_object_get(changed, "controls");
    entity_id rate_item = bill_rate_item(graph, item);
    if (!rate_item || (!is_new_link && !json_object_get(changed, "costValues")))
        return;
    json_t *own = values_json(graph, item);
    bool has_other_values = own && !payload_same(own, values_json(graph, rate_item));
    if (has_other_values && !is_new_link) {
        relation_remove(edit, &assigns_to_control, rate_item, item);
        WARN(edit, "rate-unlinked",
             "%.80s now has costValues of its own, and no longer follows %.80s.",
             reference_describe(graph, item), reference_describe(graph, rate_item));
        return;
    }
    if (has_other_values)
        WARN(edit, "rate-linked", "%.80s takes the costValues of %.80s in place of its own.",
             reference_describe(graph, item), reference_describe(graph, rate_item));
    cost_links_share_values(edit, rate_item, id_list_over(&item, 1));
}
