#include "model/plan/assignment_price.h"

#include "model/base/message.h"
#include "model/entities/references.h"

static struct unit implied_unit(const struct graph *graph, const struct rate *rate,
                                struct demand demand)
{
    if (!demand.has_quantity || (rate->use == RATE_CONDITIONAL && demand.works))
        return unit_usual(DIMENSION_TIME);
    struct demand owners = demand_of(graph, rate->owner);
    if (owners.has_quantity && unit_converts(demand.quantity.unit, owners.quantity.unit))
        return owners.quantity.unit;
    return demand.quantity.unit;
}

static bool lacks_a_unit(const struct rate *rate)
{
    for (size_t i = 0; i < rate->price_count; i++) {
        if (!rate->prices[i].unit.name)
            return true;
    }
    return false;
}

void rates_imply_units(const struct graph *graph, struct rates rates, struct demand demand)
{
    for (size_t i = 0; i < rates.count; i++) {
        if (lacks_a_unit(&rates.items[i]))
            rates.items[i].implied_unit = implied_unit(graph, &rates.items[i], demand);
    }
    for (enum rate_account account = 0; rates.others && account < ACCOUNT_COUNT; account++)
        rates_imply_units(graph, rates.others[account], demand);
}

/* A machine that comes from another of its tasks on the same date is hired once for that date. */
static bool is_hired_already(const struct allocation *allocation,
                             const struct plan_assignment *assignment)
{
    for (size_t i = 0; i < allocation->count; i++) {
        const struct task_times *task = &allocation->assignments[i].task;
        bool is_before = task->start != NO_TIME && task->finish > task->start &&
                         task->finish <= assignment->spread.start;
        if (is_before && moment_day(task->finish - 1) == spread_first_day(&assignment->spread) &&
            allocation->assignments[i].usage >= assignment->usage)
            return true;
    }
    return false;
}

static bool has_hire(struct rates rates)
{
    for (size_t i = 0; i < rates.count; i++) {
        for (size_t j = 0; j < rates.items[i].price_count; j++) {
            if (rates.items[i].prices[j].unit.dimension == DIMENSION_HIRE)
                return true;
        }
    }
    return rates.others &&
           (has_hire(rates.others[ACCOUNT_REVENUE]) || has_hire(rates.others[ACCOUNT_IMPACT]));
}

static const char *overtime_name(struct rates rates)
{
    const struct rate *overtime = rates_overtime(rates);
    return overtime ? overtime->name : "Overtime";
}

static struct use use_of(const struct plan *plan, const struct plan_assignment *assignment,
                         struct rates rates, int64_t overtime)
{
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    int64_t work = later(assignment->work, 0);
    struct use use = {
        .spread = assignment->spread,
        .usual = timeline_lengths(assignment->spread.timeline),
        .demand = resource->demand,
        .usage = assignment->usage,
        .has_hours = assignment->work != NO_TIME,
        .needs_hours = assignment->task,
        .hours = {.all = (double)work, .plain = (double)(work - overtime)},
        .quantity = {resource->demand.quantity.value * assignment->share,
                     resource->demand.quantity.unit},
        .is_first = assignment->usage > 0 && !assignment->has_begun,
        .is_hired_already =
            assignment->is_first_date_paid ||
            (has_hire(rates) && is_hired_already(&resource->allocation, assignment)),
    };
    int64_t operating = plan_stated_seconds(plan, assignment, "OperatingTime");
    if (!assignment->task)
        use.hired_days = allocation_base_days(plan->timelines->graph, &resource->allocation);
    if (use.hired_days > 0)
        use.needs_hours = true;
    if (overtime)
        bookings_add(&use.hours.by_rate, overtime_name(rates), (double)overtime);
    if (operating != NO_TIME)
        bookings_add(&use.hours.by_rate, "Operation", (double)operating);
    return use;
}

static struct unpriced whole_gap(const struct plan_assignment *assignment, const char *reason,
                                 const char *detail)
{
    return (struct unpriced){.reason = reason,
                             .detail = detail,
                             .first_day = spread_first_day(&assignment->spread),
                             .last_day = spread_last_day(&assignment->spread)};
}

static void report_lacking(const struct plan *plan, const struct plan_assignment *assignment,
                           struct charges *result)
{
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    for (size_t i = 0; i < resource->lacking.count; i++) {
        entity_id product = resource->lacking.items[i];
        struct unpriced gap = whole_gap(
            assignment, "no-quantity",
            message_format(
                "%s has no quantity \"%.60s\", so what it needs is left out. Give it one.",
                reference_describe(plan->timelines->graph, product), resource->lacking_name));
        gap.product = product;
        SCRATCH_PUSH(&result->gaps, gap);
    }
}

/* The rate that plain work is shown under: the one named Standard, or else the first that runs. */
static const struct rate *plain_rate(struct rates rates)
{
    const struct rate *found = NULL;
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (rate->use == RATE_RUNNING && (!found || rate_is_standard(rate)))
            found = rate;
    }
    return found;
}

static const char *no_rate_detail(struct rates rates)
{
    for (size_t i = 0; i < rates.count; i++) {
        if (rates.items[i].use == RATE_CONDITIONAL)
            return message_format("No rate for plain hours is in force: %.60s is charged only on "
                                  "hours of its own. Add a rate named Standard.",
                                  rates.items[i].name);
    }
    return "No rate is in force. Give the resource, its type or a parent one.";
}

static void report_missing_rates(const struct plan_resource *resource,
                                 const struct plan_assignment *assignment, struct rates rates,
                                 int64_t overtime, struct charges *result)
{
    bool is_crew = !assignment->counts_work && resource->class->works;
    bool needs_rate = !is_crew && (assignment->work != 0 || resource->demand.has_quantity);
    if (needs_rate && !plain_rate(rates)) {
        SCRATCH_PUSH(&result->gaps, whole_gap(assignment, "no-rate", no_rate_detail(rates)));
    } else if (overtime && !rates_overtime(rates) && rates_standard(rates)) {
        struct unpriced gap =
            whole_gap(assignment, "no-rate",
                      "There is overtime, but no rate named Overtime is in force. Add one.");
        gap.rate = "Overtime";
        SCRATCH_PUSH(&result->gaps, gap);
    }
}

/* `charge` has the work, and the rate that it is shown under. */
static void count_work(const struct plan_assignment *assignment, struct charge charge,
                       struct charges *result)
{
    if (!assignment->counts_work || charge.work <= 0)
        return;
    charge.first_day = spread_first_day(&assignment->spread);
    charge.last_day = spread_last_day(&assignment->spread);
    SCRATCH_PUSH(&result->priced, charge);
}

/* A leaf with no task is an empty pool, unless it has work, a quantity, a time for which it
 * is hired, or a lump sum of its own. */
static void price_idle(const struct plan *plan, const struct plan_assignment *assignment,
                       struct rates rates, struct charges *result)
{
    entity_id resource = plan->resources.items[assignment->resource].id;
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (rate->owner == resource && rate->price_count &&
            rate->prices[0].unit.dimension == DIMENSION_LUMP)
            SCRATCH_PUSH(&result->lump_sums, ((struct lump_sum){rate, rate->prices, rates}));
    }
    for (enum rate_account account = 0; rates.others && account < ACCOUNT_COUNT; account++)
        price_idle(plan, assignment, rates.others[account], result);
}

static bool is_idle(const struct plan *plan, const struct plan_assignment *assignment)
{
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    if (assignment->task || assignment->work != NO_TIME || resource->demand.has_quantity)
        return false;
    return allocation_base_days(plan->timelines->graph, &resource->allocation) == 0;
}

/* What has been cut off at a limit is no longer what was planned, and so has no price. */
static const char *limit_passed(const struct plan *plan, const struct plan_assignment *assignment)
{
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    const struct allocation *lead = &plan->resources.items[assignment_lead(assignment)].allocation;
    double lead_work = lead->work == NO_TIME ? lead->weight : (double)lead->work;
    if ((lead->works && lead_work >= ALLOCATION_MAX_WORK) ||
        (double)assignment->work >= ALLOCATION_MAX_WORK)
        return "The work is beyond the limit of 2,777,777,777 hours. Check the usage, the "
               "productivity and the quantities.";
    if (resource->demand.has_quantity && resource->demand.quantity.value == ALLOCATION_MAX_QUANTITY)
        return "The quantity is beyond the limit of 1e15. Check the productivity and the products' "
               "quantities.";
    return NULL;
}

void assignment_price(const struct plan *plan, size_t index, struct rates rates,
                      struct charges *result)
{
    const struct plan_assignment *assignment = &plan->assignments.items[index];
    const struct plan_resource *resource = &plan->resources.items[assignment->resource];
    if (assignment->crew == NO_INDEX && index == resource->first_assignment)
        report_lacking(plan, assignment, result);
    if (is_idle(plan, assignment)) {
        price_idle(plan, assignment, rates, result);
        return;
    }
    const char *excess = limit_passed(plan, assignment);
    if (excess) {
        SCRATCH_PUSH(&result->gaps, whole_gap(assignment, "too-large", excess));
        return;
    }
    int64_t overtime = plan_overtime(plan, assignment);
    struct use use = use_of(plan, assignment, rates, overtime);
    price_span(rates, &use, result);
    report_missing_rates(resource, assignment, rates, overtime, result);
    const struct rate *plain = plain_rate(rates);
    int64_t plain_work = later(assignment->work, 0) - overtime;
    count_work(assignment, (struct charge){.rate = plain ? plain->name : NULL, .work = plain_work},
               result);
    if (overtime)
        count_work(
            assignment,
            (struct charge){.rate = overtime_name(rates), .is_overtime = true, .work = overtime},
            result);
}
