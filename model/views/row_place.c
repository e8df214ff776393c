#include "model/views/row_place.h"

#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/schedules.h"
#include "model/entities/selectors.h"
#include "model/views/expect.h"
#include "model/views/values_json.h"

/* A `parent` that can't be read is left for its own field to refuse. */
static bool contradicts(const struct graph *graph, const struct selector *selector,
                        const json_t *given, entity_id parent)
{
    if (!json_is_string(given))
        return json_is_null(given) && parent;
    struct id_list named = reference_matches(graph, selector, json_string_value(given));
    return named.count == 1 && named.items[0] != parent;
}

static json_t *with_parent(const struct graph *graph, const struct kind *kind, entity_id id,
                           json_t *body, entity_id sibling)
{
    entity_id parent = nesting_parent(graph, kind->selector, sibling);
    json_t *whole = json_copy(body);
    payload_put_default(whole, "parent", parent ? reference_to_json(graph, parent) : json_null());
    /* A root has no parent to take its schedule from. */
    bool becomes_root = !parent && (!id || nesting_parent(graph, kind->selector, id));
    if (becomes_root && kind->selector == &task_selector) {
        entity_id schedule = id_list_first(traversal_follow(graph, &task_to_schedule, sibling));
        payload_put_default(whole, "schedule", reference_to_json(graph, schedule));
    }
    return whole;
}

bool row_place_read(struct edit *edit, const struct kind *kind, entity_id id, json_t **body,
                    const struct path *path, struct row_place *place)
{
    const struct graph *graph = edit->graph;
    *place = (struct row_place){.is_after = payload_member(*body, "after")};
    const char *key = place->is_after ? "after" : "before";
    const json_t *given = payload_member(*body, key);
    const struct path *at = PATH_KEY(path, key);
    if (!given || !field_named(kind->fields, key))
        return true;
    if (place->is_after && payload_member(*body, "before"))
        return INVALID(edit, at, "Give \"before\" or \"after\", not both.");
    if (!edit_expect(edit, given, JSON_STRING, at))
        return false;
    place->sibling = reference_resolve(graph, kind->selector, json_string_value(given),
                                       ERROR_UNKNOWN_REFERENCE, at, edit->error);
    if (!place->sibling)
        return false;
    const char *sibling = reference_describe(graph, place->sibling);
    if (place->sibling == id)
        return INVALID(edit, at, "%s can't come %s itself.", sibling, key);
    if (id && id_list_has(nesting_ancestors(graph, kind->selector, place->sibling), id))
        return FAIL_AT(edit->error, ERROR_BROKEN_RULE, at,
                       "%s is under this object, so it can't be its sibling.", sibling);
    entity_id parent = nesting_parent(graph, kind->selector, place->sibling);
    if (contradicts(graph, kind->selector, json_object_get(*body, "parent"), parent))
        return INVALID(edit, at,
                       "%s is %s%s, and \"parent\" names another place. Leave \"parent\" out, or "
                       "choose another sibling.",
                       sibling, parent ? "under " : "a root",
                       parent ? reference_describe(graph, parent) : "");
    *body = with_parent(graph, kind, id, *body, place->sibling);
    return true;
}
