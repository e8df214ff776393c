#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/global_id.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/exchange/ifc.h"
#include "model/exchange/ifcjson/ifcjson.h"
#include "model/formats/payload.h"

enum {
    MOST_NESTED = 12
};

enum state {
    UNUSED,
    USED_ONCE,
    USED_OFTEN,
    WRITTEN
};

struct ifcjson_writer {
    const struct graph *graph;
    uint8_t *states; /* by rank */
    VECTOR(entity_id) waiting;
};

static json_t *key_of(const struct graph *graph, entity_id id)
{
    const char *global_id = graph_text(graph, id, ATTR_GlobalId);
    char uuid[UUID_TEXT_SIZE];
    if (global_id)
        return payload_text(
            global_id_is_valid(global_id) && global_id_to_uuid(global_id, uuid) ? uuid : global_id);
    return payload_text(scratch_format(IFCJSON_LOCAL_KEY "%04" PRIx64 "-%012" PRIx64, id >> 48,
                                       id & 0xFFFFFFFFFFFFU));
}

static json_t *entity_json(struct ifcjson_writer *writer, entity_id id, int depth);

static json_t *reference_json(struct ifcjson_writer *writer, entity_id id, int depth)
{
    const struct graph *graph = writer->graph;
    if (!graph_exists(graph, id))
        return NULL;
    uint8_t *state = &writer->states[graph_rank(graph, id)];
    if (*state == USED_ONCE && depth < MOST_NESTED)
        return entity_json(writer, id, depth + 1);
    if (*state == USED_ONCE)
        VECTOR_PUSH(&writer->waiting, id);
    return json_pack("{ss sO}", "type", schema_type_name(graph_type(graph, id)), "ref",
                     key_of(graph, id));
}

static json_t *value_json(struct ifcjson_writer *writer, struct value value, ifc_type type,
                          int depth)
{
    const struct schema *schema = graph_schema(writer->graph);
    if (value.kind == VALUE_REFERENCE)
        return reference_json(writer, value.id, depth);
    if (value.kind == VALUE_TYPED && value.count)
        return json_pack("{ss sO?}", "type", schema_type_name(value.type), "value",
                         value_json(writer, value.items[0], value.type, depth));
    if (value.kind == VALUE_LIST) {
        json_t *list = json_array();
        for (size_t i = 0; i < value.count; i++) {
            json_t *item = value_json(writer, value.items[i], type, depth);
            if (item || value.items[i].kind != VALUE_REFERENCE)
                json_array_append(list, item ? item : json_null());
        }
        return list;
    }
    if (value.kind == VALUE_ENUMERATION && schema->declarations[type].kind != SCHEMA_ENUMERATION &&
        text_is_one_of(value.text, NAMES("T", "F", "U")))
        return *value.text == 'U' ? payload_text("UNKNOWN") : json_boolean(*value.text == 'T');
    if (value.kind == VALUE_VERBATIM && *value.text == '"')
        return payload_text(scratch_text(value.text + 1, strcspn(value.text + 1, "\"")));
    if (value.kind == VALUE_INTEGER || value.kind == VALUE_REAL)
        return value.kind == VALUE_INTEGER ? json_integer(value.integer)
                                           : payload_number(value.real);
    return value.kind >= VALUE_STRING && value.kind <= VALUE_VERBATIM ? payload_text(value.text)
                                                                      : NULL;
}

static json_t *entity_json(struct ifcjson_writer *writer, entity_id id, int depth)
{
    const struct graph *graph = writer->graph;
    struct value instance = graph_instance(graph, id);
    const struct schema_layout *layout = &graph_schema(graph)->layouts[instance.type];
    uint8_t *state = &writer->states[graph_rank(graph, id)];
    json_t *json = json_pack("{ss}", "type", schema_type_name(instance.type));
    payload_put(json, "globalId", !depth && *state != UNUSED ? key_of(graph, id) : NULL);
    *state = WRITTEN;
    for (size_t i = graph_is_a(graph, id, IfcRoot); i < layout->count; i++) {
        char *name = scratch_format("%s", schema_attribute_name(layout->attributes[i]->name));
        *name = (char)tolower((unsigned char)*name);
        payload_put(
            json, name,
            value_json(writer, instance.items[i], layout->attributes[i]->shape.type, depth));
    }
    return json;
}

static bool count_uses(struct ifcjson_writer *writer, struct error *error)
{
    const struct graph *graph = writer->graph;
    size_t cursor = 0;
    for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
        if (!ifc_can_convert(graph, id, "ifcJSON", error))
            return false;
        struct arena mark = scratch_mark();
        const char *global_id = graph_text(graph, id, ATTR_GlobalId);
        if (global_id && graph_find_first(graph, ATTR_GlobalId, global_id) != id)
            return FAIL(error, ERROR_BROKEN_RULE,
                        "More than one entity has the GlobalId \"%.40s\", by which ifcJSON refers "
                        "to them. Export the model as ifc or ifcxml.",
                        global_id);
        struct id_list targets = {0};
        value_collect_references(graph_instance(graph, id), &targets);
        for (size_t i = 0; i < targets.count; i++)
            writer->states[graph_rank(graph, targets.items[i])] +=
                writer->states[graph_rank(graph, targets.items[i])] < USED_OFTEN;
        if (graph_is_a(graph, id, IfcRoot))
            writer->states[graph_rank(graph, id)] = USED_OFTEN;
        scratch_rewind(mark);
    }
    return true;
}

static void write_entity(struct ifcjson_writer *writer, entity_id id, struct buffer *out)
{
    VECTOR_PUSH(&writer->waiting, id);
    while (writer->waiting.count) {
        struct arena mark = scratch_mark();
        buffer_add_text(out, out->bytes[out->length - 1] == '[' ? "\n" : ",\n");
        payload_print(out, entity_json(writer, writer->waiting.items[--writer->waiting.count], 0));
        scratch_rewind(mark);
    }
}

bool ifcjson_write(const struct graph *graph, struct buffer *out, struct error *error)
{
    size_t ranks = 0;
    while (graph_next(graph, &ranks))
        continue;
    struct ifcjson_writer writer = {graph, scratch_zeroed(ranks + 1), {0}};
    if (!count_uses(&writer, error))
        return false;
    buffer_format(out,
                  "{\"type\":\"ifcJSON\",\"version\":\"0.0.1\",\"schemaIdentifier\":\"%s\","
                  "\"originatingSystem\":\"Muster\",\"data\":[",
                  graph_schema(graph)->name);
    /* The second pass finds what is used only in a circle. */
    for (int pass = 0; pass < 2; pass++) {
        size_t cursor = 0;
        for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
            enum state state = writer.states[graph_rank(graph, id)];
            if (state != WRITTEN && (pass || state != USED_ONCE))
                write_entity(&writer, id, out);
        }
    }
    buffer_add_text(out, "\n]}\n");
    memory_free(writer.waiting.items);
    return true;
}
