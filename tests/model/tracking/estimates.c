#include "tests/plans.h"

#define BY_VOLUME(produced)                                                                        \
    "'productivity': {'quantityName': 'NetVolume', 'produced': " produced ", 'consumed': 'PT1H'}"
#define REQUEST(objective)                                                                         \
    "{'products': ['code:W'], 'start': '2027-03-01', 'objective': '" objective "'}"

static void resource_type(const char *code, const char *class, const char *method,
                          const char *fields)
{
    OK(scratch_format("PUT /resource-types/code:%s", code),
       scratch_format("{'type': '%sType', 'name': '%s', 'taskTypes': ['code:%s'], %s}", class, code,
                      method, fields));
}

static void given_wall(void)
{
    given_project();
    OK("PUT /product-types/code:WT", "{'type': 'IfcWallType', 'name': 'WT'}");
    OK("PUT /products/code:W", "{'type': 'IfcWall', 'typedBy': 'code:WT', 'quantitySets': "
                               "{'Qto_WallBaseQuantities': {'NetVolume': 20}}}");
    OK("PUT /task-types/code:HAND", "{'name': 'Hand', 'productTypes': ['code:WT']}");
    OK("PUT /task-types/code:PUMP", "{'name': 'Pump', 'productTypes': ['code:WT']}");
    resource_type("GANG", LABOUR, "HAND", "'baseCosts': [{'appliedValue': 40}], " BY_VOLUME("2"));
    resource_type("RIG", EQUIPMENT, "PUMP",
                  "'baseCosts': [{'appliedValue': 300}], " BY_VOLUME("10"));
}

TEST(a_wall_is_cheapest_by_hand_and_quickest_by_pump)
{
    given_wall();
    assert_has(OK("POST /estimates?dryRun=true", REQUEST("duration")),
               "{'total': 600, 'created': [], 'options': [{'identification': 'PUMP', "
               "'durationHours': 2}, {'cost': 400}]}");
    assert_has(OK("POST /estimates", REQUEST("cost")),
               "{'total': 400, 'finish': '2027-03-02T10:00:00', 'options': [{'identification': "
               "'HAND', 'durationHours': 10}, {'rank': 2}], 'created': [{'collection': 'tasks'}, "
               "{'name': 'GANG'}]}");
    assert_has(GET("/cost"), "{'total': 400, 'workHours': 10}");
    assert_has(GET("/tasks"),
               scratch_format("{'items': [{'typedBy': %s, 'products': [%s]}]}",
                              id_of("/task-types/code:HAND"), id_of("/products/code:W")));
}

TEST(types_of_one_kind_are_alternatives_and_the_others_are_all_needed)
{
    given_wall();
    OK("PATCH /resource-types/code:GANG", "{'predefinedType': 'CONCRETE'}");
    resource_type(
        "FAST", LABOUR, "HAND",
        "'predefinedType': 'CONCRETE', 'baseCosts': [{'appliedValue': 90}], " BY_VOLUME("4"));
    resource_type("FREE", LABOUR, "HAND", "'predefinedType': 'CONCRETE', " BY_VOLUME("5"));
    resource_type("HOIST", EQUIPMENT, "HAND", "'baseCosts': [{'appliedValue': 20}]");
    assert_has(OK("POST /estimates", REQUEST("cost")),
               "{'options': [{'cost': 550}, {'cost': 600}, {'cost': 600}, {'cost': 80}], "
               "'passedOver': [{'identification': 'PUMP'}, {'name': 'GANG'}, {'name': 'FREE'}]}");
    assert_has(GET("/cost"), "{'total': 550}");
}

TEST(a_chain_of_production_comes_first_and_a_circle_is_refused)
{
    given_wall();
    OK("PUT /product-types/code:FT", "{'type': 'IfcPlateType', 'name': 'Form'}");
    OK("PUT /task-types/code:MAKE", "{'productTypes': ['code:FT']}");
    resource_type("JOINER", LABOUR, "MAKE",
                  "'baseCosts': [{'appliedValue': 10}], 'productivity': {'quantityName': 'Count', "
                  "'produced': 1, 'consumed': 'PT2H'}");
    resource_type("FORMS", PRODUCT, "HAND",
                  "'fulfilledBy': ['code:FT'], 'productivity': {'quantityName': 'NetVolume', "
                  "'produced': 5, 'consumed': 1}");
    assert_has(OK("POST /estimates", REQUEST("cost")),
               "{'total': 480, 'finish': '2027-03-03T10:00:00'}");
    assert_has(GET("/cost"), "{'total': 480}");
    assert_has(OK("POST /schedule", NULL), "{'finish': '2027-03-03T10:00:00', 'moved': []}");
    resource_type("WALLS", PRODUCT, "MAKE", "'fulfilledBy': ['code:WT']");
    assert_contains(REFUSED(422, "/products/0", "POST /estimates", REQUEST("cost")), "circle");
}

TEST(a_product_without_a_method_or_a_quantity_is_named)
{
    given_wall();
    OK("PATCH /products/code:W", "{'quantitySets': null}");
    assert_contains(REFUSED(422, "/products/0", "POST /estimates", REQUEST("cost")), "NetVolume");
    OK("PATCH /products/code:W", "{'typedBy': null}");
    assert_contains(REFUSED(422, "/products/0", "POST /estimates", REQUEST("cost")), "no method");
    REFUSED(422, "/objective", "POST /estimates", REQUEST("fun"));
}

TEST(a_material_is_counted_in_its_types_unit)
{
    given_wall();
    resource_type("STEEL", MATERIAL, "HAND",
                  "'baseQuantity': {'value': 1, 'unit': 'kg'}, 'baseCosts': [{'appliedValue': 100, "
                  "'unitBasis': {'value': 1, 'unit': 't'}}], 'productivity': {'quantityName': "
                  "'NetVolume', 'produced': 1, 'consumed': 50}");
    assert_has(OK("POST /estimates", REQUEST("cost")), "{'total': 500}");
}

static void given_masonry(void)
{
    given_sample_model("ifc/typed-wall.ifc");
    OK("PUT /task-types/code:LAY", "{'productTypes': ['code:WT']}");
}

#define PER_VOLUME(rate)                                                                           \
    "'baseCosts': [{'appliedValue': " rate "}], 'productivity': {'quantityName': 'NetVolume', "    \
    "'produced': 1, 'consumed': 1}"
#define OF_WALL "{'products': ['code:W1'], 'start': '2027-03-01'}"

TEST(types_without_a_predefined_type_and_required_ones_are_all_needed)
{
    given_masonry();
    resource_type("BRICKS", MATERIAL, "LAY", PER_VOLUME("300"));
    resource_type("MORTAR", MATERIAL, "LAY", PER_VOLUME("40"));
    assert_has(OK("POST /estimates?dryRun=true", OF_WALL), "{'total': 680, 'passedOver': []}");
    OK("PATCH /resource-types/code:BRICKS", "{'predefinedType': 'MASONRY'}");
    OK("PATCH /resource-types/code:MORTAR", "{'predefinedType': 'MASONRY'}");
    assert_has(OK("POST /estimates?dryRun=true", OF_WALL),
               "{'total': 80, 'passedOver': [{'identification': 'BRICKS'}]}");
    OK("PATCH /resource-types/code:BRICKS", "{'required': true}");
    assert_has(OK("POST /estimates", OF_WALL),
               "{'total': 680, 'created': [{'identification': 'E1'}, "
               "{'identification': 'E1-BRICKS'}, {'identification': 'E1-MORTAR'}]}");
    assert_has(OK("POST /estimates", OF_WALL), "{'created': [], 'alreadyPlanned': 1}");
    assert_has(GET("/cost"), "{'total': 680}");
}

TEST(a_types_base_quantity_names_what_its_rates_are_for)
{
    given_masonry();
    OK("PATCH /products/code:W1",
       "{'quantitySets': {'Qto_WallBaseQuantities': {'GrossVolume': 3}}}");
    for (const char *const *class = NAMES(LABOUR, EQUIPMENT, MATERIAL, PRODUCT, SUBCONTRACT);
         *class; class ++)
        resource_type(*class, *class, "LAY",
                      "'baseQuantity': {'name': 'GrossVolume', 'value': 1, 'unit': 'm3'}, "
                      "'baseCosts': [{'appliedValue': 50}]");
    assert_has(OK("POST /estimates", OF_WALL), "{'total': 750}");
    assert_has(GET("/cost"), "{'total': 750, 'unpriced': []}");
    OK("PATCH /products/code:W1",
       "{'quantitySets': {'Qto_WallBaseQuantities': {'GrossVolume': 4}}}");
    assert_has(GET("/cost"), "{'total': 1000}");
    assert_sound(export_text());
}

TEST(a_product_resource_gets_an_occurrence_that_is_not_built)
{
    given_masonry();
    OK("PUT /product-types/code:FT", "{'type': 'IfcPlateType', 'name': 'Form'}");
    resource_type("FORMS", PRODUCT, "LAY",
                  "'fulfilledBy': ['code:FT'], 'baseCosts': [{'appliedValue': 9}]");
    OK("POST /estimates", OF_WALL);
    assert_has(GET("/products?type=IfcPlate"),
               scratch_format("{'items': [{'typedBy': %s, 'fulfils': [%s]}]}",
                              id_of("/product-types/code:FT"), id_of("/resources/code:E1-FORMS")));
    assert_has(GET("/takeoff"), "{'count': 1}");
}

TEST(a_calculated_quantity_is_written_in_its_rates_unit)
{
    given_masonry();
    resource_type("STEEL", MATERIAL, "LAY",
                  "'baseCosts': [{'appliedValue': 200, 'unitBasis': {'value': 1, 'unit': 't'}}], "
                  "'productivity': {'quantityName': 'Volume', 'produced': 1, 'consumed': 500, "
                  "'unit': 'kg'}");
    assert_has(OK("POST /estimates", OF_WALL), "{'total': 200}");
    assert_has(GET("/resources/code:E1-STEEL"), "{'baseQuantity': {'value': 1, 'unit': 't'}}");
    OK("PATCH /products/code:W1", "{'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 3}}}");
    assert_has(GET("/resources/code:E1-STEEL"), "{'baseQuantity': {'value': 1.5, 'unit': 't'}}");
}
