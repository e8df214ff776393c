#include <math.h>
#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/global_id.h"
#include "model/base/json.h"
#include "model/base/text.h"
#include "model/formats/ifcjson.h"
#include "model/step/writer.h"

struct reader {
    const struct schema *schema;
    json_t *ids;     /* from a `globalId` or a `ref` to its #id */
    json_t *defined; /* from a `globalId` to the object that defines it */
    entity_id next_id;
    struct buffer text;
    struct warnings *warnings;
    struct error *error;
};

/* The entity under whose inverse attribute another is defined. */
struct holder {
    entity_id id;
    ifc_attribute through;
};

bool ifcjson_is(const struct blob *file)
{
    const char *start = file->bytes + encoding_mark_length(file);
    const char *wide = encoding_detect_wide(file);
    return wide ? memchr(file->bytes, '{', file->length < 8 ? file->length : 8) != NULL
                : start[strspn(start, " \t\r\n")] == '{';
}

static struct value refuse(struct reader *reader, const struct path *path, const char *wanted)
{
    error_add(reader->error, ERROR_MALFORMED_FILE, path, "This must be %s.", wanted);
    return VALUE_NONE;
}

/* A UUID and its GlobalId name the same entity. */
static const char *plain_key(const char *key)
{
    char *global_id = scratch(GLOBAL_ID_SIZE);
    return global_id_from_uuid(key, global_id) ? global_id : key;
}

static entity_id id_of(struct reader *reader, const char *key)
{
    if (!key)
        return reader->next_id++;
    if (!json_member(reader->ids, key))
        json_put(reader->ids, key, json_count(reader->next_id++));
    return (entity_id)json_integer_value(json_member(reader->ids, key));
}

static ifc_type type_of(const json_t *json, ifc_type otherwise)
{
    const char *name = json_member_text(json, "type");
    return name ? schema_type_named(name, strlen(name)) : otherwise;
}

static struct value read_value(struct reader *reader, json_t *json,
                               const struct schema_shape *shape, size_t level,
                               const struct path *path);
static struct value read_entity(struct reader *reader, json_t *json, ifc_type declared,
                                struct holder holder, const struct path *path);

static struct value read_primitive(struct reader *reader, const json_t *json, ifc_type type,
                                   const struct path *path)
{
    const char *text = json_string_value(json);
    double number = json_number_value(json);
    if (type == EXPRESS_STRING)
        return text ? value_string(text) : refuse(reader, path, "text");
    if (type == EXPRESS_BINARY)
        return text && !text[strspn(text, "0123456789ABCDEF")] && *text
                   ? (struct value){.kind = VALUE_VERBATIM, .text = scratch_format("\"%s\"", text)}
                   : refuse(reader, path, "hexadecimal digits");
    if (type == EXPRESS_BOOLEAN || type == EXPRESS_LOGICAL) {
        if (text && text_match(text, NAMES("UNKNOWN")))
            return value_enumeration("U");
        return json_is_boolean(json) ? value_boolean(json_is_true(json))
                                     : refuse(reader, path, "true or false");
    }
    if (type != EXPRESS_INTEGER)
        return json_is_number(json) ? value_real(number) : refuse(reader, path, "a number");
    if (json_is_integer(json))
        return value_integer(json_integer_value(json));
    return json_is_real(json) && number == floor(number) && fabs(number) < 9e15
               ? value_integer((int64_t)number)
               : refuse(reader, path, "a whole number");
}

static struct value read_one(struct reader *reader, json_t *json, ifc_type type,
                             const struct path *path)
{
    const struct schema_declaration *declarations = reader->schema->declarations;
    enum schema_kind kind = declarations[type].kind;
    ifc_type given = json_is_object(json) ? type_of(json, type) : IFC_NONE;
    if (given && (declarations[given].kind == SCHEMA_DEFINED ||
                  declarations[given].kind == SCHEMA_ENUMERATION)) {
        json_t *inner = json_member(json, "value");
        if (json_is_object(inner) || !inner)
            return refuse(reader, path, "an object with a plain \"value\"");
        struct value value =
            read_one(reader, inner, kind == SCHEMA_SELECT ? given : type, PATH_KEY(path, "value"));
        return kind == SCHEMA_SELECT ? value_typed(given, value) : value;
    }
    if (kind == SCHEMA_ENTITY || kind == SCHEMA_SELECT)
        return read_entity(reader, json, type, (struct holder){0}, path);
    if (kind == SCHEMA_DEFINED)
        return read_value(reader, json, &declarations[type].underlying, 0, path);
    if (kind != SCHEMA_ENUMERATION)
        return read_primitive(reader, json, type, path);
    /* An item that the schema lacks is kept, as it is in SPF, if it can be written there. */
    const char *item = json_is_string(json) ? json_string_value(json) : "";
    if (schema_enumeration_item(reader->schema, type, item))
        return value_enumeration(schema_enumeration_item(reader->schema, type, item));
    return *item >= 'A' && !item[strspn(item, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")]
               ? value_enumeration(item)
               : refuse(reader, path, scratch_format("an item of %s", schema_type_name(type)));
}

static struct value read_value(struct reader *reader, json_t *json,
                               const struct schema_shape *shape, size_t level,
                               const struct path *path)
{
    if (json_is_null(json) || reader->error->code)
        return VALUE_NONE;
    if (level == SCHEMA_MAX_LEVELS || !shape->levels[level].kind)
        return read_one(reader, json, shape->type, path);
    if (!json_is_array(json))
        return refuse(reader, path, "a list");
    struct value list = {.kind = VALUE_LIST};
    for (size_t i = 0; i < json_array_size(json); i++)
        SCRATCH_PUSH(&list, read_value(reader, json_array_get(json, i), shape, level + 1,
                                       PATH_INDEX(path, i)));
    return list;
}

static const struct schema_inverse *inverse_named(const struct schema *schema, ifc_type type,
                                                  const char *name)
{
    for (; type; type = schema->declarations[type].supertype) {
        for (const struct schema_inverse *inverse = schema->declarations[type].inverses;
             inverse && inverse->name; inverse++) {
            if (strcasecmp(schema_attribute_name(inverse->name), name) == 0)
                return inverse;
        }
    }
    return NULL;
}

static void read_member(struct reader *reader, entity_id id, struct value instance, json_t *json,
                        const struct path *path)
{
    const struct schema_layout *layout = &reader->schema->layouts[instance.type];
    for (size_t i = 0; i < layout->count; i++) {
        if (strcasecmp(schema_attribute_name(layout->attributes[i]->name), path->key) != 0)
            continue;
        if (instance.items[i].kind != VALUE_DERIVED)
            instance.items[i] = read_value(reader, json, &layout->attributes[i]->shape, 0, path);
        return;
    }
    const struct schema_inverse *inverse = inverse_named(reader->schema, instance.type, path->key);
    size_t count = json_is_array(json) ? json_array_size(json) : !json_is_null(json);
    for (size_t i = 0; inverse && i < count; i++)
        read_entity(reader, json_is_array(json) ? json_array_get(json, i) : json, inverse->source,
                    (struct holder){id, inverse->through}, PATH_INDEX(path, i));
    /* Converters add some attributes that the schema derives from the others. */
    if (!inverse && !text_match(path->key, NAMES("dim", "p", "z", "u")))
        warnings_add(
            reader->warnings, "unknown-attribute", 0,
            "An %s has no attribute \"%.60s\", so that was not read. /source still has it.",
            schema_type_name(instance.type), path->key);
}

static void tie_to_holder(const struct schema *schema, struct value instance, struct holder holder)
{
    int position = holder.id ? schema_position(schema, instance.type, holder.through) : -1;
    struct value reference = value_reference(holder.id);
    if (position >= 0 && !instance.items[position].kind)
        instance.items[position] =
            schema->layouts[instance.type].attributes[position]->shape.levels[0].kind
                ? value_list(&reference, 1)
                : reference;
}

static struct value read_entity(struct reader *reader, json_t *json, ifc_type declared,
                                struct holder holder, const struct path *path)
{
    if (json_member_text(json, "ref"))
        return value_reference(id_of(reader, plain_key(json_member_text(json, "ref"))));
    ifc_type type = type_of(json, declared);
    if (!json_is_object(json) || reader->schema->declarations[type].kind != SCHEMA_ENTITY ||
        (!json_member(json, "type") && reader->schema->declarations[type].abstract))
        return refuse(reader, path,
                      scratch_format("an object whose \"type\" is one of %s, or that has a \"ref\"",
                                     reader->schema->name));
    const char *key =
        json_member_text(json, "globalId") ? plain_key(json_member_text(json, "globalId")) : NULL;
    entity_id id = id_of(reader, key);
    if (key && json_member(reader->defined, key))
        return json_equal(json, json_member(reader->defined, key))
                   ? value_reference(id)
                   : refuse(reader, PATH_KEY(path, "globalId"),
                            "unique, and an earlier object has it");
    if (key)
        json_put(reader->defined, key, json);
    struct value instance = value_instance(reader->schema, type);
    for (void *member = json_object_iter(json); member;
         member = json_object_iter_next(json, member)) {
        if (!text_is_one_of(json_object_iter_key(member), NAMES("type", "globalId")))
            read_member(reader, id, instance, json_object_iter_value(member),
                        PATH_KEY(path, json_object_iter_key(member)));
    }
    if (schema_is_a(reader->schema, type, IfcRoot))
        instance.items[0] = value_string(key);
    tie_to_holder(reader->schema, instance, holder);
    step_write_statement(&reader->text, id, instance);
    buffer_add_char(&reader->text, '\n');
    return value_reference(id);
}

struct blob *ifcjson_read(const struct blob *file, int64_t now, struct warnings *warnings,
                          struct error *error)
{
    json_t *json = json_parse(file, error);
    json_t *data = json_member(json, "data");
    const char *identifier = json_member_text(json, "schemaIdentifier");
    bool exact = true;
    struct reader reader = {identifier ? schema_for_identifier(identifier, &exact) : NULL,
                            json_object(),
                            json_object(),
                            1,
                            {0},
                            warnings,
                            error};
    if (json && (!json_is_array(data) || !reader.schema))
        error_add(error, ERROR_MALFORMED_FILE, NULL,
                  "This JSON is no ifcJSON, which has a list \"data\" and a \"schemaIdentifier\" "
                  "such as IFC4. To send many objects of the API, use /batch.");
    if (error->code)
        return NULL;
    if (!exact)
        warnings_add(warnings, "nearest-schema", 0, "%.40s was read as %s.", identifier,
                     reader.schema->name);
    step_write_opening(&reader.text, reader.schema, "converted.ifc", now);
    for (size_t i = 0; i < json_array_size(data) && !error->code; i++)
        read_entity(&reader, json_array_get(data, i), IFC_NONE, (struct holder){0},
                    PATH_INDEX(PATH_KEY(NULL, "data"), i));
    step_write_closing(&reader.text);
    struct blob *blob = error->code ? NULL : blob_from(reader.text.bytes, reader.text.length);
    buffer_free(&reader.text);
    return blob;
}
