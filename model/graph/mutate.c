#include "model/graph/mutate.h"

#include <assert.h>

#include "model/base/memory.h"
#include "model/graph/index.h"
#include "model/graph/records.h"
#include "model/graph/trail.h"

static size_t slot_of(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    bool found = slot_find(graph, id, &slot);
    assert(found);
    (void)found;
    return slot;
}

/* The slot's instance, decoded for good so that it can be changed. */
static struct value *decoded(struct graph *graph, size_t slot)
{
    struct record *record = record_ensure(graph, slot);
    char *packed = (char *)record_packed(record);
    if (packed)
        record->instance = value_copy(record_instance(record));
    else if (!record->instance.kind && !record->deleted)
        record->instance = value_copy(original_instance(graph, slot));
    memory_free(packed);
    record->touched = true;
    return &record->instance;
}

static void note_instance(struct graph *graph, entity_id id, struct value instance)
{
    if (!instance.kind)
        return;
    trail_note(graph, id, instance.type, ATTR_NONE);
    trail_note_links(graph, instance.type, instance);
}

/* A relationship is followed by its members. Any other list is part of what its entity says. */
static void note_attribute(struct graph *graph, entity_id id, size_t position, bool is_splice)
{
    ifc_type type = graph_type(graph, id);
    if (!is_splice || !schema_is_a(graph->file.schema, type, IfcRelationship))
        trail_note(graph, id, type,
                   type ? graph->file.schema->layouts[type].attributes[position]->name : ATTR_NONE);
}

static void swap_instance(struct graph *graph, size_t slot, struct value before,
                          struct value instance)
{
    index_instance(graph, slot, before, INDEX_REMOVE);
    struct record *record = record_ensure(graph, slot);
    record->instance = instance;
    record->touched = true;
    record->deleted = !instance.kind && slot < graph->file.extents.count;
    graph->entity_count += (size_t)(instance.kind != VALUE_NULL) - (before.kind != VALUE_NULL);
    index_instance(graph, slot, instance, INDEX_ADD);
    record_tidy(graph, slot);
}

/* To leave a large index and enter it again would cost more than the change itself. */
static void swap_attributes(struct graph *graph, size_t slot, struct value before,
                            struct value instance)
{
    record_at(graph, slot)->instance = instance;
    for (size_t i = 0; i < instance.count; i++) {
        if (value_equal(before.items[i], instance.items[i]))
            continue;
        index_attribute(graph, slot, i, before.items[i], INDEX_REMOVE);
        index_attribute(graph, slot, i, instance.items[i], INDEX_ADD);
    }
}

struct value mutate_instance(struct graph *graph, entity_id id, struct value instance)
{
    size_t slot = slot_of(graph, id);
    struct value before = *decoded(graph, slot);
    bool is_alike = before.kind == VALUE_TYPED && instance.kind == VALUE_TYPED &&
                    before.type == instance.type && before.count == instance.count;
    if (id >= graph->next_id)
        graph->next_id = id + 1;
    if (is_alike)
        swap_attributes(graph, slot, before, instance);
    else
        swap_instance(graph, slot, before, instance);
    note_instance(graph, id, before);
    note_instance(graph, id, instance);
    record_pack(graph, slot);
    return before;
}

struct value mutate_attribute(struct graph *graph, entity_id id, size_t position,
                              struct value value)
{
    size_t slot = slot_of(graph, id);
    struct value *instance = decoded(graph, slot);
    assert(position < instance->count);
    struct value before = instance->items[position];
    index_attribute(graph, slot, position, before, INDEX_REMOVE);
    instance->items[position] = value;
    index_attribute(graph, slot, position, value, INDEX_ADD);
    note_attribute(graph, id, position, false);
    trail_note_links(graph, instance->type, before);
    trail_note_links(graph, instance->type, value);
    return before;
}

void mutate_insert(struct graph *graph, entity_id id, size_t position, size_t index,
                   struct value member)
{
    size_t slot = slot_of(graph, id);
    value_insert(&decoded(graph, slot)->items[position], index, member);
    index_attribute(graph, slot, position, value_list(&member, 1), INDEX_ADD);
    note_attribute(graph, id, position, true);
    trail_note_links(graph, graph_type(graph, id), member);
}

struct value mutate_extract(struct graph *graph, entity_id id, size_t position, size_t index)
{
    size_t slot = slot_of(graph, id);
    struct value member = value_extract(&decoded(graph, slot)->items[position], index);
    index_attribute(graph, slot, position, value_list(&member, 1), INDEX_REMOVE);
    note_attribute(graph, id, position, true);
    trail_note_links(graph, graph_type(graph, id), member);
    return member;
}
