#include "tests/buildings.h"

static double count_of(const char *path)
{
    return json_number_value(at(GET(path), "total"));
}

TEST(product_filters_reach_through_assemblies_and_into_layers)
{
    given_sample_model("ifc/selection.ifc");
    assert_number(count_of("/products?storey=L1"), 3);
    assert_number(count_of("/products?storey=0Storey000000000000001&type=IfcBeam"), 1);
    assert_number(count_of("/products?storey=none"), 0);
    assert_text(codes("/products?material=plasterboard"), "W1");
    assert_text(codes("/products?material=Brick,%20Plasterboard"), "W1");
    assert_number(count_of("/products?type=IfcWall&type=IfcBeam"), 2);
    assert_contains(printed(EXPECT(422, "GET /products?storey=L2", NULL)), "has L1");
    assert_has(GET("/takeoff?by=storey,type"),
               "{'count': 2, 'volume': null, 'unmeasured': {'volume': 2}, 'rows': ["
               "{'storey': 'L1', 'type': 'IfcBeam', 'count': 1}, {'type': 'IfcWall'}]}");
}

TEST(product_filters_find_what_is_on_the_type)
{
    given_sample_model("ifc/typed-wall.ifc");
    OK("PATCH /product-types/code:WT",
       "{'material': 'Brick', 'classifications': [{'identification': '23.10'}]}");
    assert_text(codes("/products?propertySets.Pset_WallCommon.IsExternal=true"), "W1");
    assert_text(codes("/products?propertySets.Pset_WallCommon.IsExternal=none"), "");
    assert_text(codes("/products?classification=23*&material=Brick"), "W1");
    assert_text(codes("/products?classification=23"), "");
    assert_text(codes("/products?quantitySets.Qto_WallBaseQuantities.NetVolume=2"), "W1");
    assert_has(GET("/takeoff?by=typedBy,material,classification,Pset_WallCommon.IsExternal"),
               "{'rows': [{'typedBy': 'WT', 'material': 'Brick', 'classification': '23.10', "
               "'Pset_WallCommon.IsExternal': 'true', 'volume': 2}]}");
    OK("PATCH /products/code:W1", "{'propertySets': {'Pset_WallCommon': {'IsExternal': false}}}");
    assert_text(codes("/products?propertySets.Pset_WallCommon.IsExternal=true"), "");
}

TEST(a_takeoff_sums_its_rows_and_counts_what_is_planned)
{
    given_sample_model("ifc/three-walls.ifc");
    task("T", "'products': ['code:W2']");
    assert_has(GET("/takeoff"), "{'count': 3, 'volume': 6, 'area': 30, 'length': 12, 'planned': 1, "
                                "'unmeasured': {'volume': 0, 'weight': 3}}");
    assert_has(GET("/takeoff?name=W1&name=W3"), "{'volume': 4, 'planned': 0}");
    assert_contains(send_json("GET /takeoff?by=storey,type&format=csv", NULL).text,
                    "\n,IfcWall,3,6,30,12,,0,0,0,3,1");
    assert_int_equal(send_json("GET /takeoff?format=xlsx", NULL).response.status, 200);
    assert_contains(printed(EXPECT(400, "GET /takeoff?by=floor", NULL)), "storey, type");
}

TEST(a_takeoff_leaves_out_openings_unless_it_is_asked_for_them)
{
    given_model(LINES(BUILDING_LINES, block_lines(100, 0, 0, 0, 5, 0.2, 3),
                      element_lines(20, "IFCWALL", "W", "#100"),
                      block_lines(110, 1, 0, 0, 2, 0.2, 2), opening_lines(30, 20, "#110")));
    assert_has(GET("/takeoff?type=IfcElement"), "{'count': 1, 'area': 13}");
    assert_has(GET("/takeoff?type=IfcOpeningElement"), "{'count': 1, 'area': 2}");
}

TEST(a_repeated_filter_means_any_of_its_values_in_every_list)
{
    given_project();
    for (const char *const *code = NAMES("A", "B", "C"); *code; code++) {
        task_lasting(*code, scratch_format("P%dD", **code - 'A' + 1));
        resource(*code, LABOUR, scratch_format("'tasks': ['code:%s']", *code));
        OK("POST /entries",
           scratch_format(
               "{'resource': 'code:%s', 'date': '2027-03-01', 'work': {'Standard': 'PT2H'}}",
               *code));
    }
    assert_text(codes("/resources?task=code:C&task=code:A"), "A C");
    assert_text(codes("/tasks?pool=code:B&pool=code:C&identification=A&identification=C"), "C");
    assert_text(codes("/tasks?taskTime.scheduleDuration=..P1D&taskTime.scheduleDuration=P3D"),
                "A C");
    assert_number(count_of("/entries?resource=code:A&resource=code:B"), 2);
    assert_contains(
        payload_member_text(GET("/tasks?identification=A&identification=B&limit=1"), "next"),
        "identification=A&identification=B");
    assert_contains(printed(EXPECT(400, "GET /tasks?limit=1&limit=2", NULL)), "given twice");
    EXPECT(400, "GET /cost?task=code:A&task=code:B", NULL);
}
