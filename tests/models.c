#include "tests/models.h"

#include <inttypes.h>

#include "model/graph/cleanup.h"
#include "model/graph/conform.h"
#include "model/graph/export.h"

const char *spf(const char *data)
{
    return scratch_format(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','')"
        ";\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n%sENDSEC;\nEND-ISO-10303-21;\n",
        data);
}

static void free_graph(void *graph)
{
    graph_free(graph);
}

struct graph *try_open(const char *text, struct warnings *warnings, struct error *error)
{
    struct blob *blob = blob_from(text, strlen(text));
    struct graph *graph = graph_open(blob, warnings, error);
    blob_release(blob);
    test_defer(free_graph, graph);
    return graph;
}

struct graph *open_data(const char *data)
{
    struct error error = {0};
    struct graph *graph = try_open(spf(data), NULL, &error);
    assert_text(error.faults[0].detail, "");
    return graph;
}

const char *exported(const struct graph *graph)
{
    struct rope rope = {0};
    export_graph(graph, &rope);
    struct blob *blob = rope_flatten(&rope);
    const char *text = scratch_text(blob->bytes, blob->length);
    blob_release(blob);
    rope_free(&rope);
    return text;
}

static const char *entity_fault(const struct graph *graph, entity_id id)
{
    const struct schema *schema = graph_schema(graph);
    struct value instance = graph_instance(graph, id);
    for (size_t i = 0; i < instance.count; i++) {
        const struct schema_attribute *attribute = schema->layouts[instance.type].attributes[i];
        if (instance.items[i].kind == VALUE_DERIVED ||
            (!instance.items[i].kind && attribute->optional))
            continue;
        const char *fault = conform_fault(graph, &attribute->shape, instance.items[i]);
        if (fault)
            return scratch_format("%s %s", schema_attribute_name(attribute->name), fault);
    }
    bool stands_alone = graph_is_any(
        graph, id, IFC_TYPES(IfcObjectDefinition, IfcRelationship, IfcResourceLevelRelationship));
    for (size_t i = 0; i < graph_link_count(graph, id); i++)
        stands_alone = stands_alone || !cleanup_is_annotation(graph, graph_link(graph, id, i));
    return stands_alone ? NULL : "is an orphan";
}

void assert_sound(const char *text)
{
    struct error error = {0};
    struct warnings *warnings = scratch_zeroed(sizeof *warnings);
    struct graph *graph = try_open(text, warnings, &error);
    assert_text(error.faults[0].detail, "");
    assert_text(warnings->items[0].detail, "");
    graph_index_geometry(graph);
    size_t cursor = 0;
    for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
        const char *fault = entity_fault(graph, id);
        if (fault)
            fail_msg("#%" PRIu64 " %s: %s", id, schema_type_name(graph_type(graph, id)), fault);
    }
}
