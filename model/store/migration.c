/* Format 2 gives format 1's rows their checksums, and each project an identity and a model. The
 * drivers' SQL has set the old tables aside, with _1 after their names.
 *
 * A released step never changes. So when a later format changes rows.h, this file keeps the
 * statements that it has now. */
#include "model/store/migration.h"

#include <inttypes.h>

#include "model/base/arena.h"
#include "model/base/buffer.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/rows.h"

/* A connection runs one statement at a time, so each loop here asks for the row after its last. */

static void sum_files(struct connection *writer)
{
    for (file_id file = 0;;) {
        connection_query(writer, "SELECT id, length FROM files WHERE id > ?1 ORDER BY id LIMIT 1",
                         SQL_PARAMETERS(sql_integer(file)));
        if (!connection_next(writer))
            return;
        file = connection_column(writer, 0).integer;
        int64_t sum = rows_begin_file_checksum(file, connection_column(writer, 1).integer);
        connection_query(writer, "SELECT bytes FROM pieces WHERE file = ?1 ORDER BY start",
                         SQL_PARAMETERS(sql_integer(file)));
        while (connection_next(writer))
            sum = checksum_add(sum, connection_column(writer, 0));
        connection_run(writer, "UPDATE files SET checksum = ?2 WHERE id = ?1",
                       SQL_PARAMETERS(sql_integer(file), sql_integer(sum)));
    }
}

/* In format 1, a revision without changes brought a model file, and only the last file was kept. */
static void copy_revisions(struct connection *writer, const char *name,
                           struct stored_project *state)
{
    struct stored_model model = {.model = state->model, .source = state->source};
    for (int64_t number = 0;;) {
        struct arena mark = scratch_mark();
        connection_query(writer,
                         "SELECT number, time, \"user\", feed, changes FROM revisions_1 WHERE "
                         "project = ?1 AND number > ?2 ORDER BY number LIMIT 1",
                         SQL_PARAMETERS(sql_text(name), sql_integer(number)));
        if (!connection_next(writer))
            break;
        number = connection_column(writer, 0).integer;
        struct stored_revision revision = {.number = number,
                                           .stamp = stored_new_number(),
                                           .time = connection_column(writer, 1).integer,
                                           .user = connection_text(writer, 2),
                                           .feed = connection_text(writer, 3),
                                           .changes = connection_text(writer, 4)};
        revision.length = strlen(revision.changes);
        rows_add_revision(writer, state->identity, &revision);
        state->stamp = revision.stamp;
        if (!revision.length) {
            model.revision = number;
            model.time = revision.time;
        }
        scratch_rewind(mark);
    }
    state->model_revision = model.revision;
    rows_put_model(writer, state->identity, model);
}

static void copy_projects(struct connection *writer)
{
    for (const char *name = "";;) {
        connection_query(writer,
                         "SELECT name, revision, modified, model, source, snapshot, "
                         "snapshot_revision, summary FROM projects_1 WHERE name > ?1 "
                         "ORDER BY name LIMIT 1",
                         SQL_PARAMETERS(sql_text(name)));
        if (!connection_next(writer))
            return;
        name = connection_text(writer, 0);
        struct stored_project state = {.identity = stored_new_number(),
                                       .revision = connection_column(writer, 1).integer,
                                       .modified = connection_column(writer, 2).integer,
                                       .model = connection_column(writer, 3).integer,
                                       .source = connection_column(writer, 4).integer,
                                       .snapshot = connection_column(writer, 5).integer,
                                       .snapshot_revision = connection_column(writer, 6).integer};
        const char *summary = connection_text(writer, 7);
        copy_revisions(writer, name, &state);
        rows_put_project(writer, name, &state, summary);
    }
}

/* The receipt of a deletion has no revision, and belongs to no project. */
static void copy_receipts(struct connection *writer)
{
    struct buffer name = {0};
    struct buffer key = {0};
    for (;;) {
        struct arena mark = scratch_mark();
        connection_query(writer,
                         "SELECT project, key, time, revision, modified, fingerprint, reply, "
                         "(SELECT identity FROM projects WHERE name = project) FROM receipts_1 "
                         "WHERE (project, key) > (?1, ?2) ORDER BY project, key LIMIT 1",
                         SQL_PARAMETERS(sql_text(scratch_text(name.bytes, name.length)),
                                        sql_text(scratch_text(key.bytes, key.length))));
        buffer_free(&name);
        buffer_free(&key);
        if (!connection_next(writer))
            return;
        buffer_add_text(&name, connection_text(writer, 0));
        buffer_add_text(&key, connection_text(writer, 1));
        struct stored_receipt receipt = {.key = key.bytes,
                                         .time = connection_column(writer, 2).integer,
                                         .revision = connection_column(writer, 3).integer,
                                         .modified = connection_column(writer, 4).integer,
                                         .fingerprint = connection_text(writer, 5),
                                         .reply = connection_text(writer, 6)};
        if (receipt.revision)
            receipt.identity = connection_column(writer, 7).integer;
        rows_put_receipt(writer, name.bytes, &receipt);
        scratch_rewind(mark);
    }
}

static void fill_format_2(struct connection *writer)
{
    sum_files(writer);
    copy_projects(writer);
    copy_receipts(writer);
    connection_script(writer,
                      "DROP TABLE projects_1; DROP TABLE revisions_1; DROP TABLE receipts_1");
}

void migration_run(struct connection *writer, int64_t format)
{
    const struct driver *driver = writer->driver;
    for (int64_t reached = database_check_format(writer); !writer->failure.code && reached < format;
         reached++) {
        connection_script(writer, driver->migrations[reached]);
        if (reached + 1 == 2)
            fill_format_2(writer);
        connection_script(writer, scratch_format("%s %" PRId64, driver->set_format, reached + 1));
    }
}
