#include "model/exchange/sheets/sheets.h"

#include "model/base/message.h"
#include "model/entities/currency.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/bill_rows.h"
#include "model/exchange/sheets/date_spellings.h"
#include "model/exchange/sheets/header.h"
#include "model/exchange/sheets/resource_rows.h"
#include "model/exchange/sheets/task_rows.h"
#include "model/exchange/sheets/timesheet_rows.h"
#include "model/views/reply_values.h"
#include "model/views/values_json.h"

/* Code, Name, Quantity, Unit and Rate are a bill, unless each row is about a resource that the
 * project has. Both may be numbered from 1, so a mere number needs the name to be the same too. */
static bool is_about_resources(struct table *table)
{
    bool is_about_them = table->first < table->sheet.count;
    for (size_t i = table->first; is_about_them && i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        const char *code = table_text(table, row, COLUMN_CODE);
        const char *name = table_text(
            table, row, table_has(table, COLUMN_NAME) ? COLUMN_NAME : COLUMN_DESCRIPTION);
        table_begin_row(table);
        const char *reference =
            *code ? scratch_format("code:%s", code) : table_text(table, row, COLUMN_GLOBAL_ID);
        entity_id resource =
            id_list_first(reference_matches(table->graph, &resource_selector, reference));
        is_about_them =
            resource && (!*code || code[strspn(code, "0123456789.")] ||
                         text_alike(name, graph_text(table->graph, resource, ATTR_Name)));
        table_end_row(table);
    }
    return is_about_them;
}

static void note_project(struct table *table, const struct graph *graph)
{
    const char *currency = currency_of_project(graph);
    table->graph = graph;
    table->currency = currency && strlen(currency) == 3 ? scratch_text(currency, 3) : NULL;
    struct id_list units = graph_of_type(graph, IfcContextDependentUnit);
    for (size_t i = 0; i < units.count; i++) {
        const char *name = graph_text(graph, units.items[i], ATTR_Name);
        SCRATCH_PUSH(&table->own_units, scratch_format("%s", name ? name : ""));
    }
}

bool sheets_merge(struct table *table, struct planner *planner)
{
    static void (*const merge[SHEET_KIND_COUNT])(struct table *, struct planner *) = {
        resource_rows_merge, timesheet_rows_merge, task_rows_merge, bill_rows_merge};
    struct error *error = planner->edit->error;
    note_project(table, planner->timelines.graph);
    if (table->kind == SHEET_BILL && !table->options.kind && !table->options.bill &&
        is_about_resources(table)) {
        table->options.kind = sheet_kind_names[SHEET_RESOURCES];
        if (!header_find(table, error))
            return false;
    }
    merge[table->kind](table, planner);
    return !error->code && table_check_faults(table, error);
}

/* Such as "hour", "EUR" or "EUR/day". */
static const char *unit_of_heading(const struct table *table, const struct heading *heading)
{
    enum column column = heading->column;
    const char *unit = measure_format(heading->measure);
    if (column_content(column) != HOLDS_FIGURES)
        return NULL;
    if (heading->is_percent)
        return "%";
    if (!unit && table->kind == SHEET_TIMESHEET &&
        (column == COLUMN_HOURS || column == COLUMN_OVERTIME || column == COLUMN_TOTAL_HOURS))
        return "hour";
    if (unit && heading->currency)
        return scratch_format("%s/%s", heading->currency, unit);
    return unit ? unit : heading->currency;
}

json_t *sheets_understanding(const struct table *table)
{
    json_t *columns = json_array();
    for (size_t i = 0; i < table->headings.count; i++) {
        const struct heading *heading = &table->headings.items[i];
        json_t *column = json_pack("{sO}", "header", payload_text(heading->text));
        if (heading->column && table->first) {
            payload_put(column, "readAs", payload_text(column_name(heading->column)));
            payload_put(column, "unit", payload_text(unit_of_heading(table, heading)));
            payload_put(column, "rateName", payload_text(heading->rate_name));
        }
        json_array_append(columns, column);
    }
    return json_pack("{ss sO}", "kind", sheet_kind_names[table->kind], "columns", columns);
}

static bool is_figure(const char *text)
{
    return spellings_looks_numeric(text) &&
           (!spellings_looks_like_date(text) || !text[strspn(text, "0123456789.,")]);
}

/* These name every column, however long that makes them. */
static void add_column_warning(json_t *report, const char *code, struct name_list titles,
                               const char *before, const char *after)
{
    if (!titles.count)
        return;
    SCRATCH_PUSH(&titles, NULL);
    json_array_append(
        payload_member(report, "warnings"),
        json_pack("{ss sO si}", "code", code, "detail",
                  payload_text(text_concatenate(NAMES(before, text_join(titles.items), after))),
                  "count", 1));
}

static void warn_of_unread(const struct table *table, json_t *report)
{
    struct name_list unread = {0};
    struct name_list numeric = {0};
    size_t count = table->headings.count;
    for (size_t i = table->first; i < table->sheet.count; i++)
        count = table->sheet.items[i].count > count ? table->sheet.items[i].count : count;
    for (size_t position = 1; position <= count && unread.count < 200; position++) {
        bool has_heading = position <= table->headings.count;
        if (has_heading && table->headings.items[position - 1].column)
            continue;
        struct column_sample sample = table_sample(table, position, is_figure);
        const char *title = message_format("%.100s", table_column_title(table, position));
        if (sample.filled || (has_heading && *table->headings.items[position - 1].text))
            SCRATCH_PUSH(&unread, title);
        if (sample.passed)
            SCRATCH_PUSH(&numeric, title);
    }
    add_column_warning(report, "unused-columns", unread, "These columns were not read: ", ".");
    add_column_warning(report, "unread-numbers", numeric,
                       "These columns hold numbers, and count for nothing: ",
                       ". If one should, say what it is with ?columns=.");
}

void sheets_report(const struct table *table, json_t *report)
{
    json_object_update(report, sheets_understanding(table));
    payload_put(report, "bill", reference_to_json(table->graph, table->schedule));
    json_t *replaced = json_array();
    for (size_t i = 0; i < table->replaced.count; i++) {
        const struct replaced_day *day = &table->replaced.items[i];
        json_t *item = json_object();
        reply_put_name(table->graph, item, "resource", day->resource);
        payload_put(item, "date", reply_date(day->day));
        payload_put(item, "workHours", payload_number(day->hours));
        payload_put(item, "cost", payload_number(day->cost));
        json_array_append(replaced, item);
    }
    payload_put(report, "replaced", payload_unless_empty(replaced));
    warn_of_unread(table, report);
}
