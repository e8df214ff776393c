/* Each rate is taken in turn. A rate per use, or a lump sum, is due on the use's first day, at that
 * day's price. Any other runs: the use's days are cut wherever its price changes, and each piece is
 * charged for the part of the hours or the quantity that the spread puts there, or for hire for its
 * dates. A rate per % comes last, and runs in the same way over each of the charges before it. What
 * has no price becomes a gap, and is never guessed. */
#include "model/engine/price.h"

#include <math.h>

#include "model/base/message.h"
#include "model/base/text.h"
#include "model/engine/money.h"

/* Both included, or both NO_TIME. */
struct days {
    int64_t first, last;
};

/* One rate, being applied to one use. */
struct pricer {
    struct rates rates;          /* of its account */
    const struct rate *standard; /* see rates_standard() */
    const struct rate *rate;
    const struct use *use;
    struct charges *result;
    const struct charge *base; /* that a rate per % is being put on */
};

static struct days days_of(const struct spread *spread)
{
    return (struct days){spread_first_day(spread), spread_last_day(spread)};
}

static double share_of_days(const struct spread *spread, struct days days)
{
    if (spread->start == NO_TIME)
        return 1;
    return spread_share_before(spread, days.last + 1) - spread_share_before(spread, days.first);
}

double charge_accrued(const struct charge *charge, const struct spread *spread, int64_t day)
{
    struct days days = {charge->first_day, charge->last_day};
    if (day <= days.first)
        return 0;
    if (day > days.last || charge->accrues == ACCRUES_AT_START)
        return 1;
    double whole = charge->accrues == ACCRUES_WITH_WORK ? share_of_days(spread, days) : 0;
    if (whole > 0)
        return share_of_days(spread, (struct days){days.first, day - 1}) / whole;
    return (double)(day - days.first) / (double)(days.last + 1 - days.first);
}

/* Overtime and the like are paid in place of the standard rate. Every other rate runs on through
 * all the hours, unless it has hours of its own. A machine's Operation always may. */
static double seconds_at(const struct pricer *pricer)
{
    const struct rate *rate = pricer->rate;
    const struct hours *hours = &pricer->use->hours;
    const struct booking *own = bookings_find(hours->by_rate, rate_booking_name(rate));
    if (own && text_alike(rate->name, "Operation"))
        return own->value;
    /* Hours that are booked to Standard go to the one that has no condition. */
    if (rate->use == RATE_CONDITIONAL && rate_is_standard(rate) && pricer->standard)
        return 0;
    if (rate == pricer->standard || rate_is_standard(rate))
        return hours->plain;
    if (own)
        return own->value;
    return rate->use == RATE_CONDITIONAL ? 0 : hours->all;
}

static double months_between(int64_t first_day, int64_t last_day)
{
    double months = 0;
    while (first_day <= last_day) {
        struct date date = day_to_date(first_day);
        int64_t days = earlier(date_month_length(date) - date.day + 1, last_day - first_day + 1);
        months += (double)days / date_month_length(date);
        first_day += days;
    }
    return months;
}

static double units_of_hire(const struct use *use, struct unit unit, struct days days)
{
    if (days.first == NO_TIME)
        return use->hired_days * SECONDS_PER_DAY / unit.factor;
    if (text_equal(unit.name, "month"))
        return use->usage * months_between(days.first, days.last);
    return use->usage * ((double)(days.last - days.first + 1) * SECONDS_PER_DAY / unit.factor);
}

static double units_of_quantity(const struct use *use, struct unit unit, double share)
{
    struct quantity quantity = use->quantity;
    if (use->is_actual && (quantity.value == 0 || !unit.name || !quantity.unit.name))
        return quantity.value * share;
    if (use->is_actual && !unit_converts(quantity.unit, unit))
        return NAN;
    return quantity.value * share * (quantity.unit.factor / unit.factor);
}

/* How many of a unit the use holds on some of its days, which have `share` of its work. */
static double units_on(const struct pricer *pricer, struct unit unit, struct days days,
                       double share)
{
    const struct use *use = pricer->use;
    switch (unit.dimension) {
    case DIMENSION_LUMP:
        return 0;
    case DIMENSION_USE:
        return use->is_first;
    case DIMENSION_HIRE:
        return units_of_hire(use, unit, days);
    case DIMENSION_TIME:
        return seconds_at(pricer) * share / unit_working_seconds(unit, use->usual);
    default:
        return units_of_quantity(use, unit, share);
    }
}

double price_units(struct rates rates, const struct rate *rate, const struct price *price,
                   const struct use *use)
{
    assert(use->spread.start != NO_TIME);
    if (rate->use == RATE_SURCHARGE)
        return 0;
    struct pricer pricer = {.standard = rates_standard(rates), .rate = rate, .use = use};
    return units_on(&pricer, rate_unit(rate, price), days_of(&use->spread), 1);
}

static void keep_gap(const struct pricer *pricer, struct unpriced gap)
{
    if (pricer->rate->account == ACCOUNT_COST)
        SCRATCH_PUSH(&pricer->result->gaps, gap);
    else
        SCRATCH_PUSH(&pricer->result->other_gaps, gap);
}

static void add_gap(const struct pricer *pricer, const char *reason, const char *detail,
                    struct days days)
{
    struct unpriced gap = {.reason = reason,
                           .rate = pricer->rate->name,
                           .detail = detail,
                           .first_day = days.first,
                           .last_day = days.last};
    keep_gap(pricer, gap);
}

struct unpriced charge_too_large(const struct charge *charge)
{
    return (struct unpriced){
        .assignment = charge->assignment,
        .reason = "too-large",
        .rate = charge->rate,
        .detail = "The amount is too large to count. Check the rate and the quantity.",
        .first_day = charge->first_day,
        .last_day = charge->last_day,
    };
}

void charge_set_money(struct charge *charge, const struct rate *rate, int64_t minor)
{
    if (rate->account == ACCOUNT_REVENUE)
        charge->revenue = minor;
    else
        charge->amount = minor;
}

/* `charge` has all but its amount. */
static void keep_charge(const struct pricer *pricer, const struct price *price,
                        struct charge charge)
{
    const struct rate *rate = pricer->rate;
    double amount = charge.quantity * price->amount / price->per;
    int64_t minor = 0;
    if (rate->account == ACCOUNT_IMPACT && isfinite(amount)) {
        SCRATCH_PUSH(&pricer->result->impacts, ((struct impact){charge, amount, rate->measure}));
    } else if (money_round(amount, pricer->result->scale, &minor)) {
        charge_set_money(&charge, rate, minor);
        SCRATCH_PUSH(&pricer->result->priced, charge);
    } else {
        keep_gap(pricer, charge_too_large(&charge));
    }
}

/* Its quantity is a hundredth of what the base comes to on those days, and it accrues as that does.
 */
static void add_surcharge(const struct pricer *pricer, const struct price *price, struct days days)
{
    const struct charge *base = pricer->base;
    const struct spread *spread = &pricer->use->spread;
    int64_t minor = base->amount + base->revenue;
    if (days.first != NO_TIME)
        minor = money_part(minor, charge_accrued(base, spread, days.last + 1)) -
                money_part(minor, charge_accrued(base, spread, days.first));
    struct charge charge = {.assignment = base->assignment,
                            .rate = pricer->rate->name,
                            .owner = pricer->rate->owner,
                            .accrues = base->accrues,
                            .first_day = days.first,
                            .last_day = days.last,
                            .quantity = (double)minor / (double)pricer->result->scale / 100,
                            .unit_cost = price->amount / price->per,
                            .unit = price->unit.name};
    if (minor)
        keep_charge(pricer, price, charge);
}

static void add_charge(const struct pricer *pricer, const struct price *price, struct days days,
                       double share)
{
    struct unit unit = rate_unit(pricer->rate, price);
    struct charge charge = {.rate = pricer->rate->name,
                            .owner = pricer->rate->owner,
                            .first_day = days.first,
                            .last_day = days.last,
                            .quantity = units_on(pricer, unit, days, share),
                            .unit_cost = price->amount / price->per,
                            .unit = unit.name ? unit.name : "each"};
    if (unit.dimension == DIMENSION_HIRE)
        charge.accrues = ACCRUES_BY_DATE;
    if (unit.dimension == DIMENSION_USE)
        charge.accrues = ACCRUES_AT_START;
    keep_charge(pricer, price, charge);
}

static void charge_hire(const struct pricer *pricer, const struct price *price, struct days days)
{
    if (days.first == NO_TIME && pricer->use->hired_days > 0) {
        add_charge(pricer, price, days, 1);
        return;
    }
    if (days.first == NO_TIME) {
        add_gap(pricer, "no-dates",
                "Hire is charged by the date, and there are none. Give the task a start.", days);
        return;
    }
    if (pricer->use->is_hired_already && days.first == spread_first_day(&pricer->use->spread))
        days.first++;
    if (days.first <= days.last)
        add_charge(pricer, price, days, 1);
}

/* One price that runs, on those of the use's days that it covers. */
static void charge_days(const struct pricer *pricer, const struct price *price, struct days days)
{
    const struct use *use = pricer->use;
    enum dimension dimension = rate_unit(pricer->rate, price).dimension;
    if (pricer->base) {
        add_surcharge(pricer, price, days);
    } else if (!use->is_actual && !demand_fits(use->demand, price)) {
        add_gap(pricer, "unit-mismatch",
                message_format("The rate is per %.40s, and the resource has no quantity in such a "
                               "unit. Give it a baseQuantity, or change the rate.",
                               price->unit.name ? price->unit.name : "unit"),
                days);
    } else if (dimension == DIMENSION_HIRE) {
        charge_hire(pricer, price, days);
    } else if (dimension == DIMENSION_TIME && !use->has_hours) {
        if (use->needs_hours)
            add_gap(
                pricer, "no-work",
                "The work is not known. Give the task a duration, or the resource a scheduleWork.",
                days);
    } else {
        double share = share_of_days(&use->spread, days);
        if (share > 0)
            add_charge(pricer, price, days, share);
    }
}

static bool is_once(const struct price *price)
{
    return price->unit.dimension == DIMENSION_USE || price->unit.dimension == DIMENSION_LUMP;
}

static void charge_once(const struct pricer *pricer, const struct price *price, int64_t day)
{
    struct lump_sum sum = {pricer->rate, price, pricer->rates};
    if (price->unit.dimension == DIMENSION_USE)
        add_charge(pricer, price, (struct days){day, day}, 1);
    else
        SCRATCH_PUSH(&pricer->result->lump_sums, sum);
}

static void add_uncovered(const struct pricer *pricer, struct days days)
{
    const char *detail =
        "No value of this rate covers these dates. Extend its dates, or add a value.";
    if (pricer->rate->lacks_exchange)
        detail = "The rate is in another currency, and no exchange rate or no value covers these "
                 "dates. Add an earlier one to the project's exchangeRates.";
    add_gap(pricer, "no-rate-on-date", detail, days);
}

/* Days without a price matter if there is work on them, or hire. */
static void skip_days(const struct pricer *pricer, struct days days)
{
    bool is_hire = pricer->rate->prices[0].unit.dimension == DIMENSION_HIRE;
    if (days.first <= days.last && (is_hire || share_of_days(&pricer->use->spread, days) > 0))
        add_uncovered(pricer, days);
}

static void charge_running(const struct pricer *pricer, struct days left)
{
    for (size_t i = 0; i < pricer->rate->price_count && left.first <= left.last; i++) {
        const struct price *price = &pricer->rate->prices[i];
        skip_days(pricer, (struct days){left.first, earlier(price->first_day - 1, left.last)});
        struct days covered = {later(left.first, price->first_day),
                               earlier(left.last, price->last_day)};
        if (covered.first <= covered.last && !is_once(price))
            charge_days(pricer, price, covered);
        left.first = later(covered.first, price->last_day + 1);
    }
    skip_days(pricer, left);
}

/* The price on the use's first day; or else the first, which still tells what the rate is per. */
static const struct price *first_price(const struct rate *rate, int64_t day)
{
    const struct price *price = day == NO_TIME ? NULL : rate_price(rate, day);
    return price ? price : &rate->prices[0];
}

static void charge_rate(const struct pricer *pricer)
{
    const struct rate *rate = pricer->rate;
    struct days days = days_of(&pricer->use->spread);
    if (!rate->price_count) {
        add_gap(pricer, "bad-rate", rate->fault, days);
        return;
    }
    const struct price *price = first_price(rate, days.first);
    if (pricer->use->is_actual && units_on(pricer, rate_unit(rate, price), days, 1) == 0)
        return;
    if (!is_once(price) && days.first == NO_TIME)
        charge_days(pricer, price, days);
    else if (!is_once(price))
        charge_running(pricer, days);
    else if (days.first == NO_TIME || rate_price(rate, days.first))
        charge_once(pricer, price, days.first);
    else
        add_uncovered(pricer, (struct days){days.first, days.first});
}

void price_surcharges(struct rates rates, struct charge base, const struct spread *spread,
                      struct charges *result)
{
    struct use use = {.spread = *spread};
    struct pricer pricer = {.rates = rates, .use = &use, .result = result, .base = &base};
    struct days days = {base.first_day, base.last_day};
    if (!base.amount && !base.revenue)
        return;
    for (size_t i = 0; i < rates.count; i++) {
        pricer.rate = &rates.items[i];
        if (pricer.rate->use != RATE_SURCHARGE)
            continue;
        assert(pricer.rate->price_count);
        if (days.first == NO_TIME)
            charge_days(&pricer, &pricer.rate->prices[0], days);
        else
            charge_running(&pricer, days);
    }
}

static void price_account(struct rates rates, const struct use *use, struct charges *result)
{
    struct pricer pricer = {
        .rates = rates, .standard = rates_standard(rates), .use = use, .result = result};
    size_t first = result->priced.count;
    size_t surcharge_count = 0;
    for (size_t i = 0; i < rates.count; i++) {
        pricer.rate = &rates.items[i];
        if (pricer.rate->use == RATE_SURCHARGE)
            surcharge_count++;
        else if (pricer.rate->use != RATE_CONDITIONAL || seconds_at(&pricer) != 0)
            charge_rate(&pricer);
    }
    if (!surcharge_count)
        return;
    /* For cost, the caller knows better whether a rate is needed. */
    if (surcharge_count == rates.count && pricer.rate->account != ACCOUNT_COST)
        add_gap(&pricer, "no-rate",
                "A rate per % is put on the other rates of its category, and there are none.",
                days_of(&use->spread));
    size_t end = result->priced.count;
    for (size_t i = first; i < end; i++)
        price_surcharges(rates, result->priced.items[i], &use->spread, result);
}

/* Hours are booked to the rates of cost. In another account, a conditional rate has those of the
 * same name, or of overtime under any name, and all other hours are plain. */
static struct hours hours_in_account(struct rates cost, struct rates rates, struct hours booked)
{
    struct hours hours = {.all = booked.all, .plain = booked.all};
    const struct rate *cost_overtime = rates_overtime(cost);
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        bool is_operation = text_alike(rate->name, "Operation");
        if (rate->use != RATE_CONDITIONAL && !is_operation)
            continue;
        const struct booking *own = bookings_find(booked.by_rate, rate->name);
        if (!own && rate == rates_overtime(rates))
            own = bookings_find(booked.by_rate, cost_overtime ? cost_overtime->name : "Overtime");
        if (!own)
            continue;
        bookings_add(&hours.by_rate, rate->name, own->value);
        if (!is_operation)
            hours.plain -= own->value;
    }
    return hours;
}

void price_span(struct rates rates, const struct use *use, struct charges *result)
{
    price_account(rates, use, result);
    if (!rates.others)
        return;
    for (enum rate_account account = ACCOUNT_REVENUE; account < ACCOUNT_COUNT; account++) {
        struct use other = *use;
        other.hours = hours_in_account(rates, rates.others[account], use->hours);
        price_account(rates.others[account], &other, result);
    }
}
