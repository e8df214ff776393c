#include "handlers/restoring.h"

#include <inttypes.h>

#include "handlers/includes.h"
#include "handlers/projects.h"
#include "handlers/projects_json.h"
#include "handlers/receipts.h"
#include "model/views/feed.h"
#include "model/views/settings.h"

bool restoring_go_back(struct call *call, int64_t revision, json_t *reply)
{
    struct project *project = call->project;
    struct past_project past;
    bool dry_run = false;
    if (!call_flag(call, "dryRun", &dry_run) ||
        !token_check(call->request->token, NULL, ROLE_ADMIN, call->error) ||
        !project_read_past(project, revision, &past, call->error))
        return false;
    call->reply =
        reply ? reply : projects_json(project->name, settings_read(past.graph), &project->state);
    bool is_sound = projects_check_replacement(call, past.graph);
    if (is_sound)
        includes_add_new_model(call, past.graph);
    if (is_sound && !dry_run) {
        struct write_notes notes = {call_feed(call, feed_of_model(project->graph, past.graph)),
                                    receipts_seal(call)};
        is_sound = project_go_back(project, past, call->request->author, notes, call->error);
    } else {
        graph_free(past.graph);
    }
    if (!reply)
        projects_add_state(call->reply, &project->state);
    call->response->revision = project->state.revision;
    call->response->is_unchanged = dry_run;
    return is_sound;
}

/* The one with that identity, or with 0 the one that was deleted last. NULL on failure. */
static const struct listed_state *find_deleted(struct call *call, int64_t identity)
{
    struct stored_projects projects;
    if (!project_list_namesakes(call->project, &projects, call->error))
        return NULL;
    for (size_t i = projects.count; i > 0; i--) {
        const struct listed_state *project = &projects.items[i - 1];
        if (retention_can_restore(&project->state) &&
            (!identity || project->state.identity == identity))
            return project;
    }
    error_add(
        call->error, ERROR_NOT_FOUND, NULL,
        "No such deleted project is kept under the name \"%s\". GET /v1/projects?deleted=true "
        "lists those that are.",
        call->project_name);
    return NULL;
}

static bool undelete(struct call *call, int64_t identity)
{
    struct project *project = call->project;
    bool dry_run = false;
    if (project->state.revision)
        return FAIL(call->error, ERROR_ALREADY_EXISTS,
                    "The project \"%s\" exists. Add ?revision= to take it back to an earlier "
                    "revision. To have back a deleted one of this name, delete this one first, and "
                    "add that one's ?identity=.",
                    project->name);
    const struct listed_state *deleted = find_deleted(call, identity);
    if (!deleted || !call_flag(call, "dryRun", &dry_run))
        return false;
    struct listed_state restored = *deleted;
    restored.state.deleted = 0;
    call->reply = projects_listed_json(&restored, &(int64_t){0});
    call->response->revision = restored.state.revision;
    call->response->is_unchanged = dry_run;
    return dry_run || project_undelete(project, deleted->state, receipts_seal(call), call->error);
}

static bool restore(struct call *call, int64_t revision, int64_t identity)
{
    int64_t latest = call->project->state.revision;
    if (!revision)
        return undelete(call, identity);
    if (identity)
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Restore the deleted project with \"identity\" first, and then ask for its "
                    "\"revision\".");
    if (latest && revision > latest)
        return FAIL(call->error, ERROR_NOT_FOUND,
                    "There is no such revision. The latest is %" PRId64 ".", latest);
    return restoring_go_back(call, revision, NULL);
}

bool restore_project(struct call *call)
{
    int64_t revision = 0;
    int64_t identity = 0;
    if (!call_integer(call, "revision", 1, INT64_MAX, &revision) ||
        !call_integer(call, "identity", 1, INT64_MAX, &identity) ||
        !project_begin_change(call->project, call->error))
        return false;
    bool is_restored = restore(call, revision, identity);
    project_end_change(call->project);
    return is_restored;
}

bool purge_project(struct call *call)
{
    struct purge_counts counts = {0};
    bool dry_run = false;
    if (!call_flag(call, "dryRun", &dry_run) || !project_begin_change(call->project, call->error))
        return false;
    bool is_purged = project_purge(call->project, PURGE_ALL, dry_run, &counts, call->error);
    call->response->revision = call->project->state.revision;
    call->response->is_unchanged = dry_run;
    project_end_change(call->project);
    call->reply = json_pack("{sO sO}", "deletedProjects", payload_count(counts.projects),
                            "replacedModels", payload_count(counts.models));
    return is_purged;
}
