/* The indexes: by type, by key, and from an entity to those that refer to it. */
#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/graph/internal.h"

/* Longer instances are decoded once, so that reading past a long list costs nothing. */
enum {
    LONG_INSTANCE_BYTES = 600
};

static bool is_geometry(const struct graph *graph, ifc_type type)
{
    return schema_is_a(graph->file.schema, type, IfcRepresentationItem);
}

/* What a plan is made of is read over and over, so it is decoded once too. */
static bool is_planning(const struct graph *graph, ifc_type type)
{
    return schema_is_any(graph->file.schema, type,
                         IFC_TYPES(IfcProject, IfcProcess, IfcResource, IfcControl,
                                   IfcSchedulingTime, IfcAppliedValue, IfcMeasureWithUnit,
                                   IfcNamedUnit, IfcRelAssigns, IfcRelNests, IfcRelSequence,
                                   IfcPerson, IfcPersonAndOrganization));
}

static bool is_key_attribute(const struct graph *graph, ifc_type type, ifc_attribute name)
{
    if (name == ATTR_Name)
        return schema_is_any(graph->file.schema, type,
                             IFC_TYPES(IfcNamedUnit, IfcMaterial, IfcExternalInformation));
    return name == ATTR_GlobalId || name == ATTR_Identification || name == ATTR_Identifier ||
           name == ATTR_Tag;
}

static bool has_key_attribute(const struct graph *graph, ifc_type type)
{
    const struct schema_layout *layout = &graph->file.schema->layouts[type];
    for (size_t i = 0; i < layout->count; i++) {
        if (is_key_attribute(graph, type, layout->attributes[i]->name))
            return true;
    }
    return false;
}

static uint64_t key_of(ifc_attribute attribute, const char *text)
{
    return text_hash(text, strlen(text)) + attribute;
}

static void index_references(struct graph *graph, uint64_t link, struct value value,
                             enum index_change change)
{
    size_t target = 0;
    for (size_t i = 0; i < value.count; i++)
        index_references(graph, link, value.items[i], change);
    if (value.kind != VALUE_REFERENCE || !slot_find(graph, value.id, &target))
        return;
    if (change == INDEX_ADD) {
        set_add(&record_ensure(graph, target)->links, link);
    } else {
        set_remove(&record_ensure(graph, target)->links, link);
        record_tidy(graph, target);
    }
}

static void index_value(struct graph *graph, size_t slot, ifc_type type, size_t position,
                        struct value value, enum index_change change)
{
    index_references(graph, link_pack(slot, type, position), value, change);
    const char *text = type ? value_text(value) : NULL;
    if (!text)
        return;
    ifc_attribute name = graph->file.schema->layouts[type].attributes[position]->name;
    /* A value that is a key by its type must set `has_link_or_key` when the file is scanned. */
    if (is_key_attribute(graph, type, name) ||
        (name == ATTR_NominalValue && value.type == IfcIdentifier))
        (change == INDEX_ADD ? multimap_add : multimap_remove)(&graph->by_key, key_of(name, text),
                                                               slot);
}

void index_attribute(struct graph *graph, size_t slot, size_t position, struct value value,
                     enum index_change change)
{
    if (value.kind < VALUE_REFERENCE)
        return;
    ifc_type type = graph_type(graph, slot_id(graph, slot));
    if (graph->geometry_indexed || !is_geometry(graph, type))
        index_value(graph, slot, type, position, value, change);
}

static void index_type(struct graph *graph, size_t slot, ifc_type type, enum index_change change)
{
    (change == INDEX_ADD ? set_add : set_remove)(&graph->by_type[type], slot);
    for (ifc_type above = type; above; above = graph->file.schema->declarations[above].supertype)
        graph->family_counts[above] += change == INDEX_ADD ? 1 : (uint32_t)-1;
}

void index_instance(struct graph *graph, size_t slot, struct value instance,
                    enum index_change change)
{
    bool known = graph->file.schema->declarations[instance.type].kind == SCHEMA_ENTITY;
    ifc_type type = known ? instance.type : IFC_NONE;
    if (!instance.kind || (!graph->geometry_indexed && is_geometry(graph, type)))
        return;
    index_type(graph, slot, type, change);
    /* A part of a complex instance or an unknown one has links, but no named attributes. */
    for (size_t position = 0; position < instance.count; position++) {
        if (instance.items[position].kind)
            index_value(graph, slot, type, position, instance.items[position], change);
    }
}

static void index_extent(struct graph *graph, size_t slot)
{
    const struct step_file *file = &graph->file;
    const struct step_extent *extent = &file->extents.items[slot];
    size_t end = slot + 1 < file->extents.count ? (size_t)extent[1].offset : file->data_end;
    bool stays_decoded = extent->irregular || end - extent->offset > LONG_INSTANCE_BYTES ||
                         is_planning(graph, extent->type);
    /* Most properties and quantities have neither links nor keys, and need not be decoded. */
    if (extent->type && !stays_decoded && !extent->has_link_or_key &&
        !has_key_attribute(graph, extent->type)) {
        index_type(graph, slot, extent->type, INDEX_ADD);
        return;
    }
    struct arena mark = scratch_mark();
    struct value instance = original_instance(graph, slot);
    if (stays_decoded) {
        record_ensure(graph, slot)->instance = value_copy(instance);
        graph->decoded_count++;
    }
    index_instance(graph, slot, instance, INDEX_ADD);
    scratch_rewind(mark);
}

void index_file(struct graph *graph)
{
    for (size_t slot = 0; slot < graph->file.extents.count; slot++) {
        if (!is_geometry(graph, graph->file.extents.items[slot].type))
            index_extent(graph, slot);
    }
}

void graph_index_geometry(struct graph *graph)
{
    if (graph->geometry_indexed)
        return;
    graph->geometry_indexed = true;
    size_t cursor = 0;
    for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
        if (!is_geometry(graph, graph_type(graph, id)))
            continue;
        struct arena mark = scratch_mark();
        index_instance(graph, cursor - 1, graph_instance(graph, id), INDEX_ADD);
        scratch_rewind(mark);
    }
}

static inline const struct set *links_to(const struct graph *graph, entity_id target)
{
    static const struct set none;
    size_t slot = 0;
    const struct record *record = slot_find(graph, target, &slot) ? record_at(graph, slot) : NULL;
    return record ? &record->links : &none;
}

static struct link unpack_link(const struct graph *graph, uint64_t link)
{
    return (struct link){slot_id(graph, link_slot(link)), link_type(link), link_position(link)};
}

size_t graph_link_count(const struct graph *graph, entity_id target)
{
    return links_to(graph, target)->count;
}

struct link graph_link(const struct graph *graph, entity_id target, size_t index)
{
    return unpack_link(graph, set_at(links_to(graph, target), index));
}

size_t graph_link_occurrences(const struct graph *graph, entity_id source, ifc_attribute attribute,
                              entity_id target)
{
    ifc_type type = graph_type(graph, source);
    int position = schema_position(graph->file.schema, type, attribute);
    size_t slot = 0;
    return position >= 0 && slot_find(graph, source, &slot)
               ? set_count(links_to(graph, target), link_pack(slot, type, (size_t)position))
               : 0;
}

const struct schema_attribute *graph_link_attribute(const struct graph *graph, struct link link)
{
    return link.type ? graph->file.schema->layouts[link.type].attributes[link.position] : NULL;
}

struct id_list graph_referrers(const struct graph *graph, entity_id target, ifc_type type,
                               ifc_attribute attribute)
{
    struct id_list sources = {0};
    if (!graph->family_counts[type])
        return sources;
    const struct schema *schema = graph->file.schema;
    const struct set *links = links_to(graph, target);
    for (size_t i = 0; i < links->count; i++) {
        uint64_t link = set_at(links, i);
        if (schema_is_a(schema, link_type(link), type) &&
            schema_position(schema, link_type(link), attribute) == link_position(link) &&
            !(i && link == set_at(links, i - 1)))
            SCRATCH_PUSH(&sources, unpack_link(graph, link).source);
    }
    return sources;
}

static void add_slots(struct id_list *list, const struct set *slots)
{
    for (size_t i = 0; i < slots->count; i++)
        SCRATCH_PUSH(list, set_at(slots, i));
}

static struct id_list slots_to_ids(const struct graph *graph, struct id_list list)
{
    for (size_t i = 0; i < list.count; i++)
        list.items[i] = slot_id(graph, list.items[i]);
    return list;
}

struct id_list graph_of_type(const struct graph *graph, ifc_type type)
{
    struct id_list slots = {0};
    add_slots(&slots, &graph->by_type[type]);
    return slots_to_ids(graph, slots);
}

entity_id graph_first_of_type(const struct graph *graph, ifc_type type)
{
    const struct set *slots = &graph->by_type[type];
    return slots->count ? slot_id(graph, set_at(slots, 0)) : 0;
}

struct id_list graph_instances(const struct graph *graph, const ifc_type *ancestors)
{
    struct id_list slots = {0};
    size_t type_count = 0;
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++) {
        if (graph->by_type[type].count && schema_is_any(graph->file.schema, type, ancestors)) {
            add_slots(&slots, &graph->by_type[type]);
            type_count++;
        }
    }
    if (type_count > 1)
        id_list_sort(slots);
    return slots_to_ids(graph, slots);
}

size_t graph_count(const struct graph *graph, ifc_type ancestor)
{
    return graph->family_counts[ancestor];
}

static struct id_list find(const struct graph *graph, ifc_attribute attribute, const char *text,
                           size_t most)
{
    struct id_list found = {0};
    const struct set *slots = multimap_get(&graph->by_key, key_of(attribute, text));
    for (size_t i = 0; i < slots->count && found.count < most; i++) {
        entity_id id = slot_id(graph, set_at(slots, i));
        if (text_equal(graph_text(graph, id, attribute), text))
            SCRATCH_PUSH(&found, id);
    }
    return found;
}

struct id_list graph_find(const struct graph *graph, ifc_attribute attribute, const char *text)
{
    return find(graph, attribute, text, SIZE_MAX);
}

entity_id graph_find_first(const struct graph *graph, ifc_attribute attribute, const char *text)
{
    return id_list_first(find(graph, attribute, text, 1));
}
