#include "model/entities/bids.h"

#include <math.h>
#include <stdlib.h>

#include "model/engine/money.h"
#include "model/entities/acceptance.h"
#include "model/entities/bills.h"
#include "model/entities/currency.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/orders.h"
#include "model/entities/references.h"
#include "model/entities/relations.h"
#include "model/entities/selector.h"
#include "model/entities/selectors.h"

/* The lines are rounded as a running total, so that they add up to the bill's. */
static void round_lines(struct bid_lines lines, int64_t scale)
{
    double sum = 0;
    int64_t given = 0;
    for (size_t i = 0; i < lines.count; i++) {
        int64_t so_far = 0;
        if (!money_round(sum + lines.items[i].amount, scale, &so_far))
            continue;
        sum += lines.items[i].amount;
        lines.items[i].amount = (double)(so_far - given) / (double)scale;
        given = so_far;
    }
}

/* A heading gives way to the lines below it. Any other line stands for all of those. */
struct bid_lines bids_lines(const struct graph *graph, entity_id quote)
{
    struct bill bill = bill_read(graph, quote);
    struct bid_lines lines = {0};
    size_t position = 0;
    while (position < bill.lines.count) {
        const struct bill_line *line = &bill.lines.items[position];
        if (!line->is_heading)
            SCRATCH_PUSH(&lines, ((struct bid_line){line->item, line->gap ? NAN : line->total}));
        else if (!isnan(line->own))
            SCRATCH_PUSH(&lines, ((struct bid_line){line->item, line->own}));
        position = line->is_heading ? position + 1 : line->end;
    }
    round_lines(lines, money_scale(currency_of_project(graph)));
    return lines;
}

/* The resources that a cost item, or the nearest above it, is assigned to. */
static struct id_list named_by_item(const struct graph *graph, entity_id item)
{
    struct id_list named = acceptance_controlled(graph, item);
    struct id_list above = nesting_ancestors(graph, &cost_item_selector, item);
    for (size_t i = 0; i < above.count && !named.count; i++)
        named = acceptance_controlled(graph, above.items[i]);
    return named;
}

/* The resources that an order's quote is for as a whole: those of its schedule, or the order's. */
static struct id_list buyers_of(const struct graph *graph, entity_id order, entity_id quote)
{
    struct id_list schedules = {0};
    SCRATCH_PUSH(&schedules, quote);
    id_list_add_all(&schedules, order_item_holders(graph, quote));
    schedules = selector_filter(&cost_schedule_selector, graph, schedules);
    struct id_list buyers = acceptance_controlled(graph, id_list_first(schedules));
    return buyers.count ? buyers : acceptance_order_resources(graph, order);
}

/* Of the resources that have a line, those that pay for it. Subcontracts pay for what they bring,
 * and a pool for its allocations. */
static struct id_list payers_among(const struct graph *graph, struct id_list resources)
{
    struct id_list subcontracts = {0};
    for (size_t i = 0; i < resources.count; i++) {
        if (graph_type(graph, resources.items[i]) == IfcSubContractResource)
            SCRATCH_PUSH(&subcontracts, resources.items[i]);
    }
    if (subcontracts.count)
        resources = subcontracts;
    struct bitset listed = {0};
    for (size_t i = 0; i < resources.count; i++)
        bitset_add(&listed, resources.items[i]);
    struct id_list payers = {0};
    for (size_t i = 0; i < resources.count; i++) {
        struct id_list above = nesting_ancestors(graph, &resource_selector, resources.items[i]);
        bool is_covered = false;
        for (size_t j = 0; j < above.count; j++)
            is_covered = is_covered || bitset_has(&listed, above.items[j]);
        if (!is_covered)
            SCRATCH_PUSH(&payers, resources.items[i]);
    }
    bitset_free(&listed);
    return payers;
}

/* Those of the buyers that an item is assigned to; all that it is, if there are no buyers. */
static struct id_list named_buyers(const struct graph *graph, entity_id item, struct id_list buyers)
{
    struct id_list named = named_by_item(graph, item);
    struct id_list chosen = {0};
    for (size_t i = 0; i < named.count; i++) {
        if (!buyers.count || id_list_has(buyers, named.items[i]))
            SCRATCH_PUSH(&chosen, named.items[i]);
    }
    return chosen;
}

/* A line of an order, which the resource in hand pays with others or alone. */
struct ordered_line {
    struct bid_line line;
    size_t payer_count, position; /* the resource's, among the payers */
};

struct ordered {
    bool exists;
    bool is_at_rates;  /* as in struct commitment */
    bool only_changes; /* all its orders are change orders */
    SCRATCH_LIST(struct ordered_line) lines;
};

static void add_lines(const struct graph *graph, entity_id resource, entity_id order,
                      entity_id quote, struct bitset *seen, struct ordered *ordered)
{
    struct id_list buyers = buyers_of(graph, order, quote);
    struct id_list usual_payers = payers_among(graph, buyers);
    struct bid_lines lines = bids_lines(graph, quote);
    if (!lines.count)
        SCRATCH_PUSH(&lines, ((struct bid_line){quote, NAN}));
    for (size_t i = 0; i < lines.count; i++) {
        struct id_list named = named_buyers(graph, lines.items[i].item, buyers);
        struct id_list payers = named.count ? payers_among(graph, named) : usual_payers;
        for (size_t j = 0; j < payers.count; j++) {
            struct ordered_line line = {lines.items[i], payers.count, j};
            if (payers.items[j] == resource && bitset_add(seen, line.line.item))
                SCRATCH_PUSH(&ordered->lines, line);
        }
    }
}

/* Whether an order's amount is in the orders that are nested in it. */
static bool has_priced_parts(const struct graph *graph, struct acceptances acceptances,
                             entity_id order)
{
    for (size_t i = 0; i < acceptances.count; i++) {
        const struct acceptance *part = &acceptances.items[i];
        if (part->quotes.count && !order_is_change(graph, part->order) &&
            id_list_has(nesting_ancestors(graph, &order_selector, part->order), order))
            return true;
    }
    return false;
}

/* The first order that is no change order sets the price. If it has no amount, the rates do; but
 * where it failed to choose among bids, and another order has, that one holds. */
static struct ordered ordered_for(const struct graph *graph, entity_id resource)
{
    struct acceptances acceptances = acceptance_read(graph, resource);
    struct ordered ordered = {.exists = acceptances.count > 0};
    const struct acceptance *first = NULL;
    struct bitset seen = {0};
    for (size_t i = 0; i < acceptances.count; i++) {
        const struct acceptance *acceptance = &acceptances.items[i];
        if (!first && !order_is_change(graph, acceptance->order))
            first = acceptance;
        for (size_t j = 0; j < acceptance->quotes.count; j++)
            add_lines(graph, resource, acceptance->order, acceptance->quotes.items[j], &seen,
                      &ordered);
    }
    bitset_free(&seen);
    ordered.only_changes = ordered.exists && !first;
    ordered.is_at_rates = first && !first->quotes.count &&
                          !(first->follows_bids && ordered.lines.count) &&
                          !has_priced_parts(graph, acceptances, first->order);
    return ordered;
}

static const char *fault_of(const struct graph *graph, entity_id item)
{
    return scratch_format("In the accepted bid, %s has no price. Give it costValues, and "
                          "costQuantities in their unit.",
                          reference_describe(graph, item));
}

/* Whether a resource above is ordered as planned, which takes in this one's planned cost. */
static bool is_at_rates_above(const struct graph *graph, entity_id resource)
{
    struct id_list above = nesting_ancestors(graph, &resource_selector, resource);
    for (size_t i = 0; i < above.count; i++) {
        if (ordered_for(graph, above.items[i]).is_at_rates)
            return true;
    }
    return false;
}

/* The parts are rounded as a running total, so that they add up to the line. */
static int64_t part_of(const struct ordered_line *line, int64_t whole)
{
    double payers = (double)line->payer_count;
    int64_t before = money_part(whole, (double)line->position / payers);
    int64_t after = money_part(whole, (double)(line->position + 1) / payers);
    return after - before;
}

struct commitment bids_commitment(const struct graph *graph, entity_id resource, int64_t scale)
{
    struct ordered ordered = ordered_for(graph, resource);
    struct commitment commitment = {.is_ordered = ordered.exists};
    bool is_covered = ordered.exists && is_at_rates_above(graph, resource);
    commitment.is_at_rates = ordered.is_at_rates && !is_covered;
    /* A subcontract's planned cost has its orders in it already. */
    if (graph_type(graph, resource) == IfcSubContractResource &&
        (ordered.is_at_rates || is_covered))
        return commitment;
    for (size_t i = 0; i < ordered.lines.count; i++) {
        const struct ordered_line *line = &ordered.lines.items[i];
        int64_t whole = 0;
        if (money_round(line->line.amount, scale, &whole) &&
            llabs(commitment.amount) < INT64_MAX / 2)
            commitment.amount += part_of(line, whole);
        else
            SCRATCH_PUSH(&commitment.faults, fault_of(graph, line->line.item));
    }
    return commitment;
}

struct id_list bids_ordered_resources(const struct graph *graph)
{
    struct id_list orders = graph_of_type(graph, IfcProjectOrder);
    struct id_list resources = {0};
    for (size_t i = 0; i < orders.count; i++) {
        entity_id order = orders.items[i];
        if (!order_is_placed(graph, order))
            continue;
        id_list_add_all(&resources, acceptance_order_resources(graph, order));
        struct id_list quotes = order_quotes(graph, order);
        for (size_t j = 0; j < quotes.count; j++) {
            struct bid_lines lines = bids_lines(graph, quotes.items[j]);
            id_list_add_all(&resources, buyers_of(graph, order, quotes.items[j]));
            for (size_t k = 0; k < lines.count; k++)
                id_list_add_all(&resources, named_by_item(graph, lines.items[k].item));
        }
    }
    return id_list_distinct(resources);
}

static struct rate rate_of(const struct graph *graph, entity_id owner,
                           const struct ordered_line *ordered)
{
    const struct bid_line *line = &ordered->line;
    struct rate rate = {.name = "Order",
                        .owner = owner,
                        .prices = scratch(sizeof(struct price)),
                        .price_count = isfinite(line->amount)};
    *rate.prices = (struct price){.first_day = CALENDAR_NO_START,
                                  .last_day = CALENDAR_NO_END,
                                  .amount = line->amount,
                                  .per = (double)ordered->payer_count,
                                  .unit = unit_named("lump")};
    if (!rate.price_count)
        rate.fault = fault_of(graph, line->item);
    SCRATCH_PUSH(&rate.values, line->item);
    return rate;
}

/* Walks up from the subcontract and gathers the lines of the orders, until one sets the price. It
 * goes on above an only child, since nothing else would be charged what its parent has ordered. */
struct rates bids_rates(const struct graph *graph, entity_id resource)
{
    struct rates lines = {0};
    bool is_price_set = false;
    entity_id at = graph_count(graph, IfcProjectOrder) ? resource : 0;
    for (int depth = 0;
         graph_type(graph, at) == IfcSubContractResource && depth <= NESTING_MAX_DEPTH; depth++) {
        struct ordered ordered = ordered_for(graph, at);
        for (size_t i = 0; i < ordered.lines.count; i++)
            SCRATCH_PUSH(&lines, rate_of(graph, at, &ordered.lines.items[i]));
        if (ordered.lines.count && !ordered.is_at_rates && !ordered.only_changes)
            is_price_set = true;
        at = nesting_parent(graph, &resource_selector, at);
        if (is_price_set && nesting_child_count(graph, &resource_selector, at) > 1)
            break;
    }
    if (!lines.count)
        return lines;
    struct rates rates = ledger_rates(graph, resource);
    if (is_price_set)
        return rates_with_prices(rates, lines);
    for (size_t i = 0; i < lines.count; i++)
        SCRATCH_PUSH(&rates, lines.items[i]);
    return rates;
}
