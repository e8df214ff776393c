#include "tests/model/exchange/sheets/sheets.h"

#define HOURS "Employee,Date,Hours\nW1,2027-03-29,8\n"

TEST(every_reply_to_a_sheet_says_what_was_understood)
{
    static const char understood[] =
        "{'kind': 'timesheet', 'columns': [{'header': 'Employee', 'readAs': 'resource'}, "
        "{'header': "
        "'Date', 'readAs': 'date'}, {'header': 'Time (min)', 'readAs': 'hours', 'unit': 'minute'}, "
        "{'header': 'Miles', 'readAs': null}]}";
    static const char header[] = "Employee,Date,Time (min),Miles\n";
    given_workers();
    json_t *reply = send_sheet("?dryRun=true", scratch_format("%sW1,2027-03-29,60,12\n", header));
    assert_has(reply, understood);
    assert_contains(payload_member_text(at(reply, "warnings.1"), "detail"), "nothing: Miles.");
    reply = send_sheet("", scratch_format("%sW9,2027-03-29,60,12\n", header));
    assert_has(reply, understood);
    assert_text(outcome_of(reply), "422 Employee");
    assert_has(send_sheet("", "a,b\n1,2\n"),
               "{'status': 400, 'columns': [{'header': 'a'}, {'header': 'b'}]}");
    assert_text(booked_so_far(), "0 h, 0");
}

TEST(a_weekly_row_books_each_of_its_days)
{
    given_workers();
    send_sheet("", "Code,Week ending,Mon,Tue,Wed,Thu,Fri,Cost\nW1,2027-04-02,8,8,8,,6,1000\n");
    assert_has(GET("/entries"),
               "{'items': [{'date': '2027-03-29', 'cost': 266.67}, {'date': '2027-03-30', "
               "'cost': 266.66}, {'date': '2027-03-31'}, {'date': '2027-04-02', 'cost': 200}]}");
    assert_text(outcome_of(send_sheet("?dryRun=true", HOURS "W1,2027-03-30,4\n")),
                "invoice-kept, day-replaced");
    send_sheet("", "Code;Semaine;Di;Lu;Ma;Me;Je;Ve;Sa;Coût\nW1;2027-W13;1;;;;8;;;\n");
    assert_has(GET("/entries"), "{'items': [{'date': '2027-03-28'}, {'date': '2027-04-01'}]}");
}

TEST(a_timesheet_replaces_its_days_and_says_so_unless_it_is_added)
{
    static const char late[] = "Employee,Date,Overtime\nW1,2027-03-29,2\n";
    given_workers();
    send_sheet("", HOURS);
    json_t *reply = send_sheet("?dryRun=true", late);
    assert_text(outcome_of(reply), "day-replaced");
    assert_has(reply, "{'replaced': [{'identification': 'W1', 'date': '2027-03-29', 'workHours': "
                      "8, 'cost': 400}]}");
    assert_text(outcome_of(send_sheet("?mode=add", late)), "");
    assert_text(booked_so_far(), "10 h, 550");
    assert_text(outcome_of(send_sheet("?mode=add&dryRun=true", late)), "same-entry-again");
    send_sheet("?mode=add", "Employee,Date,Hours\nW1,2027-03-29,-1:30\n");
    assert_text(booked_so_far(), "8.5 h, 475");
    send_sheet("", late);
    assert_text(booked_so_far(), "2 h, 150");
}

TEST(a_timesheet_that_is_sent_again_keeps_the_prices_of_the_rows_that_are_the_same)
{
    given_workers();
    send_sheet("", "Employee,Date,Hours,Note\nW1,2027-03-29,5,Studs\nW1,2027-03-29,3,Sills\n");
    send_sheet("?mode=add", "Employee,Date,Cost\nW1,2027-03-29,35\n");
    send_sheet("", "Code,Rate\nW1,100\n");
    send_sheet("", "Employee,Date,Hours,Note\nW1,2027-03-29,4,Sills\nW1,2027-03-29,5,Studs\n");
    assert_text(booked_so_far(), "9 h, 685");
}

TEST(rows_with_ids_are_entries_under_those_ids)
{
    static const char header[] = "ID,Employee,Date,Task,Reg,OT,Cost code,Note\n";
    given_workers();
    OK("PUT /tasks/code:T2", "{'name': 'Roof'}");
    assert_has(
        send_sheet(
            "", scratch_format(
                    "%sTS-1,W1,2027-03-29,roof,8,2,03.20,Felt\n1,W2,2027-03-29,T1,4,,,\n", header)),
        "{'created': 2}");
    assert_has(
        GET("/entries/TS-1"),
        scratch_format("{'task': %s, 'cost': 550, 'classification': '03.20', 'note': 'Felt'}",
                       id_of("/tasks/code:T2")));
    assert_has(send_sheet("", send_json("GET /entries?format=csv", NULL).text),
               "{'kind': 'timesheet', 'created': 0, 'updated': 0}");
    assert_text(
        outcome_of(send_sheet("", scratch_format("%sTS-1,W1,2027-03-30,Gable,6,,,\n", header))),
        "unknown-task, entry-moved");
    assert_text(booked_so_far(), "10 h, 460");
    assert_text(outcome_of(send_sheet("", scratch_format("%s1,W2,2027-04-05,,8,,,\n", header))),
                "422 ID");
    assert_text(read_as(send_sheet("", "ID,Name,Date,Hours\nW1,Worker One,2027-04-01,8\n")),
                "code, name, date, hours");
}

TEST(a_timesheet_finds_a_resources_own_rates_and_the_person_who_fulfils_it)
{
    given_workers();
    OK("POST /resources/code:W1/rates", "{'name': 'Double time', 'appliedValue': 100}");
    OK("POST /resources/code:W1/rates",
       "{'name': 'Standby', 'appliedValue': 20, 'condition': 'Idle'}");
    OK("PUT /actors/code:ANN", "{'name': 'Ann Lee', 'kind': 'person'}");
    OK("PATCH /resources/code:W2", "{'fulfilledBy': ['code:ANN']}");
    send_sheet("", "Employee,Date,Reg,OT 1.5,DT,Standby hrs\nW1,2027-03-29,8,2,1,1\nAnn "
                   "Lee,2027-03-29,1,,,\n");
    assert_text(booked_so_far(), "13 h, 710");
}

TEST(each_template_is_read_as_its_kind_and_every_csv_has_a_byte_order_mark)
{
    given_demo();
    for (const char *const *kind = NAMES("resources", "timesheet", "tasks", "bill"); *kind;
         kind++) {
        const char *text = send_json(scratch_format("GET /v1/template?kind=%s", *kind), NULL).text;
        assert_true(text_starts_with(text, "\xEF\xBB\xBF"));
        assert_has(send_sheet("", text),
                   scratch_format("{'kind': '%s', 'created': 0, 'warnings': []}", *kind));
    }
    for (const char *const *path =
             NAMES("export", "cost", "load", "entries", "resources/code:FIX/actuals");
         *path; path++)
        assert_true(text_starts_with(
            send_json(scratch_format("GET /%s?format=csv", *path), NULL).text, "\xEF\xBB\xBF"));
}
