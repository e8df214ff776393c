#include "model/views/fields/property_sets.h"

#include "model/entities/limits.h"
#include "model/entities/quantities.h"
#include "model/schema/templates.h"
#include "model/views/expect.h"
#include "model/views/fields/property_values.h"
#include "model/views/fields/quantities.h"
#include "model/views/parts.h"
#include "model/views/values_json.h"

struct set_kind {
    ifc_type type;
    json_t *(*read)(struct view *view, entity_id member);
    bool (*write)(struct edit *edit, struct view *view, entity_id id, const char *set,
                  const char *name, json_t *wanted, const struct path *path);
};

static bool is_reserved(const char *set)
{
    return text_starts_with(set, "Muster_") ||
           text_is_one_of(set, NAMES("EPset_Productivity", "Pset_ConstructionResource"));
}

static json_t *read_sets(struct view *view, entity_id id, const struct set_kind *kind)
{
    const struct graph *graph = view->graph;
    struct id_list sets = properties_sets(graph, id);
    json_t *all = sets.count ? json_object() : NULL;
    for (size_t i = 0; i < sets.count; i++) {
        const char *name = graph_type(graph, sets.items[i]) == kind->type
                               ? graph_text(graph, sets.items[i], ATTR_Name)
                               : NULL;
        if (!name || is_reserved(name))
            continue;
        json_t *set = payload_member(all, name) ? payload_member(all, name) : json_object();
        struct id_list members = properties_members(graph, sets.items[i]);
        for (size_t j = 0; j < members.count; j++) {
            const char *member = graph_text(graph, members.items[j], ATTR_Name);
            if (member && !payload_member(set, member))
                payload_put(set, member, kind->read(view, members.items[j]));
        }
        payload_put(all, name, payload_unless_empty(set));
    }
    return payload_unless_empty(all);
}

static bool check_name(struct edit *edit, const char *name, const struct path *path)
{
    struct value ignored;
    return (*name || INVALID(edit, path, "A name can't be empty.")) &&
           attribute_from_json(edit, IfcLabel, payload_text(name), path, &ignored);
}

/* The sets of that name go; but one of the other kind stands in the way of a new set. */
static bool clear_name(struct edit *edit, entity_id id, const char *name,
                       const struct set_kind *kind, bool removing, const struct path *path)
{
    const struct graph *graph = edit->graph;
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        if (!text_equal(graph_text(graph, sets.items[i], ATTR_Name), name))
            continue;
        if (graph_type(graph, sets.items[i]) == kind->type && removing)
            properties_remove_set(edit, id, sets.items[i]);
        else if (graph_type(graph, sets.items[i]) != kind->type && !removing)
            return FAIL_AT(edit->error, ERROR_BROKEN_RULE, path,
                           "This object has an %s of that name. Choose another.",
                           schema_type_name(graph_type(graph, sets.items[i])));
    }
    return true;
}

static bool write_set(struct edit *edit, struct view *view, entity_id id, const char *set,
                      const struct set_kind *kind, json_t *current, json_t *wanted,
                      const struct path *path)
{
    if (!edit_expect(edit, wanted, JSON_OBJECT, path) || !check_name(edit, set, path) ||
        !clear_name(edit, id, set, kind, false, path))
        return false;
    if (is_reserved(set))
        return INVALID(edit, path,
                       "This set stands behind a field or a route of its own, such as "
                       "\"productivity\". Use that.");
    if (json_object_size(wanted) > PARTS_MAX_IN_LIST)
        return FAIL_AT(edit->error, ERROR_LIMIT_EXCEEDED, path,
                       "The limit for a set is %d members.", PARTS_MAX_IN_LIST);
    bool written = true;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (wanted, name, value) {
        struct arena mark = scratch_mark();
        if (!json_is_null(value) && !payload_same(value, payload_member(current, name)) &&
            !(check_name(edit, name, PATH_KEY(path, name)) &&
              kind->write(edit, view, id, set, name, value, PATH_KEY(path, name))))
            written = false;
        scratch_rewind(mark);
    }
    json_object_foreach (current, name, value) {
        while (!payload_member(wanted, name) && properties_find(edit->graph, id, set, name))
            properties_put(edit, id, set, name, 0);
    }
    return written;
}

static bool write_sets(struct edit *edit, const struct field_target *target, json_t *wanted,
                       const struct set_kind *kind)
{
    enum {
        MOST_SETS = 500
    };
    if (wanted && !edit_expect(edit, wanted, JSON_OBJECT, target->path))
        return false;
    if (json_object_size(wanted) > MOST_SETS)
        return FAIL_AT(edit->error, ERROR_LIMIT_EXCEEDED, target->path,
                       "The limit for one object is %d sets.", MOST_SETS);
    json_t *current = read_sets(target->view, target->id, kind);
    bool written = true;
    const char *name = NULL;
    json_t *set = NULL;
    json_object_foreach (current, name, set) {
        if (!payload_member(wanted, name))
            clear_name(edit, target->id, name, kind, true, NULL);
    }
    json_object_foreach (wanted, name, set) {
        if (!json_is_null(set) && !payload_same(set, payload_member(current, name)) &&
            !write_set(edit, target->view, target->id, name, kind, payload_member(current, name),
                       set, PATH_KEY(target->path, name)))
            written = false;
    }
    return written;
}

/* The key is its name, and the unit tells its type. */
static json_t *read_quantity(struct view *view, entity_id quantity)
{
    json_t *json = quantity_read(view, quantity);
    json_object_del(json, "name");
    json_object_del(json, "type");
    return payload_member(json, "value") ? json : NULL;
}

static bool write_quantity(struct edit *edit, struct view *view, entity_id id, const char *set,
                           const char *name, json_t *wanted, const struct path *path)
{
    const struct graph *graph = edit->graph;
    const struct member_template *template = template_find(graph_schema(graph), set, name);
    struct stored_member stored = properties_old(graph, id, set, name);
    struct old_part old = {.id = stored.id, .shared = stored.shared};
    ifc_type had = graph_type(graph, old.id);
    json_t *parts = json_is_object(wanted) ? json_copy(wanted) : json_pack("{sO}", "value", wanted);
    /* A bare number is in the unit that the quantity has. */
    if (!json_is_object(wanted))
        payload_put(parts, "unit", payload_member(quantity_read(view, old.id), "unit"));
    payload_put(parts, "name", payload_text(name));
    entity_id quantity =
        quantity_write(edit, view, old, parts, template ? template->form : IFC_NONE, path);
    if (!quantity)
        return false;
    ifc_type type = graph_type(graph, quantity);
    if (template && type != template->form && type != had)
        return INVALID(edit, PATH_KEY(path, "unit"),
                       "The standard makes %s an %s, and this is the unit of an %s.", name,
                       schema_type_name(template->form), schema_type_name(type));
    /* A unit of its own tells that a user meant the figure, whatever the geometry says. */
    if (graph_is_a(graph, id, IfcProduct) && quantity_unit_type(type) &&
        !graph_reference(graph, quantity, ATTR_Unit))
        quantity_set_unit(edit, quantity, (struct unit){0});
    properties_put(edit, id, set, name, quantity);
    return true;
}

static const struct set_kind properties = {IfcPropertySet, property_value_read,
                                           property_value_write};
static const struct set_kind quantities = {IfcElementQuantity, read_quantity, write_quantity};

static json_t *read_field(struct view *view, entity_id id, const struct field *field)
{
    return read_sets(view, id, field->type == &property_sets_field ? &properties : &quantities);
}

static bool write_field(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    return write_sets(edit, target, wanted,
                      target->field->type == &property_sets_field ? &properties : &quantities);
}

const struct field_type property_sets_field = {read_field, write_field};
const struct field_type quantity_sets_field = {read_field, write_field};
