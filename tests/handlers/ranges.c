/* Filters on numbers, dates, durations and flags. */
#include "tests/plans.h"

static void given_tasks(void)
{
    given_project();
    task_lasting("A", "P2D");
    linked("B", "PT20H", "{'task': 'code:A', 'timeLag': 'P1D'}");
    linked("C", "P1W", "{'task': 'code:B'}");
    task("A", "'priority': 1, 'propertySets': {'Site': {'Level': 3, 'Due': '2027-05-01'}}");
    task("B", "'priority': 5, 'propertySets': {'Site': {'Level': '2..4'}}");
    task("C",
         "'priority': 10, 'constraints': [{'type': 'START_ON_OR_BEFORE', 'date': '2027-04-01'}]");
    task("M", "'isMilestone': true");
}

TEST(a_list_filters_by_range)
{
    given_tasks();
    static const char *const cases[][2] = {
        {"priority=5", "B"},
        {"priority=5.0", "B"},
        {"priority=1..5", "A B"},
        {"priority=5..", "B C"},
        {"priority=..4.5", "A"},
        {"priority=-3..1", "A"},
        {"priority=>5", "C"},
        {"priority=%3E%3D5", "B C"},
        {"priority=<5", "A"},
        {"priority=<=5", "A B"},
        {"priority=>1..<10", "B"},
        {"priority=<10&priority=>=1", "A B"},
        {"priority=..1&priority=10..", "A C"},
        {"priority=none", "M"},
        {"isMilestone=TRUE", "M"},
        {"start=2027-03-01", "A"},
        {"start=2027-03-01T08:00:00", "A"},
        {"start=2027-03-01T09:00..", "B C"},
        {"finish=..2027-03-02", "A"},
        {"finish=<2027-03-02", ""},
        {"finish=>2027-03-02", "B C"},
        {"taskTime.scheduleStart=2027-03-02..2027-03-04&priority=>1", "B"},
        {"taskTime.scheduleDuration=P2D", "A"},
        {"taskTime.scheduleDuration=PT16H", "A"},
        {"taskTime.scheduleDuration=>P2D", "B C"},
        {"taskTime.scheduleDuration=P2D..P4D", "A B"},
        {"taskTime.scheduleDuration=P5D..", "C"},
        {"predecessors.timeLag=>PT0H", "B"},
        {"constraints.date=2027-04-01", "C"},
        {"effective.totalFloat=..PT0H&priority=5..", "B C"},
        {"ownerHistory.creationDate=>2027-01-15T08:00:03Z", "M"},
        {"propertySets.Site.Level=>2", "A"},
        {"propertySets.Site.Level=2..4", "A B"},
        {"propertySets.Site.Due=2027-04-01..", "A"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = codes(scratch_format("/tasks?%s", cases[i][0]));
        assert_text(scratch_format("%s: %s", cases[i][0], found),
                    scratch_format("%s: %s", cases[i][0], cases[i][1]));
    }
}

TEST(a_value_that_can_not_be_read_is_refused)
{
    given_tasks();
    const char *const *queries = NAMES(
        "priority=high", "priority=", "priority=..", "priority=1,5", "priority=0x10",
        "priority=1e999", "priority=1..2..3", "priority=5..1", "priority=>", "priority=gte:5",
        "priority=<1..>5", "priority=>=..5", "isMilestone=yes", "start=01/03/2027",
        "start=2027-02-30", "start=2027-03-01T08:00:00Z", "deadline=soon",
        "start=2027-03-02..2027-03-01", "taskTime.scheduleDuration=5", "levelingDelay=1d",
        "predecessors.timeLag=long", "effective.freeFloat=0", "quantitySets.Q.Area.value=big");
    for (; *queries; queries++)
        assert_has(EXPECT(400, scratch_format("GET /tasks?%s", *queries), NULL),
                   "{'code': 'invalid-parameter'}");
    assert_contains(REFUSED(400, NULL, "GET /tasks?priority>=5", NULL), "priority=2..5");
    EXPECT(400, "GET /tasks?effective.nothing=1", NULL);
}

TEST(a_day_in_a_range_is_as_long_as_the_calendar_makes_it)
{
    given_project();
    given_hours(PERIOD("07", "17"));
    task_lasting("A", "P1D");
    task("E", "'taskTime': {'scheduleDuration': 'P1D', 'durationType': 'ELAPSEDTIME'}");
    assert_text(codes("/tasks?taskTime.scheduleDuration=PT9H..PT10H"), "A");
    assert_text(codes("/tasks?taskTime.scheduleDuration=PT24H"), "E");
}

TEST(ranges_into_a_list_hold_for_the_same_entry)
{
    given_project();
    resource("X", LABOUR,
             "'baseCosts': [{'name': 'Standard', 'appliedValue': 40},"
             "{'name': 'Overtime', 'appliedValue': 60}]");
    resource("Y", LABOUR, "'baseCosts': [{'name': 'Standard', 'appliedValue': 55}]");
    assert_text(codes("/resources?baseCosts.appliedValue=50.."), "X Y");
    assert_text(codes("/resources?baseCosts.appliedValue=50..&baseCosts.name=Standard"), "Y");
}

TEST(entries_baselines_and_projects_filter_by_range_too)
{
    given_week();
    resource("X", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}]");
    OK("PUT /entries/short", "{'resource': 'code:X', 'date': '2027-03-01', 'work': 'PT4H'}");
    OK("PUT /entries/long", "{'resource': 'code:X', 'date': '2027-03-02', 'work': 'PT11H'}");
    OK("POST /baselines", "{'identification': 'B'}");
    assert_has(GET("/entries?workHours=>8"), "{'total': 1, 'items': [{'id': 'long'}]}");
    assert_has(GET("/entries?cost=..200&date=2027-03-01"), "{'items': [{'id': 'short'}]}");
    assert_null(strstr(send_json("GET /entries?workHours=>8&format=csv", NULL).text, "short"));
    assert_text(codes("/baselines?cost=2000"), "B");
    assert_text(codes("/baselines?cost=>2000"), "");
    assert_text(codes("/baselines/code:B/tasks?taskTime.scheduleDuration=P5D.."), "A");
    assert_text(codes("/baselines/code:B/resources?cost=<2000"), "");
    assert_has(GET("/v1/projects?modified=2027-01-15"), "{'total': 1}");
    assert_has(GET("/v1/projects?modified=>2027-01-15"), "{'total': 0}");
    EXPECT(400, "GET /entries?cost=much", NULL);
    assert_contains(REFUSED(400, NULL, "GET /entries?workHour=8", NULL), "\"workHours\"?");
}
