#include "tests/api.h"

static json_t *patch(const char *code, const char *fields)
{
    return OK(scratch_format("PATCH /products/code:%s?upsert=true", code),
              scratch_format("{'type': 'IfcWall', %s}", fields));
}

TEST(every_form_of_property_comes_back)
{
    const char *sets = "{'Acme': {'Text': 'a', 'Whole': 3, 'Real': 0.1, 'Truth': true, 'List': [1, "
                       "2.5], 'Long': {'value': 2, 'unit': 'ft'},"
                       "'Range': {'lowerBoundValue': 0.5, 'upperBoundValue': 2.5}, 'Table': "
                       "{'definingValues': ['a', 'b'], 'definedValues': [1, 2]}}}";
    given_project();
    assert_json(at(patch("W", scratch_format("'propertySets': %s", sets)), "propertySets"), sets);
    assert_contains(export_text(), "'Long',$,IFCLENGTHMEASURE(2.),#");
    patch("W", "'propertySets': {'Acme': {'Whole': 3.5, 'Text': {'value': '2027-03-01', 'type': "
               "'IfcDate'}, 'Range': {'lowerBoundValue': 1}}, 'New': {'Range': {'lowerBoundValue': "
               "1, 'upperBoundValue': 2.5}}}");
    assert_contains(export_text(), "'Whole',$,IFCREAL(3.5)");
    assert_contains(export_text(), "IFCDATE('2027-03-01')");
    assert_has(patch("W", "'propertySets': {'Acme': null, 'New': {'Range': null}}"),
               "{'propertySets': null}");
    assert_int_equal(occurrences(export_text(), "PROPERT"), 0);
}

TEST(the_standards_sets_get_their_measure_types)
{
    given_project();
    patch("W", "'propertySets': {'Pset_WallCommon': {'ThermalTransmittance': 1, 'Reference': 'W1', "
               "'Status': 'NEW'}}, 'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 20, "
               "'Length': {'value': 8, 'unit': 'ft'}}}");
    assert_contains(export_text(), "IFCTHERMALTRANSMITTANCEMEASURE(1.)");
    assert_contains(export_text(), "IFCIDENTIFIER('W1')");
    assert_contains(export_text(), "IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW'))");
    assert_json(
        at(patch("W", "'quantitySets': {'Qto_WallBaseQuantities': {'Length': 9}}"), "quantitySets"),
        "{'Qto_WallBaseQuantities': {'NetVolume': {'value': 20, 'unit': 'm3'}, 'Length': {'value': "
        "9, 'unit': 'ft'}}}");
    REFUSED(422, "/propertySets/Pset_WallCommon/IsExternal", "PATCH /products/code:W",
            "{'propertySets': {'Pset_WallCommon': {'IsExternal': 'yes'}}}");
    REFUSED(422, "/quantitySets/Qto_WallBaseQuantities/Height/unit", "PATCH /products/code:W",
            "{'quantitySets': {'Qto_WallBaseQuantities': {'Height': {'value': 1, 'unit': 'kg'}}}}");
    REFUSED(422, "/propertySets/Qto_WallBaseQuantities", "PATCH /products/code:W",
            "{'propertySets': {'Qto_WallBaseQuantities': {'A': 1}}}");
    REFUSED(422, "/propertySets/Muster_Task", "PATCH /products/code:W",
            "{'propertySets': {'Muster_Task': {'A': 1}}}");
    assert_sound(export_text());
}

TEST(editing_a_shared_set_changes_one_object_and_keeps_the_files_types)
{
    given_model(
        PROJECT_LINE
        "#2=IFCWALL('0000000000000000000002',$,$,$,$,$,$,'A',$);\n#3=IFCWALL('"
        "0000000000000000000003',$,$,$,$,$,$,'B',$);\n"
        "#4=IFCRELDEFINESBYPROPERTIES('0000000000000000000004',$,$,$,(#2,#3),"
        "IFCPROPERTYSETDEFINITIONSET((#5,#8)));\n#5=IFCPROPERTYSET('0000000000000000000005',$,'S',$"
        ",(#6,#7));\n"
        "#6=IFCPROPERTYSINGLEVALUE('Load',$,IFCFORCEMEASURE(5.),$);\n#7=IFCPROPERTYSINGLEVALUE('"
        "Empty',$,$,$);\n#8=IFCPROPERTYSET('0000000000000000000008',$,'T',$,(#6));\n");
    json_t *other = GET("/products/code:B");
    assert_json(at(patch("A", "'propertySets': {'S': {'Load': 6}}"), "propertySets"),
                "{'S': {'Load': 6}, 'T': {'Load': 5}}");
    assert_json(GET("/products/code:B"), printed(other));
    assert_contains(export_text(), "IFCFORCEMEASURE(6.)");
    assert_int_equal(occurrences(export_text(), ",#7));"), 2);
    assert_sound(export_text());
}

TEST(what_is_in_force_comes_from_the_nearest_and_says_so)
{
    given_project();
    OK("PUT /resource-types/code:G",
       "{'type': 'IfcLaborResourceType', 'baseCosts': [{'name': 'Overtime', 'appliedValue': 75}], "
       "'propertySets': {'S': {'A': 1, 'B': 1}}}");
    OK("PUT /resource-types/code:T",
       "{'type': 'IfcLaborResourceType', 'parent': 'code:G', 'productivity': {'quantityName': "
       "'NetArea', 'produced': 2, 'consumed': 'PT10.8S'}}");
    OK("PUT /resources/code:P",
       "{'type': 'IfcLaborResource', 'calendar': 'code:STANDARD', 'baseCosts': [{'name': "
       "'Standard', 'appliedValue': 50}, {'name': 'Overtime', 'appliedValue': 1}]}");
    OK("PUT /resources/code:R",
       "{'type': 'IfcLaborResource', 'parent': 'code:P', 'typedBy': 'code:T', 'baseCosts': "
       "[{'name': 'Deployment', 'appliedValue': 9}], 'propertySets': {'S': {'B': 2}}}");
    const char *general = id_of("/resource-types/code:G");
    const char *pool = id_of("/resources/code:P");
    const char *own = id_of("/resources/code:R");
    struct reply reply = send_json("GET /resources/code:R?effective=true", NULL);
    assert_has(at(reply.json, "effective"),
               scratch_format("{'baseCosts': [{'appliedValue': 50, 'from': %s}, {'appliedValue': "
                              "9, 'from': %s}, {'appliedValue': 75, 'from': %s}],"
                              "'productivity': {'consumed': 'PT10.8S', 'from': %s}, 'calendar': "
                              "{'from': %s}, 'propertySets': {'S': {'A': {'value': 1, 'from': %s}, "
                              "'B': {'value': 2, 'from': %s}}}}",
                              pool, own, general, id_of("/resource-types/code:T"), pool, general,
                              own));
    assert_json(at(GET("/resources?effective=true"), "items.1"), reply.text);
    int64_t before = revision();
    assert_int_equal(send_request("PUT /resources/code:R", reply.text,
                                  (struct request){.if_match = reply.response.etag})
                         .response.revision,
                     before);
}

TEST(productivity_is_metric_here_and_in_the_models_units_there)
{
    given_model("#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#2);\n#2=IFCUNITASSIGNMENT("
                "(#3));\n#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\n");
    const char *work = "{'productivity': {'quantityName': 'Perimeter', 'produced': 2.3, "
                       "'consumed': 'PT1H'}, 'type': 'IfcLaborResource'}";
    const char *amount = "{'productivity': {'quantityName': 'Count', 'produced': 1, 'consumed': "
                         "1.5, 'unit': 'kg'}, 'type': 'IfcConstructionMaterialResource'}";
    assert_has(OK("PUT /resources/code:L", work), work);
    assert_has(OK("PUT /resources/code:M", amount), amount);
    assert_has(GET("/resources/code:M"), "{'propertySets': null}");
    assert_contains(export_text(), "'BaseQuantityProducedValue',$,IFCREAL(2300.)");
    REFUSED(422, "/productivity/consumed", "PATCH /resources/code:L",
            "{'productivity': {'consumed': 3}}");
    REFUSED(422, "/productivity/consumed", "PATCH /resources/code:M",
            "{'productivity': {'consumed': 'PT1H'}}");
    REFUSED(422, "/productivity/produced", "PATCH /resources/code:L",
            "{'productivity': {'produced': 0}}");
    OK("PUT /resources/code:L", "{}");
    OK("PUT /resources/code:M", "{}");
    assert_int_equal(occurrences(export_text(), "PROPERT"), 0);
}

TEST(availability_is_kept_in_order_of_date)
{
    given_project();
    assert_json(at(OK("PUT /resources/code:R",
                      "{'type': 'IfcLaborResource', 'availability': [{'from': '2027-04-01', "
                      "'usage': 0}, {'from': '2027-03-01', 'usage': 2.5}]}"),
                   "availability"),
                "[{'from': '2027-03-01', 'usage': 2.5}, {'from': '2027-04-01', 'usage': 0}]");
    REFUSED(422, "/availability", "PATCH /resources/code:R",
            "{'availability': [{'from': '2027-04-01', 'usage': 0}, {'from': '2027-04-01', 'usage': "
            "1}]}");
    REFUSED(422, "/availability/0/usage", "PATCH /resources/code:R",
            "{'availability': [{'from': '2027-04-01', 'usage': -1}]}");
}

TEST(a_patch_of_one_part_of_a_property_keeps_the_others)
{
    given_project();
    OK("PUT /tasks/code:T",
       "{'propertySets': {'S': {'L': {'value': 2, 'unit': 'ft'}, 'D': {'value': '2027-03-01', "
       "'type': 'IfcDate'}, 'B': {'lowerBoundValue': 1}}}}");
    assert_has(OK("PATCH /tasks/code:T", "{'propertySets': {'S': {'L': 3}}}"),
               "{'propertySets': {'S': {'L': {'value': 3, 'unit': 'ft'}}}}");
    assert_has(OK("PATCH /tasks/code:T", "{'propertySets': {'S': {'L': {'unit': 'm'}}}}"),
               "{'propertySets': {'S': {'L': {'value': 3, 'unit': 'm'}}}}");
    REFUSED(422, "/propertySets/S/D", "PATCH /tasks/code:T",
            "{'propertySets': {'S': {'D': '2027-02-30'}}}");
    REFUSED(422, "/propertySets/S/B/value", "PATCH /tasks/code:T",
            "{'propertySets': {'S': {'B': {'value': 3}}}}");
    REFUSED(422, "/propertySets/S/P/value", "PATCH /tasks/code:T",
            "{'propertySets': {'S': {'P': {'value': 15, 'type': 'IfcPHMeasure'}}}}");
}
