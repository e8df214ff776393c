/* What is stored: files, and for each project its files and its journal. It knows nothing of IFC.
 * It is SQLite in a folder, for one server; or PostgreSQL, which any number share.
 *
 * Any thread may call at any time. A function that writes returns once its data is synced. On
 * failure it has changed nothing; or, in a shared store, it may have done all. Whatever is read is
 * held against its checksum, and fails with ERROR_STORE_DAMAGED unless more is said. */
#pragma once

#include <stdint.h>

#include "model/base/blob.h"
#include "model/base/error.h"
#include "model/store/stored.h"

struct store;

/* `data` is a folder, which is created if need be, or a PostgreSQL address. Migrates the store of
 * an earlier release. Refuses a folder that is in use, and a store that a later release wrote. */
struct store *store_open(const char *data, struct error *error);
void store_close(struct store *store);

bool store_names_database(const char *data);
/* `data` without any password; NULL if it is a malformed address. */
const char *store_describe(const char *data);
bool store_is_shared(const struct store *store);

/* Whether it takes writes now. It finds out by making one. */
bool store_is_ready(struct store *store, struct error *error);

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
bool store_put_file(struct store *store, const char *bytes, size_t length, file_id *file,
                    struct error *error);
/* `role` names the file in an error: "The snapshot". */
struct blob *store_get_file(struct store *store, file_id file, const char *role,
                            struct error *error);
bool store_check_file(struct store *store, file_id file, const char *role, struct error *error);
/* As far as it can, and only if nothing names it. */
void store_drop_file(struct store *store, file_id file);

/* A project's state and its new revisions. */
struct stored_change {
    const char *name;
    const struct stored_project *state;
    const char *summary; /* what store_list() will give, or NULL to keep it */
    const struct stored_revision *revisions;
    size_t count;
    const struct stored_receipt *receipts;
    int64_t previous_model; /* if it brings a model: the revision that brought the one before */
};

/* All or nothing. */
bool store_commit(struct store *store, struct stored_change change, struct error *error);

/* The project that has the name now. Damage to its record is no failure, but shows in the state. */
bool store_find(struct store *store, const char *name, struct stored_project *state,
                struct error *error);

struct stored_projects {
    struct listed_state {
        const char *name;
        struct stored_project state;
        const char *summary; /* NULL if it is damaged */
    } * items;
    size_t count, capacity;
};

/* In scratch memory, by name and then by deletion: all projects, or those that have had one name.
 * Deleted ones are among them. */
bool store_list(struct store *store, const char *name, struct stored_projects *projects,
                struct error *error);
bool store_list_models(struct store *store, const struct stored_project *state,
                       struct stored_models *models, struct error *error);

/* The revisions after one, up to and with another. */
struct revision_range {
    int64_t identity, after, last;
};

/* Visits in order. A visitor that returns false ends the walk, and has set the error. */
typedef bool revision_visitor(void *context, const struct stored_revision *revision,
                              struct error *error);
bool store_read_revisions(struct store *store, struct revision_range range, revision_visitor *visit,
                          void *context, struct error *error);
/* The same without their changes. A visitor may end the walk without an error. */
bool store_read_feed(struct store *store, struct revision_range range, revision_visitor *visit,
                     void *context, struct error *error);

/* One revision, in scratch memory. */
bool store_find_revision(struct store *store, int64_t identity, int64_t number,
                         struct stored_revision *revision, struct error *error);

/* Whether `latest` has come from the revision with that number and stamp. If not, the database has
 * gone back, or it is another project. False without an error too. */
bool store_descends(struct store *store, const struct stored_project *latest,
                    const struct stored_project *earlier, struct error *error);

/* Fills in the receipt that has the key, in scratch memory, unless it has expired at its `time`. */
bool store_find_receipt(struct store *store, const char *name, struct stored_receipt *receipt,
                        struct error *error);
