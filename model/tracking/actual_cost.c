/* An entry is priced as a use of its one day: of the resource, and of each member that it
 * brings along. A member that works has the day's hours times its usage. One that doesn't, such as
 * a material, has the part of its quantity that the day is of the planned work. */
#include "model/tracking/actual_cost.h"

#include <math.h>

#include "model/base/message.h"
#include "model/engine/money.h"
#include "model/engine/rate_names.h"
#include "model/entities/bids.h"
#include "model/entities/currency.h"
#include "model/entities/ledger.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/plan/assignment_price.h"
#include "model/plan/crews.h"
#include "model/plan/outlook.h"

struct day_pricer {
    const struct graph *graph;
    entity_id resource; /* that is booked to */
    const struct ledger_day *day;
    const char *plain_name; /* of the rate that its plain hours are booked to */
    struct use use;         /* of that resource */
    double share;           /* see share_of_plan(); NAN until it is needed */
    int64_t scale;
    struct bitset members;   /* that have been met */
    struct actual_cost cost; /* in minor units */
};

/* The resource that is booked to, or one of the members that it brings along. */
struct payee {
    entity_id id;
    bool is_member;
    double count; /* how many of it there are for each one that is booked */
    struct id_list members;
};

static bool any_works(const struct graph *graph, struct id_list resources)
{
    for (size_t i = 0; i < resources.count; i++) {
        if (resource_class_of(graph, resources.items[i])->works)
            return true;
    }
    return false;
}

bool actual_cost_has_workers(const struct graph *graph, entity_id resource)
{
    return any_works(graph, crew_brought_by(graph, resource));
}

/* A crew's machine costs the same in overtime, unless it has a conditional rate. */
static bool has_one_rate_for_all_hours(const struct graph *graph, const struct payee *payee,
                                       struct rates rates)
{
    for (size_t i = 0; i < rates.count; i++) {
        if (rates.items[i].use == RATE_CONDITIONAL)
            return false;
    }
    return rates.count && payee->is_member && graph_type(graph, payee->id) != IfcLaborResource;
}

/* The part of the resource's planned work, or else of its planned quantity, that the day is. */
static double share_of_plan(const struct day_pricer *pricer)
{
    struct timeline_cache timelines = {.graph = pricer->graph};
    struct allocation allocation = allocation_read(&timelines, pricer->resource);
    struct amounts planned = outlook_planned(pricer->graph, &allocation);
    timeline_cache_clear(&timelines);
    if (planned.work > 0)
        return pricer->use.hours.all / planned.work;
    struct quantity booked = pricer->use.quantity;
    return planned.quantity > 0
               ? booked.value * (booked.unit.name ? booked.unit.factor : 1) / planned.quantity
               : 0;
}

static struct use use_of(struct day_pricer *pricer, const struct payee *payee, struct rates rates)
{
    const struct hours *booked = &pricer->use.hours;
    struct use use = pricer->use;
    use.demand = demand_of(pricer->graph, payee->id);
    use.usage *= payee->count;
    if (payee->is_member && !use.demand.works) {
        use.hours = (struct hours){0};
        use.quantity = use.demand.quantity;
        if (use.demand.has_quantity && isnan(pricer->share))
            pricer->share = share_of_plan(pricer);
        use.quantity.value = use.demand.has_quantity ? use.quantity.value * pricer->share : 0;
        return use;
    }
    if (!use.demand.works && !use.demand.has_quantity)
        use.demand = (struct demand){.has_quantity = true, .quantity = use.quantity};
    use.hours =
        (struct hours){.all = payee->count * booked->all, .plain = payee->count * booked->plain};
    if (has_one_rate_for_all_hours(pricer->graph, payee, rates)) {
        use.hours.plain = use.hours.all;
        return use;
    }
    for (size_t i = 0; i < booked->by_rate.count; i++) {
        const struct booking *booking = &booked->by_rate.items[i];
        /* A member's standard rate has the plain hours, whatever its name. */
        if (!payee->is_member || !text_alike(booking->rate, rates_plain_name(rates)))
            bookings_add(&use.hours.by_rate, booking->rate, payee->count * booking->value);
    }
    return use;
}

/* What a member's standard rate comes to is shown under the name of the booked resource's. */
static void charge(struct day_pricer *pricer, const struct payee *payee, struct rates rates)
{
    struct use use = use_of(pricer, payee, rates);
    struct charges charges = {.scale = pricer->scale};
    const char *own_plain_name = rates_plain_name(rates);
    rates_imply_units(pricer->graph, rates, use.demand);
    price_span(rates, &use, &charges);
    for (size_t i = 0; i < charges.priced.count; i++) {
        const struct charge *charge = &charges.priced.items[i];
        const char *name = rate_booking_name(&(struct rate){.name = charge->rate});
        if (text_alike(name, own_plain_name))
            name = pricer->plain_name;
        pricer->cost.revenue += (double)charge->revenue;
        if (charge->revenue)
            continue;
        bookings_add(&pricer->cost.amounts, name, (double)charge->amount);
        pricer->cost.has_charge_per_use |= charge->accrues == ACCRUES_AT_START;
        if (charge->accrues != ACCRUES_BY_DATE)
            continue;
        pricer->cost.hire_rate = name;
        pricer->cost.hire_remainder +=
            charge->quantity * charge->unit_cost * (double)pricer->scale - (double)charge->amount;
    }
    if (charges.gaps.count) {
        const char *rate = charges.gaps.items[charges.gaps.count - 1].rate;
        const char *owner =
            payee->is_member
                ? scratch_format(" of %s", reference_describe(pricer->graph, payee->id))
                : "";
        pricer->cost.gap =
            message_format("The rate %.60s%s has no price for this date, or none in this unit. "
                           "Mend the rate and send the day again, or give its cost.",
                           rate_booking_name(&(struct rate){.name = rate}), owner);
    }
}

static bool has_only_lump_sums(struct rates rates)
{
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (rate->use == RATE_SURCHARGE)
            continue;
        if (!rate->price_count || rate->prices[0].unit.dimension != DIMENSION_LUMP)
            return false;
    }
    return rates.count && rates.items[0].use != RATE_SURCHARGE;
}

static void require_rate(struct day_pricer *pricer, entity_id resource, struct rates rates,
                         const char *name)
{
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (rate_names_match(rate_booking_name(rate), name) ||
            (rate->use == RATE_RUNNING && rate_names_match(pricer->plain_name, name)))
            return;
    }
    pricer->cost.gap =
        message_format("%s has no rate %.60s. Add one and send the day again, or give its cost.",
                       reference_describe(pricer->graph, resource), name);
}

/* All that the day holds must have a rate. */
static void check_covered(struct day_pricer *pricer, entity_id resource, struct rates rates)
{
    const struct ledger_day *day = pricer->day;
    if (has_only_lump_sums(rates) && ledger_is_used(day))
        pricer->cost.gap =
            "A lump sum has no price by the day. Give the day's cost, which may be 0.";
    if (pricer->use.quantity.value != 0)
        require_rate(pricer, resource, rates, pricer->plain_name);
    for (size_t i = 0; i < day->hours.count; i++) {
        if (day->hours.items[i].value != 0)
            require_rate(pricer, resource, rates, day->hours.items[i].rate);
    }
}

static void charge_with_members(struct day_pricer *pricer, const struct payee *payee, int depth)
{
    const struct graph *graph = pricer->graph;
    struct rates rates = bids_rates(graph, payee->id);
    if (!rates.count)
        rates = ledger_rates(graph, payee->id);
    charge(pricer, payee, rates);
    bool has_the_hours = !payee->is_member || resource_class_of(graph, payee->id)->works;
    if (has_the_hours && !any_works(graph, payee->members) &&
        !has_one_rate_for_all_hours(graph, payee, rates))
        check_covered(pricer, payee->id, rates);
    for (size_t i = 0; i < payee->members.count && depth < NESTING_MAX_DEPTH; i++) {
        entity_id id = payee->members.items[i];
        /* A file may nest in a circle. A member that books its own days is paid for by those. */
        if (!bitset_add(&pricer->members, id) || ledger_has_actuals(graph, id))
            continue;
        double count = assignment_has_zero_usage(graph, id) ? 0 : crew_usage(graph, id);
        struct payee member = {id, true, payee->count * count, crew_members(graph, id)};
        charge_with_members(pricer, &member, depth + 1);
    }
}

struct actual_cost actual_cost_of(const struct graph *graph, struct actual_use use)
{
    entity_id resource = use.resource;
    const struct ledger_day *day = use.figures;
    struct day_pricer pricer = {.graph = graph,
                                .resource = resource,
                                .day = day,
                                .share = NAN,
                                .plain_name = rates_plain_name(ledger_rates(graph, resource)),
                                .scale = money_scale(currency_of_project(graph))};
    const struct booking *plain = bookings_find(day->hours, pricer.plain_name);
    pricer.use = (struct use){
        .spread = spread_over_day(day->day),
        .usual = working_time_lengths(graph, resource),
        .usage = use.hired,
        .is_hired_already = !(use.hired > 0),
        .has_hours = true,
        .hours = {bookings_work(day->hours), plain ? plain->value : 0, day->hours},
        .quantity = {isnan(day->quantity) ? 0 : day->quantity, use.unit},
        .is_first = use.is_first && ledger_is_used(day),
        .is_actual = true,
    };
    struct payee payee = {resource, false, 1, crew_brought_by(graph, resource)};
    charge_with_members(&pricer, &payee, 0);
    bitset_free(&pricer.members);
    if (pricer.cost.gap)
        return (struct actual_cost){.gap = pricer.cost.gap};
    bookings_add(&pricer.cost.amounts, pricer.plain_name, 0);
    for (size_t i = 0; i < pricer.cost.amounts.count; i++)
        pricer.cost.amounts.items[i].value /= (double)pricer.scale;
    pricer.cost.revenue /= (double)pricer.scale;
    return pricer.cost;
}
