/* How a graph is held. Only model/graph/ includes this.
 *
 * Every id has a slot: an instance's position in the file, or, for a later id, its distance from
 * the file's last. Slots give the order of export and of every index, so the same revision gives
 * the same bytes and the same replies, whatever was done and undone on the way to it. */
#pragma once

#include "model/graph/trail_step.h"
#include "model/step/file.h"

/* What is known of a slot beyond the file's text. Most slots have none. */
struct record {
    /* Owned; `$` while the file's text holds. A new value of a time series is kept packed: see
     * record_packed(). */
    struct value instance;
    struct set links; /* who refers to it */
    bool deleted;     /* an instance of the file that is gone */
    bool touched;     /* else `instance` is only the file's text, decoded */
};

/* Its bytes (step/packed.h), or NULL. `instance` is then a `$` that has them, and the type. */
static inline const char *record_packed(const struct record *record)
{
    return record && !record->instance.kind ? record->instance.text : NULL;
}

/* A link is one number, which sorts by the source's slot. The last position stands for any above.
 */
static inline uint64_t link_pack(size_t slot, ifc_type type, size_t position)
{
    return (uint64_t)slot << 32 | (uint64_t)type << 16 |
           (position < UINT16_MAX ? position : UINT16_MAX);
}

static inline size_t link_slot(uint64_t link)
{
    return link >> 32;
}

static inline ifc_type link_type(uint64_t link)
{
    return (link >> 16) & UINT16_MAX;
}

static inline uint16_t link_position(uint64_t link)
{
    return link & UINT16_MAX;
}

enum {
    PAGE_SLOTS = 256
};

struct page {
    size_t used;
    struct record *records[PAGE_SLOTS];
};

struct graph {
    struct step_file file;
    VECTOR(struct page *) pages;
    entity_id next_id;
    size_t entity_count, record_count;
    size_t decoded_count; /* of the file's instances, when it was opened */
    uint64_t version;
    VECTOR(struct trail_step) trail; /* the steps that lead up to that version */
    _Atomic(struct memo *) memos[MEMO_KINDS];
    size_t geometry_indexed;                /* below this slot; SIZE_MAX once all is */
    struct set by_type[IFC_TYPE_COUNT];     /* slots */
    uint32_t family_counts[IFC_TYPE_COUNT]; /* of those, with the subtypes' */
    struct multimap by_key; /* from the hash of an attribute and its text to slots */
};

/* False for an id that the file only refers to. */
static inline bool slot_find(const struct graph *graph, entity_id id, size_t *slot)
{
    if (id <= graph->file.last_id)
        return step_file_find(&graph->file, id, slot);
    *slot = graph->file.extents.count + (id - graph->file.last_id - 1);
    return *slot <= UINT32_MAX; /* a link has 32 bits for it */
}

entity_id slot_id(const struct graph *graph, size_t slot);
size_t slot_count(const struct graph *graph);

/* Each may give NULL. */
static inline struct page *page_at(const struct graph *graph, size_t slot)
{
    return slot / PAGE_SLOTS < graph->pages.count ? graph->pages.items[slot / PAGE_SLOTS] : NULL;
}

static inline struct record *record_at(const struct graph *graph, size_t slot)
{
    const struct page *page = page_at(graph, slot);
    return page ? page->records[slot % PAGE_SLOTS] : NULL;
}

/* An entity is decoded, packed or text, and none of those if it does not exist. */
static inline const struct value *decoded_at(const struct graph *graph, size_t slot)
{
    const struct record *record = record_at(graph, slot);
    return record && record->instance.kind ? &record->instance : NULL;
}

static inline const struct step_extent *text_at(const struct graph *graph, size_t slot)
{
    const struct record *record = record_at(graph, slot);
    return slot < graph->file.extents.count && !(record && record->deleted)
               ? &graph->file.extents.items[slot]
               : NULL;
}

/* IFC_NONE if the entity is absent, unknown to the schema, or a complex instance. */
static inline ifc_type slot_type(const struct graph *graph, size_t slot)
{
    const struct value *decoded = decoded_at(graph, slot);
    if (decoded) {
        bool is_known = graph->file.schema->declarations[decoded->type].kind == SCHEMA_ENTITY;
        return is_known ? decoded->type : IFC_NONE;
    }
    const struct step_extent *text = text_at(graph, slot);
    if (text)
        return text->type;
    const struct record *record = record_at(graph, slot);
    return record_packed(record) ? record->instance.type : IFC_NONE;
}

struct record *record_ensure(struct graph *graph, size_t slot);
/* Its instance, decoded or packed. */
struct value record_instance(const struct record *record);
/* Packs the instance of a slot, if that is worth it. Nobody may have borrowed from it. */
void record_pack(struct graph *graph, size_t slot);
struct record record_copy(const struct record *record);
void record_free(struct record *record);
/* Frees a record that no longer says anything. */
void record_tidy(struct graph *graph, size_t slot);
/* Whether a slot's instance differs from the file's; and the next such, or slot_count(). */
bool record_differs(const struct graph *graph, size_t slot);
size_t record_next_changed(const struct graph *graph, size_t slot);

/* What the file says, with irregular attributes put in their places. */
struct value original_instance(const struct graph *graph, size_t slot);
