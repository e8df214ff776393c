#include "model/graph/export.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/graph/cleanup.h"
#include "model/graph/records.h"
#include "model/step/parser.h"
#include "model/step/writer.h"

/* Replaces one instance of the file. Returns where the file's own bytes go on. */
static size_t write_edited(const struct graph *graph, size_t slot, size_t copied, struct rope *out)
{
    const struct step_extent *extent = &graph->file.extents.items[slot];
    const char *bytes = graph->file.blob->bytes;
    struct arena mark = scratch_mark();
    struct step_statement original;
    step_parse_statement(bytes + extent->offset, &original);
    scratch_rewind(mark);

    rope_quote(out, graph->file.blob, copied, extent->offset);
    const struct record *record = record_at(graph, slot);
    if (!record->deleted)
        step_write_statement(&out->text, extent->id, record->instance);
    else if (bytes[extent->offset - 1] == '\n' &&
             text_starts_with(original.end, graph->file.newline))
        original.end += strlen(graph->file.newline);
    return (size_t)(original.end - bytes);
}

void export_graph(const struct graph *graph, struct rope *out)
{
    const struct step_file *file = &graph->file;
    size_t copied = 0;
    size_t slot = record_next_changed(graph, 0);
    for (; slot < file->extents.count; slot = record_next_changed(graph, slot + 1))
        copied = write_edited(graph, slot, copied, out);
    rope_quote(out, file->blob, copied, file->data_end);
    for (; slot < slot_count(graph); slot = record_next_changed(graph, slot + 1)) {
        struct arena mark = scratch_mark();
        step_write_statement(&out->text, slot_id(graph, slot),
                             record_instance(record_at(graph, slot)));
        scratch_rewind(mark);
        buffer_add_text(&out->text, file->newline);
    }
    rope_quote(out, file->blob, file->data_end, file->blob->length);
}

struct selection {
    const struct graph *graph;
    struct bitset chosen;
    VECTOR(entity_id) ids;
};

static void choose(struct selection *selection, entity_id id)
{
    if (graph_exists(selection->graph, id) && bitset_add(&selection->chosen, id))
        VECTOR_PUSH(&selection->ids, id);
}

/* Whether the link's source comes along with its target, and not the other way round. */
static bool follows_its_target(const struct graph *graph, struct link link)
{
    const struct schema *schema = graph_schema(graph);
    if (cleanup_is_annotation(graph, link))
        return true;
    bool is_peer = schema_is_a(schema, link.type, IfcRelConnects) &&
                   link.type != IfcRelContainedInSpatialStructure;
    return !is_peer && schema_is_a(schema, link.type, IfcRelationship) &&
           text_starts_with(schema_attribute_name(graph_link_attribute(graph, link)->name),
                            "Related");
}

static bool lists_followers(const struct graph *graph, entity_id id, struct value instance,
                            size_t position)
{
    return instance.items[position].kind == VALUE_LIST &&
           follows_its_target(graph, (struct link){id, graph_type(graph, id), position});
}

static void choose_needs(struct selection *selection, entity_id id)
{
    const struct graph *graph = selection->graph;
    struct value instance = graph_instance(graph, id);
    struct id_list references = {0};
    for (size_t position = 0; position < instance.count; position++) {
        if (!lists_followers(graph, id, instance, position))
            value_collect_references(instance.items[position], &references);
    }
    for (size_t i = 0; i < references.count; i++)
        choose(selection, references.items[i]);
    for (size_t i = 0; i < graph_link_count(graph, id); i++) {
        struct link link = graph_link(graph, id, i);
        if (follows_its_target(graph, link))
            choose(selection, link.source);
    }
}

/* A copy of the value without references to what was not chosen. */
static struct value narrowed(const struct selection *selection, struct value value)
{
    if (value.kind == VALUE_REFERENCE && !bitset_has(&selection->chosen, value.id))
        return VALUE_NONE;
    if (!value_has_items(value))
        return value;
    struct value copy = {.kind = value.kind, .type = value.type};
    for (size_t i = 0; i < value.count; i++) {
        struct value item = narrowed(selection, value.items[i]);
        if (value.kind != VALUE_LIST || item.kind == value.items[i].kind)
            value_append(&copy, item);
    }
    return copy;
}

void export_object(const struct graph *graph, entity_id id, int64_t now, instance_filter *adjust,
                   struct buffer *out)
{
    struct selection selection = {.graph = graph};
    choose(&selection, id);
    choose(&selection, graph_first_of_type(graph, IfcProject));
    for (size_t i = 0; i < selection.ids.count; i++) {
        struct arena mark = scratch_mark();
        choose_needs(&selection, selection.ids.items[i]);
        scratch_rewind(mark);
    }
    id_list_sort(id_list_over(selection.ids.items, selection.ids.count));

    const char *name = graph_text(graph, id, ATTR_GlobalId);
    step_write_opening(out, graph_schema(graph), scratch_format("%s.ifc", name ? name : "object"),
                       now);
    for (size_t i = 0; i < selection.ids.count; i++) {
        struct arena mark = scratch_mark();
        entity_id chosen = selection.ids.items[i];
        step_write_statement(
            out, chosen,
            adjust(graph, chosen, narrowed(&selection, graph_instance(graph, chosen))));
        buffer_add_char(out, '\n');
        scratch_rewind(mark);
    }
    step_write_closing(out);
    memory_free(selection.ids.items);
    bitset_free(&selection.chosen);
}
