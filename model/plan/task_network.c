#include "model/plan/task_network.h"

#include "model/base/buffer.h"
#include "model/entities/assignments.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/entities/sequences.h"
#include "model/plan/allocation_dates.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_progress.h"

_Static_assert((int)NETWORK_MAX_DEPTH >= (int)NESTING_MAX_DEPTH, "every plan fits in a network");

static void read_task(void *context, entity_id task, struct task_node *node)
{
    struct timeline_cache *timelines = context;
    const struct graph *graph = timelines->graph;
    node->stored = task_times_read(timelines, task);
    node->rules = plan_rules_of(timelines, task);
    node->is_summary = nesting_child_count(graph, &task_selector, task);
    node->progress =
        node->is_summary ? no_task_progress : task_progress_read(timelines, &node->stored);
    node->early = task_early_dates(timelines, &node->stored, &node->progress);
    if (!node->is_summary && task_spans_allocations(graph, &node->stored))
        allocations_into_node(timelines, node);
    node->into = sequences_into(graph, task);
    node->out_of = sequences_out_of(graph, task);
}

static struct id_list read_all(void *context)
{
    const struct timeline_cache *timelines = context;
    return selector_filter(&task_selector, timelines->graph,
                           graph_of_type(timelines->graph, IfcTask));
}

static entity_id read_parent(void *context, entity_id task)
{
    const struct timeline_cache *timelines = context;
    return nesting_parent(timelines->graph, &task_selector, task);
}

static struct id_list read_children(void *context, entity_id task)
{
    const struct timeline_cache *timelines = context;
    return nesting_children(timelines->graph, &task_selector, task);
}

struct network task_network(struct timeline_cache *timelines)
{
    static const struct network_source from_graph = {read_task, read_parent, read_children,
                                                     read_all};
    return (struct network){.source = &from_graph, .context = timelines};
}

static bool refuse_cycle(const struct graph *graph, const struct cycle *cycle, struct error *error)
{
    enum {
        MOST_BYTES = 380 /* which an error has room for */
    };
    struct buffer names = {0};
    size_t named = 0;
    for (; named < cycle->tasks.count; named++) {
        const char *task = reference_describe(graph, cycle->tasks.items[named]);
        if (named && names.length + strlen(task) > MOST_BYTES)
            break;
        buffer_format(&names, "%s%s", named ? " -> " : "", task);
    }
    if (named < cycle->tasks.count)
        buffer_format(&names, " and %zu more", cycle->tasks.count - named);
    return FAIL(error, ERROR_BROKEN_RULE,
                "These tasks would wait for each other in a cycle. Remove a link: %s",
                buffer_to_scratch(&names));
}

bool task_network_ripple(struct network *network, const struct seed *seeds, size_t count,
                         struct cycle *cycle, struct error *error)
{
    const struct timeline_cache *timelines = network->context;
    if (!dates_ripple(network, seeds, count, cycle))
        return refuse_cycle(timelines->graph, cycle, error);
    return timeline_cache_check(timelines, error);
}

bool task_network_place_all(struct network *network, int64_t now, struct vertices *order,
                            struct error *error)
{
    const struct timeline_cache *timelines = network->context;
    int64_t today = moment_day(now) * SECONDS_PER_DAY;
    struct cycle cycle;
    if (!dates_place_all(network, today, order, &cycle))
        return refuse_cycle(timelines->graph, &cycle, error);
    return timeline_cache_check(timelines, error);
}

bool task_network_is_linked(const struct graph *graph, entity_id task)
{
    for (int depth = 0; task && depth <= NESTING_MAX_DEPTH; depth++) {
        if (sequences_into(graph, task).count)
            return true;
        task = nesting_parent(graph, &task_selector, task);
    }
    return false;
}
