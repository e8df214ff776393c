#include "model/graph/graph.h"

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/unwind.h"
#include "model/graph/index.h"
#include "model/graph/records.h"
#include "model/graph/trail.h"
#include "model/step/parser.h"

static void release(void *graph)
{
    graph_free(graph);
}

/* From here on, all that the graph holds is taken under a shield, and goes with graph_free(). */
static void guard_as_one(struct graph *graph)
{
    unwind_unguard(graph->file.blob);
    unwind_hand_over(graph);
    unwind_guard(graph, release);
}

struct graph *graph_open(struct blob *blob, struct warnings *warnings, struct error *error)
{
    struct graph *graph = memory_zeroed(sizeof *graph);
    if (!step_file_open(&graph->file, blob, warnings, error)) {
        memory_free(graph);
        return NULL;
    }
    guard_as_one(graph);
    graph->next_id = graph->file.last_id + 1;
    graph->entity_count = graph->file.extents.count;
    index_file(graph);
    return graph;
}

struct graph *graph_copy(const struct graph *graph)
{
    struct graph *copy = memory_zeroed(sizeof *copy);
    copy->file = step_file_copy(&graph->file);
    copy->next_id = graph->next_id;
    copy->entity_count = graph->entity_count;
    copy->decoded_count = graph->decoded_count;
    copy->geometry_indexed = graph->geometry_indexed;

    for (size_t i = 0; i < IFC_TYPE_COUNT; i++) {
        copy->by_type[i] = set_copy(&graph->by_type[i]);
        copy->family_counts[i] = graph->family_counts[i];
    }
    copy->by_key = multimap_copy(&graph->by_key);
    guard_as_one(copy);
    for (size_t slot = 0; slot < graph->pages.count * PAGE_SLOTS; slot++) {
        const struct record *record = record_at(graph, slot);
        if (!record)
            continue;
        unwind_check();
        unwind_shield();
        *record_ensure(copy, slot) = record_copy(record);
        unwind_unshield();
    }
    return copy;
}

void graph_free(struct graph *graph)
{
    if (!graph)
        return;
    unwind_shield();
    trail_free(graph);
    for (size_t i = 0; i < graph->pages.count; i++) {
        struct page *page = graph->pages.items[i];
        for (size_t j = 0; page && j < PAGE_SLOTS; j++) {
            if (page->records[j])
                record_free(page->records[j]);
        }
        memory_free(page);
    }
    memory_free(graph->pages.items);
    for (size_t i = 0; i < IFC_TYPE_COUNT; i++)
        set_free(&graph->by_type[i]);
    multimap_free(&graph->by_key);
    step_file_close(&graph->file);
    memory_free(graph);
    unwind_unshield();
}

const struct schema *graph_schema(const struct graph *graph)
{
    return graph->file.schema;
}

struct blob *graph_blob(const struct graph *graph)
{
    return graph->file.blob;
}

static const struct step_extent *extent_of(const struct graph *graph, entity_id id)
{
    size_t position = 0;
    return step_file_find(&graph->file, id, &position) ? &graph->file.extents.items[position]
                                                       : NULL;
}

size_t graph_offset(const struct graph *graph, entity_id id)
{
    const struct step_extent *extent = extent_of(graph, id);
    return extent ? extent->offset : 0;
}

bool graph_is_imported(const struct graph *graph, entity_id id)
{
    return extent_of(graph, id);
}

bool graph_is_irregular(const struct graph *graph, entity_id id)
{
    const struct step_extent *extent = extent_of(graph, id);
    return extent && extent->irregular;
}

const char *graph_original_text(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    if (!step_file_find(&graph->file, id, &slot) || record_differs(graph, slot))
        return NULL;
    return graph->file.blob->bytes + graph->file.extents.items[slot].offset;
}

size_t graph_rank(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    return slot_find(graph, id, &slot) ? slot + 1 : 0;
}

bool graph_exists(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    return slot_find(graph, id, &slot) && (decoded_at(graph, slot) || text_at(graph, slot) ||
                                           record_packed(record_at(graph, slot)));
}

ifc_type graph_type(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    if (!id || !slot_find(graph, id, &slot))
        return IFC_NONE;
    return slot_type(graph, slot);
}

bool graph_is_a(const struct graph *graph, entity_id id, ifc_type ancestor)
{
    return schema_is_a(graph->file.schema, graph_type(graph, id), ancestor);
}

bool graph_is_any(const struct graph *graph, entity_id id, const ifc_type *ancestors)
{
    return schema_is_any(graph->file.schema, graph_type(graph, id), ancestors);
}

bool graph_has_attribute(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    return schema_position(graph->file.schema, graph_type(graph, id), attribute) >= 0;
}

struct value graph_instance(const struct graph *graph, entity_id id)
{
    size_t slot = 0;
    if (!id || !slot_find(graph, id, &slot))
        return VALUE_NONE;
    if (decoded_at(graph, slot))
        return *decoded_at(graph, slot);
    if (record_packed(record_at(graph, slot)))
        return record_instance(record_at(graph, slot));
    return text_at(graph, slot) ? original_instance(graph, slot) : VALUE_NONE;
}

struct value graph_attribute(const struct graph *graph, struct value instance,
                             ifc_attribute attribute)
{
    int position = schema_position(graph->file.schema, instance.type, attribute);
    return position < 0 ? VALUE_NONE : instance.items[position];
}

/* Out of line, so that reading a decoded entity needs no stack. */
__attribute__((noinline)) static struct value get_from_text(const struct graph *graph, size_t slot,
                                                            ifc_attribute attribute)
{
    if (record_packed(record_at(graph, slot)))
        return graph_attribute(graph, record_instance(record_at(graph, slot)), attribute);
    const struct step_extent *extent = text_at(graph, slot);
    int position = extent ? schema_position(graph->file.schema, extent->type, attribute) : -1;
    if (position < 0)
        return VALUE_NONE;
    return extent->irregular
               ? original_instance(graph, slot).items[position]
               : step_parse_attribute(graph->file.blob->bytes + extent->offset, (size_t)position);
}

struct value graph_get(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    size_t slot = 0;
    if (!id || !slot_find(graph, id, &slot))
        return VALUE_NONE;
    const struct value *decoded = decoded_at(graph, slot);
    return decoded ? graph_attribute(graph, *decoded, attribute)
                   : get_from_text(graph, slot, attribute);
}

const char *graph_text(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    return value_text(graph_get(graph, id, attribute));
}

entity_id graph_reference(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    struct value value = graph_get(graph, id, attribute);
    return value.kind == VALUE_REFERENCE && graph_exists(graph, value.id) ? value.id : 0;
}

struct id_list graph_members(const struct graph *graph, entity_id id, ifc_attribute attribute)
{
    struct id_list members = {0};
    value_collect_references(graph_get(graph, id, attribute), &members);
    size_t kept = 0;
    for (size_t i = 0; i < members.count; i++) {
        if (graph_exists(graph, members.items[i]))
            members.items[kept++] = members.items[i];
    }
    members.count = kept;
    return members;
}

size_t graph_entity_count(const struct graph *graph)
{
    return graph->entity_count;
}

size_t graph_footprint(const struct graph *graph)
{
    enum {
        BYTES_PER_RECORD = 110,
        BYTES_PER_DECODED_ENTITY = 450,
        BYTES_PER_KEY = 48,
        BYTES_PER_PLANNED_RESOURCE = 1500,
        BYTES_OF_MEMOS = 128 << 10
    };
    const struct step_file *file = &graph->file;
    size_t created =
        graph->entity_count > file->extents.count ? graph->entity_count - file->extents.count : 0;
    return sizeof *graph + BYTES_OF_MEMOS + file->blob->length +
           file->extents.count * sizeof *file->extents.items +
           file->position_count * sizeof *file->positions +
           graph->pages.count * sizeof(struct page) +
           graph->trail.capacity * sizeof *graph->trail.items +
           graph->record_count * BYTES_PER_RECORD +
           (created + graph->decoded_count) * BYTES_PER_DECODED_ENTITY +
           graph->by_key.count * BYTES_PER_KEY +
           (size_t)graph->family_counts[IfcConstructionResource] * BYTES_PER_PLANNED_RESOURCE;
}

entity_id graph_next(const struct graph *graph, size_t *cursor)
{
    while (*cursor < slot_count(graph)) {
        entity_id id = slot_id(graph, (*cursor)++);
        if (graph_exists(graph, id))
            return id;
    }
    return 0;
}
