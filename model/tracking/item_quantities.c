#include "model/tracking/item_quantities.h"

#include <math.h>

#include "model/base/message.h"
#include "model/base/number.h"
#include "model/entities/bills.h"
#include "model/entities/products.h"
#include "model/entities/quantities.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/graph/cleanup.h"
#include "model/takeoff/measures.h"

const struct property_place item_quantity_name_place = {"Muster_CostItem", "QuantityName", IfcLabel,
                                                        NULL};

/* The quantity that was stored when it was last measured, or 0. */
static entity_id stored_quantity(const struct graph *graph, entity_id item)
{
    struct id_list quantities = graph_members(graph, item, ATTR_CostQuantities);
    const char *formula = graph_text(graph, id_list_first(quantities), ATTR_Formula);
    return quantities.count == 1 && text_equal(formula, bill_measured_formula) ? quantities.items[0]
                                                                               : 0;
}

bool item_is_measured(const struct graph *graph, entity_id item)
{
    return property_get(graph, item, &item_quantity_name_place).kind ||
           stored_quantity(graph, item) ||
           (product_selection_of(graph, item) &&
            !graph_members(graph, item, ATTR_CostQuantities).count);
}

/* That of the first rate which is for a count or a measure. It has no name if there is none. */
static struct unit rate_unit_of(const struct graph *graph, entity_id item)
{
    entity_id source = bill_rate_item(graph, item);
    struct rates rates = cost_values_of_item(graph, source ? source : item, &(struct subtotals){0});
    for (size_t i = 0; i < rates.count; i++) {
        struct unit unit =
            rates.items[i].price_count ? rates.items[i].prices[0].unit : (struct unit){0};
        if (unit.name && unit.dimension >= DIMENSION_COUNT && unit.dimension <= DIMENSION_MASS)
            return unit;
    }
    return (struct unit){0};
}

static const char *name_for(const struct graph *graph, entity_id item, struct unit rate_unit)
{
    const char *name = value_text(property_get(graph, item, &item_quantity_name_place));
    if (name)
        return name;
    if (!rate_unit.name)
        return graph_text(graph, stored_quantity(graph, item), ATTR_Name);
    enum measure measure = measure_of_dimension(rate_unit.dimension);
    return measure == MEASURE_COUNT ? "Count" : measure_names[measure].quantity;
}

struct sum {
    struct quantity quantity; /* DIMENSION_OTHER while no product has had it */
    const char *gap;
};

static struct sum sum_over(const struct graph *graph, struct id_list products, const char *name)
{
    if (text_equal(name, "Count"))
        return (struct sum){.quantity = {(double)products.count, unit_usual(DIMENSION_COUNT)}};
    struct sum sum = {0};
    struct id_list lacking = {0};
    for (size_t i = 0; i < products.count; i++) {
        struct quantity quantity;
        enum dimension dimension = sum.quantity.unit.dimension;
        if (!measures_named(graph, products.items[i], name, &quantity) ||
            (dimension && quantity.unit.dimension != dimension)) {
            SCRATCH_PUSH(&lacking, products.items[i]);
            continue;
        }
        sum.quantity.value += quantity.value;
        sum.quantity.unit = quantity.unit;
    }
    if (lacking.count)
        sum.gap =
            message_format("%zu of its %zu products have no \"%.60s\", such as %s.", lacking.count,
                           products.count, name, reference_describe(graph, lacking.items[0]));
    return sum;
}

static void store(struct edit *edit, entity_id item, const char *name, struct sum sum)
{
    const struct graph *graph = edit->graph;
    size_t savepoint = transaction_savepoint(edit->transaction);
    struct unit unit = sum.quantity.unit;
    struct quantity_request request = {.unit_name = unit.name, .unit = unit};
    ifc_type class = quantity_choose_class(edit, 0, &request, NULL);
    if (class == IfcQuantityCount && graph_schema(graph)->version == SCHEMA_IFC4X3 &&
        sum.quantity.value != trunc(sum.quantity.value))
        class = IfcQuantityNumber;
    entity_id id = stored_quantity(graph, item);
    if (graph_type(graph, id) != class || cleanup_is_shared(graph, id))
        id = edit_create(edit, class);
    edit_set(edit, id, ATTR_Name, value_string(name));
    edit_set(edit, id, ATTR_Description, value_string(sum.gap));
    edit_set(edit, id, ATTR_Formula, value_string(bill_measured_formula));
    quantity_set_value(edit, id, number_tidy(fmin(fmax(sum.quantity.value, 0), 1e15)), NULL);
    quantity_set_unit(edit, id, unit);
    edit_set(edit, item, ATTR_CostQuantities, value_references(id_list_over(&id, 1)));
    if (edit->transaction->changes.count > savepoint) {
        edit_note_change(edit, item);
        cleanup_orphans(edit->transaction);
    }
}

void item_measure(struct edit *edit, entity_id item)
{
    const struct graph *graph = edit->graph;
    if (!item_is_measured(graph, item))
        return;
    struct unit rate_unit = rate_unit_of(graph, item);
    const char *name = name_for(graph, item, rate_unit);
    if (!name)
        return;
    struct sum sum = sum_over(graph, traversal_follow(graph, &cost_item_to_products, item), name);
    enum dimension dimension = sum.quantity.unit.dimension;
    if (rate_unit.name && (!dimension || dimension == rate_unit.dimension))
        sum.quantity = (struct quantity){sum.quantity.value / rate_unit.factor, rate_unit};
    else if (dimension == DIMENSION_TIME)
        sum.quantity.unit = unit_named("second");
    else
        sum.quantity.unit = unit_usual(dimension);
    store(edit, item, name, sum);
}
