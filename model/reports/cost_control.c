/* Each column is summed on its own, into the same groups. What is ordered for a resource is shared
 * among the planned charges below it, so that it has their tasks, codes and dates. */
#include "model/reports/cost_control.h"

#include <math.h>

#include "model/engine/money.h"
#include "model/entities/assignments.h"
#include "model/entities/bids.h"
#include "model/entities/bills.h"
#include "model/entities/currency.h"
#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/reports/budget.h"
#include "model/reports/cost_totals.h"
#include "model/tracking/baselines.h"

struct control_figures {
    double bill; /* the total of the row's cost item */
    double budget, plan, committed, actual, remaining, forecast, variance;
    struct earnings earnings; /* of the forecast */
};

struct control_row {
    struct group_labels labels;
    struct control_figures figures;
    bool is_assumed;
};

struct control_rows {
    entity_id baseline;
    const char *currency;
    struct control_figures total;
    struct unpriced_rows unpriced;
    struct assumed_rows assumed;
    SCRATCH_LIST(struct control_row) rows;
};

static const struct report_column figures_columns[] = {
    {MONEY_COLUMN("bill", struct control_figures, bill)},
    {MONEY_COLUMN("budget", struct control_figures, budget)},
    {MONEY_COLUMN("plan", struct control_figures, plan)},
    {MONEY_COLUMN("committed", struct control_figures, committed)},
    {MONEY_COLUMN("actual", struct control_figures, actual)},
    {MONEY_COLUMN("remaining", struct control_figures, remaining)},
    {MONEY_COLUMN("forecast", struct control_figures, forecast)},
    {MONEY_COLUMN("variance", struct control_figures, variance)},
    {GROUP_COLUMN(NULL, struct control_figures, earnings, earnings_columns)},
    {0},
};

static const struct report_column row_columns[] = {
    {GROUP_COLUMN(NULL, struct control_row, labels, group_labels_columns)},
    {GROUP_COLUMN(NULL, struct control_row, figures, figures_columns)},
    {FLAG_COLUMN("progressFromHours", struct control_row, is_assumed)},
    {0},
};

static const struct report_column columns[] = {
    {REFERENCE_COLUMN("baseline", struct control_rows, baseline)},
    {TEXT_COLUMN("currency", struct control_rows, currency)},
    {GROUP_COLUMN(NULL, struct control_rows, total, figures_columns)},
    {LIST_COLUMN("unpriced", struct control_rows, unpriced, unpriced_columns)},
    {LIST_COLUMN("progressFromHours", struct control_rows, assumed, charged_item_columns),
     .is_optional = true},
    {LIST_COLUMN("rows", struct control_rows, rows, row_columns)},
    {0},
};

static const struct report_layout layout = {
    .columns = columns,
    .name = "cost-control",
    .lines = NAMES("rows"),
    .headings =
        NAMES("key", "identification", "name", "budget", "plan", "committed", "actual", "remaining",
              "forecast", "variance", "currency", "progressFromHours", "unpriced"),
    .footnotes = "unpriced",
};

enum column {
    BUDGET,
    PLAN,
    COMMITTED,
    ACTUAL,
    REMAINING,
    COLUMNS
};

struct group_sums {
    struct accrual of[COLUMNS];
    bool is_assumed;
};

struct control {
    struct report *report;
    struct control_rows *result;
    int64_t scale;
    struct groups groups;
    SCRATCH_LIST(struct group_sums) sums; /* one for each group */
    struct group_sums total;
};

static struct group_sums *add(struct control *control, enum column column,
                              const struct cost_place *place, struct accrual accrued)
{
    size_t group = groups_find(&control->groups, place);
    if (group >= control->sums.count)
        SCRATCH_PUSH(&control->sums, (struct group_sums){0});
    accrual_add(&control->sums.items[group].of[column], accrued);
    accrual_add(&control->total.of[column], accrued);
    return &control->sums.items[group];
}

static bool rests_on_hours(const struct control *control, const struct posting *posting)
{
    if (!posting->charge)
        return false;
    const struct outlook *outlook =
        &control->report->remaining->outlooks[posting->charge->assignment];
    return outlook->source == COMPLETION_FROM_HOURS && outlook->completion > 0;
}

/* What remains may lie on dates that no rate covers. Its other gaps repeat those of the plan. */
static const struct pricing *with_new_gaps_only(const struct pricing *remaining,
                                                const struct pricing *planned)
{
    struct bitset listed = {0};
    for (size_t i = 0; i < planned->gaps.count; i++)
        bitset_add(&listed, planned->gaps.items[i].assignment);
    struct pricing *only = scratch_zeroed(sizeof *only);
    only->gaps.items = scratch(remaining->gaps.count * sizeof *only->gaps.items);
    for (size_t i = 0; i < remaining->gaps.count; i++) {
        if (!bitset_has(&listed, remaining->gaps.items[i].assignment))
            only->gaps.items[only->gaps.count++] = remaining->gaps.items[i];
    }
    bitset_free(&listed);
    return only;
}

static void add_basis(struct control *control, enum column column, enum basis basis)
{
    struct postings postings = postings_of(control->report, basis);
    for (size_t i = 0; i < postings.count; i++) {
        struct posting posting;
        if (!postings_get(&postings, i, &posting))
            continue;
        struct group_sums *sums =
            add(control, column, &posting.place,
                posting_between(&postings, &posting, posting.first_day, posting.last_day));
        sums->is_assumed = sums->is_assumed || rests_on_hours(control, &posting);
    }
    if (basis == BASIS_REMAINING)
        postings.pricing =
            with_new_gaps_only(postings.pricing, plan_cache_pricing(control->report->cache));
    unpriced_rows_add(&control->result->unpriced, control->report, &postings);
}

static void add_gap(struct control *control, entity_id resource, const char *reason,
                    const char *detail)
{
    const struct report *report = control->report;
    struct unpriced_row row = {.item = {.resource = label_of(report->graph, resource),
                                        .first_day = NO_TIME,
                                        .last_day = NO_TIME},
                               .work = NAN,
                               .reason = reason,
                               .detail = detail};
    if (scope_has_resource(&report->scope, report->graph, resource))
        SCRATCH_PUSH(&control->result->unpriced, row);
}

static void add_budget(struct control *control, entity_id baseline)
{
    const struct graph *graph = control->report->graph;
    const struct scope *scope = &control->report->scope;
    struct figures figures = baselines_figures(graph, baseline);
    double coarser = (double)control->scale / (double)figures.scale;
    for (size_t i = 0; i < figures.count; i++) {
        const struct account *account = &figures.items[i];
        if (!scope_has_resource(scope, graph, account->resource) ||
            !scope_has_task(scope, graph, account->task))
            continue;
        struct figure sum = figures_sum(account, scope->first_day, scope->last_day);
        sum.cost = round(sum.cost * coarser);
        struct budget_parts parts = budget_parts_of(account, control->groups.grouping);
        for (size_t j = 0; j < parts.count; j++) {
            int64_t amount = llround(budget_part_of(&parts.items[j], sum).cost);
            if (amount)
                add(control, BUDGET, &parts.items[j].place, (struct accrual){.amount = amount});
        }
    }
    for (size_t i = 0; i < figures.unpriced.count; i++) {
        const struct figure_gap *gap = &figures.unpriced.items[i];
        add_gap(control, gap->resource, gap->reason, gap->detail);
    }
}

/* What is ordered for one resource, and how far it has been shared out. */
struct order {
    entity_id resource;
    struct commitment commitment;
    double planned, done;
    int64_t given;
};

/* For each of the plan's resources, the nearest order on it or above it; or NULL. */
static struct order **orders_by_resource(const struct plan *plan, struct order *orders,
                                         size_t count)
{
    struct order **found = (struct order **)scratch_zeroed(plan->resources.count * sizeof *found);
    for (size_t i = 0; i < count; i++) {
        size_t index = plan_find(plan, orders[i].resource);
        if (index != NO_INDEX)
            found[index] = &orders[i];
    }
    for (size_t i = 0; i < plan->resources.count; i++) {
        size_t parent = plan->resources.items[i].parent;
        if (!found[i] && parent != NO_INDEX)
            found[i] = found[parent];
    }
    return found;
}

static void share_orders(struct control *control, struct order *orders, size_t count)
{
    const struct plan *plan = control->report->plan;
    struct postings planned = postings_of(control->report, BASIS_PLAN);
    const struct charge *charges = planned.pricing->charges.items;
    struct order **order_of = orders_by_resource(plan, orders, count);
    for (size_t i = 0; i < planned.count; i++) {
        struct order *order = order_of[plan->assignments.items[charges[i].assignment].resource];
        if (order)
            order->planned += (double)charges[i].amount;
    }
    for (size_t i = 0; i < planned.count; i++) {
        struct order *order = order_of[plan->assignments.items[charges[i].assignment].resource];
        if (!order || !charges[i].amount)
            continue;
        struct charge share = charges[i];
        order->done += (double)share.amount;
        int64_t part =
            order->planned != 0
                ? llround((double)order->commitment.amount * (order->done / order->planned)) -
                      order->given
                : 0;
        order->given += part;
        share.amount = part + (order->commitment.is_at_rates ? share.amount : 0);
        struct posting posting;
        if (postings_get(&planned, i, &posting))
            add(control, COMMITTED, &posting.place,
                accrual_between(planned.pricing, &share, posting.first_day, posting.last_day));
    }
}

/* An order for what has no planned cost is undated, and on its resource's task if that has one. */
static void add_unshared(struct control *control, const struct order *order)
{
    const struct report *report = control->report;
    struct id_list tasks = assignment_tasks(report->graph, order->resource);
    struct cost_place place = {.resource = order->resource,
                               .lead = order->resource,
                               .task = tasks.count == 1 ? tasks.items[0] : 0};
    int64_t amount = order->commitment.amount - order->given;
    if (amount && report_has_place(report, &place) && !scope_has_days(&report->scope))
        add(control, COMMITTED, &place, (struct accrual){.amount = amount});
    for (size_t i = 0; i < order->commitment.faults.count; i++)
        add_gap(control, order->resource, "bad-rate", order->commitment.faults.items[i]);
}

static void add_commitments(struct control *control)
{
    const struct graph *graph = control->report->graph;
    struct id_list resources = bids_ordered_resources(graph);
    struct order *orders = scratch(resources.count * sizeof *orders);
    for (size_t i = 0; i < resources.count; i++)
        orders[i] = (struct order){.resource = resources.items[i],
                                   .commitment =
                                       bids_commitment(graph, resources.items[i], control->scale)};
    if (resources.count)
        share_orders(control, orders, resources.count);
    for (size_t i = 0; i < resources.count; i++)
        add_unshared(control, &orders[i]);
}

static struct accrual forecast_of(const struct group_sums *sums)
{
    struct accrual forecast = sums->of[ACTUAL];
    accrual_add(&forecast, sums->of[REMAINING]);
    return forecast;
}

static struct control_figures figures_of(const struct control *control,
                                         const struct group_sums *sums)
{
    struct accrual forecast = forecast_of(sums);
    double budget = control->result->baseline ? (double)sums->of[BUDGET].amount : NAN;
    return (struct control_figures){
        .bill = NAN,
        .budget = budget,
        .plan = (double)sums->of[PLAN].amount,
        .committed = (double)sums->of[COMMITTED].amount,
        .actual = (double)sums->of[ACTUAL].amount,
        .remaining = (double)sums->of[REMAINING].amount,
        .forecast = (double)forecast.amount,
        .variance = budget - (double)forecast.amount,
        .earnings = earnings_of(forecast, forecast_of(&control->total).revenue)};
}

static bool has_row_above(const struct graph *graph, const struct bitset *items, entity_id item)
{
    struct id_list above = nesting_ancestors(graph, &cost_item_selector, item);
    for (size_t i = 0; i < above.count; i++) {
        if (bitset_has(items, above.items[i]))
            return true;
    }
    return false;
}

static bool shows_bills(struct grouping grouping)
{
    return grouping.first == BY_COST_ITEM && !grouping.second;
}

/* Sets each cost item's total beside the cost of doing it. */
static void add_bills(struct control *control)
{
    const struct graph *graph = control->report->graph;
    struct control_rows *result = control->result;
    struct bitset items = {0};
    assert(result->rows.count == control->groups.found.count);
    for (size_t i = 0; i < control->groups.found.count; i++)
        bitset_add(&items, control->groups.found.items[i].first.id);
    for (size_t i = 0; i < control->groups.found.count; i++) {
        entity_id item = control->groups.found.items[i].first.id;
        int64_t total = 0;
        if (!item || !result->rows.items ||
            !money_round(bill_read(graph, item).total, control->scale, &total))
            continue;
        result->rows.items[i].figures.bill = (double)total;
        if (isnan(result->total.bill))
            result->total.bill = 0;
        if (!has_row_above(graph, &items, item))
            result->total.bill += (double)total;
    }
    bitset_free(&items);
}

static void fill(struct control *control)
{
    struct control_rows *result = control->result;
    const struct remaining *remaining = report_remaining(control->report);
    add_basis(control, PLAN, BASIS_PLAN);
    add_basis(control, ACTUAL, BASIS_ACTUAL);
    add_basis(control, REMAINING, BASIS_REMAINING);
    unpriced_rows_add_lost(&result->unpriced, control->report);
    add_commitments(control);
    if (result->baseline)
        add_budget(control, result->baseline);
    if (!report_count_cells(control->report, control->sums.count))
        return;
    for (size_t i = 0; i < control->sums.count; i++) {
        const struct group_sums *sums = &control->sums.items[i];
        SCRATCH_PUSH(&result->rows,
                     ((struct control_row){groups_labels(&control->groups, i),
                                           figures_of(control, sums), sums->is_assumed}));
    }
    result->total = figures_of(control, &control->total);
    if (shows_bills(control->groups.grouping))
        add_bills(control);
    result->assumed = assumed_rows_of(control->report, remaining->outlooks);
}

struct report_table cost_control_report(const struct graph *graph, entity_id baseline,
                                        struct scope scope, struct grouping grouping,
                                        struct error *error)
{
    if (baseline && !baselines_has_figures(graph, baseline)) {
        error_add(error, ERROR_BROKEN_RULE, NULL,
                  "This baseline has only dates, and so is no budget. Name another, or make one "
                  "with POST …/baselines.");
        return (struct report_table){0};
    }
    struct control_rows *result = scratch_zeroed(sizeof *result);
    result->baseline = baseline ? baseline : budget_latest_baseline(graph);
    result->currency = currency_of_project(graph);
    struct report_table table = {grouping_layout(&layout, grouping), result, graph,
                                 money_scale(result->currency)};
    struct report report;
    scope.basis = BASIS_FORECAST;
    if (report_begin(&report, graph, scope, error)) {
        struct control control = {
            .report = &report,
            .result = result,
            .scale = table.scale,
            .groups = {
                .graph = graph, .grouping = grouping, .by_lead = true, .with_entries = true}};
        fill(&control);
        groups_free(&control.groups);
        if (shows_bills(grouping))
            table.layout = layout_with_headings(table.layout, "unpriced", NAMES("bill"));
        if (!isnan(result->total.earnings.revenue))
            table.layout =
                layout_with_headings(table.layout, "variance", NAMES("revenue", "margin"));
    }
    return report_finish(&report) ? table : (struct report_table){0};
}
