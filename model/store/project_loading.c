/* From the store to a project's graph: at first use, at a past revision, and after other servers'
 * writes. */
#include <inttypes.h>

#include "model/base/attempt.h"
#include "model/base/notice.h"
#include "model/graph/journal.h"
#include "model/store/checksum.h"
#include "model/store/project.h"

/* A graph this far behind the latest snapshot is quicker to load again than to bring up to date. */
enum {
    MOST_REVISIONS_BEHIND = 5000
};

/* A graph on its way from the store. */
struct loading {
    struct project *project;
    struct stored_project state; /* that it is to have */
    struct error *error;
    struct graph *graph;
    size_t snapshot_bytes;
    int64_t surplus;
};

static bool replay_revision(void *context, const struct stored_revision *revision,
                            struct error *error)
{
    struct loading *loading = context;
    loading->surplus += journal_surplus(revision->changes, revision->length);
    return journal_replay(loading->graph, revision->changes, error);
}

static bool replay_after(struct loading *loading, int64_t revision)
{
    struct revision_range range = {loading->state.identity, revision, loading->state.revision};
    return store_read_revisions(loading->project->held, range, replay_revision, loading,
                                loading->error);
}

static bool replay_snapshot(struct loading *loading)
{
    if (!loading->state.snapshot)
        return true;
    struct blob *snapshot = store_get_file(loading->project->held, loading->state.snapshot,
                                           "The snapshot", loading->error);
    if (!snapshot)
        return false;
    loading->snapshot_bytes = snapshot->length;
    bool is_sound = journal_replay(loading->graph, snapshot->bytes, loading->error);
    blob_release(snapshot);
    return is_sound;
}

static bool load(void *context)
{
    struct loading *loading = context;
    struct error *error = loading->error;
    struct blob *model =
        store_get_file(loading->project->held, loading->state.model, "The model file", error);
    loading->graph = model ? graph_open(model, NULL, error) : NULL;
    blob_release(model);
    if (loading->graph && replay_snapshot(loading) &&
        replay_after(loading, loading->state.snapshot_revision))
        return true;
    if (error->code == ERROR_MALFORMED_FILE)
        error->code = ERROR_STORE_DAMAGED;
    graph_free(loading->graph);
    return false;
}

static bool check_exists(const struct project *project, struct error *error)
{
    return project->state.revision ||
           FAIL(error, ERROR_NOT_FOUND,
                "There is no project \"%s\". Create it with PUT, or import a file.", project->name);
}

/* Others will want it too, so it goes on even if its client has gone. */
bool project_load(struct project *project, struct error *error)
{
    if (project->graph)
        return true;
    if (!check_exists(project, error))
        return false;
    if (project->state.is_damaged)
        return checksum_fail(error, "The project's record");
    struct loading loading = {.project = project, .state = project->state, .error = error};
    if (!attempt_run(load, &loading, NULL, error))
        return false;
    project->snapshot_bytes = loading.snapshot_bytes;
    project->surplus = loading.surplus;
    project_publish(project, loading.graph, project->state);
    return true;
}

/* The latest model that came with that revision or before it. */
static bool find_model(struct project *project, int64_t revision, struct stored_model *model,
                       struct error *error)
{
    struct stored_models models;
    if (!store_list_models(project->held, &project->state, &models, error))
        return false;
    size_t count = models.count;
    while (count && models.items[count - 1].revision > revision)
        count--;
    if (!count)
        return FAIL(error, ERROR_IN_USE,
                    "Revision %" PRId64 " can't be had back: its model was replaced, and is no "
                    "longer kept.",
                    revision);
    *model = models.items[count - 1];
    return !model->is_damaged || checksum_fail(error, "The record of that revision's model");
}

/* The snapshot is the quick way, where it is old enough. The journal alone is the other. */
bool project_read_past(struct project *project, int64_t revision, struct past_project *past,
                       struct error *error)
{
    struct stored_model model;
    if (!check_exists(project, error) || !find_model(project, revision, &model, error))
        return false;
    struct loading loading = {.project = project, .state = project->state, .error = error};
    loading.state.revision = revision;
    loading.state.model = model.model;
    bool has_snapshot = loading.state.snapshot && loading.state.snapshot_revision <= revision;
    if (!has_snapshot || !load(&loading)) {
        *error = (struct error){0};
        loading.state.snapshot = 0;
        loading.state.snapshot_revision = model.revision - 1;
        if (!load(&loading))
            return false;
    }
    *past = (struct past_project){loading.graph, model.model, model.source};
    return true;
}

static bool catch_up(void *context)
{
    struct loading *loading = context;
    return replay_after(loading, loading->project->state.revision);
}

/* Whether the database still has the revision that memory holds. One that has gone back to an
 * earlier state, such as a standby that lagged, does not. */
static bool is_ancestor(struct project *project, const struct stored_project *latest)
{
    const struct stored_project *state = &project->state;
    struct error error = {0};
    if (!state->revision || latest->is_damaged || state->is_damaged)
        return false;
    if (store_descends(project->held, latest, state, &error))
        return true;
    if (!error.code && latest->identity == state->identity)
        notice("The database has lost revision %" PRId64 " of project \"%s\", as after a failover "
               "or a restore. Following the database, which is at revision %" PRId64 ".",
               state->revision, project->name, latest->revision);
    return false;
}

void project_follow(struct project *project, struct stored_project latest)
{
    const struct stored_project *state = &project->state;
    struct graph *graph = project->graph;
    if (stored_is_same(state, &latest) && state->snapshot == latest.snapshot &&
        state->snapshot_revision == latest.snapshot_revision)
        return;
    bool may_replay = is_ancestor(project, &latest) && graph &&
                      latest.model_revision == state->model_revision &&
                      latest.snapshot_revision < state->revision + MOST_REVISIONS_BEHIND;
    struct error ignored = {0};
    struct loading loading = {
        .project = project, .state = latest, .error = &ignored, .graph = graph};
    pthread_rwlock_wrlock(&project->lock);
    bool is_current = stored_is_same(state, &latest) ||
                      (may_replay && attempt_run(catch_up, &loading, NULL, &ignored));
    project->surplus = latest.snapshot_revision == state->snapshot_revision
                           ? project->surplus + loading.surplus
                           : 0;
    project->graph = is_current ? graph : NULL;
    project->state = latest;
    pthread_rwlock_unlock(&project->lock);
    if (!is_current)
        graph_free(graph);
}
