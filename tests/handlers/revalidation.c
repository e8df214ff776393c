/* If-None-Match on lists, reports and exports; and Accept. */
#include "handlers/accept.h"
#include "tests/plans.h"

static struct response ask(const char *path, const char *known)
{
    struct request headers = {.if_none_match = known};
    return send_request(scratch_format("GET %s", path), NULL, headers).response;
}

TEST(lists_reports_and_exports_are_not_sent_again_until_they_may_have_changed)
{
    const char *const *paths =
        NAMES("/tasks", "/tasks?limit=1", "/entries", "/baselines", "/cost", "/cost?format=csv",
              "/load?format=xlsx", "/cost-control", "/validation", "/export", "/export?format=xer",
              "/export?format=dhtmlx", "/changes", "/v1/projects", "/variance?against=p",
              "/tasks/code:A210?format=ifc",
              "/calendars/code:STANDARD/days?from=2027-03-01&to=2027-03-02");
    given_demo();
    struct name_list tags = {0};
    for (const char *const *path = paths; *path; path++)
        SCRATCH_PUSH(&tags, ask(*path, NULL).etag);
    restart();
    for (size_t i = 0; paths[i]; i++) {
        struct response again = ask(paths[i], tags.items[i]);
        assert_text(again.status == 304 ? paths[i] : "sent", paths[i]);
        assert_text(again.etag, tags.items[i]);
        assert_int_equal(ask(paths[i], tags.items[i ? 0 : 1]).status, 200);
    }
    task("A210", "'taskTime': {'scheduleDuration': 'P20D'}");
    for (size_t i = 0; paths[i]; i++)
        assert_text(ask(paths[i], tags.items[i]).status == 200 ? paths[i] : "kept", paths[i]);
}

TEST(a_project_that_is_made_again_has_other_etags)
{
    given_week();
    const char *tag = ask("/tasks", NULL).etag;
    OK("DELETE ", NULL);
    OK("PUT ", "{}");
    task("OTHER", "");
    assert_int_equal(ask("/tasks", tag).status, 200);
}

TEST(a_star_does_not_hide_a_refusal)
{
    given_week();
    assert_int_equal(ask("/tasks", "*").status, 304);
    assert_int_equal(ask("/tasks?priority=high", "*").status, 400);
    assert_int_equal(ask("/baselines/code:NONE/variance", "*").status, 404);
}

/* A client would send it as If-Match, and always get 412. */
TEST(some_fields_of_an_object_have_no_etag)
{
    given_week();
    assert_null(ask("/tasks/code:A?fields=name", NULL).etag);
}

TEST(accept_goes_by_quality)
{
    static const struct {
        const char *header;
        bool wants_step;
    } cases[] = {
        {NULL, false},
        {"*/*", false},
        {"application/*", false},
        {"application/x-step", true},
        {"APPLICATION/X-STEP; charset=utf-8", true},
        {"application/json, application/x-step", true},
        {"application/x-step;q=0", false},
        {"application/x-step ; Q=0.000, */*", false},
        {"application/x-step;v=1;q=0.5, application/json", false},
        {"application/x-step;q=0.5, */*;q=0.1", true},
        {"application/json;q=0, */*", true},
        {"application/x-steppe", false},
        {";;,,;q", false},
    };
    given_week();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct request headers = {.accept = cases[i].header};
        assert_text(send_request("GET /tasks/code:A", NULL, headers).response.content_type,
                    cases[i].wants_step ? "application/x-step" : "application/json");
    }
    assert_true(accept_names("br, gzip;q=0.5", "gzip"));
    assert_false(accept_names("gzip; q=0, identity", "gzip"));
}
