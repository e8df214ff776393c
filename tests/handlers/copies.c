/* A what-if: POST /copy, and variance against another project. */
#include "tests/plans.h"

#define COPY "/v1/projects/late"

static void given_copy(void)
{
    given_week();
    resource("W", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}]");
    task_lasting("GONE", "P1D");
    EXPECT(201, "POST /copy", "{'id': 'late'}");
}

TEST(a_copy_has_all_that_the_project_has_and_then_goes_its_own_way)
{
    given_demo();
    OK("PUT /entries/E", "{'resource': 'code:FIX', 'date': '2027-03-25', 'work': 'PT8H'}");
    task("A230", "'before': 'code:A210'");
    struct reply made = send_json("POST /copy", "{'id': 'late', 'name': 'If the crane is late'}");
    assert_has(made.json, "{'id': 'late', 'name': 'If the crane is late', 'revision': 1}");
    assert_text(made.response.location, COPY);
    assert_text(made.response.etag, send_json("GET " COPY, NULL).response.etag);
    restart();
    for (const char *const *path = NAMES("/tasks?sort=outline", "/resources", "/entries",
                                         "/baselines", "/cost-control", "/load");
         *path; path++)
        assert_text(printed(GET(scratch_format(COPY "%s", *path))), printed(GET(*path)));

    const char *before = export_text();
    OK("DELETE " COPY "/tasks/code:A210?cascade=true", NULL);
    assert_text(export_text(), before);
    OK("DELETE ", NULL);
    GET(COPY "/cost");
}

TEST(a_copy_is_refused_without_a_free_id)
{
    given_copy();
    REFUSED(409, "/id", "POST /copy", "{'id': 'late'}");
    REFUSED(409, "/id", "POST /copy", "{'id': 'p'}");
    for (const char *const *body = NAMES("{}", "{'id': 3}", "{'id': ''}", "{'id': 'a/b'}"); *body;
         body++)
        REFUSED(422, "/id", "POST /copy", *body);
    REFUSED(422, "/colour", "POST /copy", "{'id': 'x', 'colour': 1}");
    EXPECT(404, "POST /v1/projects/none/copy", "{'id': 'x'}");
    EXPECT(201, "POST /copy?dryRun=true", "{'id': 'x'}");
    EXPECT(404, "GET /v1/projects/x", NULL);
}

TEST(a_copy_minds_if_match_on_the_original_and_its_idempotency_key)
{
    given_week();
    struct request headers = {.if_match = "\"0\"", .idempotency_key = "k"};
    const char *body = requote("{'id': 'x'}");
    assert_int_equal(send_request("POST /copy", body, headers).response.status, 412);
    headers.if_match = send_json("GET ", NULL).response.etag;
    struct reply first = send_request("POST /copy", body, headers);
    task("B", "");
    struct reply second = send_request("POST /copy", body, headers);
    assert_int_equal(second.response.status, 201);
    assert_text(second.text, first.text);
}

TEST(variance_is_taken_between_a_project_and_its_copy_either_way)
{
    given_copy();
    assert_has(GET("/variance?against=late"), "{'against': 'late', 'cost': {'variance': 0}}");
    OK("PATCH " COPY "/tasks/code:A", "{'taskTime': {'scheduleDuration': 'P7D'}}");
    OK("DELETE " COPY "/tasks/code:GONE", NULL);
    OK("PUT " COPY "/tasks/code:NEW", "{}");

    json_t *report = GET(COPY "/variance?against=p&by=task");
    assert_has(report, "{'cost': {'baseline': 2000, 'current': 2800, 'variance': 800},"
                       "'workHours': {'variance': 16}, 'finish': {'variance': 4}}");
    assert_has(row_of(report, "A"), "{'status': 'changed', 'cost': {'variance': 800}}");
    assert_has(row_of(report, "NEW"), "{'status': 'added'}");
    assert_has(row_of(report, "GONE"), "{'status': 'removed'}");
    assert_has(GET("/variance?against=late&by=rate,type"),
               "{'rows': [{'key': 'Standard', 'cost': {'variance': -800}}]}");
    assert_has(GET("/variance?against=late&from=2027-03-08"),
               "{'cost': {'baseline': 800, 'current': 0}}");
    assert_has(GET("/variance?against=late&by=task&task=code:GONE"),
               "{'rows': [{'status': 'added'}], 'cost': {'baseline': 0}}");
    assert_contains(send_json("GET /variance?against=late&format=csv", NULL).text, "-800");
}

TEST(variance_against_a_copy_equals_that_against_a_baseline_of_the_same_moment)
{
    given_demo();
    OK("POST /baselines", "{'identification': 'B'}");
    OK("POST /copy", "{'id': 'late'}");
    task("A210", "'taskTime': {'scheduleDuration': 'P12D'}");
    OK("POST /resources/code:FIX/rates", "{'name': 'Standard', 'appliedValue': 99}");
    for (const char *const *by = NAMES("resource", "task", "pool", "type", "task,rate"); *by;
         by++) {
        json_t *expected = GET(scratch_format("/baselines/code:B/variance?by=%s", *by));
        json_t *report = GET(scratch_format("/variance?against=late&by=%s", *by));
        assert_true(json_number_value(at(report, "cost.variance")) > 0);
        assert_text(printed(at(report, "cost")), printed(at(expected, "cost")));
        assert_int_equal(json_array_size(at(report, "rows")),
                         json_array_size(at(expected, "rows")));
        const char *text = printed(report);
        for (size_t i = 0; i < json_array_size(at(expected, "rows")); i++)
            assert_contains(text, printed(json_array_get(at(expected, "rows"), i)));
    }
}

TEST(variance_needs_another_project_in_the_same_currency)
{
    given_copy();
    EXPECT(400, "GET /variance", NULL);
    EXPECT(404, "GET /variance?against=none", NULL);
    OK("PUT /v1/projects/dollars", "{'currency': 'USD'}");
    assert_contains(REFUSED(422, NULL, "GET /variance?against=dollars", NULL), "USD");
}
