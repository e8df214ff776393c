/* Edits, new models, snapshots and deletion: what changes a project in the store. */
#include "model/base/attempt.h"
#include "model/base/memory.h"
#include "model/graph/journal.h"
#include "model/store/project.h"

/* A snapshot is renewed when the surplus of the journal after it outgrows both this and the
 * snapshot itself. So loading never replays much more than twice the project's size, snapshots cost
 * a fixed share, and a project that only grows needs none. */
enum {
    LEAST_SURPLUS_BYTES = 1 << 20
};

/* Drops the files of `state` that nothing names any more. */
static void drop_files(struct project *project, struct stored_project state)
{
    store_drop_file(project->held, state.model);
    store_drop_file(project->held, state.source);
    store_drop_file(project->held, state.snapshot);
}

/* Ends a change of files: whichever state lost, the old or the new, leaves no file behind, but for
 * a model that is kept for undoing. */
static bool switch_files(struct project *project, bool stored, struct graph *graph,
                         struct stored_project state)
{
    struct stored_project before = project->state;
    struct graph *spare = stored ? project_publish(project, graph, state) : graph;
    if (spare != project->graph)
        graph_free(spare);
    if (!stored) {
        drop_files(project, state);
    } else {
        store_drop_file(project->held, before.snapshot);
        project->snapshot_bytes = 0;
        project->surplus = 0;
    }
    return stored;
}

static struct stored_receipt *stamped(struct stored_receipt *receipt,
                                      const struct stored_project *state,
                                      struct stored_receipt *next)
{
    if (!receipt)
        return next;
    receipt->identity = state->identity;
    receipt->revision = state->revision;
    receipt->modified = state->modified;
    receipt->next = next;
    return receipt;
}

/* Another server may have stored a write with the same key since this one looked. */
static bool is_new_key(struct project *project, const struct stored_receipt *receipt,
                       struct error *error)
{
    if (!receipt || !store_is_shared(project->store))
        return true;
    struct stored_receipt known = {.key = receipt->key, .time = receipt->time};
    return store_find_receipt(project->held, project->name, &known, error) &&
           (!known.reply ||
            FAIL(error, ERROR_STORE_UNAVAILABLE,
                 "Another server has just stored this write. Repeat it for its reply."));
}

/* The state after a revision that brings a model file, but for the files. */
static struct stored_project next_state(const struct project *project, struct author author)
{
    const struct stored_project *state = &project->state;
    return (struct stored_project){.identity =
                                       state->revision ? state->identity : stored_new_number(),
                                   .revision = state->revision + 1,
                                   .stamp = stored_new_number(),
                                   .modified = author.time,
                                   .model_revision = state->revision + 1,
                                   .snapshot_revision = state->revision};
}

/* `changes` lead from the state's model file to the graph. */
static bool commit_model(struct project *project, const struct graph *graph,
                         const struct stored_project *state, struct buffer changes,
                         struct author author, struct write_notes notes, struct error *error)
{
    struct stored_revision revision = {state->revision, state->stamp,  author.time,   author.user,
                                       notes.feed,      changes.bytes, changes.length};
    struct stored_change change = {.name = project->name,
                                   .state = state,
                                   .summary = project->summarize(graph),
                                   .revisions = &revision,
                                   .count = 1,
                                   .receipts = stamped(notes.receipt, state, NULL),
                                   .previous_model = project->state.model_revision};
    return store_commit(project->held, change, error);
}

bool project_install(struct project *project, struct graph *graph, struct upload *source,
                     struct author author, struct write_notes notes, struct error *error)
{
    unwind_commit();
    const struct blob *model = graph_blob(graph);
    struct stored_project state = next_state(project, author);
    bool stored = is_new_key(project, notes.receipt, error) &&
                  (!source || upload_take(source, project->held, &state.source, error));
    if (source && source->blob == model)
        state.model = state.source;
    else if (stored)
        stored = store_put_file(project->held, model->bytes, model->length, &state.model, error);
    stored =
        stored && commit_model(project, graph, &state, (struct buffer){0}, author, notes, error);
    return switch_files(project, stored, graph, state);
}

/* An upload that is damaged is left behind, so that a purge can remove it. */
bool project_go_back(struct project *project, struct past_project past, struct author author,
                     struct write_notes notes, struct error *error)
{
    struct buffer changes = {0};
    journal_write_snapshot(&changes, past.graph);
    unwind_commit();
    struct stored_project state = next_state(project, author);
    state.model = past.model;
    struct error fault = {0};
    if (past.source && past.source != past.model)
        store_check_file(project->held, past.source, "", &fault);
    state.source = fault.code == ERROR_STORE_DAMAGED ? 0 : past.source;
    bool stored = is_new_key(project, notes.receipt, error) &&
                  commit_model(project, past.graph, &state, changes, author, notes, error);
    buffer_free(&changes);
    return switch_files(project, stored, past.graph, state);
}

bool project_delete(struct project *project, int64_t time, struct stored_receipt *receipt,
                    struct error *error)
{
    unwind_commit();
    if (!is_new_key(project, receipt, error) ||
        !retention_delete(project->held, project->name, project->state, time, receipt, error))
        return false;
    graph_free(project_publish(project, NULL, (struct stored_project){0}));
    return true;
}

bool project_undelete(struct project *project, struct stored_project deleted,
                      struct stored_receipt *receipt, struct error *error)
{
    unwind_commit();
    struct stored_project state = deleted;
    state.deleted = 0;
    struct stored_change change = {project->name, &state,
                                   .receipts = stamped(receipt, &state, NULL)};
    if (!is_new_key(project, receipt, error) || !store_commit(project->held, change, error))
        return false;
    project_publish(project, NULL, state);
    return true;
}

bool project_purge(struct project *project, int64_t before, bool is_dry_run,
                   struct purge_counts *counts, struct error *error)
{
    unwind_commit();
    return retention_purge(project->held, project->name, before, is_dry_run, counts, error);
}

struct snapshot {
    const struct graph *graph;
    struct buffer text;
};

static bool write_snapshot(void *context)
{
    struct snapshot *snapshot = context;
    journal_write_snapshot(&snapshot->text, snapshot->graph);
    return true;
}

/* A failure here loses nothing, and the next edit tries again. */
static void renew_snapshot(struct project *project)
{
    if (project->surplus < LEAST_SURPLUS_BYTES ||
        project->surplus < (int64_t)project->snapshot_bytes)
        return;
    struct snapshot snapshot = {.graph = project->graph};
    struct error ignored = {0};
    if (!attempt_run(write_snapshot, &snapshot, NULL, &ignored))
        return;
    struct buffer text = snapshot.text;
    struct stored_project state = project->state;
    state.snapshot = 0;
    state.snapshot_revision = state.revision;
    bool stored =
        (!text.length ||
         store_put_file(project->held, text.bytes, text.length, &state.snapshot, &ignored)) &&
        store_commit(project->held, (struct stored_change){.name = project->name, .state = &state},
                     &ignored);
    if (switch_files(project, stored, project->graph, state))
        project->snapshot_bytes = text.length;
    buffer_free(&text);
}

/* The revisions of one group of edits, made in memory and not yet on disk. */
struct pending {
    struct graph *graph;          /* the project's, or a copy that no reader sees */
    struct stored_project *state; /* likewise */
    VECTOR(struct transaction) transactions;
    VECTOR(struct stored_revision) revisions; /* each owns its `changes` */
    struct stored_receipt *receipts;
};

/* The part of an edit that may be given up. */
struct edit_attempt {
    struct project *project;
    struct project_edit *edit;
    struct transaction *transaction;
    struct buffer changes;
};

static bool attempt_edit(void *context)
{
    struct edit_attempt *attempt = context;
    struct project_edit *edit = attempt->edit;
    if (!edit->run(edit, attempt->transaction) ||
        !is_new_key(attempt->project, edit->notes.receipt, edit->error))
        return false;
    if (!edit->dry_run)
        journal_write(&attempt->changes, attempt->transaction);
    unwind_admit(attempt->changes.length); /* for the database's copy */
    return true;
}

static void run_edit(struct project *project, struct project_edit *edit, struct pending *pending)
{
    struct arena *own = arena_enter(edit->arena);
    struct transaction transaction;
    transaction_begin(&transaction, pending->graph);
    struct edit_attempt attempt = {.project = project, .edit = edit, .transaction = &transaction};
    edit->succeeded = attempt_run(attempt_edit, &attempt, edit->client, edit->error);
    if (edit->succeeded && attempt.changes.length) {
        pending->state->revision++;
        pending->state->stamp = stored_new_number();
        pending->state->modified = edit->author.time;
        struct stored_revision revision = {.number = pending->state->revision,
                                           .stamp = pending->state->stamp,
                                           .time = edit->author.time,
                                           .user = edit->author.user,
                                           .feed = edit->notes.feed ? edit->notes.feed : "[]",
                                           .changes = attempt.changes.bytes,
                                           .length = attempt.changes.length};
        VECTOR_PUSH(&pending->transactions, transaction);
        VECTOR_PUSH(&pending->revisions, revision);
    } else {
        if (edit->succeeded && edit->note_unchanged)
            edit->note_unchanged(edit);
        (edit->is_long ? transaction_keep : transaction_rollback)(&transaction);
    }
    edit->state = *pending->state;
    if (edit->succeeded && !edit->dry_run)
        pending->receipts = stamped(edit->notes.receipt, pending->state, pending->receipts);
    arena_enter(own);
}

static bool store_pending(struct project *project, const struct pending *pending,
                          struct error *error)
{
    if (!pending->revisions.count && !pending->receipts)
        return true;
    struct stored_change change = {
        .name = project->name,
        .state = pending->state,
        .summary = pending->revisions.count ? project->summarize(pending->graph) : NULL,
        .revisions = pending->revisions.items,
        .count = pending->revisions.count,
        .receipts = pending->receipts,
    };
    return store_commit(project->held, change, error);
}

static void end_pending(struct project *project, struct pending *pending, bool stored)
{
    for (size_t i = 0; i < pending->revisions.count; i++) {
        const struct stored_revision *revision = &pending->revisions.items[i];
        transaction_keep(&pending->transactions.items[i]);
        project->surplus += stored ? journal_surplus(revision->changes, revision->length) : 0;
        memory_free((char *)revision->changes);
    }
    memory_free(pending->transactions.items);
    memory_free(pending->revisions.items);
}

static bool run_in_place(struct project *project, struct project_edit *edit, struct error *error)
{
    struct pending pending = {.graph = project->graph, .state = &project->state};
    struct stored_project before = project->state;
    pthread_rwlock_wrlock(&project->lock);
    for (; edit; edit = (struct project_edit *)edit->job.next)
        run_edit(project, edit, &pending);
    bool stored = store_pending(project, &pending, error);
    for (size_t i = pending.revisions.count; !stored && i--;)
        transaction_rollback(&pending.transactions.items[i]);
    if (!stored)
        project->state = before;
    pthread_rwlock_unlock(&project->lock);
    end_pending(project, &pending, stored);
    return stored;
}

/* Replaces a pointer to a graph with one to its copy. */
static bool copy_graph(void *context)
{
    struct graph **graph = context;
    *graph = graph_copy(*graph);
    return true;
}

static bool run_on_copy(struct project *project, struct project_edit *edit, struct error *error)
{
    struct stored_project state = project->state;
    struct pending pending = {.graph = project->graph, .state = &state};
    if (!attempt_run(copy_graph, (void *)&pending.graph, edit->client, error))
        return false;
    run_edit(project, edit, &pending);
    bool stored = store_pending(project, &pending, error);
    bool is_new = stored && pending.revisions.count;
    end_pending(project, &pending, stored);
    graph_free(is_new ? project_publish(project, pending.graph, state) : pending.graph);
    return stored;
}

static void run_group(void *context, struct combined_job *first)
{
    struct project *project = context;
    struct error error = {0};
    if (project_begin_change(project, &error)) {
        struct project_edit *edit = (struct project_edit *)first;
        if (project_load(project, &error) &&
            (edit->is_long ? run_on_copy : run_in_place)(project, edit, &error))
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
    unwind_commit();
    if (edit->is_long)
        run_group(project, &edit->job);
    else
        combiner_run(&project->edits, &edit->job, run_group, project);
    return edit->succeeded;
}
