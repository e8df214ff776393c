#include "handlers/changes.h"
#include "tests/api.h"

enum {
    FIRST_REQUEST = 1800000000,
    DAY = 86400
};

static void replace_model(void)
{
    assert_int_equal(
        send_request("POST /import?mode=replace", spf(PROJECT_LINE), (struct request){0})
            .response.status,
        200);
}

static int64_t count_rows(const char *table)
{
    return test_query(given_store(), scratch_format("SELECT count(*) FROM %s", table));
}

TEST(a_replacing_import_is_reverted_and_so_is_that)
{
    given_demo();
    OK("DELETE /resources/code:ROOF?cascade=true", NULL);
    const char *before = export_text();
    replace_model();
    const char *replaced = export_text();
    OK("POST /changes/4/revert?dryRun=true", NULL);
    assert_text(export_text(), replaced);

    assert_json(OK("POST /changes/4/revert", NULL), "{'reverted': 4}");
    assert_text(export_text(), before);
    assert_contains(printed(GET("/changes?since=4")), "\"A210\"");
    restart();
    assert_text(export_text(), before);
    OK("POST /changes/5/revert", NULL);
    assert_text(export_text(), replaced);
    assert_int_equal(revision(), 6);
}

TEST(a_replacing_import_with_later_edits_says_how_to_go_back)
{
    given_demo();
    const char *before = export_text();
    replace_model();
    OK("PUT /tasks/code:LATER", "{}");
    assert_contains(REFUSED(409, NULL, "POST /changes/3/revert", NULL), "/restore?revision=2 ");
    assert_has(OK("POST /restore?revision=2", NULL), "{'id': 'p', 'revision': 5}");
    assert_text(export_text(), before);
    OK("POST /restore?revision=4", NULL);
    GET("/tasks/code:LATER");
    EXPECT(404, "POST /restore?revision=7", NULL);
}

TEST(every_revision_comes_back_across_snapshots_models_and_restores)
{
    given_demo();
    struct name_list exports = {0};
    for (int turn = 0; turn < 16; turn++) {
        if (turn == 9)
            replace_model();
        else if (turn == 11)
            OK("POST /restore?revision=5", NULL);
        else
            OK("PUT /groups/code:G", scratch_format("{'description': '%200000d'}", turn));
        const char *text = export_text();
        SCRATCH_PUSH(&exports, text);
    }
    assert_true(test_query(given_store(), "SELECT snapshot FROM projects"));
    for (size_t i = exports.count; i > 0; i--) {
        OK(scratch_format("POST /restore?revision=%zu", i + 2), NULL);
        assert_true(text_equal(export_text(), exports.items[i - 1]));
    }
}

TEST(a_deleted_project_comes_back_with_its_history_and_its_keys)
{
    given_demo();
    struct request keyed = {.idempotency_key = "k"};
    send_request("POST /actors", "{\"name\": \"A\"}", keyed);
    const char *before = export_text();
    const char *history = printed(GET("/changes"));
    EXPECT(409, "POST /restore", NULL);
    OK("DELETE ", NULL);
    restart();
    assert_int_equal(send_request("POST /actors", "{\"name\": \"A\"}", keyed).response.status, 404);
    assert_has(GET("/v1/projects"), "{'total': 0}");
    assert_has(at(GET("/v1/projects?deleted=true"), "items.0"), "{'id': 'p', 'revision': 3}");
    OK("POST /restore?dryRun=true", NULL);
    EXPECT(404, "GET ", NULL);

    assert_has(OK("POST /restore", NULL), "{'id': 'p', 'revision': 3, 'deleted': null}");
    assert_text(export_text(), before);
    assert_text(printed(GET("/changes")), history);
    assert_true(send_request("POST /actors", "{\"name\": \"A\"}", keyed).response.is_replayed);
    EXPECT(404, "POST /v1/projects/other/restore", NULL);
}

TEST(of_several_deleted_projects_of_one_name_the_last_or_the_chosen_one_comes_back)
{
    given_service();
    for (const char *const *name = NAMES("First", "Second"); *name; name++) {
        EXPECT(201, "PUT ", scratch_format("{'name': '%s'}", *name));
        OK("DELETE ", NULL);
    }
    json_t *first = at(GET("/v1/projects?deleted=true"), "items.0");
    assert_has(OK("POST /restore", NULL), "{'name': 'Second'}");
    const char *line = scratch_format("POST /restore?identity=%s", printed(at(first, "identity")));
    EXPECT(409, line, NULL);
    OK("DELETE ", NULL);
    OK(line, NULL);
    assert_has(GET(""), "{'name': 'First'}");
}

TEST(a_purge_removes_what_was_kept_and_leaves_the_project_and_its_feed)
{
    given_demo();
    OK("DELETE ", NULL);
    OK("PUT ", "{}");
    OK("PUT /tasks/code:OLD", "{'name': 'Secret'}");
    replace_model();
    const char *before = export_text();
    const char *history = printed(GET("/changes"));
    assert_json(OK("POST /purge?dryRun=true", NULL), "{'deletedProjects': 1, 'replacedModels': 1}");
    assert_json(OK("POST /purge", NULL), "{'deletedProjects': 1, 'replacedModels': 1}");
    assert_json(OK("POST /purge", NULL), "{'deletedProjects': 0, 'replacedModels': 0}");
    restart();
    assert_text(export_text(), before);
    assert_text(printed(GET("/changes")), history);
    assert_contains(REFUSED(409, NULL, "POST /changes/3/revert", NULL), "no longer kept");
    assert_int_equal(count_rows("files"), 1);
    assert_int_equal(count_rows("revisions WHERE length(changes) > 0"), 0);
}

TEST(a_project_that_is_deleted_for_good_leaves_nothing)
{
    given_demo();
    replace_model();
    OK("DELETE ", NULL);
    OK("PUT ", "{}");
    EXPECT(204, "DELETE ?purge=true", NULL);
    EXPECT(404, "POST /restore", NULL);
    EXPECT(404, "DELETE ?purge=true", NULL);
    for (const char *const *table = NAMES("projects", "models", "revisions", "files", "pieces");
         *table; table++)
        assert_int_equal(count_rows(*table), 0);
}

TEST(what_was_deleted_or_replaced_goes_after_the_retention_and_a_model_in_use_stays)
{
    struct service *service = given_service();
    OK("PUT /v1/projects/gone", "{}");
    OK("DELETE /v1/projects/gone", NULL);
    OK("PUT ", "{'name': 'Kept'}");
    replace_model();
    OK("POST /changes/2/revert", NULL);
    catalog_purge_expired(service->catalog, FIRST_REQUEST + 30 * DAY - 1);
    assert_int_equal(count_rows("models"), 4);
    catalog_purge_expired(service->catalog, FIRST_REQUEST + 30 * DAY + 3);
    assert_int_equal(count_rows("models"), 2);
    EXPECT(404, "POST /v1/projects/gone/restore", NULL);
    catalog_purge_expired(service->catalog, FIRST_REQUEST + 31 * DAY);
    assert_int_equal(count_rows("files"), 1);
    restart();
    assert_has(GET(""), "{'name': 'Kept'}");
}

TEST(a_stream_ends_when_another_project_takes_the_name)
{
    struct service *service = given_service();
    OK("PUT ", "{}");
    struct event_cursor cursor = send_json("GET /events", NULL).response.events;
    OK("DELETE ", NULL);
    OK("PUT ", "{}");
    OK("PUT /tasks/code:A", "{}");
    struct buffer events = {0};
    assert_false(changes_read_events(service, &cursor, &events, &(struct error){0}));
    assert_int_equal(events.length, 0);
}
