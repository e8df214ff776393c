#include "model/exchange/sheets/rate_cells.h"

#include <math.h>

#include "model/base/number.h"
#include "model/engine/rate_names.h"
#include "model/exchange/sheets/cells.h"

/* Makes a rate of a percentage of another. */
static bool take_share(struct table *table, struct rate_row *rate, double share, const json_t *of)
{
    rate->source = RATE_SHARE;
    rate->amount = payload_number(number_tidy(share * json_number_value(of)));
    return (of && share >= 1 && rate->amount) ||
           table_fault(table, rate->row, rate->position,
                       "Overtime in %% needs a Rate in its row, and is the whole price: time and a "
                       "half is 150%%. Or give its amount for an hour.");
}

static void warn_of_cost_beside_quantity(struct table *table, const struct rate_row *rate,
                                         double quantity)
{
    const struct heading *heading = table_heading(table, COLUMN_RATE);
    double amount = json_number_value(rate->amount);
    if (!meaning_is(&heading->meaning, "cost") || heading->is_told || heading->is_per ||
        quantity == 1 || amount == 0)
        return;
    warnings_add(
        table->warnings, "cost-read-as-rate", 0,
        "%.40s is read as the price of one unit, so row %zu comes to %.15g x %.15g = %.15g. "
        "If it is the total of the row, say ?columns=total:%.40s.",
        heading->text, rate->row->number, quantity, amount, number_tidy(quantity * amount),
        heading->text);
}

/* A total gives the rate of a row that has none, and is otherwise compared. */
static void follow_total(struct table *table, struct rate_row *rate)
{
    size_t position = table->positions[COLUMN_TOTAL];
    double quantity = cells_figure(table, rate->row, table->positions[COLUMN_QUANTITY]);
    struct amount total;
    if (rate->amount && !isnan(quantity))
        warn_of_cost_beside_quantity(table, rate, quantity);
    if (!rate->amount && cells_amount(table, rate->row, position, &total)) {
        rate->position = position;
        struct amount counted = {0};
        bool is_counted = quantity > 0 && cells_quantity(table, rate->row,
                                                         table_has(table, COLUMN_QUANTITY_UNIT)
                                                             ? COLUMN_QUANTITY_UNIT
                                                             : COLUMN_UNIT,
                                                         &counted);
        rate->amount = payload_number(number_tidy(total.value / (is_counted ? counted.value : 1)));
        rate->basis = is_counted ? counted.measure : (struct measure){1, "lump", true};
        if (is_counted && !rate->basis.unit)
            rate->basis = (struct measure){1, "each", true};
        return;
    }
    double stated = cells_figure(table, rate->row, position);
    double count = isnan(quantity) ? 1 : quantity;
    double due = count * json_number_value(rate->amount);
    double per = rate->basis.count > 0 ? rate->basis.count : 1;
    if (!isnan(stated) && fabs(stated - due) > 0.0051 * (1 + count) &&
        fabs(stated - due / per) > 0.0051 * (1 + count))
        warnings_add(table->warnings, "total-differs", 0,
                     "In row %zu, %.40s is %.15g, but the quantity and the rate come to %.15g. The "
                     "rate was taken. If this is the rate, say ?columns=rate:%.40s.",
                     rate->row->number, table_column_title(table, position), stated,
                     number_tidy(due / per), table_column_title(table, position));
}

/* A name such as "Day rate" gives a period, if nothing else does. */
static struct measure basis_in_name(const json_t *name)
{
    struct meaning meaning = meaning_of(name ? json_string_value(name) : "");
    struct measure period = measure_take_period(&meaning);
    return meaning_is(&meaning, "rate") ? period : (struct measure){0};
}

/* `first` is the resource's first rate, if it has had one. */
static struct rate_row read_own_rate(struct table *table, const struct sheet_row *row,
                                     const struct rate_row *first, bool clears)
{
    struct rate_row rate = {.row = row,
                            .position = table->positions[COLUMN_RATE],
                            .name = cells_text_json(table, row, COLUMN_RATE_NAME)};
    struct amount price;
    if (cells_amount(table, row, rate.position, &price))
        rate.amount = payload_number(price.value);
    rate.from = cells_date_json(table, row, COLUMN_FROM);
    if (rate.position)
        rate.basis = cells_basis(table, row, rate.position, &price);
    if (!rate.basis.unit && !clears && !table_has(table, COLUMN_UNIT) &&
        basis_in_name(rate.name).unit)
        rate.basis = basis_in_name(rate.name);
    const char *name = table_text(table, row, COLUMN_NAME);
    if (rate.amount && !rate.basis.unit && !clears && measure_is_mentioned(name))
        warnings_add(table->warnings, "unit-not-read", 0,
                     "The rate in row %zu has no unit: none is read from the name \"%.60s\". Put "
                     "it in a column Unit.",
                     row->number, name);
    if (price.is_percent && rate.name && rate_name_premium(json_string_value(rate.name))) {
        take_share(table, &rate, price.value, first ? first->amount : NULL);
    } else if (price.is_percent) {
        rate.amount = payload_number(number_tidy(100 * price.value));
        rate.basis = (struct measure){1, "%", true};
    }
    if (rate.amount || !*sheet_cell(row, rate.position).text)
        follow_total(table, &rate);
    return rate;
}

/* False if the cell gives no rate. */
static bool read_rate_beside(struct table *table, const struct rate_row *own, size_t position,
                             struct rate_row *rate)
{
    const struct heading *heading = &table->headings.items[position - 1];
    struct amount price;
    if (!cells_amount(table, own->row, position, &price))
        return false;
    *rate = (struct rate_row){
        .row = own->row,
        .position = position,
        .name = payload_text(heading->rate_name ? heading->rate_name : "Overtime"),
        .amount = payload_number(price.value),
        .from = own->from,
        .basis = price.measure.unit ? price.measure : heading->measure,
        .source = heading->lost == COLUMN_RATE && measure_is_period(heading->measure) ? RATE_SPARE
                                                                                      : RATE_BESIDE,
        .beside = own->basis,
    };
    if (price.is_percent)
        return take_share(table, rate, price.value, own->amount);
    /* MS Project shows a cost per use of 0 for every resource. */
    return price.value != 0 || !text_equal(rate->basis.unit, "use");
}

static void add_row(struct table *table, const struct sheet_row *row, bool clears,
                    struct rate_rows *rates)
{
    struct rate_row own = read_own_rate(table, row, rates->count ? rates->items : NULL, clears);
    if (own.amount || (clears && own.position && (own.name || table_has(table, COLUMN_RATE_NAME))))
        SCRATCH_PUSH(rates, own);
    for (size_t position = 1; position <= table->headings.count; position++) {
        enum column column = table->headings.items[position - 1].column;
        struct rate_row rate;
        if ((column != COLUMN_OVERTIME && column != COLUMN_OTHER_RATE) ||
            !read_rate_beside(table, &own, position, &rate))
            continue;
        /* What has no price for a day is hired by the week. */
        if (rate.source == RATE_SPARE && !own.amount) {
            rate.source = RATE_OF_ROW;
            rate.name = own.name;
            own = rate;
        } else if (rate.source == RATE_SPARE) {
            warnings_add(table->warnings, "rates-by-period", 0,
                         "Only one price for a period is charged: in row %zu, that of %.40s. %.40s "
                         "is kept as a conditional rate. To charge that instead, say "
                         "?columns=rate:%.40s.",
                         row->number, table_column_title(table, own.position),
                         table_column_title(table, position), table_column_title(table, position));
        }
        SCRATCH_PUSH(rates, rate);
    }
}

struct rate_rows rate_cells_read(struct table *table, struct row_group group, bool clears)
{
    struct rate_rows rates = {0};
    for (size_t i = 0; i < group.count; i++)
        add_row(table, &table->sheet.items[group.items[i]], clears, &rates);
    return rates;
}
