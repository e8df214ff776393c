#include "model/exchange/sheets/timesheet_times.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/exchange/sheets/cells.h"
#include "model/time/moment.h"

enum {
    LONGEST_NIGHT_SHIFT = 16 * SECONDS_PER_HOUR,
    MONDAY = 1,
    SUNDAY = 7
};

/* The first of these that a row fills gives its date. */
static const enum column day_sources[] = {COLUMN_DATE,          COLUMN_START, COLUMN_WEEK_ENDING,
                                          COLUMN_WEEK_STARTING, COLUMN_WEEK,  COLUMN_NONE};
static const enum column week_sources[] = {
    COLUMN_WEEK_ENDING, COLUMN_WEEK_STARTING, COLUMN_WEEK,   COLUMN_DATE,
    COLUMN_START,       COLUMN_END_DATE,      COLUMN_FINISH, COLUMN_NONE};

static enum column first_filled(const struct table *table, const struct sheet_row *row,
                                const enum column *columns)
{
    while (*columns && !*table_text(table, row, *columns))
        columns++;
    return *columns;
}

bool timesheet_times_are_given(const struct table *table, const struct sheet_row *row)
{
    for (const enum column *column = day_sources; *column; column++) {
        if (strpbrk(sheet_cell(row, table->positions[*column]).text, "0123456789"))
            return true;
    }
    return false;
}

static bool refuse_undated(struct table *table, const struct sheet_row *row,
                           const enum column *columns)
{
    while (*columns && !table->positions[*columns])
        columns++;
    return table_fault(table, row, table->positions[*columns], "A row needs a date.");
}

/* The Monday of a week that is given as "2027-W13", "13/2027", or "KW 13" beside a year. */
static bool read_week_number(struct table *table, const struct sheet_row *row, int64_t *monday)
{
    const char *text = table_text(table, row, COLUMN_WEEK);
    long week = 0;
    long year = strtol(table_text(table, row, COLUMN_YEAR), NULL, 10);
    for (const char *at = text; (at = strpbrk(at, "0123456789"));) {
        char *end = NULL;
        long number = strtol(at, &end, 10);
        *(number > 53 ? &year : &week) = number;
        at = end;
    }
    if (week < 1 || year < 1970 || year > 2200)
        return table_fault(table, row, table->positions[COLUMN_WEEK],
                           "\"%.40s\" is no week. Write it as 2027-W13 or as a date, or add a "
                           "column Year.",
                           text);
    /* The first week is the one with the 4th of January. */
    int64_t fourth = day_from_date((struct date){(int)year, 1, 4});
    *monday = fourth - (day_weekday(fourth) - MONDAY) + 7 * (week - 1);
    return true;
}

/* A week's number is read as its Monday. */
static bool read_day(struct table *table, const struct sheet_row *row, enum column column,
                     int64_t *day)
{
    struct date_time read;
    if (column == COLUMN_WEEK && !spellings_looks_like_date(table_text(table, row, column)))
        return read_week_number(table, row, day);
    if (column == COLUMN_START && !spellings_looks_like_date(table_text(table, row, column)))
        return refuse_undated(table, row, day_sources);
    if (!cells_date(table, row, column, &read))
        return false;
    *day = read.day;
    return true;
}

static bool ends_days_later(const struct table *table, const struct sheet_row *row, int64_t day)
{
    struct date_time end;
    enum column column = table_has(table, COLUMN_END_DATE) ? COLUMN_END_DATE : COLUMN_FINISH;
    struct cell cell = table_cell(table, row, column);
    return *cell.text && !spellings_date(table->locale, cell, &end) && end.day > day + 1;
}

bool timesheet_times_day(struct table *table, const struct sheet_row *row, int64_t *day)
{
    enum column column = first_filled(table, row, day_sources);
    if (!column || (column != COLUMN_DATE && table->positions[COLUMN_DATE]))
        return refuse_undated(table, row, day_sources);
    if (!read_day(table, row, column, day))
        return false;
    if ((column != COLUMN_DATE && column != COLUMN_START) || ends_days_later(table, row, *day))
        warnings_add(table->warnings, "period-on-one-day", 0,
                     "Row %zu is for several days, and does not say how its hours fall. They were "
                     "all booked on %s.",
                     row->number, moment_format_date(*day * SECONDS_PER_DAY));
    return true;
}

/* The first day of the week that a date stands for. Under a header that does not say which end of
 * the week that is, it starts a week whose first column is its weekday, ends one whose last is, and
 * else lies in a week from Monday. Only a Sunday beside columns without one is unclear. */
static bool start_of_week(struct table *table, const struct sheet_row *row, enum column column,
                          int64_t day, int64_t *start)
{
    int first = 0;
    int last = 0;
    for (size_t i = 0; i < table->headings.count; i++) {
        int weekday = table->headings.items[i].weekday;
        first = first ? first : weekday;
        last = weekday ? weekday : last;
    }
    int weekday = day_weekday(day);
    bool is_number =
        column == COLUMN_WEEK && !spellings_looks_like_date(table_text(table, row, column));
    bool is_end =
        column == COLUMN_WEEK_ENDING || column == COLUMN_END_DATE || column == COLUMN_FINISH;
    bool is_start = column == COLUMN_WEEK_STARTING || column == COLUMN_START;
    if (is_start || (!is_end && weekday == first))
        *start = day;
    else if (is_end || (weekday == last && !is_number))
        *start = day - 6;
    else if (weekday != SUNDAY)
        *start = day - (weekday - MONDAY) - (first == SUNDAY);
    else
        return table_fault(table, row, table->positions[column],
                           "This Sunday may start the week or end it. Say which: "
                           "?columns=weekStarting:%.40s or ?columns=weekEnding:%.40s.",
                           table_heading(table, column)->text, table_heading(table, column)->text);
    return true;
}

/* As when a week from Monday to Sunday is said to end on Friday, and has hours on Saturday. */
static void warn_of_wrapping(struct table *table, const struct sheet_row *row, const int64_t *days)
{
    size_t previous = 0;
    for (size_t position = 1; position <= table->headings.count; position++) {
        int64_t day = days[position - 1];
        if (day == NO_TIME)
            continue;
        if (previous && day == days[previous - 1] - 6 && *sheet_cell(row, position).text)
            warnings_add(
                table->warnings, "week-assumed", 0,
                "In row %zu, %.20s was taken for %s, which is before the column to its left.",
                row->number, table_column_title(table, position),
                moment_format_date(day * SECONDS_PER_DAY));
        previous = position;
    }
}

bool timesheet_times_week(struct table *table, const struct sheet_row *row, int64_t *days)
{
    int64_t start = NO_TIME;
    for (size_t i = 0; i < table->headings.count; i++) {
        const struct heading *heading = &table->headings.items[i];
        days[i] = NO_TIME;
        if (heading->date) {
            struct date_time read;
            const char *fault =
                spellings_date(table->locale, (struct cell){.text = heading->date}, &read);
            if (fault)
                return table_fault(table, row, i + 1, "%s", fault);
            days[i] = read.day;
        }
        if (!heading->weekday)
            continue;
        if (start == NO_TIME) {
            enum column column = first_filled(table, row, week_sources);
            int64_t day = 0;
            if (!column)
                return refuse_undated(table, row, week_sources);
            if (!read_day(table, row, column, &day) ||
                !start_of_week(table, row, column, day, &start))
                return false;
        }
        days[i] = start + (heading->weekday - day_weekday(start) + 7) % 7;
    }
    warn_of_wrapping(table, row, days);
    return true;
}

/* The time of day from one column, and the date from that or from another. */
static struct date_time read_moment(struct table *table, const struct sheet_row *row,
                                    enum column time_in, enum column date_in, bool needed)
{
    struct date_time moment = {NO_TIME, NO_TIME};
    struct date_time date = {NO_TIME, NO_TIME};
    struct cell cell = table_cell(table, row, time_in);
    if (needed ? !cells_time(table, row, time_in, &moment)
               : spellings_time(table->locale, cell, &moment) != NULL)
        moment = date;
    if (date_in && spellings_date(table->locale, table_cell(table, row, date_in), &date))
        date = (struct date_time){NO_TIME, NO_TIME};
    if (moment.day == NO_TIME)
        moment.day = date.day;
    if (!table_has(table, time_in))
        moment.seconds = date.seconds;
    /* A workbook shows midnight as a bare date. */
    if (moment.seconds == NO_TIME && cell.is_exact && *cell.text)
        moment.seconds = 0;
    return moment;
}

/* A bare number is minutes if it is too much for hours, and hours if it is too little for minutes.
 */
static double break_of(struct table *table, const struct sheet_row *row)
{
    size_t position = table->positions[COLUMN_BREAK];
    struct date_time from = read_moment(table, row, COLUMN_BREAK_START, COLUMN_NONE, true);
    struct date_time until = read_moment(table, row, COLUMN_BREAK_FINISH, COLUMN_NONE, true);
    if (from.seconds != NO_TIME && until.seconds != NO_TIME)
        return (double)((until.seconds - from.seconds + SECONDS_PER_DAY) % (SECONDS_PER_DAY / 2));
    double number = cells_figure(table, row, position);
    const char *text = table_text(table, row, COLUMN_BREAK);
    bool is_bare =
        !text[strspn(text, "0123456789.,")] && !table_heading(table, COLUMN_BREAK)->measure.unit;
    if (is_bare && number > 2 && number < 5)
        table_fault(table, row, position,
                    "This may be hours or minutes. Say which: ?columns=break/hour:%.40s.",
                    table_column_title(table, position));
    struct length_of_time length;
    if (!cells_length(table, row, position, number >= 5 ? "minute" : "hour", &length))
        return 0;
    return fabs(length.duration.seconds);
}

double timesheet_times_worked(struct table *table, const struct sheet_row *row, bool needed)
{
    if (!table_has(table, COLUMN_FINISH) && !table_has(table, COLUMN_END_DATE))
        return NAN;
    struct date_time start = read_moment(table, row, COLUMN_START, COLUMN_DATE, needed);
    struct date_time finish = read_moment(table, row, COLUMN_FINISH, COLUMN_END_DATE, needed);
    size_t position = table->positions[COLUMN_FINISH];
    if (start.seconds == NO_TIME || finish.seconds == NO_TIME) {
        if (needed &&
            (*table_text(table, row, COLUMN_START) || *table_text(table, row, COLUMN_FINISH)))
            table_fault(table, row, position,
                        "The row has no hours, and so needs both a start and "
                        "a finish with a time of day.");
        return NAN;
    }
    int64_t seconds = finish.seconds - start.seconds;
    bool has_dates = start.day != NO_TIME && finish.day != NO_TIME;
    if (has_dates)
        seconds += (finish.day - start.day) * SECONDS_PER_DAY;
    else if (seconds < 0 && seconds + SECONDS_PER_DAY <= LONGEST_NIGHT_SHIFT)
        seconds += SECONDS_PER_DAY;
    double worked = (double)seconds - (seconds > 0 ? break_of(table, row) : 0);
    if (worked >= 0)
        return worked;
    if (needed)
        table_fault(table, row, position,
                    "This is before the start, or the break is longer than the shift. Write the "
                    "afternoon as 16:30 or 4:30 PM.");
    return NAN;
}
