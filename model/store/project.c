#include "model/store/project.h"

#include <inttypes.h>
#include <stdlib.h>

#include "model/graph/journal.h"

/* A snapshot is renewed when the journal after it outgrows both this and the snapshot itself. So
 * loading never replays much more than the project's size, and snapshots cost a fixed share. */
enum {
    LEAST_JOURNAL_BYTES = 1 << 20
};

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
    free(project->name);
    free(project);
}

/* Shows readers another graph and state. Returns the graph that they saw before. */
static struct graph *publish(struct project *project, struct graph *graph,
                             struct stored_project state)
{
    pthread_rwlock_wrlock(&project->lock);
    struct graph *before = project->graph;
    project->graph = graph;
    project->state = state;
    pthread_rwlock_unlock(&project->lock);
    return before;
}

bool project_begin_change(struct project *project, struct error *error)
{
    pthread_mutex_lock(&project->writing);
    if (!project->found)
        project->found = store_find(project->store, project->name, &project->state, error);
    if (project->found)
        return true;
    project_end_change(project);
    return false;
}

void project_end_change(struct project *project)
{
    pthread_mutex_unlock(&project->writing);
}

struct replay {
    struct graph *graph;
    int64_t revision;
    size_t bytes;
};

static bool replay_revision(void *context, const struct stored_revision *revision,
                            struct error *error)
{
    struct replay *replay = context;
    replay->revision++;
    replay->bytes += revision->length;
    return journal_replay(replay->graph, revision->changes, error);
}

static bool catch_up(struct project *project, struct graph *graph, struct error *error)
{
    const struct stored_project *state = &project->state;
    struct blob *snapshot =
        state->snapshot ? store_get_file(project->store, state->snapshot, error) : blob_new();
    bool sound = snapshot && journal_replay(graph, snapshot->bytes, error);
    project->snapshot_bytes = snapshot ? snapshot->length : 0;
    blob_release(snapshot);

    struct replay replay = {.graph = graph, .revision = state->snapshot_revision};
    if (!sound || !store_read_revisions(project->store, project->name, replay.revision,
                                        replay_revision, &replay, error))
        return false;
    project->journal_bytes = replay.bytes;
    return replay.revision == state->revision ||
           FAIL(error, ERROR_STORE_UNAVAILABLE,
                "The stored journal lacks revisions before %" PRId64
                ". Restore the data from a backup.",
                state->revision);
}

bool project_load(struct project *project, struct error *error)
{
    if (project->graph)
        return true;
    if (!project->state.revision)
        return FAIL(error, ERROR_NOT_FOUND,
                    "There is no project \"%s\". Create it with PUT, or import a file.",
                    project->name);
    struct blob *model = store_get_file(project->store, project->state.model, error);
    struct graph *graph = model ? graph_open(model, NULL, error) : NULL;
    blob_release(model);
    if (!graph || !catch_up(project, graph, error)) {
        if (error->code == ERROR_MALFORMED_FILE)
            error->code = ERROR_STORE_UNAVAILABLE;
        graph_free(graph);
        return false;
    }
    publish(project, graph, project->state);
    return true;
}

bool project_begin_read(struct project *project, struct error *error)
{
    for (;;) {
        pthread_rwlock_rdlock(&project->lock);
        if (project->graph)
            return true;
        project_end_read(project);
        if (!project_begin_change(project, error))
            return false;
        bool loaded = project_load(project, error);
        project_end_change(project);
        if (!loaded)
            return false;
    }
}

bool project_try_read(struct project *project)
{
    if (pthread_rwlock_tryrdlock(&project->lock) != 0)
        return false;
    if (project->graph)
        return true;
    project_end_read(project);
    return false;
}

void project_end_read(struct project *project)
{
    pthread_rwlock_unlock(&project->lock);
}

struct blob *project_source(struct project *project, struct error *error)
{
    if (project->state.source == project->state.model)
        return blob_retain(graph_blob(project->graph));
    if (project->state.source)
        return store_get_file(project->store, project->state.source, error);
    error_add(error, ERROR_NOT_FOUND, NULL,
              "This project was not made from a model file. Use /export.");
    return NULL;
}

/* Drops the files of `state` that `kept` does not use. */
static void drop_files(struct project *project, struct stored_project state,
                       struct stored_project kept)
{
    if (state.model != kept.model)
        store_drop_file(project->store, state.model);
    if (state.source != kept.source && state.source != state.model)
        store_drop_file(project->store, state.source);
    if (state.snapshot != kept.snapshot)
        store_drop_file(project->store, state.snapshot);
}

/* Ends a change of files: whichever state lost, the old or the new, leaves no file behind. */
static bool settle(struct project *project, bool stored, struct graph *graph,
                   struct stored_project state)
{
    struct stored_project before = project->state;
    struct graph *spare = stored ? publish(project, graph, state) : graph;
    if (spare != project->graph)
        graph_free(spare);
    drop_files(project, stored ? before : state, project->state);
    if (stored)
        project->journal_bytes = project->snapshot_bytes = 0;
    return stored;
}

static struct stored_receipt *stamped(struct stored_receipt *receipt,
                                      const struct stored_project *state,
                                      struct stored_receipt *next)
{
    if (!receipt)
        return next;
    receipt->revision = state->revision;
    receipt->modified = state->modified;
    receipt->next = next;
    return receipt;
}

bool project_install(struct project *project, struct graph *graph, const struct blob *source,
                     struct author author, struct write_notes notes, struct error *error)
{
    const struct blob *model = graph_blob(graph);
    struct stored_revision revision = {
        project->state.revision + 1, author.time, author.user, "", 0, notes.feed};
    struct stored_project state = {
        .revision = revision.number, .modified = author.time, .snapshot_revision = revision.number};
    bool stored = store_put_file(project->store, model->bytes, model->length, &state.model, error);
    if (source == model)
        state.source = state.model;
    else if (stored && source)
        stored =
            store_put_file(project->store, source->bytes, source->length, &state.source, error);
    stored =
        stored && store_commit(project->store, project->name, &state, project->summarize(graph),
                               &revision, 1, stamped(notes.receipt, &state, NULL), error);
    return settle(project, stored, graph, state);
}

bool project_delete(struct project *project, struct stored_receipt *receipt, struct error *error)
{
    struct stored_project none = {0};
    return settle(project,
                  store_commit(project->store, project->name, &none, NULL, NULL, 0, receipt, error),
                  NULL, none);
}

/* A failure here loses nothing, and the next edit tries again. */
static void renew_snapshot(struct project *project)
{
    if (project->journal_bytes < LEAST_JOURNAL_BYTES ||
        project->journal_bytes < project->snapshot_bytes)
        return;
    struct buffer text = {0};
    struct error ignored = {0};
    struct stored_project state = project->state;
    state.snapshot = 0;
    state.snapshot_revision = state.revision;
    journal_write_snapshot(&text, project->graph);
    bool stored =
        (!text.length ||
         store_put_file(project->store, text.bytes, text.length, &state.snapshot, &ignored)) &&
        store_commit(project->store, project->name, &state, NULL, NULL, 0, NULL, &ignored);
    if (settle(project, stored, project->graph, state))
        project->snapshot_bytes = text.length;
    buffer_free(&text);
}

/* The revisions of one group of edits, made in memory and not yet on disk. */
struct pending {
    VECTOR(struct transaction) transactions;
    VECTOR(struct stored_revision) revisions; /* each owns its `changes` */
    struct stored_receipt *receipts;
};

static void run_edit(struct project *project, struct project_edit *edit, struct pending *pending)
{
    struct arena *own = arena_enter(edit->arena);
    struct transaction transaction;
    struct buffer changes = {0};
    transaction_begin(&transaction, project->graph);
    edit->succeeded = edit->run(edit, &transaction);
    if (edit->succeeded && !edit->dry_run)
        journal_write(&changes, &transaction);
    if (changes.length) {
        project->state.modified = edit->author.time;
        struct stored_revision revision = {++project->state.revision,
                                           edit->author.time,
                                           edit->author.user,
                                           changes.bytes,
                                           changes.length,
                                           edit->notes.feed ? edit->notes.feed : "[]"};
        VECTOR_PUSH(&pending->transactions, transaction);
        VECTOR_PUSH(&pending->revisions, revision);
    } else {
        transaction_rollback(&transaction);
    }
    edit->state = project->state;
    if (edit->succeeded && !edit->dry_run)
        pending->receipts = stamped(edit->notes.receipt, &project->state, pending->receipts);
    arena_enter(own);
}

static bool run_and_store(struct project *project, struct project_edit *edit, struct error *error)
{
    struct pending pending = {0};
    struct stored_project before = project->state;
    pthread_rwlock_wrlock(&project->lock);
    for (; edit; edit = (struct project_edit *)edit->job.next)
        run_edit(project, edit, &pending);
    size_t count = pending.revisions.count;
    bool stored = (!count && !pending.receipts) ||
                  store_commit(project->store, project->name, &project->state,
                               project->summarize(project->graph), pending.revisions.items, count,
                               pending.receipts, error);
    for (size_t i = count; !stored && i--;)
        transaction_rollback(&pending.transactions.items[i]);
    if (!stored)
        project->state = before;
    pthread_rwlock_unlock(&project->lock);

    for (size_t i = 0; i < count; i++) {
        if (stored) {
            transaction_keep(&pending.transactions.items[i]);
            project->journal_bytes += pending.revisions.items[i].length;
        }
        free((char *)pending.revisions.items[i].changes);
    }
    free(pending.transactions.items);
    free(pending.revisions.items);
    return stored;
}

static void run_group(void *context, struct combined_job *first)
{
    struct project *project = context;
    struct error error = {0};
    if (project_begin_change(project, &error)) {
        if (project_load(project, &error) &&
            run_and_store(project, (struct project_edit *)first, &error))
            renew_snapshot(project);
        project_end_change(project);
    }
    /* Even an edit that changed nothing may have seen what has now been undone. */
    for (; error.code && first; first = first->next) {
        struct project_edit *edit = (struct project_edit *)first;
        edit->succeeded = false;
        *edit->error = error;
    }
}

bool project_edit(struct project *project, struct project_edit *edit)
{
    combiner_run(&project->edits, &edit->job, run_group, project);
    return edit->succeeded;
}
