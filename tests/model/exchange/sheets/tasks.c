#include "tests/model/exchange/plans.h"
#include "tests/model/exchange/sheets/sheets.h"

static const char programme[] =
    "ID,Task Name,Outline Level,Duration,Start,Finish,Predecessors,Resource Names,% Complete\n"
    "1,Shell,1,12 days,Mon 01/03/27,Tue 16/03/27,,,20%\n"
    "2,Dig,2,3 days,Mon 01/03/27,Wed 03/03/27,,Excavator,100%\n"
    "3,Pour,2,1 wk,Mon 08/03/27,Fri 12/03/27,2FS+2d,\"Mason[200%],Concrete[12 m3]\",0%\n"
    "4,Strip,2,1 day?,Tue 16/03/27,Tue 16/03/27,3,Mason,0%\n"
    "5,Done,1,0 days,Tue 16/03/27,Tue 16/03/27,\"4,3SS+50%\",,0%\n";

TEST(a_task_list_gives_tasks)
{
    given_project();
    assert_has(send_sheet("", "ID,Task Name,Duration,Start,Finish,Predecessors\n1,Frame,5 "
                              "days,2027-03-01,2027-03-05,\n"),
               "{'kind': 'tasks', 'created': 1, 'warnings': []}");
    assert_has(GET("/tasks/code:1"), "{'name': 'Frame', 'finish': '2027-03-05T17:00:00', "
                                     "'taskTime': {'scheduleDuration': 'P5D'}}");
}

TEST(a_programme_brings_its_tree_links_resources_and_progress)
{
    given_project();
    send_sheet("",
               "Code,Name,Type,Rate,Unit\nM,Mason,labour,50,hour\nC,Concrete,material,100,m3\n");
    assert_text(outcome_of(send_sheet("?type=equipment", programme)), "resource-created");
    assert_text(codes("/tasks?parent=code:1"), "2 3 4");
    assert_has(GET("/tasks/code:1"), "{'finish': '2027-03-16T17:00:00'}");
    assert_has(GET("/tasks/code:2"), "{'taskTime': {'completion': 1}}");
    assert_has(GET("/tasks/code:3"), "{'start': '2027-03-08T08:00:00', 'notBefore': null, "
                                     "'predecessors': [{'timeLag': 'P2D'}]}");
    assert_has(GET("/tasks/code:4"),
               "{'start': '2027-03-16T08:00:00', 'notBefore': '2027-03-16T08:00:00'}");
    assert_has(GET("/tasks/code:5"), "{'isMilestone': true, 'notBefore': null, 'predecessors': "
                                     "[{}, {'sequenceType': 'START_START', 'timeLag': 0.5}]}");
    assert_has(GET("/cost"), "{'total': 5600}");
    assert_has(send_sheet("", programme), "{'created': 0, 'updated': 0, 'warnings': []}");
}

TEST(a_programme_may_have_wbs_codes_and_be_in_german)
{
    given_project();
    assert_text(
        outcome_of(send_sheet("", "PSP;Vorgangsname;Dauer;Anfang;Vorgänger\n1;Rohbau;;;\n1.1;"
                                  "Aushub;2 Tage;01.03.2027;\n1.2;Sohle;1,5 Tage;;2EA+0,5 Tage\n")),
        "");
    assert_has(GET("/tasks"),
               "{'items': [{'name': 'Rohbau', 'finish': '2027-03-04T17:00:00'}, {}, {}]}");
    send_sheet(
        "", "Activity ID,Activity Name,WBS Code,Original Duration,Start,Predecessor Details\n"
            "A10,Dig,P.CIV,2,01-Mar-27 A,\nA-20,Pour,P.CIV,3,,A10: SS 1\nA30,Wire,P.EL,1,,A-20\n");
    assert_text(codes("/tasks?parent=code:P"), "P.CIV P.EL");
    assert_has(GET("/tasks/code:A30"), "{'start': '2027-03-05T08:00:00'}");
}

TEST(a_task_list_says_where_it_is_wrong_or_can_not_be_followed)
{
    given_project();
    assert_text(outcome_of(send_sheet("", "ID,Name,Duration,Predecessors\n1,A,2d,9\n")),
                "422 Predecessors");
    assert_text(outcome_of(send_sheet("", "ID,Name,Duration\n1,A,soon\n")), "422 Duration");
    assert_text(outcome_of(send_sheet("", "ID,Name,Duration\n1,A,1\n1,B,1\n")), "422 ID");
    assert_text(outcome_of(send_sheet("", "ID,Name,Duration,Predecessors\n1,A,2d,2\n2,B,2d,1\n")),
                "422");
    assert_text(outcome_of(send_sheet("", "Task,Days,Start,End\nA,2,2027-03-01,2027-03-09\n")),
                "dates-differ");
}

TEST(tasks_export_as_a_sheet_and_come_back_as_updates)
{
    given_demo();
    int64_t before = revision();
    assert_has(send_sheet("", exported_sheet("&kind=tasks")),
               "{'kind': 'tasks', 'updated': 0, 'warnings': []}");
    assert_int_equal(revision(), before);
    OK("DELETE ", NULL);
    send_sheet("", programme);
    const char *sheet =
        with_replaced(exported_sheet("&kind=tasks"), "Dig,2,3 days", "Dig,2,4 days");
    assert_has(send_sheet("", with_replaced(sheet, "Mason[200%]", "Mason[300%]")),
               "{'created': 0, 'updated': 2}");
    assert_has(GET("/tasks/code:3"), "{'start': '2027-03-09T08:00:00', 'notBefore': null}");
    sheet = exported_sheet("&kind=tasks");
    assert_contains(sheet, "Mason[300%]");
    OK("DELETE ", NULL);
    send_sheet("", sheet);
    assert_text(exported_sheet("&kind=tasks"), sheet);
}
