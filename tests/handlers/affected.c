/* `?include=affected` on writes, and `?include=etag` on lists. */
#include "tests/plans.h"

static const char *codes_in(json_t *affected, const char *list)
{
    struct name_list found = {0};
    for (size_t i = 0; i < json_array_size(at(affected, list)); i++)
        SCRATCH_PUSH(&found,
                     payload_member_text(json_array_get(at(affected, list), i), "identification"));
    SCRATCH_PUSH(&found, NULL);
    return found.count > 1 ? text_join(found.items) : "";
}

/* A and then B, with a worker on B, beside a longer C; all under S. */
static void given_plan(void)
{
    given_project();
    task("S", "");
    task_lasting("A", "P2D");
    linked("B", "P2D", "{'task': 'code:A'}");
    task_lasting("C", "P10D");
    for (const char *const *code = NAMES("A", "B", "C"); *code; code++)
        task(*code, "'parent': 'code:S'");
    resource("W", LABOUR,
             "'tasks': ['code:B'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}]");
}

TEST(a_write_names_what_changed_with_it_and_nothing_else)
{
    given_plan();
    const char *longer = "{'taskTime': {'scheduleDuration': 'P3D'}}";
    json_t *tried = at(OK("PATCH /tasks/code:A?include=affected&dryRun=true", longer), "affected");
    assert_text(codes_in(tried, "tasks"), "A, B");
    assert_text(dates_of("B"), "03-03T08:00 03-04T17:00");

    struct reply reply = send_json("PATCH /tasks/code:A?include=affected", longer);
    json_t *affected = at(reply.json, "affected");
    assert_text(codes_in(affected, "resources"), "W");
    assert_has(affected, "{'tasks': [{}, {'start': '2027-03-04T08:00:00'}], 'deleted': [],"
                         "'finish': '2027-03-12T17:00:00', 'cost': 800, 'currency': 'EUR'}");
    assert_text(reply.response.etag, send_json("GET /tasks/code:A", NULL).response.etag);
    OK("PUT /tasks/code:A", printed(reply.json));

    assert_has(OK("PATCH /tasks/code:A?include=affected", longer),
               "{'affected': {'tasks': [], 'resources': [], 'cost': 800}}");
    affected =
        at(OK("PATCH /tasks/code:B?include=affected", "{'taskTime': {'scheduleDuration': 'P10D'}}"),
           "affected");
    assert_text(codes_in(affected, "tasks"), "B, S");
    assert_has(affected, "{'finish': '2027-03-17T17:00:00', 'cost': 4000}");
}

TEST(a_deletion_answers_with_what_went)
{
    given_plan();
    json_t *affected =
        at(EXPECT(200, "DELETE /tasks/code:B?cascade=true&include=affected", NULL), "affected");
    assert_text(codes_in(affected, "deleted"), "B, W");
    assert_has(affected, "{'cost': 0}");
    EXPECT(204, "DELETE /tasks/code:C", NULL);
}

TEST(include_takes_only_what_its_route_has)
{
    given_plan();
    REFUSED(400, NULL, "PATCH /tasks/code:A?include=etag", "{'name': 'X'}");
    REFUSED(400, NULL, "GET /tasks?include=affected", NULL);
    REFUSED(400, NULL, "GET /cost?include=etag", NULL);
    REFUSED(422, "/operations/0/path", "POST /batch",
            "{'operations': [{'method': 'POST', 'path': '/tasks?include=affected', 'body': {}}]}");
}

TEST(a_repeated_write_gets_the_same_affected_and_etag)
{
    given_plan();
    struct request keyed = {.idempotency_key = "k"};
    struct reply first = send_request("POST /tasks?include=affected", "{}", keyed);
    struct reply second = send_request("POST /tasks?include=affected", "{}", keyed);
    assert_text(second.text, first.text);
    assert_text(second.response.etag, first.response.etag);
}

/* From the GlobalId of each task and resource to its JSON, with its ETag. */
static json_t *everything(void)
{
    json_t *all = json_object();
    for (const char *const *list = NAMES("tasks", "resources"); *list; list++) {
        json_t *items = at(GET(scratch_format("/%s?include=etag&limit=1000", *list)), "items");
        for (size_t i = 0; i < json_array_size(items); i++) {
            json_t *item = json_array_get(items, i);
            payload_put(all, payload_member_text(item, "globalId"), item);
        }
    }
    return all;
}

/* As a front end would. Nothing that is listed may be what it has already. */
static size_t apply(json_t *copy, json_t *affected)
{
    size_t count = 0;
    for (const char *const *list = NAMES("deleted", "tasks", "resources"); *list; list++) {
        for (size_t i = 0; i < json_array_size(at(affected, *list)); i++, count++) {
            json_t *item = json_array_get(at(affected, *list), i);
            const char *id = payload_member_text(item, "globalId");
            assert_false(payload_same(json_object_get(copy, id), item));
            if (text_equal(*list, "deleted"))
                assert_int_equal(json_object_del(copy, id), 0);
            else
                payload_put(copy, id, item);
        }
    }
    return count;
}

TEST(affected_keeps_a_copy_of_the_plan_true_through_every_kind_of_write)
{
    static const char *const writes[][2] = {
        {"PATCH /tasks/code:A210?", "{'taskTime': {'scheduleDuration': 'P9D'}}"},
        {"POST /tasks?", "{'identification': 'N', 'before': 'code:A230',"
                         "'predecessors': [{'task': 'code:A210'}]}"},
        {"PATCH /tasks/code:N?", "{'after': 'code:A230'}"},
        {"PATCH /calendars/code:STANDARD?",
         "{'exceptionTimes': [{'start': '2027-03-22', 'finish': '2027-03-24'}]}"},
        {"POST /resources/code:FIX/rates?", "{'name': 'Standard', 'appliedValue': 99}"},
        {"PUT /entries/E?",
         "{'resource': 'code:FIX', 'task': 'code:A230', 'date': '2027-03-25', 'work': 'PT8H'}"},
        {"DELETE /entries/E?", NULL},
        {"POST /schedule?", NULL},
        {"POST /level?", "{'iterations': 3}"},
        {"PATCH ?", "{'statusDate': '2027-03-22'}"},
        {"POST /batch?",
         "{'operations': [{'method': 'DELETE', 'path': '/tasks/code:N?cascade=true'},"
         "{'method': 'POST', 'path': '/tasks', 'body': {}}]}"},
        {"DELETE /tasks/code:A310?cascade=true&", NULL},
    };
    given_demo();
    const char *model = export_text();
    json_t *copy = everything();
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        const char *before = export_text();
        OK(scratch_format("%sinclude=affected&dryRun=true", writes[i][0]), writes[i][1]);
        assert_text(export_text(), before);
        json_t *affected =
            at(OK(scratch_format("%sinclude=affected", writes[i][0]), writes[i][1]), "affected");
        assert_true(apply(copy, affected) > 0);
        assert_text(payload_same(copy, everything()) ? writes[i][0] : "stale", writes[i][0]);
        assert_json(at(affected, "cost"), printed(at(GET("/cost"), "total")));
        assert_json(at(affected, "finish"),
                    printed(at(GET("/tasks?sort=-finish&limit=1"), "items.0.finish")));
    }
    const char *revert =
        scratch_format("POST /changes/%d/revert?include=affected", (int)revision());
    assert_true(apply(copy, at(OK(revert, NULL), "affected")) > 0);
    assert_true(payload_same(copy, everything()));
    struct reply replaced =
        send_request("POST /import?mode=replace&include=affected", model, (struct request){0});
    assert_true(apply(copy, at(replaced.json, "affected")) > 0);
    assert_true(payload_same(copy, everything()));

    const char *stored = export_text();
    restart();
    assert_text(export_text(), stored);
}

TEST(a_list_gives_the_etag_that_each_item_has_alone)
{
    given_demo();
    OK("PUT /entries/E", "{'resource': 'code:FIX-230', 'date': '2027-03-25', 'work': 'PT8H'}");
    OK("POST /baselines", "{'identification': 'B'}");
    static const char *const cases[][2] = {
        {"/tasks?identification=A210&", "/tasks/code:A210"},
        {"/tasks?identification=A210&effective=true&", "/tasks/code:A210"},
        {"/resources?identification=FIX&fields=name&", "/resources/code:FIX"},
        {"/entries?date=2027-03-25&", "/entries/E"},
        {"/baselines?sort=identification&", "/baselines/code:B"},
        {"/resources/code:FIX-230/actuals?from=2027-03-25&",
         "/resources/code:FIX-230/actuals/2027-03-25"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *item = at(GET(scratch_format("%sinclude=etag", cases[i][0])), "items.0");
        assert_text(payload_member_text(item, "etag"),
                    send_json(scratch_format("GET %s", cases[i][1]), NULL).response.etag);
        assert_has(at(GET(scratch_format("%s", cases[i][0])), "items.0"), "{'etag': null}");
    }
}
