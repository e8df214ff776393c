#include "model/plan/staleness.h"

#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/selectors.h"

struct walk {
    const struct graph *graph;
    struct staleness found;
    struct bitset seen, seen_with_subtasks;
    struct id_list waiting;
    bool reads_progress; /* as a plan does that has a status date */
    size_t room;         /* for entities to visit, before starting again is the cheaper way */
};

static bool is_any(const struct walk *walk, ifc_type type, const ifc_type *ancestors)
{
    return schema_is_any(graph_schema(walk->graph), type, ancestors);
}

/* Dates reach a plan through the tasks' times, and actuals through the resources'. */
static bool is_unread_type(const struct walk *walk, ifc_type type)
{
    return is_any(walk, type,
                  IFC_TYPES(IfcOwnerHistory, IfcRelSequence, IfcLagTime, IfcTimeSeries,
                            IfcIrregularTimeSeriesValue));
}

static bool is_unread_attribute(const struct walk *walk, ifc_type type, ifc_attribute attribute)
{
    switch (attribute) {
    case ATTR_OwnerHistory:
    case ATTR_IsOverAllocated:
    case ATTR_StatusTime:
    case ATTR_ActualWork:
    case ATTR_RemainingWork:
        return true;
    case ATTR_ActualStart:
    case ATTR_ActualFinish:
    case ATTR_Completion:
        return !walk->reads_progress;
    case ATTR_Name:
    case ATTR_Description:
    case ATTR_LongDescription:
    case ATTR_Identification:
        return is_any(walk, type, IFC_TYPES(IfcTask, IfcConstructionResource));
    default:
        return false;
    }
}

static void reach(struct walk *walk, entity_id id)
{
    if (!walk->room)
        walk->found.is_total = true;
    else if (bitset_add(&walk->seen, id) && walk->room--)
        SCRATCH_PUSH(&walk->waiting, id);
}

static void reach_all(struct walk *walk, struct id_list ids)
{
    for (size_t i = 0; i < ids.count && !walk->found.is_total; i++)
        reach(walk, ids.items[i]);
}

/* An object that has joined or left a relationship of that type, or whose one has changed. */
static void reach_related(struct walk *walk, entity_id id, ifc_type relationship)
{
    const struct graph *graph = walk->graph;
    bool is_inherited = relationship == IfcRelNests || relationship == IfcRelAssignsToControl;
    if (graph_type(graph, id) == IfcOwnerHistory)
        return;
    reach(walk, id);
    bool gives_place = is_inherited || relationship == IfcRelDeclares;
    if (gives_place && graph_is_a(graph, id, IfcConstructionResource))
        walk->found.is_restructured = true;
    if (!is_inherited || graph_type(graph, id) != IfcTask ||
        bitset_has(&walk->seen_with_subtasks, id))
        return;
    struct id_list tasks = nesting_subtree(graph, &any_object, id, NULL);
    for (size_t i = 0; i < tasks.count; i++)
        bitset_add(&walk->seen_with_subtasks, tasks.items[i]);
    reach_all(walk, tasks);
}

static void visit(struct walk *walk, entity_id id)
{
    const struct graph *graph = walk->graph;
    ifc_type type = graph_type(graph, id);
    if (!type || is_unread_type(walk, type))
        return;
    if (graph_is_a(graph, id, IfcConstructionResource)) {
        SCRATCH_PUSH(&walk->found.resources, id);
        if (walk->reads_progress) /* its progress may be its task's */
            reach_all(walk, assignment_tasks(graph, id));
    } else if (type == IfcTask) {
        reach_all(walk, relation_related(graph, &assigns_to_process, id));
    } else if (graph_is_a(graph, id, IfcRelationship)) {
        struct id_list ends = {0};
        value_collect_references(graph_instance(graph, id), &ends);
        for (size_t i = 0; i < ends.count && !walk->found.is_total; i++)
            reach_related(walk, ends.items[i], type);
    } else if (graph_is_a(graph, id, IfcObjectDefinition)) {
        walk->found.is_total = true;
    } else {
        for (size_t i = 0; i < graph_link_count(graph, id) && !walk->found.is_total; i++)
            reach(walk, graph_link(graph, id, i).source);
    }
}

static void follow(struct walk *walk, struct trail_step step, struct bitset *gone)
{
    const struct graph *graph = walk->graph;
    if (is_unread_type(walk, step.type))
        return;
    if (step.type == IfcCurrencyRelationship) {
        walk->found.is_total = true; /* nothing refers to it, but any rate may go by it */
        return;
    }
    if (step.is_link) {
        /* Any other referrer is followed up to its own users. */
        if (is_any(walk, step.type, IFC_TYPES(IfcRelationship)))
            reach_related(walk, step.id, step.type);
        return;
    }
    if (is_unread_attribute(walk, step.type, step.attribute))
        return;
    reach(walk, step.id);
    if (step.attribute != ATTR_NONE)
        return;
    if (is_any(walk, step.type, IFC_TYPES(IfcConstructionResource))) {
        walk->found.is_restructured = true;
        if (!graph_is_a(graph, step.id, IfcConstructionResource) && bitset_add(gone, step.id))
            SCRATCH_PUSH(&walk->found.resources, step.id);
    } else if (step.type != IfcTask && is_any(walk, step.type, IFC_TYPES(IfcObjectDefinition))) {
        walk->found.is_total = true;
    }
}

struct staleness staleness_since(const struct graph *graph, uint64_t version, bool reads_progress)
{
    struct walk walk = {.graph = graph,
                        .reads_progress = reads_progress,
                        .room = 1024 + graph_count(graph, IfcConstructionResource)};
    struct bitset gone = {0};
    const struct trail_step *steps = NULL;
    size_t count = 0;
    walk.found.is_total = !trail_since(graph, version, &steps, &count);
    for (size_t i = 0; i < count && !walk.found.is_total; i++)
        follow(&walk, steps[i], &gone);
    for (size_t i = 0; i < walk.waiting.count && !walk.found.is_total; i++)
        visit(&walk, walk.waiting.items[i]);
    bitset_free(&gone);
    bitset_free(&walk.seen);
    bitset_free(&walk.seen_with_subtasks);
    return walk.found;
}
