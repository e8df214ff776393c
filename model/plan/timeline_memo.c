#include "model/plan/timeline_memo.h"

#include "model/base/memory.h"
#include "model/graph/trail.h"

struct timeline_memo {
    struct memo memo;
    struct timeline_cache timelines;
};

static void release(struct memo *memo)
{
    timeline_cache_clear(&((struct timeline_memo *)memo)->timelines);
    memory_free(memo);
}

struct timeline_cache *timeline_memo_take(const struct graph *graph)
{
    struct timeline_memo *kept = (struct timeline_memo *)trail_take_memo(graph, MEMO_TIMELINES);
    if (kept && kept->memo.version == trail_version(graph))
        return &kept->timelines;
    if (kept)
        release(&kept->memo);
    struct timeline_memo *fresh = memory_zeroed(sizeof *fresh);
    fresh->memo = (struct memo){.release = release, .version = trail_version(graph)};
    fresh->timelines.graph = graph;
    return &fresh->timelines;
}

void timeline_memo_return(struct timeline_cache *timelines)
{
    struct memo *memo =
        (struct memo *)((char *)timelines - offsetof(struct timeline_memo, timelines));
    if (timelines->budget.exhausted)
        release(memo);
    else
        trail_keep_memo(timelines->graph, MEMO_TIMELINES, memo);
}
