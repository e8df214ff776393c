#include "model/exchange/sheets/task_resources.h"

#include <string.h>

#include "model/base/number.h"
#include "model/entities/assignments.h"
#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/resource_classes.h"
#include "model/entities/selectors.h"
#include "model/views/kinds/resources.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

static const struct blame blames[] = {{NULL, COLUMN_RESOURCES}};

static bool can_stand_in_list(const char *text)
{
    return text && *text && !strpbrk(text, ",;[]");
}

/* An allocation that has no code goes by its pool's. */
static const char *format_one(const struct graph *graph, entity_id resource)
{
    entity_id pool = nesting_parent(graph, &resource_selector, resource);
    entity_id named = !code_of(graph, resource) && pool ? pool : resource;
    const char *text = code_of(graph, named);
    if (!can_stand_in_list(text))
        text = graph_text(graph, named, ATTR_Name);
    if (!can_stand_in_list(text))
        text = graph_text(graph, resource, ATTR_GlobalId);
    const json_t *usage = payload_member(
        object_read_field(graph, &resource_kind, resource, "usage"), "scheduleUsage");
    if (!usage || json_number_value(usage) == 1 || assignment_tasks(graph, resource).count > 1)
        return text;
    return scratch_format("%s[%.15g%%]", text, 100 * json_number_value(usage));
}

const char *task_resources_format(const struct graph *graph, entity_id task)
{
    struct id_list resources = assignment_resources(graph, task);
    struct name_list texts = {0};
    for (size_t i = 0; i < resources.count; i++)
        SCRATCH_PUSH(&texts, format_one(graph, resources.items[i]));
    SCRATCH_PUSH(&texts, NULL);
    return resources.count ? text_join(texts.items) : NULL;
}

struct assigner {
    struct table *table;
    struct planner *planner;
    struct name_index *resources;
    const struct sheet_row *row;
    struct row_object *task;
    struct id_list unnamed; /* the task's resources that the cell has not named yet */
};

static entity_id write_resource(struct assigner *assigner, entity_id id, json_t *patch)
{
    struct row_object resource = {.id = id};
    patch_write(assigner->table, assigner->planner, &resource_kind, assigner->row, &resource, patch,
                blames);
    assigner->task->has_changed |= resource.has_changed;
    return resource.id;
}

static entity_id create_pool(struct assigner *assigner, const char *name, bool is_material)
{
    struct table *table = assigner->table;
    const char *class = words_resource_class(is_material                 ? "material"
                                             : table->options.usual_type ? table->options.usual_type
                                                                         : "labour");
    entity_id pool =
        write_resource(assigner, 0, json_pack("{ss* ss}", "type", class, "name", name));
    if (!pool)
        return 0;
    warnings_add(table->warnings, "resource-created", 0,
                 "No resource is named \"%.60s\", as in row %zu, so one was made as %s. It has no "
                 "rate yet.",
                 name, assigner->row->number, class);
    struct arena *current = table_enter_lasting(table);
    lookup_add(assigner->resources, name, pool);
    arena_enter(current);
    return pool;
}

/* The one on the task that is one of those named, or else draws on one of them; or 0. */
static entity_id take_assigned(struct assigner *assigner, struct id_list named)
{
    struct id_list *left = &assigner->unnamed;
    for (int by_pool = 0; by_pool < 2; by_pool++) {
        for (size_t i = 0; i < left->count; i++) {
            entity_id id = left->items[i];
            if (!id_list_has(
                    named,
                    by_pool ? nesting_parent(assigner->table->graph, &resource_selector, id) : id))
                continue;
            memmove(left->items + i, left->items + i + 1, (--left->count - i) * sizeof id);
            return id;
        }
    }
    return 0;
}

/* A pool gets an allocation. A resource that is assigned already, or lies below a pool, gets the
 * task itself. */
static void assign(struct assigner *assigner, entity_id resource, json_t *patch)
{
    const struct graph *graph = assigner->table->graph;
    json_t *tasks = object_read_field(graph, &resource_kind, resource, "tasks");
    entity_id parent = nesting_parent(graph, &resource_selector, resource);
    bool is_pool = !json_array_size(tasks) &&
                   (!parent || graph_type(graph, parent) != graph_type(graph, resource) ||
                    nesting_child_count(graph, &resource_selector, resource));
    if (json_array_size(tasks) && json_object_size(patch)) {
        warnings_add(assigner->table->warnings, "usage-kept", 0,
                     "%.80s is on several tasks, and keeps its own usage and quantity in row %zu.",
                     reference_describe(graph, resource), assigner->row->number);
        json_object_clear(patch);
    }
    tasks = tasks ? tasks : json_array();
    json_array_append(tasks, reference_to_json(graph, assigner->task->id));
    payload_put(patch, "tasks", tasks);
    if (is_pool) {
        payload_put(patch, "type", payload_text(schema_type_name(graph_type(graph, resource))));
        payload_put(patch, "name", payload_text(graph_text(graph, resource, ATTR_Name)));
        payload_put(patch, "parent", reference_to_json(graph, resource));
    }
    bool has_usage =
        !is_pool && payload_member(object_read_field(graph, &resource_kind, resource, "usage"),
                                   "scheduleUsage");
    if (resource_class_of(graph, resource)->works && !has_usage)
        payload_put_default(patch, "usage", json_pack("{si}", "scheduleUsage", 1));
    write_resource(assigner, is_pool ? 0 : resource, patch);
}

/* What stands in brackets: a usage, or a quantity. `assigned` may be 0. */
static json_t *patch_of_amount(const struct graph *graph, entity_id resource, entity_id assigned,
                               struct amount amount)
{
    const json_t *stored =
        patch_stored(graph, &resource_kind, assigned, NAMES("usage", "baseQuantity"));
    bool is_usage =
        amount.is_percent || (!amount.measure.unit && resource_class_of(graph, resource)->works);
    const char *field = is_usage ? "usage" : "baseQuantity";
    json_t *part = json_object();
    json_t *patch = json_object();
    patch_put(part, payload_member(stored, field), is_usage ? "scheduleUsage" : "value",
              payload_number(number_tidy(amount.value)), false);
    patch_put(part, payload_member(stored, field), "unit", payload_text(amount.measure.unit),
              false);
    payload_put(patch, field, payload_unless_empty(part));
    return patch;
}

static void assign_one(struct assigner *assigner, const char *text)
{
    struct table *table = assigner->table;
    size_t position = table->positions[COLUMN_RESOURCES];
    const char *bracket = strchr(text, '[');
    const char *name = text_trimmed(text, strcspn(text, "["));
    struct amount amount = {0};
    struct cell inside = {.text =
                              bracket ? text_trimmed(bracket + 1, strcspn(bracket + 1, "]")) : ""};
    const char *fault = bracket ? spellings_amount(table->locale, inside, &amount) : NULL;
    if (fault || amount.currency || amount.is_per || !*name) {
        table_fault(table, assigner->row, position,
                    "%s Write a resource as Name, Name[200%%] or Name[12 m3].",
                    fault ? fault : "This can't be read.");
        return;
    }
    struct id_list found = lookup_any(table, assigner->resources, name);
    entity_id assigned = take_assigned(assigner, found);
    if (!assigned && found.count > 1) {
        table_fault(table, assigner->row, position,
                    "More than one resource is named \"%.60s\". Give its code.", name);
        return;
    }
    entity_id resource = assigned      ? assigned
                         : found.count ? found.items[0]
                                       : create_pool(assigner, name, amount.measure.unit);
    json_t *patch = bracket && resource ? patch_of_amount(table->graph, resource, assigned, amount)
                                        : json_object();
    if (assigned)
        write_resource(assigner, assigned, patch);
    else if (resource)
        assign(assigner, resource, patch);
}

void task_resources_assign(struct table *table, struct planner *planner,
                           struct name_index *resources, const struct sheet_row *row,
                           struct row_object *task)
{
    const char *list = table_text(table, row, COLUMN_RESOURCES);
    if (patch_same_text(list, task_resources_format(table->graph, task->id)))
        return;
    struct assigner assigner = {table, planner, resources,
                                row,   task,    assignment_resources(table->graph, task->id)};
    char separator = strchr(list, ';') ? ';' : ',';
    while (!spellings_is_blank(list)) {
        size_t length = 0;
        for (bool is_in_brackets = false;
             list[length] && (is_in_brackets || list[length] != separator); length++)
            is_in_brackets = list[length] == '[' || (is_in_brackets && list[length] != ']');
        const char *text = text_trimmed(list, length);
        if (*text)
            assign_one(&assigner, text);
        list += length + (list[length] != '\0');
    }
    if (assigner.unnamed.count && (task->clears || *table_text(table, row, COLUMN_RESOURCES)))
        warnings_add(
            table->warnings, "assignment-kept", 0,
            "Row %zu does not name %.80s, which stays on the task. A sheet takes no resource "
            "off a task.",
            row->number, reference_describe(table->graph, assigner.unnamed.items[0]));
}
