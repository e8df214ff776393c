/* What a batch says about each of its operations. */
#include "tests/plans.h"

static json_t *send_batch(int status, const char *const *operations)
{
    return EXPECT(status, "POST /batch",
                  scratch_format("{'operations': [%s]}", text_join(operations)));
}

#define OPERATION(method, path, body)                                                              \
    "{'method': '" method "', 'path': '" path "', 'body': " body "}"

TEST(a_batch_reports_every_bad_operation_and_changes_nothing)
{
    given_week();
    const char *before = export_text();
    json_t *problem = send_batch(
        422, NAMES(OPERATION("PUT", "/tasks/code:B", "{}"),
                   OPERATION("PUT", "/tasks/code:C", "{'priority': 'high', 'deadline': 'soon'}"),
                   OPERATION("PATCH", "/tasks/code:B", "{'parent': 'code:A'}"),
                   OPERATION("PATCH", "/tasks/code:NONE", "{}"),
                   OPERATION("POST", "/tasks", "{'identification': 'C'}"),
                   OPERATION("POST", "/tasks", "{'identification': 'A'}"), "7"));
    assert_has(problem, "{'code': 'invalid-value', 'errors': ["
                        "{'operation': 1, 'pointer': '/operations/1/body/priority'},"
                        "{'operation': 1, 'pointer': '/operations/1/body/deadline'},"
                        "{'operation': 3, 'pointer': '/operations/3', 'status': 404},"
                        "{'operation': 5, 'code': 'already-exists', 'status': 409},"
                        "{'operation': 6, 'pointer': '/operations/6'}]}");
    assert_text(export_text(), before);
}

TEST(a_batch_lists_hundreds_of_bad_operations)
{
    given_project();
    struct name_list operations = {0};
    for (int i = 0; i < 600; i++)
        SCRATCH_PUSH(&operations, i % 2 ? OPERATION("POST", "/resources", "{}")
                                        : OPERATION("POST", "/tasks", "{}"));
    SCRATCH_PUSH(&operations, NULL);
    json_t *errors = at(send_batch(422, operations.items), "errors");
    assert_int_equal(json_array_size(errors), 300);
    assert_has(at(errors, "299"), "{'operation': 599}");
}

TEST(a_cycle_is_reported_beside_other_faults)
{
    given_week();
    json_t *problem = send_batch(
        404, NAMES(OPERATION("PUT", "/tasks/code:B", "{'predecessors': [{'task': 'code:A'}]}"),
                   OPERATION("PATCH", "/tasks/code:NONE", "{}"),
                   OPERATION("PATCH", "/tasks/code:A", "{'predecessors': [{'task': 'code:B'}]}")));
    assert_has(problem, "{'errors': [{'operation': 1}, {'operation': 2, 'code': 'broken-rule'}]}");
}

TEST(each_result_of_a_batch_has_its_own_warnings)
{
    given_week();
    json_t *reply =
        send_batch(200, NAMES(OPERATION("PATCH", "/tasks/code:A", "{'children': ['x']}"),
                              OPERATION("PATCH", "/tasks/code:A", "{'name': 'Dig'}"),
                              OPERATION("PATCH", "/tasks/code:A", "{'resources': ['x']}")));
    assert_has(reply,
               "{'warnings': [{'code': 'read-only', 'count': 2}], 'results': ["
               "{'warnings': [{'count': 1}]}, {'warnings': null}, {'warnings': [{'count': 1}]}]}");
    assert_contains(printed(at(reply, "results.2.warnings")), "resources");
}

/* Each fails after it has changed the graph, or works on what such a one has touched. */
TEST(a_batch_goes_on_soundly_after_operations_that_fail_halfway)
{
    const char *const *choices = NAMES(
        OPERATION("PATCH", "/tasks/code:A210", "{'taskTime': {'scheduleDuration': 'P9D'}}"),
        OPERATION("PATCH", "/tasks/code:A210",
                  "{'taskTime': {'scheduleDuration': 'P2D'}, 'groups': 1}"),
        OPERATION("PATCH", "/tasks/code:A210", "{'predecessors': [{'task': 'code:A310'}]}"),
        OPERATION("PUT", "/tasks/code:N",
                  "{'after': 'code:A230', 'taskTime': {'scheduleDuration': 'P1D'}}"),
        OPERATION("PUT", "/tasks/code:N", "{'parent': 'code:A230', 'controls': 1}"),
        OPERATION("PUT", "/resources/code:R",
                  "{'type': '" LABOUR "', 'parent': 'code:EL', 'tasks': ['code:N']}"),
        OPERATION("PUT", "/resources/code:R",
                  "{'type': '" LABOUR "', 'tasks': ['code:A210'], 'groups': 1}"),
        OPERATION("PUT", "/entries/E",
                  "{'resource': 'code:R', 'date': '2027-03-18', 'work': 'PT8H'}"),
        OPERATION("PUT", "/entries/E",
                  "{'resource': 'code:FIX', 'date': '2027-03-18', 'work': 'PT8H'}"),
        OPERATION("PUT", "/entries/E", "{'resource': 'code:FIX', 'date': '2027-03-18', 'work': 1}"),
        OPERATION("PATCH", "/calendars/code:STANDARD",
                  "{'exceptionTimes': [{'start': '2027-03-17', 'finish': '2027-03-19'}], "
                  "'approvals': 1}"),
        OPERATION("DELETE", "/tasks/code:N?cascade=true", "{}"),
        OPERATION("DELETE", "/resources/code:FIX", "{}"));
    given_demo();
    const char *before = export_text();
    const char *cost = printed(GET("/cost"));
    random_seed(22);
    size_t faults = 0;
    for (int round = 0; round < 40; round++) {
        struct name_list operations = {0};
        SCRATCH_PUSH(&operations, choices[1]);
        for (int i = 0; i < 12; i++)
            SCRATCH_PUSH(&operations, random_of(choices));
        SCRATCH_PUSH(&operations, NULL);
        faults += json_array_size(at(send_batch(422, operations.items), "errors"));
    }
    assert_in_range(faults, 40 * 4, 40 * 11);
    assert_text(export_text(), before);
    assert_text(printed(GET("/cost")), cost);
}
