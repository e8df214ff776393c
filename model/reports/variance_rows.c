#include "model/reports/variance_rows.h"

#include <math.h>

const struct pair empty_pair = {
    .sides = {{.start = NO_TIME, .finish = NO_TIME}, {.start = NO_TIME, .finish = NO_TIME}}};

struct compared_amounts {
    double baseline, current, variance;
};

struct compared_moments {
    int64_t baseline, current;
    double variance; /* in days */
};

struct variances {
    struct compared_amounts cost, work;
    struct compared_moments start, finish;
};

struct variance_row {
    struct group_labels labels;
    const char *status;
    struct variances variances;
};

struct variance_rows {
    const char *baseline, *against, *currency;
    struct variances total;
    struct gap_rows unpriced;
    SCRATCH_LIST(struct variance_row) rows;
};

static const struct report_column cost_columns[] = {
    {MONEY_COLUMN("baseline", struct compared_amounts, baseline)},
    {MONEY_COLUMN("current", struct compared_amounts, current)},
    {MONEY_COLUMN("variance", struct compared_amounts, variance)},
    {0},
};

static const struct report_column work_columns[] = {
    {HOURS_COLUMN("baseline", struct compared_amounts, baseline)},
    {HOURS_COLUMN("current", struct compared_amounts, current)},
    {HOURS_COLUMN("variance", struct compared_amounts, variance)},
    {0},
};

static const struct report_column moment_columns[] = {
    {MOMENT_COLUMN("baseline", struct compared_moments, baseline)},
    {MOMENT_COLUMN("current", struct compared_moments, current)},
    {NUMBER_COLUMN("variance", struct compared_moments, variance)},
    {0},
};

static const struct report_column variances_columns[] = {
    {GROUP_COLUMN("cost", struct variances, cost, cost_columns)},
    {GROUP_COLUMN("workHours", struct variances, work, work_columns)},
    {GROUP_COLUMN("start", struct variances, start, moment_columns)},
    {GROUP_COLUMN("finish", struct variances, finish, moment_columns)},
    {0},
};

static const struct report_column row_columns[] = {
    {GROUP_COLUMN(NULL, struct variance_row, labels, group_labels_columns)},
    {TEXT_COLUMN("status", struct variance_row, status)},
    {GROUP_COLUMN(NULL, struct variance_row, variances, variances_columns)},
    {0},
};

static const struct report_column columns[] = {
    {TEXT_COLUMN("baseline", struct variance_rows, baseline)},
    {TEXT_COLUMN("against", struct variance_rows, against)},
    {TEXT_COLUMN("currency", struct variance_rows, currency)},
    {GROUP_COLUMN(NULL, struct variance_rows, total, variances_columns)},
    {LIST_COLUMN("unpriced", struct variance_rows, unpriced, gap_row_columns)},
    {LIST_COLUMN("rows", struct variance_rows, rows, row_columns)},
    {0},
};

#define COMPARED(name) name ".baseline", name ".current", name ".variance"

static const struct report_layout layout = {
    .columns = columns,
    .name = "variance",
    .lines = NAMES("rows"),
    .headings = NAMES("key", "identification", "name", "status", COMPARED("cost"),
                      COMPARED("workHours"), COMPARED("start"), COMPARED("finish"), "unpriced"),
    .footnotes = "unpriced",
};

static struct compared_amounts compare_amounts(bool has_baseline, double baseline, double current)
{
    if (!has_baseline)
        return (struct compared_amounts){NAN, current, NAN};
    return (struct compared_amounts){baseline, current, current - baseline};
}

static struct compared_moments compare_moments(int64_t baseline, int64_t current)
{
    struct compared_moments compared = {baseline, current, NAN};
    if (baseline != NO_TIME && current != NO_TIME)
        compared.variance = (double)(moment_day(current) - moment_day(baseline));
    return compared;
}

static struct variances variances_of(bool has_figures, const struct pair *pair)
{
    const struct pair_side *then = &pair->sides[BASELINE];
    const struct pair_side *now = &pair->sides[CURRENT];
    return (struct variances){.cost = compare_amounts(has_figures, then->cost, now->cost),
                              .work = compare_amounts(has_figures, then->work, now->work),
                              .start = compare_moments(then->start, now->start),
                              .finish = compare_moments(then->finish, now->finish)};
}

static const char *status_of(bool has_figures, const struct pair *pair)
{
    const struct pair_side *then = &pair->sides[BASELINE];
    const struct pair_side *now = &pair->sides[CURRENT];
    if (now->exists && !then->exists)
        return "added";
    if (then->exists && !now->exists)
        return "removed";
    if (has_figures && (then->cost != now->cost || then->work != now->work))
        return "changed";
    return then->start == now->start && then->finish == now->finish ? "unchanged" : "changed";
}

static void add_to_total(struct pair *total, const struct pair *pair)
{
    for (enum compared_side side = BASELINE; side < SIDES; side++) {
        struct pair_side *sum = &total->sides[side];
        sum->cost += pair->sides[side].cost;
        sum->work += pair->sides[side].work;
        sum->start = earlier(sum->start, pair->sides[side].start);
        sum->finish = later(sum->finish, pair->sides[side].finish);
    }
}

struct report_table variance_table(struct variance_heading heading, struct labelled_pairs pairs)
{
    struct variance_rows *result = scratch(sizeof *result);
    *result = (struct variance_rows){.baseline = heading.baseline,
                                     .against = heading.against,
                                     .currency = heading.currency,
                                     .unpriced = heading.unpriced};
    struct pair total = empty_pair;
    for (size_t i = 0; i < pairs.count; i++) {
        const struct pair *pair = &pairs.items[i].pair;
        struct variance_row row = {pairs.items[i].labels, status_of(heading.has_figures, pair),
                                   variances_of(heading.has_figures, pair)};
        SCRATCH_PUSH(&result->rows, row);
        add_to_total(&total, pair);
    }
    result->total = variances_of(heading.has_figures, &total);
    return (struct report_table){grouping_layout(&layout, heading.grouping), result, NULL,
                                 heading.scale};
}
