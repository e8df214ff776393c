#include "model/history/plan_copy.h"

#include "model/entities/properties.h"
#include "model/entities/quantities.h"
#include "model/entities/selectors.h"
#include "model/entities/units.h"
#include "model/graph/cleanup.h"
#include "model/history/schema_change.h"

#define PLAN_CLASSES IFC_TYPES(IfcResource, IfcTypeResource, IfcProcess, IfcTypeProcess, IfcControl)

enum {
    QUANTITY_VALUE_POSITION = 3
};

struct plan_copy {
    struct edit *edit;
    const struct graph *old;
    const struct counterparts *counterparts;
    struct multimap copies;
    struct id_list copied; /* in the order in which they are filled in */
};

static entity_id copy_of(const struct plan_copy *copier, entity_id id)
{
    const struct set *copy = multimap_get(&copier->copies, id);
    return copy->count ? copy->one : 0;
}

static entity_id start_copy(struct plan_copy *copier, entity_id id)
{
    const struct schema *schema = graph_schema(copier->edit->graph);
    ifc_type type = schema_change_class(schema, graph_type(copier->old, id));
    if (!type) {
        WARN(copier->edit, "schema-changed", "%s has no %s, so that is left out of the plan.",
             schema->name, schema_type_name(graph_type(copier->old, id)));
        return 0;
    }
    entity_id copy = transaction_create(copier->edit->transaction, type);
    multimap_add(&copier->copies, id, copy);
    SCRATCH_PUSH(&copier->copied, id);
    return copy;
}

/* The schema allows an application only once. */
static entity_id same_application(const struct plan_copy *copier, entity_id id)
{
    const struct graph *graph = copier->edit->graph;
    struct id_list known = graph_of_type(graph, IfcApplication);
    for (size_t i = 0; i < known.count; i++) {
        if (text_equal(graph_text(graph, known.items[i], ATTR_ApplicationIdentifier),
                       graph_text(copier->old, id, ATTR_ApplicationIdentifier)))
            return known.items[i];
    }
    return 0;
}

/* An object of the new model, or 0 if it has vanished. */
static entity_id object_for(struct plan_copy *copier, entity_id id)
{
    if (copy_of(copier, id))
        return copy_of(copier, id);
    return graph_type(copier->old, id) == IfcProject ? edit_project(copier->edit)
                                                     : counterpart_of(copier->counterparts, id);
}

/* Cost items share the very quantities of their products. */
struct measured {
    entity_id product;
    const char *set;
};

static struct measured measured_by(const struct graph *graph, entity_id id)
{
    struct id_list sets = graph_is_a(graph, id, IfcPhysicalSimpleQuantity)
                              ? graph_referrers(graph, id, IfcElementQuantity, ATTR_Quantities)
                              : (struct id_list){0};
    for (size_t i = 0; i < sets.count; i++) {
        entity_id definition = id_list_first(graph_referrers(
            graph, sets.items[i], IfcRelDefinesByProperties, ATTR_RelatingPropertyDefinition));
        entity_id owner = id_list_first(graph_members(graph, definition, ATTR_RelatedObjects));
        if (graph_is_a(graph, owner, IfcProduct) && graph_text(graph, owner, ATTR_GlobalId))
            return (struct measured){owner, graph_text(graph, sets.items[i], ATTR_Name)};
    }
    return (struct measured){0};
}

static entity_id same_quantity(const struct plan_copy *copier, entity_id id)
{
    const struct graph *graph = copier->edit->graph;
    struct measured measured = measured_by(copier->old, id);
    if (copy_of(copier, measured.product))
        return 0;
    entity_id product = counterpart_of(copier->counterparts, measured.product);
    const char *name = product ? graph_text(copier->old, id, ATTR_Name) : NULL;
    entity_id same = name ? properties_find(graph, product, measured.set, name) : 0;
    return graph_type(graph, same) == graph_type(copier->old, id) ? same : 0;
}

static entity_id entity_for(struct plan_copy *copier, entity_id id)
{
    if (copy_of(copier, id) || graph_is_a(copier->old, id, IfcObjectDefinition))
        return object_for(copier, id);
    if (!graph_type(copier->old, id))
        return 0;
    entity_id same = graph_type(copier->old, id) == IfcApplication ? same_application(copier, id)
                                                                   : same_quantity(copier, id);
    return same ? same : start_copy(copier, id);
}

/* With `only_copies`, a list keeps only what is being copied already. */
static struct value value_for(struct plan_copy *copier, struct value value, bool only_copies)
{
    if (value.kind == VALUE_REFERENCE)
        return value_reference(entity_for(copier, value.id));
    if (!value_has_items(value))
        return value;
    struct value copy = {.kind = value.kind, .type = value.type};
    for (size_t i = 0; i < value.count; i++) {
        bool is_member = value.kind == VALUE_LIST && value.items[i].kind == VALUE_REFERENCE;
        struct value item = is_member && only_copies && !copy_of(copier, value.items[i].id)
                                ? VALUE_NONE
                                : value_for(copier, value.items[i], only_copies);
        if (item.kind || !is_member)
            value_append(&copy, item);
    }
    return copy;
}

enum involvement {
    INVOLVES_NOTHING,  /* it has nothing of the plan, or an end of it has vanished */
    INVOLVES_RELATING, /* its relating end is the plan's, so it is copied whole */
    INVOLVES_MEMBERS   /* only some members are, and the copy has just those */
};

/* Whether the one end of a relationship is the plan's, or only some of its members are. */
static enum involvement involvement_of(struct plan_copy *copier, entity_id relationship)
{
    struct value instance = graph_instance(copier->old, relationship);
    bool from_plan = false;
    bool to_plan = false;
    bool has_members = true;
    for (size_t i = 0; i < instance.count; i++) {
        struct id_list ends = {0};
        size_t objects = 0;
        size_t kept = 0;
        value_collect_references(instance.items[i], &ends);
        for (size_t j = 0; j < ends.count; j++) {
            if (!graph_is_a(copier->old, ends.items[j], IfcObjectDefinition))
                continue;
            objects++;
            kept += object_for(copier, ends.items[j]) != 0;
            if (!copy_of(copier, ends.items[j]))
                continue;
            if (instance.items[i].kind == VALUE_LIST)
                to_plan = true;
            else
                from_plan = true;
        }
        has_members = has_members && (kept || !objects);
    }
    if (!has_members || !(from_plan || to_plan))
        return INVOLVES_NOTHING;
    return from_plan ? INVOLVES_RELATING : INVOLVES_MEMBERS;
}

/* Of a quantity, or of a property with one value. */
static enum dimension dimension_of(const struct graph *graph, entity_id id)
{
    ifc_type type = graph_type(graph, id);
    if (graph_is_a(graph, id, IfcPhysicalSimpleQuantity))
        return quantity_unit_type(type) ? quantity_dimension(type) : DIMENSION_OTHER;
    struct value value = graph_get(graph, id, ATTR_NominalValue);
    ifc_type measure = value.kind == VALUE_TYPED ? value.type : IFC_NONE;
    for (; measure; measure = graph_schema(graph)->declarations[measure].underlying.type) {
        for (enum dimension dimension = DIMENSION_LENGTH; dimension <= DIMENSION_TIME;
             dimension++) {
            if (unit_measure(dimension) == measure)
                return dimension;
        }
    }
    return DIMENSION_OTHER;
}

/* A value without a unit is in the project's, which the new model may have changed. */
static void keep_unit(struct plan_copy *copier, entity_id id, entity_id copy)
{
    enum dimension dimension = dimension_of(copier->old, id);
    if (dimension == DIMENSION_OTHER || graph_reference(copier->old, id, ATTR_Unit))
        return;
    struct unit unit = unit_of_project(copier->old, dimension);
    if (unit.name && !text_equal(unit_of_project(copier->edit->graph, dimension).name, unit.name))
        edit_set(copier->edit, copy, ATTR_Unit, value_reference(unit_entity(copier->edit, unit)));
}

static void fill_copy(struct plan_copy *copier, entity_id id)
{
    const struct graph *old = copier->old;
    bool only_copies =
        graph_type(old, id) == IfcExternalReferenceRelationship ||
        (graph_is_a(old, id, IfcRelationship) && involvement_of(copier, id) == INVOLVES_MEMBERS);
    struct value instance = value_for(copier, graph_instance(old, id), only_copies);
    if (graph_schema(old) != graph_schema(copier->edit->graph))
        instance = schema_change_instance(copier->edit, instance);
    /* A relationship or a property set that the building shares is now two. */
    if (counterpart_by_global_id(old, id, copier->edit->graph))
        instance.items[0] = value_global_id();
    /* It stays as 0, since a cost item with no quantities would cost its whole rate. */
    entity_id product = measured_by(old, id).product;
    if (product && !object_for(copier, product)) {
        struct value *amount = &instance.items[QUANTITY_VALUE_POSITION];
        *amount = amount->kind == VALUE_INTEGER ? value_integer(0) : value_real(0);
    }
    transaction_replace(copier->edit->transaction, copy_of(copier, id), instance);
    struct id_list notes = graph_is_a(old, id, IfcTimeSeries)
                               ? graph_referrers(old, id, IfcExternalReferenceRelationship,
                                                 ATTR_RelatedResourceObjects)
                               : (struct id_list){0};
    for (size_t i = 0; i < notes.count; i++)
        entity_for(copier, notes.items[i]);
}

static size_t remove_plan(struct edit *edit)
{
    struct id_list own = graph_instances(edit->graph, PLAN_CLASSES);
    for (size_t i = own.count; i--;)
        cleanup_delete(edit->transaction, own.items[i]);
    cleanup_orphans(edit->transaction);
    return own.count;
}

/* Our own sets on the project, such as its status date, are a part of the plan too. */
static void copy_project_settings(struct plan_copy *copier)
{
    const struct graph *old = copier->old;
    struct edit *edit = copier->edit;
    entity_id project = project_entity(edit->graph);
    struct id_list replaced = properties_sets(edit->graph, project);
    for (size_t i = 0; i < replaced.count; i++) {
        if (properties_is_ours(edit->graph, replaced.items[i]))
            properties_remove_set(edit, project, replaced.items[i]);
    }
    cleanup_orphans(edit->transaction);
    struct id_list definitions =
        graph_referrers(old, project_entity(old), IfcRelDefinesByProperties, ATTR_RelatedObjects);
    for (size_t i = 0; i < definitions.count; i++) {
        entity_id set = graph_reference(old, definitions.items[i], ATTR_RelatingPropertyDefinition);
        if (properties_is_ours(old, set))
            start_copy(copier, definitions.items[i]);
    }
}

/* A deep copy with a work list. Each object of the plan, and each relationship that involves one,
 * first gets an empty entity in the new graph, so that references can be translated in any order.
 * Filling one in adds what it refers to, such as times and rates, to the end of the list. Objects
 * of the building are never copied: they are found again, or left out. */
size_t plan_copy_run(struct edit *edit, const struct counterparts *counterparts,
                     struct id_list others)
{
    const struct graph *old = counterparts->old;
    struct plan_copy copier = {.edit = edit, .old = old, .counterparts = counterparts};
    size_t removed = remove_plan(edit);
    copy_project_settings(&copier);
    struct id_list objects = graph_instances(old, PLAN_CLASSES);
    struct id_list shared = graph_instances(old, IFC_TYPES(IfcActor, IfcGroup));
    for (size_t i = 0; i < shared.count; i++) {
        bool is_listed = graph_is_a(old, shared.items[i], IfcActor) ||
                         selector_holds(&group_selector, old, shared.items[i]);
        if (is_listed && !counterpart_of(counterparts, shared.items[i]))
            SCRATCH_PUSH(&objects, shared.items[i]);
    }
    id_list_add_all(&objects, others);
    for (size_t i = 0; i < objects.count; i++)
        start_copy(&copier, objects.items[i]);
    struct id_list relationships = graph_instances(old, IFC_TYPES(IfcRelationship));
    for (size_t i = 0; i < relationships.count; i++) {
        struct arena mark = scratch_mark();
        bool is_kept = involvement_of(&copier, relationships.items[i]) != INVOLVES_NOTHING;
        scratch_rewind(mark);
        if (is_kept)
            start_copy(&copier, relationships.items[i]);
    }
    for (size_t i = 0; i < copier.copied.count; i++)
        fill_copy(&copier, copier.copied.items[i]);
    for (size_t i = 0; i < copier.copied.count; i++)
        keep_unit(&copier, copier.copied.items[i], copy_of(&copier, copier.copied.items[i]));
    multimap_free(&copier.copies);
    return removed;
}
