#include "model/exchange/sheets/readings.h"

#include "model/exchange/sheets/date_spellings.h"

static bool has(const struct reading *reading, enum column column)
{
    return reading->table.positions[column];
}

static bool says(const struct reading *reading, enum column column, const char *word)
{
    return meaning_has(&table_heading(&reading->table, column)->meaning, word);
}

static bool is_about_people(const struct reading *hours)
{
    return says(hours, COLUMN_CODE, "worker") || says(hours, COLUMN_RESOURCE, "worker") ||
           says(hours, COLUMN_NAME, "worker") || has(hours, COLUMN_LAST_NAME);
}

static bool has_time_of_day(const char *text)
{
    struct date_time read;
    return !spellings_time((struct sheet_locale){.first = 'd'}, (struct cell){.text = text}, &read)
               ? read.seconds != NO_TIME
               : strchr(text, ':') != NULL;
}

static bool is_in_days(const char *text)
{
    struct length_of_time length;
    return !spellings_length((struct sheet_locale){0}, (struct cell){.text = text}, "hour",
                             &length) &&
           duration_has_days(length.duration);
}

/* A time tracker's export has a task, a start, an end and a duration too. But it says who worked,
 * and at what time of day. */
static bool is_task_list(const struct reading *tasks, const struct reading *hours,
                         const struct reading *resources)
{
    bool has_times = has(tasks, COLUMN_DURATION) || has(tasks, COLUMN_START);
    bool has_plain_date = has(hours, COLUMN_DATE) && !says(hours, COLUMN_DATE, "start");
    if (has(tasks, COLUMN_PREDECESSORS) || (has(tasks, COLUMN_ACTUAL_START) && !has_plain_date))
        return true;
    if (has_plain_date || is_about_people(hours) || (hours->day_count && !has_times))
        return false;
    if (has(resources, COLUMN_RATE) && !says(tasks, COLUMN_NAME, "task") &&
        (has(resources, COLUMN_TYPE) || !says(resources, COLUMN_RATE, "cost")))
        return false;
    const size_t *positions = tasks->table.positions;
    if (table_sample(&tasks->table, positions[COLUMN_DURATION], is_in_days).passed)
        return true;
    bool names_tasks = says(tasks, COLUMN_NAME, "task") || says(tasks, COLUMN_CODE, "task");
    bool names_resource = has(hours, COLUMN_RESOURCE) || (names_tasks && has(hours, COLUMN_NAME));
    bool has_clock =
        table_holds_only(&hours->table, hours->table.positions[COLUMN_START], has_time_of_day);
    if ((has_clock || says(hours, COLUMN_HOURS, "hour")) && (names_resource || !names_tasks) &&
        !has(tasks, COLUMN_WBS) && !has(tasks, COLUMN_LEVEL))
        return false;
    if (names_tasks)
        return !has(resources, COLUMN_QUANTITY) || has_times;
    return has(tasks, COLUMN_DURATION) ||
           (says(tasks, COLUMN_START, "start") && !has(resources, COLUMN_TYPE)) ||
           (has(tasks, COLUMN_COMPLETION) && !has(hours, COLUMN_RESOURCE));
}

static bool is_price(const char *text)
{
    return spellings_looks_numeric(text) && !spellings_looks_like_date(text);
}

/* A list of prices may have a date too, but it has no hours. Hours without a date are a timesheet
 * that is refused, lest its costs be taken for rates. */
static bool is_timesheet(const struct reading *hours, const struct reading *resources)
{
    bool has_date = has(hours, COLUMN_DATE) || has(hours, COLUMN_WEEK) ||
                    has(hours, COLUMN_WEEK_ENDING) || has(hours, COLUMN_WEEK_STARTING);
    bool has_clock =
        table_holds_only(&hours->table, hours->table.positions[COLUMN_START], has_time_of_day);
    bool has_hours = has(hours, COLUMN_TOTAL_HOURS);
    for (size_t i = 0; i < hours->table.headings.count; i++) {
        const struct heading *heading = &hours->table.headings.items[i];
        bool says_hours = meaning_has(&heading->meaning, "hour") ||
                          (heading->measure.unit && !heading->is_per) || heading->is_told;
        has_hours |= heading->column == COLUMN_HOURS && (!heading->rate_name || says_hours);
    }
    const struct meaning *rate = &table_heading(&resources->table, COLUMN_RATE)->meaning;
    bool has_price =
        has(resources, COLUMN_RATE) && !meaning_rank(rate, "regular, cost, regular hour");
    if (hours->day_count || has_clock || (has_hours && (has_date || has(hours, COLUMN_START))))
        return true;
    if (has_hours)
        return !has(resources, COLUMN_TYPE) && (is_about_people(hours) || !has_price);
    /* A hire list has prices under "Day" and "Week". */
    if (has(hours, COLUMN_WEEK) && !has(resources, COLUMN_RATE) &&
        table_holds_only(&hours->table, hours->table.positions[COLUMN_DATE], is_price))
        return false;
    if (has_date && has(hours, COLUMN_QUANTITY) && has(hours, COLUMN_RESOURCE) &&
        !has(resources, COLUMN_TYPE))
        return true;
    return has_date && !has_price && !(meaning_is(rate, "cost") && has(resources, COLUMN_TYPE)) &&
           (has(hours, COLUMN_CODE) || has(hours, COLUMN_RESOURCE) ||
            has(hours, COLUMN_GLOBAL_ID) || has(hours, COLUMN_ENTRY_ID) ||
            !has(resources, COLUMN_TYPE));
}

static bool is_bill(const struct reading *bill, const struct reading *resources)
{
    for (const enum column *column =
             (const enum column[]){COLUMN_PARENT, COLUMN_USAGE, COLUMN_RATE_NAME, COLUMN_FROM,
                                   COLUMN_OVERTIME, COLUMN_QUANTITY_UNIT, COLUMN_NONE};
         *column; column++) {
        if (has(resources, *column))
            return false;
    }
    bool has_type = has(resources, COLUMN_TYPE) && !says(resources, COLUMN_TYPE, "category");
    bool is_hire = says(resources, COLUMN_RATE, "hire") || says(resources, COLUMN_PER, "period") ||
                   measure_is_period(table_heading(&resources->table, COLUMN_RATE)->measure);
    bool names_resources =
        has(resources, COLUMN_NAME) && !has(bill, COLUMN_NAME) && !has(bill, COLUMN_DESCRIPTION);
    if (has_type || is_hire || names_resources || resources->table.options.usual_type)
        return false;
    return has(bill, COLUMN_BILL) || says(bill, COLUMN_LEVEL, "index") ||
           (has(bill, COLUMN_QUANTITY) &&
            (has(bill, COLUMN_NAME) || has(bill, COLUMN_DESCRIPTION) || has(bill, COLUMN_TOTAL)));
}

enum sheet_kind readings_choose(const struct reading *readings)
{
    const struct reading *resources = &readings[SHEET_RESOURCES];
    const struct reading *hours = &readings[SHEET_TIMESHEET];
    enum sheet_kind kind = SHEET_RESOURCES;
    if (is_task_list(&readings[SHEET_TASKS], hours, resources))
        kind = SHEET_TASKS;
    else if (is_timesheet(hours, resources))
        kind = SHEET_TIMESHEET;
    else if (is_bill(&readings[SHEET_BILL], resources))
        kind = SHEET_BILL;
    /* ?columns= may name columns that only another kind has. */
    for (enum sheet_kind other = 0; other < SHEET_KIND_COUNT; other++) {
        if (readings[other].told_count > readings[kind].told_count)
            kind = other;
    }
    return kind;
}
