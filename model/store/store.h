/* What is stored: files, and for each project its files and its journal. It knows nothing of IFC.
 * It is SQLite in a folder, for one server; or PostgreSQL, which any number share.
 *
 * Any thread may call at any time. A function that writes returns once its data is synced. On
 * failure it has changed nothing; or, in a shared store, it may have done all. */
#pragma once

#include <stdint.h>

#include "model/base/blob.h"
#include "model/base/error.h"

struct store;

/* `data` is a folder, which is created if need be, or a postgresql:// address. Refuses a folder
 * that is in use, and a store that a later release wrote. */
struct store *store_open(const char *data, struct error *error);
void store_close(struct store *store);

bool store_names_database(const char *data);
/* `data` without any password; NULL if it is a malformed address. */
const char *store_describe(const char *data);
bool store_is_shared(const struct store *store);

/* Has another thread call `notice` after commits to a shared store, until that is closed. */
bool store_watch(struct store *store, void (*notice)(void *context), void *context,
                 struct error *error);

enum hold {
    HOLD_TO_READ, /* what is read through it is of one moment */
    HOLD_TO_WRITE /* no other server changes the project meanwhile */
};

/* Gives a store for one thread to use until store_let_go(), or NULL. In a shared store, a project
 * is written only through such a one. The caller keeps its own server's threads from the project.
 */
struct store *store_hold(struct store *store, const char *name, enum hold hold,
                         struct error *error);
void store_let_go(struct store *held);

/* A file is written in pieces, so that other writes go on between them. Until a project names it,
 * it is nobody's, and a later store_open() removes it. */
typedef int64_t file_id;
bool store_put_file(struct store *store, const char *bytes, size_t length, file_id *file,
                    struct error *error);
struct blob *store_get_file(struct store *store, file_id file, struct error *error);
/* As far as it can; 0 is no file. */
void store_drop_file(struct store *store, file_id file);

/* A project is its model file, then its snapshot, then the revisions after `snapshot_revision`. */
struct stored_project {
    int64_t revision; /* 0 if there is no such project */
    int64_t modified; /* seconds of UTC */
    file_id model, source, snapshot;
    int64_t snapshot_revision;
};

struct stored_revision {
    int64_t number, time;
    const char *user;
    const char *changes; /* empty for a revision that brought a new model file */
    size_t length;
    const char *feed; /* what the change feed says of it */
};

enum {
    STORE_RECEIPT_DAYS = 30
};

/* The reply to a write that had an idempotency key. */
struct stored_receipt {
    const char *key, *fingerprint, *reply;
    int64_t time;
    int64_t revision, modified; /* the project's, after that write */
    struct stored_receipt *next;
};

/* Stores the project's state and its new revisions, all or nothing. `summary` is what store_list()
 * will give, or NULL to keep it. A state with revision 0 deletes the project, its journal and its
 * earlier receipts. */
bool store_commit(struct store *store, const char *name, const struct stored_project *state,
                  const char *summary, const struct stored_revision *revisions, size_t count,
                  const struct stored_receipt *receipts, struct error *error);

bool store_find(struct store *store, const char *name, struct stored_project *state,
                struct error *error);

/* Visits in order. A visitor that returns false ends the walk, and has set the error. */
typedef bool revision_visitor(void *context, const struct stored_revision *revision,
                              struct error *error);
bool store_read_revisions(struct store *store, const char *name, int64_t after,
                          revision_visitor *visit, void *context, struct error *error);

typedef void project_visitor(void *context, const char *name, const struct stored_project *state,
                             const char *summary);
bool store_list(struct store *store, project_visitor *visit, void *context, struct error *error);

/* As store_read_revisions(), but with each one's feed in place of its changes. A visitor may end
 * the walk without an error. */
bool store_read_feed(struct store *store, const char *name, int64_t after, revision_visitor *visit,
                     void *context, struct error *error);

/* A revision's changes in scratch memory; NULL if it or a later one brought a new model file. */
bool store_find_journal(struct store *store, const char *name, int64_t number, const char **changes,
                        struct error *error);

/* Fills in the receipt that has the key, in scratch memory, unless it has expired at its `time`. */
bool store_find_receipt(struct store *store, const char *name, struct stored_receipt *receipt,
                        struct error *error);

/* Copies a store of either kind, as it is at one moment, to an empty one. It may be in use. */
bool store_copy(const char *data, const char *target, struct error *error);
/* Makes the folders that a file's path names, as far as it can. */
void store_make_folders(const char *path);
