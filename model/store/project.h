/* A project while the server runs: its graph, its place in the store, and its locks.
 *
 * Locking. `writing` is held by the one thread that may change the project; that thread can read it
 * freely. `lock` is held for reading by everyone else who looks, and for writing from the first
 * change of the graph until that change is on disk or undone. So no reader sees what a crash could
 * take back. A long edit changes a copy, and needs `lock` only to put that in its place. In a
 * shared store, whoever has `writing` also has a hold, through which it first catches up with the
 * other servers. Take `writing`, then the hold, then `lock`. Nothing is held while a client sends
 * or receives. The locks are guarded, and each function that writes first commits (unwind.h). */
#pragma once

#include "model/base/arena.h"
#include "model/base/combiner.h"
#include "model/base/unwind.h"
#include "model/graph/transaction.h"
#include "model/store/retention.h"
#include "model/store/upload.h"

/* The text that the store keeps of a project for lists, in scratch memory. */
typedef const char *project_summary(const struct graph *graph);

struct project {
    char *name;
    struct stored_project state; /* known once `found` */
    struct graph *graph;         /* NULL until it is first needed, and while there is no project */

    /* The rest is for model/store/. */
    struct store *store;
    struct store *held; /* while `writing` is */
    project_summary *summarize;
    bool found;
    size_t snapshot_bytes;
    int64_t surplus; /* of the revisions since; see journal_surplus() */
    pthread_mutex_t writing;
    pthread_rwlock_t lock;
    struct combiner edits;
    _Atomic size_t footprint; /* about how many bytes of memory it takes */

    /* Under the catalog's mutex. Those without users are in a list, by when they were last used. */
    size_t users, counted;
    int64_t used;
    struct project *older, *newer;
};

struct project *project_new(const char *name, struct store *store, project_summary *summarize);
void project_free(struct project *project);

/* Reading. The first loads the project if need be, and fails if there is none. The second never
 * waits, and is false if the first would have had to do anything. */
bool project_begin_read(struct project *project, struct error *error);
bool project_try_read(struct project *project);
void project_end_read(struct project *project);

/* The file as it was uploaded, or NULL. Needs the read lock. */
struct blob *project_source(struct project *project, struct error *error);

/* Who changes a project, and when, in seconds of UTC. */
struct author {
    const char *user;
    int64_t time;
};

/* What is stored with a write. Its texts are the request's. */
struct write_notes {
    const char *feed;
    struct stored_receipt *receipt; /* or NULL. Its `revision` and `modified` are filled in */
};

/* One write request. `run` is called in `arena`, as an attempt, maybe on another thread; if it
 * fails, it has set `error`. Its changes become one revision, unless there are none or this is a
 * dry run. */
struct project_edit {
    struct combined_job job;
    bool (*run)(struct project_edit *edit, struct transaction *transaction);
    /* Or NULL. Called after a `run` that makes no revision, and may change `notes`. */
    void (*note_unchanged)(struct project_edit *edit);
    void *context;
    struct author author;
    bool dry_run;
    bool is_long; /* it runs alone and on a copy of the graph, so that reads go on meanwhile */
    struct arena *arena;
    const struct client *client; /* or NULL */
    struct error *error;

    struct write_notes notes; /* set by `run` */
    bool succeeded;
    struct stored_project state; /* the project's, after this edit */
};

/* Returns once the revision is on disk. Edits that wait together are stored together. */
bool project_edit(struct project *project, struct project_edit *edit);

/* Whole-project changes go between these two. `state.revision` then tells whether it exists. */
bool project_begin_change(struct project *project, struct error *error);
void project_end_change(struct project *project);
/* Makes sure of `graph`; fails if there is no project. */
bool project_load(struct project *project, struct error *error);
/* Makes an unedited graph the project's, and takes it even on failure. `source` is the upload that
 * it came from, which may be of its own blob; or NULL. */
bool project_install(struct project *project, struct graph *graph, struct upload *source,
                     struct author author, struct write_notes notes, struct error *error);

/* A project as it was at an earlier revision. */
struct past_project {
    struct graph *graph; /* the caller's */
    file_id model, source;
};

/* It reads only what leads to that revision, so it works for a project that is damaged after it. */
bool project_read_past(struct project *project, int64_t revision, struct past_project *past,
                       struct error *error);
/* Makes that the project's state again, as a new revision. Takes the graph even on failure. */
bool project_go_back(struct project *project, struct past_project past, struct author author,
                     struct write_notes notes, struct error *error);

/* `time` is as for retention_delete(). */
bool project_delete(struct project *project, int64_t time, struct stored_receipt *receipt,
                    struct error *error);
/* Gives the name, which must be free, back to a deleted project that had it. */
bool project_undelete(struct project *project, struct stored_project deleted,
                      struct stored_receipt *receipt, struct error *error);
/* As retention_purge(). */
bool project_purge(struct project *project, int64_t before, bool is_dry_run,
                   struct purge_counts *counts, struct error *error);

/* These give scratch memory, and need `writing`, as an edit has. The first includes deleted ones.
 */
bool project_list_namesakes(const struct project *project, struct stored_projects *projects,
                            struct error *error);
bool project_find_revision(const struct project *project, int64_t number,
                           struct stored_revision *revision, struct error *error);

/* The rest is for the files of this folder. */

/* Shows readers another graph and state, and returns the graph that
 * they saw before. */
struct graph *project_publish(struct project *project, struct graph *graph,
                              struct stored_project state);
/* Repeats what other servers have stored. Where that is no quick way, or fails, the graph is
 * dropped, to be loaded again. */
void project_follow(struct project *project, struct stored_project latest);
