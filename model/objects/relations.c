#include "model/objects/relations.h"

#include "model/graph/cleanup.h"

const struct relation nests = {IfcRelNests, ATTR_RelatingObject, ATTR_RelatedObjects};
const struct relation declares = {IfcRelDeclares, ATTR_RelatingContext, ATTR_RelatedDefinitions};
const struct relation assigns_to_control = {IfcRelAssignsToControl, ATTR_RelatingControl,
                                            ATTR_RelatedObjects};

static struct id_list across(const struct graph *graph, ifc_type type, ifc_attribute near,
                             ifc_attribute far, entity_id id)
{
    struct id_list relationships = graph_referrers(graph, id, type, near);
    struct id_list others = {0};
    struct multimap seen = {0};
    for (size_t i = 0; i < relationships.count; i++) {
        struct id_list members = graph_members(graph, relationships.items[i], far);
        bool alone = relationships.count == 1 && members.count == 1;
        for (size_t j = 0; j < members.count; j++) {
            if (alone || multimap_mark(&seen, members.items[j]))
                SCRATCH_PUSH(&others, members.items[j]);
        }
    }
    multimap_free(&seen);
    return others;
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

entity_id relation_between(const struct graph *graph, const struct relation *relation,
                           entity_id relating, entity_id related)
{
    struct id_list relationships =
        graph_referrers(graph, related, relation->type, relation->related);
    for (size_t i = 0; i < relationships.count; i++) {
        if (graph_reference(graph, relationships.items[i], relation->relating) == relating)
            return relationships.items[i];
    }
    return 0;
}

/* A relationship that says more than who is tied, such as a quantity, is not for newcomers. Nor is
 * a declaration of the file's: a new one leaves the file's lines as they are. */
static bool can_join(const struct graph *graph, const struct relation *relation, entity_id id)
{
    enum {
        ROOT_ATTRIBUTES = 4
    };
    if (graph_type(graph, id) != relation->type ||
        (relation == &declares && graph_is_imported(graph, id)))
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
    entity_id id = edit_create_rooted(edit, relation->type);
    edit_set(edit, id, relation->relating, value_reference(relating));
    transaction_append(edit->transaction, id, relation->related, related);
    return id;
}

void relation_add(struct edit *edit, const struct relation *relation, entity_id relating,
                  entity_id related)
{
    const struct graph *graph = edit->view.graph;
    if (relation_between(graph, relation, relating, related))
        return;
    struct id_list relationships =
        graph_referrers(graph, relating, relation->type, relation->relating);
    for (size_t i = relationships.count; i--;) {
        if (can_join(graph, relation, relationships.items[i])) {
            transaction_append(edit->transaction, relationships.items[i], relation->related,
                               related);
            return;
        }
    }
    relation_create(edit, relation, relating, related);
}

void relation_remove(struct edit *edit, const struct relation *relation, entity_id relating,
                     entity_id related)
{
    for (entity_id id; (id = relation_between(edit->view.graph, relation, relating, related));)
        cleanup_remove(edit->transaction, id, relation->related, related);
}

struct id_list tie_follow(const struct graph *graph, const struct tie *tie, entity_id id)
{
    return selector_filter(
        tie->other, graph,
        (tie->downward ? relation_related : relation_relating)(graph, tie->relation, id));
}

json_t *tie_read(struct view *view, entity_id id, const struct field *field)
{
    struct id_list others = tie_follow(view->graph, field->tie, id);
    if (field->tie->single || !others.count)
        return reference_to_json(view->graph, id_list_first(others));
    json_t *list = json_array();
    for (size_t i = 0; i < others.count; i++)
        json_array_append(list, reference_to_json(view->graph, others.items[i]));
    return json_unless_empty(list);
}

bool tie_resolve(struct edit *edit, const struct site *site, json_t *wanted, struct id_list *others)
{
    const struct tie *tie = site->field->tie;
    *others = (struct id_list){0};
    if (!wanted)
        return true;
    if (!tie->single && !edit_expect(edit, wanted, JSON_ARRAY, site->path))
        return false;
    for (size_t i = 0; i < (tie->single ? 1 : json_array_size(wanted)); i++) {
        const struct path *path = tie->single ? site->path : PATH_INDEX(site->path, i);
        entity_id other = reference_from_json(
            edit, tie->other, tie->single ? wanted : json_array_get(wanted, i), path);
        if (!other)
            return false;
        if (other == site->id)
            return FAIL_AT(edit->error, ERROR_BROKEN_RULE, path,
                           "An object can't be tied to itself.");
        SCRATCH_PUSH(others, other);
    }
    return true;
}

void tie_set(struct edit *edit, const struct tie *tie, entity_id id, struct id_list others)
{
    const struct graph *graph = edit->view.graph;
    struct id_list current = tie_follow(graph, tie, id);
    struct multimap kept = {0};
    for (size_t i = 0; i < others.count; i++) {
        multimap_mark(&kept, others.items[i]);
        relation_add(edit, tie->relation, tie->downward ? id : others.items[i],
                     tie->downward ? others.items[i] : id);
    }
    /* What has no GlobalId was not shown, so the client can't have meant to remove it. */
    for (size_t i = current.count; i--;) {
        entity_id other = current.items[i];
        if (!multimap_get(&kept, other)->count &&
            (tie->single || graph_text(graph, other, ATTR_GlobalId)))
            relation_remove(edit, tie->relation, tie->downward ? id : other,
                            tie->downward ? other : id);
    }
    multimap_free(&kept);
}

bool tie_write(struct edit *edit, const struct site *site, json_t *wanted)
{
    struct id_list others;
    if (!tie_resolve(edit, site, wanted, &others))
        return false;
    tie_set(edit, site->field->tie, site->id, others);
    return true;
}

const struct field_type tie_field = {tie_read, tie_write};
const struct field_type read_only_tie_field = {tie_read, NULL};
