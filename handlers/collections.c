#include "handlers/collections.h"

#include <string.h>

#include "handlers/accept.h"
#include "handlers/projects_json.h"
#include "handlers/url.h"
#include "model/entities/ledger_export.h"
#include "model/entities/predefined_type.h"
#include "model/entities/references.h"
#include "model/graph/export.h"
#include "model/plan/planner.h"
#include "model/plan/ripple.h"
#include "model/views/added_rate.h"
#include "model/views/edits.h"
#include "model/views/effective.h"
#include "model/views/kinds/resources.h"
#include "model/views/kinds/tasks.h"
#include "model/views/listing.h"
#include "model/views/losses.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

static entity_id resolve(struct call *call)
{
    return reference_resolve(call->graph, call->kind->selector, call->reference, ERROR_NOT_FOUND,
                             NULL, call->error);
}

static bool reply_with(struct call *call, entity_id id)
{
    if (call->in_batch) {
        call->reply = json_object();
        payload_put(call->reply, "globalId", reference_to_json(call->graph, id));
        return true;
    }
    if (call->edit && !planner_finish(call->planner))
        return false;
    call->reply = object_read(call->graph, call->kind, id);
    call->tagged = call->reply;
    return true;
}

static bool check_conditions(struct call *call, entity_id id)
{
    return !call_has_conditions(call) ||
           (planner_finish(call->planner) &&
            call_check_conditions(call, id ? object_read(call->graph, call->kind, id) : NULL));
}

static json_t *effective_of(const struct call *call, entity_id id)
{
    if (call->kind != &task_kind)
        return effective_json(call->graph, id, NULL);
    struct forecast *forecast = forecast_take(call->graph, call->request->author.time);
    json_t *effective = effective_json(call->graph, id, forecast);
    forecast_return(forecast);
    return effective;
}

static bool prefers_ifc(const struct call *call)
{
    return accept_prefers_to_json(call->request->accept, "application/x-step");
}

/* An object in another format than JSON may be large. */
bool object_is_quick_to_get(const struct call *call, const struct graph *graph)
{
    if (call_parameter(call, "format") || prefers_ifc(call))
        return false;
    if (!call->kind->reads_far)
        return true;
    const char *fields = call_parameter(call, "fields");
    bool effective = call_parameter(call, "effective") || (fields && strstr(fields, "effective"));
    entity_id id = reference_resolve(graph, call->kind->selector, call->reference, ERROR_NOT_FOUND,
                                     NULL, &(struct error){0});
    return !id || !call->kind->reads_far(graph, id, effective);
}

bool get_object(struct call *call)
{
    const char *format = prefers_ifc(call) ? "ifc" : "json";
    const char *fields = call_parameter(call, "fields");
    const char *const *chosen = NULL;
    bool effective = false;
    if (!call_flag(call, "effective", &effective) ||
        !call_choice(call, "format", NAMES("json", "ifc"), &format) ||
        (fields &&
         !listing_chosen_fields(fields, field_names(call->kind->fields), &chosen, call->error)))
        return false;
    entity_id id = resolve(call);
    if (!id)
        return false;
    if (text_equal(format, "ifc")) {
        call->response->content_type = "application/x-step";
        struct graph *summed = ledger_export_copy(call->graph);
        export_object(summed ? summed : call->graph, id, call->project->state.modified,
                      predefined_type_mend, &call->response->body.text);
        graph_free(summed);
        return true;
    }
    if (!chosen && reply_with(call, id) && !effective)
        return true;
    call->reply = chosen ? json_object() : json_copy(call->reply);
    for (; chosen && *chosen; chosen++) {
        effective = effective || text_equal(*chosen, "effective");
        payload_put(call->reply, *chosen, object_read_field(call->graph, call->kind, id, *chosen));
    }
    if (effective)
        payload_put(call->reply, "effective", effective_of(call, id));
    return true;
}

/* A code in the path is the identification, unless a patch is there to change it. */
static bool apply_path_code(struct call *call)
{
    const char *code = call->reference ? reference_code(call->reference) : NULL;
    json_t *given = payload_member(call->body, "identification");
    if (!code)
        return true;
    if (!*code)
        return FAIL(call->error, ERROR_MALFORMED_REQUEST,
                    "\"code:\" in the path needs an identification after it.");
    if (given && !text_equal(json_string_value(given), code))
        return INVALID(call->edit, PATH_KEY(call->body_path, "identification"),
                       "This differs from the path's \"%.80s\". To change an identification, use "
                       "PATCH, or the GlobalId in the path.",
                       code);
    call->body = json_copy(call->body);
    payload_put(call->body, "identification", payload_text(code));
    return true;
}

bool create_object(struct call *call)
{
    /* A new object has no ETag, so a condition on POST is about the project. */
    if (!(call->reference ? check_conditions(call, 0) : projects_check_conditions(call)) ||
        !apply_path_code(call))
        return false;
    entity_id id =
        planner_create(call->planner, call->kind, call->reference, call->body, call->body_path);
    if (!id)
        return false;
    call->response->status = 201;
    if (!call->in_batch)
        call->response->location =
            scratch_format("%s/%s/%s", call_project_path(call), call->kind->collection,
                           url_encode(graph_text(call->graph, id, ATTR_GlobalId)));
    return reply_with(call, id);
}

static bool write_object(struct call *call, enum write_mode mode, bool may_create)
{
    if (may_create && !reference_matches(call->graph, call->kind->selector, call->reference).count)
        return create_object(call);
    entity_id id = resolve(call);
    return id && check_conditions(call, id) && (mode == WRITE_MERGE || apply_path_code(call)) &&
           planner_update(call->planner, call->kind, id, call->body, mode, call->body_path) &&
           reply_with(call, id);
}

bool put_object(struct call *call)
{
    return write_object(call, WRITE_REPLACE, true);
}

bool patch_object(struct call *call)
{
    bool upsert = false;
    return call_flag(call, "upsert", &upsert) && write_object(call, WRITE_MERGE, upsert);
}

bool add_rate(struct call *call)
{
    call->kind = &resource_kind;
    entity_id id = resolve(call);
    bool is_new = false;
    if (!id || !check_conditions(call, id) ||
        !added_rate_write(call->planner, id, call->body, call->body_path, &is_new))
        return false;
    call->response->status = is_new ? 201 : 200;
    return reply_with(call, id);
}

bool delete_object(struct call *call)
{
    bool cascade = false;
    bool dry_run = false;
    if (!call_flag(call, "cascade", &cascade) || !call_flag(call, "dryRun", &dry_run))
        return false;
    entity_id id = resolve(call);
    if (!id || !check_conditions(call, id) || (call->in_batch && !reply_with(call, id)))
        return false;
    if (dry_run)
        call->reply = losses_json(&call->planner->timelines, call->kind, id);
    call->response->status = dry_run && call->reply ? 200 : 204;
    return planner_delete(call->planner, call->kind, id, cascade);
}
