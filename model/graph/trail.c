#include "model/graph/trail.h"

#include <stdatomic.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/base/unwind.h"
#include "model/graph/records.h"

/* Past that many steps, following them costs as much as starting again. */
static size_t most_steps(const struct graph *graph)
{
    return 1024 + graph->entity_count / 8;
}

static void add_step(struct graph *graph, struct trail_step step)
{
    if (graph->trail.count >= 2 * most_steps(graph)) {
        size_t kept = most_steps(graph);
        memmove(graph->trail.items, graph->trail.items + graph->trail.count - kept,
                kept * sizeof step);
        graph->trail.count = kept;
    }
    VECTOR_PUSH(&graph->trail, step);
    graph->version++;
}

void trail_note(struct graph *graph, entity_id id, ifc_type type, ifc_attribute attribute)
{
    add_step(graph, (struct trail_step){id, type, attribute, false});
}

void trail_note_links(struct graph *graph, ifc_type source, struct value value)
{
    if (value.kind == VALUE_REFERENCE)
        add_step(graph, (struct trail_step){value.id, source, ATTR_NONE, true});
    for (size_t i = 0; i < value.count; i++) {
        if (value.items[i].kind)
            trail_note_links(graph, source, value.items[i]);
    }
}

void trail_free(struct graph *graph)
{
    for (enum memo_kind kind = 0; kind < MEMO_KINDS; kind++)
        trail_keep_memo(graph, kind, NULL);
    memory_free(graph->trail.items);
}

uint64_t trail_version(const struct graph *graph)
{
    return graph->version;
}

bool trail_since(const struct graph *graph, uint64_t version, const struct trail_step **steps,
                 size_t *count)
{
    *count = graph->version - version;
    if (*count > graph->trail.count)
        return false;
    *steps = *count ? graph->trail.items + graph->trail.count - *count : NULL;
    return true;
}

static void release(void *thing)
{
    struct memo *memo = thing;
    memo->release(memo);
}

struct memo *trail_take_memo(const struct graph *graph, enum memo_kind kind)
{
    struct memo *memo = atomic_exchange(&((struct graph *)graph)->memos[kind], NULL);
    if (memo)
        unwind_guard(memo, release);
    return memo;
}

void trail_seal_memo(struct memo *memo)
{
    memo->is_sealed = true;
    unwind_hand_over(memo);
    unwind_guard(memo, release);
}

void trail_keep_memo(const struct graph *graph, enum memo_kind kind, struct memo *memo)
{
    if (memo && memo->is_sealed)
        unwind_unguard(memo);
    else if (memo)
        unwind_hand_over(memo);
    struct memo *other = atomic_exchange(&((struct graph *)graph)->memos[kind], memo);
    if (other)
        other->release(other);
}
