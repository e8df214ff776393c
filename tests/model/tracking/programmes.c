#include "tests/buildings.h"

/* Two storeys, of which the file has the upper first. Each has two walls of 3 m3 and a slab of 8
 * m3. The lower has a beam too, and `more`. */
static const char *house(const char *more, const char *more_ids)
{
    return spf(LINES(
        BUILDING_LINES, block_lines(100, 0, 0, 0, 5, 0.2, 3), block_lines(110, 0, 0, 0, 8, 5, 0.2),
        "#20=IFCBUILDINGSTOREY('0000000000000000000020',$,'First',$,$,$,$,$,$,3.);\n"
        "#21=IFCBUILDINGSTOREY('0000000000000000000021',$,'Ground',$,$,$,$,$,$,0.);\n"
        "#22=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000022',$,$,$,(#30,#35,#40),#20);"
        "\n",
        scratch_format("#23=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000023',$,$,$,"
                       "(#45,#50,#55,#60%s),#21);\n",
                       more_ids),
        element_lines(30, "IFCWALL", "W3", "#100"), element_lines(35, "IFCWALL", "W4", "#100"),
        element_lines(40, "IFCSLAB", "S2", "#110"), element_lines(45, "IFCWALL", "W1", "#100"),
        element_lines(50, "IFCWALL", "W2", "#100"), element_lines(55, "IFCSLAB", "S1", "#110"),
        element_lines(60, "IFCBEAM", "B", "#100"), more));
}

static void labour(const char *code, const char *steps, const char *hours, const char *fields)
{
    OK(scratch_format("PUT /resource-types/code:%s", code),
       scratch_format("{'type': 'IfcLaborResourceType', 'taskTypes': [%s], 'baseCosts': "
                      "[{'appliedValue': 10}], 'productivity': {'quantityName': 'Volume', "
                      "'produced': 1, 'consumed': '%s'}%s}",
                      steps, hours, fields));
}

/* Walls take two masons three days a storey. A slab takes a day to form, and one to pour. */
static void given_house(void)
{
    given_service();
    assert_int_equal(
        send_request("POST /import", house("", ""), (struct request){0}).response.status, 201);
    OK("PUT /task-types/code:SLAB", "{'name': 'Slab', 'selection': 'type=IfcSlab'}");
    OK("PUT /task-types/code:FORM", "{'name': 'form', 'parent': 'code:SLAB'}");
    OK("PUT /task-types/code:POUR", "{'name': 'pour', 'parent': 'code:SLAB'}");
    OK("PUT /task-types/code:WALL", "{'name': 'Walls', 'selection': 'type=IfcWall'}");
    OK("PATCH /task-types/code:SLAB", "{'predecessors': ['code:WALL']}");
    labour("MASON", "'code:WALL'", "PT8H", ", 'usualUsage': 2");
    labour("GANG", "'code:FORM', 'code:POUR'", "PT1H", "");
    resource("MASONS", LABOUR, "'typedBy': 'code:MASON', 'usage': {'scheduleUsage': 2}");
}

#define BY_STOREY "{'groupBy': 'storey', 'start': '2027-03-01'}"

TEST(an_estimate_by_storey_makes_a_linked_programme_under_the_pools)
{
    given_house();
    assert_has(
        OK("POST /estimates", BY_STOREY),
        "{'total': 1280, 'finish': '2027-03-12T17:00:00', 'skipped': [{'identification': 'B'}], "
        "'options': [{'group': 'Ground', 'productCount': 2, 'cost': 480, 'durationHours': 24}, "
        "{'name': 'Slab', 'cost': 160, 'durationHours': 16}, {'group': 'First'}, {}]}");
    assert_has(
        GET("/tasks"),
        scratch_format("{'items': [{'name': 'Ground', 'schedule': %s}, {'name': 'Walls: Ground'}, "
                       "{'name': 'Slab, form: Ground'}, {'name': 'Slab, pour: Ground'}, "
                       "{'name': 'First'}, {}, {}, {}]}",
                       id_of("/schedules/code:ESTIMATE")));
    assert_text(dates_of("E2"), "03-01T08:00 03-03T17:00");
    assert_text(dates_of("E4"), "03-05T08:00 03-05T17:00");
    assert_text(dates_of("E5"), "03-08T08:00 03-12T17:00");
    assert_text(codes("/resources?parent=code:MASONS"), "E2-MASON E6-MASON");
    assert_has(usage_of("E2-MASON"), "{'scheduleWork': 'PT48H', 'scheduleUsage': 2}");
    assert_has(GET("/cost"), "{'total': 1280, 'unpriced': []}");
    assert_has(OK("POST /schedule", NULL), "{'moved': []}");
    assert_has(GET("/takeoff"), "{'count': 7, 'planned': 6}");
    assert_text(codes("/calendars"), "STANDARD");
    task("E2", "'taskTime': {'scheduleDuration': 'P4D'}");
    assert_text(dates_of("E5"), "03-09T08:00 03-15T17:00");
    OK("POST /entries",
       "{'resource': 'code:E2-MASON', 'date': '2027-03-01', 'work': {'Standard': 'PT8H'}}");
    assert_has(GET("/cost?basis=actual"), "{'total': 80}");
}

TEST(an_estimate_that_is_sent_again_adds_only_what_is_new)
{
    given_house();
    OK("POST /estimates", BY_STOREY);
    int64_t before = revision();
    assert_has(OK("POST /estimates", BY_STOREY),
               "{'total': 1280, 'created': [], 'alreadyPlanned': 6}");
    assert_int_equal(revision(), before);

    const char *revised = house(element_lines(65, "IFCWALL", "W5", "#100"), ",#65");
    assert_int_equal(
        send_request("POST /import?mode=update", revised, (struct request){0}).response.status,
        200);
    OK("PUT /task-types/code:BEAM", "{'selection': 'type=IfcBeam', 'predecessors': ['code:WALL']}");
    OK("PATCH /task-types/code:SLAB", "{'predecessors': ['code:BEAM']}");
    labour("FIXER", "'code:BEAM'", "PT4H", "");
    assert_has(OK("POST /estimates", BY_STOREY),
               "{'total': 1640, 'extended': [{'identification': 'E2'}], 'skipped': [], "
               "'created': [{'identification': 'E9'}, {}]}");
    assert_has(usage_of("E2-MASON"), "{'scheduleWork': 'PT72H'}");
    assert_text(codes("/tasks?predecessors.task=code:E9"), "E3");
    assert_text(codes("/tasks?predecessors.task=code:E2"), "E3 E9");
}

TEST(methods_for_one_product_are_alternatives_unless_they_are_in_order)
{
    given_house();
    OK("PUT /task-types/code:QUICK", "{'selection': 'type=IfcWall'}");
    labour("FITTER", "'code:QUICK'", "PT2H", "");
    const char *walls = "{'selection': 'type=IfcWall&storey=Ground', 'groupBy': 'type'}";
    assert_has(OK("POST /estimates?dryRun=true", walls),
               "{'total': 120, 'passedOver': [{'identification': 'WALL'}]}");
    OK("PATCH /task-types/code:QUICK", "{'predecessors': ['code:WALL']}");
    assert_has(OK("POST /estimates", walls), "{'total': 600, 'passedOver': []}");
    assert_contains(REFUSED(422, "/predecessors", "PATCH /task-types/code:WALL",
                            "{'predecessors': ['code:QUICK']}"),
                    "circle");
}

TEST(an_estimate_of_a_selection_without_groups_makes_a_task_for_each_product)
{
    given_house();
    assert_has(OK("POST /estimates", "{'selection': 'storey=Ground', 'start': '2027-03-01'}"),
               "{'total': 640, 'skipped': [{'type': 'IfcBeam'}]}");
    assert_has(GET("/tasks?limit=0"), "{'total': 4}");
    REFUSED(422, "/selection", "POST /estimates", "{'selection': 'storey=Attic'}");
    REFUSED(422, "/groupBy", "POST /estimates", "{'groupBy': 'floor'}");
    REFUSED(422, "/products", "POST /estimates", "{}");
}
