#include "handlers/projects.h"

#include <stdlib.h>
#include <string.h>

#include "handlers/includes.h"
#include "handlers/lists.h"
#include "handlers/locking.h"
#include "handlers/paging.h"
#include "handlers/receipts.h"
#include "model/entities/closed_period.h"
#include "model/plan/planner.h"
#include "model/plan/ripple.h"
#include "model/views/edits.h"
#include "model/views/feed.h"
#include "model/views/settings.h"

struct visible_projects {
    struct listed_project {
        json_t *json;
        int64_t stamp; /* 0 in a summary of release 0.1.0 */
    } * items;
    size_t count, capacity;
};

static bool collect_projects(struct call *call, struct visible_projects *visible)
{
    struct stored_projects projects;
    bool wants_deleted = false;
    if (!call_flag(call, "deleted", &wants_deleted) ||
        !store_list(catalog_store(call->service->catalog), NULL, &projects, call->error))
        return false;
    for (size_t i = 0; i < projects.count; i++) {
        const struct listed_state *project = &projects.items[i];
        bool is_wanted =
            wants_deleted ? retention_can_restore(&project->state) : !project->state.deleted;
        if (!is_wanted || !token_sees(call->request->token, project->name))
            continue;
        struct listed_project listed = {0};
        listed.json = projects_listed_json(project, &listed.stamp);
        SCRATCH_PUSH(visible, listed);
    }
    return true;
}

static int compare_stamps(const void *left, const void *right, void *direction)
{
    const struct listed_project *a = left;
    const struct listed_project *b = right;
    if (a->stamp != b->stamp)
        return a->stamp < b->stamp ? -*(int *)direction : *(int *)direction;
    return strcmp(payload_member_text(a->json, "id"), payload_member_text(b->json, "id"));
}

/* `modified` has whole seconds, and a sort leaves ties in the order that they come in. */
static void order_for_sort(struct visible_projects *projects, const char *sort)
{
    if (!projects->count || !sort || !strstr(sort, "modified"))
        return;
    int direction = strstr(sort, "-modified") ? -1 : 1;
    qsort_r(projects->items, projects->count, sizeof *projects->items, compare_stamps, &direction);
}

static json_t *whole_project(void *projects, entity_id key)
{
    return ((struct listed_project *)projects)[key].json;
}

static json_t *project_member(void *projects, entity_id key, const char *name)
{
    return json_object_get(whole_project(projects, key), name);
}

bool list_projects(struct call *call)
{
    struct visible_projects projects = {0};
    if (!collect_projects(call, &projects))
        return false;
    order_for_sort(&projects, call_parameter(call, "sort"));
    struct listing listing = {
        .path = call_path(call, "/v1/projects"),
        .fields = settings_field_names(),
        .searched = NAMES("id", "name"),
        .context = projects.items,
        .member = project_member,
        .whole = whole_project,
    };
    for (size_t i = 0; i < projects.count; i++)
        SCRATCH_PUSH(&listing.keys, i);
    return lists_filter(call, "projects", &listing) && paging_reply(call, &listing);
}

bool get_project(struct call *call)
{
    call->reply = projects_current_json(call->project);
    call->tagged = call->reply;
    return true;
}

bool patch_project(struct call *call)
{
    const json_t *id = payload_member(call->body, "id");
    if (id && !text_equal(json_string_value(id), call->project_name))
        WARN(call->edit, "read-only",
             "\"id\" is read-only, so the value that was sent is not used. To move a project, "
             "export "
             "it, and import that under the new id.");
    if (!projects_check_conditions(call) ||
        !planner_settings(call->planner, call->body, call->body_path))
        return false;
    /* The reply shows what the edit has led to. */
    return planner_finish(call->planner) && get_project(call);
}

bool projects_check_replacement(struct call *call, const struct graph *graph)
{
    struct project *project = call->project;
    if (!projects_check_conditions(call))
        return false;
    struct error fault = {0};
    if (project->state.revision && project_load(project, &fault))
        return closed_period_check_model(project->graph, graph, call->error);
    /* A damaged project can be replaced all the same. */
    if (!fault.code || fault.code == ERROR_STORE_DAMAGED)
        return true;
    *call->error = fault;
    return false;
}

bool projects_install(struct call *call, struct graph *graph, struct upload *source)
{
    struct project *project = call->project;
    bool dry_run = false;
    bool sound = token_check(call->request->token, NULL, ROLE_ADMIN, call->error) &&
                 call_flag(call, "dryRun", &dry_run) && projects_check_replacement(call, graph);
    if (!project->state.revision) {
        call->response->status = 201;
        call->response->location = call_project_path(call);
    }
    if (sound)
        includes_add_new_model(call, graph);
    if (sound && !dry_run) {
        struct write_notes notes = {call_feed(call, feed_of_model(project->graph, graph)),
                                    receipts_seal(call)};
        sound = project_install(project, graph, source, call->request->author, notes, call->error);
    } else {
        graph_free(graph);
    }
    call->response->revision = project->state.revision;
    call->response->is_unchanged = dry_run;
    return sound;
}

bool projects_create(struct call *call, struct graph *graph)
{
    struct project *project = call->project;
    int64_t now = call->request->author.time;
    call->reply = projects_json(project->name, projects_settings(graph), &project->state);
    call->tagged = call->reply;
    bool installed = projects_install(call, graph, NULL);
    struct stored_project state = {.revision = project->state.revision, .modified = now};
    projects_add_state(call->reply, &state);
    projects_add_state(call->tagged, &state);
    return installed;
}

static bool create_project(struct call *call)
{
    struct author author = call->request->author;
    struct graph *graph =
        settings_new_project(call->project_name, call->body, author.user, author.time, call->error);
    return graph && projects_create(call, graph);
}

bool put_project(struct call *call)
{
    if (!project_begin_change(call->project, call->error))
        return false;
    bool exists = call->project->state.revision;
    bool created = !exists && create_project(call);
    project_end_change(call->project);
    return exists ? locking_edit(call, patch_project) : created;
}

/* A project is deleted without being loaded, so that a damaged one can be. */
static bool mark_deleted(struct call *call, bool is_for_good, bool dry_run)
{
    struct project *project = call->project;
    if (!project->state.revision)
        return project_load(project, call->error);
    int64_t time = is_for_good ? 0 : call->request->author.time;
    return projects_check_conditions(call) &&
           (dry_run || project_delete(project, time, receipts_seal(call), call->error));
}

/* With all that is kept under its name, even if it has been deleted before. */
static bool delete_for_good(struct call *call, bool dry_run)
{
    struct project *project = call->project;
    struct purge_counts counts = {0};
    bool exists = project->state.revision;
    if (exists && !mark_deleted(call, true, dry_run))
        return false;
    if (exists && dry_run)
        return true;
    return project_purge(project, PURGE_ALL, dry_run, &counts, call->error) &&
           (counts.projects || project_load(project, call->error));
}

bool delete_project(struct call *call)
{
    bool dry_run = false;
    bool purges = false;
    if (!call_flag(call, "dryRun", &dry_run) || !call_flag(call, "purge", &purges) ||
        !project_begin_change(call->project, call->error))
        return false;
    call->response->status = 204;
    call->response->is_unchanged = dry_run;
    bool is_deleted = purges ? delete_for_good(call, dry_run) : mark_deleted(call, false, dry_run);
    project_end_change(call->project);
    return is_deleted;
}
