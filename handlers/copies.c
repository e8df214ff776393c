#include "handlers/copies.h"

#include "handlers/locking.h"
#include "handlers/projects.h"
#include "handlers/projects_json.h"
#include "handlers/receipts.h"
#include "handlers/reports.h"
#include "handlers/router.h"
#include "model/base/unwind.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/plan/plan_cache.h"
#include "model/reports/variance.h"
#include "model/views/edits.h"

static void release_project(void *thing)
{
    const struct call *call = thing;
    catalog_release(call->service->catalog, call->project);
}

/* Runs a handler as if the call were about another project, which the token must be for. The caller
 * holds no lock, so two projects never wait for each other. */
static bool run_in(struct call *call, const char *name, handler *handle)
{
    if (!token_check(call->request->token, name, ROLE_READER, call->error))
        return false;
    struct call other = *call;
    other.project_name = name;
    other.project = catalog_acquire(call->service->catalog, name);
    unwind_guard(&other, release_project);
    bool is_handled = handle(&other);
    unwind_unguard(&other);
    release_project(&other);
    call->reply = other.reply;
    call->tagged = other.tagged;
    return is_handled;
}

static bool read_locked(struct call *call, handler *handle)
{
    return project_begin_read(call->project, call->error) && locking_read(call, handle);
}

struct copying {
    struct call *original; /* the call as it came */
    struct graph *draft;
};

static bool take_draft(struct call *call)
{
    struct copying *copying = call->context;
    if (call_has_conditions(call) &&
        !call_check_conditions(call, projects_current_json(call->project)))
        return false;
    copying->draft = graph_copy(call->graph);
    return true;
}

static bool apply_settings(struct call *call)
{
    return planner_settings(call->planner, call->body, NULL);
}

/* Takes the draft. */
static bool install_copy(struct call *call, struct graph *draft)
{
    if (call->project->state.revision) {
        graph_free(draft);
        return FAIL_AT(call->error, ERROR_ALREADY_EXISTS, PATH_KEY(NULL, "id"),
                       "The project \"%s\" exists. Choose another id, or delete that one first.",
                       call->project_name);
    }
    struct graph *graph = locking_draft(call, draft, apply_settings);
    return graph && projects_create(call, graph);
}

/* The call is about the new project, and its conditions are about the original. */
static bool make_copy(struct call *call)
{
    struct copying *copying = call->context;
    if (!read_locked(copying->original, take_draft))
        return false;
    if (!project_begin_change(call->project, call->error)) {
        graph_free(copying->draft);
        return false;
    }
    struct request unconditional = *call->request;
    unconditional.if_match = NULL;
    unconditional.if_none_match = NULL;
    call->request = &unconditional;
    bool is_made = install_copy(call, copying->draft);
    call->request = copying->original->request;
    project_end_change(call->project);
    return is_made;
}

static bool make_copy_once(struct call *call)
{
    return receipts_run_once(call, make_copy);
}

bool copy_project(struct call *call)
{
    const char *name = payload_member_text(call->body, "id");
    if (!name || !router_is_project_name(name))
        return FAIL_AT(call->error, ERROR_INVALID_VALUE, PATH_KEY(NULL, "id"),
                       "A copy needs an \"id\", its name in paths: up to 100 letters, digits, "
                       "hyphens, underscores and dots, such as tower-a-late.");
    struct copying copying = {.original = call};
    call->context = &copying;
    bool is_copied = run_in(call, name, make_copy_once);
    call->context = NULL;
    return is_copied;
}

struct comparing {
    struct grouping grouping;
    struct scope scope;
    const char *resource, *task; /* the GlobalIds of the scope's, or NULL */
    struct variance_side own, other;
};

static bool read_own_side(struct call *call)
{
    struct comparing *comparing = call->context;
    struct scope *scope = &comparing->scope;
    if (!reports_scope(call, scope))
        return false;
    comparing->resource = scratch_copy(graph_text(call->graph, scope->resource, ATTR_GlobalId));
    comparing->task = scratch_copy(graph_text(call->graph, scope->task, ATTR_GlobalId));
    return variance_side_read(call->graph, scope, comparing->grouping, &comparing->own,
                              call->error);
}

/* Gives `*id` the object here that has that GlobalId. False if it named one, and there is none. */
static bool translate(const struct graph *graph, const struct selector *selector,
                      const char *global_id, entity_id *id)
{
    if (!*id)
        return true;
    *id = global_id ? id_list_first(reference_matches(graph, selector, global_id)) : 0;
    return *id;
}

static bool read_other_side(struct call *call)
{
    struct comparing *comparing = call->context;
    struct scope scope = comparing->scope;
    bool has_any =
        translate(call->graph, &resource_selector, comparing->resource, &scope.resource) &&
        translate(call->graph, &task_selector, comparing->task, &scope.task);
    return variance_side_read(call->graph, has_any ? &scope : NULL, comparing->grouping,
                              &comparing->other, call->error);
}

static bool lock_other_side(struct call *call)
{
    return read_locked(call, read_other_side);
}

bool get_project_variance(struct call *call)
{
    const char *against = call_parameter(call, "against");
    if (!against || !router_is_project_name(against))
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Name the project to compare with, as in ?against=tower-a. For a baseline, "
                    "use /baselines/{ref}/variance.");
    struct comparing *comparing = scratch_zeroed(sizeof *comparing);
    call->context = comparing;
    if (!reports_grouping(call, &comparing->grouping) || !read_locked(call, read_own_side))
        return false;
    int64_t revision = call->response->revision;
    if (!run_in(call, against, lock_other_side))
        return false;
    call->response->revision = revision;
    return reports_reply(call, variance_between(against, &comparing->other, &comparing->own,
                                                comparing->grouping, call->error));
}
