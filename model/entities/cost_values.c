#include "model/entities/cost_values.h"

#include <math.h>

#include "model/base/message.h"
#include "model/engine/rate_names.h"
#include "model/entities/currency.h"
#include "model/entities/exchange_rates.h"
#include "model/entities/limits.h"
#include "model/entities/open_planner.h"
#include "model/entities/rates.h"
#include "model/entities/units.h"

/* A rate is a tree of cost values, in which any node may hold for only a run of days, and siblings
 * of one name are dated versions of each other. Reading builds that tree, and notes each day on
 * which some node starts or stops, or its currency gets another exchange rate. Between two such
 * days nothing changes, so the tree is evaluated once for each stretch, which gives one price. */

enum {
    MOST_STEPS = 20000000,
    MOST_MEASURED = 16 /* components that are looked at, to tell whether a value is money */
};

/* One cost value, with its components. */
struct cost_node {
    entity_id id;
    struct value instance;
    const char *name, *condition, *operation;
    const char *key; /* of its name; see text_name_key() */
    const char *category;
    const char *measure; /* the unit of an amount that is not money */
    enum rate_account account;
    struct exchange_rates exchange; /* if its amount is in another currency */
    const char *fault;              /* of its dates */
    int64_t first_day, last_day;
    bool has_amount;
    double amount, per;
    struct unit unit;
    struct cost_node *components;
    size_t component_count;
    size_t group; /* the first of its siblings that it is a dated version of, or itself */
};

struct rate_reader {
    const struct graph *graph;
    struct subtotals *children; /* of a cost item; else NULL */
    size_t node_count;
    struct integer_list edges; /* the days on which something changes */
    const char *fault;
};

static bool is_dated(const struct cost_node *node)
{
    return node->first_day != CALENDAR_NO_START || node->last_day != CALENDAR_NO_END;
}

/* Values of one name are versions of one rate. Those without a name, and a cost item's, add up
 * unless they are dated. */
static void group_siblings(struct cost_node *nodes, size_t count, bool of_item)
{
    for (size_t i = 0; i < count; i++) {
        struct cost_node *node = &nodes[i];
        for (node->group = 0; node->group < i; node->group++) {
            const struct cost_node *other = &nodes[node->group];
            if (text_alike(node->key, other->key) && node->account == other->account &&
                text_alike(node->condition, other->condition) &&
                ((node->name && !of_item) || is_dated(node) || is_dated(other)))
                break;
        }
        node->group = node->group < i ? nodes[node->group].group : i;
    }
}

static const char *text_of(const struct graph *graph, const struct cost_node *node,
                           ifc_attribute attribute)
{
    return value_text(graph_attribute(graph, node->instance, attribute));
}

static void read_day(struct cost_node *node, const char *text, int64_t *day)
{
    struct moment_text parsed;
    if (text && moment_parse(text, &parsed))
        *day = moment_day(parsed.moment);
    else if (text)
        node->fault = message_format("Its date \"%.40s\" can't be read.", text);
}

/* That of a value's own amount, else that of its components. A product with money in it is money,
 * whatever its other factors are. `steps` bounds a walk through components that contain themselves.
 */
static const char *measure_of(const struct graph *graph, entity_id id, int *steps)
{
    if (graph_get(graph, id, ATTR_AppliedValue).kind)
        return rate_value_unit(graph, id);
    struct id_list components = graph_members(graph, id, ATTR_Components);
    const char *found = NULL;
    for (size_t i = 0; i<components.count && * steps> 0; i++) {
        --*steps;
        if (graph_get(graph, components.items[i], ATTR_AppliedValue).type == IfcMonetaryMeasure ||
            rate_currency(graph, components.items[i]))
            return NULL;
        if (!found)
            found = measure_of(graph, components.items[i], steps);
    }
    return found;
}

/* The dated values of one name stand under a value that has only the name, and speak for it. */
static void read_from_series(const struct graph *graph, struct cost_node *node)
{
    entity_id first = id_list_first(graph_members(graph, node->id, ATTR_Components));
    const char *condition = graph_text(graph, first, ATTR_Condition);
    if (!node->category)
        node->category = graph_text(graph, first, ATTR_Category);
    if (node->name && !node->condition && condition && *condition)
        node->condition = condition;
}

static void read_account(const struct graph *graph, struct cost_node *node)
{
    struct value amount = graph_attribute(graph, node->instance, ATTR_AppliedValue);
    int steps = MOST_MEASURED;
    if (!amount.kind && !text_of(graph, node, ATTR_ArithmeticOperator))
        read_from_series(graph, node);
    if (amount.type != IfcMonetaryMeasure)
        node->measure = measure_of(graph, node->id, &steps);
    if (node->measure)
        node->account = ACCOUNT_IMPACT;
    else if (rate_category_is_revenue(node->category))
        node->account = ACCOUNT_REVENUE;
}

static void read_head(const struct graph *graph, entity_id id, struct cost_node *node)
{
    *node = (struct cost_node){.id = id,
                               .instance = graph_instance(graph, id),
                               .first_day = CALENDAR_NO_START,
                               .last_day = CALENDAR_NO_END,
                               .per = 1};
    const char *name = text_of(graph, node, ATTR_Name);
    const char *condition = text_of(graph, node, ATTR_Condition);
    const char *tidy = name ? text_tidy_name(name) : "";
    node->name = *tidy ? tidy : NULL;
    node->key = node->name && tidy != name ? text_name_key(tidy) : node->name;
    node->category = text_of(graph, node, ATTR_Category);
    node->condition = condition && *condition ? condition : NULL;
    read_day(node, text_of(graph, node, ATTR_ApplicableDate), &node->first_day);
    read_day(node, text_of(graph, node, ATTR_FixedUntilDate), &node->last_day);
}

static bool adds_components(const struct cost_node *node)
{
    if (node->operation)
        return text_is_one_of(node->operation, NAMES("ADD", "SUBTRACT"));
    return !node->has_amount;
}

static bool mixes_measures(const struct cost_node *node)
{
    for (size_t i = 1; i < node->component_count && adds_components(node); i++) {
        if (!text_equal(node->components[i].measure, node->components[0].measure))
            return true;
    }
    return false;
}

static bool mixes_units(const struct cost_node *node)
{
    const struct cost_node *first = NULL;
    bool adds = adds_components(node);
    for (size_t i = 0; i < node->component_count && adds; i++) {
        const struct cost_node *component = &node->components[i];
        if (!component->unit.name ||
            (is_dated(component) && first && first->group == component->group))
            continue;
        if (first && (node->operation || first->group != component->group) &&
            (!text_equal(first->unit.name, component->unit.name) || first->per != component->per))
            return true;
        first = component;
    }
    return false;
}

static void read_basis(struct rate_reader *reader, struct cost_node *node)
{
    const struct graph *graph = reader->graph;
    struct value basis = graph_attribute(graph, node->instance, ATTR_UnitBasis);
    node->unit.factor = 1;
    if (basis.kind != VALUE_REFERENCE)
        return;
    node->unit = unit_read(graph, graph_reference(graph, basis.id, ATTR_UnitComponent));
    if (value_number(graph_get(graph, basis.id, ATTR_ValueComponent), &node->per) && node->per <= 0)
        reader->fault = "Its unit basis is not more than zero.";
}

/* Only an amount that is no plain number can have a currency of its own. */
static void read_amount(struct rate_reader *reader, struct cost_node *node)
{
    const struct graph *graph = reader->graph;
    node->has_amount =
        value_number(graph_attribute(graph, node->instance, ATTR_AppliedValue), &node->amount);
    if (node->has_amount)
        return;
    node->has_amount = rate_amount(graph, node->id, &node->amount);
    const char *currency = rate_currency(graph, node->id);
    const char *own = currency ? currency_of_project(graph) : NULL;
    if (!own || text_alike(currency, own))
        return;
    node->exchange = exchange_rates_read(graph, currency);
    if (!node->exchange.count)
        reader->fault = message_format("It is in %.10s, which is not the project's currency. Add "
                                       "that to the project's exchangeRates.",
                                       currency);
    for (size_t i = 0; i < node->exchange.count; i++) {
        int64_t day = node->exchange.items[i].first_day;
        if (day > node->first_day && day <= node->last_day)
            SCRATCH_PUSH(&reader->edges, day);
    }
}

/* Whether a value stands for a subtotal of the item's children, whatever amount it was saved with.
 * A formula never does, though its components may. */
static bool read_subtotal(struct rate_reader *reader, struct cost_node *node)
{
    bool is_formula =
        node->operation && graph_attribute(reader->graph, node->instance, ATTR_Components).kind;
    if (!reader->children || !reader->children->count || !node->category || is_formula)
        return false;
    const struct subtotal *subtotal = subtotals_find(reader->children, node->category);
    bool has_own_price = graph_attribute(reader->graph, node->instance, ATTR_AppliedValue).kind ||
                         graph_attribute(reader->graph, node->instance, ATTR_Components).kind;
    if (!subtotal && has_own_price)
        return false;
    reader->children->is_used = true;
    node->has_amount = true;
    node->amount = subtotal ? subtotal->amount : 0;
    return true;
}

static void read_body(struct rate_reader *reader, struct cost_node *node, int depth)
{
    const struct graph *graph = reader->graph;
    if (node->fault)
        reader->fault = node->fault;
    node->operation = text_of(graph, node, ATTR_ArithmeticOperator);
    read_basis(reader, node);
    if (read_subtotal(reader, node))
        return;
    read_amount(reader, node);
    if (node->first_day != CALENDAR_NO_START)
        SCRATCH_PUSH(&reader->edges, node->first_day);
    if (node->last_day != CALENDAR_NO_END)
        SCRATCH_PUSH(&reader->edges, node->last_day + 1);

    struct id_list ids = graph_attribute(graph, node->instance, ATTR_Components).kind
                             ? graph_members(graph, node->id, ATTR_Components)
                             : (struct id_list){0};
    reader->node_count += 1 + ids.count;
    if (depth > PARTS_MAX_DEPTH || ids.count > PARTS_MAX_IN_LIST ||
        reader->node_count > (size_t)4 * PARTS_MAX_IN_FIELD) {
        reader->fault = "Its components contain themselves, or are too many.";
        return;
    }
    node->components = scratch(ids.count * sizeof *node);
    for (; node->component_count < ids.count; node->component_count++) {
        struct cost_node *component = &node->components[node->component_count];
        read_head(graph, ids.items[node->component_count], component);
        if (graph_attribute(graph, component->instance, ATTR_AppliedValue).type !=
            IfcMonetaryMeasure)
            component->measure = measure_of(graph, component->id, &(int){MOST_MEASURED});
        read_body(reader, component, depth + 1);
    }
    group_siblings(node->components, node->component_count, reader->children);
    if (mixes_units(node))
        reader->fault =
            "It adds components that are per different units. Make them separate rates.";
    if (mixes_measures(node))
        reader->fault = "It adds amounts that are in different units, such as money and kg. Make "
                        "them separate rates.";
}

static bool covers(const struct cost_node *node, int64_t day)
{
    return day >= node->first_day && day <= node->last_day;
}

struct evaluation {
    int64_t day;
    bool lacks_exchange; /* for some amount that counts on that day, so that the result is void */
};

static bool evaluate(const struct cost_node *node, struct evaluation *on, struct price *price);

/* Of the versions in one group, the one that covers the day and began last. */
static bool evaluate_group(const struct cost_node *nodes, size_t count, size_t group,
                           struct evaluation *on, struct price *price)
{
    const struct cost_node *best = NULL;
    for (const struct cost_node *node = nodes + group; node < nodes + count; node++) {
        if (node->group == group && covers(node, on->day) &&
            (!best || node->first_day > best->first_day ||
             (node->first_day == best->first_day && node->last_day <= best->last_day)))
            best = node;
    }
    return best && evaluate(best, on, price);
}

static double operate(const char *operation, double left, double right)
{
    if (text_equal(operation, "SUBTRACT"))
        return left - right;
    if (text_equal(operation, "MULTIPLY"))
        return left * right;
    if (text_equal(operation, "DIVIDE"))
        return left / right;
    return text_equal(operation, "MODULO") ? fmod(left, right) : left + right;
}

static bool evaluate_components(const struct cost_node *node, struct evaluation *on,
                                struct price *price)
{
    bool is_sum = !node->operation || text_equal(node->operation, "ADD");
    bool any = false;
    for (size_t i = 0; i < node->component_count; i++) {
        const struct cost_node *component = &node->components[i];
        struct price part = {0};
        /* Under an operator, only dates make two values of one name into versions. */
        bool alone = node->operation && !is_dated(component) &&
                     !is_dated(&node->components[component->group]) && component->group != i;
        if (!alone && component->group != i)
            continue;
        bool priced = alone ? evaluate(component, on, &part)
                            : evaluate_group(node->components, node->component_count, i, on, &part);
        if (!priced) {
            if (!is_sum)
                return false;
            continue;
        }
        double amount = any ? operate(node->operation, price->amount, part.amount) : part.amount;
        if (!any || (!price->unit.name && part.unit.name))
            *price = part;
        price->amount = amount;
        any = true;
    }
    return any && isfinite(price->amount);
}

/* In the project's currency. */
static double own_amount(const struct cost_node *node, struct evaluation *on)
{
    if (!node->exchange.count)
        return node->amount;
    const struct exchange_rate *exchange = exchange_rate_on(node->exchange, on->day);
    if (exchange)
        return node->amount * exchange->rate;
    on->lacks_exchange = true;
    return 1;
}

static bool evaluate(const struct cost_node *node, struct evaluation *on, struct price *price)
{
    bool has_versions = false;
    for (size_t i = 0; i < node->component_count; i++)
        has_versions = has_versions || is_dated(&node->components[i]);
    /* Components with neither an operator nor dates only explain an amount that is given. */
    bool by_components = (node->operation || has_versions || !node->has_amount) &&
                         evaluate_components(node, on, price);
    if (!by_components && (!node->has_amount || (node->operation && node->component_count)))
        return false;
    if (!by_components)
        *price = (struct price){.amount = own_amount(node, on), .per = 1};
    if (!price->unit.name && (node->unit.name || node->per != 1)) {
        price->unit = node->unit;
        price->per = node->per;
    }
    return true;
}

static void lay_out_prices(struct rate_reader *reader, const struct cost_node *nodes, size_t count,
                           size_t group, struct rate *rate)
{
    SCRATCH_PUSH(&reader->edges, CALENDAR_NO_START);
    SCRATCH_PUSH(&reader->edges, CALENDAR_NO_END + 1);
    integer_list_sort_distinct(&reader->edges);
    if (reader->edges.count * reader->node_count > MOST_STEPS)
        reader->fault = "It has too many dated components.";
    rate->prices = scratch((reader->edges.count - 1) * sizeof *rate->prices);
    for (size_t i = 0; i + 1 < reader->edges.count && !reader->fault; i++) {
        int64_t first = reader->edges.items[i];
        int64_t last = reader->edges.items[i + 1] - 1;
        struct price price;
        struct evaluation on = {.day = first};
        bool is_priced = evaluate_group(nodes, count, group, &on, &price);
        if (on.lacks_exchange)
            rate->lacks_exchange = true;
        if (!is_priced || on.lacks_exchange)
            continue;
        price.first_day = first;
        price.last_day = last;
        if (!price.unit.name && text_alike(rate->name, "Deployment"))
            price.unit = unit_named("use");
        rate->prices[rate->price_count++] = price;
    }
    rate->fault = reader->fault;
    if (!rate->fault && !rate->price_count && rate->lacks_exchange)
        rate->fault = "It is in another currency, and ends before the first exchange rate.";
    if (!rate->fault && !rate->price_count)
        rate->fault = "It has no amount.";
}

/* A word such as Night makes a rate conditional only if it could be paid for hours. So Night
 * lodging, per calendar day, runs as any other hire does. */
static enum premium premium_of(const struct rate *rate)
{
    struct unit unit = rate->price_count ? rate->prices[0].unit : (struct unit){0};
    if (!unit.name || unit.dimension == DIMENSION_TIME || unit.dimension == DIMENSION_PERCENT)
        return rate_name_premium(rate->name);
    return text_alike(rate->name, "Overtime") ? PREMIUM_OVERTIME : PREMIUM_NONE;
}

static void choose_use(struct rate *rate, bool has_condition)
{
    enum premium premium = has_condition ? PREMIUM_NONE : premium_of(rate);
    rate->is_for_overtime = premium == PREMIUM_OVERTIME;
    if (has_condition || premium)
        rate->use = RATE_CONDITIONAL;
    else if (rate->price_count && rate->prices[0].unit.dimension == DIMENSION_USE)
        rate->use = RATE_ONE_OFF;
}

/* A rate per % is a surcharge. Where it could mean something else, it has no price. */
static void check_percent(struct rate *rate)
{
    size_t count = 0;
    for (size_t i = 0; i < rate->price_count; i++)
        count += rate->prices[i].unit.dimension == DIMENSION_PERCENT;
    if (!count)
        return;
    if (count < rate->price_count)
        rate->fault = "Only some of its values are per %. Give them all the same unitBasis.";
    else if (rate->use == RATE_CONDITIONAL)
        rate->fault = "A rate for premium time can't be per %. Give its amount for an hour.";
    else if (rate->account == ACCOUNT_IMPACT)
        rate->fault = "Only money can be per %. Give its amount for an hour or a quantity.";
    else
        rate->use = RATE_SURCHARGE;
    if (rate->fault)
        rate->price_count = 0;
}

static struct rate read_rate(struct rate_reader reader, struct cost_node *nodes, size_t count,
                             size_t group)
{
    const struct cost_node *head = &nodes[group];
    const char *name = head->name ? head->name : head->condition;
    struct rate rate = {
        .name = name ? name : "", .account = head->account, .measure = head->measure};
    for (size_t i = group; i < count; i++) {
        if (nodes[i].group != group)
            continue;
        read_body(&reader, &nodes[i], 0);
        if (!text_equal(nodes[i].measure, head->measure))
            reader.fault = "Its values are in different units. Give them all the same valueUnit.";
        SCRATCH_PUSH(&rate.values, nodes[i].id);
    }
    lay_out_prices(&reader, nodes, count, group, &rate);

    bool has_condition = head->condition || (head->component_count && !head->operation &&
                                             head->components[0].condition);
    choose_use(&rate, has_condition);
    check_percent(&rate);
    return rate;
}

static struct rates read_rates(struct rate_reader reader, entity_id owner, struct id_list ids)
{
    struct cost_node *heads = scratch(ids.count * sizeof *heads);
    size_t count = 0;
    for (size_t i = 0; i < ids.count; i++) {
        read_head(reader.graph, ids.items[i], &heads[count]);
        /* The category "*" is IfcOpenShell's way to say "the sum of the children". A crew's members
         * are priced by themselves. */
        if (text_equal(heads[count].category, "*") && !reader.children)
            continue;
        read_account(reader.graph, &heads[count]);
        /* A cost item's values are all its price, whoever earns that. */
        if (reader.children && heads[count].account == ACCOUNT_REVENUE)
            heads[count].account = ACCOUNT_COST;
        count++;
    }
    group_siblings(heads, count, reader.children);
    struct rates rates = {0};
    for (size_t i = 0; i < count; i++) {
        if (heads[i].group != i)
            continue;
        struct rate rate = read_rate(reader, heads, count, i);
        rate.owner = owner;
        rates_add(&rates, &rate);
    }
    return rates;
}

struct rates cost_values_read(const struct graph *graph, entity_id owner, ifc_attribute attribute)
{
    struct id_list ids = graph_members(graph, owner, attribute);
    double per_hour = 0;
    if (ids.count || !open_planner_rate(graph, owner, &per_hour))
        return read_rates((struct rate_reader){.graph = graph}, owner, ids);
    struct price *price = scratch(sizeof *price);
    *price = (struct price){CALENDAR_NO_START, CALENDAR_NO_END, per_hour, 1, unit_named("hour")};
    struct rates rates = {0};
    struct rate rate = {.name = "Standard", .owner = owner, .prices = price, .price_count = 1};
    SCRATCH_PUSH(&rates, rate);
    return rates;
}

struct subtotal *subtotals_find(const struct subtotals *subtotals, const char *category)
{
    for (size_t i = 0; i < subtotals->count; i++) {
        if (text_equal(subtotals->items[i].category, category))
            return &subtotals->items[i];
    }
    return NULL;
}

void subtotals_add(struct subtotals *subtotals, const char *category, double amount)
{
    struct subtotal *known = subtotals_find(subtotals, category);
    if (known)
        known->amount += amount;
    else
        SCRATCH_PUSH(subtotals, ((struct subtotal){category, amount}));
}

struct rates cost_values_of_item(const struct graph *graph, entity_id item,
                                 struct subtotals *children)
{
    struct rate_reader reader = {.graph = graph, .children = children};
    return read_rates(reader, item, graph_members(graph, item, ATTR_CostValues));
}

bool cost_value_of_components(const struct graph *graph, entity_id id, double *amount)
{
    struct rate_reader reader = {.graph = graph};
    struct cost_node node;
    read_head(graph, id, &node);
    node.first_day = CALENDAR_NO_START;
    node.last_day = CALENDAR_NO_END;
    read_body(&reader, &node, 0);
    struct evaluation on = {.day = CALENDAR_NO_START};
    struct price price = {0};
    if (reader.fault || reader.edges.count || !evaluate_components(&node, &on, &price))
        return false;
    *amount = price.amount;
    return !on.lacks_exchange && !node.exchange.count;
}
