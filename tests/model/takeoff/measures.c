#include "tests/buildings.h"

#define VOLUME(name, value) "IFCQUANTITYVOLUME('" name "',$,$," value ",$)"
#define AREA(name, value) "IFCQUANTITYAREA('" name "',$,$," value ",$)"
#define PROPERTY(name, value) "IFCPROPERTYSINGLEVALUE('" name "',$," value ",$)"

/* The wall W1, of 3 m3 and 15 m2, with one set. */
static void given_wall_with(const char *set, const char *const *members)
{
    given_model(LINES(BUILDING_LINES, block_lines(100, 0, 0, 0, 5, 0.2, 3),
                      element_lines(20, "IFCWALL", "W1", "#100"), set_lines(30, 20, set, members)));
}

/* The hours that W1 takes, at one for each of that quantity. */
static double hours_by(const char *name)
{
    task("T", "'products': ['code:W1']");
    resource("R", LABOUR,
             scratch_format("'tasks': ['code:T'], 'productivity': {'quantityName': '%s', "
                            "'produced': 1, 'consumed': 'PT1H'}",
                            name));
    return json_number_value(at(GET("/cost"), "workHours"));
}

TEST(a_measure_is_the_second_net_volume_if_the_first_is_in_cubic_millimetres)
{
    given_sample_model("ifc/duplicate-quantity.ifc");
    assert_has(effective_of("W1"),
               "{'measures': {'volume': {'value': 5.644, 'unit': 'm3', 'from': 'quantity', 'name': "
               "'BaseQuantities.NetVolume'}}, 'warnings': [{'code': 'implausible-quantity'}]}");
    assert_text(warning_codes(GET("/takeoff")), "implausible-quantity");
    assert_in_range(1000 * hours_by("NetVolume"), 5643, 5645);
}

TEST(a_measure_comes_from_a_set_without_a_name)
{
    given_sample_model("ifc/unnamed-quantity-set.ifc");
    assert_measure("W1", "volume", 6, "quantity");
    assert_contains(reason_of("W1", "area"), "no geometry");
}

TEST(a_measure_comes_from_a_vendors_property_and_work_follows_it)
{
    given_sample_model("ifc/vendor-pset.ifc");
    assert_measure("W1", "volume", 6, "property");
    assert_number(hours_by("Dimensions.Volume"), 6);
    assert_number(hours_by("Volume"), 6);
    OK("PATCH /products/code:W1", "{'propertySets': {'Dimensions': {'Volume': 7}}}");
    assert_has(usage_of("R"), "{'scheduleWork': 'PT7H'}");
}

TEST(measures_are_metric_whatever_the_models_units)
{
    given_sample_model("ifc/three-walls.ifc");
    assert_has(effective_of("W1"), "{'measures': {'volume': {'value': 2}, 'area': {'value': 10}, "
                                   "'length': {'value': 4, 'unit': 'm'}, 'weight': null}}");
}

TEST(a_measure_that_the_geometry_belies_gives_way_unless_a_user_sent_it)
{
    given_wall_with("Qto_WallBaseQuantities",
                    NAMES(VOLUME("NetVolume", "3000."), AREA("NetSideArea", "33.2"),
                          AREA("GrossFootprintArea", "1.")));
    assert_measure("W1", "volume", 3, "geometry");
    assert_measure("W1", "area", 15, "geometry");
    assert_int_equal(json_array_size(at(effective_of("W1"), "warnings")), 2);
    assert_number(hours_by("GrossFootprintArea"), 1);
    assert_number(hours_by("NetVolume"), 3);
    OK("PATCH /products/code:W1", "{'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 9}}}");
    assert_measure("W1", "volume", 9, "quantity");
    assert_has(usage_of("R"), "{'scheduleWork': 'PT9H'}");
}

TEST(a_net_measure_outranks_the_geometry_and_a_gross_one_does_not)
{
    given_wall_with("BaseQuantities",
                    NAMES(VOLUME("NetVolume", "3.1"), AREA("GrossSideArea", "16.")));
    assert_measure("W1", "volume", 3.1, "quantity");
    assert_measure("W1", "area", 15, "geometry");
    assert_number(hours_by("Area"), 15);
}

TEST(translated_measures_are_told_by_their_types)
{
    given_wall_with("Boyutlar", NAMES(PROPERTY("Hacim", "IFCVOLUMEMEASURE(2.91)"),
                                      PROPERTY("Alan", "IFCAREAMEASURE(14.55)"),
                                      PROPERTY("Kalinlik", "IFCLENGTHMEASURE(0.2)")));
    assert_measure("W1", "volume", 2.91, "property");
    assert_measure("W1", "area", 14.55, "property");
    assert_measure("W1", "length", 5, "geometry");
}

TEST(a_vendors_measure_that_is_rounded_or_of_something_else_gives_way)
{
    given_model(LINES(BUILDING_LINES, block_lines(100, 0, 0, 0, 0.1, 0.1, 6),
                      element_lines(20, "IFCCOLUMN", "C", "#100"),
                      set_lines(30, 20, "Tekla Quantity",
                                NAMES(PROPERTY("Volume", "IFCVOLUMEMEASURE(0.1)"),
                                      PROPERTY("Weight", "IFCMASSMEASURE(471.)"),
                                      PROPERTY("Net surface area", "IFCAREAMEASURE(2.4)"))),
                      element_lines(40, "IFCTANK", "T", NULL),
                      set_lines(50, 40, "Pset_TankTypeCommon",
                                NAMES(PROPERTY("NominalCapacity", "IFCVOLUMEMEASURE(2.)")))));
    assert_measure("C", "volume", 0.06, "geometry");
    assert_measure("C", "weight", 471, "property");
    assert_has(effective_of("C"), "{'measures': {'area': null}}");
    assert_json(at(effective_of("T"), "measures"), "{}");
}

TEST(a_weight_is_measured_by_density_and_an_assembly_by_its_parts)
{
    given_model(LINES(
        BUILDING_LINES, block_lines(100, 0, 0, 0, 0.1, 0.1, 6),
        element_lines(20, "IFCBEAM", "B1", "#100"), element_lines(30, "IFCBEAM", "B2", "#100"),
        element_lines(40, "IFCELEMENTASSEMBLY", "A", NULL),
        "#50=IFCRELAGGREGATES('0000000000000000000050',$,$,$,#40,(#20,#30));\n"
        "#51=IFCMATERIAL('Steel',$,$);\n"
        "#52=IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,(#53),#51);\n"
        "#53=" PROPERTY(
            "MassDensity",
            "IFCMASSDENSITYMEASURE(7850.)") ";\n"
                                            "#54=IFCRELASSOCIATESMATERIAL('0000000000000000000054',"
                                            "$,$,$,(#20,#30),#51);\n"));
    assert_measure("B1", "weight", 471, "density");
    assert_measure("A", "weight", 942, "parts");
    assert_measure("A", "volume", 0.12, "parts");
    assert_has(GET("/takeoff"), "{'count': 2, 'volume': 0.12, 'rows': [{'type': 'IfcBeam'}]}");
    assert_has(GET("/takeoff?type=IfcElementAssembly"), "{'count': 1, 'weight': 942}");
}

TEST(a_resource_is_measured_on_its_own_products_before_its_tasks)
{
    given_week();
    OK("PUT /products/code:W", "{'type': 'IfcWall', 'quantitySets': {'Qto_WallBaseQuantities': "
                               "{'NetVolume': 3}}}");
    resource("R", LABOUR,
             "'tasks': ['code:A'], 'products': ['code:W'], 'productivity': {'quantityName': "
             "'NetVolume', 'produced': 1, 'consumed': 'PT2H'}");
    assert_has(GET("/cost"), "{'workHours': 6}");
    OK("PATCH /products/code:W", "{'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 4}}}");
    assert_has(GET("/cost"), "{'workHours': 8}");
}
