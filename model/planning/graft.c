#include "model/planning/graft.h"

#include "model/graph/cleanup.h"
#include "model/objects/quantities.h"
#include "model/objects/selectors.h"

#define PLAN_CLASSES IFC_TYPES(IfcResource, IfcTypeResource, IfcProcess, IfcTypeProcess, IfcControl)

struct graft {
    struct edit *edit;
    const struct graph *old;
    struct multimap copies;
    struct id_list copied; /* in the order in which they are filled in */
};

entity_id graft_counterpart(const struct graph *from, entity_id id, const struct graph *to)
{
    const char *global_id = graph_text(from, id, ATTR_GlobalId);
    return global_id ? graph_find_first(to, ATTR_GlobalId, global_id) : 0;
}

static entity_id copy_of(const struct graft *graft, entity_id id)
{
    const struct set *copy = multimap_get(&graft->copies, id);
    return copy->count ? copy->one : 0;
}

static entity_id start_copy(struct graft *graft, entity_id id)
{
    entity_id copy = transaction_create(graft->edit->transaction, graph_type(graft->old, id));
    multimap_add(&graft->copies, id, copy);
    SCRATCH_PUSH(&graft->copied, id);
    return copy;
}

/* The schema allows an application only once. */
static entity_id same_application(const struct graft *graft, entity_id id)
{
    const struct graph *graph = graft->edit->view.graph;
    struct id_list known = graph_type(graft->old, id) == IfcApplication
                               ? graph_of_type(graph, IfcApplication)
                               : (struct id_list){0};
    for (size_t i = 0; i < known.count; i++) {
        if (text_equal(graph_text(graph, known.items[i], ATTR_ApplicationIdentifier),
                       graph_text(graft->old, id, ATTR_ApplicationIdentifier)))
            return known.items[i];
    }
    return 0;
}

/* An object of the new model, or 0 if it has vanished. */
static entity_id object_for(struct graft *graft, entity_id id)
{
    if (copy_of(graft, id))
        return copy_of(graft, id);
    return graph_type(graft->old, id) == IfcProject
               ? edit_project(graft->edit)
               : graft_counterpart(graft->old, id, graft->edit->view.graph);
}

static entity_id entity_for(struct graft *graft, entity_id id)
{
    if (copy_of(graft, id) || graph_is_a(graft->old, id, IfcObjectDefinition))
        return object_for(graft, id);
    if (!graph_type(graft->old, id))
        return 0;
    return same_application(graft, id) ? same_application(graft, id) : start_copy(graft, id);
}

/* With `only_copies`, a list keeps only what is being copied already. */
static struct value value_for(struct graft *graft, struct value value, bool only_copies)
{
    if (value.kind == VALUE_REFERENCE)
        return value_reference(entity_for(graft, value.id));
    if (!value_has_items(value))
        return value;
    struct value copy = {.kind = value.kind, .type = value.type};
    for (size_t i = 0; i < value.count; i++) {
        bool is_member = value.kind == VALUE_LIST && value.items[i].kind == VALUE_REFERENCE;
        struct value item = is_member && only_copies && !copy_of(graft, value.items[i].id)
                                ? VALUE_NONE
                                : value_for(graft, value.items[i], only_copies);
        if (item.kind || !is_member)
            SCRATCH_PUSH(&copy, item);
    }
    return copy;
}

enum tie_kind {
    TIE_GONE,
    TIE_FROM_PLAN,
    TIE_TO_PLAN
};

/* Whether the one end of a relationship is the plan's, or only some of its members are. */
static enum tie_kind tie_kind_of(struct graft *graft, entity_id relationship)
{
    struct value instance = graph_instance(graft->old, relationship);
    bool from_plan = false;
    bool to_plan = false;
    bool has_members = true;
    for (size_t i = 0; i < instance.count; i++) {
        struct id_list ends = {0};
        size_t objects = 0;
        size_t kept = 0;
        value_collect_references(instance.items[i], &ends);
        for (size_t j = 0; j < ends.count; j++) {
            if (!graph_is_a(graft->old, ends.items[j], IfcObjectDefinition))
                continue;
            objects++;
            kept += object_for(graft, ends.items[j]) != 0;
            *(instance.items[i].kind == VALUE_LIST ? &to_plan : &from_plan) |=
                copy_of(graft, ends.items[j]) != 0;
        }
        has_members = has_members && (kept || !objects);
    }
    return !has_members || !(from_plan || to_plan) ? TIE_GONE
           : from_plan                             ? TIE_FROM_PLAN
                                                   : TIE_TO_PLAN;
}

/* A quantity without a unit is in the project's, which the new model may have changed. */
static void keep_unit(struct graft *graft, entity_id id, entity_id copy)
{
    struct quantity quantity;
    if (!graph_is_a(graft->old, id, IfcPhysicalSimpleQuantity) ||
        graph_reference(graft->old, id, ATTR_Unit) || !quantity_get(graft->old, id, &quantity) ||
        !quantity.unit.name || !quantity_unit_type(graph_type(graft->old, id)))
        return;
    if (!text_equal(unit_of_project(graft->edit->view.graph, quantity.unit.dimension).name,
                    quantity.unit.name))
        edit_set(graft->edit, copy, ATTR_Unit,
                 value_reference(unit_entity(graft->edit, quantity.unit)));
}

static void fill_copy(struct graft *graft, entity_id id)
{
    const struct graph *old = graft->old;
    bool only_copies =
        graph_type(old, id) == IfcExternalReferenceRelationship ||
        (graph_is_a(old, id, IfcRelationship) && tie_kind_of(graft, id) == TIE_TO_PLAN);
    struct value instance = value_for(graft, graph_instance(old, id), only_copies);
    /* A relationship or a property set that the building shares is now two. */
    if (graft_counterpart(old, id, graft->edit->view.graph))
        instance.items[0] = value_global_id();
    transaction_replace(graft->edit->transaction, copy_of(graft, id), instance);
    struct id_list notes = graph_is_a(old, id, IfcTimeSeries)
                               ? graph_referrers(old, id, IfcExternalReferenceRelationship,
                                                 ATTR_RelatedResourceObjects)
                               : (struct id_list){0};
    for (size_t i = 0; i < notes.count; i++)
        entity_for(graft, notes.items[i]);
}

static size_t remove_plan(struct edit *edit)
{
    struct id_list own = graph_instances(edit->view.graph, PLAN_CLASSES);
    for (size_t i = own.count; i--;)
        cleanup_delete(edit->transaction, own.items[i]);
    cleanup_orphans(edit->transaction);
    return own.count;
}

size_t graft_plan(struct edit *edit, const struct graph *old)
{
    struct graft graft = {.edit = edit, .old = old};
    size_t removed = remove_plan(edit);
    struct id_list objects = graph_instances(old, PLAN_CLASSES);
    struct id_list others = graph_instances(old, IFC_TYPES(IfcActor, IfcGroup));
    for (size_t i = 0; i < others.count; i++) {
        bool is_listed = graph_is_a(old, others.items[i], IfcActor) ||
                         selector_holds(&group_selector, old, others.items[i]);
        if (is_listed && !graft_counterpart(old, others.items[i], edit->view.graph))
            SCRATCH_PUSH(&objects, others.items[i]);
    }
    for (size_t i = 0; i < objects.count; i++)
        start_copy(&graft, objects.items[i]);
    struct id_list relationships = graph_instances(old, IFC_TYPES(IfcRelationship));
    for (size_t i = 0; i < relationships.count; i++) {
        struct arena mark = scratch_mark();
        bool is_kept = tie_kind_of(&graft, relationships.items[i]) != TIE_GONE;
        scratch_rewind(mark);
        if (is_kept)
            start_copy(&graft, relationships.items[i]);
    }
    for (size_t i = 0; i < graft.copied.count; i++)
        fill_copy(&graft, graft.copied.items[i]);
    for (size_t i = 0; i < graft.copied.count; i++)
        keep_unit(&graft, graft.copied.items[i], copy_of(&graft, graft.copied.items[i]));
    multimap_free(&graft.copies);
    return removed;
}
