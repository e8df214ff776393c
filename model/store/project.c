#include "model/store/project.h"

#include "model/base/memory.h"

struct project *project_new(const char *name, struct store *store, project_summary *summarize)
{
    struct project *project = memory_zeroed(sizeof *project);
    project->name = memory_copy_text(name);
    project->store = store;
    project->summarize = summarize;
    pthread_mutex_init(&project->writing, NULL);
    combiner_init(&project->edits);

    /* By default a steady stream of readers would keep a writer out for ever. */
    pthread_rwlockattr_t attributes;
    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setkind_np(&attributes, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&project->lock, &attributes);
    pthread_rwlockattr_destroy(&attributes);
    return project;
}

void project_free(struct project *project)
{
    graph_free(project->graph);
    pthread_rwlock_destroy(&project->lock);
    pthread_mutex_destroy(&project->writing);
    combiner_destroy(&project->edits);
    memory_free(project->name);
    memory_free(project);
}

struct graph *project_publish(struct project *project, struct graph *graph,
                              struct stored_project state)
{
    pthread_rwlock_wrlock(&project->lock);
    struct graph *before = project->graph;
    project->graph = graph;
    project->state = state;
    pthread_rwlock_unlock(&project->lock);
    return before;
}

bool project_list_namesakes(const struct project *project, struct stored_projects *projects,
                            struct error *error)
{
    return store_list(project->held, project->name, projects, error);
}

bool project_find_revision(const struct project *project, int64_t number,
                           struct stored_revision *revision, struct error *error)
{
    return store_find_revision(project->held, project->state.identity, number, revision, error);
}

static void end_change(void *project)
{
    project_end_change(project);
}

static void end_read(void *project)
{
    project_end_read(project);
}

static bool find(struct project *project, struct error *error)
{
    struct stored_project latest;
    if (project->found && !store_is_shared(project->store))
        return true;
    if (!store_find(project->held, project->name, &latest, error))
        return false;
    project_follow(project, latest);
    project->found = true;
    return true;
}

static bool begin(struct project *project, enum hold hold, struct error *error)
{
    pthread_mutex_lock(&project->writing);
    unwind_guard(project, end_change);
    unwind_shield();
    project->held = store_hold(project->store, project->name, hold, error);
    bool is_found = project->held && find(project, error);
    unwind_unshield();
    if (!is_found)
        project_end_change(project);
    return is_found;
}

bool project_begin_change(struct project *project, struct error *error)
{
    return begin(project, HOLD_TO_WRITE, error);
}

void project_end_change(struct project *project)
{
    unwind_unguard(project);
    if (project->held)
        store_let_go(project->held);
    project->held = NULL;
    project->footprint = project->graph ? graph_footprint(project->graph) : 0;
    pthread_mutex_unlock(&project->writing);
}

bool project_begin_read(struct project *project, struct error *error)
{
    struct stored_project latest;
    bool is_current = !store_is_shared(project->store);
    if (!is_current && !store_find(project->store, project->name, &latest, error))
        return false;
    for (;; is_current = true) {
        pthread_rwlock_rdlock(&project->lock);
        unwind_guard(project, end_read);
        if (project->graph && (is_current || stored_is_same(&project->state, &latest)))
            return true;
        project_end_read(project);
        if (!begin(project, HOLD_TO_READ, error))
            return false;
        bool loaded = project_load(project, error);
        project_end_change(project);
        if (!loaded)
            return false;
    }
}

bool project_try_read(struct project *project)
{
    if (store_is_shared(project->store) || pthread_rwlock_tryrdlock(&project->lock) != 0)
        return false;
    unwind_guard(project, end_read);
    if (project->graph)
        return true;
    project_end_read(project);
    return false;
}

void project_end_read(struct project *project)
{
    unwind_unguard(project);
    pthread_rwlock_unlock(&project->lock);
}

/* The read lock does not keep another server from dropping the file. */
static struct blob *fetch_source(struct project *project, struct error *error)
{
    struct stored_project latest;
    struct blob *source =
        store_get_file(project->store, project->state.source, "The uploaded file", error);
    if (!source && store_find(project->store, project->name, &latest, &(struct error){0}) &&
        latest.source != project->state.source) {
        *error = (struct error){0};
        error_add(error, ERROR_STORE_UNAVAILABLE, NULL,
                  "The file was replaced or deleted while it was being read. Try again.");
    }
    return source;
}

struct blob *project_source(struct project *project, struct error *error)
{
    if (project->state.source == project->state.model)
        return blob_retain(graph_blob(project->graph));
    if (project->state.source)
        return fetch_source(project, error);
    error_add(error, ERROR_NOT_FOUND, NULL,
              "This project was not made from a model file. Use /export.");
    return NULL;
}
