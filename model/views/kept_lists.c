#include "model/views/kept_lists.h"

#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/graph/trail.h"

enum {
    MOST_LISTS = 4
};

struct kept_lists {
    struct memo memo;
    const struct graph *graph;
    struct kept_list items[MOST_LISTS]; /* the one that was found last comes last */
    size_t count;
};

static void release(struct memo *memo)
{
    struct kept_lists *lists = (struct kept_lists *)memo;
    while (lists->count)
        kept_lists_drop_latest(lists);
    memory_free(lists);
}

struct kept_lists *kept_lists_take(const struct graph *graph)
{
    struct memo *memo = trail_take_memo(graph, MEMO_LISTS);
    if (memo && memo->version == trail_version(graph))
        return (struct kept_lists *)memo;
    if (memo)
        release(memo);
    struct kept_lists *lists = memory_zeroed(sizeof *lists);
    lists->memo = (struct memo){.release = release, .version = trail_version(graph)};
    lists->graph = graph;
    return lists;
}

void kept_lists_return(struct kept_lists *lists)
{
    if (lists->count)
        trail_keep_memo(lists->graph, MEMO_LISTS, &lists->memo);
    else
        release(&lists->memo);
}

static struct kept_list *move_to_end(struct kept_lists *lists, size_t position)
{
    struct kept_list moved = lists->items[position];
    for (size_t i = position + 1; i < lists->count; i++)
        lists->items[i - 1] = lists->items[i];
    lists->items[lists->count - 1] = moved;
    return &lists->items[lists->count - 1];
}

struct kept_list *kept_lists_find(struct kept_lists *lists, const char *name)
{
    for (size_t i = 0; i < lists->count; i++) {
        if (text_equal(lists->items[i].name, name))
            return move_to_end(lists, i);
    }
    if (lists->count == MOST_LISTS) {
        move_to_end(lists, 0);
        kept_lists_drop_latest(lists);
    }
    struct kept_list *list = &lists->items[lists->count++];
    *list = (struct kept_list){0};
    struct arena *outer = arena_enter(&list->arena);
    list->name = scratch_copy(name);
    arena_enter(outer);
    return list;
}

void kept_lists_drop_latest(struct kept_lists *lists)
{
    arena_free(&lists->items[--lists->count].arena);
}
