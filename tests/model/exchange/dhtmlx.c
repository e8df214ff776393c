#include "tests/plans.h"

#define CHART "/export?format=dhtmlx"
#define TASK_LINE(number, id, name)                                                                \
    "#" #number "=IFCTASK('" id "',$,'" name "',$,$,$,$,$,$,.F.,$,$,$);\n"
#define NESTS_LINE(number, parent, child)                                                          \
    "#" #number "=IFCRELNESTS('00000000000000000000" #number "',$,$,$,#" #parent ",(#" #child      \
    "));\n"
#define ID_A "000000000000000000000A"
#define ID_B "000000000000000000000B"
#define ID_C "000000000000000000000C"

TEST(a_chart_has_each_task_of_a_circular_nesting_once_and_below_a_root)
{
    given_model(PROJECT_LINE TASK_LINE(2, ID_A, "A") TASK_LINE(3, ID_B, "B") TASK_LINE(4, ID_C, "C")
                    NESTS_LINE(10, 2, 3) NESTS_LINE(11, 3, 2) NESTS_LINE(12, 4, 4));
    json_t *tasks = at(GET(CHART), "tasks");
    assert_int_equal(json_array_size(tasks), 3);
    assert_has(at(tasks, "0"), "{'id': '" ID_A "', 'parent': 0}");
    assert_has(at(tasks, "1"), "{'id': '" ID_B "', 'parent': '" ID_A "'}");
    assert_has(at(tasks, "2"), "{'id': '" ID_C "', 'parent': 0}");
}

TEST(a_chart_gives_its_own_id_to_a_task_whose_global_id_repeats_or_holds_a_quote)
{
    given_model(PROJECT_LINE TASK_LINE(2, ID_A, "First") TASK_LINE(3, ID_A, "Second") TASK_LINE(
        4, "a\"b", "Third") "#5=IFCRELSEQUENCE('" ID_B "',$,$,$,#2,#3,$,.FINISH_START.,$);\n");
    json_t *chart = GET(CHART);
    assert_has(at(chart, "tasks.0"), "{'id': '" ID_A "', 'text': 'First'}");
    assert_has(at(chart, "tasks.1"), "{'id': 'entity-3', 'text': 'Second'}");
    assert_has(at(chart, "tasks.2"), "{'id': 'entity-4', 'text': 'Third'}");
    assert_has(at(chart, "links.0"), "{'source': '" ID_A "', 'target': 'entity-3'}");
}

TEST(an_undated_task_stands_on_the_first_day_of_a_chart)
{
    given_project();
    task("LATER", "'name': 'Later'");
    assert_has(at(GET(CHART), "tasks.0"),
               "{'unscheduled': true, 'start_date': '01-01-1970 00:00'}");
    task_lasting("A", "P2D");
    json_t *chart = GET(CHART);
    assert_has(at(chart, "tasks.0"), "{'unscheduled': true, 'type': 'task', 'start_date': "
                                     "'01-03-2027 08:00', 'end_date': '01-03-2027 08:00'}");
    assert_has(at(chart, "tasks.1"), "{'unscheduled': null, 'start_date': '01-03-2027 08:00', "
                                     "'end_date': '02-03-2027 17:00', 'schedule_duration': 'P2D'}");
}

TEST(an_undated_summary_spans_its_children_in_a_chart)
{
    given_model(PROJECT_LINE TASK_LINE(2, ID_A, "Top") TASK_LINE(
        3, ID_B, "Middle") "#4=IFCTASK('" ID_C "',$,'Leaf',$,$,$,$,$,$,.F.,$,#5,$);\n"
                           "#5=IFCTASKTIME($,$,$,$,$,'2027-03-01T08:00:00','2027-03-03T17:00:00',$,"
                           "$,$,$,$,$,$,$,$,$,$,$,$);\n" NESTS_LINE(10, 2, 3) NESTS_LINE(11, 3, 4));
    assert_has(at(GET(CHART), "tasks.0"), "{'type': 'project', 'unscheduled': null, 'start_date': "
                                          "'01-03-2027 08:00', 'end_date': '03-03-2027 17:00'}");
}

TEST(a_chart_numbers_the_four_link_types_and_counts_lags_in_days)
{
    static const char *const cases[][3] = {
        {"FINISH_START", "P2D", "'type': '0', 'lag': 2"},
        {"START_START", "PT4H", "'type': '1', 'lag': 0.5"},
        {"FINISH_FINISH", "-P1D", "'type': '2', 'lag': -1"},
        {"START_FINISH", "P1W", "'type': '3', 'lag': 5"},
    };
    given_project();
    task_lasting("A", "P5D");
    task_lasting("B", "P1D");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        task("B", scratch_format(
                      "'predecessors': [{'task': 'code:A', 'sequenceType': '%s', 'timeLag': '%s'}]",
                      cases[i][0], cases[i][1]));
        assert_json(at(GET(CHART), "links"),
                    scratch_format("[{'id': 1, 'source': %s, 'target': %s, %s}]",
                                   id_of("/tasks/code:A"), id_of("/tasks/code:B"), cases[i][2]));
    }
}

TEST(a_chart_assigns_the_pool_of_an_allocation)
{
    given_project();
    task_lasting("A", "P5D");
    resource("POOL", LABOUR, "'usage': {'scheduleUsage': 4}");
    resource("ON-A", LABOUR,
             "'parent': 'code:POOL', 'tasks': ['code:A'], 'usage': {'scheduleUsage': 3}");
    json_t *chart = GET(CHART);
    assert_int_equal(json_array_size(at(chart, "resources")), 1);
    assert_int_equal(json_array_size(at(chart, "assignments")), 1);
    assert_has(at(chart, "assignments.0"),
               scratch_format("{'task_id': %s, 'resource_id': %s, 'value': 3}",
                              id_of("/tasks/code:A"), id_of("/resources/code:POOL")));
}
