/* `before`, `after` and `sort=outline`. */
#include "tests/plans.h"

static const char *outline_of(const char *collection)
{
    return codes(scratch_format("/%s?sort=outline&limit=1000", collection));
}

/* A(A1 A2) B(B1) C, made in another order. */
static void given_tree(void)
{
    given_project();
    for (const char *const *code = NAMES("A", "B", "C", "B1", "A1", "A2"); *code; code++) {
        task_lasting(*code, "P1D");
        task(*code, (*code)[1]
                        ? scratch_format("'name': 'Task %s', 'parent': 'code:%c'", *code, **code)
                        : scratch_format("'name': 'Task %s'", *code));
    }
}

TEST(the_outline_has_each_parent_before_all_below_it)
{
    given_tree();
    assert_text(outline_of("tasks"), "A A1 A2 B B1 C");
    assert_text(codes("/tasks?sort=-outline"), "C B1 B A2 A1 A");
    assert_text(codes("/tasks?sort=outline&parent=none&limit=2&offset=1"), "B C");
    assert_text(codes("/tasks"), "A B C B1 A1 A2");
    EXPECT(400, "GET /tasks?fields=outline", NULL);
    EXPECT(400, "GET /tasks?sort=outline.name", NULL);
    EXPECT(400, "GET /calendars?sort=outline", NULL);
}

TEST(before_and_after_place_a_task_among_its_siblings)
{
    given_tree();
    static const char *const steps[][3] = {
        {"A2", "'before': 'code:A1'", "A A2 A1 B B1 C"},
        {"C", "'before': 'code:A'", "C A A2 A1 B B1"},
        {"A", "'after': 'code:B'", "C B B1 A A2 A1"},
        {"N", "'after': 'code:A2'", "C B B1 A A2 N A1"},
        {"LAST", "'name': 'Last'", "C B B1 A A2 N A1 LAST"},
        {"M", "'before': 'code:B'", "C M B B1 A A2 N A1 LAST"},
        {"B1", "'after': 'code:LAST'", "C M B A A2 N A1 LAST B1"},
        {"C", "'before': 'code:N', 'parent': 'code:A'", "M B A A2 C N A1 LAST B1"},
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        assert_has(task(steps[i][0], steps[i][1]), "{'before': null, 'after': null}");
        assert_text(outline_of("tasks"), steps[i][2]);
        int64_t placed = revision();
        task(steps[i][0], steps[i][1]);
        assert_int_equal(revision(), placed);
    }
    assert_has(GET("/validation"), "{'errors': 0}");
    restart();
    assert_text(outline_of("tasks"), "M B A A2 C N A1 LAST B1");
}

TEST(a_place_that_can_not_be_is_refused)
{
    given_tree();
    REFUSED(422, "/after", "PATCH /tasks/code:A", "{'before': 'code:B', 'after': 'code:C'}");
    REFUSED(422, "/before", "PATCH /tasks/code:A", "{'before': 'code:A'}");
    REFUSED(422, "/before", "PATCH /tasks/code:A", "{'before': 'code:A1'}");
    REFUSED(422, "/before", "PATCH /tasks/code:A", "{'before': 'code:NONE'}");
    REFUSED(422, "/before", "PATCH /tasks/code:A", "{'before': 3}");
    REFUSED(422, "/after", "POST /tasks", "{'after': 'code:A1', 'parent': 'code:B'}");
    REFUSED(422, "/after", "POST /tasks", "{'after': 'code:A1', 'parent': null}");
    REFUSED(422, "/after", "POST /tasks", "{'after': 'code:C', 'parent': 'code:B'}");
    REFUSED(422, "/after", "POST /calendars", "{'after': 'code:STANDARD'}");
}

TEST(a_task_that_becomes_a_root_joins_the_schedule_of_its_sibling)
{
    given_tree();
    OK("PUT /schedules/code:S", "{}");
    task("A", "'schedule': 'code:S'");
    task("B", "'schedule': 'code:S'");
    assert_json(at(task("A1", "'before': 'code:A'"), "schedule"), id_of("/schedules/code:S"));
    assert_json(at(GET("/schedules/code:S"), "assigned.0"), id_of("/tasks/code:A1"));
    assert_has(task("C", "'before': 'code:A'"), "{'schedule': null}");
}

TEST(a_move_can_be_tried_and_reverted)
{
    given_tree();
    OK("PATCH /tasks/code:C?dryRun=true", "{'before': 'code:A'}");
    assert_text(outline_of("tasks"), "A A1 A2 B B1 C");
    for (const char *const *move = NAMES("'before': 'code:A'", "'before': 'code:A2'"); *move;
         move++) {
        task("C", *move);
        assert_contains(printed(GET(scratch_format("/changes?since=%d", (int)revision() - 1))),
                        "\"identification\":\"C\"");
        OK(scratch_format("POST /changes/%d/revert", (int)revision()), NULL);
        assert_text(outline_of("tasks"), "A A1 A2 B B1 C");
    }
}

/* The names first come in that order. */
static void assert_in_order(const char *text, const char *const *names)
{
    const char *latest = text;
    for (; *names; names++) {
        const char *found = strstr(text, *names);
        assert_text(found && found > latest ? *names : "out of order", *names);
        latest = found;
    }
}

static void given_moved_rows(void)
{
    given_tree();
    for (const char *const *code = NAMES("P", "Q", "Q1", "Q2"); *code; code++)
        resource(*code, LABOUR,
                 scratch_format("'name': 'Pool %s.', 'usage': {'scheduleUsage': 1}%s", *code,
                                (*code)[1] ? ", 'parent': 'code:Q'" : ""));
    GET("/export?format=dhtmlx"); /* so that a plan is kept from before the moves */
    task("C", "'before': 'code:A'");
    task("A2", "'before': 'code:A1'");
    resource("Q2", LABOUR, "'before': 'code:Q1'");
    GET("/export?format=dhtmlx");
    resource("Q", LABOUR, "'before': 'code:P'");
    assert_text(outline_of("resources"), "Q Q2 Q1 P");
}

TEST(every_export_of_rows_has_them_in_their_order)
{
    given_moved_rows();
    for (const char *const *format = NAMES("dhtmlx", "mspdi", "xer", "p6xml", "csv"); *format;
         format++) {
        const char *text = send_json(scratch_format("GET /export?format=%s", *format), NULL).text;
        assert_in_order(text, NAMES("Pool Q.", "Pool Q2.", "Pool Q1.", "Pool P."));
        if (!text_equal(*format, "csv"))
            assert_in_order(text, NAMES("Task C", "Task A2", "Task A1", "Task B1"));
    }
}

TEST(a_model_that_is_exported_and_imported_keeps_the_order)
{
    given_moved_rows();
    for (const char *const *format = NAMES("ifc", "ifcxml", "ifcjson"); *format; format++) {
        const char *text = send_json(scratch_format("GET /export?format=%s", *format), NULL).text;
        for (const char *const *mode = NAMES("replace", "update"); *mode; mode++) {
            const char *line = scratch_format("POST /import?mode=%s", *mode);
            assert_int_equal(send_request(line, text, (struct request){0}).response.status, 200);
            assert_text(outline_of("tasks"), "C A A2 A1 B B1");
            assert_text(outline_of("resources"), "Q Q2 Q1 P");
        }
    }
}

TEST(the_update_of_a_schedule_brings_its_order_of_roots)
{
    given_tree();
    const char *first = send_json("GET /export?format=mspdi", NULL).text;
    send_request("POST /v1/projects/q/import", first, (struct request){0});
    OK("PATCH /v1/projects/q/tasks/code:C", "{'before': 'code:A'}");
    assert_text(codes("/v1/projects/q/tasks?sort=outline"), "C A A1 A2 B B1");
    const char *second = send_json("GET /v1/projects/q/export?format=mspdi", NULL).text;
    send_request("POST /v1/projects/r/import", first, (struct request){0});
    send_request("POST /v1/projects/r/import?mode=update", second, (struct request){0});
    assert_text(codes("/v1/projects/r/tasks?sort=outline"), "C A A1 A2 B B1");
}

TEST(random_moves_give_the_order_that_a_plain_list_gets)
{
    enum {
        COUNT = 7
    };
    given_project();
    char rows[COUNT + 1] = "ABCDEFG";
    for (size_t i = 0; i < COUNT; i++) {
        task(scratch_text(rows + i, 1), "");
        resource(scratch_text(rows + i, 1), LABOUR, "'name': 'R'");
    }
    random_seed(7);
    for (int step = 0; step < 60; step++) {
        size_t from = random_below(COUNT);
        size_t to = random_below(COUNT - 1);
        bool is_after = random_below(2);
        char moved = rows[from];
        memmove(rows + from, rows + from + 1, COUNT - from);
        const char *place =
            scratch_format("'%s': 'code:%c'", is_after ? "after" : "before", rows[to]);
        to += is_after;
        memmove(rows + to + 1, rows + to, COUNT - to);
        rows[to] = moved;
        task(scratch_text(&moved, 1), place);
        resource(scratch_text(&moved, 1), LABOUR, place);
        const char *expected = scratch_format("%c %c %c %c %c %c %c", rows[0], rows[1], rows[2],
                                              rows[3], rows[4], rows[5], rows[6]);
        assert_text(outline_of("tasks"), expected);
        assert_text(outline_of("resources"), expected);
    }
}
