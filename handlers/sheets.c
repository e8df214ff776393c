#include "handlers/sheets.h"

#include "handlers/imports.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/export_rows.h"
#include "model/exchange/sheets/header.h"
#include "model/exchange/sheets/lookup.h"
#include "model/exchange/sheets/sheets.h"
#include "model/formats/archive.h"
#include "model/formats/csv_reader.h"
#include "model/formats/csv_writer.h"
#include "model/formats/xlsx_reader.h"
#include "model/formats/xlsx_writer.h"
#include "model/plan/ripple.h"
#include "model/views/kinds/accounts.h"
#include "model/views/object.h"

static bool merge(struct call *call, void *context, bool is_new)
{
    struct planner *planner = call->planner;
    struct table *table = context;
    (void)is_new;
    if (!sheets_merge(table, planner) || !planner_finish(planner))
        return false;
    call->reply = import_report(planner->timelines.graph, table->sheet.format, table->created,
                                table->updated, table->warnings);
    sheets_report(table, call->reply);
    return true;
}

/* A cover sheet may come first, so the first with a header is read, unless the request names one.
 */
static bool read_workbook(struct call *call, struct table *table)
{
    enum {
        MOST_TRIED = 8
    };
    const char *wanted = call_parameter(call, "sheet");
    struct xlsx_input input = {
        .file = call->request->body,
        .sheet_name = wanted,
        .most_bytes = call->service->max_upload,
        .if_no_workbook = "This ZIP archive holds neither an .ifc model nor an xlsx workbook. Save "
                          "a sheet as .xlsx or CSV.",
    };
    for (size_t i = 0; xlsx_read(&input, &table->sheet, call->error); i++) {
        struct name_list names = table->sheet.names;
        bool is_found = header_find(table, call->error);
        if (is_found && !wanted && names.count > 1)
            warnings_add(table->warnings, "unused-sheets", 0,
                         "Only the sheet \"%.40s\" was read. ?sheet= picks another of: %.200s.",
                         names.items[i], text_join(names.items));
        if (table->first || wanted || i + 1 >= names.count || i == MOST_TRIED)
            return is_found;
        *call->error = (struct error){0};
        input.sheet_name = names.items[i + 1];
    }
    return false;
}

static bool read_options(struct call *call, struct table *table)
{
    const char *mode = call_parameter(call, "mode");
    const char *decimal = "";
    const char *order = "";
    table->options = (struct sheet_options){.columns = call_parameter(call, "columns"),
                                            .usual_type = call_parameter(call, "type"),
                                            .project = call->project_name,
                                            .source = call_parameter(call, "source"),
                                            .bill = call_parameter(call, "bill"),
                                            .adds = text_alike(mode, "add")};
    if (mode && !table->options.adds)
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "A sheet always merges, so its only \"mode\" is add, for a timesheet.");
    if (!call_choice(call, "kind", sheet_kind_names, &table->options.kind) ||
        !call_choice(call, "decimal", NAMES("point", "comma"), &decimal) ||
        !call_choice(call, "dateOrder", NAMES("dmy", "mdy"), &order))
        return false;
    if (table->options.bill && !table->options.kind)
        table->options.kind = sheet_kind_names[SHEET_BILL];
    table->locale = (struct sheet_locale){.first = *order};
    if (*decimal)
        table->locale.decimal = text_equal(decimal, "point") ? '.' : ',';
    return true;
}

static bool read_table(struct call *call, struct table *table)
{
    const struct blob *file = call->request->body;
    bool is_read = archive_is_zip(file) ? read_workbook(call, table)
                                        : csv_read(file, call_parameter(call, "encoding"),
                                                   &table->sheet, table->warnings, call->error) &&
                                              header_find(table, call->error);
    if (is_read && table->options.adds && table->kind != SHEET_TIMESHEET)
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Only a timesheet takes a \"mode\". Any other sheet merges.");
    return is_read;
}

bool import_sheet(struct call *call)
{
    struct table *table = scratch_zeroed(sizeof *table);
    table->warnings = scratch_zeroed(sizeof *table->warnings);
    bool is_imported =
        read_options(call, table) && read_table(call, table) &&
        import_by_merging(call, (struct merger){merge, table, table->kind != SHEET_TIMESHEET});
    /* Work that was given up has lost the memory in which it read the columns. */
    enum error_code code = call->error->code;
    bool is_given_up =
        code == ERROR_TOO_LARGE || code == ERROR_OUT_OF_MEMORY || code == ERROR_CLIENT_GONE;
    if (!is_imported && !is_given_up && table->headings.count)
        call->response->understood = sheets_understanding(table);
    return is_imported;
}

static bool read_kind(struct call *call, enum sheet_kind *kind)
{
    const char *name =
        sheet_kind_names[call_parameter(call, "bill") ? SHEET_BILL : SHEET_RESOURCES];
    if (!call_choice(call, "kind", sheet_kind_names, &name))
        return false;
    for (*kind = 0; !text_equal(name, sheet_kind_names[*kind]);)
        ++*kind;
    return true;
}

static bool reply_with(struct call *call, struct sheet_export sheet, const char *name,
                       const char *format)
{
    struct buffer *out = &call->response->body.text;
    call->response->disposition = scratch_format("attachment; filename=\"%s.%s\"", name, format);
    call->response->not_carried = sheet.not_carried;
    if (text_equal(format, "xlsx")) {
        struct xlsx_layout layout = {.title = sheet.title, .columns = sheet.columns};
        call->response->content_type = XLSX_MEDIA_TYPE;
        return xlsx_write(out, layout, sheet.date_columns, sheet.rows, call->error);
    }
    call->response->content_type = "text/csv; charset=utf-8";
    csv_write_header(out, sheet.columns);
    for (size_t i = 0; i < json_array_size(sheet.rows); i++)
        csv_write_row(out, sheet.columns, json_array_get(sheet.rows, i), NULL);
    return true;
}

/* The one that ?bill= names, or else all. */
static bool find_bills(struct call *call, struct id_list *schedules)
{
    const char *name = call_parameter(call, "bill");
    struct table table = {.graph = call->graph};
    struct name_index index = lookup_index(call->graph, &cost_schedule_selector);
    *schedules =
        name ? lookup_any(&table, &index, reference_code(name) ? reference_code(name) : name)
             : object_list(call->graph, &cost_schedule_kind);
    return !name || schedules->count ||
           FAIL(call->error, ERROR_NOT_FOUND, "No cost schedule has the code or name \"%.60s\".",
                name);
}

bool export_sheet(struct call *call, const char *format)
{
    enum sheet_kind kind = SHEET_RESOURCES;
    struct id_list bills = {0};
    if (!read_kind(call, &kind))
        return false;
    const char *name = scratch_format("%s-%s", call->project_name, sheet_kind_names[kind]);
    if (kind == SHEET_RESOURCES)
        return reply_with(call, export_rows_of_resources(call->graph), call->project_name, format);
    if (kind == SHEET_TASKS)
        return reply_with(call, export_rows_of_tasks(call->graph), name, format);
    if (kind == SHEET_BILL)
        return find_bills(call, &bills) &&
               reply_with(call, export_rows_of_bills(call->graph, bills), name, format);
    return FAIL(call->error, ERROR_INVALID_PARAMETER,
                "What has been booked is at /entries?format=%s, and a blank timesheet is at "
                "/v1/template?kind=timesheet.",
                format);
}

bool get_template(struct call *call)
{
    enum sheet_kind kind = SHEET_RESOURCES;
    const char *format = "csv";
    return read_kind(call, &kind) && call_choice(call, "format", NAMES("csv", "xlsx"), &format) &&
           reply_with(call, export_rows_template(kind), sheet_kind_names[kind], format);
}
