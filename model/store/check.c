#include "model/store/check.h"

#include <inttypes.h>

#include "model/base/arena.h"
#include "model/store/checksum.h"
#include "model/store/database.h"
#include "model/store/retention.h"
#include "model/store/rows.h"

struct checker {
    struct store *store;
    struct check_report *report;
    struct error *error;

    const char *subject;           /* of the faults: the project in hand, or the store */
    SCRATCH_LIST(int64_t) damaged; /* the project's revisions, in order */
};

/* Takes the error of a read. Damage is noted, and any other error ends the check. */
static void note(struct checker *checker, const struct error *fault)
{
    if (fault->code == ERROR_STORE_DAMAGED)
        SCRATCH_PUSH(&checker->report->faults,
                     scratch_format("%s: %s", checker->subject, fault->faults[0].detail));
    else if (fault->code && !checker->error->code)
        *checker->error = *fault;
}

static void note_part(struct checker *checker, const char *part)
{
    struct error fault = {0};
    checksum_fail(&fault, part);
    note(checker, &fault);
}

static bool check_file(struct checker *checker, file_id file, const char *role)
{
    struct error fault = {0};
    bool is_sound = store_check_file(checker->store, file, role, &fault);
    note(checker, &fault);
    return is_sound;
}

static bool count_revision(void *context, const struct stored_revision *revision,
                           struct error *error)
{
    (void)error;
    ((struct revision_range *)context)->after = revision->number;
    return true;
}

static void check_revisions(struct checker *checker, const struct stored_project *state)
{
    struct revision_range range = {state->identity, 0, state->revision};
    checker->damaged.count = 0;
    while (range.after < range.last && !checker->error->code) {
        struct error fault = {0};
        if (store_read_revisions(checker->store, range, count_revision, &range, &fault))
            break;
        note(checker, &fault);
        range.after++;
        SCRATCH_PUSH(&checker->damaged, range.after);
    }
    checker->report->revisions += state->revision;
}

/* How far sound revisions lead from one towards another. */
static int64_t reach(const struct checker *checker, int64_t after, int64_t last)
{
    for (size_t i = 0; i < checker->damaged.count; i++) {
        int64_t number = checker->damaged.items[i];
        if (number > after && number <= last)
            return number - 1;
    }
    return last;
}

/* Gives the last revision that a model and the journal lead to, or 0. */
static int64_t check_model(struct checker *checker, const struct stored_project *state,
                           const struct stored_model *model, int64_t last)
{
    const char *which = scratch_format("of revision %" PRId64, model->revision);
    if (model->is_damaged) {
        note_part(checker, scratch_format("The record of the model %s", which));
        return 0;
    }
    if (model->source && model->source != model->model)
        check_file(checker, model->source, scratch_format("The uploaded file %s", which));
    if (!check_file(checker, model->model, scratch_format("The model file %s", which)))
        return 0;
    int64_t reached = reach(checker, model->revision - 1, last);
    if (model->revision == state->model_revision && state->snapshot &&
        check_file(checker, state->snapshot, "The snapshot"))
        reached = reach(checker, state->snapshot_revision, last);
    return reached >= model->revision ? reached : 0;
}

/* Gives the last good revision, or 0. */
static int64_t check_models(struct checker *checker, const struct stored_project *state)
{
    struct stored_models models;
    struct error fault = {0};
    store_list_models(checker->store, state, &models, &fault);
    note(checker, &fault);
    int64_t last_good = 0;

    for (size_t i = 0; i < models.count; i++) {
        const struct stored_model *model = &models.items[i];
        int64_t last = i + 1 < models.count ? model[1].revision - 1 : state->revision;
        int64_t good = check_model(checker, state, model, last);
        last_good = good > last_good ? good : last_good;
    }

    return last_good;
}

static const char *advice_for(const struct listed_state *project, int64_t last_good)
{
    if (project->state.deleted)
        return "It was deleted, so a purge of its name removes the damage.";
    if (!last_good)
        return "No revision of it is whole. Take it from a backup.";
    return scratch_format("Its last good revision is %" PRId64 ", of %" PRId64 ". To have that "
                          "back, POST /v1/projects/%s/restore?revision=%" PRId64 ". A purge then "
                          "removes the damage.",
                          last_good, project->state.revision, project->name, last_good);
}

static void check_project(struct checker *checker, const struct listed_state *project)
{
    const struct stored_project *state = &project->state;
    struct check_report *report = checker->report;
    size_t faults_before = report->faults.count;
    checker->subject =
        scratch_format("%s \"%s\"", state->deleted ? "Deleted project" : "Project", project->name);
    if (state->is_damaged)
        note_part(checker, "Its record");
    else if (!project->summary)
        note_part(checker, "Its entry in the list of projects");
    check_revisions(checker, state);
    int64_t last_good = check_models(checker, state);
    if (report->faults.count > faults_before)
        SCRATCH_PUSH(&report->advice,
                     scratch_format("%s: %s", checker->subject, advice_for(project, last_good)));
    report->projects++;
}

static void end_reading(struct checker *checker, struct connection *reader)
{
    struct error fault = {0};
    database_end_reading(checker->store, reader, &fault);
    note(checker, &fault);
}

static void check_receipts(struct checker *checker)
{
    struct connection *reader = database_begin_reading(checker->store);
    connection_query(reader, "SELECT " ROWS_RECEIPT " FROM receipts", NULL);
    while (connection_next(reader)) {
        if (!checksum_holds(reader, ROWS_RECEIPT_CHECKED))
            note_part(checker, scratch_format("A reply that project \"%s\" keeps for an "
                                              "Idempotency-Key",
                                              connection_text(reader, 0)));
    }
    end_reading(checker, reader);
}

static void check_database(struct checker *checker)
{
    struct connection *reader = database_begin_reading(checker->store);
    if (reader->driver == &sqlite_driver) {
        connection_query(reader, "PRAGMA integrity_check(10)", NULL);
        while (connection_next(reader)) {
            const char *finding = connection_text(reader, 0);
            if (!text_equal(finding, "ok"))
                note_part(checker, scratch_format("A page of muster.db (%s)", finding));
        }
    }
    if (connection_run(reader, DATABASE_LOST_PROJECTS, NULL))
        note_part(checker, "The record of a project whose revisions are there");
    end_reading(checker, reader);
}

bool check_store(struct store *store, struct check_report *report, struct error *error)
{
    *report = (struct check_report){0};
    struct checker checker = {store, report, error, .subject = "The store"};
    check_database(&checker);
    check_receipts(&checker);
    struct stored_projects projects;
    struct error fault = {0};
    store_list(store, NULL, &projects, &fault);
    note(&checker, &fault);
    for (size_t i = 0; i < projects.count && !error->code; i++) {
        const struct stored_project *state = &projects.items[i].state;
        if (!state->deleted || retention_can_restore(state))
            check_project(&checker, &projects.items[i]);
    }
    return !error->code;
}
