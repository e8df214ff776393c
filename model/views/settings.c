#include "model/views/settings.h"

#include "model/entities/calendar_mirror.h"
#include "model/entities/closed_period.h"
#include "model/entities/currency.h"
#include "model/entities/edit_finish.h"
#include "model/entities/owner_history.h"
#include "model/entities/relations.h"
#include "model/entities/schedules.h"
#include "model/entities/units.h"
#include "model/graph/export.h"
#include "model/step/writer.h"
#include "model/views/default_calendar.h"
#include "model/views/field.h"
#include "model/views/fields/attributes.h"
#include "model/views/fields/calendar.h"
#include "model/views/fields/exchange_rates.h"
#include "model/views/fields/property.h"
#include "model/views/fields/task_rules.h"
#include "model/views/fields/times.h"
#include "model/views/kinds/calendars.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

static json_t *read_schema(struct view *view, entity_id id, const struct field *field)
{
    (void)id, (void)field;
    return payload_text(graph_schema(view->graph)->name);
}

static const struct schema *wanted_schema(const json_t *json, const struct path *path,
                                          struct error *error)
{
    const char *name = json_string_value(json);
    if (!json || text_alike(name, "IFC4"))
        return schema_get(SCHEMA_IFC4);
    if (name && text_match(name, NAMES("IFC4X3_ADD2", "IFC4X3")))
        return schema_get(SCHEMA_IFC4X3);
    error_add(error, ERROR_INVALID_VALUE, path, "The schema must be \"IFC4\" or \"IFC4X3_ADD2\".");
    return NULL;
}

static bool write_schema(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    const struct schema *own = graph_schema(edit->graph);
    const struct schema *schema = wanted ? wanted_schema(wanted, target->path, edit->error) : own;
    return schema == own ||
           (schema &&
            FAIL_AT(edit->error, ERROR_ALREADY_EXISTS, target->path,
                    "This project is %s, and a schema can't be changed. Make a new project.",
                    own->name));
}

static json_t *read_currency(struct view *view, entity_id id, const struct field *field)
{
    (void)id, (void)field;
    return payload_text(currency_of_project(view->graph));
}

static bool write_currency(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    const char *code = wanted ? currency_from_json(edit, wanted, target->path) : NULL;
    if (wanted && !code)
        return false;
    currency_set(edit, code);
    return true;
}

static const struct field_type currency_field = {read_currency, write_currency};

static const struct field settings_fields[] = {
    {.name = "id"},
    {.name = "globalId",
     .type = &read_only_attribute_field,
     .attribute = ATTR_GlobalId,
     .instead = "A project keeps the one of its model."},
    ATTRIBUTE_FIELD("name", Name),
    ATTRIBUTE_FIELD("description", Description),
    {.name = "currency", .type = &currency_field},
    {.name = "exchangeRates", .type = &exchange_rates_field},
    {.name = "schema", .type = &(const struct field_type){read_schema, write_schema}},
    CALENDAR_FIELD,
    PROPERTY_FIELD("statusDate", start_field, status_date_place),
    PROPERTY_FIELD("closedThrough", property_field, closed_through_place),
    {.name = "rules", .type = &rules_field},
    {.name = "needsScheduling"},
    {.name = "warnings"},
    {.name = "counts"},
    {.name = "revision"},
    {.name = "modified"},
    {.name = "damaged"},
    {.name = "deleted"},
    {.name = "identity"},
    {0},
};

const char *const *settings_field_names(void)
{
    return field_names(settings_fields);
}

json_t *settings_counts(const struct graph *graph)
{
    json_t *counts = json_object();
    payload_put(counts, "entities", payload_count(graph_entity_count(graph)));
    payload_put(counts, "resources", payload_count(graph_count(graph, IfcConstructionResource)));
    payload_put(counts, "tasks", payload_count(graph_count(graph, IfcTask)));
    payload_put(counts, "calendars", payload_count(graph_count(graph, IfcWorkCalendar)));
    return counts;
}

json_t *settings_read(const struct graph *graph)
{
    struct view view = {.graph = graph};
    json_t *settings = fields_read(&view, project_entity(graph), settings_fields, json_object());
    payload_put(settings, "counts", settings_counts(graph));
    return settings;
}

/* A schedule that had the same as the project, as an imported one does, goes on having the same. */
static void hand_down(struct edit *edit, entity_id project, const struct property_place *place,
                      const char *old)
{
    struct value now = property_get(edit->graph, project, place);
    if (!old || text_equal(old, value_text(now)))
        return;
    struct id_list schedules = graph_of_type(edit->graph, IfcWorkSchedule);
    for (size_t i = 0; i < schedules.count; i++) {
        if (!text_equal(old, value_text(property_get(edit->graph, schedules.items[i], place))))
            continue;
        properties_set_value(edit, schedules.items[i], place->set, place->name,
                             property_get(edit->graph, project, place));
        edit_note_change(edit, schedules.items[i]);
    }
}

static bool write_fields(struct edit *edit, entity_id project, json_t *body,
                         const struct path *path)
{
    struct name_list old = {0};
    for (size_t i = 0; scheduling_places[i]; i++) {
        const char *text = value_text(property_get(edit->graph, project, scheduling_places[i]));
        SCRATCH_PUSH(&old, text ? scratch_format("%s", text) : NULL);
    }
    if (!fields_write(edit, project, settings_fields, body, WRITE_MERGE, path))
        return false;
    for (size_t i = 0; i < old.count; i++)
        hand_down(edit, project, scheduling_places[i], old.items[i]);
    return true;
}

bool settings_write(struct edit *edit, json_t *body, const struct path *path)
{
    struct transaction *transaction = edit->transaction;
    size_t start = transaction_savepoint(transaction);
    entity_id project = edit_project(edit);
    size_t savepoint = transaction_savepoint(transaction);
    if (json_is_null(json_object_get(body, "name")))
        return INVALID(edit, PATH_KEY(path, "name"), "A project must have a name.");
    if (!write_fields(edit, project, body, path))
        return false;
    if (transaction->changes.count == savepoint) {
        transaction_rollback_to(transaction, start);
        return true;
    }
    calendar_mirror_all(edit);
    edit_note_change(edit, project);
    return true;
}

static bool populate(struct edit *edit, const char *name, json_t *body)
{
    entity_id project = edit_project(edit);
    edit_set(edit, project, ATTR_Name, value_string(name));
    owner_history_note_creation(edit, project);
    for (enum dimension dimension = DIMENSION_LENGTH; dimension <= DIMENSION_TIME; dimension++)
        unit_add_to_project(edit, unit_entity(edit, unit_usual(dimension)));
    default_calendar_write(edit);
    return settings_write(edit, body, NULL);
}

/* Takes the text. */
struct graph *settings_open_text(struct rope *text, struct error *error)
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
        wanted_schema(payload_member(body, "schema"), PATH_KEY(NULL, "schema"), error);
    if (!schema)
        return NULL;
    struct rope text = {0};
    step_write_opening(&text.text, schema, scratch_format("%s.ifc", name), now);
    step_write_closing(&text.text);
    struct graph *draft = settings_open_text(&text, error);

    struct transaction transaction;
    transaction_begin(&transaction, draft);
    struct edit edit = edit_begin(&transaction, user, now, error);
    bool populated = populate(&edit, name, body);
    edit_finish(&edit);
    edit_end(&edit);
    transaction_keep(&transaction);
    if (populated)
        export_graph(draft, &text);
    graph_free(draft);
    return populated ? settings_open_text(&text, error) : NULL;
}
