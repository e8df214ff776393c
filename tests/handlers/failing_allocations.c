/* Each allocation of the main requests fails in turn. The sanitizers see to it that nothing is then
 * freed twice, used after that, or lost. */
#include <stdlib.h>

#include "tests/api.h"
#include "tests/failing_memory.h"

/* Each allocation up to here is failed, and then ever fewer. ALL_ALLOCATIONS in the environment
 * fails them all, which takes minutes. */
enum {
    EACH_UP_TO = 16
};

static size_t next_allocation(size_t count)
{
    bool takes_all = count < EACH_UP_TO || getenv("ALL_ALLOCATIONS");
    return count + 1 + (takes_all ? 0 : random_below(count / 2));
}

/* What a project holds, and what is calculated from it through its memos. */
static const char *contents(void)
{
    return text_concatenate(NAMES(export_text(), send_json("GET /cost?by=task", NULL).text,
                                  send_json("GET /load", NULL).text,
                                  send_json("GET /changes", NULL).text));
}

/* The project's memos are fresh before some attempts, and stale before the others. */
static void stir(size_t turn)
{
    if (turn % 2)
        OK("PATCH /tasks/code:A210?dryRun=true", "{'taskTime': {'scheduleDuration': 'P9D'}}");
}

/* A request is refused and changes nothing; or the failure was made up for, and it is whole. */
static void sweep(const char *line, const char *body, size_t length)
{
    const char *before = contents();
    bool is_read = text_starts_with(line, "GET");
    const char *whole = is_read ? send_json(line, NULL).text : NULL;
    size_t refusals = 0;
    bool has_failed = true;
    for (size_t count = 0; has_failed; count = next_allocation(count)) {
        struct arena mark = scratch_mark();
        stir(count);
        struct blob *sent = body ? blob_from(body, length) : NULL;
        failing_memory_after(count);
        struct reply reply = send_request(line, NULL, (struct request){.body = sent});
        has_failed = failing_memory_end();
        bool is_refused = reply.response.status >= 400;
        if (is_refused)
            assert_has(reply.json, "{'status': 503, 'code': 'out-of-memory'}");
        if (is_refused || is_read || strstr(line, "dryRun"))
            assert_true(text_equal(contents(), before));
        else
            has_failed = false; /* it has been made, and can't be made again */
        if (is_read && !is_refused && !strstr(line, "format="))
            assert_text(reply.text, whole);
        refusals += is_refused;
        scratch_rewind(mark);
    }
    assert_true(refusals);
}

/* As a dry run first, which reaches every allocation before the store's. */
static void sweep_write(const char *line, const char *body, size_t length)
{
    sweep(scratch_format("%s%cdryRun=true", line, strchr(line, '?') ? '&' : '?'), body, length);
    sweep(line, body, length);
}

static void sweep_json(const char *line, const char *body)
{
    const char *text = body ? requote(body) : NULL;
    sweep_write(line, text, text ? strlen(text) : 0);
}

static void given_running_job(void)
{
    random_seed(1);
    given_demo();
    OK("POST /baselines", "{'identification': 'B'}");
    OK("POST /entries", "{'resource': 'code:EL', 'date': '2027-03-02', 'work': 'PT8H'}");
}

TEST(a_read_whose_allocation_fails_is_refused_alone)
{
    given_running_job();
    for (const char *const *path = NAMES(
             "", "/tasks/code:A210", "/tasks?effective=true&sort=name", "/resources?effective=true",
             "/cost?by=task&period=week&format=csv", "/load?period=day",
             "/cost-control?format=xlsx", "/earned-value", "/baselines/code:B/variance",
             "/variance?against=p", "/tasks?sort=outline&include=etag", "/entries", "/changes",
             "/validation", "/export", "/export?format=ifczip", "/export?format=xer",
             "/export?format=mspdi");
         *path; path++)
        sweep(scratch_format("GET %s", *path), NULL, 0);
}

TEST(an_edit_whose_allocation_fails_leaves_the_project_as_it_was)
{
    given_running_job();
    sweep_json("PATCH /tasks/code:A210", "{'taskTime': {'scheduleDuration': 'P12D'}}");
    sweep_json("POST /batch",
               "{'operations': [{'method': 'PUT', 'path': '/tasks/code:N', 'body': {'taskTime': "
               "{'scheduleDuration': 'P3D'}}}, {'method': 'PUT', 'path': '/resources/code:N', "
               "'body': {'type': 'IfcLaborResource', 'parent': 'code:EL', 'tasks': ['code:N']}}]}");
    sweep_json("POST /entries", "{'resource': 'code:N', 'date': '2027-03-03', 'work': 'PT4H'}");
    sweep_json(scratch_format("POST /changes/%d/revert", (int)revision()), NULL);
    sweep_json("PATCH /tasks/code:N?include=affected", "{'before': 'code:A210'}");
    sweep_json("POST /copy", "{'id': 'copy'}");
    sweep_json("POST /level", "{'iterations': 3}");
    sweep_json("POST /baselines", "{'identification': 'C'}");
    sweep_json("DELETE /resources/code:ROOF?cascade=true", NULL);
}

static void sweep_import(const char *format, const char *line)
{
    struct reply file = send_json(scratch_format("GET /export?format=%s", format), NULL);
    sweep_write(line, file.text, file.length);
}

TEST(an_import_whose_allocation_fails_leaves_the_project_as_it_was)
{
    given_running_job();
    sweep_import("ifczip", "POST /import?mode=replace");
    sweep_json("POST /restore?revision=3", NULL);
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
    for (size_t count = 0; has_failed; count = next_allocation(count)) {
        restart();
        failing_memory_after(count);
        refusals += send_json("GET /tasks/code:A210", NULL).response.status == 503;
        has_failed = failing_memory_end();
        assert_true(text_equal(export_text(), before));
    }
    assert_true(refusals > EACH_UP_TO / 2);
}
