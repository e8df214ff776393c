#include "tests/api.h"

TEST(a_value_that_nobody_can_mean_is_refused_as_it_is_written)
{
    given_demo();
    static const char *const cases[][3] = {
        {"PATCH /tasks/code:A310", "/deadline", "{'deadline': '9999-12-31'}"},
        {"PATCH /tasks/code:A310", "/notBefore", "{'notBefore': '0027-03-01T08:00:00'}"},
        {"PATCH /tasks/code:A310", "/taskTime/actualStart",
         "{'taskTime': {'actualStart': '0202-03-01'}}"},
        {"PATCH /tasks/code:A310", "/constraints/0/date",
         "{'constraints': [{'type': 'FINISH_ON', 'date': '3027-03-01'}]}"},
        {"PATCH ", "/statusDate", "{'statusDate': '0027-03-01'}"},
        {"POST /entries", "/date", "{'resource': 'code:EL', 'date': '0027-03-01', 'work': 'PT8H'}"},
        {"PUT /resources/code:EL/actuals/0027-03-01", NULL, "{'work': 'PT8H'}"},
        {"PATCH /resources/code:EL", "/usage/scheduleUsage", "{'usage': {'scheduleUsage': 1e300}}"},
        {"PATCH /resources/code:EL", "/baseCosts/0/appliedValue",
         "{'baseCosts': [{'appliedValue': -1e300}]}"},
        {"PATCH /resources/code:EL", "/baseCosts/0/applicableDate",
         "{'baseCosts': [{'appliedValue': 5, 'applicableDate': '0027-01-01'}]}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED(422, cases[i][1], cases[i][0], cases[i][2]);
    REFUSED(422, "/description", "PATCH /tasks/code:A310",
            scratch_format("{'description': '%5000000d'}", 1));
}

TEST(a_rate_may_hold_from_the_year_1_until_9999)
{
    given_demo();
    OK("PATCH /resources/code:EL", "{'baseCosts': [{'appliedValue': 5, 'applicableDate': "
                                   "'0001-01-01', 'fixedUntilDate': '9999-12-31'}]}");
}

TEST(a_file_that_holds_such_a_value_opens_and_its_object_can_be_edited)
{
    given_model(PROJECT_LINE
                "#2=IFCRESOURCETIME($,$,$,$,1.E300,'0027-03-01T08:00:00',$,$,$,$,$,$,$,$,$,$,$,$);"
                "#3=IFCLABORRESOURCE('0000000000000000000003',$,'R',$,$,'R',$,#2,$,$,$);");
    json_t *resource = GET("/resources/code:R");
    payload_put(resource, "name", payload_text("Renamed"));
    assert_has(send_request("PUT /resources/code:R", printed(resource), (struct request){0}).json,
               "{'name': 'Renamed', 'usage': {'scheduleUsage': 1e300}}");
}

TEST(a_schedule_that_holds_such_a_value_is_imported)
{
    given_service();
    const char *file =
        "<Project xmlns='http://schemas.microsoft.com/project'><Tasks><Task><UID>1</UID>"
        "<Name>A</Name><OutlineLevel>1</OutlineLevel><Start>2027-03-01T08:00:00</Start>"
        "<Duration>PT8H0M0S</Duration><Deadline>2400-01-01T17:00:00</Deadline>"
        "</Task></Tasks></Project>";
    OK("POST /import", file);
    assert_has(at(GET("/tasks"), "items.0"), "{'deadline': '2400-01-01T17:00:00'}");
}
