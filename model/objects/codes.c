#include "model/objects/codes.h"

#include "model/objects/attributes.h"

const char *code_of(const struct graph *graph, entity_id id)
{
    return graph_text(graph, id, ATTR_Identification);
}

struct id_list code_find(const struct graph *graph, const char *code)
{
    return graph_find(graph, ATTR_Identification, code);
}

static json_t *read_code(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return json_text(code_of(view->graph, id));
}

static bool write_code(struct edit *edit, const struct site *site, json_t *wanted)
{
    struct value code = VALUE_NONE;
    if (wanted && !attribute_from_json(edit, IfcIdentifier, wanted, site->path, &code))
        return false;
    /* Forms and sheets send an empty string for no value. */
    edit_set(edit, site->id, ATTR_Identification, code.kind && *code.text ? code : VALUE_NONE);
    return true;
}

const struct field_type code_field = {read_code, write_code};
