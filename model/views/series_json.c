#include "model/views/series_json.h"

#include "model/entities/ledger.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/ledger_series.h"
#include "model/entities/plausible.h"
#include "model/tracking/whole_series.h"
#include "model/views/actuals_json.h"
#include "model/views/expect.h"

static bool is_by_rate(enum series_kind kind)
{
    return kind < SERIES_SCHEDULE_COMPLETION;
}

static json_t *values_json(struct name_list columns, enum series_kind kind, struct series series)
{
    json_t *list = json_array();
    for (size_t i = 0; i < series.count; i++) {
        json_t *entry = json_object();
        payload_put(entry, "time", payload_text(moment_format(series.items[i].moment)));
        if (is_by_rate(kind))
            payload_put(entry, "values",
                        actuals_bookings_json(ledger_bookings(columns, series.items[i]),
                                              series_measure(kind)));
        else
            payload_put(entry, "value", payload_number(series.items[i].values[0]));
        json_array_append(list, entry);
    }
    return payload_unless_empty(list);
}

/* The series of actuals are the sums of an open ledger's entries. */
static struct series current_series(const struct graph *graph, entity_id resource,
                                    enum series_kind kind, struct name_list *columns)
{
    if (!ledger_series_is_actual(kind) || !ledger_is_open(graph, resource))
        return series_read(graph, resource, kind);
    struct ledger_entries entries = ledger_entries(graph, resource, NO_TIME, NO_TIME);
    struct series series = ledger_to_series(entries.items, entries.count, kind, columns);
    series.fault = entries.fault;
    return series;
}

json_t *series_json_read(const struct graph *graph, entity_id resource, struct error *error)
{
    struct name_list columns = ledger_columns(graph, resource);
    json_t *json = json_object();
    for (enum series_kind kind = 0; kind < SERIES_ACTUAL_QUANTITY; kind++) {
        struct series series = current_series(graph, resource, kind, &columns);
        if (series.fault) {
            error_add(error, ERROR_BROKEN_RULE, NULL, "%s", series.fault);
            return NULL;
        }
        payload_put(json, series_name(kind), values_json(columns, kind, series));
    }
    return json;
}

static bool entry_from_json(struct edit *edit, entity_id resource, enum series_kind kind,
                            struct name_list *columns, const json_t *json, const struct path *path,
                            struct series_entry *entry)
{
    const char *key = is_by_rate(kind) ? "values" : "value";
    struct moment_text time;
    struct bookings bookings;
    if (!edit_expect_keys(edit, json, NAMES("time", key), path))
        return false;
    if (!payload_member_text(json, "time") ||
        !moment_parse(payload_member_text(json, "time"), &time) || time.has_zone)
        return INVALID(
            edit, PATH_KEY(path, "time"),
            "An entry needs a time without a zone, such as 2027-03-01 or 2027-03-01T17:00:00.");
    if (!plausible_day(edit, moment_day(time.moment), PATH_KEY(path, "time")))
        return false;
    *entry = (struct series_entry){time.moment, scratch(sizeof(double)),
                                   payload_member(json, key) != NULL};
    if (!is_by_rate(kind) &&
        !actuals_number_from_json(edit, series_measure(kind), payload_member(json, key),
                                  PATH_KEY(path, key), entry->values))
        return false;
    if (is_by_rate(kind)) {
        if (!actuals_bookings_from_json(edit, resource, series_measure(kind),
                                        payload_member(json, key), PATH_KEY(path, key), &bookings))
            return false;
        *entry = ledger_series_entry(columns, time.moment, bookings);
    }
    return entry->count || INVALID(edit, PATH_KEY(path, key), "An entry needs this.");
}

static bool series_from_json(struct edit *edit, entity_id resource, enum series_kind kind,
                             struct name_list *columns, const json_t *list, const struct path *path,
                             struct series *series)
{
    *series = (struct series){.items = scratch(json_array_size(list) * sizeof *series->items),
                              .count = json_array_size(list)};
    if (list && !edit_expect(edit, list, JSON_ARRAY, path))
        return false;
    for (size_t i = 0; i < series->count; i++) {
        if (!entry_from_json(edit, resource, kind, columns, json_array_get(list, i),
                             PATH_INDEX(path, i), &series->items[i]))
            return false;
    }
    series_sort(*series);
    return true;
}

/* A series that can't be read has nothing to keep. */
static bool write_actuals(struct planner *planner, entity_id resource, const struct series *all,
                          struct name_list columns, bool gives_costs)
{
    struct edit *edit = planner->edit;
    for (enum series_kind kind = 0; kind < SERIES_ENTRIES; kind++) {
        if (ledger_series_is_actual(kind) && series_read(edit->graph, resource, kind).fault)
            series_write(edit, resource, kind, (struct series){0});
    }
    struct ledger_entries given = {0};
    struct ledger_entry obstacle = {0};
    given.items = ledger_from_series(all, columns, &given.count);
    if (whole_series_replace(planner, resource, given, gives_costs, &obstacle))
        return true;
    return obstacle.id && actuals_refuse_day(edit, obstacle.figures.day, obstacle.id);
}

bool series_json_write(struct planner *planner, entity_id resource, json_t *body,
                       const struct path *path)
{
    struct edit *edit = planner->edit;
    struct name_list columns = ledger_columns(edit->graph, resource);
    const char *names[SERIES_ACTUAL_QUANTITY + 1] = {0};
    for (enum series_kind kind = 0; kind < SERIES_ACTUAL_QUANTITY; kind++)
        names[kind] = series_name(kind);
    if (!edit_expect_keys(edit, body, names, path))
        return false;
    struct series all[SERIES_KIND_COUNT] = {0};
    bool changes_actuals = false;
    bool changes_others = false;
    for (enum series_kind kind = 0; kind < SERIES_ACTUAL_QUANTITY; kind++) {
        const json_t *list = payload_member(body, names[kind]);
        if (!series_from_json(edit, resource, kind, &columns, list, PATH_KEY(path, names[kind]),
                              &all[kind]))
            return false;
        struct series old = current_series(edit->graph, resource, kind, &columns);
        if (!old.fault &&
            payload_same(values_json(columns, kind, old), values_json(columns, kind, all[kind])))
            continue;
        bool is_implied = kind == SERIES_ACTUAL_COST && !list && payload_member(body, "actualWork");
        changes_actuals |= ledger_series_is_actual(kind) && (old.fault || !is_implied);
        changes_others |= !ledger_series_is_actual(kind);
        if (!ledger_series_is_actual(kind))
            series_write(edit, resource, kind, all[kind]);
    }
    if (changes_others)
        ledger_set_columns(edit, resource, columns);
    return !changes_actuals ||
           write_actuals(planner, resource, all, columns, payload_member(body, "actualCost"));
}
