#include "tests/model/exchange/plans.h"
#include "tests/model/exchange/sheets/sheets.h"

#define HEADER "Item,Description,Qty,Unit,Rate,Amount\n"

static const char with_subtotals[] = HEADER
    ",Groundworks,,,,\nA,Dig,120,m3,12.50,\"1,500.00\"\nB,Fill,40,m3,20,800\n"
    ",Total groundworks,,,,2300\n,Concrete,,,,\nA,Slab,250,m2,48,12000\nB,Testing,,item,,450\n"
    ",Carried to collection,,,,12450\n,Total,,,,14750\n";

/* Each row's level and total. */
static const char *outline_of(json_t *reply)
{
    json_t *bill =
        send_json(scratch_format("GET /cost-schedules/%s/bill", payload_member_text(reply, "bill")),
                  NULL)
            .json;
    const char *text = scratch_format("%g =", json_number_value(at(bill, "total")));
    for (size_t i = 0; i < json_array_size(at(bill, "rows")); i++) {
        json_t *row = json_array_get(at(bill, "rows"), i);
        text = scratch_format("%s %g:%g", text, json_number_value(at(row, "level")),
                              json_number_value(at(row, "total")));
    }
    return text;
}

TEST(a_bill_of_quantities_becomes_a_cost_schedule)
{
    static const char *const cases[][3] = {
        {with_subtotals, "14750 = 1:2300 2:1500 2:800 1:12450 2:12000 2:450", "code-taken"},
        {"OZ;Kurztext;Menge;Einheit;EP;GP\n01;Erdarbeiten;;;;1.550,00\n01.010;Aushub;100;m³;12,50;"
         "1.250,00\n01.020;Schacht;2;Stk;150,00;300,00\n;Summe;;;;1.550,00\n",
         "1550 = 1:1550 2:1250 2:300", ""},
        {"Index,Identification,Name,Unit,Material,Labor,Quantity\n1,E,Walls,m3,,,\n2,E1,Ground,m3,"
         "55,45,42\n1,P,Paint,m2,,,10\n2,P1,Primer,m2,3,,\n",
         "4230 = 1:4200 2:4200 1:30 2:3", ""},
        {"Id,ItemIsASum,Hierarchy,Index,Identification,Name,Quantity,Unit,RateSubtotal,TotalPrice,"
         "Labor Cost\n7,True,1,1,E,Walls,,,0.0,500.0,\n9,False,1.1,2,E1,Ground,10.0,AREAUNIT / "
         "SQUARE_METRE,50.0,0.0,50.0\n",
         "500 = 1:500 2:500", "unread-numbers"},
        {HEADER ",Roof,,,,700\n,Tiles,10,m2,50,500\n,Ridge,4,m,50,200\n,Scaffold,,,,90\n",
         "790 = 1:790 2:500 2:200 2:90", "subtotal-assumed, total-differs"},
        {HEADER "1,Mesh,3,100 m2,250,750\n2,Omit "
                "door,-1,nr,200,-200\n3,Rock,,m3,90,\n4,Fee,10,%,550,55\n5,Skip,1,nr,incl.,\n",
         "605 = 1:750 1:-200 1:0 1:55 1:0", "rate-only, not-a-number"},
        {HEADER "1,Dig,10,m3,12,150\n", "120 = 1:120", "total-differs"},
        {"```csv\nCode,Description,Quantity,Unit,Total\n1,Dig,8,m3,100\n```\n", "100 = 1:100", ""},
        {"Code,Description,Quantity,Unit,Rate (EUR/t)\n1,Steel,500,kg,900\n", "450 = 1:450", ""},
    };
    given_project();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *reply = send_sheet("", cases[i][0]);
        assert_text(scratch_format("%s%s", cases[i][0], outcome_of(reply)),
                    scratch_format("%s%s", cases[i][0], cases[i][2]));
        assert_text(outline_of(reply), cases[i][1]);
        assert_has(send_sheet("", cases[i][0]), "{'kind': 'bill', 'created': 0, 'updated': 0}");
        const char *exported = exported_sheet("&kind=bill");
        assert_has(send_sheet("", exported), "{'kind': 'bill', 'created': 0, 'updated': 0}");
        start_again();
        assert_text(outline_of(send_sheet("", exported)), cases[i][1]);
        start_again();
    }
}

TEST(a_bill_with_a_wrong_total_quantity_or_currency_is_refused)
{
    given_project();
    assert_text(outcome_of(send_sheet("", with_replaced(with_subtotals, "14750", "14950"))),
                "422 Amount");
    assert_text(outcome_of(send_sheet("", HEADER "1,Dig,NaN,m3,12,120\n")), "422 Qty");
    assert_text(outcome_of(send_sheet("", HEADER "1,Dig,10,m3,£12,\n")), "422 Rate");
}

TEST(a_bill_comes_back_as_an_update_and_another_has_a_name_of_its_own)
{
    given_project();
    send_sheet("", with_subtotals);
    json_t *reply =
        send_sheet("", with_replaced(exported_sheet("&kind=bill"), "250,m2,48", "200,m2,50"));
    assert_has(reply, "{'created': 0, 'updated': 1, 'warnings': []}");
    assert_text(outline_of(reply), "12750 = 1:2300 2:1500 2:800 1:10450 2:10000 2:450");
    assert_text(outcome_of(send_sheet("?dryRun=true", HEADER "Z,Paint,10,m2,5,50\n")),
                "items-kept");
    assert_text(outline_of(send_sheet("?bill=Finishes", HEADER "A,Paint,10,m2,5,50\n")),
                "50 = 1:50");
    assert_int_equal(occurrences(exported_sheet("&bill=Finishes"), "\n"), 2);
}

TEST(the_demos_bids_come_back_from_a_sheet_unchanged)
{
    given_demo();
    assert_has(send_sheet("", exported_sheet("&kind=bill")),
               "{'kind': 'bill', 'created': 0, 'updated': 0, 'warnings': []}");
}
