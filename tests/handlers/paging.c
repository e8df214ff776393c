#include "tests/api.h"

static void given_tasks(const char *names)
{
    given_project();
    for (; *names; names++)
        OK(scratch_format("PUT /tasks/code:%c", *names), scratch_format("{'name': '%c'}", *names));
}

TEST(a_sorted_list_that_is_kept_between_pages_follows_each_edit)
{
    given_tasks("DBEAC");
    assert_text(codes("/tasks?sort=name&limit=2"), "A B");
    assert_text(codes("/tasks?sort=name&limit=2&offset=2"), "C D");
    OK("PATCH /tasks/code:A", "{'name': 'Z'}");
    assert_text(codes("/tasks?sort=name&limit=2&offset=2"), "D E");
    OK("PATCH /tasks/code:B?dryRun=true", "{'name': 'Y'}");
    assert_text(codes("/tasks?sort=name&limit=2"), "B C");
}

TEST(lists_that_are_paged_side_by_side_keep_their_own_items)
{
    given_tasks("DBEAC");
    static const char *const lists[][2] = {{"/tasks?sort=name", "B"},
                                           {"/tasks?sort=-name", "D"},
                                           {"/tasks?q=", "B"},
                                           {"/tasks?q=E", ""},
                                           {"/tasks?sort=-identification", "D"},
                                           {"/resources?sort=name", ""},
                                           {"/tasks?sort=outline", "B"}};
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < COUNT_OF(lists); i++) {
            GET(scratch_format("%s&limit=1", lists[i][0]));
            assert_text(codes(scratch_format("%s&limit=1&offset=1", lists[i][0])), lists[i][1]);
        }
    }
}
