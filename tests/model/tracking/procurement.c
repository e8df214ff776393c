#include "tests/plans.h"

static void bid(const char *code, const char *price)
{
    OK(scratch_format("PUT /cost-schedules/code:%s", code),
       scratch_format("{'responsible': ['code:%s']}", code));
    OK(scratch_format("PUT /cost-items/code:%s", code),
       scratch_format("{'schedule': 'code:%s'}", code));
    OK("POST /cost-items",
       scratch_format("{'parent': 'code:%s', 'costValues': [{'appliedValue': %s}], "
                      "'costQuantities': [{'name': 'Area', 'value': 120, 'unit': 'm2'}]}",
                      code, price));
    OK("POST /cost-items",
       scratch_format("{'parent': 'code:%s', 'costValues': [{'appliedValue': 100}]}", code));
}

TEST(a_subcontract_goes_through_its_stages_and_takes_the_winning_price)
{
    static const char path[] = "/resources/code:S/procurement";
    given_project();
    task_lasting("T", "P10D");
    resource("S", SUBCONTRACT, "'tasks': ['code:T'], 'baseCosts': [{'appliedValue': 5000}]");
    assert_has(GET(path), "{'stage': 'designated'}");
    OK("PUT /actors/code:A", "{}");
    OK("PUT /actors/code:B", "{}");
    resource("S", SUBCONTRACT, "'fulfilledBy': ['code:A', 'code:B']");
    assert_has(GET(path), "{'stage': 'invited'}");
    bid("A", "20");
    bid("B", "18");
    resource("S", SUBCONTRACT,
             scratch_format("'controls': [%s, %s]", id_of("/cost-schedules/code:A"),
                            id_of("/cost-schedules/code:B")));
    assert_has(GET(path), "{'stage': 'bid', 'bids': [{'firm': {'identification': 'B'}, 'total': "
                          "2260}, {'total': 2500, 'aboveLowest': 240}]}");
    assert_has(GET("/cost"), "{'total': 5000}");
    OK("PUT /orders/code:PO", "{}");
    OK("PATCH /cost-schedules/code:A", "{'controls': ['code:PO']}");
    assert_has(GET(path),
               "{'stage': 'ordered', 'bids': [{'isAccepted': false}, {'isAccepted': true}]}");
    assert_text(column(row_of(GET("/cost?period=week"), "S"), "cost"), "1250 1250");
    OK("POST /cost-items", "{'parent': 'code:A'}");
    assert_has(GET("/cost"), "{'total': 2500, 'unpriced': [{'reason': 'bad-rate'}]}");
    OK("PATCH /orders/code:PO", "{'status': 'Cancelled'}");
    assert_has(GET("/cost"), "{'total': 5000}");
}

TEST(the_demo_has_a_baseline_actuals_and_an_order)
{
    given_demo();
    assert_has(GET("/resources/code:ROOF/cost"), "{'total': 38390}");
    assert_has(GET("/baselines/code:CONTRACT/variance"), "{'cost': {'variance': 1430}}");
    assert_has(GET("/earned-value"), "{'date': '2027-03-16', 'unpriced': []}");
    REFUSED(422, NULL, "GET /resources/code:FIX/procurement", NULL);
}
