#include "tests/plans.h"

#define PER(amount, unit)                                                                          \
    "'costValues': [{'appliedValue': " amount ", 'unitBasis': {'value': 1, 'unit': '" unit "'}}]"
#define OF(value, unit) "{'value': " value ", 'unit': '" unit "'}"

static json_t *item(const char *code, const char *fields)
{
    return OK(scratch_format("PATCH /cost-items/code:%s?upsert=true", code),
              scratch_format("{%s}", fields));
}

static json_t *bill(const char *code)
{
    return GET(scratch_format("/cost-schedules/code:%s/bill", code));
}

static void assert_total(const char *code, double total)
{
    json_t *schedule = GET(scratch_format("/cost-schedules/code:%s", code));
    assert_has(schedule, scratch_format("{'identification': '%s', 'total': %.2f, 'unpriced': null}",
                                        code, total));
    assert_has(bill(code), scratch_format("{'total': %.2f, 'unpriced': []}", total));
}

static void given_bill(void)
{
    given_project();
    OK("PUT /cost-schedules/code:B", "{'predefinedType': 'TENDER'}");
}

TEST(bills_from_bonsai_have_the_totals_that_it_shows)
{
    static const struct {
        const char *code;
        double total;
    } cases[] = {
        {"plain", 200},          {"parametric", 600},   {"count", 300},
        {"two-categories", 500}, {"two-unnamed", 500},  {"formula", 550},
        {"formula-cat", 500},    {"sum", 1000},         {"sum-by-category", 1000},
        {"sum-markup", 1100},    {"sum-times-3", 3000}, {"rate-buildup", 7440},
        {"sum-cached", 1000},    {"cat-stale", 400},    {"per-100", 1000},
        {"length-mm", 600},      {"sor", 750},          {"sor-link-only", 750},
        {"resources", 1740},
    };
    given_sample_model("ifc/bonsai-boq.ifc");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_total(cases[i].code, cases[i].total);
    assert_has(bill("rate-buildup"),
               "{'currency': 'EUR', 'rows': ["
               "{'level': 1, 'quantity': 120, 'unit': 'm2', 'rate': 62, 'total': 7440},"
               "{'level': 2, 'name': 'mason', 'quantity': 0.8, 'rate': 40, 'total': 32},"
               "{'level': 2, 'name': 'bricks', 'unit': 'each', 'total': 30}]}");
    assert_contains(send_json("GET /cost-schedules/code:per-100/bill?format=csv", NULL).text,
                    "1,per-100,per-100,250,m2,4,1000,EUR");
}

TEST(a_bill_converts_its_quantities_or_refuses_them)
{
    given_bill();
    assert_has(item("T", PER("400", "day") ", 'costQuantities': [" OF("16", "hour") "]"),
               "{'total': 800}");
    assert_has(item("S", "'schedule': 'code:B', " PER("900", "t") ", 'costQuantities': [" OF(
                             "2", "t") ", " OF("500", "kg") "]"),
               "{'total': 2250, 'unpriced': null}");
    assert_has(bill("B"), "{'rows': [{'quantity': 2.5, 'unit': 't', 'rate': 900}]}");
    json_t *bare = item("S", "'costValues': [{'appliedValue': 900}]");
    assert_has(bare, "{'total': null}");
    assert_contains(payload_member_text(bare, "unpriced"), "different units");
    assert_contains(payload_member_text(item("S", PER("900", "m3")), "unpriced"), "per m3");
    item("T", "'schedule': 'code:B'");
    assert_has(bill("B"), "{'total': 800, 'unpriced': [{'identification': 'S'}]}");
}

TEST(a_bills_values_add_up_and_a_percentage_goes_on_top)
{
    given_bill();
    item("H", "'schedule': 'code:B'");
    item("A", "'parent': 'code:H', 'costValues': [{'appliedValue': 1000, 'category': 'Labour'}]");
    assert_total("B", 1000);
    item("H", "'costValues': [{'category': '*'}, {'category': 'Site', 'appliedValue': 200}, "
              "{'name': 'Profit', 'appliedValue': 10, 'unitBasis': {'value': 1, 'unit': '%'}}]");
    assert_total("B", 1320);
    item("H", "'costValues': [{'appliedValue': 70}]");
    assert_total("B", 70);
}

TEST(a_bid_is_its_bills_total)
{
    given_bill();
    resource("SUB", SUBCONTRACT, "'controls': ['code:B']");
    item("W", "'schedule': 'code:B', 'costValues': [{'category': '*'}], 'costQuantities': [" OF(
                  "120", "m2") "]");
    item("L", "'parent': 'code:W', 'costValues': [{'appliedValue': 32}]");
    item("M", "'parent': 'code:W', 'costValues': [{'appliedValue': 30}]");
    for (const char *const *code = NAMES("X", "Y", "Z"); *code; code++)
        item(*code, "'schedule': 'code:B', 'costValues': [{'appliedValue': 0.334}]");
    assert_total("B", 7441);
    assert_has(GET("/resources/code:SUB/procurement"),
               "{'bids': [{'total': 7441, 'isComplete': true}]}");
    item("M", "'costQuantities': [" OF("2", "t") ", " OF("500", "kg") "]");
    assert_has(GET("/resources/code:SUB/procurement"), "{'bids': [{'isComplete': false}]}");
}

TEST(a_bill_follows_its_schedule_of_rates)
{
    given_sample_model("ifc/bonsai-boq.ifc");
    item("R1", "'costValues': [{'appliedValue': 80}]");
    assert_total("sor", 800);
    assert_total("sor-link-only", 800);
    assert_has(item("sor", "'name': 'Renamed'"), "{'costValues': [{'appliedValue': 80}]}");
    assert_has(item("N", "'controls': ['code:R1'], 'costQuantities': [" OF("2", "m2") "]"),
               "{'total': 160, 'costValues': [{'appliedValue': 80}]}");
    assert_text(warning_codes(item("sor", "'costValues': [{'appliedValue': 70}]")),
                "rate-unlinked");
    item("R1", "'costValues': [{'appliedValue': 90}]");
    assert_total("sor", 700);
    assert_has(GET("/cost-items/code:N"), "{'total': 180}");
    assert_sound(export_text());
}

TEST(a_bill_follows_the_walls_that_it_is_linked_to)
{
    given_sample_model("ifc/bonsai-boq.ifc");
    OK("PATCH /products/code:W1", "{'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 5}}}");
    assert_total("parametric", 900);
    OK("PATCH /products/code:W1", "{'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 3}}}");
    assert_total("parametric", 700);
    OK("DELETE /products/code:W2?cascade=true", NULL);
    assert_total("parametric", 500);
    assert_total("count", 200);
    assert_total("length-mm", 400);
    assert_text(warning_codes(OK("PATCH /products/code:W3", "{'quantitySets': null}")),
                "quantity-unlinked");
    OK("DELETE /products/code:W1?cascade=true", NULL);
    assert_total("parametric", 0);
    assert_sound(export_text());
}

TEST(a_bills_links_take_in_a_wall_that_is_assigned_and_drop_one_that_is_not)
{
    given_sample_model("ifc/bonsai-boq.ifc");
    OK("PUT /products/code:W4",
       scratch_format("{'type': 'IfcWall', 'controls': [%s, %s], "
                      "'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 5}}}",
                      id_of("/cost-items/code:parametric"), id_of("/cost-items/code:count")));
    assert_total("parametric", 1100);
    assert_total("count", 400);
    OK("PATCH /products/code:W1", "{'controls': null}");
    assert_total("parametric", 900);
    assert_total("count", 300);
    assert_total("length-mm", 400);
}

TEST(cost_control_sets_the_bill_beside_the_cost)
{
    given_week();
    item("I", "'costValues': [{'appliedValue': 2500}]");
    resource("R", LABOUR,
             "'tasks': ['code:A'], 'controls': ['code:I'], 'baseCosts': [{'appliedValue': 50}]");
    assert_has(GET("/cost-control?by=cost-item"),
               "{'bill': 2500, 'rows': [{'identification': 'I', 'bill': 2500, 'plan': 2000}]}");
    assert_has(GET("/cost-control"), "{'bill': null}");
}

TEST(a_bill_that_contains_itself_says_so)
{
    given_model(PROJECT_LINE "#2=IFCCOSTITEM('0000000000000000000002',$,$,$,$,'A',$,$,$);\n"
                             "#3=IFCCOSTITEM('0000000000000000000003',$,$,$,$,'B',$,$,$);\n"
                             "#4=IFCRELNESTS('0000000000000000000004',$,$,$,#2,(#3));\n"
                             "#5=IFCRELNESTS('0000000000000000000005',$,$,$,#3,(#2));\n");
    json_t *circular = GET("/cost-items/code:A");
    assert_has(circular, "{'total': null}");
    assert_contains(payload_member_text(circular, "unpriced"), "nested in itself");
}
