/* Each column of each stored row is damaged in turn, and then each row is lost. */
#include <inttypes.h>

#include "model/store/copy.h"
#include "tests/api.h"

static const struct request keyed = {.idempotency_key = "k"};

/* Two models, an upload that is no model file, a snapshot, a receipt, a deleted project and one
 * that stays sound. */
static void given_history(void)
{
    given_project();
    OK("PUT /resources/code:R",
       "{'type': 'IfcLaborResource', 'baseCosts': [{'appliedValue': 50}]}");
    struct reply zipped = send_json("GET /export?format=ifczip", NULL);
    send_request("POST /import?mode=replace", NULL,
                 (struct request){.body = blob_from(zipped.text, zipped.length)});
    for (int turn = 0; turn < 2; turn++)
        OK("PUT /groups/code:G", scratch_format("{'description': '%400000d'}", turn));
    OK("DELETE /groups/code:G", NULL);
    send_request("POST /actors", "{\"name\": \"A\"}", keyed);
    OK("PUT /v1/projects/gone", "{}");
    OK("DELETE /v1/projects/gone", NULL);
    assert_true(test_query(given_store(), "SELECT max(snapshot) FROM projects"));
}

static struct reply read_part(size_t part)
{
    static const char *const paths[] = {"/export", "/source", "/changes", "/resources"};
    if (part < COUNT_OF(paths))
        return send_json(scratch_format("GET %s", paths[part]), NULL);
    if (part > COUNT_OF(paths))
        return send_json("GET /v1/projects?fields=id,name,currency&q=p", NULL);
    struct reply past = send_json("POST /restore?revision=2&dryRun=true", NULL);
    past.text =
        printed(json_object_get(past.json, past.response.status == 200 ? "counts" : "code"));
    return past;
}

enum {
    PARTS = 6
};

static struct check_report check(void)
{
    struct check_report report;
    assert_true(copy_check(given_store(), &report, &(struct error){0}));
    return report;
}

static void run(const char *sql)
{
    test_query(given_store(), sql);
}

struct sweep {
    const char *sound[PARTS];
    size_t turns, refusals;
};

/* The list shows a damaged project by its name alone, and a lost one not at all. */
static void damage(struct sweep *sweep, const char *table, const char *change, bool is_noticed)
{
    struct arena mark = scratch_mark();
    stop_service();
    run(scratch_format("CREATE TABLE saved AS SELECT * FROM %s", table));
    run(change);
    start_service();
    if (is_noticed && !check().faults.count)
        fail_msg("Not noticed: %s", change);
    for (size_t part = 0; part < PARTS; part++) {
        struct reply reply = read_part(part);
        bool is_refused = reply.response.status >= 400;
        bool is_list_of_damaged = part == PARTS - 1 && !strstr(reply.text, "currency");
        if (!is_refused && !is_list_of_damaged && !text_equal(reply.text, sweep->sound[part]))
            fail_msg("After %s, it serves %.300s", change, reply.text);
        sweep->refusals += is_refused;
    }
    stop_service();
    run(scratch_format("DELETE FROM %s", table));
    run(scratch_format("INSERT INTO %s SELECT * FROM saved", table));
    run("DROP TABLE saved");
    start_service();
    sweep->turns++;
    scratch_rewind(mark);
}

/* A number is changed by enough not to become another row's key. A text loses its first byte. */
static void damage_table(struct sweep *sweep, const char *table, const char *key,
                         const char *const *numbers, const char *const *texts)
{
    int64_t count = test_query(given_store(), scratch_format("SELECT count(*) FROM %s", table));
    for (int64_t i = 0; i < count; i++) {
        const char *row =
            scratch_format("(%s) = (SELECT %s FROM %s ORDER BY %s LIMIT 1 OFFSET %" PRId64 ")", key,
                           key, table, key, i);
        for (const char *const *name = numbers; *name; name++)
            damage(sweep, table,
                   scratch_format("UPDATE %s SET %s = %s + 100 WHERE %s", table, *name, *name, row),
                   true);
        for (const char *const *name = texts; *name; name++)
            damage(sweep, table,
                   scratch_format("UPDATE %s SET %s = CASE WHEN length(%s) = 0 THEN '-' ELSE "
                                  "substr(%s, 2) END WHERE %s",
                                  table, *name, *name, *name, row),
                   true);
        /* Nothing tells that a receipt was ever there. */
        damage(sweep, table, scratch_format("DELETE FROM %s WHERE %s", table, row),
               !text_equal(table, "receipts"));
    }
}

TEST(damage_to_any_stored_record_is_noticed_and_never_served)
{
    given_history();
    struct sweep sweep = {0};
    for (size_t part = 0; part < PARTS; part++) {
        struct reply reply = read_part(part);
        assert_int_equal(reply.response.status, 200);
        sweep.sound[part] = reply.text;
    }
    damage_table(&sweep, "projects", "identity",
                 NAMES("identity", "deleted", "revision", "stamp", "modified", "model_revision",
                       "model", "source", "snapshot", "snapshot_revision", "checksum",
                       "summary_checksum"),
                 NAMES("name", "summary"));
    damage_table(&sweep, "models", "project, revision",
                 NAMES("project", "revision", "time", "model", "source", "previous", "checksum"),
                 NAMES(NULL));
    damage_table(&sweep, "revisions", "project, number",
                 NAMES("project", "number", "stamp", "time", "changes_checksum", "checksum"),
                 NAMES("\"user\"", "feed", "changes"));
    damage_table(&sweep, "receipts", "project, key",
                 NAMES("identity", "time", "revision", "modified", "checksum"),
                 NAMES("project", "key", "fingerprint", "reply"));
    damage_table(&sweep, "files", "id", NAMES("id", "length", "checksum"), NAMES(NULL));
    damage_table(&sweep, "pieces", "file, start", NAMES("file", "start"), NAMES("bytes"));
    assert_true(sweep.turns > 150 && sweep.refusals > 150);

    /* No start has taken a file for unused while the record that names it was damaged. */
    assert_int_equal(check().faults.count, 0);
}

TEST(a_damaged_project_stops_no_other_and_goes_back_to_its_last_good_revision)
{
    given_project();
    OK("PUT /v1/projects/other", "{}");
    OK("PUT /tasks/code:A", "{}");
    const char *good = export_text();
    OK("PUT /tasks/code:B", "{}");
    OK("PUT /tasks/code:C", "{}");
    run("UPDATE revisions SET changes = substr(changes, 2), feed = '[]' WHERE number = 3");
    restart();
    json_t *problem = EXPECT(503, "GET /tasks", NULL);
    assert_has(problem, "{'code': 'store-damaged'}");
    assert_contains(printed(problem), "Project \\\"p\\\": Revision 3 is damaged");
    OK("PUT /v1/projects/other/tasks/code:A", "{}");
    assert_contains(check().advice.items[0], "POST /v1/projects/p/restore?revision=2.");

    EXPECT(503, "POST /restore?revision=3", NULL);
    OK("POST /restore?revision=2", NULL);
    assert_text(export_text(), good);
    OK("POST /purge", NULL);
    assert_int_equal(check().faults.count, 0);
    assert_int_equal(json_array_size(at(GET("/changes"), "items")), 5);
}

TEST(a_project_whose_own_record_is_damaged_is_listed_as_such_and_can_be_restored)
{
    given_demo();
    const char *before = export_text();
    run("UPDATE projects SET model = model + 1");
    restart();
    assert_has(at(GET("/v1/projects"), "items.0"), "{'id': 'p', 'damaged': true, 'name': null}");
    EXPECT(503, "PUT ", "{}");
    OK("POST /restore?revision=2", NULL);
    assert_text(export_text(), before);
    assert_int_equal(check().faults.count, 0);
}
