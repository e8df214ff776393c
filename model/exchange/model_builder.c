#include "model/exchange/model_builder.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/set.h"
#include "model/base/text.h"
#include "model/exchange/ifc.h"
#include "model/step/writer.h"

struct builder_part {
    struct value instance;
    const char *name;
    size_t line;      /* of its definition; until then, of its first mention */
    entity_id number; /* in the model */
};

struct inverse_reference {
    entity_id holder, source;
    const struct schema_inverse *inverse;
    size_t line;
};

static struct builder_part *part_of(const struct model_builder *builder, entity_id id)
{
    return &builder->parts.items[id - 1];
}

bool model_builder_choose_schema(struct model_builder *builder, const char *identifier)
{
    bool exact = true;
    builder->schema = identifier ? schema_for_identifier(identifier, &exact) : NULL;
    if (builder->schema && !exact)
        warnings_add(builder->warnings, "nearest-schema", builder->line, "%.40s was read as %s.",
                     identifier, builder->schema->name);
    return builder->schema;
}

static entity_id number_in(const char *name)
{
    enum {
        MOST_DIGITS = 15
    };
    if (!name || name[0] != 'i' || name[1] == '0')
        return 0;
    size_t digits = strspn(name + 1, "0123456789");
    if (!digits || digits > MOST_DIGITS || name[1 + digits])
        return 0;
    return strtoull(name + 1, NULL, 10);
}

entity_id model_builder_id(struct model_builder *builder, const char *name)
{
    json_t *known = name ? payload_member(builder->ids, name) : NULL;
    if (known)
        return (entity_id)json_integer_value(known);
    struct builder_part part = {
        .name = name ? scratch_copy(name) : NULL, .line = builder->line, .number = number_in(name)};
    VECTOR_PUSH(&builder->parts, part);
    if (!builder->ids)
        builder->ids = json_object();
    if (name)
        payload_put(builder->ids, name, payload_count(builder->parts.count));
    return builder->parts.count;
}

struct value model_builder_define(struct model_builder *builder, entity_id id, ifc_type type)
{
    VECTOR_PUSH(&builder->defined, id);
    part_of(builder, id)->line = builder->line;
    part_of(builder, id)->instance = value_instance(builder->schema, type);
    return part_of(builder, id)->instance;
}

struct value model_builder_instance(const struct model_builder *builder, entity_id id)
{
    return part_of(builder, id)->instance;
}

bool model_builder_find_member(struct model_builder *builder, ifc_type type, const char *name,
                               struct builder_member *member)
{
    const struct schema *schema = builder->schema;
    const struct schema_layout *layout = &schema->layouts[type];
    for (size_t i = 0; i < layout->count; i++) {
        *member = (struct builder_member){layout->attributes[i], i, NULL};
        if (text_alike(schema_attribute_name(member->attribute->name), name))
            return true;
    }
    *member = (struct builder_member){0};
    for (ifc_type owner = type; owner; owner = schema->declarations[owner].supertype) {
        for (member->inverse = schema->declarations[owner].inverses;
             member->inverse && member->inverse->name; member->inverse++) {
            if (text_alike(schema_attribute_name(member->inverse->name), name))
                return true;
        }
    }
    /* Converters add some attributes that the schema derives from the others. */
    if (!text_match(name, NAMES("dim", "p", "z", "u")))
        warnings_add(
            builder->warnings, "unknown-attribute", builder->line,
            "An %s has no attribute \"%.60s\", so that was not read. /source still has it.",
            schema_type_name(type), name);
    return false;
}

void model_builder_add_inverse(struct model_builder *builder, entity_id holder,
                               const struct schema_inverse *inverse, entity_id source)
{
    VECTOR_PUSH(&builder->inverses,
                ((struct inverse_reference){holder, source, inverse, builder->line}));
}

struct value model_builder_enumeration(const struct schema *schema, ifc_type type, const char *item)
{
    const char *known = schema_enumeration_item(schema, type, item);
    if (known)
        return value_enumeration(known);
    char *own = scratch_copy(item);
    for (char *c = own; *c; c++) {
        if (!isalpha((unsigned char)*c) && *c != '_' && (c == own || !isdigit((unsigned char)*c)))
            return VALUE_NONE;
    }
    return value_enumeration(*own ? text_to_capitals(own) : NULL);
}

/* `seen` has each member of the lists that were added to, and 0 for such a list itself. */
static void add_once(struct bitset *seen, const struct inverse_reference *reference, int position,
                     struct value *list)
{
    enum {
        ID_BITS = 29
    };
    uint64_t key = ((uint64_t)position << ID_BITS | reference->source) << ID_BITS;
    if (!list->kind)
        list->kind = VALUE_LIST;
    for (size_t i = bitset_add(seen, key) ? 0 : list->count; i < list->count; i++) {
        if (list->items[i].kind == VALUE_REFERENCE)
            bitset_add(seen, key | list->items[i].id);
    }
    if (bitset_add(seen, key | reference->holder))
        value_append(list, value_reference(reference->holder));
}

static void apply_inverse(struct model_builder *builder, const struct inverse_reference *reference,
                          struct bitset *seen)
{
    struct value source = model_builder_instance(builder, reference->source);
    if (!source.kind)
        return;
    const char *under = schema_attribute_name(reference->inverse->name);
    int position = schema_position(builder->schema, source.type, reference->inverse->through);
    struct value *value = position < 0 ? NULL : &source.items[position];
    if (!value)
        error_add(builder->error, ERROR_MALFORMED_FILE, NULL, "%s must hold an %s, not an %s.",
                  under, schema_type_name(reference->inverse->source),
                  schema_type_name(source.type));
    else if (builder->schema->layouts[source.type].attributes[position]->shape.levels[0].kind)
        add_once(seen, reference, position, value);
    else if (!value->kind)
        *value = value_reference(reference->holder);
    else if (value->kind == VALUE_REFERENCE && value->id != reference->holder)
        error_add(builder->error, ERROR_MALFORMED_FILE, NULL,
                  "An %s is under the %s of one entity, but its %s is another.",
                  schema_type_name(source.type), under,
                  schema_attribute_name(reference->inverse->through));
    if (builder->error->code)
        builder->error->line = reference->line;
}

static void number_parts(struct model_builder *builder)
{
    entity_id last = 0;
    for (size_t i = 0; i < builder->parts.count; i++) {
        struct builder_part *part = &builder->parts.items[i];
        last = part->number > last ? part->number : last;
        if (part->instance.kind)
            continue;
        part->number = 0;
        warnings_add(builder->warnings, "dangling-reference", part->line,
                     "\"%.60s\" is referred to, but not defined. It was read as no value.",
                     part->name);
    }
    for (size_t i = 0; i < builder->defined.count; i++) {
        struct builder_part *part = part_of(builder, builder->defined.items[i]);
        part->number = part->number ? part->number : ++last;
    }
}

/* In place. A reference that dangles becomes `$`, or leaves its list. */
static struct value renumber(const struct model_builder *builder, struct value value)
{
    if (value.kind == VALUE_REFERENCE)
        return value_reference(part_of(builder, value.id)->number);
    uint32_t kept = 0;
    for (size_t i = 0; value_has_items(value) && i < value.count; i++) {
        bool is_member = value.kind == VALUE_LIST && value.items[i].kind == VALUE_REFERENCE;
        value.items[kept] = renumber(builder, value.items[i]);
        kept += value.items[kept].kind || !is_member;
    }
    value.count = kept;
    return value;
}

/* Each entity has a line of the SPF, which leads a warning back to its line in the upload. */
static struct graph *open_as_spf(struct model_builder *builder, int64_t now)
{
    struct warnings *warnings = builder->warnings;
    struct buffer text = {0};
    step_write_opening(&text, builder->schema, "converted.ifc", now);
    size_t first_line = text_line(text.bytes, text.length);
    for (size_t i = 0; i < builder->defined.count; i++) {
        const struct builder_part *part = part_of(builder, builder->defined.items[i]);
        step_write_statement(&text, part->number, renumber(builder, part->instance));
        buffer_add_char(&text, '\n');
    }
    step_write_closing(&text);
    struct blob *blob = blob_from(text.bytes, text.length);
    buffer_free(&text);

    struct warnings later = {0};
    struct graph *graph = ifc_open(blob, NULL, now, &later, builder->error);
    blob_release(blob);
    for (size_t i = 0; i < warnings->count; i++)
        warnings->items[i].line = warnings->items[i].offset;
    for (size_t i = 0; i < later.count && warnings->count < WARNINGS_MAX_CODES; i++) {
        size_t index = later.items[i].line - first_line;
        later.items[i].line = index < builder->defined.count
                                  ? part_of(builder, builder->defined.items[index])->line
                                  : 0;
        warnings->items[warnings->count++] = later.items[i];
    }
    return graph;
}

/* Inverse attributes are turned into the direct ones that they stand for. Each entity then gets its
 * number, and all is written as SPF and opened like any upload, so that every encoding meets the
 * same checks and has a file to export from. */
struct graph *model_builder_finish(struct model_builder *builder, int64_t now)
{
    struct bitset seen = {0};
    struct graph *graph = NULL;
    for (size_t i = 0; i < builder->inverses.count && !builder->error->code; i++)
        apply_inverse(builder, &builder->inverses.items[i], &seen);
    bitset_free(&seen);
    if (!builder->error->code) {
        number_parts(builder);
        graph = open_as_spf(builder, now);
    }
    memory_free(builder->parts.items);
    memory_free(builder->inverses.items);
    memory_free(builder->defined.items);
    return graph;
}
