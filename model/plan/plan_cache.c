#include "model/plan/plan_cache.h"

#include "model/base/memory.h"
#include "model/graph/trail.h"
#include "model/plan/staleness.h"

struct plan_cache {
    struct memo memo;
    struct arena arena;
    struct timeline_cache timelines;
    struct plan plan;
    struct pricing pricing; /* has no plan until it is asked for */
    bool is_whole;
    size_t reread; /* resources so far; their earlier copies stay in the arena */
    int64_t spent; /* of the timelines' budget, when the cache was taken */
};

static void release(struct memo *memo)
{
    struct plan_cache *cache = (struct plan_cache *)memo;
    pricing_free(&cache->pricing);
    plan_free(&cache->plan);
    timeline_cache_clear(&cache->timelines);
    arena_free(&cache->arena);
    memory_free(cache);
}

static struct plan_cache *read_anew(const struct graph *graph, entity_id root, struct error *error)
{
    struct plan_cache *cache = memory_zeroed(sizeof *cache);
    cache->memo = (struct memo){.release = release, .version = trail_version(graph)};
    cache->timelines.graph = graph;
    cache->is_whole = !root;
    struct arena *outer = arena_enter(&cache->arena);
    plan_read(&cache->plan, &cache->timelines, root, error);
    arena_enter(outer);
    return cache;
}

/* The graph's trail says which resources the edits since the cache's version have reached. Those
 * are read and priced again, in place. That can't follow a tree that has changed its shape. It also
 * leaves the old data in the arena, so once it has read as many resources as the plan has, the
 * cache is given up. False if it has to be read anew. */
static bool bring_up_to_date(struct plan_cache *cache)
{
    const struct graph *graph = cache->timelines.graph;
    size_t count = cache->plan.resources.count;
    struct staleness stale =
        staleness_since(graph, cache->memo.version, cache->timelines.has_status_date);
    cache->memo.version = trail_version(graph);
    if (stale.is_total || stale.is_restructured || cache->reread > count)
        return false;
    if (!stale.resources.count)
        return true;
    bool *is_reread = scratch_zeroed(count);
    struct arena *outer = arena_enter(&cache->arena);
    bool is_sound = plan_reread(&cache->plan, stale.resources, is_reread);
    if (is_sound && cache->pricing.plan)
        pricing_update(&cache->pricing, is_reread);
    arena_enter(outer);
    for (size_t i = 0; i < count; i++)
        cache->reread += is_reread[i];
    return is_sound && !cache->timelines.budget.exhausted;
}

struct plan_cache *plan_cache_take(const struct graph *graph, entity_id root, struct error *error)
{
    struct plan_cache *cache = (struct plan_cache *)trail_take_memo(graph, MEMO_PLAN);
    if (cache && !bring_up_to_date(cache)) {
        release(&cache->memo);
        cache = NULL;
    }
    if (!cache)
        cache = read_anew(graph, root, error);
    cache->spent = cache->timelines.budget.spent;
    return cache;
}

const struct plan *plan_cache_plan(const struct plan_cache *cache)
{
    return &cache->plan;
}

const struct pricing *plan_cache_pricing(struct plan_cache *cache)
{
    if (!cache->pricing.plan) {
        struct arena *outer = arena_enter(&cache->arena);
        cache->pricing = pricing_run(&cache->plan);
        arena_enter(outer);
    }
    return &cache->pricing;
}

bool plan_cache_return(struct plan_cache *cache, bool chose_dates, struct error *error)
{
    bool is_sound = !error->code && timeline_cache_check(&cache->timelines, error);
    /* Far-off dates must not use up the years that a later request can ask about. */
    bool has_strayed = chose_dates && cache->timelines.budget.spent != cache->spent;
    if (is_sound && cache->is_whole && !has_strayed)
        trail_keep_memo(cache->timelines.graph, MEMO_PLAN, &cache->memo);
    else
        release(&cache->memo);
    return is_sound;
}
