#include "model/schema/schema.h"

#include <assert.h>
#include <pthread.h>
#include <string.h>
#include <strings.h>

#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/base/unwind.h"
#include "model/schema/declarations.h"

enum {
    NAME_SLOTS = 8192
};

static struct schema schemas[SCHEMA_VERSION_COUNT];
static uint16_t types_by_name[NAME_SLOTS];
static struct schema_keyword keywords[IFC_TYPE_COUNT];
static pthread_once_t prepared = PTHREAD_ONCE_INIT;

/* Names differ mostly in their length and their endings, so a few letters are enough. */
static size_t name_slot(const char *name, size_t length)
{
    uint64_t ending = 0;
    if (length >= sizeof ending)
        memcpy(&ending, name + length - sizeof ending, sizeof ending);
    else
        memcpy(&ending, name, length);
    uint64_t start = length > 4 ? (uint64_t)((name[3] | 0x20) * 256 + (name[4] | 0x20)) : 0;
    return (((ending | 0x2020202020202020U) + (start << 8) + length) * 0x9E3779B97F4A7C15U >> 40) %
           NAME_SLOTS;
}

static void add_attributes(const struct schema *schema, ifc_type type, struct schema_layout *layout)
{
    if (!type)
        return;
    add_attributes(schema, schema->declarations[type].supertype, layout);
    layout->has_derived = layout->has_derived || schema->declarations[type].derived;
    for (const struct schema_attribute *own = schema->declarations[type].attributes;
         own && own->name; own++) {
        layout->attributes =
            memory_resize(layout->attributes, (layout->count + 1) * sizeof(void *));
        layout->attributes[layout->count++] = own;
    }
}

static struct schema_place *place_of(const struct schema_layout *layout, ifc_attribute attribute)
{
    size_t at = attribute % SCHEMA_PLACES;
    while (layout->places[at].attribute != attribute && layout->places[at].attribute)
        at = (at + 1) % SCHEMA_PLACES;
    return &layout->places[at];
}

static void place_attributes(struct schema_layout *layout)
{
    static struct schema_place none[SCHEMA_PLACES];
    assert(2 * layout->count < SCHEMA_PLACES);
    layout->places = layout->count ? memory_zeroed(sizeof none) : none;
    for (size_t i = 0; i < SCHEMA_PLACES; i++)
        layout->places[i].position = -1;
    for (size_t i = 0; i < layout->count; i++)
        *place_of(layout, layout->attributes[i]->name) =
            (struct schema_place){(uint16_t)layout->attributes[i]->name, (int16_t)i};
}

/* `next` is, for each type that has a number, the first that is still free in its family. */
static void number_type(struct schema *schema, ifc_type type, uint16_t *next)
{
    if (next[type])
        return;
    ifc_type supertype = schema->declarations[type].supertype;
    number_type(schema, supertype, next);
    schema->families[type].number = next[supertype];
    next[type] = next[supertype] + 1;
    next[supertype] += schema->families[type].size;
}

static void number_families(struct schema *schema)
{
    uint16_t next[IFC_TYPE_COUNT] = {[IFC_NONE] = 1};
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++) {
        for (ifc_type above = type; above; above = schema->declarations[above].supertype)
            schema->families[above].size++;
    }
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++)
        number_type(schema, type, next);
}

static void prepare_schema(enum schema_version version, const char *name,
                           const struct schema_declaration *declarations)
{
    struct schema *schema = &schemas[version];
    schema->version = version;
    schema->name = name;
    schema->declarations = declarations;
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++) {
        add_attributes(schema, type, &schema->layouts[type]);
        place_attributes(&schema->layouts[type]);
    }
    number_families(schema);
}

static void prepare_keyword(ifc_type type)
{
    const char *text = text_to_capitals(memory_copy_text(ifc_type_names[type]));
    keywords[type] = (struct schema_keyword){text, strlen(text)};
}

static void prepare(void)
{
    unwind_shield();
    prepare_schema(SCHEMA_IFC2X3, "IFC2X3", ifc2x3_declarations);
    prepare_schema(SCHEMA_IFC4, "IFC4", ifc4_declarations);
    prepare_schema(SCHEMA_IFC4X3, "IFC4X3_ADD2", ifc4x3_declarations);
    for (ifc_type type = IFC_NONE; type < IFC_TYPE_COUNT; type++)
        prepare_keyword(type);
    for (ifc_type type = EXPRESS_STRING + 1; type < IFC_TYPE_COUNT; type++) {
        size_t slot = name_slot(keywords[type].text, keywords[type].length);
        while (types_by_name[slot])
            slot = (slot + 1) % NAME_SLOTS;
        types_by_name[slot] = (uint16_t)type;
    }
    unwind_unshield();
}

const struct schema *schema_get(enum schema_version version)
{
    assert(version < SCHEMA_VERSION_COUNT);
    pthread_once(&prepared, prepare);
    return &schemas[version];
}

const struct schema *schema_for_identifier(const char *identifier, bool *exact)
{
    /* The first prefix that fits. IFC4X2 has the bridges of IFC4X3; IFC4X1 adds little to IFC4. */
    static const struct {
        const char *prefix;
        enum schema_version version;
    } families[] = {
        {"IFC4X3", SCHEMA_IFC4X3}, {"IFC4X2", SCHEMA_IFC4X3}, {"IFC4X1", SCHEMA_IFC4},
        {"IFC2X4", SCHEMA_IFC4},   {"IFC4", SCHEMA_IFC4},     {"IFC2X3", SCHEMA_IFC2X3},
    };
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        size_t length = strlen(families[i].prefix);
        if (strncasecmp(identifier, families[i].prefix, length) != 0 ||
            (identifier[length] && !strchr("_ {", identifier[length])))
            continue;
        const struct schema *schema = schema_get(families[i].version);
        *exact = text_alike(identifier, schema->name);
        return schema;
    }
    return NULL;
}

ifc_type schema_type_named(const char *name, size_t length)
{
    pthread_once(&prepared, prepare);
    for (size_t slot = name_slot(name, length); types_by_name[slot];
         slot = (slot + 1) % NAME_SLOTS) {
        /* Files have capitals, which compare faster. */
        struct schema_keyword known = keywords[types_by_name[slot]];
        if (known.length == length &&
            (memcmp(known.text, name, length) == 0 || strncasecmp(known.text, name, length) == 0))
            return types_by_name[slot];
    }
    return IFC_NONE;
}

const char *schema_type_name(ifc_type type)
{
    return ifc_type_names[type];
}

struct schema_keyword schema_keyword(ifc_type type)
{
    pthread_once(&prepared, prepare);
    return keywords[type];
}

const char *schema_attribute_name(ifc_attribute attribute)
{
    return ifc_attribute_names[attribute];
}

bool schema_is_a(const struct schema *schema, ifc_type type, ifc_type ancestor)
{
    struct schema_family family = schema->families[ancestor];
    return (unsigned)(schema->families[type].number - family.number) < family.size;
}

bool schema_is_any(const struct schema *schema, ifc_type type, const ifc_type *ancestors)
{
    for (; ancestors && *ancestors; ancestors++) {
        if (schema_is_a(schema, type, *ancestors))
            return true;
    }
    return false;
}

bool schema_accepts(const struct schema *schema, ifc_type expected, ifc_type type)
{
    for (const ifc_type *member = schema->declarations[expected].members; member && *member;
         member++) {
        if (schema_accepts(schema, *member, type))
            return true;
    }
    return schema_is_a(schema, type, expected);
}

int schema_position(const struct schema *schema, ifc_type entity, ifc_attribute attribute)
{
    return place_of(&schema->layouts[entity], attribute)->position;
}

const struct schema_attribute *schema_attribute(const struct schema *schema, ifc_type entity,
                                                ifc_attribute attribute)
{
    int position = schema_position(schema, entity, attribute);
    return position < 0 ? NULL : schema->layouts[entity].attributes[position];
}

bool schema_is_derived(const struct schema *schema, ifc_type entity, ifc_attribute attribute)
{
    for (; entity; entity = schema->declarations[entity].supertype) {
        for (const ifc_attribute *name = schema->declarations[entity].derived; name && *name;
             name++) {
            if (*name == attribute)
                return true;
        }
    }
    return false;
}

ifc_type schema_primitive(const struct schema *schema, ifc_type type)
{
    while (schema->declarations[type].kind == SCHEMA_DEFINED &&
           !schema->declarations[type].underlying.levels[0].kind)
        type = schema->declarations[type].underlying.type;
    return type;
}

const char *schema_enumeration_item(const struct schema *schema, ifc_type type, const char *item)
{
    return text_match(item, schema->declarations[type].items);
}
