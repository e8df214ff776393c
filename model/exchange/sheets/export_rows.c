#include "model/exchange/sheets/export_rows.h"

#include <math.h>

#include "model/base/number.h"
#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/bill_figures.h"
#include "model/exchange/sheets/task_links.h"
#include "model/exchange/sheets/task_resources.h"
#include "model/views/kinds/resources.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

/* An export has GlobalId first, and a template has no use for it. */
static const struct sheet_export layouts[SHEET_KIND_COUNT] = {
    [SHEET_RESOURCES] = {.title = "Resources",
                         .columns =
                             NAMES("GlobalId", "Code", "Name", "Type", "Parent", "Description",
                                   "Usage", "Quantity", "Quantity unit", "Rate name", "Rate", "Per",
                                   "Unit", "From", "Until", "Currency", "Rate category",
                                   "Rate condition", "Value unit"),
                         .date_columns = NAMES("From", "Until")},
    [SHEET_TIMESHEET] = {.title = "Timesheet",
                         .columns = NAMES("GlobalId", "Resource", "Date", "Task", "Hours",
                                          "Overtime", "Quantity", "Unit", "Invoiced",
                                          "Completion %", "Cost code", "Note"),
                         .date_columns = NAMES("Date")},
    [SHEET_TASKS] = {.title = "Tasks",
                     .columns = NAMES("GlobalId", "Code", "Task name", "Outline level", "Duration",
                                      "Start", "Finish", "Predecessors", "Resources", "Milestone",
                                      "Complete %", "Actual start", "Actual finish", "Description"),
                     .date_columns = NAMES("Start", "Finish", "Actual start", "Actual finish")},
    [SHEET_BILL] = {.title = "Bill",
                    .columns = NAMES("GlobalId", "Bill name", "Level", "Code", "Name", "Quantity",
                                     "Unit", "Rate", "Per", "Description"),
                    .date_columns = NAMES(NULL)},
};

static struct sheet_export begin(enum sheet_kind kind)
{
    struct sheet_export sheet = layouts[kind];
    sheet.rows = json_array();
    return sheet;
}

struct sheet_export export_rows_template(enum sheet_kind kind)
{
    struct sheet_export sheet = begin(kind);
    sheet.columns++;
    return sheet;
}

static json_t *add_row(struct sheet_export *sheet, const struct graph *graph, entity_id id)
{
    json_t *row = json_object();
    payload_put(row, "GlobalId", reference_to_json(graph, id));
    payload_put(row, "Code", payload_text(code_of(graph, id)));
    json_array_append(sheet->rows, row);
    return row;
}

static void put_resource(const struct graph *graph, entity_id id, json_t *row)
{
    json_t *quantity = object_read_field(graph, &resource_kind, id, "baseQuantity");
    entity_id parent = nesting_parent(graph, &resource_selector, id);
    payload_put(row, "Name", object_read_field(graph, &resource_kind, id, "name"));
    payload_put(row, "Type", object_read_field(graph, &resource_kind, id, "type"));
    payload_put(row, "Parent",
                code_of(graph, parent) ? payload_text(code_of(graph, parent))
                                       : reference_to_json(graph, parent));
    payload_put(row, "Description", object_read_field(graph, &resource_kind, id, "description"));
    payload_put(
        row, "Usage",
        payload_member(object_read_field(graph, &resource_kind, id, "usage"), "scheduleUsage"));
    payload_put(row, "Quantity", payload_member(quantity, "value"));
    payload_put(row, "Quantity unit", payload_member(quantity, "unit"));
}

static void put_rate(const json_t *rate, json_t *row)
{
    static const char *const fields[][2] = {
        {"Rate name", "name"},           {"Rate", "appliedValue"},    {"From", "applicableDate"},
        {"Until", "fixedUntilDate"},     {"Currency", "currency"},    {"Rate category", "category"},
        {"Rate condition", "condition"}, {"Value unit", "valueUnit"},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        payload_put(row, fields[i][0], payload_member(rate, fields[i][1]));
    payload_put(row, "Per", payload_member(payload_member(rate, "unitBasis"), "value"));
    payload_put(row, "Unit", payload_member(payload_member(rate, "unitBasis"), "unit"));
}

struct sheet_export export_rows_of_resources(const struct graph *graph)
{
    struct sheet_export sheet = begin(SHEET_RESOURCES);
    struct id_list resources = row_order_ids(graph, &resource_selector);
    size_t calculated = 0;
    for (size_t i = 0; i < resources.count; i++) {
        entity_id id = resources.items[i];
        json_t *rates = object_read_field(graph, &resource_kind, id, "baseCosts");
        for (size_t j = 0; j < json_array_size(rates) || !j; j++) {
            json_t *row = add_row(&sheet, graph, id);
            const json_t *rate = json_array_get(rates, j);
            if (!j)
                put_resource(graph, id, row);
            put_rate(rate, row);
            calculated +=
                payload_member(rate, "components") && !payload_member(rate, "appliedValue");
        }
    }
    if (calculated)
        sheet.not_carried = scratch_format("rates that have only components (%zu)", calculated);
    return sheet;
}

static void put_task(const struct graph *graph, entity_id id, json_t *row)
{
    const json_t *time = object_read_field(graph, &task_kind, id, "taskTime");
    const json_t *completion = payload_member(time, "completion");
    bool is_elapsed = text_equal(payload_member_text(time, "durationType"), "ELAPSEDTIME");
    payload_put(row, "Task name", object_read_field(graph, &task_kind, id, "name"));
    payload_put(row, "Duration",
                payload_text(task_links_format_length(payload_member_text(time, "scheduleDuration"),
                                                      is_elapsed)));
    payload_put(row, "Start", payload_member(time, "scheduleStart"));
    payload_put(row, "Finish", payload_member(time, "scheduleFinish"));
    payload_put(row, "Predecessors",
                payload_text(task_links_format(
                    graph, object_read_field(graph, &task_kind, id, "predecessors"))));
    payload_put(row, "Resources", payload_text(task_resources_format(graph, id)));
    payload_put(row, "Milestone",
                payload_text(json_is_true(object_read_field(graph, &task_kind, id, "isMilestone"))
                                 ? "Yes"
                                 : "No"));
    payload_put(row, "Complete %",
                completion ? payload_number(number_tidy(100 * json_number_value(completion)))
                           : NULL);
    payload_put(row, "Actual start", payload_member(time, "actualStart"));
    payload_put(row, "Actual finish", payload_member(time, "actualFinish"));
    payload_put(row, "Description", object_read_field(graph, &task_kind, id, "description"));
}

struct sheet_export export_rows_of_tasks(const struct graph *graph)
{
    struct sheet_export sheet = begin(SHEET_TASKS);
    struct id_list tasks = row_order_ids(graph, &task_selector);
    for (size_t i = 0; i < tasks.count; i++) {
        json_t *row = add_row(&sheet, graph, tasks.items[i]);
        payload_put(
            row, "Outline level",
            payload_count(1 + nesting_ancestors(graph, &task_selector, tasks.items[i]).count));
        put_task(graph, tasks.items[i], row);
    }
    return sheet;
}

struct sheet_export export_rows_of_bills(const struct graph *graph, struct id_list schedules)
{
    struct sheet_export sheet = begin(SHEET_BILL);
    size_t calculated = 0;
    for (size_t i = 0; i < schedules.count; i++) {
        struct bill bill = bill_read(graph, schedules.items[i]);
        for (size_t j = 0; j < bill.lines.count; j++) {
            const struct bill_line *line = &bill.lines.items[j];
            struct bill_figures figures = bill_figures_of(graph, line);
            json_t *row = add_row(&sheet, graph, line->item);
            payload_put(row, "Bill name",
                        payload_text(graph_text(graph, schedules.items[i], ATTR_Name)));
            payload_put(row, "Level", payload_count(line->level));
            payload_put(row, "Name", payload_text(graph_text(graph, line->item, ATTR_Name)));
            payload_put(row, "Quantity", payload_number(figures.quantity));
            payload_put(row, "Unit", payload_text(figures.unit));
            payload_put(row, "Rate", payload_number(figures.rate));
            payload_put(row, "Per", figures.per != 1 ? payload_number(figures.per) : NULL);
            payload_put(row, "Description",
                        payload_text(graph_text(graph, line->item, ATTR_Description)));
            calculated += line->uses_children &&
                          (line->is_heading ? !isnan(line->own) : isnan(figures.quantity));
        }
    }
    if (calculated)
        sheet.not_carried = scratch_format("formulas over the items below (%zu)", calculated);
    return sheet;
}
