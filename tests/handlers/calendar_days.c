#include "tests/plans.h"

TEST(a_calendar_gives_each_day_with_its_periods)
{
    given_project();
    OK("PUT /calendars/code:SITE", "{'base': 'code:STANDARD', 'exceptionTimes': "
                                   "[{'start': '2027-03-04', 'finish': '2027-03-04'}]}");
    assert_json(GET("/calendars/code:SITE/days?from=2027-03-04&to=2027-03-06"),
                "{'total': 3, 'items': [{'date': '2027-03-04', 'workHours': 0, 'periods': []},"
                "{'date': '2027-03-05', 'workHours': 8, 'periods': ["
                "{'start': '2027-03-05T08:00:00', 'finish': '2027-03-05T12:00:00'},"
                "{'start': '2027-03-05T13:00:00', 'finish': '2027-03-05T17:00:00'}]},"
                "{'date': '2027-03-06', 'workHours': 0, 'periods': []}]}");
}

TEST(a_night_shift_is_in_the_day_on_which_it_starts)
{
    given_project();
    given_hours(PERIOD("22", "06"));
    assert_has(GET("/calendars/default/days?from=2027-03-05&to=2027-03-06"),
               "{'items': [{'workHours': 8, 'periods': ["
               "{'start': '2027-03-05T22:00:00', 'finish': '2027-03-06T06:00:00'}]},"
               "{'workHours': 0, 'periods': []}]}");
}

TEST(work_that_never_stops_has_whole_days)
{
    given_project();
    given_hours(PERIOD("00", "00"));
    assert_has(GET("/calendars/default/days?from=2027-03-02&to=2027-03-02"),
               "{'items': [{'workHours': 24, 'periods': ["
               "{'start': '2027-03-02T00:00:00', 'finish': '2027-03-03T00:00:00'}]}]}");
}

TEST(a_calendars_days_need_both_ends_and_have_a_limit)
{
    given_project();
    const char *const *queries = NAMES("", "?from=2027-03-01", "?from=2027-03-02&to=2027-03-01",
                                       "?from=2027-03-01&to=2127-03-01", "?from=1&to=2");
    for (; *queries; queries++)
        EXPECT(400, scratch_format("GET /calendars/code:STANDARD/days%s", *queries), NULL);
    EXPECT(404, "GET /calendars/code:NONE/days?from=2027-03-01&to=2027-03-01", NULL);
}

TEST(a_project_that_names_no_calendar_has_the_days_of_the_built_in_one)
{
    given_project();
    OK("DELETE /calendars/code:STANDARD?cascade=true", NULL);
    assert_has(GET("/calendars/default/days?from=2027-03-05&to=2027-03-06"),
               "{'items': [{'workHours': 8}, {'workHours': 0}]}");
}
