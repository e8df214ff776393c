#include "model/takeoff/product_groups.h"

#include <stdlib.h>

#include "model/base/message.h"
#include "model/entities/associations.h"
#include "model/entities/properties.h"
#include "model/entities/quantities.h"
#include "model/entities/typing.h"
#include "model/takeoff/materials.h"
#include "model/takeoff/storeys.h"

static const char *const *const plain_keys =
    NAMES("storey", "type", "typedBy", "material", "classification");

size_t product_keys_find(const struct product_keys *keys, const char *name)
{
    for (size_t i = 0; i < keys->count; i++) {
        if (text_equal(keys->names[i], name))
            return i;
    }
    return NO_INDEX;
}

const char *product_keys_parse(const char *text, struct product_keys *keys)
{
    static const char prefix[] = "propertySets.";
    for (; text; text = strchr(text, ',') ? strchr(text, ',') + 1 : NULL) {
        const char *given = text_trimmed(text, strcspn(text, ","));
        const char *name = text_match(given, plain_keys);
        if (!name)
            name = text_starts_with(given, prefix) ? given + strlen(prefix) : given;
        if (!text_is_one_of(name, plain_keys) && !strchr(name, '.'))
            return message_format("Products can't be grouped by \"%.60s\". Use %s, or a property "
                                  "such as Pset_WallCommon.IsExternal.",
                                  given, text_join(plain_keys));
        if (product_keys_find(keys, name) != NO_INDEX)
            return message_format("\"%.60s\" is named twice.", name);
        if (keys->count == PRODUCT_KEYS_MOST)
            return scratch_format("The limit for grouping is %d keys.", PRODUCT_KEYS_MOST);
        keys->names[keys->count++] = name;
    }
    return NULL;
}

struct id_list product_classifications(const struct graph *graph, entity_id product)
{
    struct id_list references = association_classifications(graph, product);
    id_list_add_all(&references,
                    association_classifications(graph, typing_type_of(graph, product)));
    return references;
}

static const char *classification_of(const struct graph *graph, entity_id product,
                                     const char *system)
{
    struct id_list references = product_classifications(graph, product);
    for (size_t i = 0; i < references.count; i++) {
        const char *code = graph_text(graph, references.items[i], ATTR_Identification);
        if (!system || text_equal(association_system(graph, references.items[i]), system))
            return code ? code : graph_text(graph, references.items[i], ATTR_Name);
    }
    return NULL;
}

static const char *text_of_value(struct value value)
{
    double number = 0;
    if (value_number(value, &number))
        return scratch_format("%.9g", number);
    if (value_untyped(value).kind == VALUE_ENUMERATION && strlen(value_text(value)) == 1)
        return *value_text(value) == 'U' ? "unknown" : *value_text(value) == 'T' ? "true" : "false";
    if (value.kind != VALUE_LIST)
        return value_text(value);
    struct name_list texts = {0};
    for (size_t i = 0; i < value.count; i++) {
        const char *text = value.items[i].kind == VALUE_LIST ? NULL : text_of_value(value.items[i]);
        if (text)
            SCRATCH_PUSH(&texts, text);
    }
    SCRATCH_PUSH(&texts, NULL);
    return text_join(texts.items);
}

/* The product's own, or else its type's. Either part of the name may have dots of its own. */
static struct product_label property_label(const struct graph *graph, entity_id product,
                                           const char *name)
{
    const entity_id owners[] = {product, typing_type_of(graph, product)};
    entity_id property = 0;
    for (size_t i = 0; i < COUNT_OF(owners) && !property; i++) {
        for (const char *dot = strchr(name, '.'); dot && !property; dot = strchr(dot + 1, '.'))
            property = properties_find(graph, owners[i], scratch_text(name, (size_t)(dot - name)),
                                       dot + 1);
    }
    static const ifc_attribute holders[] = {ATTR_NominalValue, ATTR_EnumerationValues,
                                            ATTR_ListValues};
    struct value value = quantity_stored_value(graph, property);
    for (size_t i = 0; i < COUNT_OF(holders) && !value.kind; i++)
        value = graph_get(graph, property, holders[i]);
    struct product_label label = {.text = text_of_value(value)};
    if (label.text && value_number(value, &label.number))
        label.number = strtod(label.text, NULL);
    return label;
}

static struct product_label label_of_object(const struct graph *graph, entity_id id)
{
    const char *name = graph_text(graph, id, ATTR_Name);
    return (struct product_label){
        .text = name && *name ? name : graph_text(graph, id, ATTR_GlobalId), .id = id};
}

static struct product_label label_under(const struct graph *graph, entity_id product,
                                        const char *key, const char *system)
{
    if (text_equal(key, "storey"))
        return label_of_object(graph, storey_of(graph, product));
    if (text_equal(key, "typedBy"))
        return label_of_object(graph, typing_type_of(graph, product));
    if (text_equal(key, "type"))
        return (struct product_label){.text = schema_type_name(graph_type(graph, product))};
    if (text_equal(key, "classification"))
        return (struct product_label){.text = classification_of(graph, product, system)};
    if (!text_equal(key, "material"))
        return property_label(graph, product, key);
    struct name_list names = materials_names(graph, product);
    SCRATCH_PUSH(&names, NULL);
    return (struct product_label){.text = text_join(names.items)};
}

static int compare_labels(const struct product_label *a, const struct product_label *b)
{
    if (!a->text || !b->text)
        return !a->text - !b->text;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    int order = strverscmp(a->text, b->text);
    return order ? order : (a->id > b->id) - (a->id < b->id);
}

static int compare_groups(const void *left, const void *right)
{
    const struct product_group *a = left;
    const struct product_group *b = right;
    int order = 0;
    for (size_t i = 0; i < PRODUCT_KEYS_MOST && !order; i++)
        order = compare_labels(&a->labels[i], &b->labels[i]);
    return order;
}

static uint64_t hash_of(const struct product_group *group)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < PRODUCT_KEYS_MOST; i++) {
        const char *text = group->labels[i].text;
        hash = hash * 31 + group->labels[i].id + (text ? text_hash(text, strlen(text)) : 1);
    }
    return hash;
}

static struct product_group *find_group(struct product_groups *groups, struct multimap *positions,
                                        struct product_group wanted)
{
    const struct set *alike = multimap_get(positions, hash_of(&wanted));
    for (size_t i = 0; i < alike->count && groups->items; i++) {
        if (compare_groups(&groups->items[set_at(alike, i)], &wanted) == 0)
            return &groups->items[set_at(alike, i)];
    }
    multimap_add(positions, hash_of(&wanted), groups->count);
    SCRATCH_PUSH(groups, wanted);
    return &groups->items[groups->count - 1];
}

struct product_groups product_groups_of(const struct graph *graph, struct id_list products,
                                        const struct product_keys *keys)
{
    struct product_groups groups = {0};
    struct multimap positions = {0};
    for (size_t i = 0; i < products.count; i++) {
        struct product_group own = {0};
        for (size_t j = 0; j < keys->count; j++) {
            own.labels[j] = label_under(graph, products.items[i], keys->names[j], keys->system);
            if (own.labels[j].text && !*own.labels[j].text)
                own.labels[j].text = NULL;
        }
        struct product_group *group = find_group(&groups, &positions, own);
        SCRATCH_PUSH(&group->products, products.items[i]);
    }
    multimap_free(&positions);
    size_t storey = product_keys_find(keys, "storey");
    for (size_t i = 0; i < groups.count && storey != NO_INDEX; i++) {
        struct product_label *label = &groups.items[i].labels[storey];
        label->number = label->id ? storey_height(graph, label->id) : 0;
    }
    if (groups.count)
        qsort(groups.items, groups.count, sizeof *groups.items, compare_groups);
    return groups;
}

const char *product_group_name(const struct product_group *group, const struct product_keys *keys)
{
    struct name_list parts = {0};
    for (size_t i = 0; i < keys->count; i++) {
        const char *key = text_equal(keys->names[i], "typedBy") ? "type" : keys->names[i];
        const char *text = group->labels[i].text;
        if (text && !text_is_one_of(keys->names[i], plain_keys))
            text = scratch_format("%s %s", strrchr(key, '.') + 1, text);
        SCRATCH_PUSH(&parts, text ? text : scratch_format("No %s", key));
    }
    SCRATCH_PUSH(&parts, NULL);
    return keys->count ? text_join(parts.items) : "All";
}
