#include "model/views/object.h"

#include <string.h>

#include "model/base/message.h"
#include "model/entities/calendar_mirror.h"
#include "model/entities/classes.h"
#include "model/entities/codes.h"
#include "model/entities/identity.h"
#include "model/entities/nesting.h"
#include "model/entities/owner_history.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/graph/cleanup.h"
#include "model/views/expect.h"
#include "model/views/feed.h"

struct id_list object_list(const struct graph *graph, const struct kind *kind)
{
    return selector_filter(kind->selector, graph, graph_instances(graph, kind->selector->classes));
}

json_t *object_read(const struct graph *graph, const struct kind *kind, entity_id id)
{
    struct view view = {.graph = graph, .object = id};
    return fields_read(&view, id, kind->fields, json_object());
}

json_t *object_read_field(const struct graph *graph, const struct kind *kind, entity_id id,
                          const char *name)
{
    struct view view = {.graph = graph, .object = id};
    return field_read(&view, id, field_named(kind->fields, name));
}

/* The class that the body asks for, or `otherwise`. IFC_NONE on failure. */
static ifc_type wanted_class(struct edit *edit, const struct kind *kind, const json_t *body,
                             ifc_type otherwise, const struct path *path)
{
    const struct schema *schema = graph_schema(edit->graph);
    json_t *json = payload_member(body, "type");
    if (!json && otherwise)
        return otherwise;
    if (json && !edit_expect(edit, json, JSON_STRING, path))
        return IFC_NONE;
    const char *name = json ? json_string_value(json) : "";
    ifc_type type = schema_type_named(name, strlen(name));
    if (type && type == otherwise)
        return type;
    if (kind_has_class(kind, schema, type) && kind->can_create && !kind->can_create(schema, type)) {
        error_add(edit->error, ERROR_INVALID_VALUE, path,
                  "An %s needs geometry, so it can only come from a model file. Choose a plain "
                  "element, such as IfcWall.",
                  schema_type_name(type));
        return IFC_NONE;
    }
    if (kind_has_class(kind, schema, type))
        return type;
    const char *const *names = kind_class_names(kind, schema);
    if (json)
        error_add(edit->error, ERROR_INVALID_VALUE, path, "\"%.60s\" is not a class of %s in %s.%s",
                  name, kind->selector->noun, schema->name, message_offer(name, names));
    else
        error_add(edit->error, ERROR_INVALID_VALUE, path,
                  "A new %s needs a \"type\", such as %.300s.", kind->selector->noun,
                  text_join(names));
    return IFC_NONE;
}

static bool check_global_id(struct edit *edit, entity_id id, const json_t *json,
                            const struct path *path)
{
    if (!json)
        return true;
    if (!edit_expect(edit, json, JSON_STRING, path))
        return false;
    const char *own = graph_text(edit->graph, id, ATTR_GlobalId);
    const char *given = json_string_value(json);
    return text_equal(given, own) || text_equal(reference_global_id(given), own) ||
           INVALID(edit, path,
                   "A GlobalId never changes, and this object's is %s. Leave the field out.",
                   own ? own : "missing");
}

static bool give_identity(struct edit *edit, entity_id id, const char *reference,
                          const json_t *body, const struct path *path)
{
    json_t *given = payload_member(body, "globalId");
    const struct path *at = PATH_KEY(path, "globalId");
    if (reference && !reference_code(reference))
        return identity_adopt(edit, id, reference, path) && check_global_id(edit, id, given, at);
    return !given || (edit_expect(edit, given, JSON_STRING, at) &&
                      identity_adopt(edit, id, json_string_value(given), at));
}

static bool write_fields(struct edit *edit, const struct kind *kind, entity_id id, json_t *body,
                         enum write_mode mode, const struct path *path, json_t *changed)
{
    struct view view = {.graph = edit->graph, .object = id, .changed = changed};
    if (kind->prepare)
        body = kind->prepare(edit, id, body, mode);
    return fields_write_in(edit, &view, id, kind->fields, body, mode, path);
}

/* What is put under a baseline leaves its collection, and could never be reached again. */
static bool check_visible(struct edit *edit, const struct kind *kind, entity_id id,
                          const struct path *path)
{
    return selector_holds(kind->selector, edit->graph, id) ||
           FAIL_AT(
               edit->error, ERROR_BROKEN_RULE,
               PATH_KEY(path, field_named(kind->fields, "schedule") ? "schedule" : "controls"),
               "Nothing can be added to a schedule of the type BASELINE. Choose another schedule.");
}

entity_id object_create(struct edit *edit, const struct kind *kind, const char *reference,
                        json_t *body, const struct path *path)
{
    if (!fields_match(edit, kind->fields, body, path, (json_t *[FIELDS_MOST]){0}))
        return 0;
    ifc_type type = wanted_class(edit, kind, body, kind->usual, PATH_KEY(path, "type"));
    if (!type)
        return 0;
    entity_id id = edit_create(edit, type);
    if (!give_identity(edit, id, reference, body, path) ||
        !write_fields(edit, kind, id, body, WRITE_NEW, path, NULL) ||
        !class_fill_required(edit, id, path) || !check_visible(edit, kind, id, path) ||
        !identity_check_code(edit, kind->selector, id, NULL, path) ||
        !rules_check(edit, kind->rules, id, NULL, path))
        return 0;
    if (kind->after_write)
        kind->after_write(edit, id, NULL);
    if (kind->declared)
        nesting_declare(edit, id);
    owner_history_note_creation(edit, id);
    cleanup_orphans(edit->transaction);
    return id;
}

bool object_update(struct edit *edit, const struct kind *kind, entity_id id, json_t *body,
                   enum write_mode mode, const struct path *path, json_t *changed)
{
    const struct graph *graph = edit->graph;

    if (!edit_expect(edit, body, JSON_OBJECT, path) ||
        !check_global_id(edit, id, payload_member(body, "globalId"), PATH_KEY(path, "globalId")))
        return false;
    ifc_type type = wanted_class(edit, kind, body, graph_type(graph, id), PATH_KEY(path, "type"));
    const char *code = code_of(graph, id);
    const char **before = rules_breaches(graph, kind->rules, id);
    size_t savepoint = transaction_savepoint(edit->transaction);
    bool keeps_predefined_type = mode == WRITE_MERGE && !json_object_get(body, "predefinedType");
    bool reclassed = type != graph_type(graph, id);
    if (!type)
        return false;
    if (reclassed && !kind->reclassed)
        return INVALID(edit, PATH_KEY(path, "type"),
                       "This is an %s, and a %s can't change its class.",
                       schema_type_name(graph_type(graph, id)), kind->selector->noun);
    if (reclassed && !class_change(edit, id, type, keeps_predefined_type, path))
        return false;
    changed = changed ? changed : json_object();
    if (reclassed)
        payload_put(changed, "type", json_null());
    if (!write_fields(edit, kind, id, body, mode, path, changed))
        return false;
    if (edit->transaction->changes.count == savepoint)
        return true;
    if (!check_visible(edit, kind, id, path) ||
        !identity_check_code(edit, kind->selector, id, code, path) ||
        !rules_check(edit, kind->rules, id, before, path))
        return false;
    if (kind->after_write)
        kind->after_write(edit, id, changed);
    edit_note_change(edit, id);
    cleanup_orphans(edit->transaction);
    return true;
}

struct id_list object_cascade(const struct graph *graph, const struct kind *kind, entity_id id)
{
    const struct field *children = field_named(kind->fields, "children");
    struct id_list deleted = {0};
    if (children)
        deleted = traversal_closure(graph, children->traversal, id, NULL);
    else
        SCRATCH_PUSH(&deleted, id);
    if (kind->add_dependents)
        kind->add_dependents(graph, &deleted);
    return deleted;
}

static bool check_unused(struct edit *edit, const struct kind *kind, entity_id id)
{
    const struct graph *graph = edit->graph;
    const char *held = kind->holds ? kind->holds(graph, id) : NULL;
    if (held)
        return FAIL(edit->error, ERROR_IN_USE, "%s has %s. To delete that too, add ?cascade=true.",
                    reference_describe(graph, id), held);
    for (const struct field *field = kind->fields; field->name; field++) {
        bool is_children = text_equal(field->name, "children");
        entity_id user = is_children || (field->traversal && field->traversal->in_use)
                             ? id_list_first(traversal_follow(graph, field->traversal, id))
                             : 0;
        if (user && is_children)
            return FAIL(edit->error, ERROR_IN_USE,
                        "%s has children, such as %s. Move them first, or delete them too with "
                        "?cascade=true.",
                        reference_describe(graph, id), reference_describe(graph, user));
        if (user)
            return FAIL(edit->error, ERROR_IN_USE,
                        "%s is in use: its \"%s\" has %s. Change that first, or add ?cascade=true.",
                        reference_describe(graph, id), field->name,
                        reference_describe(graph, user));
    }
    return true;
}

bool object_delete(struct edit *edit, const struct kind *kind, entity_id id, bool cascade)
{
    if (!cascade && !check_unused(edit, kind, id))
        return false;
    struct id_list deleted = object_cascade(edit->graph, kind, id);
    bool timed_tasks =
        cascade && (kind->selector == &calendar_selector || kind->selector == &schedule_selector) &&
        (deleted.count > 1 || relation_related(edit->graph, &assigns_to_control, id).count);
    for (size_t i = 0; i < deleted.count; i++)
        feed_note_deletion(edit, deleted.items[i]);
    /* From the end, each child is the last of its list, and costs nothing to remove. */
    for (size_t i = deleted.count; i--;) {
        struct arena mark = scratch_mark();
        cleanup_delete(edit->transaction, deleted.items[i]);
        scratch_rewind(mark);
    }
    if (timed_tasks)
        calendar_mirror_all(edit);
    cleanup_orphans(edit->transaction);
    return true;
}
