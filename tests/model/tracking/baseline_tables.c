#include "tests/api.h"

/* The tasks are in days of their own weeks, and the rate does not come to whole cents a day. */
TEST(a_large_baseline_joins_its_weeks_and_gives_the_plans_cost_on_every_day)
{
    given_project();
    for (int i = 0; i < 7; i++) {
        OK(scratch_format("PUT /tasks/code:T%d", i),
           scratch_format("{'taskTime': {'scheduleStart': '2027-03-0%d', 'scheduleDuration': "
                          "'P30000D'}}",
                          i + 1));
        OK("POST /resources",
           scratch_format("{'type': 'IfcLaborResource', 'tasks': ['code:T%d'], 'usage': "
                          "{'scheduleUsage': 1}, 'baseCosts': [{'appliedValue': %s}]}",
                          i, i ? "50" : "33.3337"));
    }
    OK("POST /baselines", "{'identification': 'B'}");
    assert_contains(export_text(), "IFCLABEL('R6000/2027-03-02/P7D')");
    for (const char *const *day = NAMES("2027-03-03", "2080-06-15", "2150-01-01"); *day; day++) {
        json_t *planned = at(GET(scratch_format("/cost?to=%s", *day)), "total");
        json_t *earned = GET(scratch_format("/earned-value?date=%s", *day));
        assert_text(printed(at(earned, "pv")), printed(planned));
    }
}
