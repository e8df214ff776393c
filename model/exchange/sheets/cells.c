#include "model/exchange/sheets/cells.h"

#include <math.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/base/number.h"
#include "model/time/moment.h"

/* Gives NULL, or what is wrong. A resource's rate may be in the currency that its row names. */
static const char *check_currency(const struct table *table, const struct sheet_row *row,
                                  const struct heading *heading, const char *of_cell)
{
    const char *text = table_text(table, row, COLUMN_CURRENCY);
    const char *rest = text;
    const char *of_row = *text ? currency_take(&rest) : NULL;
    of_row = of_row || !*text ? of_row : text;
    bool may_differ = of_row && table->kind == SHEET_RESOURCES;
    bool is_money = heading->column != COLUMN_QUANTITY && heading->column != COLUMN_COMPLETION;
    const char *wanted = may_differ ? of_row : table->currency;
    const char *named[] = {of_cell, may_differ ? NULL : heading->currency,
                           is_money ? of_row : NULL};
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (currency_fits(named[i], wanted))
            continue;
        return message_format("This is in %.20s, and %s is in %.20s. Convert it%s.", named[i],
                              may_differ ? "its row" : "the project", wanted,
                              table->kind == SHEET_RESOURCES
                                  ? ", or give a rate its currency in a column Currency"
                                  : "");
    }
    return NULL;
}

static const char *read_amount(const struct table *table, const struct sheet_row *row,
                               size_t position, struct amount *amount)
{
    const struct heading *heading = &table->headings.items[position - 1];
    const char *fault = spellings_amount(table->locale, sheet_cell(row, position), amount);
    if (!fault)
        fault = check_currency(table, row, heading, amount->currency);
    if (heading->is_percent && !amount->is_percent) {
        amount->is_percent = true;
        amount->value /= 100;
    }
    amount->currency = amount->currency ? amount->currency : heading->currency;
    return fault;
}

bool cells_amount(struct table *table, const struct sheet_row *row, size_t position,
                  struct amount *amount)
{
    struct cell cell = sheet_cell(row, position);
    *amount = (struct amount){0};
    if (!*cell.text)
        return false;
    const char *fault = read_amount(table, row, position, amount);
    if (fault)
        return table_fault(table, row, position, "%s", fault);
    bool is_quantity = position == table->positions[COLUMN_QUANTITY];
    if (amount->measure.unit && !amount->measure.is_known && !amount->is_per && !is_quantity)
        return table_fault(table, row, position, "\"%.40s\" is not a number.", cell.text);
    /* Where the project has no currency, the amounts must at least agree. */
    if (!table->currency && amount->currency && !table_has(table, COLUMN_CURRENCY)) {
        struct arena *current = table_enter_lasting(table);
        table->currency = scratch_format("%s", amount->currency);
        arena_enter(current);
    }
    return true;
}

double cells_figure(const struct table *table, const struct sheet_row *row, size_t position)
{
    struct amount amount;
    if (!*sheet_cell(row, position).text || read_amount(table, row, position, &amount))
        return NAN;
    return amount.value;
}

json_t *cells_number(struct table *table, const struct sheet_row *row, enum column column)
{
    struct amount amount;
    if (!cells_amount(table, row, table->positions[column], &amount))
        return NULL;
    if (amount.measure.unit && measure_dimension(amount.measure) != DIMENSION_COUNT) {
        table_fault(table, row, table->positions[column], "This is a number without a unit.");
        return NULL;
    }
    return payload_number(amount.is_percent ? number_tidy(amount.value) : amount.value);
}

static bool is_unit(const char *text)
{
    return measure_read(text).is_known;
}

void cells_find_unit_column(struct table *table)
{
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (!heading->column && !table_has(table, COLUMN_UNIT) &&
            meaning_rank(&heading->meaning, "each, hour, units") &&
            table_sample(table, position, is_unit).passed)
            table_read_as(table, position, COLUMN_UNIT);
    }
}

struct measure cells_measure(const struct table *table, const char *text)
{
    if (spellings_is_blank(text))
        return (struct measure){0};
    struct measure measure = measure_read(text);
    for (size_t i = 0; i < table->own_units.count; i++) {
        if (text_alike(text, table->own_units.items[i]) &&
            unit_named(text).dimension == DIMENSION_OTHER &&
            measure_dimension(measure) != DIMENSION_TIME)
            return (struct measure){1, text, true};
    }
    return measure;
}

bool cells_quantity(struct table *table, const struct sheet_row *row, enum column unit_in,
                    struct amount *quantity)
{
    size_t position = table->positions[COLUMN_QUANTITY];
    if (!cells_amount(table, row, position, quantity))
        return false;
    struct measure of_row = cells_measure(table, table_text(table, row, unit_in));
    struct measure of_header = table_heading(table, COLUMN_QUANTITY)->measure;
    struct measure *measure = &quantity->measure;
    if (quantity->currency || quantity->is_per)
        return table_fault(table, row, position, "This is a price, not a quantity.");
    if (quantity->is_percent)
        *quantity = (struct amount){number_tidy(100 * quantity->value), .measure = {1, "%", true}};
    /* The column Unit may be that of the rate. */
    if (measure->unit && of_row.unit && unit_in != COLUMN_UNIT && !measure_equal(*measure, of_row))
        return table_fault(table, row, position, "This is in %.40s, but its row says %.40s.",
                           measure->unit, measure_format(of_row));
    if (!measure->unit)
        *measure = of_header.unit && (!of_row.unit || unit_in == COLUMN_UNIT) ? of_header : of_row;
    if (measure->unit && measure->count != 1)
        quantity->value = number_tidy(quantity->value * measure->count);
    measure->count = 1;
    return true;
}

/* Per holds a count, a unit, or both. */
static struct measure basis_of_row(struct table *table, const struct sheet_row *row, bool *is_firm)
{
    const char *per = table_text(table, row, COLUMN_PER);
    struct measure unit = cells_measure(table, table_text(table, row, COLUMN_UNIT));
    struct amount count;
    *is_firm = !table_has(table, COLUMN_QUANTITY);
    if (!*per)
        return unit;
    if (!spellings_looks_numeric(per) || measure_read(per).is_known) {
        *is_firm = true;
        return cells_measure(table, per);
    }
    if (cells_amount(table, row, table->positions[COLUMN_PER], &count))
        unit.count = count.value * (unit.unit ? unit.count : 1);
    return unit;
}

struct measure cells_basis(struct table *table, const struct sheet_row *row, size_t position,
                           const struct amount *price)
{
    bool is_firm = false;
    struct measure of_row = basis_of_row(table, row, &is_firm);
    struct measure of_header = table->headings.items[position - 1].measure;
    struct measure own = price->measure.unit ? price->measure : of_header;
    if (!own.unit && own.count > 0 && of_row.count <= 1)
        of_row.count = own.count;
    if (!own.unit)
        return of_row;
    if (!of_row.unit && of_row.count != 0)
        own.count *= of_row.count;
    /* Beside a quantity, or beside a price for a period, Unit says only how the thing is counted.
     */
    if (!of_row.unit || !is_firm || (measure_is_period(own) && !measure_is_period(of_row)))
        return own;
    if (!price->measure.unit && own.count == 1 && text_alike(own.unit, of_row.unit))
        return of_row;
    if (!measure_equal(own, of_row))
        table_fault(
            table, row, position,
            "This is per %.40s, but its row says %.40s. Mend one, or leave the row's out "
            "with ?columns=none:%.40s.",
            measure_format(own), measure_format(of_row),
            table_heading(table, *table_text(table, row, COLUMN_PER) ? COLUMN_PER : COLUMN_UNIT)
                ->text);
    return own;
}

bool cells_length(struct table *table, const struct sheet_row *row, size_t position,
                  const char *usual_unit, struct length_of_time *length)
{
    struct cell cell = sheet_cell(row, position);
    if (!*cell.text)
        return false;
    struct measure of_header = table->headings.items[position - 1].measure;
    if (of_header.unit && (of_header.count != 1 ||
                           (!measure_is_period(of_header) && !text_equal(of_header.unit, "m"))))
        return table_fault(table, row, position,
                           "The header says %.40s, which is no unit of time. Give one, as in "
                           "?columns=%s/hour:%.40s.",
                           measure_format(of_header),
                           column_name(table->headings.items[position - 1].column),
                           table_column_title(table, position));
    /* Under "hh.mm", 7.3 is half past seven. */
    size_t whole = strcspn(cell.text, ".,");
    if (cell.text[whole] && strcasestr(table->headings.items[position - 1].text, "h.mm"))
        cell.text = scratch_format("%.*s:%s%s", (int)whole, cell.text, cell.text + whole + 1,
                                   strlen(cell.text + whole) == 2 ? "0" : "");
    const char *fault =
        spellings_length(table->locale, cell, of_header.unit ? of_header.unit : usual_unit, length);
    return !fault || table_fault(table, row, position, "%s", fault);
}

bool cells_date(struct table *table, const struct sheet_row *row, enum column column,
                struct date_time *date)
{
    struct cell cell = table_cell(table, row, column);
    const char *fault = *cell.text ? spellings_date(table->locale, cell, date) : NULL;
    return *cell.text && (!fault || table_fault(table, row, table->positions[column], "%s", fault));
}

bool cells_time(struct table *table, const struct sheet_row *row, enum column column,
                struct date_time *time)
{
    struct cell cell = table_cell(table, row, column);
    const char *fault = *cell.text ? spellings_time(table->locale, cell, time) : NULL;
    return *cell.text && (!fault || table_fault(table, row, table->positions[column], "%s", fault));
}

json_t *cells_text_json(const struct table *table, const struct sheet_row *row, enum column column)
{
    const char *text = table_text(table, row, column);
    return *text ? payload_text(text) : NULL;
}

json_t *cells_date_json(struct table *table, const struct sheet_row *row, enum column column)
{
    struct date_time date;
    return cells_date(table, row, column, &date)
               ? payload_text(moment_format_date(date.day * SECONDS_PER_DAY))
               : NULL;
}
