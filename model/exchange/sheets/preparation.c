#include "model/exchange/sheets/preparation.h"

#include <math.h>

#include "model/exchange/sheets/date_spellings.h"

/* A merged cell holds for each of its rows, but figures that add up count once. */
static bool holds_when_merged(const struct table *table, struct cell cell,
                              const struct heading *heading)
{
    bool adds_up = (table->kind == SHEET_TIMESHEET || table->kind == SHEET_BILL) &&
                   column_content(heading->column) == HOLDS_FIGURES &&
                   heading->column != COLUMN_RATE && heading->column != COLUMN_PER;
    return !adds_up && cell.merged_from > table->sheet.items[table->first - 1].number;
}

static void prepare_cell(struct table *table, struct sheet_row *row, size_t position)
{
    struct cell *cell = &row->items[position - 1];
    const struct heading *heading = &table->headings.items[position - 1];
    enum column_content content = column_content(heading->column);
    /* Beside what it is the total of, a total is only compared, and so needs no value. */
    bool is_needed = !(heading->column == COLUMN_TOTAL_HOURS && table_has(table, COLUMN_HOURS)) &&
                     !(heading->column == COLUMN_TOTAL && table_has(table, COLUMN_RATE));
    if (cell->is_error && is_needed)
        table_fault(table, row, position,
                    "Its formula has no value: %.40s. Open the workbook in a spreadsheet, see that "
                    "it gets one, and save it.",
                    cell->text);
    if (cell->is_error || (cell->merged_from && !holds_when_merged(table, *cell, heading)) ||
        (content != HOLDS_TEXT && spellings_is_blank(cell->text)))
        *cell = (struct cell){.text = "", .is_error = cell->is_error};
    if (content == HOLDS_FIGURES)
        spellings_learn_number(&table->locale, *cell, table->sheet.delimiter);
    if (content == HOLDS_DATES)
        spellings_learn_date(&table->locale, *cell);
}

static void prepare_row(struct table *table, struct sheet_row *row)
{
    /* A decimal comma without quotes would shift every cell after it. */
    if (row->count > table->headings.count && table->sheet.delimiter)
        table_fault(table, row, 0,
                    "It has more cells than the header. Put quotes round a cell that holds the "
                    "separator.");
    if (row->is_hidden)
        warnings_add(table->warnings, "hidden-rows", 0,
                     "Row %zu is hidden in the workbook, and was read like the others. Delete the "
                     "rows that should not count.",
                     row->number);
    for (size_t i = 0; i < row->count && i < table->headings.count; i++) {
        if (table->headings.items[i].column)
            prepare_cell(table, row, i + 1);
    }
}

/* What is not understood in a header's brackets may be a unit or a scale, as in "(k€)", or all that
 * tells it from another column. Anything else is only warned of. */
static void check_remark(struct table *table, size_t position)
{
    const struct heading *heading = &table->headings.items[position - 1];
    bool matters = strlen(heading->remark) <= 3;
    for (const char *const *scale =
             NAMES("000", "thousand", "tausend", "million", "cent", "pence", "teur", "keur");
         *scale; scale++)
        matters = matters || strcasestr(heading->remark, *scale);
    for (size_t i = 0; i < table->headings.count; i++) {
        const struct heading *other = &table->headings.items[i];
        matters = matters || (other->lost == heading->column && other->has_lost_remark);
    }
    if (matters)
        table_fault(
            table, &table->sheet.items[table->header_index], position,
            "\"%.40s\" is not understood. If it makes no difference, say ?columns=%s:%.60s.",
            heading->remark, column_name(heading->column), heading->text);
    else
        warnings_add(
            table->warnings, "header-not-understood", 0,
            "In the header \"%.60s\", \"%.40s\" is not understood. The column was read as %s.",
            heading->text, heading->remark, column_name(heading->column));
}

/* Such as "All prices in GBP" or "Rates per day". */
static void check_title(struct table *table, const char *text)
{
    const char *rest = text;
    const struct heading *rate = table_heading(table, COLUMN_RATE);
    bool has_money = rate->column || table_has(table, COLUMN_COST);
    bool lacks_unit = table->kind == SHEET_RESOURCES && !rate->measure.unit &&
                      !table_has(table, COLUMN_UNIT) && !table_has(table, COLUMN_PER);
    if (has_money && (!currency_fits(currency_take(&rest), table->currency) ||
                      (lacks_unit && measure_is_mentioned(text))))
        warnings_add(table->warnings, "unit-not-read", 0,
                     "\"%.80s\" stands above the header, so its unit or currency was not read. Put "
                     "that in the header, as in Rate (EUR/day).",
                     text);
}

static void prepare_heading(struct table *table, size_t position)
{
    const struct heading *heading = &table->headings.items[position - 1];
    if (heading->date)
        spellings_learn_date(&table->locale, (struct cell){.text = heading->date});
    if (column_content(heading->column) != HOLDS_FIGURES)
        return;
    if (heading->has_lost_remark)
        check_remark(table, position);
    const bool *hidden = table->sheet.hidden_columns;
    if (hidden && position <= SHEET_MAX_COLUMNS && hidden[position])
        warnings_add(table->warnings, "hidden-columns", 0,
                     "The column %.60s is hidden in the workbook, and was read like the others.",
                     heading->text);
}

/* Without a percent sign, a completion over 1 shows that its whole column is in percent. */
static void learn_completion(struct table *table)
{
    size_t position = table->positions[COLUMN_COMPLETION];
    double most = 0;
    bool has_fraction = false;
    for (size_t i = table->first; position && i < table->sheet.count; i++) {
        struct amount amount;
        table_begin_row(table);
        if (!spellings_amount(table->locale, sheet_cell(&table->sheet.items[i], position),
                              &amount) &&
            !amount.is_percent) {
            most = fmax(most, amount.value);
            has_fraction = has_fraction || amount.value != floor(amount.value);
        }
        table_end_row(table);
    }
    if (most >= 2)
        table->headings.items[position - 1].is_percent = true;
    else if (has_fraction && table->headings.items[position - 1].is_percent)
        warnings_add(table->warnings, "percent-assumed", 0,
                     "%.60s is read in percent, so its largest value is %g%%. Write half as 50.",
                     table_column_title(table, position), most);
}

void preparation_run(struct table *table)
{
    for (size_t i = 0; i < table->header_index; i++) {
        for (size_t j = 0; j < table->sheet.items[i].count; j++)
            check_title(table, table->sheet.items[i].items[j].text);
    }
    for (size_t position = 1; position <= table->headings.count; position++)
        prepare_heading(table, position);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        table_begin_row(table);
        prepare_row(table, &table->sheet.items[i]);
        table_end_row(table);
    }
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        if (table->stated[column].text)
            spellings_learn_date(&table->locale, table->stated[column]);
    }
    learn_completion(table);
}
