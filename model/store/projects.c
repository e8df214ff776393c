/* Projects, their models and their receipts, in SQL that both databases take. */
#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/rows.h"
#include "model/store/store.h"

static int64_t receipts_expire_before(int64_t time)
{
    return time - (int64_t)STORE_RECEIPT_DAYS * 86400;
}

static void write_change(struct connection *writer, void *context)
{
    const struct stored_change *change = context;
    const struct stored_project *state = change->state;
    rows_put_project(writer, change->name, state, change->summary);
    for (size_t i = 0; i < change->count; i++) {
        const struct stored_revision *revision = &change->revisions[i];
        rows_add_revision(writer, state->identity, revision);
        if (revision->number == state->model_revision)
            rows_put_model(writer, state->identity,
                           (struct stored_model){.revision = revision->number,
                                                 .time = revision->time,
                                                 .model = state->model,
                                                 .source = state->source,
                                                 .previous = change->previous_model});
    }
    const struct stored_receipt *receipt = change->receipts;
    if (receipt)
        connection_run(writer, "DELETE FROM receipts WHERE time < ?1",
                       SQL_PARAMETERS(sql_integer(receipts_expire_before(receipt->time))));
    for (; receipt; receipt = receipt->next)
        rows_put_receipt(writer, change->name, receipt);
    database_announce(writer);
}

bool store_commit(struct store *store, struct stored_change change, struct error *error)
{
    return database_write(store, write_change, &change, error);
}

/* Of the row in hand, which starts with ROWS_PROJECT. */
static struct stored_project state_in(struct connection *row)
{
    int64_t identity = connection_column(row, 0).integer;
    if (!checksum_holds(row, ROWS_PROJECT_CHECKED))
        return (struct stored_project){.identity = identity, .revision = 1, .is_damaged = true};
    return (struct stored_project){
        .identity = identity,
        .deleted = connection_column(row, 2).integer,
        .revision = connection_column(row, 3).integer,
        .stamp = connection_column(row, 4).integer,
        .modified = connection_column(row, 5).integer,
        .model_revision = connection_column(row, 6).integer,
        .model = connection_column(row, 7).integer,
        .source = connection_column(row, 8).integer,
        .snapshot = connection_column(row, 9).integer,
        .snapshot_revision = connection_column(row, 10).integer,
    };
}

/* The journal tells how far a project with a damaged record had come. */
static void recover_revision(struct connection *reader, struct stored_project *state)
{
    if (state->is_damaged)
        state->revision = connection_run(
            reader, "SELECT coalesce(max(number), 1) FROM revisions WHERE project = ?1",
            SQL_PARAMETERS(sql_integer(state->identity)));
}

/* A deleted one is read too, since damage could make a project look deleted. */
bool store_find(struct store *store, const char *name, struct stored_project *state,
                struct error *error)
{
    struct connection *reader = database_begin_reading(store);
    connection_query(
        reader, "SELECT " ROWS_PROJECT " FROM projects WHERE name = ?1 ORDER BY deleted LIMIT 1",
        SQL_PARAMETERS(sql_text(name)));
    *state = connection_next(reader) ? state_in(reader) : (struct stored_project){0};
    if (state->revision && !text_equal(connection_column(reader, 1).bytes, name))
        checksum_fail(&reader->failure, "The index of projects");
    if (state->deleted)
        *state = (struct stored_project){0};
    recover_revision(reader, state);
    return database_end_reading(store, reader, error);
}

static struct listed_state listed_in(struct connection *row)
{
    struct listed_state listed = {connection_text(row, 1), state_in(row), NULL};
    int64_t expected = connection_column(row, ROWS_PROJECT_CHECKED + 1).integer;
    const char *summary = connection_text(row, ROWS_PROJECT_CHECKED + 2);
    if (checksum_add(listed.state.identity, sql_text(summary)) == expected)
        listed.summary = summary;
    return listed;
}

#define LISTED "SELECT " ROWS_PROJECT ", summary_checksum, summary FROM projects "

bool store_list(struct store *store, const char *name, struct stored_projects *projects,
                struct error *error)
{
    *projects = (struct stored_projects){0};
    struct connection *reader = database_begin_reading(store);
    if (name)
        connection_query(reader, LISTED "WHERE name = ?1 ORDER BY deleted",
                         SQL_PARAMETERS(sql_text(name)));
    else
        connection_query(reader, LISTED "ORDER BY name, deleted", NULL);
    while (connection_next(reader))
        SCRATCH_PUSH(projects, listed_in(reader));
    for (size_t i = 0; i < projects->count; i++)
        recover_revision(reader, &projects->items[i].state);
    return database_end_reading(store, reader, error);
}

/* `revision` brought the model that should be the last on the list so far; or is 0. */
static void note_if_missing(struct stored_models *models, int64_t revision)
{
    if (revision && (!models->count || models->items[models->count - 1].revision != revision))
        SCRATCH_PUSH(models, ((struct stored_model){.revision = revision, .is_damaged = true}));
}

bool store_list_models(struct store *store, const struct stored_project *state,
                       struct stored_models *models, struct error *error)
{
    int64_t identity = state->identity;
    *models = (struct stored_models){0};
    struct connection *reader = database_begin_reading(store);
    connection_query(reader,
                     "SELECT " ROWS_MODEL " FROM models WHERE project = ?1 ORDER BY revision",
                     SQL_PARAMETERS(sql_integer(identity)));
    while (connection_next(reader)) {
        struct stored_model model = {
            .revision = connection_column(reader, 1).integer,
            .time = connection_column(reader, 2).integer,
            .model = connection_column(reader, 3).integer,
            .source = connection_column(reader, 4).integer,
            .previous = connection_column(reader, 5).integer,
            .is_damaged = !checksum_holds(reader, ROWS_MODEL_CHECKED) ||
                          connection_column(reader, 0).integer != identity,
        };
        note_if_missing(models, model.is_damaged ? 0 : model.previous);
        SCRATCH_PUSH(models, model);
    }
    note_if_missing(models, state->model_revision);
    return database_end_reading(store, reader, error);
}

/* A receipt holds while its project has the name. That of a deletion has no project. */
static void read_receipt(struct connection *row, struct stored_receipt *receipt)
{
    int64_t identity = connection_column(row, 2).integer;
    int64_t present_identity = connection_column(row, ROWS_RECEIPT_CHECKED + 1).integer;
    if (!checksum_holds(row, ROWS_RECEIPT_CHECKED)) {
        checksum_fail(&row->failure, "The reply that was kept for this Idempotency-Key");
        return;
    }
    if ((identity && identity != present_identity) ||
        connection_column(row, 3).integer < receipts_expire_before(receipt->time))
        return;
    receipt->revision = connection_column(row, 4).integer;
    receipt->modified = connection_column(row, 5).integer;
    receipt->fingerprint = connection_text(row, 6);
    receipt->reply = connection_text(row, 7);
}

bool store_find_receipt(struct store *store, const char *name, struct stored_receipt *receipt,
                        struct error *error)
{
    struct connection *reader = database_begin_reading(store);
    connection_query(reader,
                     "SELECT " ROWS_RECEIPT ", (SELECT identity FROM projects WHERE name = ?1 AND "
                     "deleted = 0) FROM receipts WHERE project = ?1 AND key = ?2",
                     SQL_PARAMETERS(sql_text(name), sql_text(receipt->key)));
    if (connection_next(reader))
        read_receipt(reader, receipt);
    return database_end_reading(store, reader, error);
}
