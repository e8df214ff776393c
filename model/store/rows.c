#include "model/store/rows.h"

#include "model/store/checksum.h"

void rows_put_project(struct connection *writer, const char *name,
                      const struct stored_project *state, const char *summary)
{
    int64_t summary_checksum = checksum_add(state->identity, sql_text(summary));
    checksum_write_row(
        writer,
        "INSERT INTO projects VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14) "
        "ON CONFLICT (identity) DO UPDATE SET name = ?2, deleted = ?3, revision = ?4, stamp = ?5, "
        "modified = ?6, model_revision = ?7, model = ?8, source = ?9, snapshot = ?10, "
        "snapshot_revision = ?11, checksum = ?12, summary = coalesce(?14, projects.summary), "
        "summary_checksum = CASE WHEN excluded.summary IS NULL THEN projects.summary_checksum "
        "ELSE ?13 END",
        SQL_PARAMETERS(sql_integer(state->identity), sql_text(name), sql_integer(state->deleted),
                       sql_integer(state->revision), sql_integer(state->stamp),
                       sql_integer(state->modified), sql_integer(state->model_revision),
                       sql_integer(state->model), sql_integer(state->source),
                       sql_integer(state->snapshot), sql_integer(state->snapshot_revision)),
        SQL_PARAMETERS(sql_integer(summary_checksum), sql_text(summary)));
}

void rows_put_model(struct connection *writer, int64_t identity, struct stored_model model)
{
    checksum_write_row(
        writer,
        "INSERT INTO models VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT (project, "
        "revision) DO UPDATE SET time = ?3, model = ?4, source = ?5, previous = ?6, "
        "checksum = ?7",
        SQL_PARAMETERS(sql_integer(identity), sql_integer(model.revision), sql_integer(model.time),
                       sql_integer(model.model), sql_integer(model.source),
                       sql_integer(model.previous)),
        NULL);
}

void rows_put_receipt(struct connection *writer, const char *name,
                      const struct stored_receipt *receipt)
{
    checksum_write_row(
        writer,
        "INSERT INTO receipts VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) ON CONFLICT (project, "
        "key) DO UPDATE SET identity = ?3, time = ?4, revision = ?5, modified = ?6, "
        "fingerprint = ?7, reply = ?8, checksum = ?9",
        SQL_PARAMETERS(sql_text(name), sql_text(receipt->key), sql_integer(receipt->identity),
                       sql_integer(receipt->time), sql_integer(receipt->revision),
                       sql_integer(receipt->modified), sql_text(receipt->fingerprint),
                       sql_text(receipt->reply)),
        NULL);
}

void rows_add_revision(struct connection *writer, int64_t identity,
                       const struct stored_revision *revision)
{
    struct datum changes = sql_bytes(revision->changes, revision->length);
    checksum_write_row(writer, "INSERT INTO revisions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
                       SQL_PARAMETERS(sql_integer(identity), sql_integer(revision->number),
                                      sql_integer(revision->stamp), sql_integer(revision->time),
                                      sql_text(revision->user), sql_text(revision->feed),
                                      sql_integer(checksum_add(0, changes))),
                       SQL_PARAMETERS(changes));
}

int64_t rows_begin_file_checksum(file_id file, int64_t length)
{
    return checksum_add(checksum_add(0, sql_integer(file)), sql_integer(length));
}
