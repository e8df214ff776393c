#include "model/reports/bill.h"

#include <math.h>

#include "model/base/number.h"
#include "model/engine/money.h"
#include "model/entities/bills.h"
#include "model/entities/currency.h"

struct bill_row {
    struct label label;
    entity_id parent;
    double level, quantity;
    const char *unit;
    double rate, total;
    const char *fault;
};

struct bill_gap {
    struct label label;
    const char *detail;
};

struct bill_table {
    struct label label;
    const char *currency;
    double total;
    SCRATCH_LIST(struct bill_gap) unpriced;
    SCRATCH_LIST(struct bill_row) rows;
};

static const struct report_column row_columns[] = {
    {GROUP_COLUMN(NULL, struct bill_row, label, label_as_global_id)},
    {REFERENCE_COLUMN("parent", struct bill_row, parent)},
    {NUMBER_COLUMN("level", struct bill_row, level)},
    {NUMBER_COLUMN("quantity", struct bill_row, quantity)},
    {TEXT_COLUMN("unit", struct bill_row, unit)},
    {NUMBER_COLUMN("rate", struct bill_row, rate)},
    {MONEY_COLUMN("total", struct bill_row, total)},
    {TEXT_COLUMN("unpriced", struct bill_row, fault)},
    {0},
};

static const struct report_column gap_columns[] = {
    {GROUP_COLUMN(NULL, struct bill_gap, label, label_as_global_id)},
    {TEXT_COLUMN("detail", struct bill_gap, detail)},
    {0},
};

static const struct report_column columns[] = {
    {GROUP_COLUMN(NULL, struct bill_table, label, label_as_global_id)},
    {TEXT_COLUMN("currency", struct bill_table, currency)},
    {MONEY_COLUMN("total", struct bill_table, total)},
    {LIST_COLUMN("unpriced", struct bill_table, unpriced, gap_columns)},
    {LIST_COLUMN("rows", struct bill_table, rows, row_columns)},
    {0},
};

static const struct report_layout layout = {
    .columns = columns,
    .name = "bill",
    .lines = NAMES("rows"),
    .headings = NAMES("level", "identification", "name", "quantity", "unit", "rate", "total",
                      "currency", "unpriced", "globalId"),
};

static double minor_units(double amount, int64_t scale)
{
    int64_t minor = 0;
    return money_round(amount, scale, &minor) ? (double)minor : NAN;
}

static struct bill_row row_of(const struct graph *graph, const struct bill_line *line,
                              int64_t scale)
{
    struct bill_row row = {.label = label_of(graph, line->item),
                           .parent = line->parent,
                           .level = (double)line->level,
                           .quantity = number_tidy(line->quantity.value),
                           .unit = line->quantity.unit.name,
                           .rate = number_tidy(line->rate),
                           .total = minor_units(line->total, scale),
                           .fault = line->fault};
    if (!row.unit && line->quantity.unit.dimension == DIMENSION_COUNT)
        row.unit = "each";
    if (!row.fault && isnan(row.total) && !isnan(line->total))
        row.fault = "It is too large.";
    return row;
}

struct report_table bill_report(const struct graph *graph, entity_id schedule)
{
    struct bill bill = bill_read(graph, schedule);
    struct bill_table *table = scratch_zeroed(sizeof *table);
    table->label = label_of(graph, schedule);
    table->currency = currency_of_project(graph);
    int64_t scale = money_scale(table->currency);
    table->total = minor_units(bill.total, scale);
    for (size_t i = 0; i < bill.lines.count; i++) {
        struct bill_row row = row_of(graph, &bill.lines.items[i], scale);
        SCRATCH_PUSH(&table->rows, row);
        if (row.fault)
            SCRATCH_PUSH(&table->unpriced, ((struct bill_gap){row.label, row.fault}));
    }
    if (bill.gap && !table->unpriced.count)
        SCRATCH_PUSH(&table->unpriced, ((struct bill_gap){table->label, bill.gap}));
    return (struct report_table){&layout, table, graph, scale};
}
