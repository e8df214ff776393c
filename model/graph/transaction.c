#include "model/graph/transaction.h"

#include <assert.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/unwind.h"
#include "model/graph/mutate.h"
#include "model/graph/records.h"

static void roll_back(void *transaction)
{
    transaction_rollback(transaction);
}

/* One change to the graph, with its record here, is never given up halfway. */
static void begin_step(void)
{
    unwind_check();
    unwind_shield();
}

static void end_step(void)
{
    unwind_unshield();
}

void transaction_begin(struct transaction *transaction, struct graph *graph)
{
    *transaction = (struct transaction){.graph = graph, .first_id = graph->next_id};
    unwind_guard(transaction, roll_back);
}

void transaction_keep(struct transaction *transaction)
{
    unwind_unguard(transaction);
    for (size_t i = 0; i < transaction->changes.count; i++)
        value_free(transaction->changes.items[i].value);
    for (size_t i = 0; i < transaction->replaced.count; i++)
        value_free(transaction->replaced.items[i]);
    memory_free(transaction->changes.items);
    memory_free(transaction->replaced.items);
    memory_free(transaction->released.items);
    bitset_free(&transaction->saved);
    *transaction = (struct transaction){0};
}

size_t transaction_savepoint(struct transaction *transaction)
{
    bitset_free(&transaction->saved);
    return transaction->changes.count;
}

/* For a change to a part of an instance. Gives the value that has left the graph. */
static struct value undo_part(struct graph *graph, const struct change *change)
{
    if (change->kind == CHANGE_INSERT)
        return mutate_extract(graph, change->id, change->position, change->index);
    if (change->kind == CHANGE_ATTRIBUTE)
        return mutate_attribute(graph, change->id, change->position,
                                value_copy(change->value.items[0]));
    mutate_insert(graph, change->id, change->position, change->index, value_copy(change->value));
    return VALUE_NONE;
}

/* Gives the value that has left the graph, which a reader may still have borrowed. */
static struct value undo_last_change(struct transaction *transaction)
{
    struct graph *graph = transaction->graph;
    struct change change = transaction->changes.items[--transaction->changes.count];
    if (change.kind == CHANGE_INSTANCE)
        return mutate_instance(graph, change.id, change.value);
    struct value replaced = undo_part(graph, &change);
    value_free(change.value);
    return replaced;
}

void transaction_rollback_to(struct transaction *transaction, size_t savepoint)
{
    bitset_free(&transaction->saved);
    while (transaction->changes.count > savepoint) {
        begin_step();
        struct value replaced = undo_last_change(transaction);
        VECTOR_PUSH(&transaction->replaced, replaced);
        end_step();
    }
}

void transaction_rollback(struct transaction *transaction)
{
    unwind_shield();
    while (transaction->changes.count) {
        struct arena mark = scratch_mark();
        value_free(undo_last_change(transaction));
        scratch_rewind(mark);
    }
    unwind_unshield();
    transaction->graph->next_id = transaction->first_id;
    transaction_keep(transaction);
}

bool transaction_has_effect(const struct transaction *transaction)
{
    struct bitset seen = {0};
    bool effect = false;
    for (size_t i = 0; i < transaction->changes.count && !effect; i++) {
        const struct change *change = &transaction->changes.items[i];
        if (bitset_add(&seen, change->id))
            effect = change->kind != CHANGE_INSTANCE ||
                     !value_equal(change->value, graph_instance(transaction->graph, change->id));
    }
    bitset_free(&seen);
    return effect;
}

static bool is_saved(const struct transaction *transaction, entity_id id)
{
    return bitset_has(&transaction->saved, id);
}

static void release_references(struct transaction *transaction, struct value value)
{
    if (value.kind == VALUE_REFERENCE)
        VECTOR_PUSH(&transaction->released, value.id);
    for (size_t i = 0; i < value.count; i++)
        release_references(transaction, value.items[i]);
}

/* Takes a value that has left the graph. */
static void retire(struct transaction *transaction, struct value value)
{
    release_references(transaction, value);
    if (value.kind >= VALUE_STRING)
        VECTOR_PUSH(&transaction->replaced, value);
}

/* After this, the entity can change in any way without another word in `changes`. */
static void save(struct transaction *transaction, entity_id id)
{
    if (!bitset_add(&transaction->saved, id))
        return;
    struct change change = {.kind = CHANGE_INSTANCE,
                            .id = id,
                            .value = value_copy(graph_instance(transaction->graph, id))};
    VECTOR_PUSH(&transaction->changes, change);
}

void transaction_replace(struct transaction *transaction, entity_id id, struct value instance)
{
    begin_step();
    save(transaction, id);
    retire(transaction, mutate_instance(transaction->graph, id, value_copy(instance)));
    end_step();
}

entity_id transaction_create_from(struct transaction *transaction, struct value instance)
{
    entity_id id = transaction->graph->next_id;
    transaction_replace(transaction, id, instance);
    return id;
}

entity_id transaction_create(struct transaction *transaction, ifc_type type)
{
    const struct schema *schema = graph_schema(transaction->graph);
    assert(schema->declarations[type].kind == SCHEMA_ENTITY);
    return transaction_create_from(transaction, value_instance(schema, type));
}

static size_t position_of(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    int position = schema_position(graph_schema(graph), graph_type(graph, id), attribute);
    assert(position >= 0);
    return (size_t)position;
}

void transaction_set_at(struct transaction *transaction, entity_id id, size_t position,
                        struct value value)
{
    if (value_equal(graph_instance(transaction->graph, id).items[position], value))
        return;
    begin_step();
    save(transaction, id);
    retire(transaction, mutate_attribute(transaction->graph, id, position, value_copy(value)));
    end_step();
}

void transaction_set(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                     struct value value)
{
    transaction_set_at(transaction, id, position_of(transaction->graph, id, attribute), value);
}

static void note_splice(struct transaction *transaction, struct change change)
{
    if (is_saved(transaction, change.id))
        return;
    change.value = value_copy(change.value);
    VECTOR_PUSH(&transaction->changes, change);
}

void transaction_set_alone(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                           struct value value)
{
    size_t position = position_of(transaction->graph, id, attribute);
    struct value both[] = {graph_get(transaction->graph, id, attribute), value};
    if (value_equal(both[0], value))
        return;
    begin_step();
    note_splice(transaction,
                (struct change){CHANGE_ATTRIBUTE, id, value_list(both, 2), (uint32_t)position, 0});
    retire(transaction, mutate_attribute(transaction->graph, id, position, value_copy(value)));
    end_step();
}

void transaction_insert(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        size_t index, struct value member)
{
    size_t position = position_of(transaction->graph, id, attribute);
    struct value list = graph_get(transaction->graph, id, attribute);
    if (list.kind != VALUE_LIST) {
        /* A lone reference where a list belongs is a fault of the file, but it is a member. */
        struct value members[] = {list, member};
        size_t skipped = list.kind != VALUE_REFERENCE;
        transaction_set_at(transaction, id, position, value_list(members + skipped, 2 - skipped));
        return;
    }
    index = index < list.count ? index : list.count;
    begin_step();
    note_splice(transaction,
                (struct change){CHANGE_INSERT, id, member, (uint32_t)position, (uint32_t)index});
    mutate_insert(transaction->graph, id, position, index, value_copy(member));
    end_step();
}

void transaction_append(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        entity_id member)
{
    transaction_insert(transaction, id, attribute, SIZE_MAX, value_reference(member));
}

void transaction_remove(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        entity_id member)
{
    struct graph *graph = transaction->graph;
    size_t position = position_of(graph, id, attribute);
    struct value reference = value_reference(member);
    struct value list = graph_get(graph, id, attribute);
    if (value_equal(list, reference))
        transaction_set_at(transaction, id, position, value_list(NULL, 0));
    if (list.kind != VALUE_LIST)
        return;

    /* Going down from the end, a removal shifts only what has been passed. */
    size_t left = graph_link_occurrences(graph, id, attribute, member);
    size_t end = left == 1 && list.count && value_equal(list.items[0], reference) ? 1 : list.count;
    for (size_t index = end; left && index--;) {
        if (list.items[index].kind != VALUE_REFERENCE || list.items[index].id != member)
            continue;
        begin_step();
        note_splice(transaction, (struct change){CHANGE_EXTRACT, id, reference, (uint32_t)position,
                                                 (uint32_t)index});
        retire(transaction, mutate_extract(graph, id, position, index));
        end_step();
        left--;
    }
}

void transaction_undo(struct transaction *later, const struct transaction *earlier)
{
    for (size_t i = earlier->changes.count; i--;) {
        const struct change *change = &earlier->changes.items[i];
        if (change->kind == CHANGE_INSTANCE) {
            transaction_replace(later, change->id, change->value);
            continue;
        }
        begin_step();
        save(later, change->id);
        retire(later, undo_part(later->graph, change));
        end_step();
    }
}
