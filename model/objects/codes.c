#include "model/objects/codes.h"

#include "model/objects/actors.h"
#include "model/objects/attributes.h"
#include "model/objects/properties.h"

static const char identity_set[] = "Muster_Identity";
static const char identity_name[] = "Identification";

/* ATTR_NONE where the class has no attribute for it. */
static ifc_attribute code_attribute(const struct graph *graph, entity_id id)
{
    if (graph_has_attribute(graph, id, ATTR_Identification))
        return ATTR_Identification;
    return graph_has_attribute(graph, id, ATTR_Tag) ? ATTR_Tag : ATTR_NONE;
}

const char *code_of(const struct graph *graph, entity_id id)
{
    if (graph_is_a(graph, id, IfcActor))
        return graph_text(graph, actor_party(graph, id), ATTR_Identification);
    ifc_attribute attribute = code_attribute(graph, id);
    const char *code =
        value_text(attribute ? graph_get(graph, id, attribute)
                             : properties_value(graph, id, identity_set, identity_name));
    return code && *code ? code : NULL;
}

/* No index reaches into property sets, so the few classes that keep their code there are searched.
 */
static void find_in_properties(const struct graph *graph, const ifc_type *classes, const char *code,
                               struct id_list *found)
{
    const struct schema *schema = graph_schema(graph);
    for (const ifc_type *type = IFC_TYPES(IfcGroup, IfcInventory); *type; type++) {
        struct id_list all = schema_is_any(schema, *type, classes) ? graph_of_type(graph, *type)
                                                                   : (struct id_list){0};
        for (size_t i = 0; i < all.count; i++) {
            if (text_equal(code_of(graph, all.items[i]), code))
                SCRATCH_PUSH(found, all.items[i]);
        }
    }
}

struct id_list code_find(const struct graph *graph, const ifc_type *classes, const char *code)
{
    struct id_list found = graph_find(graph, ATTR_Identification, code);
    for (size_t i = found.count; i--;) {
        if (schema_is_any(graph_schema(graph), IfcActor, classes))
            id_list_add_all(&found, actors_of_party(graph, found.items[i]));
    }
    id_list_add_all(&found, graph_find(graph, ATTR_Tag, code));
    find_in_properties(graph, classes, code, &found);
    return found;
}

static json_t *read_code(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return json_text(code_of(view->graph, id));
}

static bool write_code(struct edit *edit, const struct site *site, json_t *wanted)
{
    const struct graph *graph = edit->view.graph;
    struct value code = VALUE_NONE;
    if (wanted && !attribute_from_json(edit, IfcIdentifier, wanted, site->path, &code))
        return false;
    /* Forms and sheets send an empty string for no value. */
    if (code.kind && !*code.text)
        code = VALUE_NONE;
    if (graph_is_a(graph, site->id, IfcActor))
        edit_set(edit, actor_own_party(edit, site->id), ATTR_Identification, code);
    else if (code_attribute(graph, site->id))
        edit_set(edit, site->id, code_attribute(graph, site->id), code);
    else if (graph_is_a(graph, site->id, IfcGroup))
        properties_set_value(edit, site->id, identity_set, identity_name,
                             value_typed(IfcIdentifier, code));
    else if (code.kind)
        return INVALID(edit, site->path,
                       "An %s has no identification. Refer to it by its GlobalId.",
                       schema_type_name(graph_type(graph, site->id)));
    return true;
}

const struct field_type code_field = {read_code, write_code};
