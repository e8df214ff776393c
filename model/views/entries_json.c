#include "model/views/entries_json.h"

#include <math.h>

#include "model/entities/assignments.h"
#include "model/entities/plausible.h"
#include "model/entities/references.h"
#include "model/entities/relations.h"
#include "model/entities/selectors.h"
#include "model/tracking/entry_checks.h"
#include "model/views/actuals_json.h"
#include "model/views/expect.h"
#include "model/views/values_json.h"

enum {
    MOST_LABEL_CHARACTERS = 255,
    MOST_NOTE_CHARACTERS = 10000
};

const char *const entry_fields[] = {"id",         "resource",       "task",     "tasks", "date",
                                    "work",       "workHours",      "quantity", "unit",  "invoiced",
                                    "completion", "classification", "note",     "cost",  "revenue",
                                    "unpriced",   "warnings",       NULL};

static json_t *classification_json(const struct ledger_entry *entry)
{
    if (!entry->system)
        return payload_text(entry->code);
    return json_pack("{sO sO}", "system", payload_text(entry->system), "identification",
                     payload_text(entry->code));
}

static void add_tasks(const struct graph *graph, struct ledger_entries parts, json_t *json)
{
    struct id_list tasks = {0};
    for (size_t i = 0; i < parts.count; i++) {
        entity_id task = parts.items[i].account.task;
        if (task && !id_list_has(tasks, task))
            SCRATCH_PUSH(&tasks, task);
    }
    json_t *list = json_array();
    for (size_t i = 0; i < tasks.count; i++)
        json_array_append(list, reference_to_json(graph, tasks.items[i]));
    if (tasks.count > 1)
        payload_put(json, "tasks", list);
    else
        payload_put(json, "task", json_array_get(list, 0));
}

json_t *entries_json(const struct graph *graph, entity_id resource, struct ledger_entries parts)
{
    const struct ledger_entry *first = parts.items;
    json_t *json = json_object();
    payload_put(json, "id", payload_text(first->id));
    payload_put(json, "resource", reference_to_json(graph, resource));
    add_tasks(graph, parts, json);
    json_object_update(json, actuals_json(graph, resource, parts));
    json_object_del(json, "isInvoiced");
    payload_put(json, "invoiced", payload_number(ledger_days(parts).items[0].invoiced));
    double revenue = 0;
    for (size_t i = 0; i < parts.count; i++)
        revenue += parts.items[i].revenue;
    payload_put(json, "revenue", revenue != 0 ? payload_number(round(revenue * 1e6) / 1e6) : NULL);
    payload_put(json, "classification", classification_json(first));
    payload_put(json, "note", payload_text(first->note));
    return json;
}

/* `*text` is NULL if there is none, or if it is empty. */
static bool text_from_json(struct edit *edit, const json_t *json, size_t most,
                           const struct path *path, const char **text)
{
    *text = json_string_length(json) ? json_string_value(json) : NULL;
    if (json && !edit_expect(edit, json, JSON_STRING, path))
        return false;
    return !*text || text_character_count(*text) <= most ||
           INVALID(edit, path, "The limit for this is %zu characters.", most);
}

static bool classification_from_json(struct edit *edit, const json_t *json, const struct path *path,
                                     struct ledger_entry *entry)
{
    if (!json_is_object(json))
        return text_from_json(edit, json, MOST_LABEL_CHARACTERS, path, &entry->code);
    const struct path *code = PATH_KEY(path, "identification");
    return edit_expect_keys(edit, json, NAMES("system", "identification"), path) &&
           text_from_json(edit, payload_member(json, "system"), MOST_LABEL_CHARACTERS,
                          PATH_KEY(path, "system"), &entry->system) &&
           text_from_json(edit, payload_member(json, "identification"), MOST_LABEL_CHARACTERS, code,
                          &entry->code) &&
           (entry->code || INVALID(edit, code, "A cost code needs this."));
}

static bool day_from_json(struct edit *edit, const json_t *json, const struct path *path,
                          int64_t *day)
{
    if (!json_is_string(json) || !moment_parse_day(json_string_value(json), day))
        return INVALID(edit, path, "An entry needs a date, such as 2027-03-01.");
    return plausible_day(edit, *day, path);
}

/* The resources that a person or a machine fulfils. */
static struct id_list fulfilled_by(const struct graph *graph, const char *reference)
{
    struct id_list fillers = reference_matches(graph, &filler_selector, reference);
    struct id_list resources = {0};
    for (size_t i = 0; i < fillers.count; i++)
        id_list_add_all(&resources,
                        relation_relating(graph, &assigns_to_resource, fillers.items[i]));
    return selector_filter(&resource_selector, graph, resources);
}

static bool is_planned_on(const struct graph *graph, entity_id resource, entity_id task,
                          int64_t day)
{
    if (task)
        return id_list_has(assignment_tasks(graph, resource), task);
    entity_id time = graph_reference(graph, resource, ATTR_Usage);
    int64_t start = times_moment(graph_get(graph, time, ATTR_ScheduleStart), false);
    int64_t finish = times_moment(graph_get(graph, time, ATTR_ScheduleFinish), true);
    return start != NO_TIME && finish != NO_TIME && moment_day(start) <= day &&
           day <= moment_day(finish);
}

/* Of several: the one that is planned on the task or the date; else one that has no task of its
 * own; else any, if they all draw on one pool and so differ only in their tasks. */
static entity_id choose_fulfilled(const struct graph *graph, struct id_list resources,
                                  entity_id task, int64_t day)
{
    struct id_list free = {0};
    bool have_one_pool = true;
    for (size_t i = 0; i < resources.count; i++) {
        entity_id id = resources.items[i];
        if (is_planned_on(graph, id, task, day))
            return id;
        if (!assignment_tasks(graph, id).count)
            SCRATCH_PUSH(&free, id);
        have_one_pool = have_one_pool &&
                        attribution_pool(graph, id) == attribution_pool(graph, resources.items[0]);
    }
    if (free.count)
        return free.count == 1 ? free.items[0] : 0;
    return have_one_pool ? resources.items[0] : 0;
}

entity_id entries_resource_from_json(struct edit *edit, const json_t *json, const struct path *path,
                                     const struct booking_request *request)
{
    const struct graph *graph = edit->graph;
    const char *reference = json_string_value(json);
    if (!reference) {
        error_add(edit->error, ERROR_INVALID_VALUE, path,
                  "An entry needs a resource, such as \"code:EL\".");
        return 0;
    }
    struct id_list fulfilled = {0};
    if (!reference_matches(graph, &resource_selector, reference).count)
        fulfilled = fulfilled_by(graph, reference);
    if (!fulfilled.count)
        return reference_resolve(graph, &resource_selector, reference, ERROR_UNKNOWN_REFERENCE,
                                 path, edit->error);
    entity_id chosen =
        choose_fulfilled(graph, fulfilled, request->task, request->entry.figures.day);
    if (!chosen)
        error_add(edit->error, ERROR_AMBIGUOUS_REFERENCE, path,
                  "This fulfils several resources, such as %s and %s. Name one of those.",
                  reference_describe(graph, fulfilled.items[0]),
                  reference_describe(graph, fulfilled.items[1]));
    return chosen;
}

static bool task_from_json(struct edit *edit, const json_t *json, const struct path *path,
                           entity_id *task)
{
    if (!json)
        return true;
    if (!edit_expect(edit, json, JSON_STRING, path))
        return false;
    *task = reference_resolve(edit->graph, &task_selector, json_string_value(json),
                              ERROR_UNKNOWN_REFERENCE, path, edit->error);
    return *task;
}

bool entries_labels_from_json(struct edit *edit, const json_t *body, const struct path *path,
                              struct ledger_entry *entry)
{
    return classification_from_json(edit, payload_member(body, "classification"),
                                    PATH_KEY(path, "classification"), entry) &&
           text_from_json(edit, payload_member(body, "note"), MOST_NOTE_CHARACTERS,
                          PATH_KEY(path, "note"), &entry->note);
}

static bool read_head(struct edit *edit, const json_t *body, const struct path *path,
                      struct booking_request *request)
{
    int64_t day = 0;
    if (!edit_expect_keys(edit, body, entry_fields, path) ||
        !day_from_json(edit, payload_member(body, "date"), PATH_KEY(path, "date"), &day) ||
        !task_from_json(edit, payload_member(body, "task"), PATH_KEY(path, "task"), &request->task))
        return false;
    request->entry = ledger_entry_on(day);
    request->resource = entries_resource_from_json(edit, payload_member(body, "resource"),
                                                   PATH_KEY(path, "resource"), request);
    return request->resource && entries_labels_from_json(edit, body, path, &request->entry);
}

bool entries_check_id(struct edit *edit, const char *id, const json_t *body,
                      const struct path *path)
{
    const struct path *place = PATH_KEY(path, "id");
    if (!*id || text_character_count(id) > MOST_LABEL_CHARACTERS)
        return INVALID(edit, place, "An entry's id has from 1 to %d characters.",
                       MOST_LABEL_CHARACTERS);
    return !payload_member(body, "id") || text_equal(payload_member_text(body, "id"), id) ||
           INVALID(edit, place, "This differs from the id in the path.");
}

/* What was sent with the reply's own value is an echo. */
static void warn_of_calculated(struct edit *edit, const json_t *body, const struct booked *old,
                               const char *id)
{
    if (!payload_member(body, "cost") && !payload_member(body, "tasks"))
        return;
    struct booked now;
    now.entries = ledger_find(edit->graph, id, &now.resource);
    const json_t *before =
        old->entries.count ? entries_json(edit->graph, old->resource, old->entries) : NULL;
    const json_t *after = entries_json(edit->graph, now.resource, now.entries);
    static const char *const advice[][2] = {
        {"cost", "To book what an invoice says, give \"invoiced\"."},
        {"tasks", "To name one task, give \"task\"."}};
    for (size_t i = 0; i < COUNT_OF(advice); i++) {
        const json_t *sent = payload_member(body, advice[i][0]);
        if (sent && !payload_same(sent, payload_member(before, advice[i][0])) &&
            !payload_same(sent, payload_member(after, advice[i][0])))
            WARN(edit, "read-only",
                 "An entry's \"%s\" is calculated, so what was sent is left aside. %s",
                 advice[i][0], advice[i][1]);
    }
}

bool entries_put(struct planner *planner, const char *id, enum ledger_key key,
                 const struct booked *old, json_t *body, const struct path *path)
{
    struct edit *edit = planner->edit;
    struct booking_request request = {0};
    if (!entries_check_id(edit, id, body, path) || !read_head(edit, body, path, &request) ||
        !actuals_open(planner, request.resource))
        return false;
    request.entry.id = id;
    request.entry.key = key;
    request.unit = ledger_unit(edit->graph, request.resource);
    request.shares = actuals_shares(planner, &request, old);
    if (!actuals_figures_from_json(edit, body, "invoiced", path, &request) ||
        !actuals_book(planner, &request, old))
        return false;
    entry_checks_run(planner, &request);
    warn_of_calculated(edit, body, old, id);
    return true;
}
