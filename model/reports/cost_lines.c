#include "model/reports/cost_lines.h"

#include <math.h>

#include "model/base/number.h"
#include "model/reports/cost_totals.h"

struct cost_line {
    struct charged_item item;
    entity_id rate_owner;
    double quantity;
    const char *unit;
    double unit_cost, amount, revenue;
};

struct cost_lines {
    struct cost_totals totals;
    SCRATCH_LIST(struct cost_line) lines;
};

static const struct report_column line_columns[] = {
    {GROUP_COLUMN(NULL, struct cost_line, item, charged_item_columns)},
    {REFERENCE_COLUMN("rateFrom", struct cost_line, rate_owner)},
    {NUMBER_COLUMN("quantity", struct cost_line, quantity)},
    {TEXT_COLUMN("unit", struct cost_line, unit)},
    {NUMBER_COLUMN("unitCost", struct cost_line, unit_cost)},
    {MONEY_COLUMN("amount", struct cost_line, amount)},
    {MONEY_COLUMN("revenue", struct cost_line, revenue)},
    {0},
};

static const struct report_column columns[] = {
    {GROUP_COLUMN(NULL, struct cost_lines, totals, cost_totals_columns)},
    {LIST_COLUMN("lines", struct cost_lines, lines, line_columns)},
    {0},
};

static const struct report_layout layout = {
    .columns = columns,
    .name = "cost",
    .lines = NAMES("lines"),
    .headings = NAMES("resource", "identification", "name", "task", "rate", "from", "to",
                      "quantity", "unit", "unitCost", "amount", "currency", "unpriced"),
    .footnotes = "unpriced",
};

static void fill(struct cost_lines *result, struct report *report, const struct pricing *pricing)
{
    struct accrual total = {0};
    for (size_t i = 0; i < pricing->charges.count; i++) {
        const struct charge *charge = &pricing->charges.items[i];
        int64_t first = charge->first_day;
        int64_t last = charge->last_day;
        if (!report_has_assignment(report, charge->assignment) ||
            !scope_clip(&report->scope, &first, &last))
            continue;
        struct accrual accrued = accrual_between(pricing, charge, first, last);
        accrual_add(&total, accrued);
        double share = 1;
        if (first != NO_TIME)
            share = charge_share(pricing, charge, last + 1) - charge_share(pricing, charge, first);
        if (!charge->owner || share <= 0 || (charge->quantity == 0 && !accrued.amount))
            continue;
        if (!report_count_cells(report, 1))
            break;
        struct cost_line line = {
            .item = charged_item_of(report, charge->assignment, charge->rate, first, last),
            .rate_owner = charge->owner,
            .quantity = number_tidy(charge->quantity * share),
            .unit = scratch_copy(charge->unit),
            .unit_cost = number_tidy(charge->unit_cost),
            .amount = (double)accrued.amount,
            .revenue = charge->revenue ? (double)accrued.revenue : NAN};
        SCRATCH_PUSH(&result->lines, line);
    }
    struct postings postings = postings_of(report, BASIS_PLAN);
    result->totals = cost_totals_of(report, &postings, total);
}

struct report_table cost_lines_report(const struct graph *graph, struct scope scope,
                                      struct error *error)
{
    struct cost_lines *result = scratch_zeroed(sizeof *result);
    struct report_table table = {&layout, result, graph, 1};
    struct report report;
    if (report_begin(&report, graph, scope, error)) {
        const struct pricing *pricing = plan_cache_pricing(report.cache);
        table.scale = pricing->scale;
        fill(result, &report, pricing);
        if (!isnan(result->totals.earnings.revenue))
            table.layout = layout_with_headings(&layout, "amount", NAMES("revenue"));
    }
    return report_finish(&report) ? table : (struct report_table){0};
}
