#include "model/exchange/sheets/timesheet_rows.h"

#include <math.h>
#include <stdlib.h>

#include "model/entities/selectors.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/preparation.h"
#include "model/exchange/sheets/timesheet_columns.h"
#include "model/exchange/sheets/timesheet_days.h"
#include "model/exchange/sheets/timesheet_times.h"
#include "model/exchange/sheets/totals.h"
#include "model/time/moment.h"
#include "model/views/entries_json.h"
#include "model/views/values_json.h"

static bool has_figures(const struct table *table, const struct sheet_row *row)
{
    for (size_t i = 0; i < row->count && i < table->headings.count; i++) {
        if (column_content(table->headings.items[i].column) == HOLDS_FIGURES && *row->items[i].text)
            return true;
    }
    return false;
}

/* A row that has both a resource and a date is a total only if that is its resource. One that has
 * neither needs no label. */
static bool is_total(const struct table *table, const struct sheet_row *row)
{
    bool is_named = timesheet_names_are_given(table, row);
    bool is_dated = timesheet_times_are_given(table, row);
    const size_t *positions = table->positions;
    bool needs_name = !table->stated[COLUMN_CODE].text && !table->stated[COLUMN_RESOURCE].text &&
                      !table->stated[COLUMN_NAME].text;
    bool needs_date = positions[COLUMN_DATE] || positions[COLUMN_START];
    if (is_named && is_dated) {
        for (const enum column *key =
                 (const enum column[]){COLUMN_CODE, COLUMN_RESOURCE, COLUMN_NAME, COLUMN_NONE};
             *key; key++) {
            if (strcasestr(table_text(table, row, *key), "total") &&
                words_total_label(table_text(table, row, *key)) == LABEL_TOTAL)
                return true;
        }
        return false;
    }
    if (!is_named && !is_dated && (needs_name || needs_date) && has_figures(table, row))
        return true;
    enum total_label label = totals_label(table, row);
    if (label == LABEL_MAYBE_TOTAL)
        return is_dated
                   ? needs_name
                   : needs_date || strcasestr(table_text(table, row, COLUMN_TASK), "total") == NULL;
    return label != LABEL_NO_TOTAL;
}

/* A total's hours may be in a format that shows only what is over whole days. */
static void check_total_hours(struct table *table, const enum row_role *roles, size_t position)
{
    double *hours = memory_zeroed(table->sheet.count * sizeof *hours);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        struct sheet_row *row = &table->sheet.items[i];
        if (roles[i] == ROW_TOTAL && position <= row->count)
            row->items[position - 1].hides_days = false;
        table_begin_row(table);
        /* A bad cell gets its fault when its row is read. */
        struct table quiet = *table;
        quiet.lasting = NULL;
        quiet.faults = (struct row_faults){0};
        hours[i] = timesheet_hours_in_cell(&quiet, row, position, 0) / SECONDS_PER_HOUR;
        table_end_row(table);
    }
    totals_check(table, roles, hours, position);
    memory_free(hours);
}

static void pass_over_totals(struct table *table)
{
    const enum row_role *roles = totals_find(table, is_total);
    bool has_total = false;
    for (size_t i = 0; i < table->sheet.count; i++)
        has_total = has_total || roles[i] == ROW_TOTAL;
    for (size_t position = 1; has_total && position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        enum column column = heading->column;
        if (timesheet_columns_are_hours(heading) || column == COLUMN_TOTAL_HOURS)
            check_total_hours(table, roles, position);
        else if (column == COLUMN_EXPENSE || column == COLUMN_TOTAL ||
                 (column == COLUMN_COST && !heading->is_per))
            totals_check_numbers(table, roles, position);
    }
    totals_remove(table, roles);
}

/* Of the resources that a person or a machine fulfils, the one that is planned for a line. */
static void choose_fulfilled(struct timesheet *sheet, struct timesheet_line *line)
{
    struct edit *edit = sheet->planner->edit;
    struct booking_request request = {.entry = ledger_entry_on(line->day), .task = line->task};
    line->resource = entries_resource_from_json(
        edit, reference_to_json(edit->graph, line->resource), NULL, &request);
    if (!line->resource)
        table_take_error(sheet->table, line->row, 0, edit->error);
}

static void read_row(struct timesheet *sheet, struct timesheet_names *names,
                     const struct sheet_row *row)
{
    struct table *table = sheet->table;
    if (!has_figures(table, row) && !timesheet_times_are_given(table, row) &&
        !timesheet_names_peek(names, row)) {
        warnings_add(table->warnings, "rows-passed-over", 0,
                     "Row %zu has no resource, no date and no figures, and was passed over.",
                     row->number);
        return;
    }
    struct timesheet_line line = {.row = row, .resource = timesheet_names_resource(names, row)};
    line.task = timesheet_names_task(names, row, line.resource);
    size_t first = sheet->all.lines.count;
    timesheet_lines_add(&sheet->all, table, line);
    if (!line.resource || selector_holds(&resource_selector, table->graph, line.resource))
        return;
    size_t faults = table->fault_count;
    for (size_t i = first; i < sheet->all.lines.count && table->fault_count == faults; i++)
        choose_fulfilled(sheet, &sheet->all.lines.items[i]);
    if (table->fault_count > faults)
        sheet->all.lines.count = first;
}

/* Two rows with one id would be one entry. */
static void check_ids(struct table *table)
{
    size_t position = table->positions[COLUMN_ENTRY_ID];
    json_t *rows = json_object();
    for (size_t i = table->first; position && i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        const char *id = sheet_cell(row, position).text;
        const json_t *earlier_row = *id ? payload_member(rows, id) : NULL;
        if (earlier_row)
            table_fault(table, row, position,
                        "Row %lld has this id too. Give each entry its own, or book without ids: "
                        "?columns=none:%.40s.",
                        (long long)json_integer_value(earlier_row),
                        table_column_title(table, position));
        else
            payload_put(rows, id, payload_count(row->number));
    }
}

static int compare_lines(const void *left, const void *right)
{
    const struct timesheet_line *a = left;
    const struct timesheet_line *b = right;
    if (a->resource != b->resource)
        return a->resource < b->resource ? -1 : 1;
    if (a->day != b->day)
        return a->day < b->day ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return a->is_expense - b->is_expense;
}

/* Books the lines that have ids, and takes them out of the list. */
static void book_by_id(struct timesheet *sheet)
{
    struct table *table = sheet->table;
    size_t kept = 0;
    for (size_t i = 0; i < sheet->all.lines.count; i++) {
        const struct timesheet_line *line = &sheet->all.lines.items[i];
        if (!*table_text(table, line->row, COLUMN_ENTRY_ID)) {
            sheet->all.lines.items[kept++] = *line;
            continue;
        }
        table_begin_row(table);
        timesheet_entries_put(sheet, line);
        table_end_row(table);
    }
    sheet->all.lines.count = kept;
}

static void book_by_day(struct timesheet *sheet)
{
    struct timesheet_line *lines = sheet->all.lines.items;
    size_t count = sheet->all.lines.count;
    if (count)
        qsort(lines, count, sizeof *lines, compare_lines);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && lines[end].resource == lines[first].resource &&
               lines[end].day == lines[first].day)
            end++;
        table_begin_row(sheet->table);
        timesheet_days_book(sheet, lines + first, end - first);
        table_end_row(sheet->table);
    }
}

static void compare_costs(const struct timesheet *sheet)
{
    const struct table *table = sheet->table;
    if (!sheet->stated_position || totals_agree(sheet->stated, sheet->booked, table->sheet.count))
        return;
    const char *title = table_column_title(table, sheet->stated_position);
    warnings_add(
        table->warnings, "cost-differs", 0,
        "By the column %.40s, the rows come to %.2f. They were booked at %.2f. To book the "
        "sheet's figures in the place of the rates, say ?columns=cost:%.40s.",
        title, sheet->stated, sheet->booked, title);
}

void timesheet_rows_merge(struct table *table, struct planner *planner)
{
    struct timesheet sheet = {.table = table, .planner = planner};
    struct timesheet_names names = timesheet_names_begin(table);
    timesheet_columns_settle(table, &names);
    if (table->fault_count)
        return;
    preparation_run(table);
    pass_over_totals(table);
    timesheet_names_keep_project(table);
    check_ids(table);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        table_begin_row(table);
        read_row(&sheet, &names, &table->sheet.items[i]);
        table_end_row(table);
    }
    book_by_id(&sheet);
    book_by_day(&sheet);
    compare_costs(&sheet);
    timesheet_lines_free(&sheet.all);
}
