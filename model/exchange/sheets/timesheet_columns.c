#include "model/exchange/sheets/timesheet_columns.h"

#include <stdlib.h>
#include <string.h>

#include "model/entities/ledger_columns.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/date_spellings.h"

bool timesheet_columns_are_hours(const struct heading *heading)
{
    return heading->column == COLUMN_HOURS || heading->column == COLUMN_OVERTIME;
}

bool timesheet_columns_are_weekly(const struct table *table)
{
    for (size_t i = 0; i < table->headings.count; i++) {
        if (heading_is_for_a_day(&table->headings.items[i]))
            return true;
    }
    return false;
}

static bool has_clock(const struct table *table)
{
    return table_has(table, COLUMN_START) && table_has(table, COLUMN_FINISH);
}

bool timesheet_columns_give_hours(const struct table *table)
{
    return table_has(table, COLUMN_HOURS) || table_has(table, COLUMN_OVERTIME) ||
           table_has(table, COLUMN_TOTAL_HOURS) || has_clock(table);
}

static bool header_is(const struct table *table, enum column column, const char *phrases)
{
    const struct heading *heading = table_heading(table, column);
    return !heading->is_told && meaning_rank(&heading->meaning, phrases);
}

/* Takes "Employee: W1" and the like, in one cell or in two, for a column that the sheet lacks. */
static void read_title_row(struct table *table, const struct sheet_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        const char *text = row->items[i].text;
        size_t length = strcspn(text, ":");
        struct cell value = {.text = ""};
        if (text[length])
            value.text = text_trimmed(text + length + 1, strlen(text + length + 1));
        for (size_t j = i + 1; j < row->count && !*value.text; j++)
            value = row->items[j];
        const char *label = scratch_text(text, length);
        struct heading heading = heading_read(label, label);
        heading_match(&heading, SHEET_TIMESHEET);
        enum column column = heading.column;
        bool is_week = column >= COLUMN_WEEK && column <= COLUMN_YEAR;
        /* A date above a weekly sheet may be the day on which it was printed. */
        bool is_wanted = is_week || column == COLUMN_CODE || column == COLUMN_RESOURCE ||
                         column == COLUMN_NAME ||
                         (column == COLUMN_DATE && !timesheet_columns_are_weekly(table) &&
                          !table_has(table, COLUMN_START));
        if (is_wanted && *value.text && !strchr(value.text, ':') && !table_has(table, column))
            table->stated[column] = value;
    }
}

static bool has_resource_column(const struct table *table)
{
    const size_t *positions = table->positions;
    return positions[COLUMN_GLOBAL_ID] || positions[COLUMN_CODE] || positions[COLUMN_RESOURCE] ||
           positions[COLUMN_NAME] || positions[COLUMN_LAST_NAME] || positions[COLUMN_FIRST_NAME];
}

static void read_title(struct table *table)
{
    for (size_t i = 0; i < table->header_index && table->sheet.items[i].count < 50; i++)
        read_title_row(table, &table->sheet.items[i]);
    /* A name above a sheet of several workers is the foreman's. */
    if (has_resource_column(table)) {
        table->stated[COLUMN_CODE] = (struct cell){0};
        table->stated[COLUMN_RESOURCE] = (struct cell){0};
        table->stated[COLUMN_NAME] = (struct cell){0};
    }
}

/* A column ID is the entry's, unless it is the worker's: because there is no other for that, or
 * because the first row has its worker's code there. */
static void settle_id(struct table *table, struct timesheet_names *names)
{
    if (!header_is(table, COLUMN_ENTRY_ID, "id") || table_has(table, COLUMN_CODE))
        return;
    bool is_code = !has_resource_column(table);
    if (!is_code && table->first < table->sheet.count) {
        const struct sheet_row *row = &table->sheet.items[table->first];
        struct id_list coded =
            lookup_code(table, &resource_selector, table_text(table, row, COLUMN_ENTRY_ID));
        entity_id named = timesheet_names_peek(names, row);
        is_code = coded.count == 1 &&
                  (!named || named == coded.items[0] || !table_has(table, COLUMN_RESOURCE));
    }
    if (is_code)
        table_read_as(table, table->positions[COLUMN_ENTRY_ID], COLUMN_CODE);
}

static void claim_for_rate(struct table *table, const struct rate *rate)
{
    const char *name = rate_booking_name(rate);
    struct unit unit = rate->price_count ? rate_unit(rate, rate->prices) : (struct unit){0};
    const char *key = words_key(name);
    if (!*key || (unit.name && unit.dimension != DIMENSION_TIME))
        return;
    for (size_t position = 1; position <= table->headings.count; position++) {
        struct heading *heading = &table->headings.items[position - 1];
        if (heading->column || heading->lost || heading->is_told || heading->currency ||
            heading->is_per || !*heading->label)
            continue;
        const char *own = words_key(scratch_format("%s %s", heading->label, heading->remark));
        struct meaning rest = meaning_of(text_starts_with(own, key) ? own + strlen(key) : "");
        if (!text_equal(own, key) && !meaning_is(&rest, "hour"))
            continue;
        heading->rate_name = name;
        table_read_as(table, position, COLUMN_HOURS);
    }
}

/* A column is of hours if it is named for a rate for time that one of the sheet's resources has. */
static void find_rate_columns(struct table *table, struct timesheet_names *names)
{
    bool has_unread = false;
    for (size_t i = 0; i < table->headings.count; i++)
        has_unread = has_unread || !table->headings.items[i].column;
    struct bitset seen = {0};
    for (size_t i = table->first; has_unread && i < table->sheet.count; i++) {
        table_begin_row(table);
        entity_id resource = timesheet_names_peek(names, &table->sheet.items[i]);
        table_end_row(table);
        if (!resource || !bitset_add(&seen, resource))
            continue;
        struct rates rates = ledger_rates(table->graph, resource);
        for (size_t j = 0; j < rates.count; j++)
            claim_for_rate(table, &rates.items[j]);
    }
    bitset_free(&seen);
}

static bool is_yes_or_no(const char *text)
{
    struct meaning meaning = meaning_of(text);
    return meaning_rank(&meaning, "yes, false") || text_match(text, NAMES("no", "n"));
}

static bool is_rejection(const char *text)
{
    struct meaning meaning = meaning_of(text);
    return meaning_rank(&meaning, "rejected, leave");
}

static bool is_overtime(const char *text)
{
    const char *name = heading_kind_of_hours(text);
    return name && text_is_one_of(name, NAMES("Overtime", "Double time"));
}

static bool is_kind_of_pay(const char *text)
{
    struct meaning meaning = meaning_of(text);
    return heading_kind_of_hours(text) || meaning_has(&meaning, "leave");
}

/* "Rate" may hold a rate's name or its price, "Overtime" may hold yes or no, and any column may
 * hold kinds of pay. */
static void settle_rate_names(struct table *table)
{
    const size_t *positions = table->positions;
    if (!positions[COLUMN_RATE_NAME] && header_is(table, COLUMN_RATE, "rate, pay rate") &&
        !table_sample(table, positions[COLUMN_RATE], spellings_looks_numeric).passed)
        table_read_as(table, positions[COLUMN_RATE], COLUMN_RATE_NAME);
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (positions[COLUMN_RATE_NAME] || (heading->column && heading->column != COLUMN_OVERTIME))
            continue;
        if (is_overtime(heading->text) && table_holds_only(table, position, is_yes_or_no)) {
            table->headings.items[position - 1].rate_name = heading_kind_of_hours(heading->text);
            table_read_as(table, position, COLUMN_RATE_NAME);
        }
        if (heading->column)
            continue;
        bool is_type = meaning_has(&heading->meaning, "type");
        if (table_sample(table, position, is_type ? is_kind_of_pay : is_overtime).passed)
            table_read_as(table, position, COLUMN_RATE_NAME);
    }
}

/* Beside the columns for regular hours or for days, one of plain hours is their total. A duration
 * holds its overtime too, and so do hours beside "of which overtime". */
static void settle_plain_hours(struct table *table)
{
    bool has_regular = false;
    bool has_premium = false;
    bool is_among = false;
    size_t plain = 0;
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (!timesheet_columns_are_hours(heading))
            continue;
        is_among = is_among || meaning_has(&heading->meaning, "among");
        if (heading_is_for_a_day(heading) || text_equal(heading->rate_name, "Standard"))
            has_regular = true;
        else if (heading->rate_name)
            has_premium = true;
        else
            plain = position;
    }
    bool is_duration = plain && meaning_has(&table->headings.items[plain - 1].meaning, "duration");
    if (has_regular || is_among || (has_premium && is_duration))
        table_read_as(table, plain,
                      table_has(table, COLUMN_TOTAL_HOURS) ? COLUMN_NONE : COLUMN_TOTAL_HOURS);
}

static bool is_whole(const char *text)
{
    return !text[strspn(text, "0123456789")];
}

static bool is_under_60(const char *text)
{
    return is_whole(text) && strtol(text, NULL, 10) < 60;
}

/* Minutes beside whole hours are the rest of the time. Any others say the same again. */
static void settle_minutes(struct table *table)
{
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (heading->lost == COLUMN_HOURS && meaning_is(&heading->meaning, "minute") &&
            header_is(table, COLUMN_HOURS, "hour") &&
            table_holds_only(table, table->positions[COLUMN_HOURS], is_whole) &&
            table_holds_only(table, position, is_under_60))
            table_read_as(table, position, COLUMN_HOURS);
    }
}

static void warn_of_rejections(struct table *table)
{
    for (size_t position = 1; position <= table->headings.count; position++) {
        if (!table->headings.items[position - 1].column &&
            table_sample(table, position, is_rejection).passed)
            warnings_add(table->warnings, "rows-not-worked", 0,
                         "%.40s says that some rows were rejected, or are leave. They were booked "
                         "like the others.",
                         table_column_title(table, position));
    }
}

static bool has_colon(const char *text)
{
    return strchr(text, ':');
}

/* Under a bare "Time", 07:02 may be when somebody came. */
static void settle_bare_time(struct table *table)
{
    size_t position = table->positions[COLUMN_HOURS];
    if (header_is(table, COLUMN_HOURS, "time") &&
        words_split(table_heading(table, COLUMN_HOURS)->text).count == 1 &&
        table_sample(table, position, has_colon).passed)
        table_read_as(table, position, COLUMN_NONE);
}

static bool has_currency(const char *text)
{
    return currency_take(&text);
}

static bool is_over_a_day(const char *text)
{
    struct length_of_time length;
    return !spellings_length((struct sheet_locale){0}, (struct cell){.text = text}, "hour",
                             &length) &&
           length.duration.seconds > 24 * 3600;
}

/* A bare "Total" is of hours where there are several things to add up, and no sign of money. */
static void settle_total(struct table *table)
{
    size_t position = 0;
    size_t hours_count = 0;
    for (size_t i = 0; i < table->headings.count; i++) {
        const struct heading *heading = &table->headings.items[i];
        hours_count += timesheet_columns_are_hours(heading);
        if (meaning_is(&heading->meaning, "total") && !heading->currency)
            position = i + 1;
    }
    if (!position || table_has(table, COLUMN_TOTAL_HOURS) ||
        table_sample(table, position, has_currency).passed)
        return;
    bool is_money = table_has(table, COLUMN_RATE) && table->positions[COLUMN_TOTAL] == position;
    if (table->headings.items[position - 1].measure.unit || (hours_count > 1 && !is_money) ||
        (!hours_count && has_clock(table) && !table_sample(table, position, is_over_a_day).passed))
        table_read_as(table, position, COLUMN_TOTAL_HOURS);
    else if (!hours_count && !has_clock(table) && !table_has(table, COLUMN_QUANTITY))
        table_read_as(table, position, COLUMN_NONE);
}

static void settle_money(struct table *table)
{
    bool is_flag = table_holds_only(table, table->positions[COLUMN_COST], is_yes_or_no);
    if (is_flag)
        table_read_as(table, table->positions[COLUMN_COST], COLUMN_NONE);
    for (size_t position = 1; position <= table->headings.count; position++) {
        if (table->headings.items[position - 1].lost != COLUMN_COST)
            continue;
        if (!table_has(table, COLUMN_COST))
            table_read_as(table, position, COLUMN_COST);
        else if (!table_has(table, COLUMN_TOTAL))
            table_read_as(table, position, COLUMN_TOTAL);
    }
}

static void check_completeness(struct table *table)
{
    const struct sheet_row *header = &table->sheet.items[table->header_index];
    bool has_date = table_has(table, COLUMN_DATE) || table_has(table, COLUMN_START) ||
                    table_has(table, COLUMN_WEEK_ENDING) ||
                    table_has(table, COLUMN_WEEK_STARTING) || table_has(table, COLUMN_WEEK);
    for (size_t i = 0; i < table->headings.count; i++)
        has_date = has_date || table->headings.items[i].date;
    if (!has_resource_column(table) && !table_has(table, COLUMN_CODE) &&
        !table_has(table, COLUMN_RESOURCE) && !table_has(table, COLUMN_NAME))
        table_fault(table, header, 0,
                    "A timesheet needs a column such as Resource or Employee. Name it with "
                    "?columns=resource:HEADER, or say what else the sheet is with ?kind=.");
    else if (!has_date)
        table_fault(
            table, header, 0,
            "A sheet with hours is a timesheet, and needs a column Date or Week ending. Name "
            "it with ?columns=date:HEADER, or say what else the sheet is with ?kind=.");
    else if (!timesheet_columns_give_hours(table) && !table_has(table, COLUMN_QUANTITY) &&
             !table_has(table, COLUMN_COST) && !table_has(table, COLUMN_EXPENSE) &&
             !table_has(table, COLUMN_TOTAL) && !table_has(table, COLUMN_COMPLETION))
        table_fault(table, header, 0,
                    "A timesheet needs a column Hours, Quantity, Cost or Completion, or one that "
                    "is named for a rate. Name it with ?columns=hours:HEADER.");
}

/* The same hours twice would be booked twice. */
static void check_repeats(struct table *table)
{
    const struct heading *all = table->headings.items;
    for (size_t i = 0; i < table->headings.count; i++) {
        for (size_t j = 0; j < i && timesheet_columns_are_hours(&all[i]) && !all[i].is_told; j++) {
            if (!timesheet_columns_are_hours(&all[j]) || all[i].weekday != all[j].weekday ||
                all[i].lost != all[j].lost || !text_equal(all[i].date, all[j].date) ||
                !text_alike(all[i].rate_name, all[j].rate_name))
                continue;
            table_fault(table, &table->sheet.items[table->header_index], i + 1,
                        "%.40s holds the same sort of hours, or is for the same day. Leave one out "
                        "with ?columns=none:%.40s. For two weeks, give each day its date.",
                        table_column_title(table, j + 1), table_column_title(table, i + 1));
            return;
        }
    }
}

void timesheet_columns_settle(struct table *table, struct timesheet_names *names)
{
    read_title(table);
    settle_id(table, names);
    find_rate_columns(table, names);
    settle_rate_names(table);
    settle_bare_time(table);
    settle_plain_hours(table);
    settle_total(table);
    settle_minutes(table);
    settle_money(table);
    warn_of_rejections(table);
    check_completeness(table);
    check_repeats(table);
}
