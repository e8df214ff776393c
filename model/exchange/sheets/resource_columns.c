#include "model/exchange/sheets/resource_columns.h"

#include <string.h>

#include "model/exchange/sheets/cells.h"

static bool is_class(const char *text)
{
    return words_resource_class(text);
}

static bool is_unit(const char *text)
{
    return measure_read(text).is_known;
}

static bool is_period(const char *text)
{
    struct meaning meaning = meaning_of(text);
    struct measure measure = measure_read(text);
    return measure_is_period(measure) ||
           (measure.is_known && meaning_remove(&meaning, "year shift"));
}

static bool header_is(const struct table *table, enum column column, const char *phrases)
{
    return meaning_rank(&table_heading(table, column)->meaning, phrases);
}

static void settle_names(struct table *table)
{
    const size_t *positions = table->positions;
    if (header_is(table, COLUMN_TYPE, "category") &&
        !table_holds_only(table, positions[COLUMN_TYPE], is_class))
        table_read_as(table, positions[COLUMN_TYPE], COLUMN_NONE);
    /* "Labour" and "Material" may stand over amounts. */
    if (header_is(table, COLUMN_NAME, "labour, equipment, material") &&
        table_holds_only(table, positions[COLUMN_NAME], spellings_looks_numeric))
        table_read_as(table, positions[COLUMN_NAME], COLUMN_NONE);
    if (header_is(table, COLUMN_CODE, "item") && positions[COLUMN_NAME])
        table_read_as(table, positions[COLUMN_CODE], COLUMN_NONE);
    else if (header_is(table, COLUMN_CODE, "item") && !positions[COLUMN_DESCRIPTION])
        table_read_as(table, positions[COLUMN_CODE], COLUMN_NAME);
    if (!positions[COLUMN_NAME] && !positions[COLUMN_CODE] && !positions[COLUMN_GLOBAL_ID])
        table_read_as(table, positions[COLUMN_DESCRIPTION], COLUMN_NAME);
}

static bool is_bare_period(const char *text)
{
    return !strpbrk(text, "0123456789") && is_period(text);
}

/* A column that holds periods gives that of the rate, if its header may mean so. Under any other,
 * such as "Minimum", it can't be told. */
static void find_period_column(struct table *table, size_t position)
{
    const struct heading *heading = &table->headings.items[position - 1];
    struct meaning meaning = heading->meaning;
    struct column_sample sample = table_sample(table, position, is_bare_period);
    bool is_open = !heading->column || meaning_rank(&meaning, "rate type, pay type");
    if (!is_open || heading->is_told || !sample.passed || meaning_has(&meaning, "shift"))
        return;
    bool is_minimum = strcasestr(heading->text, "min");
    if (!is_minimum &&
        meaning_remove(&meaning, "period type per unit units hire rate price pay hour"))
        table_read_as(table, position,
                      !heading->column || sample.passed == sample.filled ? COLUMN_PER
                                                                         : heading->column);
    else if (sample.passed == sample.filled && !table_has(table, COLUMN_UNIT) &&
             !table_heading(table, COLUMN_RATE)->measure.unit)
        table_fault(table, &table->sheet.items[table->header_index], position,
                    "This holds periods, which the rate may be for. Say ?columns=per:%.40s or "
                    "?columns=none:%.40s.",
                    table_column_title(table, position), table_column_title(table, position));
}

static void settle_units(struct table *table)
{
    const size_t *positions = table->positions;
    if (meaning_has(&table_heading(table, COLUMN_PER)->meaning, "period") &&
        !table_sample(table, positions[COLUMN_PER], is_unit).passed &&
        !table_sample(table, positions[COLUMN_PER], spellings_looks_numeric).passed)
        table_read_as(table, positions[COLUMN_PER], COLUMN_NONE);
    if (positions[COLUMN_RATE])
        cells_find_unit_column(table);
    for (size_t position = 1; position <= table->headings.count; position++) {
        if (positions[COLUMN_RATE] && !positions[COLUMN_PER] && !positions[COLUMN_LABOUR_OUTPUT])
            find_period_column(table, position);
    }
    /* In Bonsai's layout, UNIT is that of what is produced, and COST is by the hour. */
    if (positions[COLUMN_LABOUR_OUTPUT]) {
        table_read_as(table, positions[COLUMN_UNIT], COLUMN_NONE);
        if (!header_is(table, COLUMN_PER, "per"))
            table_read_as(table, positions[COLUMN_PER], COLUMN_NONE);
    }
    if (positions[COLUMN_PER] && !positions[COLUMN_UNIT] && !positions[COLUMN_QUANTITY])
        table_read_as(table, positions[COLUMN_QUANTITY_UNIT], COLUMN_UNIT);
}

static double seconds_in(struct measure period)
{
    return period.count * unit_named(period.unit).factor;
}

static bool is_for_a_period(const struct heading *heading)
{
    return (heading->column == COLUMN_RATE || heading->lost == COLUMN_RATE) &&
           measure_is_period(heading->measure);
}

/* A hire list has a price for a day, for a week and so on, of which only one is paid. Unless the
 * request says which, that is the one for the shortest period. */
static void settle_periods(struct table *table)
{
    if (!table->positions[COLUMN_RATE])
        return;
    struct heading *charged = &table->headings.items[table->positions[COLUMN_RATE] - 1];
    if (!is_for_a_period(charged))
        return;
    for (size_t i = 0; i < table->headings.count && !charged->is_told; i++) {
        struct heading *heading = &table->headings.items[i];
        if (!is_for_a_period(heading) ||
            seconds_in(heading->measure) >= seconds_in(charged->measure))
            continue;
        charged->column = COLUMN_NONE;
        charged->lost = COLUMN_RATE;
        heading->column = COLUMN_RATE;
        charged = heading;
    }
    for (size_t i = 0; i < table->headings.count; i++) {
        struct heading *heading = &table->headings.items[i];
        if (!is_for_a_period(heading) || measure_equal(heading->measure, charged->measure))
            continue;
        heading->column = COLUMN_OTHER_RATE;
        heading->rate_name = heading->text;
    }
    table_note_positions(table);
}

/* A hire list may have just Day, Week and Month over its prices. */
static void find_bare_periods(struct table *table)
{
    SCRATCH_LIST(struct heading *) found = {0};
    for (size_t i = 0; i < table->headings.count && !table_has(table, COLUMN_RATE); i++) {
        struct heading *heading = &table->headings.items[i];
        if (!heading->column && !heading->is_told &&
            meaning_rank(&heading->meaning, "hour, day, week, month") &&
            table_holds_only(table, i + 1, spellings_looks_numeric))
            SCRATCH_PUSH(&found, heading);
    }
    for (size_t i = 0; i < found.count && found.count > 1; i++) {
        found.items[i]->measure = measure_read(found.items[i]->label);
        found.items[i]->lost = COLUMN_RATE;
        found.items[i]->column = i ? COLUMN_NONE : COLUMN_RATE;
    }
    table_note_positions(table);
}

/* Beside "Night rate", "Day rate" may be for an hour of the day shift. */
static void check_day_rate(struct table *table)
{
    const struct heading *rate = table_heading(table, COLUMN_RATE);
    for (size_t i = 0; i < table->headings.count && header_is(table, COLUMN_RATE, "day rate");
         i++) {
        if (!rate->is_told && text_equal(rate->measure.unit, "day") &&
            meaning_is(&table->headings.items[i].meaning, "night rate"))
            table_fault(table, &table->sheet.items[table->header_index],
                        table->positions[COLUMN_RATE],
                        "This may be for a day, or for an hour by day. Say ?columns=rate/day:%.40s "
                        "or ?columns=rate/hour:%.40s.",
                        rate->text, rate->text);
    }
}

static void settle_costs(struct table *table)
{
    for (size_t position = 1; position <= table->headings.count; position++) {
        struct heading *heading = &table->headings.items[position - 1];
        if (heading->column || heading->lost != COLUMN_RATE)
            continue;
        if (text_equal(heading->measure.unit, "use")) {
            heading->rate_name = "Deployment";
            table_read_as(table, position, COLUMN_OTHER_RATE);
        } else if (meaning_is(&heading->meaning, "cost") && !heading->measure.unit &&
                   !table_has(table, COLUMN_TOTAL)) {
            table_read_as(table, position, COLUMN_TOTAL);
        }
    }
    if (!table_has(table, COLUMN_QUANTITY) && !header_is(table, COLUMN_TOTAL, "cost"))
        table_read_as(table, table->positions[COLUMN_TOTAL], COLUMN_NONE);
}

void resource_columns_settle(struct table *table)
{
    settle_names(table);
    find_bare_periods(table);
    settle_units(table);
    settle_periods(table);
    settle_costs(table);
    check_day_rate(table);
}
