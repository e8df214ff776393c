#include "model/exchange/sheets/timesheet_lines.h"

#include <math.h>
#include <stdlib.h>

#include "model/engine/money.h"
#include "model/entities/working_time.h"
#include "model/exchange/sheets/cells.h"
#include "model/time/moment.h"

void timesheet_lines_free(struct timesheet_lines *all)
{
    memory_free(all->lines.items);
    memory_free(all->hours.items);
}

double timesheet_lines_work(const struct timesheet_lines *all, const struct timesheet_line *line)
{
    double seconds = 0;
    for (size_t i = 0; i < line->hours_count; i++)
        seconds += all->hours.items[line->first_hours + i].seconds;
    return seconds;
}

/* How many of what a price is per the row has. NAN if the row is not all of that. */
static double count_priced(const struct row_hours *read, const struct amount *quantity,
                           struct measure per)
{
    if (!read->count) {
        bool fits =
            !per.unit || !quantity->measure.unit || text_alike(quantity->measure.unit, per.unit);
        return fits ? quantity->value / (per.unit ? per.count : 1) : NAN;
    }
    if (!per.unit)
        per = measure_read("hour");
    for (size_t i = 1; i < read->count; i++) {
        if (!text_equal(read->items[i].hours.name, read->items[0].hours.name))
            return NAN;
    }
    if (measure_dimension(per) != DIMENSION_TIME)
        return NAN;
    struct usual_lengths usual = working_time_lengths(read->table->graph, read->resource);
    return timesheet_hours_sum(read) /
           (per.count * unit_working_seconds(unit_named(per.unit), usual));
}

/* What the row's Cost comes to, which may be that of an hour or of a unit. NAN if there is none. */
static double read_invoiced(const struct row_hours *read)
{
    struct table *table = read->table;
    const struct heading *heading = table_heading(table, COLUMN_COST);
    size_t position = table->positions[COLUMN_COST];
    struct amount cost;
    struct amount quantity;
    bool is_used = cells_quantity(table, read->row, COLUMN_QUANTITY_UNIT, &quantity) || read->count;
    if (!cells_amount(table, read->row, position, &cost)) {
        /* An amount with nothing to price is an expense. */
        if (timesheet_hours_sum(read) == 0 && quantity.value == 0)
            cells_amount(table, read->row, table->positions[COLUMN_TOTAL], &cost);
        return cost.value != 0 ? cost.value : NAN;
    }
    if (cost.value == 0 && timesheet_hours_sum(read) != 0)
        warnings_add(table->warnings, "cost-of-zero", 0,
                     "By %.40s, the hours of row %zu cost nothing. To have the rates price them, "
                     "say ?columns=none:%.40s.",
                     heading->text, read->row->number, heading->text);
    struct measure per = cost.measure.unit ? cost.measure : heading->measure;
    if (!per.unit && !heading->is_per && !cost.is_percent)
        return cost.value;
    double count = cost.is_percent ? NAN : count_priced(read, &quantity, per);
    if (isnan(count))
        table_fault(table, read->row, position,
                    "This is a price for one unit, but the row is in another, or has several sorts "
                    "of hours. To have the rates price it, say ?columns=none:%.40s.",
                    heading->text);
    return is_used ? cost.value * count : NAN;
}

/* A line for each of the row's days. What is invoiced is shared among them by their hours. */
static void add_lines(struct timesheet_lines *all, const struct row_hours *read,
                      struct timesheet_line line, double invoiced)
{
    int64_t scale = money_scale(read->table->currency);
    int64_t minor = 0;
    bool is_shared =
        read->days.count > 1 && !isnan(invoiced) && money_round(invoiced, scale, &minor);
    double whole = 0;
    int64_t last_day = read->days.items[read->days.count - 1];
    for (size_t i = 0; i < read->count; i++) {
        whole += read->items[i].hours.seconds;
        last_day = i ? later(last_day, read->items[i].day) : read->items[i].day;
    }
    double so_far = 0;
    for (size_t i = 0; i < read->days.count; i++) {
        line.day = read->days.items[i];
        line.first_hours = (uint32_t)all->hours.count;
        for (size_t j = 0; j < read->count; j++) {
            if (read->items[j].day == line.day)
                VECTOR_PUSH(&all->hours, read->items[j].hours);
        }
        line.hours_count = (uint32_t)all->hours.count - line.first_hours;
        line.is_of_row = line.day == last_day;
        line.invoiced = line.is_of_row ? invoiced : NAN;
        if (is_shared && whole > 0 && line.hours_count) {
            int64_t before = money_part(minor, so_far / whole);
            so_far += timesheet_lines_work(all, &line);
            line.invoiced = (double)(money_part(minor, so_far / whole) - before) / (double)scale;
        }
        VECTOR_PUSH(&all->lines, line);
    }
}

void timesheet_lines_add(struct timesheet_lines *all, struct table *table,
                         struct timesheet_line line)
{
    size_t faults = table->fault_count;
    struct row_hours read = timesheet_hours_read(table, line.row, line.resource);
    line.has_quantity = !read.are_from_quantity;
    if (table->fault_count > faults || !line.resource)
        return;
    double invoiced = read_invoiced(&read);
    struct amount expense;
    cells_amount(table, line.row, table->positions[COLUMN_EXPENSE], &expense);
    cells_number(table, line.row, COLUMN_COMPLETION);
    if (table->fault_count > faults)
        return;
    add_lines(all, &read, line, invoiced);
    if (expense.value == 0)
        return;
    line.day = read.days.items[read.days.count - 1];
    line.invoiced = expense.value;
    line.is_expense = true;
    VECTOR_PUSH(&all->lines, line);
}
