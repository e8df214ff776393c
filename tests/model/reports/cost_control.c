#include "tests/ledgers.h"

TEST(a_report_outranks_hours_and_stated_work_outranks_both)
{
    given_worker();
    OK("POST /baselines", "{}");
    book_week("W");
    assert_has(GET("/cost-control"),
               "{'forecast': 2000, 'progressFromHours': [{'identification': 'W'}]}");
    task("A", "'taskTime': {'completion': 0.25}");
    assert_has(GET("/earned-value"), "{'ev': 500, 'cpi': 0.25}");
    assert_has(usage_of("W"), "{'remainingWork': 'PT30H', 'completion': 0.25}");
    assert_has(GET("/cost?basis=remaining"), "{'total': 1500, 'workHours': 30}");
    json_t *control = GET("/cost-control");
    assert_has(control, "{'budget': 2000, 'forecast': 3500, 'variance': -1500}");
    assert_null(json_object_get(control, "progressFromHours"));

    resource("W", LABOUR, "'usage': {'remainingWork': 'PT50H'}");
    assert_has(GET("/cost?basis=forecast"), "{'total': 4500}");
    entry("8", "W", 8, "'work': 'PT8H'");
    assert_has(usage_of("W"), "{'remainingWork': 'PT42H'}");
    json_t *whole = GET("/resources/code:W");
    json_object_set(json_object_get(whole, "usage"), "remainingWork", json_string("PT1H"));
    assert_text(warning_codes(OK("PUT /resources/code:W", json_dumps(whole, 0))), "read-only");
    assert_has(GET("/cost?basis=forecast"), "{'total': 4500}");
    resource("W", LABOUR, "'usage': {'remainingWork': null}");
    assert_has(usage_of("W"), "{'remainingWork': 'PT30H'}");
}

TEST(remaining_work_has_the_rates_of_its_dates)
{
    given_project();
    task_lasting("A", "P10D");
    resource("W", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}, "
             "{'name': 'Standard', 'appliedValue': 60, 'applicableDate': '2027-03-08'}]");
    book_week("W");
    assert_text(column(row_of(GET("/cost?basis=forecast&period=week"), "W"), "cost"), "2000 2400");
    assert_text(column(row_of(GET("/load?basis=forecast"), "W"), "workHours"), "40 40");
    assert_has(row_of(GET("/load?basis=actual"), "W"),
               "{'periods': [{'workHours': 40, 'peakUsage': 1}]}");
    assert_has(row_of(GET("/load?basis=remaining"), "W"),
               "{'periods': [{'start': '2027-03-08', 'workHours': 40}]}");
}

TEST(value_is_earned_by_the_task_whoever_does_it)
{
    given_project();
    task_lasting("A", "P10D");
    resource("W", LABOUR, "'tasks': ['code:A'], " WAGES);
    OK("POST /baselines", "{}");
    book_week("W");
    assert_has(GET("/earned-value?date=2027-03-05"), "{'ev': 2000}");
    resource("V", LABOUR,
             "'tasks': ['code:A'], 'startDelay': 'P5D', 'usage': {'scheduleWork': 'PT40H', "
             "'scheduleUsage': 1}, " WAGES);
    resource("W", LABOUR, "'usage': {'scheduleWork': 'PT40H', 'scheduleUsage': 1}");
    assert_has(GET("/earned-value?date=2027-03-05"), "{'bac': 4000, 'ev': 2000}");
    entry("v", "V", 8, "'work': 'PT8H'");
    assert_has(GET("/earned-value"), "{'ev': 2400, 'cpi': 1}");
}

TEST(a_worker_who_stops_or_leaves_keeps_what_was_earned)
{
    given_project();
    task_lasting("A", "P10D");
    resource("W", LABOUR, "'tasks': ['code:A'], " WAGES);
    OK("POST /baselines", "{}");
    book_week("W");
    resource("V", LABOUR, "'tasks': ['code:A'], 'usage': {'scheduleWork': 'PT40H'}, " WAGES);
    resource("W", LABOUR, "'usage': {'remainingWork': 'PT0H'}");
    assert_has(GET("/earned-value?date=2027-03-05"), "{'ev': 2000}");
    resource("W", LABOUR, "'tasks': []");
    assert_has(GET("/earned-value?date=2027-03-05"), "{'ev': 2000}");
    assert_has(GET("/cost-control"), "{'forecast': 4000}");
}

TEST(a_mistyped_year_does_not_stop_the_forecast)
{
    given_worker();
    OK("PUT /entries/1", "{'resource': 'code:W', 'date': '2229-03-01', 'work': 'PT8H'}");
    assert_has(GET("/cost-control"), "{'actual': 400, 'forecast': 2000}");
}

TEST(what_is_paid_once_is_not_forecast_again)
{
    given_week();
    resource("S", SUBCONTRACT,
             "'tasks': ['code:A'], 'baseCosts': [{'appliedValue': 10000, 'unitBasis': {'value': 1, "
             "'unit': 'lump'}}]");
    resource("H", EQUIPMENT,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Hire', 'appliedValue': 700, "
             "'unitBasis': {'value': 1, 'unit': 'calendar week'}}, {'name': 'Delivery', "
             "'appliedValue': 90, 'unitBasis': {'value': 1, 'unit': 'use'}}]");
    entry("s", "S", 2, "'invoiced': 3000, 'completion': 0.5");
    entry("h1", "H", 1, "'work': 'PT8H'");
    entry("h2", "H", 2, "'work': 'PT8H'");
    json_t *control = GET("/cost-control");
    assert_has(row_of(control, "S"), "{'actual': 3000, 'forecast': 10000}");
    assert_has(row_of(control, "H"), "{'plan': 590, 'actual': 290, 'forecast': 590}");
}

TEST(hours_without_a_price_are_listed)
{
    given_week();
    resource("W", LABOUR, "'tasks': ['code:A']");
    book_week("W");
    assert_has(GET("/cost?basis=actual"), "{'total': 0, 'workHours': 40, 'unpriced': [{'reason': "
                                          "'no-actual-cost', 'workHours': 40}]}");
}

TEST(work_that_overruns_its_rates_is_listed)
{
    given_week();
    resource(
        "W", LABOUR,
        "'tasks': ['code:A'], 'baseCosts': [{'appliedValue': 50, 'fixedUntilDate': '2027-03-05'}]");
    book_week("W");
    task("A", "'taskTime': {'completion': 0.5}");
    assert_has(
        GET("/cost-control"),
        "{'remaining': 0, 'unpriced': [{'reason': 'no-rate-on-date', 'from': '2027-03-06'}]}");
}

TEST(every_report_groups_by_the_same_keys)
{
    given_worker();
    OK("PUT /cost-items/code:I", "{}");
    task("A", "'controls': ['code:I'], 'classifications': [{'system': 'ERP', 'identification': "
              "'03', 'name': 'Frame'}]");
    resource("W", LABOUR,
             "'baseCosts': [{'name': 'Standard', 'appliedValue': 50}, {'name': 'Tools', "
             "'appliedValue': 10}]");
    OK("POST /baselines", "{'identification': 'B'}");
    entry("1", "W", 1, "'work': 'PT8H'");
    entry("2", "W", 2, "'work': 'PT4H', 'classification': '99'");
    assert_has(GET("/cost-control?by=classification,type"),
               "{'rows': [{'key': '03', 'name': 'Frame', 'second': {'key': 'IfcLaborResource'}, "
               "'budget': 2400, 'actual': 480}, {'key': '99', 'budget': 0, 'actual': 240}]}");
    assert_has(GET("/cost-control?by=rate"),
               "{'rows': [{'key': 'Standard', 'budget': 2000, 'actual': 600}, {'key': 'Tools', "
               "'budget': 400, 'forecast': 400}]}");
    assert_has(
        GET("/earned-value?by=rate"),
        "{'rows': [{'key': 'Standard', 'ev': 600, 'pv': 800}, {'key': 'Tools', 'ev': 120}]}");
    assert_has(row_of(GET("/cost?by=cost-item"), "I"), "{'total': 2400}");
    assert_has(GET("/baselines/code:B/variance?by=type"),
               "{'rows': [{'status': 'unchanged', 'cost': {'baseline': 2400}}]}");
    for (const char *const *path =
             NAMES("cost", "cost-control", "earned-value", "baselines/code:B/variance");
         *path; path++) {
        const char *sheet =
            send_json(scratch_format("GET /%s?by=task,pool&format=csv", *path), NULL).text;
        assert_non_null(strstr(sheet, "name,second.key,second.identification,second.name,"));
        REFUSED(400, NULL, scratch_format("GET /%s?by=task,colour", *path), NULL);
    }
}

TEST(revenue_stands_beside_cost)
{
    given_week();
    resource("W", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}, "
             "{'name': 'Billed', 'category': 'Revenue', 'appliedValue': 80}]");
    assert_has(GET("/cost"), "{'total': 2000, 'revenue': 3200, 'margin': 1200}");
    assert_has(entry("1", "W", 1, "'work': 'PT8H'"), "{'cost': 400, 'revenue': 640}");
    assert_has(GET("/cost-control"), "{'forecast': 2000, 'revenue': 3200, 'margin': 1200}");
}

TEST(what_is_ordered_is_committed_on_its_tasks)
{
    given_week();
    OK("PUT /orders/code:PO", "{}");
    resource("M", MATERIAL,
             "'tasks': ['code:A'], 'controls': ['code:PO'], 'baseQuantity': {'value': 100, 'unit': "
             "'m3'}, 'baseCosts': [{'appliedValue': 120}]");
    assert_has(GET("/cost-control"), "{'committed': 12000}");
    OK("PUT /cost-items/code:L",
       "{'controls': ['code:PO'], 'costValues': [{'appliedValue': 11500}]}");
    assert_has(row_of(GET("/cost-control?by=task"), "A"), "{'plan': 12000, 'committed': 11500}");
}
