#include "tests/model/exchange/plans.h"

static json_t *import_with(const char *query, const char *text)
{
    return send_request(scratch_format("POST /import%s", query), text, (struct request){0}).json;
}

static json_t *import(const char *text)
{
    return import_with("", text);
}

static const char *our_sheet(void)
{
    return send_json("GET /export?format=csv", NULL).text;
}

TEST(an_export_with_one_cell_edited_is_one_update_that_loses_nothing)
{
    given_demo();
    int64_t before = revision();
    json_t *fixers = GET("/resources/code:FIX");
    assert_has(import(our_sheet()),
               "{'format': 'csv', 'created': 0, 'updated': 0, 'warnings': []}");
    assert_int_equal(revision(), before);
    assert_has(import(with_replaced(our_sheet(), "Overtime,66,", "Overtime,70,")),
               "{'created': 0, 'updated': 1}");
    payload_put(at(fixers, "baseCosts.1"), "appliedValue", json_integer(70));
    json_object_del(fixers, "ownerHistory");
    assert_has(GET("/resources/code:FIX"), printed(fixers));
    assert_has(import(with_replaced(our_sheet(), "Overtime,70,", "Night,70,")), "{'updated': 1}");
    assert_has(import(with_replaced(our_sheet(), "Night,70,", "Night,,")), "{'updated': 1}");
    assert_has(GET("/resources/code:FIX"), "{'baseCosts': [{'name': 'Standard'}]}");
    assert_has(import(with_replaced(our_sheet(), ",CONC,Concrete crew", ",CONCRETE,Concrete crew")),
               "{'updated': 1}");
}

TEST(text_that_would_be_a_formula_stays_text_and_comes_back)
{
    given_project();
    for (const char *const *name = NAMES("=1+1", "-x", " @a", "`b", "+\\t", "a\\r\\nb,\\\"c\\\";");
         *name; name++)
        OK("POST /resources", scratch_format("{'type': '" LABOUR "', 'name': '%s'}", *name));
    assert_contains(our_sheet(), ",'=1+1,");
    assert_has(import(our_sheet()), "{'created': 0, 'updated': 0}");
    assert_has(send_request("POST /v1/projects/q/import", our_sheet(), (struct request){0}).json,
               "{'created': 6}");
    assert_has(OK("GET /v1/projects/q/resources", NULL),
               "{'items': [{'name': '=1+1'}, {'name': '-x'}, {'name': '@a'}, {'name': '`b'}, "
               "{'name': '+'}, {'name': 'a\\r\\nb,\\\"c\\\";'}]}");
}

TEST(a_sheet_is_read_as_people_save_it)
{
    given_project();
    json_t *report =
        import("Price list 2027;;\r\n\r\n ID ;NAME;Type;Price (\x80);UoM;Valid "
               "from;Note\r\n007;B\xE9ton;Material;1.234,50 "
               "\x80;m\xB3;13/03/2027;x\r\n;;;;;;\r\n8;Crane;plant;1.500;day;03/04/2027\r\n");
    assert_has(report, "{'created': 2, 'warnings': [{'code': 'encoding-assumed'}, {'detail': "
                       "'These columns were not read: Note.'}]}");
    assert_has(GET("/resources/code:007"),
               "{'name': 'Béton', 'baseCosts': [{'appliedValue': 1234.5, 'unitBasis': {'unit': "
               "'m3'}, 'applicableDate': '2027-03-13'}]}");
    assert_has(GET("/resources/code:8"),
               "{'type': '" EQUIPMENT
               "', 'baseCosts': [{'appliedValue': 1500, 'applicableDate': '2027-04-03'}]}");
    assert_has(import("code\trate\tname\n7\t1 300\t\n"),
               "{'created': 0, 'updated': 1, 'warnings': [{'code': 'leading-zeros'}]}");
    assert_has(
        GET("/resources/code:007"),
        "{'name': 'Béton', 'baseCosts': [{'appliedValue': 1300, 'unitBasis': {'unit': 'm3'}}]}");
}

TEST(what_is_ambiguous_is_refused_with_the_parameter_that_settles_it)
{
    static const char sheet[] = "Code,Type,Rate,From\nA,labour,\"1,234\",03/04/2027\n";
    given_project();
    json_t *problem = import(sheet);
    assert_contains(payload_member_text(at(problem, "errors.0"), "detail"), "?decimal=");
    assert_contains(payload_member_text(at(problem, "errors.1"), "detail"), "?dateOrder=");
    import_with("?decimal=point&dateOrder=mdy", sheet);
    assert_has(GET("/resources/code:A"),
               "{'baseCosts': [{'appliedValue': 1234, 'applicableDate': '2027-03-04'}]}");
}

TEST(every_bad_row_is_named_and_nothing_is_imported)
{
    given_project();
    int64_t before = revision();
    assert_has(import("Code,Type,Parent,Usage,Rate\nOK,labour,,,1\nA,robot,,,1\nB,labour,,,abc\nC,"
                      "labour,NONE,,1\nD,labour,,-1,1\nE,labour,,,1,5\nOK,labour,,,2\n"),
               "{'status': 422, 'row': 3, 'errors': [{'row': 3, 'column': 'Type'}, {'row': 4, "
               "'column': 'Rate'}, {'row': 5, 'column': 'Parent'}, {'row': 6, 'column': 'Usage'}, "
               "{'row': 7}, {'row': 8, 'column': 'Rate'}]}");
    assert_has(import_with("?dryRun=true&type=crew", "Code,Name,Parent\nA,a,B\nB,b,\n"),
               "{'created': 2}");
    assert_has(import("Code,Name\nA,\"open\n"), "{'status': 400, 'line': 2}");
    assert_has(import("Code,Rate,Rate\n"), "{'status': 400}");
    assert_contains(payload_member_text(import("Code,Name\nA,\xCF\xE8\xE3\xEE\n"), "detail"),
                    "?encoding=");
    assert_has(import("Code,Name\nA,B\xC3\xA9ton\nB,\xFF\n"), "{'status': 400}");
    assert_has(import("a,b\n1,2\n"), "{'status': 400}");
    assert_int_equal(revision(), before);
}

TEST(a_timesheets_rows_add_up_and_can_be_sent_again)
{
    static const char wide[] = "Resource;Date;Standard;Overtime "
                               "hours\nR;1.3.2027;4,5;\nR;01.03.2027;3:30;2\nR;2 Mar 2027;8;0\n";
    given_project();
    resource("R", LABOUR,
             "'baseCosts': [{'name': 'Standard', 'appliedValue': 50}, {'name': 'Overtime', "
             "'appliedValue': 75}]");
    OK("PUT /resources/code:R/actuals/2027-03-02", "{'work': 'PT1H', 'completion': 0.5}");
    assert_has(import(wide),
               "{'created': 1, 'updated': 1, 'warnings': [{'code': 'day-replaced'}]}");
    assert_has(import(wide), "{'created': 0, 'updated': 0}");
    assert_has(import("Code,Date,Rate,Hours\nR,2027-03-03,overtime,1\nR,2027-03-03,,2\n"),
               "{'created': 1}");
    assert_has(GET("/resources/code:R/actuals"),
               "{'items': [{'cost': 550}, {'cost': 400, 'completion': 0.5}, {'cost': 175}]}");
    assert_has(
        import("Code,Date,Rate,Hours\nX,2027-03-03,,1\nR,2027-02-30,,1\nR,2027-03-04,Night,1\n"),
        "{'errors': [{'row': 2, 'column': 'Code'}, {'row': 3, 'column': 'Date'}, {'row': 4, "
        "'column': 'Rate'}]}");
}

TEST(a_price_is_never_charged_twice_or_in_another_unit)
{
    given_demo();
    import("Code,Rate,From\nREBAR,1000,2027-01-01\n");
    assert_has(GET("/resources/code:REBAR/cost"), "{'total': 14800}");
    import("Code,Rate name,Rate,Unit\nFORM,Product,9,each\n");
    assert_has(GET("/resources/code:FORM"), "{'baseCosts': [{'unitBasis': {'value': 1}}, {}]}");
    assert_has(import("Code,Rate\nCRANE,100\nFIX,USD 50\n"),
               "{'errors': [{'row': 2}, {'row': 3}]}");
    import("Code,Type,Rate (EUR/day),Quantity (t)\nN,equipment,500,\nREBAR-230,,,8\n");
    assert_has(GET("/resources/code:N"), "{'baseCosts': [{'unitBasis': {'unit': 'day'}}]}");
    assert_has(GET("/resources/code:REBAR-230/cost"), "{'total': 8000}");
    import("Resource,Date,Quantity (kg),Completion %\nREBAR-230,2027-03-17,2000,1\n");
    assert_has(GET("/resources/code:REBAR-230/actuals/2027-03-17"),
               "{'cost': 2000, 'completion': 0.01}");
}

TEST(a_sheet_whose_cells_mention_spf_is_still_a_sheet)
{
    given_project();
    struct reply reply = send_request("POST /import",
                                      "Code,Name,Type\nA,ISO-10303 checker,labour\n"
                                      "B,Class=IFCWALL,labour\nC,FILE_SCHEMA,labour\n",
                                      (struct request){0});
    assert_has(reply.json, "{'format': 'csv', 'created': 3}");
    reply = send_request("POST /import?mode=replace", "a,b\nFILE_SCHEMA(('IFC4'));\n",
                         (struct request){0});
    assert_contains(reply.text, "starts with ISO-10303-21");
}

TEST(a_stray_quote_does_not_swallow_the_rows_up_to_the_next_quote)
{
    given_project();
    assert_has(import("Code,Name,Type\nA,\"Big crane,plant\nB,\"Pump\",plant\n"),
               "{'status': 400, 'line': 2}");
    assert_has(import("Code,Type,Name\nP,material,\"Pipe\nbent\"\xC2\xA0\n"), "{'created': 1}");
    assert_has(
        import("Code,Name,Type\r\r\nA,\"Big\r\ncrane\" ,plant\r\r\nB,12\" pipe,material\rC,x,?"),
        "{'errors': [{'row': 4, 'column': 'Type'}]}");
}
