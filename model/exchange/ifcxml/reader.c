/* The XSD gives each attribute one form, but writers stray from it, and IFC2X3 has other forms. So
 * the reader takes any: an XML attribute, or an element that holds text, holds its members, or is
 * itself the entity. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/exchange/ifcxml/ifcxml.h"
#include "model/exchange/ifcxml/values.h"
#include "model/exchange/model_builder.h"
#include "model/formats/xml.h"

enum role {
    ROLE_DOCUMENT,
    ROLE_ENTITY,
    ROLE_ATTRIBUTE,
    ROLE_WRAPPER, /* of a value inside an attribute */
    ROLE_EMPTY,   /* a reference, or nil */
    ROLE_SKIPPED
};

/* Where a member says that it stands in its list, or in its list of lists. */
struct place {
    int32_t indexes[2];
    uint32_t given; /* how many of those */
    uint32_t order; /* in the file */
};

/* An open element. */
struct frame {
    enum role role;
    entity_id entity; /* that it defines, or that it is a part of */
    struct builder_member member;
    struct ifcxml_form form;
    size_t first_item;
    const char *id; /* of an attribute, should it turn out to be an entity */
    ifc_type typed; /* of a wrapper in a select */
    struct place place;
    unsigned extra_bits;
    bool has_children;
};

struct ifcxml_reader {
    struct model_builder builder;
    VECTOR(struct frame) frames;
    VECTOR(struct item {
        struct value value;
        struct place place;
    })
    items; /* of the open attributes and wrappers */
};

static const char *const roots[] = {"ifcXML", "iso_10303_28", "uos", NULL};

bool ifcxml_is(const struct blob *file)
{
    const char *root = xml_root(file);
    /* One that is broken before its root is ours to explain too. */
    return root && (text_match(root, roots) || (!*root && strcasestr(file->bytes, "ifcXML")));
}

static const char *name_of(struct builder_member member)
{
    return schema_attribute_name(member.attribute ? member.attribute->name : member.inverse->name);
}

static void refuse(struct ifcxml_reader *reader, const struct frame *frame, const char *fault)
{
    if (fault)
        error_add(reader->builder.error, ERROR_MALFORMED_FILE, NULL, "%s of an %s %s.",
                  name_of(frame->member),
                  schema_type_name(model_builder_instance(&reader->builder, frame->entity).type),
                  fault);
}

static struct frame skip(struct ifcxml_reader *reader, const char *name)
{
    warnings_add(reader->builder.warnings, "unknown-element", reader->builder.line,
                 "\"%.60s\" has no meaning there in %s, so it was not read, nor what is inside it. "
                 "/source still has it.",
                 name, reader->builder.schema ? reader->builder.schema->name : "ifcXML");
    return (struct frame){.role = ROLE_SKIPPED};
}

static void skip_text(void *context, const char *text)
{
    struct ifcxml_reader *reader = context;
    text += strspn(text, " \t\r\n");
    if (*text && reader->frames.items[reader->frames.count - 1].role != ROLE_SKIPPED)
        skip(reader, text);
}

/* The next XML attribute that holds the model's data rather than the encoding's; or NULL. */
static const char *const *next_datum(const char *const *attributes)
{
    for (; *attributes; attributes += 2) {
        if (!text_starts_with(*attributes, "xml") &&
            !text_is_one_of(xml_local_name(*attributes),
                            NAMES("id", "ref", "href", "type", "nil", "pos", "path", "itemType",
                                  "cType", "arraySize", "extraBits", "schemaLocation")))
            return attributes;
    }
    return NULL;
}

static void skip_data(struct ifcxml_reader *reader, const char *const *attributes)
{
    for (; (attributes = next_datum(attributes)); attributes += 2)
        skip(reader, *attributes);
}

/* The XSD lets blanks stand around an id, a reference, a class and a truth value. */
static const char *word_in(const char *const *attributes, const char *name)
{
    const char *text = xml_attribute(attributes, name);
    return text && strchr(text, ' ') ? text_trimmed(text, strlen(text)) : text;
}

static const char *reference_in(const char *const *attributes)
{
    const char *link = word_in(attributes, "href");
    return link ? link + (*link == '#') : word_in(attributes, "ref");
}

static bool is_nil(const char *const *attributes)
{
    const char *nil = word_in(attributes, "nil");
    return nil && text_is_one_of(nil, NAMES("true", "1"));
}

static struct place place_in(const char *text)
{
    struct place place = {0};
    for (char *end; text && place.given < COUNT_OF(place.indexes); text = end, place.given++) {
        place.indexes[place.given] = (int32_t)strtol(text, &end, 10);
        if (end == text)
            break;
    }
    return place;
}

/* Gives the frame's attribute its value, or one more member. */
static void store(struct ifcxml_reader *reader, const struct frame *frame, struct value value)
{
    struct model_builder *builder = &reader->builder;
    if (frame->member.inverse) {
        for (size_t i = 0; i < (value.kind == VALUE_LIST ? value.count : 1); i++)
            model_builder_add_inverse(builder, frame->entity, frame->member.inverse,
                                      value.kind == VALUE_LIST ? value.items[i].id : value.id);
        return;
    }
    struct value *slot =
        &model_builder_instance(builder, frame->entity).items[frame->member.position];
    bool is_unset = value.kind == VALUE_LIST && !value.count && !frame->form.may_be_empty &&
                    frame->member.attribute->optional;
    if (slot->kind == VALUE_DERIVED || !value.kind || is_unset)
        return;
    if (frame->form.depth == 1 && value.kind == VALUE_REFERENCE) {
        slot->kind = VALUE_LIST;
        value_append(slot, value);
    } else if (slot->kind) {
        refuse(reader, frame, "is given twice");
    } else {
        *slot = value;
    }
}

static bool find_attribute(struct ifcxml_reader *reader, entity_id entity, const char *name,
                           struct frame *frame)
{
    struct model_builder *builder = &reader->builder;
    *frame =
        (struct frame){.role = ROLE_ATTRIBUTE, .entity = entity, .first_item = reader->items.count};
    if (!model_builder_find_member(builder, model_builder_instance(builder, entity).type, name,
                                   &frame->member))
        return false;
    const struct schema_inverse *inverse = frame->member.inverse;
    frame->form =
        ifcxml_form(builder->schema,
                    inverse ? &(struct schema_shape){inverse->source, {{.kind = AGGREGATE_SET}}}
                            : &frame->member.attribute->shape);
    return true;
}

static void read_data(struct ifcxml_reader *reader, entity_id entity, const char *const *attributes)
{
    for (; (attributes = next_datum(attributes)); attributes += 2) {
        struct frame frame;
        struct value value;
        if (!find_attribute(reader, entity, xml_local_name(*attributes), &frame))
            continue;
        const char *fault =
            ifcxml_parse(reader->builder.schema, frame.form, attributes[1], 0, &value);
        refuse(reader, &frame, fault);
        if (!fault && value.kind)
            store(reader, &frame, value);
    }
}

/* An element that defines an entity or refers to one. `name` is its class, unless it has an
 * xsi:type. The frame's `entity` is 0 if it is neither. */
static struct frame open_entity(struct ifcxml_reader *reader, const char *name,
                                const char *const *attributes)
{
    struct model_builder *builder = &reader->builder;
    const char *reference = reference_in(attributes);
    if (reference || (is_nil(attributes) && !word_in(attributes, "id"))) {
        skip_data(reader, attributes);
        return (struct frame){.role = ROLE_EMPTY,
                              .entity = reference ? model_builder_id(builder, reference) : 0};
    }
    const char *given = word_in(attributes, "type");
    name = given ? xml_local_name(given) : name;
    ifc_type type = schema_type_named(name, strlen(name));
    if (builder->schema->declarations[type].kind != SCHEMA_ENTITY)
        return skip(reader, name);
    entity_id id = model_builder_id(builder, word_in(attributes, "id"));
    if (model_builder_instance(builder, id).kind)
        error_add(builder->error, ERROR_MALFORMED_FILE, NULL,
                  "The id \"%.60s\" is defined twice, so its references could mean either.",
                  word_in(attributes, "id"));
    model_builder_define(builder, id, type);
    read_data(reader, id, attributes);
    return (struct frame){.role = ROLE_ENTITY, .entity = id};
}

/* The attribute's element is itself its entity. */
static struct frame open_in_place(struct ifcxml_reader *reader, const struct frame *attribute,
                                  const char *const *attributes)
{
    const char *name = schema_type_name(attribute->form.type);
    const struct schema_declaration *declared =
        &reader->builder.schema->declarations[attribute->form.type];
    if ((declared->abstract || declared->kind == SCHEMA_SELECT) && !reference_in(attributes) &&
        !word_in(attributes, "type"))
        refuse(reader, attribute, scratch_format("needs an xsi:type to say which %s it is", name));
    struct frame frame = open_entity(reader, name, attributes);
    if (frame.entity && attribute->form.depth > 1)
        refuse(reader, attribute, "must hold its members as elements");
    else if (frame.entity)
        store(reader, attribute, value_reference(frame.entity));
    return frame;
}

/* The same, where only what follows its tag has shown that. */
static void become_entity(struct ifcxml_reader *reader, struct frame *frame)
{
    *frame = open_in_place(reader, frame, NAMES(frame->id ? "id" : NULL, frame->id));
}

static void read_layout(struct ifcxml_reader *reader, struct frame *frame,
                        const char *const *attributes)
{
    struct place size = place_in(xml_attribute(attributes, "arraySize"));
    if (size.given == 2 && size.indexes[1] > 0)
        frame->form.width = (size_t)size.indexes[1];
    frame->extra_bits = (unsigned)place_in(xml_attribute(attributes, "extraBits")).indexes[0];
    if (reference_in(attributes))
        refuse(reader, frame, "must hold its value, not a reference to one");
    if (is_nil(attributes))
        frame->role = ROLE_EMPTY;
    skip_data(reader, attributes);
}

static struct frame open_attribute(struct ifcxml_reader *reader, entity_id entity, const char *name,
                                   const char *const *attributes)
{
    struct frame frame;
    if (!find_attribute(reader, entity, name, &frame))
        return (struct frame){.role = ROLE_SKIPPED};
    if (ifcxml_needs_elements(reader->builder.schema, frame.form) &&
        (reference_in(attributes) || word_in(attributes, "type") || next_datum(attributes)))
        return open_in_place(reader, &frame, attributes);
    const char *id = word_in(attributes, "id");
    frame.id = id ? scratch_copy(id) : NULL;
    read_layout(reader, &frame, attributes);
    return frame;
}

static void add_item(struct ifcxml_reader *reader, struct value value, struct place place)
{
    place.order = (uint32_t)reader->items.count;
    if (value.kind)
        VECTOR_PUSH(&reader->items, ((struct item){value, place}));
}

/* IfcLabel for IfcLabel-wrapper and for IfcLabel. */
static ifc_type type_of_element(const char *name)
{
    return schema_type_named(name, strcspn(name, "-"));
}

/* An element inside an attribute or a wrapper: an entity, a value, or a row of values. */
static struct frame open_item(struct ifcxml_reader *reader, const struct frame *parent,
                              const char *name, const char *const *attributes)
{
    const struct schema *schema = reader->builder.schema;
    struct place place = place_in(xml_attribute(attributes, "pos"));
    ifc_type type = type_of_element(name);
    enum schema_kind kind = schema->declarations[type].kind;
    bool is_value = kind == SCHEMA_DEFINED || kind == SCHEMA_ENUMERATION;
    bool is_typed = is_value && schema->declarations[parent->form.type].kind == SCHEMA_SELECT;
    if (!is_typed && ifcxml_needs_elements(schema, parent->form)) {
        struct frame frame = open_entity(reader, name, attributes);
        add_item(reader, value_reference(frame.entity), place);
        return frame;
    }
    if (!is_value && !strstr(name, "-wrapper"))
        return skip(reader, name);
    struct frame frame = {
        ROLE_WRAPPER,        parent->entity,
        parent->member,      ifcxml_form_of_type(schema, is_typed ? type : parent->form.type),
        reader->items.count, .typed = is_typed ? type : IFC_NONE,
        .place = place};
    frame.form.depth += parent->form.depth > 1 && text_starts_with(name, "Seq-");
    read_layout(reader, &frame, attributes);
    return frame;
}

/* "IFC4X3" from an address with IFC4x3, IFC4_3 or IFC4/3 in it; or NULL. */
static const char *version_in(const char *address)
{
    const char *found = address;
    while ((found = strcasestr(found, "IFC")) && !isdigit((unsigned char)found[3]))
        found++;
    if (!found)
        return NULL;
    if (!found[4] || !strchr("xX_/.", found[4]) || !isdigit((unsigned char)found[5]))
        return scratch_format("IFC%c", found[3]);
    return scratch_format("IFC%cX%c%s", found[3], found[5],
                          strcasestr(found, "ADD2") ? "_ADD2" : "");
}

/* A namespace counts for more than the address of a schema file. */
static struct frame open_document(struct ifcxml_reader *reader, const char *const *attributes)
{
    const char *version = NULL;
    for (; *attributes; attributes += 2) {
        const char *found = text_equal(*attributes, "id") ? NULL : version_in(attributes[1]);
        if (found && (!version || text_starts_with(*attributes, "xmlns")))
            version = found;
    }
    if (version && !reader->builder.schema &&
        !model_builder_choose_schema(&reader->builder, version))
        error_add(reader->builder.error, ERROR_UNSUPPORTED_SCHEMA, NULL,
                  "The file is %s. Export it as IFC2X3, IFC4 or IFC4X3.", version);
    return (struct frame){.role = ROLE_DOCUMENT};
}

static void assume_schema(struct model_builder *builder)
{
    if (builder->schema)
        return;
    builder->schema = schema_get(SCHEMA_IFC4);
    warnings_add(builder->warnings, "nearest-schema", builder->line,
                 "The file's namespace names no schema. It was read as IFC4.");
}

static struct frame open_at_top(struct ifcxml_reader *reader, const char *name,
                                const char *const *attributes)
{
    if (text_match(name, roots))
        return open_document(reader, attributes);
    if (text_is_one_of(name, NAMES("header", "iso_10303_28_header")))
        return (struct frame){.role = ROLE_SKIPPED};
    assume_schema(&reader->builder);
    return open_entity(reader, name, attributes);
}

static bool may_be_entity(const struct ifcxml_reader *reader, const struct frame *frame)
{
    return frame->role == ROLE_ATTRIBUTE && !frame->has_children &&
           reader->builder.schema->declarations[frame->form.type].kind == SCHEMA_ENTITY;
}

static void on_open(void *context, const char *name, const char *const *attributes)
{
    struct ifcxml_reader *reader = context;
    struct frame *parent = &reader->frames.items[reader->frames.count - 1];
    struct frame frame = {.role = ROLE_SKIPPED};
    if (may_be_entity(reader, parent) && strncasecmp(name, "Ifc", 3) != 0)
        become_entity(reader, parent);
    if (parent->role == ROLE_DOCUMENT)
        frame = open_at_top(reader, name, attributes);
    else if (parent->role == ROLE_ENTITY)
        frame = open_attribute(reader, parent->entity, name, attributes);
    else if (parent->role == ROLE_EMPTY)
        frame = skip(reader, name);
    else if (parent->role != ROLE_SKIPPED)
        frame = open_item(reader, parent, name, attributes);
    parent->has_children = true;
    VECTOR_PUSH(&reader->frames, frame);
}

static int compare_places(const void *first, const void *second)
{
    const struct place *a = &((const struct item *)first)->place;
    const struct place *b = &((const struct item *)second)->place;
    for (size_t i = 0; i < COUNT_OF(a->indexes); i++) {
        if (a->indexes[i] != b->indexes[i])
            return a->indexes[i] < b->indexes[i] ? -1 : 1;
    }
    return a->order < b->order ? -1 : 1;
}

/* Makes one value of the members that were read inside an element. Gives NULL, or a fault. */
static const char *gather(struct ifcxml_form form, struct item *items, size_t count,
                          struct value *value)
{
    uint32_t given = COUNT_OF(items->place.indexes);
    size_t rows = 0;
    *value = form.depth ? (struct value){.kind = VALUE_LIST} : items->value;
    if (!form.depth)
        return count > 1 ? "must hold one value, and has several" : NULL;
    for (size_t i = 0; i < count; i++) {
        given = items[i].place.given < given ? items[i].place.given : given;
        rows += items[i].value.kind == VALUE_LIST;
    }
    if (given)
        qsort(items, count, sizeof *items, compare_places);
    bool is_flat = form.depth > 1 && !rows;
    bool has_places = is_flat && given == 2;
    for (size_t i = 0; i < count; i++) {
        if (has_places && (!i || items[i].place.indexes[0] != items[i - 1].place.indexes[0]))
            value_append(value, ((struct value){.kind = VALUE_LIST}));
        struct value *list = has_places ? &value->items[value->count - 1] : value;
        value_append(list, items[i].value);
    }
    return is_flat && !has_places ? ifcxml_cut_rows(value, form.width) : NULL;
}

static void close_value(struct ifcxml_reader *reader, const struct frame *frame, const char *text)
{
    size_t count = reader->items.count - frame->first_item;
    struct value value = {.kind = frame->form.depth ? VALUE_LIST : VALUE_NULL};
    if (count)
        refuse(reader, frame,
               gather(frame->form, reader->items.items + frame->first_item, count, &value));
    else if (!frame->has_children)
        refuse(reader, frame,
               ifcxml_parse(reader->builder.schema, frame->form, text, frame->extra_bits, &value));
    reader->items.count = frame->first_item;
    if (reader->builder.error->code)
        return;
    if (frame->role == ROLE_ATTRIBUTE)
        store(reader, frame, value);
    else
        add_item(reader, frame->typed ? value_typed(frame->typed, value) : value, frame->place);
}

static void on_close(void *context, const char *name, const char *text)
{
    struct ifcxml_reader *reader = context;
    struct frame *frame = &reader->frames.items[reader->frames.count - 1];
    (void)name;
    /* <Usage/> is an entity with nothing set. */
    if (may_be_entity(reader, frame) && !frame->form.depth && !text[strspn(text, " \t\r\n")] &&
        !reader->builder.schema->declarations[frame->form.type].abstract)
        become_entity(reader, frame);
    bool is_value = frame->role == ROLE_ATTRIBUTE || frame->role == ROLE_WRAPPER;
    if (!is_value || frame->has_children)
        skip_text(reader, text);
    if (is_value)
        close_value(reader, frame, text);
    reader->frames.count--;
}

struct graph *ifcxml_open(const struct blob *file, int64_t now, struct warnings *warnings,
                          struct error *error)
{
    struct ifcxml_reader reader = {.builder = {.warnings = warnings, .error = error}};
    VECTOR_PUSH(&reader.frames, ((struct frame){.role = ROLE_DOCUMENT}));
    struct xml_visitor visitor = {
        on_open, on_close, &reader, &reader.builder.line, SIZE_MAX, .text_before = skip_text};
    xml_read(file, NULL, visitor, error);
    assume_schema(&reader.builder);
    memory_free(reader.frames.items);
    memory_free(reader.items.items);
    return model_builder_finish(&reader.builder, now);
}
