/* Whole files, in and out. */
#include "handlers/projects.h"
#include "handlers/routes.h"
#include "handlers/sheets.h"
#include "model/formats/ifc.h"
#include "model/formats/sheet.h"
#include "model/graph/export.h"
#include "model/objects/settings.h"

static json_t *warnings_json(const struct warnings *warnings, const char *text)
{
    json_t *list = json_array();
    for (size_t i = 0; i < warnings->count; i++) {
        const struct warning *warning = &warnings->items[i];
        json_t *json = json_object();
        json_put(json, "code", json_text(warning->code));
        json_put(json, "detail", json_text(warning->detail));
        json_put(json, "line", text ? json_count(text_line(text, warning->offset)) : NULL);
        json_put(json, "count", json_count(warning->count));
        json_array_append(list, json);
    }
    return list;
}

json_t *import_report(const struct graph *graph, const char *format, size_t created, size_t updated,
                      const struct warnings *warnings, const char *text)
{
    json_t *report = json_object();
    json_put(report, "format", json_text(format));
    json_put(report, "schema", json_text(graph_schema(graph)->name));
    json_put(report, "counts", settings_counts(graph));
    json_put(report, "created", json_count(created));
    json_put(report, "updated", json_count(updated));
    json_put(report, "warnings", warnings_json(warnings, text));
    return report;
}

/* Takes the graph. */
static bool install(struct call *call, struct graph *graph, bool replace)
{
    struct project *project = call->project;
    if (!project_begin_change(project, call->error)) {
        graph_free(graph);
        return false;
    }
    bool may_install = !project->state.revision || replace ||
                       FAIL(call->error, ERROR_ALREADY_EXISTS,
                            "The project \"%s\" exists. To discard all that it holds and start "
                            "again from this file, add ?mode=replace.",
                            call->project_name);
    if (!may_install)
        graph_free(graph);
    bool installed = may_install && projects_install(call, graph, call->request->body);
    project_end_change(project);
    return installed;
}

bool import_file(struct call *call)
{
    struct blob *upload = call->request->body;
    const char *mode = NULL;
    bool dry_run = false;
    if (!call_choice(call, "mode", NAMES("replace"), &mode) || !call_flag(call, "dryRun", &dry_run))
        return false;
    if (!upload || !upload->length)
        return FAIL(call->error, ERROR_MALFORMED_FILE,
                    "The body is empty. Send the file itself: curl --data-binary @model.ifc");
    if (text_starts_with(upload->bytes, "--"))
        return FAIL(call->error, ERROR_MALFORMED_FILE,
                    "The body is a form. Send the file itself: curl --data-binary @model.ifc, not "
                    "curl -F.");

    if (sheet_is_xlsx(upload) || sheet_is_csv(upload))
        return import_sheet(call);
    if (!token_check(call->request->token, NULL, ROLE_ADMIN, call->error))
        return false;

    /* The file is read before any lock is taken. */
    struct warnings *warnings = scratch_zeroed(sizeof *warnings);
    struct graph *graph = ifc_open(upload, call_parameter(call, "encoding"), warnings, call->error);
    if (!graph)
        return false;
    call->reply = import_report(
        graph, "ifc", graph_count(graph, IfcConstructionResource) + graph_count(graph, IfcTask), 0,
        warnings, graph_blob(graph)->bytes);
    return install(call, graph, mode != NULL);
}

static void offer_download(struct call *call)
{
    call->response->content_type = "application/x-step";
    call->response->disposition =
        scratch_format("attachment; filename=\"%s.ifc\"", call->project_name);
}

bool export_project(struct call *call)
{
    const char *format = "ifc";
    if (!call_choice(call, "format", NAMES("ifc", "csv", "xlsx"), &format))
        return false;
    if (!text_equal(format, "ifc"))
        return export_sheet(call, format);
    export_graph(call->view->graph, &call->response->body);
    offer_download(call);
    return true;
}

bool get_source(struct call *call)
{
    struct blob *source = project_source(call->project, call->error);
    if (!source)
        return false;
    rope_quote(&call->response->body, source, 0, source->length);
    blob_release(source);
    offer_download(call);
    return true;
}
