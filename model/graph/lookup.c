/* The part of graph.h that reads the indexes. */
#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/base/unwind.h"
#include "model/graph/graph.h"
#include "model/graph/index.h"

enum {
    LINKS_PER_SEARCH = 16 /* that are passed over in the time that one is searched for */
};

/* If it is given up, the next call goes on from there. */
void graph_index_geometry(struct graph *graph)
{
    size_t cursor = graph->geometry_indexed;
    for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
        graph->geometry_indexed = cursor - 1;
        if (!index_is_geometry(graph, graph_type(graph, id)))
            continue;
        struct arena mark = scratch_mark();
        struct value instance = graph_instance(graph, id);
        unwind_shield();
        graph->geometry_indexed = cursor;
        index_instance(graph, cursor - 1, instance, INDEX_ADD);
        unwind_unshield();
        scratch_rewind(mark);
    }
    graph->geometry_indexed = SIZE_MAX;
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

/* Asks each entity of exactly that type. It is for a target with far more links than that. */
__attribute__((noinline)) static struct id_list referrers_among_type(const struct graph *graph,
                                                                     const struct set *links,
                                                                     ifc_type type,
                                                                     ifc_attribute attribute)
{
    struct id_list sources = {0};
    const struct set *slots = &graph->by_type[type];
    int position = schema_position(graph->file.schema, type, attribute);
    for (size_t i = 0; i < slots->count && position >= 0; i++) {
        size_t slot = set_at(slots, i);
        if (set_count(links, link_pack(slot, type, (size_t)position)))
            SCRATCH_PUSH(&sources, slot_id(graph, slot));
    }
    return sources;
}

struct id_list graph_referrers(const struct graph *graph, entity_id target, ifc_type type,
                               ifc_attribute attribute)
{
    struct id_list sources = {0};
    if (!graph->family_counts[type])
        return sources;
    const struct schema *schema = graph->file.schema;
    const struct set *links = links_to(graph, target);
    size_t candidates = graph->family_counts[type];
    if (links->count / LINKS_PER_SEARCH > candidates && graph->by_type[type].count == candidates)
        return referrers_among_type(graph, links, type, attribute);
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
    const struct set *slots = multimap_get(&graph->by_key, index_key(attribute, text));
    for (size_t i = 0; i < slots->count && found.count < most; i++) {
        entity_id id = slot_id(graph, set_at(slots, i));
        if (text_equal(value_text(index_identifier_in(graph_get(graph, id, attribute))), text))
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
