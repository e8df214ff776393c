/* The list of a collection, and its filters. */
#include <string.h>
#include <strings.h>

#include "handlers/paging.h"
#include "handlers/routes.h"
#include "model/objects/object.h"
#include "model/objects/parts.h"
#include "model/objects/relations.h"

struct filter {
    const char *name; /* a field's, maybe with a path into it */
    const struct field *field;
    const char *text;
    bool absent;   /* the text is "none" */
    bool any_case; /* an enumeration */
    ifc_type type; /* for `type`, which takes in subtypes */
};

static bool refuse_name(struct call *call, const char *name, const struct field *fields)
{
    struct name_list names = {0};
    for (const char *const *known = call->route->parameters; *known; known++)
        SCRATCH_PUSH(&names, *known);
    for (; fields->name; fields++)
        SCRATCH_PUSH(&names, fields->name);
    SCRATCH_PUSH(&names, NULL);
    return FAIL(call->error, ERROR_UNKNOWN_PARAMETER,
                "This list has no parameter or field \"%.60s\".%s", name,
                text_suggest(name, names.items));
}

/* A path into a part must name that part's fields; other values, such as property sets, are open.
 */
static bool check_path(struct call *call, const struct field *field, const char *name)
{
    while ((name = strchr(name, '.')) && field->part) {
        const struct field *fields = field->part->fields;
        field = field_named(fields, paging_head(++name));
        if (!field)
            return refuse_name(call, paging_head(name), fields);
    }
    return true;
}

static bool prepare_type(struct call *call, struct filter *filter)
{
    const struct schema *schema = graph_schema(call->view->graph);
    filter->type = schema_type_named(filter->text, strlen(filter->text));
    return schema_is_any(schema, filter->type, call->kind->selector->classes) ||
           FAIL(call->error, ERROR_INVALID_PARAMETER, "\"%.60s\" is not a class of %s.%s",
                filter->text, call->kind->selector->noun,
                text_suggest(filter->text, kind_class_names(call->kind, schema)));
}

/* If the attribute is an enumeration, some class of the collection must have that item. */
static bool prepare_enumeration(struct call *call, struct filter *filter)
{
    const struct schema *schema = graph_schema(call->view->graph);
    struct name_list items = {0};
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++) {
        const struct schema_attribute *attribute =
            kind_has_class(call->kind, schema, type)
                ? schema_attribute(schema, type, filter->field->attribute)
                : NULL;
        for (const char *const *item = attribute ? schema->declarations[attribute->shape.type].items
                                                 : NULL;
             item && *item; item++)
            SCRATCH_PUSH(&items, *item);
    }
    filter->any_case = items.count;
    SCRATCH_PUSH(&items, NULL);
    return !filter->any_case || text_match(filter->text, items.items) ||
           FAIL(call->error, ERROR_INVALID_PARAMETER, "No %s can have the %s \"%.60s\".%s",
                call->kind->selector->noun, filter->name, filter->text,
                text_suggest(filter->text, items.items));
}

static bool prepare_filter(struct call *call, const char *name, const char *text,
                           struct filter *filter)
{
    const struct graph *graph = call->view->graph;
    const struct field *field = field_named(call->kind->fields, paging_head(name));
    *filter = (struct filter){
        .name = name, .field = field, .text = text, .absent = text_equal(text, "none")};
    if (!field)
        return refuse_name(call, name, call->kind->fields);
    if (!check_path(call, field, name))
        return false;
    if (filter->absent)
        return true;
    if (field->type == &class_field)
        return prepare_type(call, filter);
    if (field->attribute == ATTR_GlobalId)
        filter->text = reference_global_id(text);
    if (!field->tie)
        return prepare_enumeration(call, filter);
    filter->text = graph_text(graph,
                              reference_resolve(graph, field->tie->other, text,
                                                ERROR_UNKNOWN_REFERENCE, NULL, call->error),
                              ATTR_GlobalId);
    return !call->error->code;
}

/* A list matches if one of its items does. `path` is what is left of the filter's name. */
static bool value_matches(const struct filter *filter, json_t *value, const char *path)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (value_matches(filter, json_array_get(value, i), path))
            return true;
    }
    if (json_is_array(value) || !value)
        return false;
    if (path)
        return value_matches(filter, json_object_get(value, paging_head(path + 1)),
                             strchr(path + 1, '.'));
    if (filter->absent || !filter->text)
        return filter->absent;
    if (json_is_string(value))
        return (filter->any_case ? strcasecmp : strcmp)(json_string_value(value), filter->text) ==
               0;
    return json_same(value, json_loads(filter->text, JSON_DECODE_ANY, NULL));
}

static void apply_filter(struct call *call, const struct filter *filter, struct id_list *ids)
{
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        struct arena mark = scratch_mark();
        entity_id id = call->view->object = ids->items[i];
        bool matches = filter->type
                           ? graph_is_a(call->view->graph, id, filter->type)
                           : value_matches(filter, field_read(call->view, id, filter->field),
                                           strchr(filter->name, '.'));
        if (matches != filter->absent)
            ids->items[kept++] = id;
        scratch_rewind(mark);
    }
    ids->count = kept;
}

static json_t *read_member(void *context, entity_id id, const char *field)
{
    struct call *call = context;
    return object_read_field(call->view, call->kind, id, field);
}

static json_t *read_whole(void *context, entity_id id)
{
    struct call *call = context;
    return object_read(call->view, call->kind, id, call->error);
}

static size_t read_rank(void *context, entity_id id)
{
    return graph_rank(((struct call *)context)->view->graph, id);
}

bool list_objects(struct call *call)
{
    struct listing listing = {
        .path = scratch_format("%s/%s", call_project_path(call), call->kind->collection),
        .keys = object_list(call->view->graph, call->kind),
        .fields = field_names(call->kind->fields),
        .searched = NAMES("name", "identification"),
        .context = call,
        .member = read_member,
        .whole = read_whole,
        .rank = read_rank,
    };
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        struct filter filter;
        if (text_is_one_of(name, call->route->parameters))
            continue;
        if (!prepare_filter(call, name, json_string_value(value), &filter))
            return false;
        apply_filter(call, &filter, &listing.keys);
    }
    return paging_reply(call, &listing);
}
