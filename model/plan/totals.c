#include "model/plan/totals.h"

#include <math.h>

#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/plan/plan_cache.h"
#include "model/plan/task_progress.h"

struct total_cost totals_cost(const struct graph *graph)
{
    struct total_cost total = {.scale = 1};
    struct error ignored = {0};
    struct plan_cache *cache = plan_cache_take(graph, 0, &ignored);
    if (!ignored.code) {
        const struct pricing *pricing = plan_cache_pricing(cache);
        total.scale = pricing->scale;
        total.unpriced = pricing->gaps.count;
        for (size_t i = 0; i < pricing->charges.count; i++)
            total.amount += (double)pricing->charges.items[i].amount;
    }
    if (!plan_cache_return(cache, false, &ignored))
        total.amount = NAN;
    return total;
}

int64_t totals_finish(const struct graph *graph)
{
    struct timeline_cache timelines = {.graph = graph};
    struct id_list tasks = graph_instances(graph, task_selector.classes);
    int64_t finish = NO_TIME;
    for (size_t i = 0; i < tasks.count; i++) {
        struct arena mark = scratch_mark();
        entity_id task = tasks.items[i];
        if (selector_holds(&task_selector, graph, task) &&
            !nesting_child_count(graph, &task_selector, task))
            finish = later(finish, task_shown(&timelines, task).span.finish);
        scratch_rewind(mark);
    }
    timeline_cache_clear(&timelines);
    return finish;
}
