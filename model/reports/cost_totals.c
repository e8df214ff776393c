#include "model/reports/cost_totals.h"

#include <math.h>

#include "model/entities/assignments.h"
#include "model/entities/currency.h"
#include "model/entities/lost_products.h"
#include "model/entities/references.h"

const struct report_column charged_item_columns[] = {
    {GROUP_COLUMN(NULL, struct charged_item, resource, label_as_resource)},
    {REFERENCE_COLUMN("task", struct charged_item, task)},
    {TEXT_COLUMN("rate", struct charged_item, rate)},
    {DATE_COLUMN("from", struct charged_item, first_day)},
    {DATE_COLUMN("to", struct charged_item, last_day)},
    {0},
};

const struct report_column unpriced_columns[] = {
    {GROUP_COLUMN(NULL, struct unpriced_row, item, charged_item_columns)},
    {REFERENCE_COLUMN("product", struct unpriced_row, product)},
    {TEXT_COLUMN("product", struct unpriced_row, lost_product)},
    {HOURS_COLUMN("workHours", struct unpriced_row, work)},
    {TEXT_COLUMN("reason", struct unpriced_row, reason)},
    {TEXT_COLUMN("detail", struct unpriced_row, detail)},
    {TEXT_COLUMN("key", struct unpriced_row, item.resource.key), .is_flat_only = true},
    {TEXT_COLUMN("unpriced", struct unpriced_row, detail), .is_flat_only = true},
    {0},
};

const struct report_column earnings_columns[] = {
    {MONEY_COLUMN("revenue", struct earnings, revenue)},
    {MONEY_COLUMN("margin", struct earnings, margin)},
    {0},
};

const struct report_column cost_totals_columns[] = {
    {TEXT_COLUMN("currency", struct cost_totals, currency)},
    {MONEY_COLUMN("total", struct cost_totals, total)},
    {HOURS_COLUMN("workHours", struct cost_totals, work)},
    {GROUP_COLUMN(NULL, struct cost_totals, earnings, earnings_columns)},
    {LIST_COLUMN("unpriced", struct cost_totals, unpriced, unpriced_columns)},
    {LIST_COLUMN("progressFromHours", struct cost_totals, assumed, charged_item_columns),
     .is_optional = true},
    {LIST_COLUMN("impacts", struct cost_totals, impacts, impact_columns), .is_optional = true},
    {0},
};

struct charged_item charged_item_of(const struct report *report, size_t assignment,
                                    const char *rate, int64_t first_day, int64_t last_day)
{
    const struct plan_assignment *its = &report->plan->assignments.items[assignment];
    entity_id resource = report->plan->resources.items[its->resource].id;
    return (struct charged_item){.resource = label_of(report->graph, resource),
                                 .task = its->task,
                                 .rate = scratch_copy(rate),
                                 .first_day = first_day,
                                 .last_day = last_day};
}

static void add_planned_gaps(struct unpriced_rows *rows, struct report *report,
                             const struct pricing *pricing)
{
    for (size_t i = 0; i < pricing->gaps.count; i++) {
        struct unpriced gap = pricing->gaps.items[i];
        if (!report_has_assignment(report, gap.assignment) ||
            !scope_clip(&report->scope, &gap.first_day, &gap.last_day))
            continue;
        if (!report_count_cells(report, 1))
            break;
        struct unpriced_row row = {
            .item = charged_item_of(report, gap.assignment, gap.rate, gap.first_day, gap.last_day),
            .product = gap.product,
            .work = NAN,
            .reason = gap.reason,
            .detail = scratch_copy(gap.detail)};
        SCRATCH_PUSH(rows, row);
    }
}

static void add_booked_gaps(struct unpriced_rows *rows, struct report *report,
                            const struct books *books)
{
    for (size_t i = 0; i < books->gaps.count; i++) {
        const struct book_gap *gap = &books->gaps.items[i];
        struct cost_place place = place_of_entries(report->plan, gap->resource, gap->account);
        struct unpriced_row row = {.item = {label_of(report->graph, gap->resource),
                                            gap->account.task, NULL, gap->first_day, gap->last_day},
                                   .work = gap->work != 0 ? gap->work : NAN,
                                   .reason = "no-actual-cost",
                                   .detail = book_gap_detail(gap)};
        if (report_has_place(report, &place) && report_count_cells(report, 1))
            SCRATCH_PUSH(rows, row);
    }
}

static bool has_resource_of(const struct report *report, entity_id task)
{
    struct id_list resources = assignment_resources(report->graph, task);
    for (size_t i = 0; i < resources.count; i++) {
        if (scope_has_resource(&report->scope, report->graph, resources.items[i]))
            return true;
    }
    return !report->scope.resource;
}

void unpriced_rows_add_lost(struct unpriced_rows *rows, struct report *report)
{
    const struct graph *graph = report->graph;
    struct id_list tasks = lost_products_tasks(graph);
    for (size_t i = 0; i < tasks.count; i++) {
        entity_id task = tasks.items[i];
        if (!report_has_task(report, task) || !has_resource_of(report, task))
            continue;
        struct lost_products lost = lost_products_of(graph, task);
        for (size_t j = 0; j < lost.count && report_count_cells(report, 1); j++) {
            struct unpriced_row row = {
                .item = {.task = task, .first_day = NO_TIME, .last_day = NO_TIME},
                .lost_product = lost.items[j].global_id,
                .work = NAN,
                .reason = "lost-product",
                .detail =
                    scratch_format("The building no longer has %s, which was on %s. Give the "
                                   "task another product, or clear its \"unpriced\".",
                                   lost.items[j].description, reference_describe(graph, task))};
            SCRATCH_PUSH(rows, row);
        }
    }
}

void unpriced_rows_add(struct unpriced_rows *rows, struct report *report,
                       const struct postings *postings)
{
    if (postings->books)
        add_booked_gaps(rows, report, postings->books);
    if (postings->pricing)
        add_planned_gaps(rows, report, postings->pricing);
}

struct assumed_rows assumed_rows_of(const struct report *report, const struct outlook *outlooks)
{
    struct assumed_rows rows = {0};
    for (size_t i = 0; i < report->plan->assignments.count; i++) {
        bool is_assumed = outlooks[i].source == COMPLETION_FROM_HOURS && outlooks[i].completion > 0;
        if (is_assumed && report->plan->assignments.items[i].crew == NO_INDEX &&
            report_has_assignment(report, i))
            SCRATCH_PUSH(&rows, charged_item_of(report, i, NULL, NO_TIME, NO_TIME));
    }
    return rows;
}

struct earnings earnings_of(struct accrual sum, bool has_revenue)
{
    if (!has_revenue)
        return (struct earnings){NAN, NAN};
    return (struct earnings){(double)sum.revenue, (double)(sum.revenue - sum.amount)};
}

struct cost_totals cost_totals_of(struct report *report, const struct postings *postings,
                                  struct accrual total)
{
    struct cost_totals totals = {.currency = currency_of_project(report->graph),
                                 .total = (double)total.amount,
                                 .work = (double)total.work,
                                 .earnings = earnings_of(total, total.revenue)};
    unpriced_rows_add(&totals.unpriced, report, postings);
    if (postings->pricing)
        unpriced_rows_add_lost(&totals.unpriced, report);
    if (report->remaining)
        totals.assumed = assumed_rows_of(report, report->remaining->outlooks);
    /* Entries keep none, so only a plan tells them. */
    if (!postings->books)
        totals.impacts = impacts_of(report, postings->pricing);
    return totals;
}
