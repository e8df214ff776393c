#include "tests/buildings.h"

static const char *replaced(const char *text, const char *old, const char *new)
{
    const char *found = strstr(text, old);
    assert_non_null(found);
    return scratch_format("%.*s%s%s", (int)(found - text), text, new, found + strlen(old));
}

static json_t *revise(const char *file)
{
    struct reply reply = send_request("POST /import?mode=update", file, (struct request){0});
    assert_contains(reply.text, "\"vanished\"");
    return reply.json;
}

#define WALLS sample_text("ifc/three-walls.ifc")
#define NEW_IDS sample_text("ifc/three-walls-new-guids.ifc")

/* Three walls of 2 m3, at two hours a m3 and 50 an hour. */
static void given_walls(const char *products)
{
    given_sample_model("ifc/three-walls.ifc");
    task("T", scratch_format("%s, 'taskTime': {'scheduleStart': '2027-03-01'}", products));
    resource("R", LABOUR,
             "'tasks': ['code:T'], 'baseCosts': [{'appliedValue': 50}], 'productivity': "
             "{'quantityName': 'NetVolume', 'produced': 1, 'consumed': 'PT2H'}");
    assert_has(GET("/cost"), "{'total': 600}");
}

#define LISTED "'products': ['code:W1', 'code:W2', 'code:W3']"

TEST(a_revision_finds_products_by_their_tags_and_can_be_reverted)
{
    given_walls(LISTED);
    const char *first_id = id_of("/products/code:W1");
    assert_has(revise(NEW_IDS), "{'products': {'foundByTag': 3, 'vanished': [], 'added': []}, "
                                "'cost': {'after': 600, 'unpriced': []}}");
    assert_text(codes("/products?task=code:T"), "W1 W2 W3");
    assert_false(text_equal(first_id, id_of("/products/code:W1")));
    OK(scratch_format("POST /changes/%d/revert", (int)revision()), NULL);
    assert_text(id_of("/products/code:W1"), first_id);
}

TEST(a_task_lists_its_lost_products_until_they_are_assigned_or_dismissed)
{
    given_walls(LISTED);
    json_t *reply = revise(replaced(NEW_IDS, "'W3',$);", "'W2',$);"));
    assert_text(warning_codes(reply), "products-lost");
    assert_has(reply, "{'products': {'foundByTag': 1}, 'cost': {'after': 200, 'unpriced': "
                      "[{'reason': 'lost-product', 'product': '0A3DfcG4f6ufR5THLS_MEL'}, {}]}}");
    json_t *task_read = GET("/tasks/code:T");
    assert_has(task_read,
               "{'unpriced': [{'type': 'IfcWall'}, {'product': '3JjGWR9AT1ReQjhuH5nDPz'}]}");
    json_object_del(task_read, "unpriced");
    OK("PUT /tasks/code:T", printed(task_read));
    assert_has(GET("/cost-control"), "{'unpriced': [{}, {}]}");

    const char *another = printed(at(GET("/products?name=W2"), "items.0.globalId"));
    assert_has(task("T", scratch_format("'products': ['code:W1', %s]", another)),
               "{'unpriced': [{}]}");
    REFUSED(422, "/unpriced/0", "PATCH /tasks/code:T", "{'unpriced': [{'product': 'x'}]}");
    task("T", "'unpriced': null");
    assert_has(GET("/cost"), "{'total': 400, 'unpriced': []}");
    assert_sound(export_text());
}

TEST(a_lost_product_that_comes_back_is_on_its_task_again)
{
    given_walls(LISTED);
    assert_has(revise(spf(PROJECT_LINE)), "{'cost': {'after': 0, 'unpriced': [{}, {}, {}]}}");
    assert_has(revise(WALLS), "{'cost': {'after': 600, 'unpriced': []}}");
}

TEST(a_selection_follows_edits_and_revisions)
{
    given_walls("'selection': 'type=IfcWall&material=none'");
    OK("PUT /cost-items/code:I", "{'selection': 'type=IfcWall', 'costValues': [{'appliedValue': 1, "
                                 "'unitBasis': {'value': 1, 'unit': 'l'}}]}");
    assert_has(GET("/cost-items/code:I"), "{'total': 6000, 'costQuantities': [{'unit': 'l'}]}");
    OK("PATCH /products/code:W1", "{'material': 'Glass'}");
    assert_has(GET("/cost"), "{'total': 400}");
    OK("PUT /products/code:W4", "{'type': 'IfcWall'}");
    assert_text(codes("/products?task=code:T"), "W2 W3 W4");
    assert_contains(payload_member_text(GET("/cost-items/code:I"), "unpriced"),
                    "1 of its 4 products");
    OK("DELETE /products/code:W4?cascade=true", NULL);

    const char *untagged = replaced(replaced(NEW_IDS, "'W2',$);", "$,$);"), "'W3',$);", "$,$);");
    assert_has(revise(replaced(untagged, "'NetVolume',$,$,2.", "'NetVolume',$,$,5.")),
               "{'warnings': [], 'cost': {'after': 400, 'unpriced': []}}");
    assert_has(GET("/cost-items/code:I"), "{'total': 9000, 'unpriced': null}");
    assert_has(OK("PATCH /cost-items/code:I",
                  "{'quantityName': 'Count', 'costValues': [{'appliedValue': 7}]}"),
               "{'total': 21}");
    assert_contains(warning_codes(revise(spf(PROJECT_LINE))), "products-lost");
    assert_sound(export_text());
}

TEST(a_selection_decides_the_products_and_can_be_sent_twice)
{
    given_walls("'selection': 'type=IfcWall'");
    assert_text(warning_codes(task("T", "'products': ['code:W1']")), "read-only");
    const char *item = "{'selection': 'name=W1&name=W2', 'quantityName': 'Length'}";
    OK("PUT /cost-items/code:I", item);
    OK("PUT /tasks/code:U", "{'selection': 'name=W3'}");
    int64_t before = revision();
    assert_has(OK("PUT /cost-items/code:I", item),
               "{'costQuantities': [{'value': 8, 'unit': 'm'}]}");
    OK("PUT /tasks/code:U", "{'selection': 'name=W3'}");
    OK("PUT /tasks/code:T", printed(GET("/tasks/code:T")));
    assert_int_equal(revision(), before);
    task("T", "'selection': 'name=W1'");
    assert_has(GET("/cost"), "{'total': 200}");
    task("T", "'selection': null");
    assert_text(codes("/products?task=code:T"), "W1");
    assert_contains(
        REFUSED(422, "/selection", "PATCH /tasks/code:T", "{'selection': 'typ=IfcWall'}"), "type");
    REFUSED(422, "/selection", "PATCH /tasks/code:T", "{'selection': 'tasks=none'}");
    assert_text(warning_codes(task("T", "'selection': 'type=IfcSlab'")), "selection-empty");
}

TEST(a_selection_follows_its_storey_to_a_new_id_and_warns_if_that_is_gone)
{
    given_sample_model("ifc/selection.ifc");
    task("T", "'selection': 'storey=0Storey000000000000001'");
    const char *revised = replaced(sample_text("ifc/selection.ifc"), "000001'", "000002'");
    revise(revised);
    assert_has(GET("/tasks/code:T"), "{'selection': 'storey=0Storey000000000000002'}");
    revised = replaced(replaced(revised, "000002'", "000003'"), "'L1'", "'Ground'");
    assert_text(warning_codes(revise(revised)), "selection-broken");
    assert_int_equal(json_array_size(at(GET("/tasks/code:T"), "products")), 2);
}

TEST(edits_of_products_outlast_revisions_unless_the_file_changes_the_same)
{
    given_walls(LISTED);
    OK("PUT /product-types/code:WT", "{'type': 'IfcWallType'}");
    OK("PUT /products/code:EXTRA",
       "{'type': 'IfcWall', 'quantitySets': {'Q': {'NetVolume': {'value': 1, 'unit': 'm3'}}}}");
    for (const char *const *code = NAMES("W1", "W2"); *code; code++)
        OK(scratch_format("PATCH /products/code:%s", *code),
           "{'typedBy': 'code:WT', 'classifications': [{'identification': '23.1'}], "
           "'propertySets': {'Site': {'Zone': 'A'}}, "
           "'quantitySets': {'Qto_WallBaseQuantities': {'NetVolume': 3}}}");
    task("T", "'products': ['code:W1', 'code:W2', 'code:W3', 'code:EXTRA']");
    assert_has(revise(NEW_IDS), "{'warnings': [], 'cost': {'before': 900, 'after': 900}}");
    json_t *reply = revise(replaced(WALLS, "'NetVolume',$,$,2.", "'NetVolume',$,$,4."));
    assert_text(warning_codes(reply), "edit-overwritten");
    assert_has(reply, "{'cost': {'after': 1000}}");
    assert_text(codes("/products?propertySets.Site.Zone=A&classification=23*&typedBy=code:WT"),
                "W1 W2");
    assert_sound(export_text());
}

TEST(a_revision_may_have_another_schema)
{
    given_walls(LISTED);
    OK("PUT /cost-items/code:I",
       "{'costQuantities': [{'value': 0.5, 'unit': 'each'}, "
       "{'value': 2, 'unit': 'each'}], 'costValues': [{'appliedValue': 10}]}");
    const char *dates = dates_of("T");
    assert_has(revise(replaced(NEW_IDS, "'IFC4'", "'IFC4X3_ADD2'")), "{'cost': {'after': 600}}");
    assert_sound(export_text());
    task("T", "'predefinedType': 'TESTING'");
    assert_text(warning_codes(revise(WALLS)), "schema-changed");
    assert_has(GET("/cost-items/code:I"), "{'total': 25}");
    assert_text(dates_of("T"), dates);
    assert_sound(export_text());
}

TEST(a_bills_links_follow_a_revision_with_new_ids)
{
    given_sample_model("ifc/bonsai-boq.ifc");
    const char *revised = replaced(NEW_IDS, "'NetVolume',$,$,2.", "'NetVolume',$,$,5.");
    revise(replaced(revised, "'W3',$);", "'W9',$);"));
    assert_has(GET("/cost-schedules/code:parametric"), "{'total': 700}");
    assert_has(GET("/cost-schedules/code:count"), "{'total': 200}");
}

TEST(an_imported_model_gets_the_default_calendar_with_its_first_task)
{
    given_sample_model("ifc/three-walls.ifc");
    assert_text(codes("/calendars"), "");
    task_lasting("T", "P2D");
    assert_text(codes("/calendars"), "STANDARD");
    assert_contains(export_text(), "Muster_Inherited");
    assert_text(dates_of("T"), "03-01T08:00 03-02T17:00");
}
