#include "handlers/reports.h"

#include "handlers/projects_json.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/formats/csv_writer.h"
#include "model/formats/xlsx_writer.h"
#include "model/plan/schedule.h"
#include "model/reports/cost_control.h"
#include "model/reports/cost_lines.h"
#include "model/reports/cost_report.h"
#include "model/reports/load_report.h"
#include "model/reports/schedule_check.h"
#include "model/reports/writer.h"
#include "model/time/moment.h"
#include "model/tracking/baselines.h"
#include "model/views/scheduling.h"

bool reports_day(struct call *call, const char *parameter, int64_t *day)
{
    const char *text = call_parameter(call, parameter);
    *day = NO_TIME;
    return !text || moment_parse_day(text, day) ||
           FAIL(call->error, ERROR_INVALID_PARAMETER, "\"%s\" must be a date such as 2027-03-01.",
                parameter);
}

bool reports_reference(struct call *call, const char *parameter, const struct selector *selector,
                       entity_id *id)
{
    const char *text = call_parameter(call, parameter);
    *id = text ? reference_resolve(call->graph, selector, text, ERROR_UNKNOWN_REFERENCE, NULL,
                                   call->error)
               : 0;
    return *id || !text;
}

/* The position of a parameter's value among `choices`; `*index` keeps its value if it is absent. */
static bool read_index(struct call *call, const char *parameter, const char *const *choices,
                       size_t first, size_t *index)
{
    const char *choice = NULL;
    if (!call_choice(call, parameter, choices, &choice))
        return false;
    for (size_t i = 0; choices[i]; i++) {
        if (choices[i] == choice)
            *index = first + i;
    }
    return true;
}

entity_id reports_resource(struct call *call)
{
    return reference_resolve(call->graph, &resource_selector, call->reference, ERROR_NOT_FOUND,
                             NULL, call->error);
}

bool reports_scope(struct call *call, struct scope *scope)
{
    size_t period = scope->period;
    if (!reports_day(call, "from", &scope->first_day) ||
        !reports_day(call, "to", &scope->last_day) ||
        !reports_reference(call, "resource", &resource_selector, &scope->resource) ||
        !reports_reference(call, "task", &task_selector, &scope->task) ||
        !read_index(call, "period", NAMES("day", "week", "month"), PERIOD_DAY, &period))
        return false;
    scope->period = (enum period)period;
    return scope->last_day == NO_TIME || scope->first_day <= scope->last_day ||
           FAIL(call->error, ERROR_INVALID_PARAMETER, "\"to\" is before \"from\".");
}

static bool read_format(struct call *call, const char **format)
{
    *format = "json";
    return call_choice(call, "format", NAMES("json", "csv", "xlsx"), format);
}

/* Makes the reply a download of CSV or xlsx, and gives the body to write to. */
static struct buffer *attach(struct call *call, const char *name, const char *format)
{
    call->response->content_type =
        text_equal(format, "csv") ? "text/csv; charset=utf-8" : XLSX_MEDIA_TYPE;
    call->response->disposition =
        scratch_format("attachment; filename=\"%s-%s.%s\"", call->project_name, name, format);
    return &call->response->body.text;
}

bool reports_reply_list(struct call *call, const char *name, const char *const *headings,
                        const char *const *dates, json_t *items)
{
    const char *format = NULL;
    if (!read_format(call, &format))
        return false;
    size_t count = json_array_size(items);
    if (text_equal(format, "json")) {
        call->reply = json_pack("{sO sO}", "items", items, "total", payload_count(count));
        return true;
    }
    struct buffer *out = attach(call, name, format);
    if (text_equal(format, "xlsx"))
        return xlsx_write(out, (struct xlsx_layout){.title = name, .columns = headings}, dates,
                          items, call->error);
    csv_write_header(out, headings);
    for (size_t i = 0; i < count; i++)
        csv_write_row(out, headings, json_array_get(items, i), NULL);
    return true;
}

bool reports_reply(struct call *call, struct report_table table)
{
    const char *format = NULL;
    if (!table.top || !read_format(call, &format))
        return false;
    if (text_equal(format, "xlsx"))
        return report_write_xlsx(&table, attach(call, table.layout->name, format), call->error);
    if (text_equal(format, "csv")) {
        attach(call, table.layout->name, format);
        report_write_csv(&table, &call->response->body);
        return true;
    }
    call->response->content_type = "application/json";
    report_print_json(&table, &call->response->body);
    buffer_add_char(&call->response->body.text, '\n');
    return true;
}

bool get_resource_cost(struct call *call)
{
    struct scope scope = {0};
    if (!reports_scope(call, &scope))
        return false;
    scope.resource = reports_resource(call);
    return scope.resource &&
           reports_reply(call, cost_lines_report(call->graph, scope, call->error));
}

static bool read_basis(struct call *call, struct scope *scope)
{
    size_t basis = BASIS_PLAN;
    bool is_read = read_index(call, "basis", NAMES("plan", "actual", "remaining", "forecast"),
                              BASIS_PLAN, &basis);
    scope->basis = (enum basis)basis;
    return is_read;
}

static enum grouping_key key_named(const char *name, size_t length)
{
    const char *trimmed = text_trimmed(name, length);
    for (size_t i = 0; grouping_names[i]; i++) {
        if (text_alike(grouping_names[i], trimmed))
            return (enum grouping_key)(BY_RESOURCE + i);
    }
    return BY_NOTHING;
}

bool reports_grouping(struct call *call, struct grouping *grouping)
{
    const char *text = call_parameter(call, "by");
    *grouping = (struct grouping){.first = BY_RESOURCE, .system = call_parameter(call, "system")};
    if (!text)
        return true;
    const char *comma = strchr(text, ',');
    grouping->first = key_named(text, comma ? (size_t)(comma - text) : strlen(text));
    if (comma)
        grouping->second = key_named(comma + 1, strlen(comma + 1));
    bool is_sound =
        grouping->first && (!comma || grouping->second) && grouping->first != grouping->second;
    return is_sound || FAIL(call->error, ERROR_INVALID_PARAMETER,
                            "\"by\" must be one of %s; or two of them, with a comma between.",
                            text_join(grouping_names));
}

bool get_cost(struct call *call)
{
    struct scope scope = {0};
    struct grouping grouping;
    return reports_scope(call, &scope) && read_basis(call, &scope) &&
           reports_grouping(call, &grouping) &&
           reports_reply(call, cost_report(call->graph, scope, grouping, call->error));
}

bool get_cost_control(struct call *call)
{
    struct scope scope = {0};
    struct grouping grouping;
    entity_id baseline = 0;
    return reports_scope(call, &scope) && reports_grouping(call, &grouping) &&
           reports_reference(call, "baseline", &baseline_selector, &baseline) &&
           reports_reply(call,
                         cost_control_report(call->graph, baseline, scope, grouping, call->error));
}

bool get_load(struct call *call)
{
    struct scope scope = {.period = PERIOD_WEEK};
    return reports_scope(call, &scope) && read_basis(call, &scope) &&
           reports_reply(call, load_report(call->graph, scope, call->error));
}

bool get_schedule_check(struct call *call)
{
    struct schedule_check_query query = {.now = call->request->author.time};
    return reports_reference(call, "schedule", &schedule_selector, &query.schedule) &&
           reports_reference(call, "baseline", &baseline_selector, &query.baseline) &&
           reports_reply(call, schedule_check_report(call->graph, query, call->error));
}

bool run_schedule(struct call *call)
{
    struct schedule_result result;
    if (!projects_check_conditions(call) || !schedule_recalculate(call->planner, &result))
        return false;
    call->reply = schedule_result_json(call->graph, &result);
    return true;
}
