#include "model/objects/settings.h"

#include <ctype.h>
#include <string.h>

#include "model/graph/cleanup.h"
#include "model/graph/export.h"
#include "model/objects/calendars.h"
#include "model/objects/nesting.h"
#include "model/objects/units.h"
#include "model/step/writer.h"

static entity_id monetary_unit(const struct graph *graph, entity_id project)
{
    static const ifc_type monetary[] = {IfcMonetaryUnit, IFC_NONE};
    struct id_list units =
        graph_members(graph, graph_reference(graph, project, ATTR_UnitsInContext), ATTR_Units);
    return id_list_first(selector_filter(&(struct selector){.classes = monetary}, graph, units));
}

static json_t *read_currency(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return json_text(graph_text(view->graph, monetary_unit(view->graph, id), ATTR_Currency));
}

static void add_project_unit(struct edit *edit, entity_id project, entity_id unit)
{
    entity_id assignment = edit_own(edit, project, ATTR_UnitsInContext);
    if (!graph_is_a(edit->view.graph, assignment, IfcUnitAssignment)) {
        assignment = transaction_create(edit->transaction, IfcUnitAssignment);
        edit_set(edit, project, ATTR_UnitsInContext, value_reference(assignment));
    }
    transaction_append(edit->transaction, assignment, ATTR_Units, unit);
}

static bool write_currency(struct edit *edit, const struct site *site, json_t *wanted)
{
    entity_id old = monetary_unit(edit->view.graph, site->id);
    if (wanted) {
        if (!edit_expect(edit, wanted, JSON_STRING, site->path))
            return false;
        char *code = scratch_format("%s", json_string_value(wanted));
        for (char *c = code; *c; c++)
            *c = (char)toupper((unsigned char)*c);
        if (strlen(code) != 3 || strspn(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != 3)
            return INVALID(edit, site->path,
                           "A currency is a three-letter code of ISO 4217, such as EUR or USD.");
        bool in_place = old && !cleanup_is_shared(edit->view.graph, old);
        entity_id unit = in_place ? old : transaction_create(edit->transaction, IfcMonetaryUnit);
        edit_set(edit, unit, ATTR_Currency, value_string(code));
        if (in_place)
            return true;
        add_project_unit(edit, site->id, unit);
    }
    if (old)
        cleanup_remove(edit->transaction, edit_own(edit, site->id, ATTR_UnitsInContext), ATTR_Units,
                       old);
    return true;
}

static json_t *read_schema(struct view *view, entity_id id, const struct field *field)
{
    (void)id, (void)field;
    return json_text(graph_schema(view->graph)->name);
}

static const struct schema *wanted_schema(const json_t *json, const struct path *path,
                                          struct error *error)
{
    const char *name = json_string_value(json);
    if (!json || (name && text_match(name, NAMES("IFC4"))))
        return schema_get(SCHEMA_IFC4);
    if (name && text_match(name, NAMES("IFC4X3_ADD2", "IFC4X3")))
        return schema_get(SCHEMA_IFC4X3);
    error_add(error, ERROR_INVALID_VALUE, path, "The schema must be \"IFC4\" or \"IFC4X3_ADD2\".");
    return NULL;
}

static bool write_schema(struct edit *edit, const struct site *site, json_t *wanted)
{
    const struct schema *own = graph_schema(edit->view.graph);
    const struct schema *schema = wanted ? wanted_schema(wanted, site->path, edit->error) : own;
    return schema == own ||
           (schema &&
            FAIL_AT(edit->error, ERROR_ALREADY_EXISTS, site->path,
                    "This project is %s, and a schema can't be changed. Make a new project.",
                    own->name));
}

static const struct field settings_fields[] = {
    {.name = "id"},
    FIELD("globalId", read_only_attribute_field, GlobalId),
    ATTRIBUTE_FIELD("name", Name),
    ATTRIBUTE_FIELD("description", Description),
    {.name = "currency", .type = &(const struct field_type){read_currency, write_currency}},
    {.name = "schema", .type = &(const struct field_type){read_schema, write_schema}},
    {.name = "calendar", .type = &tie_field, .tie = &calendar_tie},
    {.name = "counts"},
    {.name = "revision"},
    {.name = "modified"},
    {0},
};

const char *const *settings_field_names(void)
{
    return field_names(settings_fields);
}

json_t *settings_counts(const struct graph *graph)
{
    json_t *counts = json_object();
    json_put(counts, "entities", json_count(graph_entity_count(graph)));
    json_put(counts, "resources", json_count(graph_count(graph, IfcConstructionResource)));
    json_put(counts, "tasks", json_count(graph_count(graph, IfcTask)));
    json_put(counts, "calendars", json_count(graph_count(graph, IfcWorkCalendar)));
    return counts;
}

json_t *settings_read(const struct graph *graph)
{
    struct view view = {.graph = graph};
    json_t *settings = fields_read(&view, view_project(&view), settings_fields, json_object());
    json_put(settings, "counts", settings_counts(graph));
    return settings;
}

bool settings_write(struct edit *edit, json_t *body, const struct path *path)
{
    struct transaction *transaction = edit->transaction;
    size_t start = transaction_savepoint(transaction);
    entity_id project = edit->view.object = edit_project(edit);
    size_t savepoint = transaction_savepoint(transaction);
    if (json_is_null(json_object_get(body, "name")))
        return INVALID(edit, PATH_KEY(path, "name"), "A project must have a name.");
    if (!fields_write(edit, project, settings_fields, body, WRITE_MERGE, path))
        return false;
    if (transaction->changes.count == savepoint) {
        transaction_rollback_to(transaction, start);
        return true;
    }
    history_note_change(edit, project);
    cleanup_orphans(transaction);
    return true;
}

static bool populate(struct edit *edit, const char *name, json_t *body)
{
    entity_id project = edit_project(edit);
    edit_set(edit, project, ATTR_Name, value_string(name));
    history_note_creation(edit, project);
    for (enum dimension dimension = DIMENSION_LENGTH; dimension <= DIMENSION_TIME; dimension++)
        add_project_unit(edit, project, unit_entity(edit, unit_usual(dimension)));
    relation_add(edit, &assigns_to_control, calendar_create_default(edit), project);
    return settings_write(edit, body, NULL);
}

/* Takes the text. */
static struct graph *open_text(struct rope *text, struct error *error)
{
    struct blob *blob = rope_flatten(text);
    struct graph *graph = graph_open(blob, NULL, error);
    blob_release(blob);
    rope_free(text);
    return graph;
}

struct graph *settings_new_project(const char *name, json_t *body, const char *user, int64_t now,
                                   struct error *error)
{
    const struct schema *schema =
        wanted_schema(json_member(body, "schema"), PATH_KEY(NULL, "schema"), error);
    if (!schema)
        return NULL;
    struct rope text = {0};
    step_write_opening(&text.text, schema, scratch_format("%s.ifc", name), now);
    step_write_closing(&text.text);
    struct graph *draft = open_text(&text, error);

    struct transaction transaction;
    transaction_begin(&transaction, draft);
    struct edit edit = edit_begin(&transaction, user, now, error);
    bool populated = populate(&edit, name, body);
    transaction_keep(&transaction);
    if (populated)
        export_graph(draft, &text);
    graph_free(draft);
    return populated ? open_text(&text, error) : NULL;
}
