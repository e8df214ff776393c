#include "model/entities/properties.h"

#include "model/entities/relations.h"
#include "model/graph/cleanup.h"

static const struct relation defines = {IfcRelDefinesByProperties, ATTR_RelatingPropertyDefinition,
                                        ATTR_RelatedObjects};

static bool is_type(const struct graph *graph, entity_id id)
{
    return graph_is_a(graph, id, IfcTypeObject);
}

struct id_list properties_sets(const struct graph *graph, entity_id id)
{
    return is_type(graph, id) ? graph_members(graph, id, ATTR_HasPropertySets)
                              : relation_relating(graph, &defines, id);
}

static ifc_attribute list_of(const struct graph *graph, entity_id set)
{
    return graph_type(graph, set) == IfcElementQuantity ? ATTR_Quantities : ATTR_HasProperties;
}

struct id_list properties_members(const struct graph *graph, entity_id set)
{
    return graph_members(graph, set, list_of(graph, set));
}

struct id_list properties_in_set(const struct graph *graph, entity_id id, const char *set)
{
    struct id_list members = {0};
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        if (text_equal(graph_text(graph, sets.items[i], ATTR_Name), set))
            id_list_add_all(&members, properties_members(graph, sets.items[i]));
    }
    return members;
}

struct id_list properties_owners(const struct graph *graph, entity_id property)
{
    struct id_list sets = graph_referrers(graph, property, IfcPropertySet, ATTR_HasProperties);
    struct id_list owners = {0};
    for (size_t i = 0; i < sets.count; i++)
        id_list_add_all(&owners, relation_related(graph, &defines, sets.items[i]));
    return owners;
}

struct place {
    entity_id set, member;
};

/* A file may give an object several sets of one name. If none has the member, gives the first. */
static struct place locate(const struct graph *graph, entity_id id, const char *set_name,
                           const char *name)
{
    struct place place = {0};
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        entity_id set = sets.items[i];
        if (set_name ? !text_equal(graph_text(graph, set, ATTR_Name), set_name)
                     : graph_type(graph, set) != IfcElementQuantity)
            continue;
        struct id_list members = properties_members(graph, set);
        for (size_t j = 0; j < members.count; j++) {
            if (text_equal(graph_text(graph, members.items[j], ATTR_Name), name))
                return (struct place){set, members.items[j]};
        }
        if (!place.set && graph_has_attribute(graph, set, list_of(graph, set)))
            place.set = set;
    }
    return place;
}

entity_id properties_find(const struct graph *graph, entity_id id, const char *set,
                          const char *name)
{
    return locate(graph, id, set, name).member;
}

struct value properties_value(const struct graph *graph, entity_id id, const char *set,
                              const char *name)
{
    return graph_get(graph, properties_find(graph, id, set, name), ATTR_NominalValue);
}

/* The relationship that gives an occurrence a set; it may give several. */
static entity_id relationship_of(const struct graph *graph, entity_id id, entity_id set)
{
    struct id_list relationships = graph_referrers(graph, id, defines.type, defines.related);
    for (size_t i = 0; i < relationships.count; i++) {
        if (id_list_has(graph_members(graph, relationships.items[i], defines.relating), set))
            return relationships.items[i];
    }
    return 0;
}

static bool is_shared(const struct graph *graph, entity_id id, entity_id set)
{
    return cleanup_is_shared(graph, set) ||
           graph_get(graph, relationship_of(graph, id, set), defines.related).count > 1;
}

struct stored_member properties_old(const struct graph *graph, entity_id id, const char *set,
                                    const char *name)
{
    struct place place = locate(graph, id, set, name);
    return (struct stored_member){.id = place.member,
                                  .shared = place.member && is_shared(graph, id, place.set)};
}

static void add_set(struct edit *edit, entity_id id, entity_id set)
{
    if (is_type(edit->graph, id))
        transaction_append(edit->transaction, id, ATTR_HasPropertySets, set);
    else
        relation_create(edit, &defines, set, id);
}

void properties_remove_set(struct edit *edit, entity_id id, entity_id set)
{
    const struct graph *graph = edit->graph;
    if (is_type(graph, id))
        cleanup_remove(edit->transaction, id, ATTR_HasPropertySets, set);
    for (;;) {
        entity_id relationship = relationship_of(graph, id, set);
        if (!relationship)
            return;
        struct id_list others = graph_members(graph, relationship, defines.relating);
        cleanup_remove(edit->transaction, relationship, defines.related, id);
        for (size_t i = 0; i < others.count; i++) {
            if (others.items[i] != set)
                add_set(edit, id, others.items[i]);
        }
    }
}

/* A set that is safe to change, with the content of `set`, which may be 0. */
static entity_id own_set(struct edit *edit, entity_id id, entity_id set, const char *name,
                         ifc_type type)
{
    if (set && !is_shared(edit->graph, id, set))
        return set;
    entity_id own = set ? edit_copy(edit, set) : edit_create(edit, type);
    edit_set(edit, own, ATTR_Name, value_string(name));
    add_set(edit, id, own);
    if (set)
        properties_remove_set(edit, id, set);
    return own;
}

void properties_put(struct edit *edit, entity_id id, const char *set_name, const char *name,
                    entity_id member)
{
    const struct graph *graph = edit->graph;
    struct place old = locate(graph, id, set_name, name);
    if (old.member == member)
        return;
    if (!member && properties_members(graph, old.set).count == 1) {
        properties_remove_set(edit, id, old.set);
        return;
    }
    entity_id set = own_set(edit, id, old.set, set_name,
                            graph_is_a(graph, member, IfcPhysicalQuantity) ? IfcElementQuantity
                                                                           : IfcPropertySet);
    ifc_attribute list = list_of(graph, set);
    struct id_list members = old.member ? properties_members(graph, set) : (struct id_list){0};
    size_t position = 0;
    while (position < members.count && members.items[position] != old.member)
        position++;
    if (member)
        transaction_insert(edit->transaction, set, list, old.member ? position : SIZE_MAX,
                           value_reference(member));
    if (old.member)
        transaction_remove(edit->transaction, set, list, old.member);
}

entity_id properties_own(struct edit *edit, entity_id id, const char *set, const char *name,
                         ifc_type type)
{
    const struct graph *graph = edit->graph;
    struct stored_member old = properties_old(graph, id, set, name);
    bool fits = graph_type(graph, old.id) == type;
    if (fits && !old.shared && !cleanup_is_shared(graph, old.id))
        return old.id;
    entity_id member = fits ? edit_copy(edit, old.id) : transaction_create(edit->transaction, type);
    edit_set(edit, member, ATTR_Name, value_string(name));
    properties_put(edit, id, set, name, member);
    return member;
}

void properties_set_value(struct edit *edit, entity_id id, const char *set, const char *name,
                          struct value value)
{
    if (!value.kind)
        properties_put(edit, id, set, name, 0);
    else if (!value_equal(properties_value(edit->graph, id, set, name), value))
        edit_set(edit, properties_own(edit, id, set, name, IfcPropertySingleValue),
                 ATTR_NominalValue, value);
}

entity_id properties_set_named(const struct graph *graph, entity_id id, const char *set)
{
    return locate(graph, id, set, "").set;
}

void properties_mark(struct edit *edit, entity_id id, const char *set, bool is_marked)
{
    properties_set_value(edit, id, set, "Set",
                         value_typed(IfcIdentifier, value_string(is_marked ? set : NULL)));
}

struct id_list properties_marked(const struct graph *graph, const char *set)
{
    struct id_list marks = graph_find(graph, ATTR_NominalValue, set);
    struct id_list owners = {0};
    for (size_t i = 0; i < marks.count; i++)
        id_list_add_all(&owners, properties_owners(graph, marks.items[i]));
    return id_list_distinct(owners);
}

struct value property_get(const struct graph *graph, entity_id id,
                          const struct property_place *place)
{
    return properties_value(graph, id, place->set, place->name);
}

void property_set_text(struct edit *edit, entity_id id, const struct property_place *place,
                       const char *text)
{
    properties_set_value(edit, id, place->set, place->name,
                         value_typed(place->type, value_string(text)));
}

int property_word(const struct property_place *place, struct value value)
{
    const char *text = value_text(value);
    for (int i = 0; text && place->words[i]; i++) {
        if (text_alike(text, place->words[i]))
            return i;
    }
    return -1;
}

bool properties_is_ours(const struct graph *graph, entity_id set)
{
    const char *name = graph_text(graph, set, ATTR_Name);
    return name && text_starts_with(name, "Muster_");
}
