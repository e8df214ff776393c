#include "model/views/filters.h"

#include <assert.h>
#include <string.h>

#include "model/base/message.h"
#include "model/entities/references.h"
#include "model/views/fields/assignments.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/common.h"
#include "model/views/fields/productivity.h"
#include "model/views/fields/property_sets.h"
#include "model/views/parts.h"
#include "model/views/ranges.h"

static const struct alias {
    const char *name, *path;
} aliases[] = {
    {"task", "tasks"},
    {"product", "products"},
    {"classification", "classifications.identification"},
    {"document", "documents.document.identification"},
    {"item", "documents.identification"},
    {"library", "libraries.identification"},
    {"approval", "approvals.identifier"},
};

struct filter {
    const struct field *field;
    const char *path; /* the dotted rest of its name, or NULL */
    const char *text;
    bool absent;   /* the text is "none" */
    bool any_case; /* an enumeration, or a class */
    ifc_type type; /* for the object's `type`, which takes in subtypes */
    bool has_range;
    struct range range;
};

const char *const *filters_names(const struct kind *kind)
{
    struct name_list names = {0};
    for (const struct field *field = kind->fields; field->name; field++) {
        if (field->type)
            SCRATCH_PUSH(&names, field->name);
    }
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (field_named(kind->fields, listing_first_step(aliases[i].path)))
            SCRATCH_PUSH(&names, aliases[i].name);
    }
    for (const char *const *own = kind->own_filters; own && *own; own++)
        SCRATCH_PUSH(&names, *own);
    SCRATCH_PUSH(&names, NULL);
    return names.items;
}

/* Fields whose values are objects that no table describes. */
static bool is_open(const struct field *field)
{
    return field->type == &property_sets_field || field->type == &quantity_sets_field ||
           field->type == &productivity_field || field->type == &history_field ||
           field->type == &task_usage_field || field->type == &availability_field;
}

/* The last field on a dotted name, and the part that has it, if any. NULL on failure. */
static const struct field *follow_name(const struct kind *kind, const char *name,
                                       const struct part **part, struct error *error)
{
    const struct field *field = field_named(kind->fields, listing_first_step(name));
    assert(field);
    *part = NULL;
    for (const char *rest = strchr(name, '.'); rest && !is_open(field);
         rest = strchr(rest + 1, '.')) {
        const char *step = listing_first_step(rest + 1);
        const struct field *inner = field->part ? field_named(field->part->fields, step) : NULL;
        if (!inner) {
            error_add(error, ERROR_UNKNOWN_PARAMETER, NULL, "\"%s\" has no field \"%.60s\".%s",
                      field->name, step,
                      field->part ? message_offer(step, field_names(field->part->fields)) : "");
            return NULL;
        }
        *part = field->part;
        field = inner;
    }
    return field;
}

bool filters_check_name(const struct kind *kind, const char *name, struct error *error)
{
    const struct part *part = NULL;
    return follow_name(kind, name, &part, error);
}

static bool prepare_type(const struct filters *filters, struct filter *filter)
{
    const struct schema *schema = graph_schema(filters->graph);
    filter->type = schema_type_named(filter->text, strlen(filter->text));
    return schema_is_any(schema, filter->type, filters->kind->selector->classes) ||
           FAIL(filters->error, ERROR_INVALID_PARAMETER, "\"%.60s\" is not a class of %s.%s",
                filter->text, filters->kind->selector->noun,
                message_offer(filter->text, kind_class_names(filters->kind, schema)));
}

/* If the attribute is an enumeration, some class that may stand there must have that item. */
static bool prepare_enumeration(const struct filters *filters, const struct field *field,
                                const struct part *part, struct filter *filter)
{
    const struct schema *schema = graph_schema(filters->graph);
    struct name_list items = {0};
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++) {
        bool may_stand = part ? type == part->type : kind_has_class(filters->kind, schema, type);
        const struct schema_attribute *attribute =
            may_stand ? schema_attribute(schema, type, field->attribute) : NULL;
        if (!attribute)
            continue;
        const char *const *item = schema->declarations[attribute->shape.type].items;
        for (; item && *item; item++)
            SCRATCH_PUSH(&items, *item);
    }
    filter->any_case = items.count || field->type == &class_field || field->type == &fixed_field ||
                       text_equal(field->name, "kind");
    SCRATCH_PUSH(&items, NULL);
    return items.count == 1 || text_match(filter->text, items.items) ||
           FAIL(filters->error, ERROR_INVALID_PARAMETER, "No %s can have the %s \"%.60s\".%s",
                filters->kind->selector->noun, field->name, filter->text,
                message_offer(filter->text, items.items));
}

static bool refuse_name(const char *name, const char *const *parameters, const char *const *fields,
                        struct error *error)
{
    struct name_list names = {0};
    for (; *parameters; parameters++)
        SCRATCH_PUSH(&names, *parameters);
    for (; *fields; fields++)
        SCRATCH_PUSH(&names, *fields);
    SCRATCH_PUSH(&names, NULL);
    const char *advice = strpbrk(name, "<>[")
                             ? " A range goes after the equals sign, as in priority=2..5."
                             : message_suggest(name, names.items);
    return FAIL(error, ERROR_UNKNOWN_PARAMETER, "This list has no parameter or filter \"%.60s\".%s",
                name, advice);
}

static struct filter filter_of(const char *name, const char *text)
{
    return (struct filter){
        .path = strchr(name, '.'), .text = text, .absent = text_equal(text, "none")};
}

/* The range takes the place of the text. */
static bool prepare_range(const char *name, enum scale scale, struct filter *filter,
                          struct error *error)
{
    const char *text = filter->text;
    filter->text = NULL;
    filter->has_range = !filter->absent;
    return filter->absent || range_read(name, text, scale, &filter->range, error);
}

static bool prepare(const struct filters *filters, const char *name, const char *text,
                    struct filter *filter)
{
    if (!text_is_one_of(listing_first_step(name), filters_names(filters->kind)))
        return refuse_name(name, filters->other_names, filters_names(filters->kind),
                           filters->error);
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (text_equal(listing_first_step(name), aliases[i].name))
            name = scratch_format("%s%s", aliases[i].path, name + strlen(aliases[i].name));
    }
    *filter = filter_of(name, text);
    filter->field = field_named(filters->kind->fields, listing_first_step(name));
    enum scale scale = range_scale_of(filters->kind->collection, name);
    if (scale)
        return prepare_range(name, scale, filter, filters->error);
    const struct part *part = NULL;
    const struct field *last = follow_name(filters->kind, name, &part, filters->error);
    if (!last)
        return false;
    if (filter->absent)
        return true;
    /* A property may be of any type, so its filter is a text, and a range too if it reads as one.
     */
    if (is_open(last))
        filter->has_range = range_parse(text, SCALE_ANY, &filter->range);
    if (last->type == &class_field && !part)
        return prepare_type(filters, filter);
    if (last->attribute == ATTR_GlobalId)
        filter->text = reference_global_id(text);
    if (!last->traversal)
        return prepare_enumeration(filters, last, part, filter);
    entity_id other = reference_resolve(filters->graph, last->traversal->other, text,
                                        ERROR_UNKNOWN_REFERENCE, NULL, filters->error);
    filter->text = graph_text(filters->graph, other, ATTR_GlobalId);
    return other != 0;
}

bool filters_add(struct filters *filters, const char *name, const char *text)
{
    struct filter filter;
    if (!prepare(filters, name, text, &filter))
        return false;
    SCRATCH_PUSH(filters, filter);
    return true;
}

/* A list matches if one of its items does. For "none", whether there is a value at all. */
static bool value_matches(const struct filter *filter, json_t *value, const char *path,
                          struct range_subject subject)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (value_matches(filter, json_array_get(value, i), path, subject))
            return true;
    }
    if (json_is_array(value) || !value)
        return false;
    if (text_equal(payload_member_text(value, "durationType"), "ELAPSEDTIME"))
        subject.is_elapsed = true;
    if (path)
        return value_matches(filter, json_object_get(value, listing_first_step(path + 1)),
                             strchr(path + 1, '.'), subject);
    if (filter->has_range && range_holds(&filter->range, value, subject))
        return true;
    if (filter->absent || !filter->text)
        return filter->absent;
    const char *text = json_string_value(value);
    if (text)
        return filter->any_case ? text_alike(text, filter->text) : text_equal(text, filter->text);
    return payload_same(value, json_loads(filter->text, JSON_DECODE_ANY, NULL));
}

/* Filters that reach into one list must hold for the same entry: an item, in that document. */
static bool entry_matches(const struct filters *filters, const struct field *field, json_t *entry,
                          struct range_subject subject)
{
    for (size_t i = 0; i < filters->count; i++) {
        const struct filter *filter = &filters->items[i];
        bool reaches_in = filter->field == field && filter->path && !filter->absent;
        if (reaches_in && !value_matches(filter, entry, filter->path, subject))
            return false;
    }
    return true;
}

static bool passes(const struct filters *filters, const struct filter *filter, entity_id id)
{
    if (filter->type)
        return graph_is_a(filters->graph, id, filter->type);
    struct view view = {.graph = filters->graph, .object = id};
    json_t *value = field_read(&view, id, filter->field);
    struct range_subject subject = {.graph = filters->graph, .id = id};
    if (filter->absent || !json_is_array(value) || !filter->path)
        return value_matches(filter, value, filter->path, subject) != filter->absent;
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (entry_matches(filters, filter->field, json_array_get(value, i), subject))
            return true;
    }
    return false;
}

struct id_list filters_apply(const struct filters *filters, struct id_list ids)
{
    size_t kept = 0;
    for (size_t i = 0; i < ids.count; i++) {
        struct arena mark = scratch_mark();
        size_t passed = 0;
        while (passed < filters->count && passes(filters, &filters->items[passed], ids.items[i]))
            passed++;
        if (passed == filters->count)
            ids.items[kept++] = ids.items[i];
        scratch_rewind(mark);
    }
    ids.count = kept;
    return ids;
}

bool filters_narrow(struct listing *listing, const char *list, const char *name, const char *text,
                    const char *const *other_names, struct error *error)
{
    struct filter filter = filter_of(name, text);
    enum scale scale = range_scale_of(list, name);
    if (!scale)
        return refuse_name(name, other_names, range_names(list), error);
    if (!prepare_range(name, scale, &filter, error))
        return false;
    const char *field = listing_first_step(name);
    size_t kept = 0;
    for (size_t i = 0; i < listing->keys.count; i++) {
        struct arena mark = scratch_mark();
        entity_id key = listing->keys.items[i];
        json_t *value = listing->member(listing->context, key, field);
        struct range_subject subject = {.graph = listing->graph, .id = key};
        if (value_matches(&filter, value, filter.path, subject) != filter.absent)
            listing->keys.items[kept++] = key;
        scratch_rewind(mark);
    }
    listing->keys.count = kept;
    return true;
}
