#include "model/graph/records.h"

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/step/packed.h"
#include "model/step/parser.h"
#include "model/step/shapes.h"

entity_id slot_id(const struct graph *graph, size_t slot)
{
    const struct step_file *file = &graph->file;
    return slot < file->extents.count ? file->extents.items[slot].id
                                      : file->last_id + 1 + (slot - file->extents.count);
}

size_t slot_count(const struct graph *graph)
{
    return graph->file.extents.count + (graph->next_id - graph->file.last_id - 1);
}

struct record *record_ensure(struct graph *graph, size_t slot)
{
    while (graph->pages.count <= slot / PAGE_SLOTS)
        VECTOR_PUSH(&graph->pages, NULL);
    struct page **page = &graph->pages.items[slot / PAGE_SLOTS];
    if (!*page)
        *page = memory_zeroed(sizeof **page);
    struct record **record = &(*page)->records[slot % PAGE_SLOTS];
    if (!*record) {
        *record = memory_zeroed(sizeof **record);
        (*page)->used++;
        graph->record_count++;
    }
    return *record;
}

struct value record_instance(const struct record *record)
{
    return record_packed(record) ? packed_value(record_packed(record)) : record->instance;
}

void record_pack(struct graph *graph, size_t slot)
{
    struct record *record = record_at(graph, slot);
    if (!record || slot < graph->file.extents.count || record->instance.kind != VALUE_TYPED ||
        (record->instance.type != IfcIrregularTimeSeriesValue &&
         record->instance.type != IfcPropertyTableValue))
        return;
    struct value instance = record->instance;
    record->instance = (struct value){.type = instance.type, .text = packed_make(instance)};
    value_free(instance);
}

struct record record_copy(const struct record *record)
{
    struct record copy = {value_copy(record->instance), set_copy(&record->links), record->deleted,
                          record->touched};
    if (record_packed(record))
        copy.instance.text = packed_copy(record_packed(record));
    return copy;
}

void record_free(struct record *record)
{
    memory_free((char *)record_packed(record));
    value_free(record->instance);
    set_free(&record->links);
    memory_free(record);
}

void record_tidy(struct graph *graph, size_t slot)
{
    struct record *record = record_at(graph, slot);
    if (!record || record->instance.kind || record_packed(record) || record->links.count ||
        record->deleted)
        return;
    struct page **page = &graph->pages.items[slot / PAGE_SLOTS];
    memory_free(record);
    graph->record_count--;
    (*page)->records[slot % PAGE_SLOTS] = NULL;
    if (--(*page)->used == 0) {
        memory_free(*page);
        *page = NULL;
    }
}

struct value original_instance(const struct graph *graph, size_t slot)
{
    if (slot >= graph->file.extents.count)
        return VALUE_NONE;
    const struct step_extent *extent = &graph->file.extents.items[slot];
    struct step_statement statement;
    step_parse_statement(graph->file.blob->bytes + extent->offset, &statement);
    return extent->irregular ? shapes_align(&graph->file, statement.value) : statement.value;
}

bool record_differs(const struct graph *graph, size_t slot)
{
    const struct record *record = record_at(graph, slot);
    if (!record || !record->instance.kind)
        return record && (record->deleted || record_packed(record));
    if (!record->touched || slot >= graph->file.extents.count)
        return record->touched;
    struct arena mark = scratch_mark();
    bool same = value_equal(record->instance, original_instance(graph, slot));
    scratch_rewind(mark);
    return !same;
}

size_t record_next_changed(const struct graph *graph, size_t slot)
{
    size_t end = slot_count(graph);
    while (slot < end && !record_differs(graph, slot))
        slot += page_at(graph, slot) ? 1 : PAGE_SLOTS - slot % PAGE_SLOTS;
    return slot < end ? slot : end;
}
