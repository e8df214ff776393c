#include "tests/model/exchange/plans.h"

#define RATE(name, value, unit)                                                                    \
    "{'name': '" name "', 'appliedValue': " #value ", 'unitBasis': {'value': 1, 'unit': '" unit    \
    "'}}"

/* All that MS Project has no word for: a crew, hire, a day rate, a lump sum, a resource on two
 * tasks, and a cost with no task. */
static void given_site(void)
{
    given_project();
    task_lasting("A", "P5D");
    task(
        "B",
        "'name': 'Walls <&>', 'taskTime': {'scheduleDuration': 'P3D'}, 'predecessors': ['code:A']");
    resource("GANG", CREW, "'baseCosts': [" RATE("Van", 5, "hour") "]");
    resource("MASON", LABOUR,
             "'parent': 'code:GANG', 'usage': {'scheduleUsage': 3}, 'baseCosts': [" RATE(
                 "Standard", 320, "day") "]");
    resource("GANG-B", CREW, "'parent': 'code:GANG', 'tasks': ['code:B']");
    resource("HOIST", EQUIPMENT,
             "'tasks': ['code:A', 'code:B'], 'baseCosts': [" RATE(
                 "Usage", 700, "calendar-week") ", " RATE("Deployment", 100, "use") "]");
    resource("SAND", MATERIAL, "'baseCosts': [" RATE("Material", 30, "t") "]");
    resource("SAND-A", MATERIAL,
             "'parent': 'code:SAND', 'tasks': ['code:A'], 'baseQuantity': {'value': 2500, 'unit': "
             "'kg'}");
    resource("EL", LABOUR, "'baseCosts': [" RATE("Standard", 400, "day") "]");
    resource("EL-A", LABOUR, "'parent': 'code:EL', 'tasks': ['code:A']");
    resource("ROOF", SUBCONTRACT, "'tasks': ['code:B'], 'baseCosts': [{'appliedValue': 10000}]");
    resource("FEE", SUBCONTRACT, "'baseCosts': [{'appliedValue': 250}]");
    OK("PUT /resources/code:GANG-B/actuals/2027-03-08", "{'work': 'PT8H'}");
    assert_has(GET("/cost"), "{'total': 16325, 'unpriced': []}");
}

static json_t *import_as_copy(const char *file)
{
    return send_request("POST /v1/projects/copy/import", file, (struct request){0}).json;
}

TEST(an_export_imports_to_the_same_figures)
{
    given_site();
    json_t *cost = GET("/cost");
    assert_has(import_as_copy(export_plan()), "{'warnings': []}");
    json_t *copy = OK("GET /v1/projects/copy/cost", NULL);
    assert_true(payload_same(at(copy, "total"), at(cost, "total")));
    assert_true(payload_same(at(copy, "workHours"), at(cost, "workHours")));
    assert_has(OK("GET /v1/projects/copy/tasks/code:B", NULL),
               "{'name': 'Walls <&>', 'taskTime': {'scheduleStart': '2027-03-08T08:00:00'}}");
    assert_has(OK("GET /v1/projects/copy/resources/code:MASON", NULL),
               "{'baseCosts': [{'appliedValue': 40}], 'usage': {'actualWork': 'PT24H'}}");
}

TEST(an_export_that_comes_back_leaves_what_it_could_not_say)
{
    given_site();
    const char *fields =
        "/resources?fields=type,parent,tasks,usage,baseCosts,baseQuantity,calendar";
    const char *before = printed(GET(fields));
    assert_has(import_plan(export_plan()), "{'created': 0, 'warnings': []}");
    assert_text(printed(GET(fields)), before);
    assert_has(import_plan(export_plan()), "{'created': 0, 'updated': 0, 'warnings': []}");
}

TEST(an_export_that_was_edited_updates_the_objects_that_it_came_from)
{
    given_site();
    const char *file = with_replaced(export_plan(), "<Units>2.5</Units>\n<Work>PT2H30M0S<",
                                     "<Units>4</Units>\n<Work>PT4H0M0S<");
    file = with_replaced(file, "<Cost>7500</Cost>\n<CostRateTable>",
                         "<Cost>12000</Cost>\n<CostRateTable>");
    file = with_replaced(file, "<Units>3</Units>", "<Units>4</Units>");
    assert_has(import_plan(file),
               "{'created': 0, 'warnings': [{'code': 'not-applied', 'count': 1}]}");
    assert_has(GET("/resources/code:SAND-A"), "{'baseQuantity': {'value': 4, 'unit': 't'}}");
    assert_number(cost_of("/resources/code:SAND"), 120);
}

TEST(uids_come_back_and_new_objects_get_higher_ones)
{
    given_project();
    import_plan(plan_file("", "Task{UID=40 Name=Dig Type=2}", "Resource{UID=17 Name=Digger}", ""));
    task("NEW", "'name': 'Fence'");
    const char *file = export_plan();
    assert_contains(file, "<Name>shed.xml</Name>\n<Title>Shed</Title>");
    assert_contains(file, "<Name>Dig</Name>\n<Manual>0</Manual>\n<Type>2</Type>");
    for (const char *const *start =
             NAMES("<Task>\n<UID>40<", "<Task>\n<UID>41<", "<Resource>\n<UID>17<");
         *start; start++)
        assert_int_equal(occurrences(file, *start), 1);
}

TEST(night_shifts_and_alternate_weeks_are_spelt_out)
{
    given_project();
    OK("PATCH /calendars/code:STANDARD",
       "{'workingTimes': [{'recurrencePattern': {'recurrenceType': 'WEEKLY', 'weekdayComponent': "
       "[1], "
       "'timePeriods': [" PERIOD(
           "22", "06") "]}}, {'start': '2027-03-04', 'recurrencePattern': "
                       "{'recurrenceType': 'WEEKLY', 'interval': 2, 'timePeriods': [" PERIOD(
                           "08", "12") "]}}]}");
    task_lasting("A", "PT32H");
    resource("EL", LABOUR, "'tasks': ['code:A']");
    import_as_copy(export_plan());
    const char *hours = "8 0 0 4 0 0 0 8 0 0 0 0 0 0 8 0 0 4";
    assert_text(column(at(GET("/load?period=day"), "rows.0"), "workHours"), hours);
    assert_text(
        column(at(OK("GET /v1/projects/copy/load?period=day", NULL), "rows.0"), "workHours"),
        hours);
}

TEST(a_task_that_nothing_holds_is_held_at_its_start)
{
    given_project();
    task_lasting("A", "P1D");
    task("B", "'taskTime': {'scheduleStart': '2027-03-10', 'scheduleDuration': 'P1D'}");
    assert_int_equal(occurrences(export_plan(), "<ConstraintDate>2027-03-10T08:00:00<"), 1);
    import_plan(export_plan());
    assert_has(GET("/tasks/code:B"), "{'notBefore': null}");
}

TEST(a_task_that_was_counted_from_0_keeps_its_cost_and_leaves_that_uid_to_the_project)
{
    given_project();
    import_plan(plan_file("", "Task{UID=0 Name=Dig OutlineLevel=1 FixedCost=900}", "", ""));
    assert_int_equal(occurrences(export_plan(), "<Task>\n<UID>0<"), 1);
    import_as_copy(export_plan());
    assert_has(OK("GET /v1/projects/copy/cost?by=task", NULL),
               "{'rows': [{'name': 'Dig', 'total': 9}]}");
}

static void given_sand(const char *kilograms, const char *rate)
{
    resource("SAND", MATERIAL,
             scratch_format("'tasks': ['code:A'], 'baseQuantity': {'value': %s, 'unit': 'kg'}, "
                            "'baseCosts': [{'name': 'Material', 'appliedValue': %s, "
                            "'unitBasis': {'value': 1, 'unit': 'kg'}}]",
                            kilograms, rate));
}

TEST(half_a_million_tonnes_in_kilograms_come_back_from_our_own_export)
{
    given_project();
    task_lasting("A", "P5D");
    given_sand("500000000", "0.02");
    assert_has(import_as_copy(export_plan()), "{'format': 'mspdi'}");
    assert_has(GET("/v1/projects/copy/cost"), "{'total': 10000000}");
}

TEST(a_figure_beyond_the_format_refuses_the_export_and_is_not_written_as_another)
{
    given_project();
    task_lasting("A", "P5D");
    given_sand("1e14", "0");
    assert_contains(printed(EXPECT(422, "GET /export?format=mspdi", NULL)),
                    "work or quantity of \\\"SAND");
    given_sand("0", "5e12");
    assert_contains(printed(EXPECT(422, "GET /export?format=mspdi", NULL)), "rate of \\\"SAND");
}

TEST(actuals_that_are_a_century_apart_come_back_from_our_own_export)
{
    given_project();
    task_lasting("A", "P5D");
    resource("EL", LABOUR, "'baseCosts': [" RATE("Standard", 50, "hour") "]");
    resource("EL-A", LABOUR, "'parent': 'code:EL', 'tasks': ['code:A']");
    OK("PUT /resources/code:EL-A/actuals/1927-03-01", "{'work': 'PT2H'}");
    OK("PUT /resources/code:EL-A/actuals/2027-03-02", "{'work': 'PT8H'}");
    const char *file = export_plan();
    OK("DELETE /v1/projects/p", NULL);
    import_plan(file);
    assert_has(
        GET(scratch_format("%s/actuals", path_of("Assignment", 1))),
        "{'items': [{'date': '1927-03-01', 'cost': 100}, {'date': '2027-03-02', 'cost': 400}]}");
}
