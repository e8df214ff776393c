#include "model/history/revert.h"

#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/tasks.h"
#include "model/graph/undo.h"
#include "model/plan/ripple.h"
#include "model/views/feed.h"
#include "model/views/kinds.h"
#include "model/views/kinds/resources.h"
#include "model/views/kinds/tasks.h"

/* What later revisions may have made impossible without touching the same entities. */
static bool still_fits(const struct graph *graph, const struct kind *kind, entity_id id)
{
    const char *code = code_of(graph, id);
    struct id_list parents = relation_relating(graph, &nests, id);
    struct id_list namesakes =
        code ? reference_matches(graph, kind->selector, scratch_format("code:%s", code))
             : (struct id_list){0};
    /* A file may have come with two of one code. */
    for (size_t i = 0; i < namesakes.count && namesakes.count > 1; i++) {
        if (!graph_is_imported(graph, namesakes.items[i]))
            return false;
    }
    bool is_placed_twice = parents.count > 1 || (parents.count && !graph_is_imported(graph, id) &&
                                                 relation_relating(graph, &declares, id).count);
    return !is_placed_twice && relation_relating(graph, &defines_by_type, id).count < 2 &&
           !(parents.count && traversal_holds(graph, id, parents.items[0]));
}

static bool refuse(struct edit *edit, entity_id id)
{
    const struct graph *graph = edit->graph;
    for (int depth = 0; depth < 8 && !kind_of(graph, id) && graph_link_count(graph, id); depth++)
        id = graph_link(graph, id, 0).source;
    const char *place =
        kind_of(graph, id) ? scratch_format(", at %s", reference_describe(graph, id)) : "";
    return FAIL(edit->error, ERROR_IN_USE,
                "Later revisions build on this one%s. Revert those first.", place);
}

/* Later revisions may have added tasks and pools that the restored dates now move or load. */
static void recalculate(struct planner *planner, const struct kind *kind, entity_id id)
{
    if (kind == &task_kind)
        planner_seed(planner, &(struct task_times){.id = id, .start = NO_TIME, .finish = NO_TIME},
                     SEED_TIMES | SEED_LINKS);
    else if (kind == &resource_kind)
        VECTOR_PUSH(&planner->touched, id);
}

/* The revision's journal is applied backwards, as a new change; undo.h refuses that if a later
 * revision has changed the same entities. Undoing the latest revision restores a state that was
 * sound. For an earlier one, each object that is reached must still fit among what came later, and
 * is recalculated. A rule that this breaks is reported as a conflict with those revisions. */
bool revert_run(struct planner *planner, const char *journal, bool is_latest)
{
    struct edit *edit = planner->edit;
    const struct graph *graph = edit->graph;
    struct undo undo;
    if (!undo_read(&undo, graph, journal))
        return FAIL(edit->error, ERROR_STORE_DAMAGED, "The stored revision is damaged.");
    for (size_t i = 0; i < undo.doomed.count; i++)
        feed_note_deletion(edit, undo.doomed.items[i]);
    entity_id obstacle = undo_apply(&undo, edit->transaction);
    if (obstacle) {
        transaction_rollback_to(edit->transaction, 0);
        return refuse(edit, obstacle);
    }
    struct id_list reached = feed_reached(edit);
    timeline_cache_clear(&planner->timelines);
    for (size_t i = 0; i < reached.count; i++) {
        const struct kind *kind = kind_of(graph, reached.items[i]);
        if (kind && !is_latest && !still_fits(graph, kind, reached.items[i]))
            return refuse(edit, reached.items[i]);
        if (kind && !is_latest)
            recalculate(planner, kind, reached.items[i]);
        if (kind && graph_reference(graph, reached.items[i], ATTR_OwnerHistory))
            edit_note_change(edit, reached.items[i]);
    }
    if (planner_finish(planner))
        return true;
    if (edit->error->code == ERROR_BROKEN_RULE)
        edit->error->code = ERROR_IN_USE;
    return false;
}
