/* Whole files, in and out. */
#include "handlers/projects.h"

#include "handlers/access.h"
#include "handlers/routes.h"
#include "handlers/sheets.h"
#include "model/formats/archive.h"
#include "model/formats/ifc.h"
#include "model/formats/ifcjson.h"
#include "model/formats/sheet.h"
#include "model/graph/export.h"
#include "model/objects/settings.h"
#include "model/planning/rebuild.h"
#include <string.h>

static json_t *warnings_json(const struct warnings *warnings)
{
    json_t *list = json_array();
    for (size_t i = 0; i < warnings->count; i++) {
        const struct warning *warning = &warnings->items[i];
        json_t *json = json_object();
        json_put(json, "code", json_text(warning->code));
        json_put(json, "detail", json_text(warning->detail));
        json_put(json, "line", warning->line ? json_count(warning->line) : NULL);
        json_put(json, "count", json_count(warning->count));
        json_array_append(list, json);
    }
    return list;
}

json_t *import_report(const struct graph *graph, const char *format, size_t created, size_t updated,
                      const struct warnings *warnings)
{
    json_t *report = json_object();
    json_put(report, "format", json_text(format));
    json_put(report, "schema", json_text(graph_schema(graph)->name));
    json_put(report, "counts", settings_counts(graph));
    json_put(report, "created", json_count(created));
    json_put(report, "updated", json_count(updated));
    json_put(report, "warnings", warnings_json(warnings));
    return report;
}

struct model_import {
    const char *format, *mode;
    struct warnings warnings;
};

static bool graft_plan_on(struct call *call)
{
    struct model_import *import = call->context;
    json_t *changes = rebuild_run(call->planner, call->project->graph, &import->warnings);
    call->reply = import_report(call->view->graph, import->format, 0, 0, &import->warnings);
    return changes && json_object_update(call->reply, changes) == 0;
}

/* Takes the graph. */
static bool install(struct call *call, struct graph *graph)
{
    struct project *project = call->project;
    const struct model_import *import = call->context;
    if (!project_begin_change(project, call->error)) {
        graph_free(graph);
        return false;
    }
    bool updates = project->state.revision && text_equal(import->mode, "update");
    if (project->state.revision && !import->mode)
        error_add(call->error, ERROR_ALREADY_EXISTS, NULL,
                  "The project \"%s\" exists. Add ?mode=update to keep its plan under this model, "
                  "or ?mode=replace to discard all that it holds.",
                  call->project_name);
    if (call->error->code || (updates && !project_load(project, call->error))) {
        graph_free(graph);
        graph = NULL;
    } else if (updates) {
        graph = access_draft(call, graph, graft_plan_on);
    }
    bool installed = graph && projects_install(call, graph, call->request->body);
    project_end_change(project);
    return installed;
}

static struct graph *open_json(struct call *call, struct warnings *warnings)
{
    int64_t now = call->request->author.time;
    struct blob *model = ifcjson_read(call->request->body, now, warnings, call->error);
    struct graph *graph = model ? ifc_open(model, NULL, now, warnings, call->error) : NULL;
    blob_release(model);
    /* Those lines are not the upload's. */
    for (size_t i = 0; i < warnings->count; i++)
        warnings->items[i].line = 0;
    return graph;
}

/* `model` is the upload, or what was unpacked from it. It is read before any lock is taken. */
static bool import_model(struct call *call, struct blob *model, const char *format)
{
    struct model_import *import = call->context = scratch_zeroed(sizeof *import);
    struct warnings *warnings = &import->warnings;
    import->format = format;
    if (!call_choice(call, "mode", NAMES("replace", "update"), &import->mode) ||
        !token_check(call->request->token, NULL, ROLE_ADMIN, call->error))
        return false;
    struct graph *graph = text_equal(format, "ifcjson")
                              ? open_json(call, warnings)
                              : ifc_open(model, call_parameter(call, "encoding"),
                                         call->request->author.time, warnings, call->error);
    if (!graph)
        return false;
    call->reply = import_report(
        graph, format, graph_count(graph, IfcConstructionResource) + graph_count(graph, IfcTask), 0,
        warnings);
    return install(call, graph);
}

static bool import_archive(struct call *call)
{
    struct archive archive;
    struct blob *model =
        archive_open(&archive, call->request->body, call->service->max_upload, call->error)
            ? archive_extract(&archive, ".ifc")
            : NULL;
    archive_close(&archive);
    bool imported =
        !call->error->code && (model ? import_model(call, model, "ifczip") : import_sheet(call));
    blob_release(model);
    return imported;
}

/* What to do about a file that users will try, but that is not read; or NULL. */
static const char *advice_on(const struct blob *file)
{
    const char *start = scratch_text(file->bytes, file->length < 2000 ? file->length : 2000);
    if (!file->length)
        return "The body is empty. Send the file itself: curl --data-binary @model.ifc";
    if (text_starts_with(start, "--"))
        return "The body is a form. Send the file itself: curl --data-binary @model.ifc, not curl "
               "-F.";
    if (text_starts_with(start, "\x1F\x8B"))
        return "The file is compressed with gzip. Send it with \"Content-Encoding: gzip\".";
    if (text_starts_with(start, "\xD0\xCF\x11\xE0"))
        return "This is a binary .xls, .rvt or .mpp file, which can't be read. In Excel, save it "
               "as .xlsx. In Revit, use File > Export > IFC. From MS Project, save the resource "
               "sheet as .xlsx.";
    if (text_starts_with(start, "ERMHDR") || strstr(start, "<APIBusinessObjects") ||
        strstr(start, "schemas.microsoft.com/project"))
        return "Schedules from Primavera and MS Project can't be read. Export their resources as "
               ".xlsx or CSV.";
    return NULL;
}

bool import_file(struct call *call)
{
    struct blob *upload = call->request->body;
    const char *advice = advice_on(upload ? upload : &(struct blob){0});
    if (advice)
        return FAIL(call->error, ERROR_MALFORMED_FILE, "%s", advice);
    if (archive_is_zip(upload))
        return import_archive(call);
    if (ifcjson_is(upload))
        return import_model(call, upload, "ifcjson");
    return sheet_is_csv(upload) ? import_sheet(call) : import_model(call, upload, "ifc");
}

static void offer_download(struct call *call, const char *format)
{
    call->response->content_type = text_equal(format, "ifc")      ? "application/x-step"
                                   : text_equal(format, "ifczip") ? "application/zip"
                                                                  : "application/json";
    call->response->disposition =
        scratch_format("attachment; filename=\"%s.%s\"", call->project_name, format);
}

static bool zip_body(struct call *call)
{
    struct blob *text = rope_flatten(&call->response->body);
    struct archive_part part = {scratch_format("%s.ifc", call->project_name), text->bytes,
                                text->length};
    rope_free(&call->response->body);
    call->response->body = (struct rope){0};
    bool zipped = archive_write(&call->response->body.text, &part, 1);
    blob_release(text);
    return zipped || FAIL(call->error, ERROR_OUT_OF_MEMORY,
                          "The server has not enough memory for this archive.");
}

bool export_project(struct call *call)
{
    const char *format = "ifc";
    if (!call_choice(call, "format", NAMES("ifc", "ifczip", "ifcjson", "csv", "xlsx"), &format))
        return false;
    if (!text_starts_with(format, "ifc"))
        return export_sheet(call, format);
    offer_download(call, format);
    if (text_equal(format, "ifcjson"))
        return ifcjson_write(call->view->graph, &call->response->body.text, call->error);
    export_graph(call->view->graph, &call->response->body);
    return text_equal(format, "ifc") || zip_body(call);
}

bool get_source(struct call *call)
{
    struct blob *source = project_source(call->project, call->error);
    if (!source)
        return false;
    rope_quote(&call->response->body, source, 0, source->length);
    offer_download(call, archive_is_zip(source) ? "ifczip"
                         : ifcjson_is(source)   ? "ifcjson"
                                                : "ifc");
    blob_release(source);
    return true;
}
