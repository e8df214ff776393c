/* Whole files, in and out. */
#include "handlers/projects.h"
#include "handlers/routes.h"
#include "model/formats/ifc.h"
#include "model/graph/export.h"
#include "model/objects/settings.h"

static json_t *warnings_json(const struct warnings *warnings, const struct blob *text)
{
    json_t *list = json_array();
    for (size_t i = 0; i < warnings->count; i++) {
        const struct warning *warning = &warnings->items[i];
        json_t *json = json_object();
        json_put(json, "code", json_text(warning->code));
        json_put(json, "detail", json_text(warning->detail));
        json_put(json, "line", json_count(text_line(text->bytes, warning->offset)));
        json_put(json, "count", json_count(warning->count));
        json_array_append(list, json);
    }
    return list;
}

static json_t *import_report(const struct graph *graph, const struct warnings *warnings)
{
    json_t *report = json_object();
    json_put(report, "format", json_text("ifc"));
    json_put(report, "schema", json_text(graph_schema(graph)->name));
    json_put(report, "counts", settings_counts(graph));
    json_put(
        report, "created",
        json_count((graph_count(graph, IfcConstructionResource) + graph_count(graph, IfcTask))));
    json_put(report, "updated", json_integer(0));
    json_put(report, "warnings", warnings_json(warnings, graph_blob(graph)));
    return report;
}

static bool may_install(struct call *call, bool replace)
{
    if (call->project->state.revision && !replace)
        return FAIL(call->error, ERROR_ALREADY_EXISTS,
                    "The project \"%s\" exists. To discard all that it holds and start again from "
                    "this file, add ?mode=replace.",
                    call->project_name);
    return projects_check_conditions(call);
}

/* Takes the graph. */
static bool install(struct call *call, struct graph *graph, bool replace, bool dry_run)
{
    struct project *project = call->project;
    if (!project_begin_change(project, call->error)) {
        graph_free(graph);
        return false;
    }
    if (!project->state.revision) {
        call->response->status = 201;
        call->response->location = call_project_path(call);
    }
    bool installed = may_install(call, replace);
    if (installed && !dry_run)
        installed = project_install(project, graph, call->request->body, call->request->author,
                                    call->error);
    else
        graph_free(graph);
    call->response->revision = project->state.revision;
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

    /* The file is read before any lock is taken. */
    struct warnings *warnings = scratch_zeroed(sizeof *warnings);
    struct graph *graph = ifc_open(upload, call_parameter(call, "encoding"), warnings, call->error);
    if (!graph)
        return false;
    call->reply = import_report(graph, warnings);
    return install(call, graph, mode != NULL, dry_run);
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
    if (!call_choice(call, "format", NAMES("ifc"), &format))
        return false;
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
