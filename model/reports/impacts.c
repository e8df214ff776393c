#include "model/reports/impacts.h"

#include "model/base/number.h"
#include "model/engine/rate_names.h"

const struct report_column impact_columns[] = {
    {TEXT_COLUMN("name", struct impact_row, name)},
    {NUMBER_COLUMN("amount", struct impact_row, amount)},
    {TEXT_COLUMN("unit", struct impact_row, unit)},
    {0},
};

/* The part of an impact that falls within the report's scope. */
static double share_in_scope(const struct report *report, const struct pricing *pricing,
                             const struct charge *charge)
{
    int64_t first = charge->first_day;
    int64_t last = charge->last_day;
    if (!report_has_assignment(report, charge->assignment) ||
        !scope_clip(&report->scope, &first, &last))
        return 0;
    if (first == NO_TIME)
        return 1;
    return charge_share(pricing, charge, last + 1) - charge_share(pricing, charge, first);
}

/* How many of a row's unit one of an impact's is; 0 if they don't convert. */
static double factor_to(const struct impact_row *row, const struct impact *impact)
{
    if (text_equal(row->unit, impact->unit))
        return 1;
    struct unit from = unit_named(impact->unit);
    struct unit to = unit_named(row->unit);
    return unit_converts(from, to) ? from.factor / to.factor : 0;
}

static void add_to_row(struct impact_rows *rows, const struct impact *impact, double amount)
{
    for (size_t i = 0; i < rows->count; i++) {
        struct impact_row *row = &rows->items[i];
        double factor =
            rate_names_match(row->name, impact->charge.rate) ? factor_to(row, impact) : 0;
        if (factor > 0) {
            row->amount += amount * factor;
            return;
        }
    }
    struct impact_row row = {scratch_copy(impact->charge.rate), scratch_copy(impact->unit), amount};
    SCRATCH_PUSH(rows, row);
}

struct impact_rows impacts_of(struct report *report, const struct pricing *pricing)
{
    struct impact_rows rows = {0};
    for (size_t i = 0; i < pricing->impacts.count; i++) {
        const struct impact *impact = &pricing->impacts.items[i];
        double share = share_in_scope(report, pricing, &impact->charge);
        if (share > 0)
            add_to_row(&rows, impact, impact->amount * share);
    }
    for (size_t i = 0; i < rows.count; i++)
        rows.items[i].amount = number_tidy(rows.items[i].amount);
    report_count_cells(report, rows.count);
    return rows;
}
