/* A purge goes in small transactions, since on a full disk there is no room for a large one. The
 * first makes the data unreachable, and the files go last. So one that is cut short harms nothing,
 * and the next purge or the next start finishes it. */
#include "model/store/retention.h"

#include "model/base/arena.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/rows.h"

enum {
    MILLISECONDS = 1000,
    FIRST_RESTORABLE = 1000, /* a `deleted` below this marks a project that is being purged */
    ROWS_AT_ONCE = 32
};

struct deletion {
    const char *name;
    struct stored_project state;
    int64_t time;
    const struct stored_receipt *receipt;
};

/* No two projects of one name have the same `deleted`, and a later deletion has a greater one. */
static void write_deletion(struct connection *writer, void *context)
{
    struct deletion *deletion = context;
    int64_t below = deletion->time ? INT64_MAX : FIRST_RESTORABLE;
    int64_t next =
        1 + connection_run(writer,
                           "SELECT max(deleted) FROM projects WHERE name = ?1 AND deleted < ?2",
                           SQL_PARAMETERS(sql_text(deletion->name), sql_integer(below)));
    int64_t now = deletion->time * MILLISECONDS;
    deletion->state.deleted = now > next ? now : next;
    rows_put_project(writer, deletion->name, &deletion->state, NULL);
    if (deletion->receipt)
        rows_put_receipt(writer, deletion->name, deletion->receipt);
    database_announce(writer);
}

bool retention_delete(struct store *held, const char *name, struct stored_project state,
                      int64_t time, const struct stored_receipt *receipt, struct error *error)
{
    struct deletion deletion = {name, state, time, receipt};
    return (time ? database_write : database_remove)(held, write_deletion, &deletion, error);
}

bool retention_can_restore(const struct stored_project *state)
{
    return state->deleted >= FIRST_RESTORABLE;
}

struct purge {
    struct store *store;
    const char *name;
    int64_t before;
    bool is_dry_run;
    struct purge_counts *counts;
    struct error *error;

    struct stored_project state; /* of the project in hand */
    struct stored_models models;
    size_t doomed;                  /* how many of its oldest models go */
    bool is_done;                   /* with a step that is repeated */
    struct stored_revision remains; /* of the revision that is being emptied */
};

static void drop_model_files(const struct purge *purge)
{
    for (size_t i = 0; i < purge->doomed; i++) {
        store_drop_file(purge->store, purge->models.items[i].model);
        store_drop_file(purge->store, purge->models.items[i].source);
    }
}

/* The project's own rows go with the last of its revisions and receipts. */
static void remove_some_rows(struct connection *writer, void *context)
{
    struct purge *purge = context;
    struct datum identity = sql_integer(purge->state.identity);
    struct datum most = sql_integer(ROWS_AT_ONCE);
    purge->is_done =
        !connection_run(
            writer,
            "DELETE FROM revisions WHERE project = ?1 AND number IN (SELECT number FROM "
            "revisions WHERE project = ?1 ORDER BY number DESC LIMIT ?2) RETURNING 1",
            SQL_PARAMETERS(identity, most)) &&
        !connection_run(writer,
                        "DELETE FROM receipts WHERE project = ?1 AND key IN (SELECT key FROM "
                        "receipts WHERE project = ?1 AND identity = ?2 LIMIT ?3) RETURNING 1",
                        SQL_PARAMETERS(sql_text(purge->name), identity, most));
    if (!purge->is_done)
        return;
    connection_run(writer, "DELETE FROM models WHERE project = ?1", SQL_PARAMETERS(identity));
    connection_run(writer, "DELETE FROM projects WHERE identity = ?1", SQL_PARAMETERS(identity));
}

static bool purge_deleted(struct purge *purge)
{
    const struct stored_project *state = &purge->state;
    if (state->deleted / MILLISECONDS >= purge->before)
        return true;
    purge->counts->projects++;
    if (purge->is_dry_run)
        return true;
    if (retention_can_restore(state) &&
        !retention_delete(purge->store, purge->name, *state, 0, NULL, purge->error))
        return false;
    for (purge->is_done = false; !purge->is_done;) {
        if (!database_remove(purge->store, remove_some_rows, purge, purge->error))
            return false;
    }
    purge->doomed = purge->models.count;
    drop_model_files(purge);
    store_drop_file(purge->store, state->model);
    store_drop_file(purge->store, state->source);
    store_drop_file(purge->store, state->snapshot);
    return true;
}

static void write_remains(struct connection *writer, void *context)
{
    const struct purge *purge = context;
    connection_run(
        writer, "DELETE FROM revisions WHERE project = ?1 AND number = ?2",
        SQL_PARAMETERS(sql_integer(purge->state.identity), sql_integer(purge->remains.number)));
    rows_add_revision(writer, purge->state.identity, &purge->remains);
}

static bool keep_feed(void *context, const struct stored_revision *revision, struct error *error)
{
    (void)error;
    struct purge *purge = context;
    purge->remains = *revision;
    return false; /* which leaves its texts in scratch memory */
}

/* Without its model, a revision's changes are of no use. It stays in the feed; or, if that is
 * damaged too, as a revision that says nothing. */
static bool empty_revision(struct purge *purge, int64_t number)
{
    int64_t identity = purge->state.identity;
    struct error fault = {0};
    struct stored_revision whole;
    if (store_find_revision(purge->store, identity, number, &whole, &fault) && !whole.length)
        return true;
    purge->remains = (struct stored_revision){
        .number = number, .stamp = stored_new_number(), .user = "", .feed = "[]"};
    fault = (struct error){0};
    store_read_feed(purge->store, (struct revision_range){identity, number - 1, number}, keep_feed,
                    purge, &fault);
    if (!fault.code || fault.code == ERROR_STORE_DAMAGED)
        return database_remove(purge->store, write_remains, purge, purge->error);
    *purge->error = fault;
    return false;
}

/* A model was replaced when the next one came. */
static size_t count_expired_models(const struct purge *purge)
{
    const struct stored_models *models = &purge->models;
    size_t expired = 0;
    for (size_t i = 0; i < models->count; i++) {
        if (models->items[i].is_damaged)
            return 0;
        if (models->items[i].time < purge->before && expired + 1 == i)
            expired = i;
    }
    return expired;
}

/* The row of the present model is written anew, in case it was among the damaged. */
static void remove_replaced_models(struct connection *writer, void *context)
{
    const struct purge *purge = context;
    const struct stored_project *state = &purge->state;
    connection_run(writer, "DELETE FROM models WHERE project = ?1",
                   SQL_PARAMETERS(sql_integer(state->identity)));
    rows_put_model(writer, state->identity,
                   (struct stored_model){.revision = state->model_revision,
                                         .time = state->modified,
                                         .model = state->model,
                                         .source = state->source});
}

static void remove_expired_models(struct connection *writer, void *context)
{
    const struct purge *purge = context;
    struct stored_model oldest = purge->models.items[purge->doomed];
    connection_run(
        writer, "DELETE FROM models WHERE project = ?1 AND revision < ?2",
        SQL_PARAMETERS(sql_integer(purge->state.identity), sql_integer(oldest.revision)));
    oldest.previous = 0;
    rows_put_model(writer, purge->state.identity, oldest);
}

static bool purge_replaced(struct purge *purge)
{
    bool is_all = purge->before == PURGE_ALL;
    size_t count = purge->models.count;
    purge->doomed = is_all && count ? count - 1 : count_expired_models(purge);
    purge->counts->models += purge->doomed;
    if (purge->is_dry_run || (!is_all && !purge->doomed))
        return true;
    if (!database_remove(purge->store, is_all ? remove_replaced_models : remove_expired_models,
                         purge, purge->error))
        return false;
    drop_model_files(purge);
    int64_t first_kept =
        is_all ? purge->state.model_revision : purge->models.items[purge->doomed].revision;
    for (int64_t number = 1; number < first_kept; number++) {
        struct arena mark = scratch_mark();
        if (!empty_revision(purge, number))
            return false;
        scratch_rewind(mark);
    }
    return true;
}

/* A damaged record is that of the project which has the name, if it comes first. Any other is taken
 * for a deleted one's. */
static bool purge_project(struct purge *purge, bool is_first)
{
    struct stored_project *state = &purge->state;
    if (state->is_damaged && purge->before != PURGE_ALL)
        return true;
    if (state->is_damaged && is_first)
        return checksum_fail(purge->error, "The project's record");
    if (state->is_damaged)
        state->deleted = FIRST_RESTORABLE;
    return store_list_models(purge->store, state, &purge->models, purge->error) &&
           (state->deleted ? purge_deleted(purge) : purge_replaced(purge));
}

/* A damaged receipt can't be told from its columns, so they are all read. */
static void remove_damaged_receipts(struct connection *writer, void *context)
{
    const struct purge *purge = context;
    struct datum name = sql_text(purge->name);
    struct name_list keys = {0};
    struct arena own = {0};
    struct arena *outer = arena_enter(&own);
    connection_query(writer, "SELECT " ROWS_RECEIPT " FROM receipts WHERE project = ?1",
                     SQL_PARAMETERS(name));
    while (connection_next(writer)) {
        if (!checksum_holds(writer, ROWS_RECEIPT_CHECKED))
            SCRATCH_PUSH(&keys, connection_text(writer, 1));
    }
    for (size_t i = 0; i < keys.count; i++)
        connection_run(writer, "DELETE FROM receipts WHERE project = ?1 AND key = ?2",
                       SQL_PARAMETERS(name, sql_text(keys.items[i])));
    arena_enter(outer);
    arena_free(&own);
}

bool retention_purge(struct store *held, const char *name, int64_t before, bool is_dry_run,
                     struct purge_counts *counts, struct error *error)
{
    struct purge purge = {held, name, before, is_dry_run, counts, error, .doomed = 0};
    struct stored_projects projects;
    if (!store_list(held, name, &projects, error))
        return false;
    for (size_t i = 0; i < projects.count; i++) {
        purge.state = projects.items[i].state;
        if (!purge_project(&purge, i == 0))
            return false;
    }
    if (is_dry_run)
        return true;
    if (before == PURGE_ALL && !database_remove(held, remove_damaged_receipts, &purge, error))
        return false;
    database_give_back_room(held);
    return true;
}

bool retention_list_expired(struct store *store, int64_t before, struct name_list *names,
                            struct error *error)
{
    struct connection *reader = database_begin_reading(store);
    connection_query(reader,
                     "SELECT DISTINCT name FROM projects WHERE (deleted > 0 AND deleted < ?1) OR "
                     "(deleted = 0 AND 1 < (SELECT count(*) FROM models WHERE project = identity "
                     "AND time < ?2))",
                     SQL_PARAMETERS(sql_integer(before * MILLISECONDS), sql_integer(before)));
    while (connection_next(reader))
        SCRATCH_PUSH(names, connection_text(reader, 0));
    return database_end_reading(store, reader, error);
}
