#include "model/entities/edit.h"

#include "model/base/memory.h"
#include "model/graph/cleanup.h"

struct edit edit_begin(struct transaction *transaction, const char *user, int64_t now,
                       struct error *error)
{
    return (struct edit){.graph = transaction->graph,
                         .transaction = transaction,
                         .error = error,
                         .user = user,
                         .now = now};
}

void edit_note_change(struct edit *edit, entity_id object)
{
    if (!edit->changed.count || edit->changed.items[edit->changed.count - 1] != object)
        VECTOR_PUSH(&edit->changed, object);
}

void edit_end(struct edit *edit)
{
    memory_free(edit->changed.items);
    for (size_t i = 0; i < edit->deleted.count; i++) {
        memory_free(edit->deleted.items[i].global_id);
        memory_free(edit->deleted.items[i].identification);
    }
    memory_free(edit->deleted.items);
}

void edit_set(struct edit *edit, entity_id id, ifc_attribute attribute, struct value value)
{
    transaction_set(edit->transaction, id, attribute, value);
}

static entity_id identify(struct edit *edit, entity_id id)
{
    if (!graph_is_a(edit->graph, id, IfcRoot))
        return id;
    edit_set(edit, id, ATTR_GlobalId, value_global_id());
    return id;
}

entity_id edit_create(struct edit *edit, ifc_type type)
{
    return identify(edit, transaction_create(edit->transaction, type));
}

entity_id project_entity(const struct graph *graph)
{
    return graph_first_of_type(graph, IfcProject);
}

entity_id edit_project(struct edit *edit)
{
    entity_id project = project_entity(edit->graph);
    if (!project) {
        project = edit_create(edit, IfcProject);
        edit_set(edit, project, ATTR_Name, value_string("Project"));
    }
    return project;
}

entity_id edit_copy(struct edit *edit, entity_id id)
{
    return identify(edit,
                    transaction_create_from(edit->transaction, graph_instance(edit->graph, id)));
}

entity_id edit_own(struct edit *edit, entity_id owner, ifc_attribute attribute)
{
    entity_id part = graph_reference(edit->graph, owner, attribute);
    if (part && cleanup_is_shared(edit->graph, part)) {
        part = edit_copy(edit, part);
        edit_set(edit, owner, attribute, value_reference(part));
    }
    return part;
}

bool edit_set_in_part(struct edit *edit, entity_id object, ifc_attribute part, ifc_type type,
                      ifc_attribute attribute, struct value value)
{
    const struct graph *graph = edit->graph;
    entity_id holder = graph_reference(graph, object, part);
    if (value_equal(graph_get(graph, holder, attribute), value))
        return false;
    if (!graph_is_a(graph, holder, type))
        edit_set(edit, object, part, value_reference(edit_create(edit, type)));
    edit_set(edit, edit_own(edit, object, part), attribute, value);
    edit_note_change(edit, object);
    return true;
}
