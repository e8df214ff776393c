#include "tests/plans.h"

#define PER(amount, unit) "'appliedValue': " #amount ", 'unitBasis': {'unit': '" unit "'}"
#define HAS(value, unit) "'baseQuantity': {'value': " #value ", 'unit': '" unit "'}, "
#define WAGES                                                                                      \
    "'baseCosts': [{'name': 'Standard', 'appliedValue': 50}, {'name': 'Overtime', "                \
    "'appliedValue': 75}, {'name': 'Night', 'condition': 'night', 'appliedValue': 90}]"
#define CRANE_RATES                                                                                \
    "'baseCosts': [{'name': 'Usage', 'appliedValue': 60}, {'name': 'Operation', 'appliedValue': "  \
    "30}, {'name': 'Deployment', 'appliedValue': 300}]"

static json_t *cost_of(const char *class, const char *duration, const char *fields)
{
    send_json("DELETE /tasks/code:A?cascade=true", NULL);
    task_lasting("A", duration);
    resource("R", class, scratch_format("'tasks': ['code:A'], %s", fields));
    return GET("/resources/code:R/cost");
}

TEST(each_kind_of_rate_gives_its_figure)
{
    static const struct {
        const char *class, *duration, *fields;
        double total;
    } cases[] = {
        {LABOUR, "P10D", WAGES, 4000},
        {LABOUR, "P10D",
         WAGES ", 'quantitySets': {'Qto_LaborResourceBaseQuantities': {'OvertimeWork': 10}}", 4250},
        {EQUIPMENT, "PT4H", CRANE_RATES, 660},
        {EQUIPMENT, "PT4H",
         CRANE_RATES ", 'quantitySets': {'Qto_ConstructionEquipmentResourceBaseQuantities': "
                     "{'OperatingTime': 1}}",
         570},
        {MATERIAL, "P1D", HAS(2500, "kg") "'baseCosts': [{" PER(900, "t") "}]", 2250},
        {PRODUCT, "P1D",
         HAS(5, "each") "'baseCosts': [{'name': 'Product', 'appliedValue': 100}, {'name': "
                        "'Shipping', 'appliedValue': 12}]",
         560},
        {PRODUCT, "P1D",
         HAS(30, "each") "'baseCosts': [{'appliedValue': 96, 'unitBasis': {'value': 12, 'unit': "
                         "'each'}}]",
         240},
        {SUBCONTRACT, "P1D", HAS(120, "m2") "'baseCosts': [{" PER(18, "m2") "}]", 2160},
        {EQUIPMENT, "P10D", "'baseCosts': [{" PER(700, "calendar-week") "}]", 1200},
        {EQUIPMENT, "P26D", "'baseCosts': [{" PER(3000, "month") "}]", 3500},
        {LABOUR, "P10D", "'baseCosts': [{" PER(2000, "week") "}]", 4000},
        {LABOUR, "PT1H", "'baseCosts': [{'appliedValue': 1.005}]", 1.01},
        {LABOUR, "PT1H",
         "'baseCosts': [{'appliedValue': 3}, {'appliedValue': 4}, {'category': '*', "
         "'appliedValue': 99}]",
         7},
        {LABOUR, "PT2H",
         "'baseCosts': [{'arithmeticOperator': 'MULTIPLY', 'components': [{'appliedValue': 1.5}, "
         "{'arithmeticOperator': 'SUBTRACT', 'components': [{'appliedValue': 50}, {'appliedValue': "
         "10}]}]}]",
         120},
        {LABOUR, "P2D",
         "'baseCosts': [{'arithmeticOperator': 'ADD', 'components': [{'name': 'Wage', "
         "'appliedValue': 10}, {'name': 'Wage', 'appliedValue': 20, 'applicableDate': "
         "'2027-03-02'}, {'appliedValue': 1}]}]",
         256},
        {SUBCONTRACT, "P10D", "'baseCosts': [{'appliedValue': 50000}]", 50000},
    };
    given_project();
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(
            cost_of(cases[i].class, cases[i].duration, cases[i].fields),
            scratch_format("{'currency': 'EUR', 'total': %.2f, 'unpriced': []}", cases[i].total));
    assert_text(column(at(GET("/cost?period=week"), "rows.0"), "cost"), "25000 25000");
}

TEST(a_day_takes_the_rate_that_covers_it_and_a_gap_is_listed)
{
    given_project();
    task("A", "'taskTime': {'scheduleStart': '2027-03-31', 'scheduleDuration': 'P2D'}");
    resource("R", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Standard', 'appliedValue': 50, "
             "'fixedUntilDate': '2027-03-31'}, {'name': 'Standard', 'appliedValue': 60, "
             "'applicableDate': '2027-04-01', 'fixedUntilDate': '2027-04-02'}]");
    assert_has(GET("/resources/code:R/cost"),
               "{'total': 880, 'workHours': 16, 'unpriced': [], 'lines': [{'rate': 'Standard', "
               "'from': '2027-03-31', 'to': '2027-03-31', 'quantity': 8, 'unit': 'hour', "
               "'unitCost': 50, 'amount': 400}, {'amount': 480}]}");
    task("A", "'taskTime': {'scheduleDuration': 'P4D'}");
    assert_has(GET("/cost"), "{'total': 1360, 'workHours': 32, 'unpriced': [{'reason': "
                             "'no-rate-on-date', 'from': '2027-04-03', 'to': '2027-04-05'}]}");
    assert_has(GET("/cost?from=2027-04-02&to=2027-04-02"),
               "{'total': 480, 'workHours': 8, 'unpriced': []}");
}

TEST(a_day_rate_is_for_the_calendars_day)
{
    given_project();
    given_hours(PERIOD("07", "17"));
    assert_has(cost_of(LABOUR, "PT20H", "'baseCosts': [{" PER(400, "day") "}]"), "{'total': 800}");
}

TEST(rates_come_from_the_nearest_whose_unit_fits_and_a_lump_sum_is_charged_once)
{
    given_project();
    resource("TOP", MATERIAL, "'baseCosts': [{" PER(25, "m2") "}]");
    resource("P", MATERIAL, "'parent': 'code:TOP', 'baseCosts': [{" PER(1, "kg") "}]");
    assert_has(cost_of(MATERIAL, "P1D", HAS(15, "m2") "'parent': 'code:P'"),
               "{'total': 375, 'unpriced': []}");
    assert_has(cost_of(MATERIAL, "P1D", HAS(15, "m3") "'parent': 'code:P'"),
               "{'total': 0, 'unpriced': [{'reason': 'unit-mismatch'}]}");
    resource("FLEET", EQUIPMENT, "'baseCosts': [{'name': 'Usage', 'appliedValue': 10}]");
    assert_has(
        cost_of(
            EQUIPMENT, "P1D",
            "'parent': 'code:FLEET', 'baseCosts': [{'name': 'Deployment', 'appliedValue': 300}]"),
        "{'total': 380}");

    resource("FIRM", SUBCONTRACT, "'baseCosts': [{'appliedValue': 100}]");
    assert_has(GET("/cost?resource=code:FIRM"), "{'total': 100, 'rows': [{'undated': 100}]}");
    for (const char *const *code = NAMES("1", "2", "3"); *code; code++)
        resource(*code, SUBCONTRACT, "'parent': 'code:FIRM', 'tasks': ['code:A']");
    assert_has(GET("/cost?resource=code:FIRM"),
               "{'total': 100, 'rows': [{'total': 33.33}, {'total': 33.34}, {'total': 33.33}]}");
}

TEST(money_is_rounded_to_the_currencys_minor_unit_and_still_adds_up)
{
    given_project();
    cost_of(SUBCONTRACT, "P3D", "'baseCosts': [{'appliedValue': 100}]");
    assert_text(column(at(GET("/cost?period=day"), "rows.0"), "cost"), "33.33 33.34 33.33");
    OK("PATCH ", "{'currency': 'JPY'}");
    assert_text(column(at(GET("/cost?period=day"), "rows.0"), "cost"), "33 34 33");
}

TEST(what_no_rate_covers_is_never_a_silent_zero)
{
    static const char *const cases[][2] = {
        {"no-rate", "'name': 'x'"},
        {"no-rate", "'baseCosts': [{'name': 'Standard', 'appliedValue': 0}], 'quantitySets': "
                    "{'Qto_LaborResourceBaseQuantities': {'OvertimeWork': 1}}"},
        {"bad-rate", "'baseCosts': [{'name': 'Standard'}]"},
        {"bad-rate", "'baseCosts': [{'appliedValue': 5, 'currency': 'USD'}]"},
        {"bad-rate", "'baseCosts': [{'arithmeticOperator': 'DIVIDE', 'components': "
                     "[{'appliedValue': 1}, {'appliedValue': 0}]}]"},
        {"too-large", "'baseCosts': [{'appliedValue': 1e15}]"},
    };
    given_project();
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(cost_of(LABOUR, "P1D", cases[i][1]),
                   scratch_format("{'total': 0, 'workHours': 8, 'unpriced': [{'reason': '%s'}]}",
                                  cases[i][0]));
}

TEST(a_leaf_without_a_task_counts_as_undated_and_an_empty_pool_as_nothing)
{
    given_project();
    resource("POOL", LABOUR, WAGES ", 'usage': {'scheduleUsage': 5}, 'baseQuantity': {'value': 1}");
    resource("LEAF", LABOUR, WAGES ", 'usage': {'scheduleWork': 'PT2H'}");
    assert_has(GET("/cost?period=day"),
               "{'total': 100, 'unpriced': [], 'rows': [{'identification': 'LEAF', 'undated': 100, "
               "'periods': []}]}");
    assert_has(GET("/cost?from=2000-01-01"), "{'total': 0}");
}

TEST(reports_group_and_come_as_csv_in_which_text_stays_text)
{
    given_project();
    cost_of(LABOUR, "P1D",
            WAGES ", 'name': '=1+1, \\'', 'classifications': [{'identification': '26'}], "
                  "'quantitySets': {'Qto_LaborResourceBaseQuantities': {'OvertimeWork': 2}}");
    resource("X", EQUIPMENT, "'tasks': ['code:A']");
    assert_has(GET("/cost?by=rate"),
               "{'rows': [{'key': 'Standard', 'total': 300, 'workHours': 6}, {'key': 'Overtime', "
               "'total': 150, 'workHours': 2}, {'key': 'none', 'workHours': 8}]}");
    assert_has(GET("/cost?by=type"),
               "{'rows': [{'key': '" LABOUR "', 'total': 450}, {'key': '" EQUIPMENT "'}]}");
    assert_has(GET("/cost?by=classification"),
               "{'rows': [{'key': '26', 'total': 450}, {'key': 'none'}]}");
    const char *csv = send_json("GET /cost?period=day&format=csv", NULL).text;
    assert_contains(csv, "key,identification,name,start,cost,workHours,currency,unpriced\r\n");
    assert_contains(csv, ",R,\"'=1+1, \"\"\",2027-03-01,450,8,EUR,\r\n");
    assert_contains(csv, ",X,,,,,,\"No rate is in force");
    for (const char *const *query =
             NAMES("by=colour", "period=year", "from=1.3.2027", "from=2027-03-02&to=2027-03-01");
         *query; query++)
        EXPECT(400, scratch_format("GET /cost?%s", *query), NULL);
}

TEST(nothing_is_charged_twice_or_in_the_wrong_unit)
{
    given_project();
    task_lasting("A", "PT4H");
    task("B", "'taskTime': {'scheduleDuration': 'PT4H'}, 'predecessors': ['code:A']");
    resource("E", EQUIPMENT,
             "'tasks': ['code:A', 'code:B'], 'baseCosts': [{'appliedValue': 100, 'unitBasis': "
             "{'value': 1, 'unit': 'calendar-day'}}]");
    assert_has(GET("/resources/code:E/cost"), "{'total': 100}");
    resource("L", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Labour', 'appliedValue': 50}, {'name': "
             "'Overtime', 'appliedValue': 75}], 'quantitySets': "
             "{'Qto_LaborResourceBaseQuantities': {'OvertimeWork': {'value': 1, 'unit': 'hour'}}}");
    assert_has(GET("/resources/code:L/cost"), "{'total': 225}");
    resource("L", LABOUR,
             "'baseCosts': [{'arithmeticOperator': 'ADD', 'components': [{'appliedValue': 300, "
             "'unitBasis': {'value': 1, 'unit': 'day'}}, {'appliedValue': 5, 'unitBasis': "
             "{'value': 1, 'unit': 'hour'}}]}], 'quantitySets': null");
    assert_has(GET("/resources/code:L/cost"), "{'total': 0, 'unpriced': [{'reason': 'bad-rate'}]}");
}

TEST(overtime_beside_two_running_rates_is_planned_as_it_is_booked)
{
    given_project();
    task_lasting("A", "P1D");
    resource("R", LABOUR,
             "'tasks': ['code:A'], 'baseCosts': [{'name': 'Wage', 'appliedValue': 50}, {'name': "
             "'Tools', 'appliedValue': 10}, {'name': 'Overtime', 'appliedValue': 75}], "
             "'quantitySets': {'Qto_LaborResourceBaseQuantities': {'OvertimeWork': {'value': 2, "
             "'unit': 'hour'}}}");
    assert_has(GET("/cost"), "{'total': 530}");
    assert_has(OK("PUT /resources/code:R/actuals/2027-03-01",
                  "{'work': {'Wage': 'PT6H', 'Overtime': 'PT2H'}}"),
               "{'cost': 530}");
    assert_contains(send_json("GET /export?format=mspdi", NULL).text, "<OvertimeRate>85</");
}

TEST(a_crews_material_is_booked_as_it_is_planned_unless_it_books_its_own_days)
{
    given_project();
    task_lasting("A", "P1D");
    resource("C", CREW, "'tasks': ['code:A']");
    resource("L", LABOUR,
             "'parent': 'code:C', 'baseCosts': [{'name': 'Standard', 'appliedValue': 50}]");
    resource("M", MATERIAL,
             "'parent': 'code:C', 'baseQuantity': {'value': 700, 'unit': 'kg'}, 'baseCosts': "
             "[{'appliedValue': 100, 'unitBasis': {'value': 1, 'unit': 't'}}]");
    resource("WATER", MATERIAL, "'parent': 'code:C'");
    const char *day = "PUT /resources/code:C/actuals/2027-03-01";
    assert_has(GET("/cost"), "{'total': 470}");
    assert_has(OK(day, "{'work': 'PT8H'}"), "{'cost': 470}");
    assert_has(OK(day, "{'work': 'PT4H'}"), "{'cost': 235}");
    resource("M", MATERIAL, "'baseCosts': [{'appliedValue': 1, 'fixedUntilDate': '2027-01-01'}]");
    assert_contains(payload_member_text(OK(day, "{'work': 'PT2H'}"), "unpriced"),
                    "Standard of code:M");
    OK("PUT /resources/code:M/actuals/2027-03-01", "{'quantity': 650}");
    assert_has(OK(day, "{'work': 'PT8H'}"), "{'cost': 400}");
}
