/* All the objects are copied first, each with its own copy of its times, rates and quantities, and
 * a map leads from each to its copy. A second pass can then copy what relates them: nesting, links
 * and assignments. Last, each resource's copy gets its figures, as tables by day. */
#include "model/tracking/baseline_copies.h"

#include "model/entities/assignments.h"
#include "model/entities/currency.h"
#include "model/entities/ledger.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/predefined_type.h"
#include "model/entities/properties.h"
#include "model/entities/relations.h"
#include "model/entities/schedules.h"
#include "model/graph/cleanup.h"
#include "model/time/moment.h"
#include "model/tracking/baseline_tables.h"
#include "model/tracking/baselines.h"

struct copier {
    struct edit *edit;
    entity_id baseline;
    struct multimap copies;
    bool has_links;
};

static entity_id copy_of(const struct copier *copier, entity_id id)
{
    const struct set *copy = multimap_get(&copier->copies, id);
    return copy->count ? copy->one : 0;
}

/* The parts of one object, each with its copy. A part may be listed many times, at each level. */
struct part_copier {
    struct edit *edit;
    struct multimap copies;
};

static entity_id copy_entity(struct part_copier *parts, entity_id id, int depth);

static entity_id copy_part(struct part_copier *parts, entity_id id, int depth)
{
    const struct set *known = multimap_get(&parts->copies, id);
    if (known->count)
        return known->one;
    entity_id copy = copy_entity(parts, id, depth);
    if (!multimap_get(&parts->copies, id)->count)
        multimap_add(&parts->copies, id, copy);
    return copy;
}

/* Other tools change a part in place, so a copy shares none that they would. */
static struct value copy_parts(struct part_copier *parts, struct value value, int depth)
{
    if (value.kind == VALUE_REFERENCE && depth <= 2 &&
        graph_is_any(parts->edit->graph, value.id,
                     IFC_TYPES(IfcSchedulingTime, IfcAppliedValue, IfcPhysicalQuantity)))
        return value_reference(copy_part(parts, value.id, depth + 1));
    if (value.kind != VALUE_LIST)
        return value;
    struct value *items = scratch(value.count * sizeof *items);
    for (size_t i = 0; i < value.count; i++)
        items[i] = copy_parts(parts, value.items[i], depth);
    return value_list(items, value.count);
}

static entity_id copy_entity(struct part_copier *parts, entity_id id, int depth)
{
    struct edit *edit = parts->edit;
    struct value original = graph_instance(edit->graph, id);
    if (graph_is_irregular(edit->graph, id))
        original = predefined_type_mend(edit->graph, id, original);
    entity_id copy = edit_copy(edit, id);
    /* A rooted copy keeps its own GlobalId, which is the first attribute. */
    size_t first = graph_is_a(edit->graph, id, IfcRoot) ? 1 : 0;
    for (size_t i = first; i < original.count; i++)
        transaction_set_at(edit->transaction, copy, i, copy_parts(parts, original.items[i], depth));
    return copy;
}

static entity_id copy_with_parts(struct edit *edit, entity_id id)
{
    struct part_copier parts = {.edit = edit};
    entity_id copy = copy_entity(&parts, id, 0);
    multimap_free(&parts.copies);
    return copy;
}

static void copy_rates_in_force(struct edit *edit, entity_id resource, entity_id copy)
{
    struct rates rates = ledger_rates(edit->graph, resource);
    struct id_list values = {0};
    bool inherits = false;
    for (size_t i = 0; i < rates.count; i++) {
        id_list_add_all(&values, rates.items[i].values);
        inherits = inherits || rates.items[i].owner != resource;
    }
    if (!inherits)
        return;
    struct part_copier parts = {.edit = edit};
    edit_set(edit, copy, ATTR_BaseCosts, copy_parts(&parts, value_references(values), 0));
    multimap_free(&parts.copies);
}

static void copy_relationships(struct copier *copier, entity_id task, ifc_type type,
                               ifc_attribute to_task, ifc_attribute to_others)
{
    struct edit *edit = copier->edit;
    struct id_list relationships = graph_referrers(edit->graph, task, type, to_task);
    for (size_t i = 0; i < relationships.count; i++) {
        struct id_list others = graph_members(edit->graph, relationships.items[i], to_others);
        struct id_list copies = {0};
        for (size_t j = 0; j < others.count; j++) {
            if (copy_of(copier, others.items[j]))
                SCRATCH_PUSH(&copies, copy_of(copier, others.items[j]));
        }
        if (!copies.count)
            continue;
        entity_id copy = copy_with_parts(edit, relationships.items[i]);
        edit_set(edit, copy, to_task, value_reference(copy_of(copier, task)));
        edit_set(edit, copy, to_others,
                 type == IfcRelSequence ? value_reference(id_list_first(copies))
                                        : value_references(copies));
    }
}

static void copy_object(struct copier *copier, entity_id id)
{
    entity_id copy = copy_with_parts(copier->edit, id);
    multimap_add(&copier->copies, id, copy);
    relation_add(copier->edit, &defines_by_object, id, copy);
    if (graph_is_a(copier->edit->graph, id, IfcConstructionResource))
        copy_rates_in_force(copier->edit, id, copy);
}

static void copy_relations(struct copier *copier, entity_id id)
{
    struct edit *edit = copier->edit;
    const struct graph *graph = edit->graph;
    const struct selector *selector =
        graph_type(graph, id) == IfcTask ? &task_selector : &resource_selector;
    struct id_list children = nesting_children(graph, selector, id);
    for (size_t i = 0; i < children.count; i++) {
        if (copy_of(copier, children.items[i]) &&
            nesting_parent(graph, selector, children.items[i]) == id)
            relation_add(edit, &nests, copy_of(copier, id), copy_of(copier, children.items[i]));
    }
    /* What a file nests in a circle has no root, so each of those is assigned. */
    entity_id above = id;
    for (int depth = 0; above && depth <= NESTING_MAX_DEPTH; depth++)
        above = nesting_parent(graph, selector, above);
    if (above || !nesting_parent(graph, selector, id))
        relation_add(edit, &assigns_to_control, copier->baseline, copy_of(copier, id));
    if (selector == &task_selector) {
        if (copier->has_links)
            copy_relationships(copier, id, IfcRelSequence, ATTR_RelatedProcess,
                               ATTR_RelatingProcess);
        copy_relationships(copier, id, IfcRelAssignsToProcess, ATTR_RelatingProcess,
                           ATTR_RelatedObjects);
    }
}

static void copy_each(struct copier *copier, struct id_list objects,
                      void (*copy)(struct copier *copier, entity_id id))
{
    for (size_t i = 0; i < objects.count; i++) {
        struct arena mark = scratch_mark();
        copy(copier, objects.items[i]);
        scratch_rewind(mark);
    }
}

/* Each table is named after the copy of its task. The owner's copy is new, so its set is its own,
 * and is looked up only for the first. */
static void write_tables(struct copier *copier, const struct account *account,
                         struct table_style style, struct multimap *sets)
{
    struct edit *edit = copier->edit;
    const char *task = graph_text(edit->graph, copy_of(copier, account->task), ATTR_GlobalId);
    const char *name = task ? task : "None";
    entity_id owner = copy_of(copier, account->resource ? account->resource : account->task);
    for (enum baseline_table kind = 0; kind < TABLE_KINDS; kind++) {
        entity_id table = baseline_table_write(edit, name, kind, account, style);
        if (!table)
            continue;
        uint64_t key = owner * TABLE_KINDS + kind;
        const struct set *set = multimap_get(sets, key);
        if (set->count) {
            transaction_append(edit->transaction, set->one, ATTR_HasProperties, table);
            continue;
        }
        properties_put(edit, owner, baseline_table_sets[kind], name, table);
        multimap_add(
            sets, key,
            id_list_first(graph_referrers(edit->graph, table, IfcPropertySet, ATTR_HasProperties)));
    }
}

static void write_figures(struct copier *copier, const struct figures *figures)
{
    const struct graph *graph = copier->edit->graph;
    struct table_style style = baseline_table_style(figures);
    struct multimap sets = {0};
    for (size_t i = 0; i < figures->count; i++) {
        struct arena mark = scratch_mark();
        write_tables(copier, &figures->items[i], style, &sets);
        scratch_rewind(mark);
    }
    multimap_free(&sets);
    for (size_t i = 0; i < figures->unpriced.count; i++) {
        const struct figure_gap *gap = &figures->unpriced.items[i];
        entity_id copy = copy_of(copier, figure_gap_subject(graph, gap));
        if (copy)
            properties_set_value(copier->edit, copy, baseline_set, "Unpriced",
                                 value_typed(IfcText, value_string(gap->detail)));
    }
    properties_set_value(copier->edit, copier->baseline, baseline_set, "MinorUnits",
                         value_typed(IfcInteger, value_integer(figures->scale)));
}

static struct id_list all_of(const struct graph *graph, const struct selector *selector)
{
    return selector_filter(selector, graph, graph_instances(graph, selector->classes));
}

void baseline_copies_make(struct edit *edit, entity_id baseline, const struct figures *figures)
{
    assert(selector_is_baseline(edit->graph, baseline));
    struct id_list objects = all_of(edit->graph, &task_selector);
    id_list_add_all(&objects, all_of(edit->graph, &resource_selector));
    struct copier copier = {.edit = edit, .baseline = baseline, .has_links = true};
    copy_each(&copier, objects, copy_object);
    copy_each(&copier, objects, copy_relations);
    write_figures(&copier, figures);
    properties_set_value(edit, baseline, baseline_set, "HasRates",
                         value_typed(IfcBoolean, value_boolean(true)));
    multimap_free(&copier.copies);
}

static void delete_copies(struct edit *edit, entity_id baseline)
{
    struct id_list deleted = {0};
    SCRATCH_PUSH(&deleted, baseline);
    schedules_add_baseline_copies(edit->graph, &deleted);
    for (size_t i = deleted.count - 1; i > 0; i--) {
        struct arena mark = scratch_mark();
        cleanup_delete(edit->transaction, deleted.items[i]);
        scratch_rewind(mark);
    }
    properties_put(edit, baseline, baseline_set, "MinorUnits", 0);
}

static struct value moment_value(int64_t moment)
{
    return value_string(moment == NO_TIME ? NULL : moment_format(moment));
}

/* Today's progress, rates and quantities are not the baseline's, so the copy has none. */
static void copy_as_stated(struct copier *copier, const struct stated_copy *stated)
{
    struct edit *edit = copier->edit;
    bool is_task = graph_type(edit->graph, stated->object) == IfcTask;
    entity_id copy = edit_copy(edit, stated->object);
    entity_id time = edit_create(edit, is_task ? IfcTaskTime : IfcResourceTime);
    edit_set(edit, time, ATTR_ScheduleStart, moment_value(stated->dates.start));
    edit_set(edit, time, ATTR_ScheduleFinish, moment_value(stated->dates.finish));
    if (is_task) {
        edit_set(edit, time, ATTR_ScheduleDuration, value_string(stated->length));
        edit_set(edit, time, ATTR_DurationType,
                 value_enumeration(stated->is_elapsed ? "ELAPSEDTIME" : "WORKTIME"));
        edit_set(edit, copy, ATTR_TaskTime, value_reference(time));
    } else {
        edit_set(edit, time, ATTR_ScheduleWork, value_string(stated->length));
        edit_set(edit, copy, ATTR_Usage, value_reference(time));
        edit_set(edit, copy, ATTR_BaseCosts, VALUE_NONE);
        edit_set(edit, copy, ATTR_BaseQuantity, VALUE_NONE);
    }
    multimap_add(&copier->copies, stated->object, copy);
    relation_add(edit, &defines_by_object, stated->object, copy);
}

void baseline_copies_state(struct edit *edit, entity_id baseline, struct stated_copies copies,
                           const struct figures *figures)
{
    assert(selector_is_baseline(edit->graph, baseline));
    struct copier copier = {.edit = edit, .baseline = baseline};
    struct id_list objects = {0};
    delete_copies(edit, baseline);
    for (size_t i = 0; i < copies.count; i++) {
        SCRATCH_PUSH(&objects, copies.items[i].object);
        struct arena mark = scratch_mark();
        copy_as_stated(&copier, &copies.items[i]);
        scratch_rewind(mark);
    }
    copy_each(&copier, objects, copy_relations);
    if (figures->count)
        write_figures(&copier, figures);
    multimap_free(&copier.copies);
    cleanup_orphans(edit->transaction);
}
