/* An item's total is its quantity times the sum of its cost values. A value may stand for the sum
 * of the item's children, or of their values in one category, as in IfcOpenShell. So the tree is
 * read depth first: the children are priced, and their sums are handed to the parent's values. */
#include "model/entities/bills.h"

#include <math.h>

#include "model/base/message.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/quantities.h"
#include "model/entities/references.h"
#include "model/entities/relations.h"
#include "model/entities/selectors.h"
#include "model/entities/traversal.h"
#include "model/entities/working_time.h"
#include "model/time/moment.h"

enum {
    MOST_LINK_DEPTH = 4,        /* rates that are built up from linked rates */
    MOST_LINKED_LINES = 1000000 /* that are read for those, in one bill */
};

const char bill_measured_formula[] = "Measured on the item's products";

struct bill_reader {
    const struct graph *graph;
    struct bill bill;
    struct bitset seen;
    int link_depth;
    size_t *linked_lines;
};

/* What the children of one item come to. */
struct children {
    struct subtotals sums;
    bool exist, any_priced;
    const char *gap;
};

entity_id bill_rate_item(const struct graph *graph, entity_id item)
{
    struct id_list controls = relation_relating(graph, &assigns_to_control, item);
    entity_id source = id_list_first(selector_filter(&cost_item_selector, graph, controls));
    bool has_values = graph_members(graph, source, ATTR_CostValues).count;
    /* A file may also assign a child to its parent. */
    return has_values && !traversal_holds(graph, source, item) ? source : 0;
}

/* In m, m2, m3, kg or working seconds. A time that names no unit is in hours. */
static double size_of(const struct graph *graph, entity_id item, struct unit unit)
{
    if (unit.dimension != DIMENSION_TIME)
        return unit.factor;
    if (!unit.name)
        return SECONDS_PER_HOUR;
    return unit_working_seconds(unit, working_time_lengths(graph, item));
}

/* The sum of an item's quantities in a unit. NAN if one of them can't be converted to it. */
static double quantity_in(const struct graph *graph, entity_id item, struct unit unit)
{
    struct id_list quantities = graph_members(graph, item, ATTR_CostQuantities);
    double unit_size = size_of(graph, item, unit);
    double sum = 0;
    for (size_t i = 0; i < quantities.count; i++) {
        struct quantity quantity;
        if (!quantity_get(graph, quantities.items[i], &quantity) ||
            !unit_converts(quantity.unit, unit))
            return NAN;
        sum += quantity.value * (size_of(graph, item, quantity.unit) / unit_size);
    }
    return sum;
}

/* The sum of an item's quantities, if all are in one unit; else NAN. */
static struct quantity plain_quantity(const struct graph *graph, entity_id item)
{
    struct id_list quantities = graph_members(graph, item, ATTR_CostQuantities);
    struct quantity sum = {quantities.count ? 0 : NAN, {.factor = 1}};
    for (size_t i = 0; i < quantities.count; i++) {
        struct quantity quantity;
        bool is_read = quantity_get(graph, quantities.items[i], &quantity);
        if (i == 0)
            sum.unit = quantity.unit;
        bool is_same =
            unit_converts(quantity.unit, sum.unit) && quantity.unit.factor == sum.unit.factor;
        if (!is_read || !is_same)
            return (struct quantity){NAN, {.factor = 1}};
        sum.value += quantity.value;
    }
    return sum;
}

static bool is_surcharge(const struct rate *rate, const struct bill_line *line)
{
    return rate->use == RATE_SURCHARGE && line->quantity.unit.dimension != DIMENSION_PERCENT;
}

/* What one value comes to on a line. With no quantities, it is the item's whole price. */
static double amount_of(const struct graph *graph, const struct rate *rate, struct bill_line *line)
{
    if (!rate->price_count) {
        line->fault = rate->fault ? rate->fault : "It has no amount.";
        return NAN;
    }
    const struct price *price = &rate->prices[0];
    bool has_quantities = graph_members(graph, line->item, ATTR_CostQuantities).count;
    if (price->unit.dimension >= DIMENSION_USE || (!has_quantities && !price->unit.name))
        return price->amount / price->per;
    if (!has_quantities) {
        line->fault = message_format("Its rate is per %.30s, and it has no costQuantities.",
                                     price->unit.name);
        return NAN;
    }
    double count = price->unit.name ? quantity_in(graph, line->item, price->unit)
                                    : plain_quantity(graph, line->item).value;
    if (isnan(count) && price->unit.name)
        line->fault = message_format("Its rate is per %.30s, and its costQuantities can't be "
                                     "converted to that.",
                                     price->unit.name);
    else if (isnan(count))
        line->fault = "Its costQuantities are in different units, and its rate has no unitBasis "
                      "to say which of them it is for.";
    return count * price->amount / price->per;
}

/* A line shows its quantity in the unit of its first rate that names one. */
static void show_quantity(const struct graph *graph, struct rates rates, struct bill_line *line)
{
    bool has_quantities = graph_members(graph, line->item, ATTR_CostQuantities).count;
    for (size_t i = 0; i < rates.count; i++) {
        const struct price *price = rates.items[i].prices;
        if (!rates.items[i].price_count || !price->unit.name ||
            price->unit.dimension >= DIMENSION_PERCENT)
            continue;
        double value = has_quantities ? quantity_in(graph, line->item, price->unit) : NAN;
        if (!has_quantities || !isnan(value))
            line->quantity = (struct quantity){value, price->unit};
        return;
    }
}

/* For a line that has no total to divide. NAN unless all the values are for the line's unit. */
static double stated_rate(struct rates rates, struct unit unit)
{
    double sum = rates.count ? 0 : NAN;
    for (size_t i = 0; i < rates.count; i++) {
        const struct price *price = rates.items[i].prices;
        if (!rates.items[i].price_count ||
            (price->unit.name && !text_equal(price->unit.name, unit.name)))
            return NAN;
        sum += price->amount / price->per;
    }
    return sum;
}

static const char *category_of(const struct graph *graph, const struct rate *rate)
{
    return graph_text(graph, id_list_first(rate->values), ATTR_Category);
}

/* Whether a value is the sum of the children as it stands: no formula, and no basis. */
static bool is_plain_sum(const struct graph *graph, const struct rate *rate)
{
    entity_id value = id_list_first(rate->values);
    return text_equal(category_of(graph, rate), "*") &&
           !graph_get(graph, value, ATTR_Components).kind &&
           !graph_get(graph, value, ATTR_UnitBasis).kind;
}

static void add_values(const struct graph *graph, struct rates rates, struct bill_line *line)
{
    double sum = 0;
    double percent = 0;
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (is_surcharge(rate, line)) {
            percent += rate->prices[0].amount / rate->prices[0].per;
            continue;
        }
        double amount = amount_of(graph, rate, line);
        const char *category = category_of(graph, rate);
        if (category && !text_equal(category, "*") && !isnan(amount))
            subtotals_add(&line->by_category, category, amount);
        sum += amount;
    }
    line->total = sum + sum * percent / 100;
}

/* An item with no values of its own stands for the sum of its children. */
static void price_heading(struct children children, struct bill_line *line)
{
    line->uses_children = children.exist;
    line->is_heading = children.exist;
    if (!children.exist)
        line->fault = "It has no costValues.";
    for (size_t i = 0; i < children.sums.count; i++) {
        struct subtotal sum = children.sums.items[i];
        if (!text_equal(sum.category, "*"))
            subtotals_add(&line->by_category, sum.category, sum.amount);
        else if (children.any_priced)
            line->total = sum.amount;
    }
}

static void note_heading(const struct graph *graph, struct rates rates, struct children children,
                         struct bill_line *line)
{
    size_t sum_count = 0;
    for (size_t i = 0; i < rates.count; i++)
        sum_count += is_plain_sum(graph, &rates.items[i]);
    line->is_heading = children.exist && sum_count == 1 && !line->fault &&
                       !graph_members(graph, line->item, ATTR_CostQuantities).count;
    if (line->is_heading && rates.count > 1)
        line->own = line->total - subtotals_find(&children.sums, "*")->amount;
}

/* `source` has the values, and `children` are that one's. */
static void price_line(const struct graph *graph, entity_id source, struct children children,
                       struct bill_line *line)
{
    struct rates rates = cost_values_of_item(graph, source, &children.sums);
    line->quantity = plain_quantity(graph, line->item);
    if (!rates.count) {
        price_heading(children, line);
        return;
    }
    line->uses_children = children.sums.is_used;
    add_values(graph, rates, line);
    show_quantity(graph, rates, line);
    if (source == line->item)
        note_heading(graph, rates, children, line);
    if (line->uses_children && !children.any_priced && line->total == 0)
        line->total = NAN;
    if (isinf(line->total)) {
        line->total = NAN;
        line->fault = "It is too large.";
    }
    line->rate = line->total / line->quantity.value;
    if (!isfinite(line->rate) && !line->is_heading)
        line->rate = stated_rate(rates, line->quantity.unit);
}

static const char *unmeasured_of(const struct graph *graph, entity_id item)
{
    entity_id quantity = id_list_first(graph_members(graph, item, ATTR_CostQuantities));
    if (!text_equal(graph_text(graph, quantity, ATTR_Formula), bill_measured_formula))
        return NULL;
    return graph_text(graph, quantity, ATTR_Description);
}

static size_t read_line(struct bill_reader *reader, entity_id item, entity_id parent, size_t level);

static struct children read_children(struct bill_reader *reader, struct id_list items,
                                     entity_id parent, size_t level)
{
    struct children children = {.exist = items.count > 0};
    if (children.exist)
        subtotals_add(&children.sums, "*", 0);
    for (size_t i = 0; i < items.count; i++) {
        if (level > NESTING_MAX_DEPTH + 1 || !bitset_add(&reader->seen, items.items[i])) {
            children.gap = scratch_format("%s is nested in itself, in two items, or too deep.",
                                          reference_describe(reader->graph, items.items[i]));
            continue;
        }
        size_t position = read_line(reader, items.items[i], parent, level);
        const struct bill_line *child = &reader->bill.lines.items[position];
        if (!children.gap)
            children.gap = child->gap;
        if (isnan(child->total))
            continue;
        children.any_priced = true;
        subtotals_add(&children.sums, "*", child->total);
        for (size_t j = 0; j < child->by_category.count; j++)
            subtotals_add(&children.sums, child->by_category.items[j].category,
                          child->by_category.items[j].amount);
    }
    return children;
}

/* A rate may be built up from children of its own, which are no lines of this bill. */
static struct children read_build_up(struct bill_reader *reader, entity_id rate_item)
{
    struct id_list items = nesting_children(reader->graph, &cost_item_selector, rate_item);
    if (items.count &&
        (reader->link_depth == MOST_LINK_DEPTH || *reader->linked_lines > MOST_LINKED_LINES)) {
        struct children none = {.exist = true, .gap = "Its rate is built up from too many others."};
        subtotals_add(&none.sums, "*", 0);
        return none;
    }
    struct bill_reader inner = {.graph = reader->graph,
                                .link_depth = reader->link_depth + 1,
                                .linked_lines = reader->linked_lines};
    struct children children = read_children(&inner, items, rate_item, 1);
    *reader->linked_lines += inner.bill.lines.count;
    bitset_free(&inner.seen);
    return children;
}

/* Appends the item's line and those below it, and gives its position. */
static size_t read_line(struct bill_reader *reader, entity_id item, entity_id parent, size_t level)
{
    const struct graph *graph = reader->graph;
    struct bill_line line = {
        .item = item, .parent = parent, .level = level, .rate = NAN, .total = NAN, .own = NAN};
    size_t position = reader->bill.lines.count;
    SCRATCH_PUSH(&reader->bill.lines, line);
    struct children children =
        read_children(reader, nesting_children(graph, &cost_item_selector, item), item, level + 1);
    entity_id rate_item = bill_rate_item(graph, item);
    if (rate_item)
        children = read_build_up(reader, rate_item);
    price_line(graph, rate_item ? rate_item : item, children, &line);
    if (rate_item && line.uses_children) {
        line.uses_children = false;
        if (!line.fault)
            line.fault = children.gap;
    }
    if (!line.fault)
        line.fault = unmeasured_of(graph, item);
    if (line.fault)
        line.gap = scratch_format("%s: %s", reference_describe(graph, item), line.fault);
    else if (line.uses_children)
        line.gap = children.gap;
    line.end = reader->bill.lines.count;
    reader->bill.lines.items[position] = line;
    return position;
}

/* An item that is listed beside one above it is reached only through that one. */
static struct id_list top_items(const struct graph *graph, entity_id control)
{
    struct id_list items = selector_filter(&cost_item_selector, graph,
                                           relation_related(graph, &assigns_to_control, control));
    struct bitset listed = {0};
    struct id_list tops = {0};
    for (size_t i = 0; i < items.count; i++)
        bitset_add(&listed, items.items[i]);
    for (size_t i = 0; i < items.count; i++) {
        struct id_list above = nesting_ancestors(graph, &cost_item_selector, items.items[i]);
        bool is_below = false;
        for (size_t j = 0; j < above.count; j++)
            is_below = is_below || bitset_has(&listed, above.items[j]);
        if (!is_below || id_list_has(above, items.items[i]))
            SCRATCH_PUSH(&tops, items.items[i]);
    }
    bitset_free(&listed);
    return tops;
}

struct bill bill_read(const struct graph *graph, entity_id id)
{
    size_t linked_lines = 0;
    struct bill_reader reader = {.graph = graph, .linked_lines = &linked_lines};
    bool is_item = graph_type(graph, id) == IfcCostItem;
    struct id_list tops = is_item ? id_list_over(&id, 1) : top_items(graph, id);
    struct children all = read_children(&reader, tops, 0, 1);
    reader.bill.total = all.any_priced ? subtotals_find(&all.sums, "*")->amount : NAN;
    reader.bill.gap = all.gap;
    bitset_free(&reader.seen);
    return reader.bill;
}
