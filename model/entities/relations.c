#include "model/entities/relations.h"

#include "model/graph/cleanup.h"

const struct relation nests = {IfcRelNests, ATTR_RelatingObject, ATTR_RelatedObjects};
const struct relation aggregates = {IfcRelAggregates, ATTR_RelatingObject, ATTR_RelatedObjects};
const struct relation defines_by_type = {IfcRelDefinesByType, ATTR_RelatingType,
                                         ATTR_RelatedObjects};
const struct relation defines_by_object = {IfcRelDefinesByObject, ATTR_RelatingObject,
                                           ATTR_RelatedObjects};
const struct relation assigns_to_actor = {IfcRelAssignsToActor, ATTR_RelatingActor,
                                          ATTR_RelatedObjects};
const struct relation assigns_to_group = {IfcRelAssignsToGroup, ATTR_RelatingGroup,
                                          ATTR_RelatedObjects};
const struct relation assigns_to_process = {IfcRelAssignsToProcess, ATTR_RelatingProcess,
                                            ATTR_RelatedObjects};
const struct relation assigns_to_product = {IfcRelAssignsToProduct, ATTR_RelatingProduct,
                                            ATTR_RelatedObjects};
const struct relation assigns_to_resource = {IfcRelAssignsToResource, ATTR_RelatingResource,
                                             ATTR_RelatedObjects};
const struct relation declares = {IfcRelDeclares, ATTR_RelatingContext, ATTR_RelatedDefinitions};
const struct relation assigns_to_control = {IfcRelAssignsToControl, ATTR_RelatingControl,
                                            ATTR_RelatedObjects};
const struct relation contained_in_structure = {IfcRelContainedInSpatialStructure,
                                                ATTR_RelatingStructure, ATTR_RelatedElements};
const struct relation voids_element = {IfcRelVoidsElement, ATTR_RelatingBuildingElement,
                                       ATTR_RelatedOpeningElement};

static struct id_list across(const struct graph *graph, ifc_type type, ifc_attribute near,
                             ifc_attribute far, entity_id id)
{
    struct id_list relationships = graph_referrers(graph, id, type, near);
    if (!relationships.count)
        return relationships;
    struct id_list others = graph_members(graph, relationships.items[0], far);
    for (size_t i = 1; i < relationships.count; i++)
        id_list_add_all(&others, graph_members(graph, relationships.items[i], far));
    return id_list_distinct(others);
}

struct id_list relation_relating(const struct graph *graph, const struct relation *relation,
                                 entity_id related)
{
    return across(graph, relation->type, relation->related, relation->relating, related);
}

struct id_list relation_related(const struct graph *graph, const struct relation *relation,
                                entity_id relating)
{
    return across(graph, relation->type, relation->relating, relation->related, relating);
}

/* The first relationship that has `id` at its near end, and `other` at its far end. */
static entity_id find_from(const struct graph *graph, ifc_type type, ifc_attribute near,
                           entity_id id, ifc_attribute far, entity_id other)
{
    struct id_list relationships = graph_referrers(graph, id, type, near);
    for (size_t i = 0; i < relationships.count; i++) {
        if (graph_link_occurrences(graph, relationships.items[i], far, other))
            return relationships.items[i];
    }
    return 0;
}

entity_id relation_between(const struct graph *graph, const struct relation *relation,
                           entity_id relating, entity_id related)
{
    /* A relationship refers to both, so it is sought among the links of the one that has fewer. */
    if (graph_link_count(graph, related) <= graph_link_count(graph, relating))
        return find_from(graph, relation->type, relation->related, related, relation->relating,
                         relating);
    return find_from(graph, relation->type, relation->relating, relating, relation->related,
                     related);
}

bool relation_is_ours(const struct graph *graph, entity_id relationship)
{
    const char *name = graph_text(graph, relationship, ATTR_Name);
    return name && text_starts_with(name, "Muster_");
}

/* A relationship that says more than who is related, such as a quantity, is not for newcomers. Nor
 * is a declaration of the file's: a new one leaves the file's lines as they are. */
static bool can_join(const struct graph *graph, const struct relation *relation, entity_id id)
{
    enum {
        ROOT_ATTRIBUTES = 4
    };
    if (relation == &declares && graph_is_imported(graph, id))
        return false;
    if (relation_is_ours(graph, id))
        return false;
    struct value instance = graph_instance(graph, id);
    size_t set = 0;
    for (size_t i = ROOT_ATTRIBUTES; i < instance.count; i++)
        set += instance.items[i].kind != VALUE_NULL;
    return set == 2;
}

entity_id relation_create(struct edit *edit, const struct relation *relation, entity_id relating,
                          entity_id related)
{
    entity_id id = edit_create(edit, relation->type);
    edit_set(edit, id, relation->relating, value_reference(relating));
    transaction_append(edit->transaction, id, relation->related, related);
    return id;
}

/* Joins the newest relationship of `relating` that can be joined, and else makes one. */
void relation_add(struct edit *edit, const struct relation *relation, entity_id relating,
                  entity_id related)
{
    enum {
        MOST_TRIED = 64
    }; /* a file may have a relationship for each member */
    const struct graph *graph = edit->graph;
    if (relation_between(graph, relation, relating, related))
        return;
    size_t tried = 0;
    for (size_t i = graph_link_count(graph, relating); i-- && tried < MOST_TRIED;) {
        struct link link = graph_link(graph, relating, i);
        if (link.type != relation->type ||
            graph_link_attribute(graph, link)->name != relation->relating)
            continue;
        tried++;
        if (can_join(graph, relation, link.source)) {
            transaction_append(edit->transaction, link.source, relation->related, related);
            return;
        }
    }
    relation_create(edit, relation, relating, related);
}

void relation_remove(struct edit *edit, const struct relation *relation, entity_id relating,
                     entity_id related)
{
    for (;;) {
        entity_id id = relation_between(edit->graph, relation, relating, related);
        if (!id)
            return;
        cleanup_remove(edit->transaction, id, relation->related, related);
    }
}
