#include "model/plan/planner.h"

#include "model/base/memory.h"
#include "model/entities/assignments.h"
#include "model/entities/properties.h"
#include "model/entities/tasks.h"
#include "model/graph/trail.h"

struct planner planner_begin(struct edit *edit)
{
    return (struct planner){.edit = edit,
                            .timelines.graph = edit->graph,
                            .settled_version = trail_version(edit->graph)};
}

void planner_end(struct planner *planner)
{
    timeline_cache_clear(&planner->timelines);
    pool_trees_free(planner->pools);
    memory_free(planner->seeds.items);
    memory_free(planner->redated.items);
    memory_free(planner->touched.items);
    memory_free(planner->staffed.items);
    memory_free(planner->reallocated.items);
    memory_free(planner->progressed.items);
    multimap_free(&planner->linking_operations);
}

void planner_seed(struct planner *planner, const struct task_times *before, unsigned reasons)
{
    VECTOR_PUSH(&planner->seeds,
                ((struct seed){before->id, {before->start, before->finish}, reasons}));
    if (reasons & SEED_LINKS)
        multimap_add(&planner->linking_operations, before->id, planner->operation);
}

void planner_redate(struct planner *planner, entity_id resource)
{
    VECTOR_PUSH(&planner->redated, resource);
    VECTOR_PUSH(&planner->touched, resource);
}

void planner_note_calendar(struct planner *planner, entity_id resource)
{
    VECTOR_PUSH(&planner->touched, resource);
    VECTOR_PUSH(&planner->reallocated, resource);
}

bool planner_set_task_time(struct planner *planner, entity_id task, ifc_attribute attribute,
                           struct value value)
{
    return edit_set_in_part(planner->edit, task, ATTR_TaskTime, IfcTaskTime, attribute, value);
}

bool planner_set_usage(struct planner *planner, entity_id resource, ifc_attribute attribute,
                       struct value value)
{
    return edit_set_in_part(planner->edit, resource, ATTR_Usage, IfcResourceTime, attribute, value);
}

void planner_set_delay(struct planner *planner, entity_id task, const char *delay, entity_id pool)
{
    const struct graph *graph = planner->timelines.graph;
    const char *old = value_text(property_get(graph, task, &leveling_delay_place));
    old = old ? scratch_format("%s", old) : NULL;
    struct id_list resources =
        old || delay ? assignment_resources(graph, task) : (struct id_list){0};
    for (size_t i = 0; i < resources.count; i++) {
        /* On several tasks, a resource shows the delay of one of them. */
        const char *shown = graph_text(
            graph, graph_reference(graph, resources.items[i], ATTR_Usage), ATTR_LevelingDelay);
        if (delay || text_equal(shown, old))
            planner_set_usage(planner, resources.items[i], ATTR_LevelingDelay, value_string(delay));
    }
    if (old || delay) {
        property_set_text(planner->edit, task, &leveling_pool_place,
                          delay ? graph_text(graph, pool, ATTR_GlobalId) : NULL);
        property_set_text(planner->edit, task, &leveling_delay_type_place, NULL);
    }
    if ((old || delay) && !text_equal(old, delay)) {
        property_set_text(planner->edit, task, &leveling_delay_place, delay);
        edit_note_change(planner->edit, task);
    }
}

struct value planner_moment(int64_t moment)
{
    return value_string(moment == NO_TIME ? NULL : moment_format(moment));
}
