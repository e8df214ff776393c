/* Reading the journal. */
#include <inttypes.h>

#include "model/base/arena.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/rows.h"
#include "model/store/store.h"

enum {
    REVISIONS_AT_ONCE = 16,
    BYTES_AT_ONCE = 1 << 20 /* or one revision */
};

/* Revisions that follow each other, in scratch memory. */
struct revision_run {
    struct stored_revision items[REVISIONS_AT_ONCE];
    size_t count;
};

/* False unless the row in hand is that revision, and sound. */
static bool read_revision(struct connection *row, int64_t identity, int64_t number,
                          bool has_changes, struct stored_revision *revision)
{
    if (!checksum_holds(row, ROWS_REVISION_CHECKED) ||
        connection_column(row, 0).integer != identity ||
        connection_column(row, 1).integer != number)
        return false;
    *revision = (struct stored_revision){.number = number,
                                         .stamp = connection_column(row, 2).integer,
                                         .time = connection_column(row, 3).integer,
                                         .user = connection_text(row, 4),
                                         .feed = connection_text(row, 5)};
    if (!has_changes)
        return true;
    struct datum changes = connection_column(row, ROWS_REVISION_CHECKED + 1);
    if (!changes.bytes || checksum_add(0, changes) != connection_column(row, 6).integer)
        return false;
    revision->length = (size_t)changes.integer;
    revision->changes = scratch_text(changes.bytes, revision->length);
    return true;
}

#define IN_RANGE                                                                                   \
    " FROM revisions WHERE project = ?1 AND number > ?2 AND number <= ?3 ORDER BY number"

/* The first revisions of a range. It stops before a damaged one, and fails if that is the first. */
static bool read_run(struct store *store, struct revision_range range, bool has_changes,
                     struct revision_run *run, struct error *error)
{
    int64_t most = range.after + REVISIONS_AT_ONCE;
    int64_t last = range.last < most ? range.last : most;
    struct connection *reader = database_begin_reading(store);
    connection_query(
        reader,
        has_changes ? "SELECT " ROWS_REVISION ", changes" IN_RANGE
                    : "SELECT " ROWS_REVISION IN_RANGE,
        SQL_PARAMETERS(sql_integer(range.identity), sql_integer(range.after), sql_integer(last)));
    size_t bytes = 0;
    run->count = 0;
    while (run->count < REVISIONS_AT_ONCE && bytes < BYTES_AT_ONCE && connection_next(reader)) {
        struct stored_revision *revision = &run->items[run->count];
        int64_t number = range.after + 1 + (int64_t)run->count;
        if (!read_revision(reader, range.identity, number, has_changes, revision))
            break;
        bytes += revision->length + strlen(revision->feed);
        run->count++;
    }
    if (!database_end_reading(store, reader, error))
        return false;
    return run->count || checksum_fail(error, scratch_format("Revision %" PRId64, range.after + 1));
}

/* The visitor may be slow, so it runs on copies, while others can read. */
static bool walk(struct store *store, struct revision_range range, bool has_changes,
                 revision_visitor *visit, void *context, struct error *error)
{
    while (range.after < range.last) {
        struct arena mark = scratch_mark();
        struct revision_run run;
        if (!read_run(store, range, has_changes, &run, error))
            return false;
        for (size_t i = 0; i < run.count; i++) {
            if (!visit(context, &run.items[i], error))
                return false;
        }
        range.after += (int64_t)run.count;
        scratch_rewind(mark);
    }
    return true;
}

bool store_read_revisions(struct store *store, struct revision_range range, revision_visitor *visit,
                          void *context, struct error *error)
{
    return walk(store, range, true, visit, context, error);
}

bool store_read_feed(struct store *store, struct revision_range range, revision_visitor *visit,
                     void *context, struct error *error)
{
    return walk(store, range, false, visit, context, error);
}

bool store_find_revision(struct store *store, int64_t identity, int64_t number,
                         struct stored_revision *revision, struct error *error)
{
    struct revision_run run;
    if (!read_run(store, (struct revision_range){identity, number - 1, number}, true, &run, error))
        return false;
    *revision = run.items[0];
    return true;
}

bool store_descends(struct store *store, const struct stored_project *latest,
                    const struct stored_project *earlier, struct error *error)
{
    if (latest->identity != earlier->identity || latest->revision < earlier->revision)
        return false;
    if (latest->revision == earlier->revision)
        return latest->stamp == earlier->stamp;
    struct connection *reader = database_begin_reading(store);
    int64_t stamp = connection_run(
        reader, "SELECT stamp FROM revisions WHERE project = ?1 AND number = ?2",
        SQL_PARAMETERS(sql_integer(earlier->identity), sql_integer(earlier->revision)));
    return database_end_reading(store, reader, error) && stamp == earlier->stamp;
}
