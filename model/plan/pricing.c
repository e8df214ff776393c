#include "model/plan/pricing.h"

#include <math.h>

#include "model/base/memory.h"
#include "model/engine/money.h"
#include "model/entities/bids.h"
#include "model/entities/currency.h"
#include "model/entities/nesting.h"
#include "model/graph/prefetch.h"

/* A lump sum waits for all the assignments that come by it, and is then shared among them. */
struct shared_lump {
    size_t assignment;
    struct lump_sum sum;
    uint64_t key; /* the same for those that share it */
};

/* The state of one run. */
struct pricer {
    struct pricing pricing;
    struct rate_cache rate_cache;
    struct prefetcher prefetcher;
    struct rates *in_force; /* by resource, once they have been read */
    struct charges in_hand; /* those of one assignment; the lists are used again */
};

/* The rates in force for one of the plan's resources. */
static struct rates pricing_rates(const struct plan *plan, struct rate_cache *rate_cache,
                                  size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    struct rates ordered = resource->class->type == IfcSubContractResource
                               ? bids_rates(rate_cache->graph, resource->id)
                               : (struct rates){0};
    if (ordered.count)
        return ordered;
    struct id_list chain = {0};
    /* The plan knows the parents of an allocation without types, which is most. */
    for (size_t at = index; at != NO_INDEX && resource->allocation.count;
         at = plan->resources.items[at].parent) {
        if (plan->resources.items[at].type) {
            chain.count = 0;
            break;
        }
        SCRATCH_PUSH(&chain, plan->resources.items[at].id);
    }
    return inheritance_rates(rate_cache,
                             chain.count ? chain
                                         : inheritance_rate_chain(rate_cache->graph, resource->id,
                                                                  resource->allocation.count),
                             resource->demand);
}

static double weight_of(const struct plan *plan, const struct shared_lump *lump)
{
    const struct plan_assignment *assignment = &plan->assignments.items[lump->assignment];
    return assignment->work > 0 ? (double)assignment->work : assignment->share;
}

static double size_of(const struct charge *charge)
{
    return fabs((double)(charge->amount + charge->revenue));
}

static void add_charge(struct pricing *pricing, struct charge charge)
{
    pricing->room -= size_of(&charge);
    if (pricing->room > 0 || !charge.owner)
        VECTOR_PUSH(&pricing->charges, charge);
    else
        VECTOR_PUSH(&pricing->gaps, charge_too_large(&charge));
}

/* Moves what was priced for one assignment to the plan's lists, but for its lump sums. */
static void take_charges(struct pricing *pricing, struct charges *charges, size_t assignment)
{
    for (size_t i = 0; i < charges->other_gaps.count; i++)
        SCRATCH_PUSH(&charges->gaps, charges->other_gaps.items[i]);
    for (size_t i = 0; i < charges->gaps.count; i++) {
        charges->gaps.items[i].assignment = assignment;
        VECTOR_PUSH(&pricing->gaps, charges->gaps.items[i]);
    }
    for (size_t i = 0; i < charges->priced.count; i++) {
        charges->priced.items[i].assignment = assignment;
        add_charge(pricing, charges->priced.items[i]);
    }
    for (size_t i = 0; i < charges->impacts.count; i++) {
        charges->impacts.items[i].charge.assignment = assignment;
        VECTOR_PUSH(&pricing->impacts, charges->impacts.items[i]);
    }
    charges->gaps.count = 0;
    charges->other_gaps.count = 0;
    charges->priced.count = 0;
    charges->impacts.count = 0;
}

static void add_share(struct pricing *pricing, const struct shared_lump *lump, struct charge charge)
{
    const struct spread *spread = &pricing->plan->assignments.items[lump->assignment].spread;
    struct charges surcharges = {.scale = pricing->scale};
    add_charge(pricing, charge);
    price_surcharges(lump->sum.beside, charge, spread, &surcharges);
    take_charges(pricing, &surcharges, lump->assignment);
}

/* By their work. The parts are rounded as a running total, so that they add up to the whole. */
static void share_lump(struct pricing *pricing, const struct set *sharers)
{
    const struct plan *plan = pricing->plan;
    const struct price *price = pricing->lumps.items[set_at(sharers, 0)].sum.price;
    int64_t amount = 0;
    bool is_counted = money_round(price->amount / price->per, pricing->scale, &amount);
    double total = 0;
    for (size_t i = 0; i < sharers->count; i++)
        total += weight_of(plan, &pricing->lumps.items[set_at(sharers, i)]);
    double done = 0;
    int64_t given = 0;
    for (size_t i = 0; i < sharers->count; i++) {
        const struct shared_lump *lump = &pricing->lumps.items[set_at(sharers, i)];
        const struct spread *spread = &plan->assignments.items[lump->assignment].spread;
        double share = total > 0 ? weight_of(plan, lump) / total : 1 / (double)sharers->count;
        done = i + 1 == sharers->count ? 1 : done + share;
        struct charge charge = {.assignment = lump->assignment,
                                .rate = lump->sum.rate->name,
                                .owner = lump->sum.rate->owner,
                                .first_day = spread_first_day(spread),
                                .last_day = spread_last_day(spread),
                                .quantity = share,
                                .unit_cost = price->amount / price->per,
                                .unit = "lump"};
        const struct rate *rate = lump->sum.rate;
        int64_t part = money_part(amount, done) - given;
        given += part;
        if (rate->account == ACCOUNT_IMPACT) {
            struct impact impact = {charge, share * charge.unit_cost, rate->measure};
            VECTOR_PUSH(&pricing->impacts, impact);
        } else if (!is_counted) {
            VECTOR_PUSH(&pricing->gaps, charge_too_large(&charge));
        } else if (part) {
            charge_set_money(&charge, rate, part);
            add_share(pricing, lump, charge);
        }
    }
}

static void share_lumps(struct pricing *pricing)
{
    struct multimap sharers = {0};
    for (size_t i = 0; i < pricing->lumps.count; i++)
        multimap_add(&sharers, pricing->lumps.items[i].key, i);
    for (size_t i = 0; i < pricing->lumps.count; i++) {
        const struct set *own = multimap_get(&sharers, pricing->lumps.items[i].key);
        if (set_at(own, 0) == i)
            share_lump(pricing, own);
    }
    multimap_free(&sharers);
}

/* Where an earlier pricing is being copied from. */
struct cursor {
    const struct pricing *earlier;
    size_t charge, gap, impact, lump;
};

/* Steps over what an assignment had, and takes it on if it `is_kept`. */
static void carry_over(struct pricing *pricing, struct cursor *at, size_t index, bool is_kept)
{
    const struct pricing *earlier = at->earlier;
    for (; at->charge < earlier->own_charges &&
           earlier->charges.items[at->charge].assignment == index;
         at->charge++) {
        if (!is_kept)
            continue;
        VECTOR_PUSH(&pricing->charges, earlier->charges.items[at->charge]);
        pricing->room -= size_of(&earlier->charges.items[at->charge]);
    }
    for (; at->gap < earlier->own_gaps && earlier->gaps.items[at->gap].assignment == index;
         at->gap++) {
        if (is_kept)
            VECTOR_PUSH(&pricing->gaps, earlier->gaps.items[at->gap]);
    }
    for (; at->impact < earlier->own_impacts &&
           earlier->impacts.items[at->impact].charge.assignment == index;
         at->impact++) {
        if (is_kept)
            VECTOR_PUSH(&pricing->impacts, earlier->impacts.items[at->impact]);
    }
    for (; at->lump < earlier->lumps.count && earlier->lumps.items[at->lump].assignment == index;
         at->lump++) {
        if (is_kept)
            VECTOR_PUSH(&pricing->lumps, earlier->lumps.items[at->lump]);
    }
}

/* A type's lump sum is charged once for each resource of that type, and a parent's once for all
 * that are below it. */
static uint64_t lump_key(const struct graph *graph, const struct rate *rate, entity_id resource)
{
    entity_id payer = graph_is_a(graph, rate->owner, IfcTypeObject) ? resource : rate->owner;
    return (uint64_t)graph_rank(graph, payer) << 32 |
           graph_rank(graph, id_list_first(rate->values));
}

static void take_in_hand(struct pricer *pricer, size_t index, entity_id resource)
{
    struct charges *in_hand = &pricer->in_hand;
    take_charges(&pricer->pricing, in_hand, index);
    for (size_t i = 0; i < in_hand->lump_sums.count; i++) {
        struct lump_sum sum = in_hand->lump_sums.items[i];
        uint64_t key = lump_key(pricer->rate_cache.graph, sum.rate, resource);
        VECTOR_PUSH(&pricer->pricing.lumps, ((struct shared_lump){index, sum, key}));
    }
    in_hand->lump_sums.count = 0;
}

static void price_assignment(struct pricer *pricer, size_t index)
{
    const struct plan *plan = pricer->pricing.plan;
    size_t at = plan->assignments.items[index].resource;
    const struct plan_resource *resource = &plan->resources.items[at];
    if (at + PREFETCH_AHEAD < plan->resources.count)
        prefetch_step(&pricer->prefetcher, resource[PREFETCH_AHEAD].id);
    if (!pricer->in_force[at].count) {
        pricer->in_force[at] = pricing_rates(plan, &pricer->rate_cache, at);
        rates_imply_units(pricer->rate_cache.graph, pricer->in_force[at], resource->demand);
    }
    assignment_price(plan, index, pricer->in_force[at], &pricer->in_hand);
    take_in_hand(pricer, index, resource->id);
}

static const struct prefetch_way to_rates = {
    .levels = {{ATTR_BaseCosts}, {ATTR_Name, ATTR_AppliedValue, ATTR_Components}}};

/* With `earlier`, only what the marked resources lead is priced anew. */
static struct pricing price(const struct plan *plan, const struct pricing *earlier,
                            const bool *is_reread)
{
    const struct graph *graph = plan->timelines->graph;
    const char *currency = currency_of_project(graph);
    struct pricer pricer = {.pricing = {.plan = plan,
                                        .currency = currency,
                                        .scale = money_scale(currency),
                                        .room = 9e15},
                            .rate_cache.graph = graph,
                            .prefetcher = {.graph = graph, .way = &to_rates}};
    struct cursor cursor = {.earlier = earlier};
    pricer.in_hand.scale = pricer.pricing.scale;
    pricer.in_force = memory_zeroed(plan->resources.count * sizeof *pricer.in_force);
    VECTOR_RESERVE(&pricer.pricing.charges, 2 * plan->assignments.count);
    for (size_t i = 0; i < plan->assignments.count; i++) {
        bool is_kept = earlier && !is_reread[assignment_lead(&plan->assignments.items[i])];
        if (earlier)
            carry_over(&pricer.pricing, &cursor, i, is_kept);
        if (!is_kept)
            price_assignment(&pricer, i);
    }
    pricer.pricing.own_charges = pricer.pricing.charges.count;
    pricer.pricing.own_gaps = pricer.pricing.gaps.count;
    pricer.pricing.own_impacts = pricer.pricing.impacts.count;
    share_lumps(&pricer.pricing);
    memory_free(pricer.in_force);
    rate_cache_free(&pricer.rate_cache);
    return pricer.pricing;
}

struct pricing pricing_run(const struct plan *plan)
{
    return price(plan, NULL, NULL);
}

void pricing_update(struct pricing *pricing, const bool *is_reread)
{
    struct pricing updated = price(pricing->plan, pricing, is_reread);
    /* Which amounts were too large to count depends on all before them. */
    if (pricing->room <= 0 || updated.room <= 0) {
        pricing_free(&updated);
        updated = pricing_run(pricing->plan);
    }
    pricing_free(pricing);
    *pricing = updated;
}

struct pricing pricing_of_copy(const struct plan *copy, const struct pricing *original,
                               const bool *is_changed)
{
    return price(copy, original, is_changed);
}

void pricing_free(struct pricing *pricing)
{
    memory_free(pricing->charges.items);
    memory_free(pricing->gaps.items);
    memory_free(pricing->impacts.items);
    memory_free(pricing->lumps.items);
}

double charge_share(const struct pricing *pricing, const struct charge *charge, int64_t day)
{
    return charge_accrued(charge, &pricing->plan->assignments.items[charge->assignment].spread,
                          day);
}
