#include "handlers/models.h"

#include "handlers/imports.h"
#include "handlers/locking.h"
#include "handlers/projects.h"
#include "handlers/sheets.h"
#include "model/base/encoding.h"
#include "model/entities/ledger_export.h"
#include "model/exchange/ifc.h"
#include "model/exchange/ifcjson/ifcjson.h"
#include "model/exchange/ifcxml/ifcxml.h"
#include "model/formats/archive.h"
#include "model/graph/export.h"
#include "model/history/product_edits.h"
#include "model/history/rebuild.h"

const char *models_recognise(const struct blob *file)
{
    if (ifcjson_is(file))
        return "ifcjson";
    return ifcxml_is(file) ? "ifcxml" : NULL;
}

struct model_import {
    const char *format, *mode;
    struct warnings warnings;
    struct upload upload;
    struct graph *source; /* during an update: the file that the project came from, or NULL */
};

static bool carry_plan_over(struct call *call)
{
    struct model_import *import = call->context;
    call->edit->takes_any_value = true;
    return rebuild_run(call->planner, call->project->graph, import->source, &import->warnings);
}

static struct graph *open_model(struct call *call, struct blob *model, struct warnings *warnings);

/* NULL if the archive has none. */
static struct blob *model_in_archive(struct call *call, struct blob *file)
{
    struct archive archive;
    struct blob *model = NULL;
    archive_open(&archive, file, call->service->max_upload, call->error);
    for (const char *const *ending = NAMES(".ifc", ".ifcxml", ".ifcjson");
         *ending && !model && !call->error->code; ending++)
        model = archive_extract(&archive, *ending);
    archive_close(&archive);
    return model;
}

/* NULL if there is none, if no product has been edited, or on failure. */
static struct graph *open_source(struct call *call)
{
    if (!call->project->state.source || !product_edits_exist(call->project->graph))
        return NULL;
    struct blob *file = project_source(call->project, call->error);
    if (!file)
        return NULL;
    struct blob *model = archive_is_zip(file) ? model_in_archive(call, file) : blob_retain(file);
    struct warnings *ignored = scratch_zeroed(sizeof *ignored);
    struct graph *source = model ? open_model(call, model, ignored) : NULL;
    blob_release(model);
    blob_release(file);
    return source;
}

/* Takes the graph, and gives one that has the project's plan too; or NULL. */
static struct graph *update(struct call *call, struct graph *graph)
{
    struct model_import *import = call->context;
    import->source = open_source(call);
    if (call->error->code) {
        graph_free(graph);
        return NULL;
    }
    graph = locking_draft(call, graph, carry_plan_over);
    graph_free(import->source);
    json_t *changes = graph ? rebuild_changes(call->project->graph, graph, call->error) : NULL;
    if (!changes) {
        graph_free(graph);
        return NULL;
    }
    call->reply = import_report(graph, import->format, 0, 0, &import->warnings);
    json_object_update(call->reply, changes);
    return graph;
}

/* Takes the graph. */
static bool install(struct call *call, struct graph *graph)
{
    struct project *project = call->project;
    struct model_import *import = call->context;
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
        graph = update(call, graph);
    }
    bool installed = graph && projects_install(call, graph, &import->upload);
    project_end_change(project);
    return installed;
}

/* With a byte-order mark, which outweighs what XML declares. */
static struct blob *marked_utf8(const struct blob *model, const char *code_page,
                                struct error *error)
{
    struct blob *text = encoding_to_utf8(model, code_page, error);
    if (!text)
        return NULL;
    size_t mark_length = encoding_mark_length(text) ? 0 : 3;
    struct blob *marked = blob_from("\xEF\xBB\xBF", mark_length);
    if (!blob_append(marked, text->bytes, text->length))
        error_add(error, ERROR_OUT_OF_MEMORY, NULL,
                  "The server has not enough memory for this file.");
    blob_release(text);
    return marked;
}

static struct graph *open_model(struct call *call, struct blob *model, struct warnings *warnings)
{
    int64_t now = call->request->author.time;
    const char *encoding = models_recognise(model);
    const char *code_page = call_parameter(call, "encoding");
    if (!encoding)
        return ifc_open(model, code_page, now, warnings, call->error);
    if (code_page && !encoding_detect_wide(model))
        model = marked_utf8(model, code_page, call->error);
    else
        model = blob_retain(model);
    struct graph *graph = NULL;
    if (!call->error->code && text_equal(encoding, "ifcxml"))
        graph = ifcxml_open(model, now, warnings, call->error);
    else if (!call->error->code)
        graph = ifcjson_open(model, now, warnings, call->error);
    blob_release(model);
    return graph;
}

bool import_model(struct call *call, struct blob *model, const char *format)
{
    struct model_import *import = scratch_zeroed(sizeof *import);
    call->context = import;
    struct warnings *warnings = &import->warnings;
    import->format = format;
    bool dry_run = false;
    if (!call_choice(call, "mode", NAMES("replace", "update"), &import->mode) ||
        !call_flag(call, "dryRun", &dry_run) ||
        !token_check(call->request->token, NULL, ROLE_ADMIN, call->error))
        return false;
    upload_begin(&import->upload, dry_run ? NULL : catalog_store(call->service->catalog),
                 call->request->body);
    struct graph *graph = open_model(call, model, warnings);
    if (graph) {
        size_t created = graph_count(graph, IfcConstructionResource) + graph_count(graph, IfcTask);
        call->reply = import_report(graph, format, created, 0, warnings);
    }
    bool installed = graph && install(call, graph);
    upload_end(&import->upload);
    return installed;
}

bool import_archive(struct call *call)
{
    struct blob *model = model_in_archive(call, call->request->body);
    bool imported =
        !call->error->code && (model ? import_model(call, model, "ifczip") : import_sheet(call));
    blob_release(model);
    return imported;
}

static const char *content_type_of(const char *format)
{
    if (text_equal(format, "ifc"))
        return "application/x-step";
    if (text_equal(format, "ifczip"))
        return "application/zip";
    return text_equal(format, "ifcxml") ? "application/xml" : "application/json";
}

static void offer_download(struct call *call, const char *format)
{
    call->response->content_type = content_type_of(format);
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

static bool write_model(struct call *call, const struct graph *graph, const char *format)
{
    if (text_equal(format, "ifcjson"))
        return ifcjson_write(graph, &call->response->body.text, call->error);
    if (text_equal(format, "ifcxml"))
        return ifcxml_write(graph, &call->response->body.text, call->error);
    export_graph(graph, &call->response->body);
    return text_equal(format, "ifc") || zip_body(call);
}

bool export_model(struct call *call, const char *format)
{
    offer_download(call, format);
    struct graph *summed = ledger_export_copy(call->graph);
    bool is_written = write_model(call, summed ? summed : call->graph, format);
    graph_free(summed);
    return is_written;
}

bool get_source(struct call *call)
{
    struct blob *source = project_source(call->project, call->error);
    if (!source)
        return false;
    rope_quote(&call->response->body, source, 0, source->length);
    const char *encoding = archive_is_zip(source) ? "ifczip" : models_recognise(source);
    offer_download(call, encoding ? encoding : "ifc");
    blob_release(source);
    return true;
}
