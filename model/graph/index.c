#include "model/graph/index.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/base/unwind.h"

/* Longer instances are decoded once, so that reading past a long list costs nothing. */
enum {
    LONG_INSTANCE_BYTES = 600
};

bool index_is_geometry(const struct graph *graph, ifc_type type)
{
    return schema_is_a(graph->file.schema, type, IfcRepresentationItem);
}

static bool is_indexed(const struct graph *graph, size_t slot, ifc_type type)
{
    return slot < graph->geometry_indexed || !index_is_geometry(graph, type);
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

uint64_t index_key(ifc_attribute attribute, const char *text)
{
    return text_hash(text, strlen(text)) + attribute;
}

struct value index_identifier_in(struct value list)
{
    for (size_t i = 0; list.kind == VALUE_LIST && i < list.count; i++) {
        if (list.items[i].type == IfcIdentifier)
            return list.items[i];
    }
    return list;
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
    if (type == IfcIrregularTimeSeriesValue)
        value = index_identifier_in(value);
    const char *text = type ? value_text(value) : NULL;
    if (!text)
        return;
    ifc_attribute name = graph->file.schema->layouts[type].attributes[position]->name;
    /* A value that is a key by its type must set `has_link_or_key` when the file is scanned. */
    if (is_key_attribute(graph, type, name) ||
        ((name == ATTR_NominalValue || name == ATTR_ListValues) && value.type == IfcIdentifier))
        (change == INDEX_ADD ? multimap_add : multimap_remove)(&graph->by_key,
                                                               index_key(name, text), slot);
}

void index_attribute(struct graph *graph, size_t slot, size_t position, struct value value,
                     enum index_change change)
{
    if (value.kind < VALUE_REFERENCE)
        return;
    ifc_type type = slot_type(graph, slot);
    if (is_indexed(graph, slot, type))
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
    if (!instance.kind || !is_indexed(graph, slot, type))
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
        if (index_is_geometry(graph, graph->file.extents.items[slot].type))
            continue;
        unwind_check();
        unwind_shield();
        index_extent(graph, slot);
        unwind_unshield();
    }
}
