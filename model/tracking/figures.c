/* The plan's figures take two passes over the charges. The first finds each charge's account, and
 * each account's first and last day, so that the size can be refused before it is allocated. The
 * second spreads each charge over a figure for every day, and then the empty days are dropped. */
#include "model/tracking/figures.h"

#include "model/engine/money.h"
#include "model/plan/plan_cache.h"
#include "model/time/moment.h"

enum {
    MOST_DAYS = 5000000,
    STEPS_PER_DAY = 20 /* a step through a charge's days costs less than a day that is kept */
};

struct day_span {
    int64_t first, last; /* or NO_TIME */
};

/* The position of a charge's account, which is added if it is new. */
static size_t account_of(struct figures *figures, struct multimap *positions,
                         const struct plan *plan, const struct charge *charge)
{
    const struct plan_assignment *assignment = &plan->assignments.items[charge->assignment];
    size_t lead = assignment_lead(assignment);
    uint64_t key = (uint64_t)lead << 32 | graph_rank(plan->timelines->graph, assignment->task);
    size_t position = multimap_place(positions, key, figures->count);
    if (position >= figures->count) {
        struct account account = {.resource = plan->resources.items[lead].id,
                                  .task = assignment->task};
        SCRATCH_PUSH(figures, account);
    }
    return position;
}

static void add_to_rate(struct bookings *totals, const char *rate, double amount)
{
    const char *name = rate_booking_name(&(struct rate){.name = rate ? rate : ""});
    if (amount != 0)
        bookings_add(totals, bookings_find(*totals, name) ? name : scratch_copy(name), amount);
}

/* The account's first figure is the undated one, and the others are the days from `first_day` on.
 * Each day gets the growth of a rounded running total, so the days add up to the charge. `finer`
 * turns the pricing's minor units into the account's. */
static void add_charge(struct account *account, int64_t first_day, const struct pricing *pricing,
                       const struct charge *charge, double finer)
{
    add_to_rate(&account->cost_by_rate, charge->rate, (double)charge->amount * finer);
    add_to_rate(&account->work_by_rate, charge->rate, (double)charge->work);
    int64_t amount_before = 0;
    int64_t work_before = 0;
    for (int64_t day = charge->first_day; day <= charge->last_day; day++) {
        struct figure *figure = &account->items[day == NO_TIME ? 0 : 1 + day - first_day];
        double share = day == NO_TIME ? 1 : charge_share(pricing, charge, day + 1);
        int64_t amount = money_part(charge->amount, share);
        int64_t work = money_part(charge->work, share);
        figure->day = day;
        figure->cost += (double)(amount - amount_before) * finer;
        figure->work += (double)(work - work_before);
        amount_before = amount;
        work_before = work;
    }
}

static void drop_empty_days(struct account *account)
{
    size_t kept = 0;
    for (size_t i = 0; i < account->count; i++) {
        if (account->items[i].cost != 0 || account->items[i].work != 0)
            account->items[kept++] = account->items[i];
    }
    account->count = kept;
}

/* Fills in each charge's account and each account's days. Gives the days of all the charges. */
static int64_t find_accounts(struct figures *figures, const struct pricing *pricing,
                             size_t *accounts, struct day_span *spans)
{
    struct multimap positions = {0};
    int64_t steps = 0;
    for (size_t i = 0; i < pricing->charges.count; i++) {
        const struct charge *charge = &pricing->charges.items[i];
        size_t known = figures->count;
        accounts[i] = account_of(figures, &positions, pricing->plan, charge);
        struct day_span *span = &spans[accounts[i]];
        if (accounts[i] >= known)
            *span = (struct day_span){NO_TIME, NO_TIME};
        span->first = earlier(span->first, charge->first_day);
        span->last = later(span->last, charge->last_day);
        if (charge->first_day != NO_TIME)
            steps += charge->last_day - charge->first_day;
    }
    multimap_free(&positions);
    return steps;
}

static void fill_accounts(struct figures *figures, const struct pricing *pricing,
                          struct error *error)
{
    size_t *accounts = scratch(pricing->charges.count * sizeof *accounts);
    struct day_span *spans = scratch(pricing->charges.count * sizeof *spans);
    int64_t steps = find_accounts(figures, pricing, accounts, spans);
    int64_t cells = 0;
    for (size_t i = 0; i < figures->count; i++) {
        int64_t days = spans[i].first == NO_TIME ? 0 : spans[i].last - spans[i].first + 1;
        figures->items[i].count = (size_t)(1 + days);
        cells += 1 + days;
    }
    if (cells > MOST_DAYS || steps > (int64_t)STEPS_PER_DAY * MOST_DAYS) {
        error_add(error, ERROR_LIMIT_EXCEEDED, NULL,
                  "The limit for tracking is %d days, over all resources on all tasks. Look for "
                  "a huge duration.",
                  MOST_DAYS);
        return;
    }
    for (size_t i = 0; i < figures->count; i++)
        figures->items[i].items = scratch_zeroed(figures->items[i].count * sizeof(struct figure));
    double finer = (double)figures->scale / (double)pricing->scale;
    for (size_t i = 0; i < pricing->charges.count && figures->items; i++)
        add_charge(&figures->items[accounts[i]], spans[accounts[i]].first, pricing,
                   &pricing->charges.items[i], finer);
    for (size_t i = 0; i < figures->count; i++)
        drop_empty_days(&figures->items[i]);
}

static struct figure_gaps gaps_of(const struct pricing *pricing)
{
    const struct plan *plan = pricing->plan;
    struct figure_gaps gaps = {0};
    for (size_t i = 0; i < pricing->gaps.count; i++) {
        const struct unpriced *unpriced = &pricing->gaps.items[i];
        size_t resource = plan->assignments.items[unpriced->assignment].resource;
        struct figure_gap gap = {plan->resources.items[resource].id, unpriced->reason,
                                 scratch_copy(unpriced->detail)};
        SCRATCH_PUSH(&gaps, gap);
    }
    return gaps;
}

bool figures_of_plan(const struct graph *graph, int64_t scale, struct figures *figures,
                     struct error *error)
{
    *figures = (struct figures){0};
    struct plan_cache *cache = plan_cache_take(graph, 0, error);
    if (!error->code) {
        const struct pricing *pricing = plan_cache_pricing(cache);
        figures->scale = scale > pricing->scale ? scale : pricing->scale;
        figures->unpriced = gaps_of(pricing);
        fill_accounts(figures, pricing, error);
    }
    return plan_cache_return(cache, false, error);
}

static bool is_between(int64_t day, int64_t first_day, int64_t last_day)
{
    if (day == NO_TIME)
        return first_day == NO_TIME && last_day == NO_TIME;
    return day >= first_day && (last_day == NO_TIME || day <= last_day);
}

struct figure figures_sum(const struct account *account, int64_t first_day, int64_t last_day)
{
    struct figure sum = {0};
    for (size_t i = 0; i < account->count; i++) {
        const struct figure *figure = &account->items[i];
        if (is_between(figure->day, first_day, last_day)) {
            sum.cost += figure->cost;
            sum.work += figure->work;
        }
    }
    return sum;
}

entity_id figure_gap_subject(const struct graph *graph, const struct figure_gap *gap)
{
    const char *global_id = graph_text(graph, gap->resource, ATTR_GlobalId);
    return global_id ? graph_find_first(graph, ATTR_GlobalId, global_id) : 0;
}

struct scheduled_dates figures_scheduled_dates(const struct graph *graph, entity_id object,
                                               ifc_attribute times)
{
    entity_id time = graph_reference(graph, object, times);
    return (struct scheduled_dates){
        times_moment(graph_get(graph, time, ATTR_ScheduleStart), false),
        times_moment(graph_get(graph, time, ATTR_ScheduleFinish), true)};
}
