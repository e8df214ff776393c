/* Each allocation of the main requests fails in turn. The sanitizers see to it that nothing is then
 * freed twice, used after that, or lost. */
#include "tests/api.h"
#include "tests/failing_memory.h"

/* What a project holds, and what is calculated from it through its memos. */
static const char *contents(void)
{
    return text_concatenate(NAMES(export_text(), send_json("GET /cost?by=task", NULL).text,
                                  send_json("GET /load", NULL).text));
}

/* The project's memos are fresh before some attempts, and stale before the others. */
static void stir(size_t turn)
{
    if (turn % 2)
        OK("PATCH /tasks/code:A?dryRun=true", "{'taskTime': {'scheduleDuration': 'P9D'}}");
}

/* A request is refused and changes nothing; or the failure was made up for, and it is whole. A
 * write that is whole is taken back, to be tried again. */
static void sweep(const char *line, const char *body, size_t length)
{
    const char *before = contents();
    const char *go_back = scratch_format("POST /restore?revision=%d", (int)revision());
    bool is_read = text_starts_with(line, "GET");
    bool is_write = !is_read && !strstr(line, "dryRun");
    const char *whole = is_read ? send_json(line, NULL).text : NULL;
    size_t refusals = 0;
    bool has_failed = true;
    for (size_t count = 0; has_failed; count++) {
        struct arena mark = scratch_mark();
        int64_t latest = revision();
        stir(count);
        struct blob *sent = body ? blob_from(body, length) : NULL;
        failing_memory_after(count);
        struct reply reply = send_request(line, NULL, (struct request){.body = sent});
        has_failed = failing_memory_end();
        bool is_refused = reply.response.status >= 400;
        bool is_made = is_write && !is_refused;
        if (is_refused)
            assert_has(reply.json, "{'status': 503, 'code': 'out-of-memory'}");
        if (!is_made)
            assert_int_equal(revision(), latest);
        if (is_made && has_failed)
            OK(go_back, NULL);
        if (!is_made || has_failed)
            assert_true(text_equal(contents(), before));
        if (is_read && !is_refused && !strstr(line, "format="))
            assert_text(reply.text, whole);
        refusals += is_refused;
        scratch_rewind(mark);
    }
    assert_true(refusals);
}

static void sweep_json(const char *line, const char *body)
{
    const char *text = body ? requote(body) : NULL;
    sweep(line, text, text ? strlen(text) : 0);
}

/* Small, so that its requests have few allocations; but with some of everything. */
static void given_running_job(void)
{
    given_project();
    OK("PUT /tasks/code:A",
       "{'taskTime': {'scheduleStart': '2027-03-01', 'scheduleDuration': 'P2D'}}");
    OK("PUT /tasks/code:B",
       "{'taskTime': {'scheduleDuration': 'P1D'}, 'predecessors': [{'task': 'code:A'}]}");
    OK("PUT /resources/code:EL", "{'type': 'IfcLaborResource', 'usage': {'scheduleUsage': 1}, "
                                 "'baseCosts': [{'appliedValue': 50}]}");
    OK("PUT /resources/code:ROOF",
       "{'type': 'IfcLaborResource', 'parent': 'code:EL', 'tasks': ['code:A']}");
    OK("POST /baselines", "{'identification': 'B'}");
    OK("POST /entries", "{'resource': 'code:ROOF', 'date': '2027-03-02', 'work': 'PT8H'}");
}

TEST(a_read_whose_allocation_fails_is_refused_alone)
{
    given_running_job();
    for (const char *const *path = NAMES(
             "", "/tasks/code:A", "/tasks?effective=true&sort=name", "/resources?effective=true",
             "/cost?by=task&period=week&format=csv", "/load?period=day",
             "/cost-control?format=xlsx", "/earned-value", "/baselines/code:B/variance",
             "/variance?against=p", "/tasks?sort=outline&include=etag", "/entries", "/changes",
             "/validation", "/export", "/export?format=ifczip", "/export?format=xer",
             "/export?format=mspdi", "/takeoff?by=type");
         *path; path++)
        sweep(scratch_format("GET %s", *path), NULL, 0);
}

TEST(an_edit_whose_allocation_fails_leaves_the_project_as_it_was)
{
    given_running_job();
    sweep_json("PATCH /tasks/code:A", "{'taskTime': {'scheduleDuration': 'P12D'}}");
    sweep_json("POST /batch",
               "{'operations': [{'method': 'PUT', 'path': '/tasks/code:N', 'body': {'taskTime': "
               "{'scheduleDuration': 'P3D'}}}, {'method': 'PUT', 'path': '/resources/code:N', "
               "'body': {'type': 'IfcLaborResource', 'parent': 'code:EL', 'tasks': ['code:N']}}]}");
    sweep_json("POST /entries", "{'resource': 'code:N', 'date': '2027-03-03', 'work': 'PT4H'}");
    sweep_json(scratch_format("POST /changes/%d/revert?dryRun=true", (int)revision()), NULL);
    sweep_json("PATCH /tasks/code:N?include=affected", "{'before': 'code:A'}");
    sweep_json("POST /copy?dryRun=true", "{'id': 'copy'}");
    sweep_json("POST /level", "{'iterations': 3}");
    sweep_json("POST /baselines", "{'identification': 'C'}");
    sweep_json("DELETE /resources/code:ROOF?cascade=true", NULL);
}

static void sweep_import(const char *format, const char *line)
{
    struct reply file = send_json(scratch_format("GET /export?format=%s", format), NULL);
    sweep(line, file.text, file.length);
}

TEST(an_import_whose_allocation_fails_leaves_the_project_as_it_was)
{
    given_running_job();
    sweep_import("ifczip", "POST /import?mode=replace");
    sweep_json("POST /restore?revision=6", NULL);
    sweep_import("ifc", "POST /import?mode=update");
    sweep_import("xlsx", "POST /import");
    sweep_import("mspdi", "POST /import?mode=update");
}

TEST(a_project_that_could_not_be_loaded_is_loaded_by_the_next_request)
{
    given_running_job();
    const char *before = export_text();
    size_t refusals = 0;
    bool has_failed = true;
    for (size_t count = 0; has_failed; count++) {
        restart();
        failing_memory_after(count);
        refusals += send_json("GET /tasks/code:A", NULL).response.status == 503;
        has_failed = failing_memory_end();
        assert_true(text_equal(export_text(), before));
    }
    assert_true(refusals > 100);
}
