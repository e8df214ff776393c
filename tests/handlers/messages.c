/* How refusals and warnings name things. */
#include "tests/plans.h"

TEST(an_unknown_field_that_is_like_none_gets_the_choices)
{
    given_week();
    const char *detail = REFUSED(422, "/finishBy", "POST /level", "{'finishBy': '2027-04-01'}");
    assert_null(strstr(detail, "Did you mean"));
    assert_contains(detail, "timeLimit, iterations");
}

TEST(a_code_that_is_taken_names_its_holder)
{
    given_project();
    json_t *holder = task("A", "'name': 'Footing'");
    assert_contains(REFUSED(409, "/identification", "POST /tasks", "{'identification': 'A'}"),
                    "The task code:A (\"Footing\") already has");
    const char *body =
        scratch_format("{'globalId': '%s'}", payload_member_text(holder, "globalId"));
    assert_contains(REFUSED(409, "/globalId", "POST /tasks", body), "code:A (\"Footing\") already");
}

TEST(an_allocation_without_a_code_or_a_name_is_named_by_its_pool_and_its_task)
{
    given_week();
    resource("EL", LABOUR, "'name': 'Electricians'");
    OK("POST /resources", "{'type': '" LABOUR "', 'parent': 'code:EL', 'tasks': ['code:A']}");
    assert_contains(REFUSED(409, NULL, "DELETE /resources/code:EL", NULL),
                    "(an IfcLaborResource under code:EL on code:A)");
}

TEST(a_cycle_names_its_tasks_in_full)
{
    given_project();
    task("A", "'name': 'Strike the formwork of the second floor slab, east wing'");
    task("B", "'name': 'Pour', 'predecessors': [{'task': 'code:A'}]");
    assert_contains(REFUSED(422, "/predecessors", "PATCH /tasks/code:A",
                            "{'predecessors': [{'task': 'code:B'}]}"),
                    "code:A (\"Strike the formwork of the second floor slab, east wing\")");
}
