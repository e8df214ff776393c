/* There may be millions, so a row holds only where its parts are stored, and is read again if it is
 * shown. An entry that a file's series only implies is stored nowhere, and so is copied. */
#include "model/reports/entry_list.h"

#include "model/entities/codes.h"
#include "model/reports/grouping.h"
#include "model/tracking/actuals.h"
#include "model/tracking/entry_price.h"
#include "model/views/entries_json.h"

struct entry_part {
    entity_id stored;
    const struct ledger_entry *implied;
};

struct entry_row {
    entity_id resource;
    int64_t day;
    size_t first_part, part_count;
};

struct entry_list {
    const struct graph *graph;
    struct entry_filters filters;
    struct error *error;
    SCRATCH_LIST(struct entry_part) parts;
    SCRATCH_LIST(struct entry_row) rows;
};

const char *const entry_list_headings[] = {"id",
                                           "date",
                                           "resource",
                                           "resourceIdentification",
                                           "task",
                                           "taskIdentification",
                                           "workHours",
                                           "quantity",
                                           "unit",
                                           "invoiced",
                                           "cost",
                                           "completion",
                                           "classification",
                                           "note",
                                           "unpriced",
                                           NULL};

static bool has_resource(const struct entry_list *list, entity_id resource)
{
    struct id_list wanted = list->filters.resources;
    for (size_t i = 0; i < wanted.count; i++) {
        if (scope_has_resource(&(struct scope){.resource = wanted.items[i]}, list->graph, resource))
            return true;
    }
    return !wanted.count;
}

static bool has_task(const struct entry_list *list, entity_id task)
{
    struct id_list wanted = list->filters.tasks;
    for (size_t i = 0; i < wanted.count; i++) {
        if (scope_has_task(&(struct scope){.task = wanted.items[i]}, list->graph, task))
            return true;
    }
    return !wanted.count;
}

static bool has_code(const struct entry_list *list, const struct cost_place *place)
{
    struct name_list wanted = list->filters.codes;
    const char *code = wanted.count ? grouping_cost_code(list->graph, place) : NULL;
    for (size_t i = 0; i < wanted.count; i++) {
        if (text_equal(code, wanted.items[i]))
            return true;
    }
    return !wanted.count;
}

static bool is_selected(const struct entry_list *list, entity_id resource,
                        const struct ledger_entry *entry)
{
    const struct ledger_account *account = &entry->account;
    struct cost_place place = {.resource = resource,
                               .allocation = account->allocation,
                               .task = account->task,
                               .code = entry->code};
    return has_task(list, account->task) &&
           (has_resource(list, resource) || has_resource(list, account->allocation)) &&
           has_code(list, &place);
}

static struct bookings copy_bookings(struct bookings bookings)
{
    struct bookings copy = {0};
    for (size_t i = 0; i < bookings.count; i++)
        bookings_add(&copy, scratch_format("%s", bookings.items[i].rate), bookings.items[i].value);
    return copy;
}

static struct entry_part part_of(const struct ledger_entry *entry)
{
    if (entry->stored)
        return (struct entry_part){.stored = entry->stored};
    struct ledger_entry *copy = scratch(sizeof *copy);
    *copy = *entry;
    copy->figures.hours = copy_bookings(entry->figures.hours);
    copy->figures.costs = copy_bookings(entry->figures.costs);
    return (struct entry_part){.implied = copy};
}

static void add_rows(void *context, entity_id resource, struct ledger_entries entries)
{
    struct entry_list *list = context;
    const struct ledger_entry *previous = NULL;
    if (entries.fault && !list->error->code && has_resource(list, resource))
        error_add(list->error, ERROR_BROKEN_RULE, NULL, "%s", entries.fault);
    for (size_t i = 0; i < entries.count; i++) {
        const struct ledger_entry *entry = &entries.items[i];
        struct arena mark = scratch_mark();
        bool is_wanted = is_selected(list, resource, entry);
        scratch_rewind(mark);
        if (!is_wanted)
            continue;
        if (!previous || previous->moment != entry->moment || !text_equal(previous->id, entry->id))
            SCRATCH_PUSH(&list->rows,
                         ((struct entry_row){resource, entry->figures.day, list->parts.count, 0}));
        SCRATCH_PUSH(&list->parts, part_of(entry));
        list->rows.items[list->rows.count - 1].part_count++;
        previous = entry;
    }
}

static int compare_rows(const void *left, const void *right)
{
    const struct entry_row *a = left;
    const struct entry_row *b = right;
    if (a->day != b->day)
        return a->day < b->day ? -1 : 1;
    return (a->first_part > b->first_part) - (a->first_part < b->first_part);
}

struct entry_list *entry_list_find(struct timeline_cache *timelines, struct scope scope,
                                   struct entry_filters filters, struct error *error)
{
    struct entry_list *list = scratch(sizeof *list);
    *list = (struct entry_list){.graph = timelines->graph, .filters = filters, .error = error};
    actuals_scan(timelines, ledger_resources(list->graph), scope.first_day, scope.last_day,
                 (struct entries_visitor){add_rows, list});
    if (list->rows.count)
        qsort(list->rows.items, list->rows.count, sizeof *list->rows.items, compare_rows);
    return error->code ? NULL : list;
}

static struct ledger_entries parts_of(const struct entry_list *list, const struct entry_row *row)
{
    struct ledger_entries parts = {.unit = ledger_unit(list->graph, row->resource)};
    struct ledger_reader reader = {.graph = list->graph};
    for (size_t i = 0; i < row->part_count; i++) {
        const struct entry_part *part = &list->parts.items[row->first_part + i];
        struct ledger_entry entry;
        if (part->implied)
            SCRATCH_PUSH(&parts, *part->implied);
        else if (ledger_entry_read(&reader, part->stored, &entry))
            SCRATCH_PUSH(&parts, entry);
    }
    entries_price_missing(list->graph, row->resource, parts);
    return parts;
}

static json_t *whole_entry(void *context, entity_id key)
{
    const struct entry_list *list = context;
    const struct entry_row *row = &list->rows.items[key - 1];
    return entries_json(list->graph, row->resource, parts_of(list, row));
}

static json_t *entry_member(void *context, entity_id key, const char *field)
{
    return payload_member(whole_entry(context, key), field);
}

struct listing entry_list_listing(struct entry_list *list)
{
    static const char *const searched[] = {"id", "note", NULL};
    struct id_list keys = {scratch(list->rows.count * sizeof(entity_id)), list->rows.count, 0};
    for (size_t i = 0; i < keys.count; i++)
        keys.items[i] = i + 1;
    return (struct listing){.keys = keys,
                            .fields = entry_fields,
                            .searched = searched,
                            .context = list,
                            .member = entry_member,
                            .whole = whole_entry};
}

json_t *entry_list_line(const struct entry_list *list, entity_id key)
{
    const struct entry_row *row = &list->rows.items[key - 1];
    struct ledger_entries parts = parts_of(list, row);
    assert(parts.items);
    json_t *line = entries_json(list->graph, row->resource, parts);
    payload_put(line, "resourceIdentification", payload_text(code_of(list->graph, row->resource)));
    if (payload_member(line, "task"))
        payload_put(line, "taskIdentification",
                    payload_text(code_of(list->graph, parts.items[0].account.task)));
    payload_put(line, "classification", payload_text(parts.items[0].code));
    return line;
}
