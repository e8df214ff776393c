#include "model/history/counterparts.h"

#include "model/base/arena.h"
#include "model/formats/payload.h"

entity_id counterpart_by_global_id(const struct graph *from, entity_id id, const struct graph *to)
{
    const char *global_id = graph_text(from, id, ATTR_GlobalId);
    return global_id ? graph_find_first(to, ATTR_GlobalId, global_id) : 0;
}

/* Exporters change between IfcWall and IfcWallStandardCase with the schema, or with the shape. */
static ifc_type plain_class(const struct graph *graph, entity_id id)
{
    ifc_type type = graph_type(graph, id);
    const char *name = schema_type_name(type);
    bool is_case = strstr(name, "StandardCase") || strstr(name, "ElementedCase");
    return is_case ? graph_schema(graph)->declarations[type].supertype : type;
}

/* From each class and text to the one object that has them, or to 0 if several have. */
static json_t *index_by(const struct graph *graph, const ifc_type *classes, ifc_attribute attribute)
{
    struct id_list objects = graph_instances(graph, classes);
    json_t *index = json_object();
    for (size_t i = 0; i < objects.count; i++) {
        const char *text = graph_text(graph, objects.items[i], attribute);
        if (!text || !*text)
            continue;
        const char *key =
            scratch_format("%s %s", schema_type_name(plain_class(graph, objects.items[i])), text);
        entity_id id = json_object_get(index, key) ? 0 : objects.items[i];
        payload_put(index, key, json_integer((json_int_t)id));
    }
    return index;
}

/* Gives how many it found. */
static size_t match_by(struct counterparts *counterparts, const ifc_type *classes,
                       ifc_attribute attribute)
{
    json_t *in_new = index_by(counterparts->new, classes, attribute);
    json_t *in_old = index_by(counterparts->old, classes, attribute);
    size_t count = 0;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (in_old, key, member) {
        entity_id old = (entity_id)json_integer_value(member);
        entity_id new = (entity_id)json_integer_value(json_object_get(in_new, key));
        if (!old || !new || counterpart_of(counterparts, old) ||
            !counterpart_is_missing(counterparts, new))
            continue;
        multimap_add(&counterparts->renamed, old, new);
        bitset_add(&counterparts->taken, new);
        count++;
    }
    return count;
}

struct counterparts counterparts_match(const struct graph *old, const struct graph *new)
{
    struct counterparts counterparts = {.old = old, .new = new};
    struct arena mark = scratch_mark();
    counterparts.by_tag = match_by(&counterparts, IFC_TYPES(IfcProduct), ATTR_Tag);
    match_by(&counterparts, IFC_TYPES(IfcTypeProduct), ATTR_Tag);
    match_by(&counterparts, IFC_TYPES(IfcSpatialElement, IfcTypeProduct), ATTR_Name);
    scratch_rewind(mark);
    return counterparts;
}

void counterparts_free(struct counterparts *counterparts)
{
    multimap_free(&counterparts->renamed);
    bitset_free(&counterparts->taken);
}

entity_id counterpart_of(const struct counterparts *counterparts, entity_id old)
{
    const struct set *renamed = multimap_get(&counterparts->renamed, old);
    return renamed->count ? renamed->one
                          : counterpart_by_global_id(counterparts->old, old, counterparts->new);
}

bool counterpart_is_missing(const struct counterparts *counterparts, entity_id new)
{
    return !bitset_has(&counterparts->taken, new) &&
           !counterpart_by_global_id(counterparts->new, new, counterparts->old);
}
