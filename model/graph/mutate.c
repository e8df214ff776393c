#include <assert.h>

#include "model/graph/internal.h"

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
    if (!record->instance.kind && !record->deleted)
        record->instance = value_copy(original_instance(graph, slot));
    return &record->instance;
}

struct value mutate_instance(struct graph *graph, entity_id id, struct value instance)
{
    graph->version++;
    size_t slot = slot_of(graph, id);
    struct value before = *decoded(graph, slot);
    index_instance(graph, slot, before, INDEX_REMOVE);

    struct record *record = record_ensure(graph, slot);
    record->instance = instance;
    record->deleted = !instance.kind && slot < graph->file.extents.count;
    graph->entity_count += (size_t)(instance.kind != VALUE_NULL) - (before.kind != VALUE_NULL);
    if (id >= graph->next_id)
        graph->next_id = id + 1;
    index_instance(graph, slot, instance, INDEX_ADD);
    record_tidy(graph, slot);
    return before;
}

struct value mutate_attribute(struct graph *graph, entity_id id, size_t position,
                              struct value value)
{
    graph->version++;
    size_t slot = slot_of(graph, id);
    struct value *instance = decoded(graph, slot);
    assert(position < instance->count);
    struct value before = instance->items[position];
    index_attribute(graph, slot, position, before, INDEX_REMOVE);
    instance->items[position] = value;
    index_attribute(graph, slot, position, value, INDEX_ADD);
    return before;
}

void mutate_insert(struct graph *graph, entity_id id, size_t position, size_t index,
                   struct value member)
{
    graph->version++;
    size_t slot = slot_of(graph, id);
    value_insert(&decoded(graph, slot)->items[position], index, member);
    index_attribute(graph, slot, position, value_list(&member, 1), INDEX_ADD);
}

struct value mutate_extract(struct graph *graph, entity_id id, size_t position, size_t index)
{
    graph->version++;
    size_t slot = slot_of(graph, id);
    struct value member = value_extract(&decoded(graph, slot)->items[position], index);
    index_attribute(graph, slot, position, value_list(&member, 1), INDEX_REMOVE);
    return member;
}
