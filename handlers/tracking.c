#include "handlers/tracking.h"

#include "handlers/lists.h"
#include "handlers/paging.h"
#include "handlers/projects_json.h"
#include "handlers/reports.h"
#include "handlers/url.h"
#include "model/entities/references.h"
#include "model/reports/earned_value.h"
#include "model/reports/procurement.h"
#include "model/reports/variance.h"
#include "model/time/moment.h"
#include "model/tracking/baselines.h"
#include "model/views/baseline_copies_json.h"
#include "model/views/baselines_json.h"
#include "model/views/edits.h"
#include "model/views/estimates_json.h"
#include "model/views/kinds/resources.h"
#include "model/views/kinds/schedules.h"
#include "model/views/kinds/tasks.h"

static entity_id resolve_baseline(struct call *call)
{
    return reference_resolve(call->graph, &baseline_selector, call->reference, ERROR_NOT_FOUND,
                             NULL, call->error);
}

static json_t *whole_baseline(void *graph, entity_id id)
{
    return baselines_json(graph, id);
}

static json_t *baseline_member(void *graph, entity_id id, const char *field)
{
    return payload_member(baselines_json(graph, id), field);
}

bool list_baselines(struct call *call)
{
    struct listing listing = {
        .path = scratch_format("%s/baselines", call_project_path(call)),
        .keys = baselines_list(call->graph),
        .fields = NAMES("globalId", "identification", "name", "description", "creationDate",
                        "start", "finish", "cost", "workHours", "unpriced"),
        .searched = NAMES("identification", "name", "description"),
        .context = (void *)call->graph,
        .member = baseline_member,
        .whole = whole_baseline,
    };
    return lists_filter(call, "baselines", &listing) && paging_reply(call, &listing);
}

bool create_baseline(struct call *call)
{
    entity_id id = projects_check_conditions(call)
                       ? baselines_create(call->planner, call->body, call->body_path)
                       : 0;
    if (!id)
        return false;
    call->response->status = 201;
    call->tagged = call->reply = baselines_json(call->graph, id);
    call->response->location =
        scratch_format("%s/baselines/%s", call_project_path(call),
                       url_encode(payload_member_text(call->reply, "globalId")));
    return true;
}

bool get_baseline(struct call *call)
{
    entity_id id = resolve_baseline(call);
    return id && (call->tagged = call->reply = baselines_json(call->graph, id));
}

static bool check_baseline_conditions(struct call *call, entity_id id)
{
    return !call_has_conditions(call) ||
           call_check_conditions(call, baselines_json(call->graph, id));
}

bool patch_baseline(struct call *call)
{
    entity_id id = resolve_baseline(call);
    if (!id || !check_baseline_conditions(call, id) ||
        !baselines_update(call->edit, id, call->body, call->body_path))
        return false;
    call->reply = baselines_json(call->graph, id);
    call->tagged = call->reply;
    return true;
}

static bool gather_copies(struct call *call, struct listing *listing)
{
    const struct kind *kind = call->kind;
    entity_id id = resolve_baseline(call);
    if (!id)
        return false;
    *listing = baseline_copies_listing(call->graph, id, kind);
    listing->path = scratch_format("%s/baselines/%s/%s", call_project_path(call),
                                   url_encode(call->reference), kind->collection);
    return lists_filter(call, scratch_format("baselines/%s", kind->collection), listing);
}

static bool list_copies(struct call *call, const struct kind *kind)
{
    call->kind = kind;
    return paging_reply_long(call, &(struct listing){0}, gather_copies);
}

bool list_baseline_tasks(struct call *call)
{
    return list_copies(call, &task_kind);
}

bool list_baseline_resources(struct call *call)
{
    return list_copies(call, &resource_kind);
}

bool delete_baseline(struct call *call)
{
    entity_id id = resolve_baseline(call);
    call->response->status = 204;
    return id && check_baseline_conditions(call, id) &&
           planner_delete(call->planner, &schedule_kind, id, true);
}

bool get_variance(struct call *call)
{
    struct scope scope = {0};
    struct grouping grouping;
    if (!reports_scope(call, &scope) || !reports_grouping(call, &grouping))
        return false;
    entity_id id = resolve_baseline(call);
    return id &&
           reports_reply(call, variance_report(call->graph, id, scope, grouping, call->error));
}

bool get_earned_value(struct call *call)
{
    struct earned_query query = {.today = moment_day(call->request->author.time)};
    if (!reports_scope(call, &query.scope) || !reports_day(call, "date", &query.day) ||
        !reports_grouping(call, &query.grouping) ||
        !reports_reference(call, "baseline", &baseline_selector, &query.baseline))
        return false;
    if (query.day == NO_TIME && query.scope.period == PERIOD_NONE)
        query.day = query.scope.last_day;
    return reports_reply(call, earned_value_report(call->graph, query, call->error));
}

bool run_estimate(struct call *call)
{
    bool dry_run = false;
    return call_flag(call, "dryRun", &dry_run) && projects_check_conditions(call) &&
           (call->reply = estimates_run(call->planner, call->body, dry_run, call->body_path));
}

bool get_procurement(struct call *call)
{
    entity_id resource = reports_resource(call);
    return resource && reports_reply(call, procurement_report(call->graph, resource, call->error));
}
