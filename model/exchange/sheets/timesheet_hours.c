#include "model/exchange/sheets/timesheet_hours.h"

#include <math.h>

#include "model/engine/rate.h"
#include "model/entities/edit.h"
#include "model/entities/resource_classes.h"
#include "model/entities/working_time.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/timesheet_columns.h"
#include "model/exchange/sheets/timesheet_times.h"
#include "model/exchange/sheets/totals.h"
#include "model/time/moment.h"

double timesheet_hours_in_cell(struct table *table, const struct sheet_row *row, size_t position,
                               entity_id resource)
{
    struct length_of_time length;
    /* Where there is no quantity, a column Unit is about the hours. */
    const char *unit =
        table_has(table, COLUMN_QUANTITY) ? "" : table_text(table, row, COLUMN_QUANTITY_UNIT);
    struct measure measure = measure_read(unit);
    if (!cells_length(table, row, position, measure_is_period(measure) ? measure.unit : "hour",
                      &length))
        return NAN;
    double seconds = length.duration.seconds;
    if (duration_has_days(length.duration))
        seconds = working_time_seconds(
            table->graph, resource ? resource : project_entity(table->graph), length.duration);
    /* Trackers write seconds or minutes under a header that names no unit. */
    const struct heading *heading = &table->headings.items[position - 1];
    const char *text = sheet_cell(row, position).text;
    if (seconds > 2 * SECONDS_PER_DAY && !heading->measure.unit &&
        meaning_rank(&heading->meaning, "duration, time") && !heading->is_told &&
        !text[strspn(text, "0123456789")]) {
        table_fault(
            table, row, position,
            "This may be hours, minutes or seconds. Say which, as in ?columns=hours/minute:%.40s.",
            heading->text);
        return NAN;
    }
    if (fabs(seconds) <= 1e11 && length.duration.months == 0 && !length.is_elapsed)
        return seconds;
    table_fault(table, row, position, "This can't be counted as hours of work.");
    return NAN;
}

static double seconds_at(struct row_hours *read, size_t position)
{
    return timesheet_hours_in_cell(read->table, read->row, position, read->resource);
}

static bool is_regular(const char *name)
{
    return text_equal(name, "Standard");
}

/* For hours under a header that names no rate. */
static const char *name_of_row(const struct row_hours *read)
{
    const char *name = table_text(read->table, read->row, COLUMN_RATE_NAME);
    const char *if_yes = table_heading(read->table, COLUMN_RATE_NAME)->rate_name;
    if (if_yes) {
        struct meaning answer = meaning_of(name);
        return meaning_is(&answer, "yes") ? if_yes : "Standard";
    }
    return *name ? name : "Standard";
}

static void add_hours(struct row_hours *read, int64_t day, struct line_hours hours)
{
    SCRATCH_PUSH(read, ((struct dated_hours){hours, day}));
}

double timesheet_hours_sum(const struct row_hours *read)
{
    struct bookings all = {0};
    for (size_t i = 0; i < read->count; i++)
        bookings_add(&all, read->items[i].hours.name, read->items[i].hours.seconds);
    return bookings_work(all);
}

static bool are_equal(double a, double b)
{
    return totals_agree(a / SECONDS_PER_HOUR, b / SECONDS_PER_HOUR, 2);
}

static void refuse_total(struct row_hours *read, size_t position, double stated, double sum)
{
    const char *title = table_column_title(read->table, position);
    table_fault(read->table, read->row, position,
                "This is %g hours, but the row's other hours come to %g. Name any that were not "
                "read with ?columns=hours:HEADER, or leave this out with ?columns=none:%.40s.",
                stated / SECONDS_PER_HOUR, sum / SECONDS_PER_HOUR, title);
}

/* Reads the columns of hours that are for no day of their own. Says whether one is of plain hours.
 */
static bool read_undated_hours(struct row_hours *read, int64_t day)
{
    const struct table *table = read->table;
    bool has_plain = false;
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (!timesheet_columns_are_hours(heading) || heading_is_for_a_day(heading))
            continue;
        double seconds = seconds_at(read, position);
        bool is_plain = !heading->rate_name || is_regular(heading->rate_name);
        if (isnan(seconds) || (seconds == 0 && !is_plain))
            continue;
        has_plain = has_plain || is_plain;
        add_hours(read, day,
                  (struct line_hours){heading->rate_name ? heading->rate_name : name_of_row(read),
                                      seconds, position});
    }
    return has_plain;
}

static void compare_with_clock(struct row_hours *read, double worked)
{
    struct table *table = read->table;
    double sum = timesheet_hours_sum(read);
    if (!read->count || isnan(worked) || sum <= worked + 15 * SECONDS_PER_MINUTE)
        return;
    const struct line_hours *first = &read->items[0].hours;
    for (size_t i = 1; i < read->count && !is_regular(first->name); i++)
        first = &read->items[i].hours;
    const struct heading *heading = &table->headings.items[first->position - 1];
    if (are_equal(first->seconds, worked) && !heading->rate_name && !heading->is_told)
        table_fault(
            table, read->row, first->position,
            "These hours fill the time from start to finish, so they may include the overtime. Say "
            "?columns=totalHours:%.40s if they do, or else ?columns=hours:%.40s.",
            heading->text, heading->text);
    else
        warnings_add(table->warnings, "hours-exceed-times", 0,
                     "Row %zu has %g hours, but only %g lie between its start and its finish, less "
                     "any break.",
                     read->row->number, sum / SECONDS_PER_HOUR, worked / SECONDS_PER_HOUR);
}

/* A quantity of time is work, if the resource does any. */
static bool read_quantity_as_hours(struct row_hours *read, int64_t day)
{
    struct table *table = read->table;
    entity_id resource = read->resource;
    struct amount quantity;
    if (!resource || !resource_class_of(table->graph, resource)->works ||
        !cells_quantity(table, read->row, COLUMN_QUANTITY_UNIT, &quantity))
        return false;
    const struct heading *heading = table_heading(table, COLUMN_QUANTITY);
    if (!quantity.measure.unit && !heading->is_told && meaning_is(&heading->meaning, "units"))
        table_fault(table, read->row, table->positions[COLUMN_QUANTITY],
                    "These may be hours or something else. Say which: ?columns=hours:%.40s or "
                    "?columns=quantity:%.40s.",
                    heading->text, heading->text);
    if (measure_dimension(quantity.measure) != DIMENSION_TIME)
        return false;
    double each = unit_working_seconds(unit_named(quantity.measure.unit),
                                       working_time_lengths(table->graph, resource));
    add_hours(read, day,
              (struct line_hours){name_of_row(read), round(quantity.value * each),
                                  table->positions[COLUMN_QUANTITY]});
    return true;
}

/* Plain hours that the row does not give are what its total, or else its times of day, leave over
 * after the others. */
static void read_one_day(struct row_hours *read)
{
    struct table *table = read->table;
    int64_t day = 0;
    timesheet_times_day(table, read->row, &day);
    SCRATCH_PUSH(&read->days, day);
    size_t faults = table->fault_count;
    bool has_plain = read_undated_hours(read, day);
    size_t position = table->positions[COLUMN_TOTAL_HOURS];
    double total = seconds_at(read, position);
    if (table->fault_count > faults)
        return;
    double worked = timesheet_times_worked(table, read->row, !has_plain && isnan(total));
    double sum = timesheet_hours_sum(read);
    double whole = isnan(total) ? worked : total;
    position = isnan(total) ? table->positions[COLUMN_FINISH] : position;
    if (!isnan(whole) && (has_plain ? !isnan(total) && !are_equal(total, sum)
                                    : sum != 0 && whole < sum && !are_equal(whole, sum)))
        refuse_total(read, position, whole, sum);
    else if (!has_plain && !isnan(whole) && (sum == 0 || !are_equal(whole, sum)))
        add_hours(read, day, (struct line_hours){name_of_row(read), whole - sum, position});
    compare_with_clock(read, worked);
    if (!read->count && read_quantity_as_hours(read, day))
        read->are_from_quantity = true;
}

/* Turns the last plain hours of the week into the hours of a premium rate. */
static void move_to_premium(struct row_hours *read, size_t dated_count, struct line_hours premium)
{
    while (premium.seconds > 0) {
        struct dated_hours *last = NULL;
        for (size_t i = 0; i < dated_count; i++) {
            struct dated_hours *one = &read->items[i];
            if (one->hours.seconds > 0 && (!last || one->day > last->day))
                last = one;
        }
        if (!last)
            return;
        struct line_hours moved = premium;
        moved.seconds = fmin(premium.seconds, last->hours.seconds);
        last->hours.seconds -= moved.seconds;
        premium.seconds -= moved.seconds;
        add_hours(read, last->day, moved);
    }
}

/* A weekly row may end in its regular hours and its overtime. Those or its total must tell whether
 * the overtime is among the days' hours or on top of them. It goes to the end of the week. */
static void read_week_summary(struct row_hours *read)
{
    struct table *table = read->table;
    struct row_hours summary = {.table = table, .row = read->row, .resource = read->resource};
    size_t dated_count = read->count;
    bool has_regular = read_undated_hours(&summary, 0);
    double days = timesheet_hours_sum(read);
    double premium = 0;
    int64_t last_day = read->days.items[0];
    bool days_name_rates = false;
    for (size_t i = 0; i < dated_count; i++) {
        last_day = i ? later(last_day, read->items[i].day) : read->items[i].day;
        days_name_rates |=
            table->headings.items[read->items[i].hours.position - 1].rate_name != NULL;
    }
    for (size_t i = 0; i < summary.count && !days_name_rates; i++)
        premium += is_regular(summary.items[i].hours.name) ? 0 : summary.items[i].hours.seconds;
    size_t position = table->positions[COLUMN_TOTAL_HOURS];
    double total = seconds_at(read, position);
    if (isnan(total) && has_regular) {
        total = timesheet_hours_sum(&summary);
        position = summary.items[0].hours.position;
    }
    bool is_among = are_equal(total, days);
    if (isnan(total) && summary.count && premium != 0)
        table_fault(table, read->row, summary.items[0].hours.position,
                    "These hours may be among those of the days, or on top of them. Add a column "
                    "Total hours, or leave them out with ?columns=none:HEADER.");
    else if (!isnan(total) && !is_among && !are_equal(total, days + premium))
        refuse_total(read, position, total, days);
    for (size_t i = 0; i < summary.count && premium != 0; i++) {
        struct line_hours hours = summary.items[i].hours;
        if (is_regular(hours.name))
            continue;
        if (is_among)
            move_to_premium(read, dated_count, hours);
        else
            add_hours(read, last_day, hours);
        warnings_add(table->warnings, "overtime-day-assumed", 0,
                     "Row %zu gives %.40s for the whole week, so that was booked at its end.",
                     read->row->number, hours.name);
    }
}

static void read_week(struct row_hours *read)
{
    struct table *table = read->table;
    int64_t *days = scratch(table->headings.count * sizeof *days);
    size_t faults = table->fault_count;
    if (!timesheet_times_week(table, read->row, days))
        return;
    for (size_t i = 0; i < table->headings.count; i++) {
        if (days[i] == NO_TIME)
            continue;
        const char *name = table->headings.items[i].rate_name;
        double seconds = seconds_at(read, i + 1);
        SCRATCH_PUSH(&read->days, days[i]);
        if (!isnan(seconds) && seconds != 0)
            add_hours(read, days[i],
                      (struct line_hours){name ? name : name_of_row(read), seconds, i + 1});
    }
    integer_list_sort_distinct(&read->days);
    if (table->fault_count == faults && read->days.count)
        read_week_summary(read);
}

struct row_hours timesheet_hours_read(struct table *table, const struct sheet_row *row,
                                      entity_id resource)
{
    struct row_hours read = {.table = table, .row = row, .resource = resource};
    if (timesheet_columns_are_weekly(table))
        read_week(&read);
    else
        read_one_day(&read);
    return read;
}
