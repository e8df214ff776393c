/* All tasks are made first, since a row may name a later one as its parent or its predecessor. */
#include "model/exchange/sheets/task_rows.h"

#include <stdlib.h>

#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/preparation.h"
#include "model/exchange/sheets/task_dates.h"
#include "model/exchange/sheets/task_links.h"
#include "model/exchange/sheets/task_resources.h"
#include "model/exchange/sheets/tree.h"
#include "model/plan/ripple.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

struct task_row {
    struct row_object object;
    bool is_summary, is_relinked, is_held;
};

struct task_list {
    struct table *table;
    struct planner *planner;
    struct task_row *rows; /* by the sheet's index, as `parents` is */
    size_t *parents;
    bool has_ids; /* a column for codes, other than the WBS */
    bool has_tree;
    bool has_groups; /* the column WBS names what a row lies under, as P6's does */
    json_t *by_key;  /* from a row's code, or its WBS, to its index */
    json_t *uncoded; /* from a parent and a name to the tasks there that no row has yet */
    struct name_index tasks, resources;
    entity_id schedule; /* for new roots, or 0 */
};

static const struct blame blames[] = {
    {"/globalId", COLUMN_GLOBAL_ID},
    {"/identification", COLUMN_CODE},
    {"/parent", COLUMN_PARENT},
    {"/predecessors", COLUMN_PREDECESSORS},
    {"/scheduleDuration", COLUMN_DURATION},
    {"/scheduleStart", COLUMN_START},
    {"/scheduleFinish", COLUMN_FINISH},
    {"/actualStart", COLUMN_ACTUAL_START},
    {"/actualFinish", COLUMN_ACTUAL_FINISH},
    {"/completion", COLUMN_COMPLETION},
    {NULL, COLUMN_NAME},
};

static const struct sheet_row *row_at(const struct task_list *list, size_t index)
{
    return &list->table->sheet.items[index];
}

static void write_task(struct task_list *list, size_t index, json_t *patch)
{
    patch_write(list->table, list->planner, &task_kind, row_at(list, index),
                &list->rows[index].object, patch, blames);
}

static bool is_total(const struct table *table, const struct sheet_row *row)
{
    const char *code = table_text(table, row, COLUMN_CODE);
    const char *name = table_text(table, row, COLUMN_NAME);
    return !(*code && *name) && !*table_text(table, row, COLUMN_START) &&
           totals_label(table, row) == LABEL_TOTAL;
}

/* Notes each row under its text in a column. Says whether one is there twice. */
static bool index_rows(struct task_list *list, enum column column)
{
    struct table *table = list->table;
    bool has_repeats = false;
    json_t *own = json_object();
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const char *key = table_text(table, row_at(list, i), column);
        const json_t *earlier_row = *key ? payload_member(own, key) : NULL;
        has_repeats = has_repeats || earlier_row;
        if (earlier_row && column == COLUMN_CODE &&
            !*table_text(table, row_at(list, i), COLUMN_GLOBAL_ID))
            table_fault(table, row_at(list, i), table->positions[column],
                        "Row %zu has this code too.",
                        row_at(list, (size_t)json_integer_value(earlier_row))->number);
        if (*key)
            payload_put(own, key, payload_count(i));
    }
    if (!has_repeats)
        json_object_update_missing(list->by_key, own);
    return has_repeats;
}

static void find_tree(struct task_list *list, const enum row_role *roles)
{
    struct table *table = list->table;
    index_rows(list, COLUMN_CODE);
    bool has_repeats = index_rows(list, COLUMN_WBS);
    list->has_ids = table_has(table, COLUMN_CODE);
    if (!list->has_ids && !has_repeats)
        table_read_as(table, table->positions[COLUMN_WBS], COLUMN_CODE);
    list->parents = tree_begin(table);
    list->has_tree = table_has(table, COLUMN_LEVEL);
    if (list->has_tree)
        tree_by_levels(table, roles, list->parents);
    else if (has_repeats)
        list->has_groups = true;
    else if (!table_has(table, COLUMN_PARENT))
        list->has_tree = tree_by_codes(
            table, roles, table_has(table, COLUMN_WBS) ? COLUMN_WBS : COLUMN_CODE, list->parents);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const json_t *named =
            payload_member(list->by_key, table_text(table, row_at(list, i), COLUMN_PARENT));
        list->rows[named ? (size_t)json_integer_value(named) : list->parents[i]].is_summary = true;
    }
}

static const char *place_key(const struct task_list *list, entity_id parent, const char *name)
{
    return scratch_format("%llu\n%s", (unsigned long long)(list->has_tree ? parent : 0),
                          name ? name : "");
}

static void index_uncoded(struct task_list *list)
{
    const struct graph *graph = list->table->graph;
    struct id_list all = object_list(graph, &task_kind);
    list->uncoded = json_object();
    for (size_t i = 0; i < all.count; i++) {
        entity_id id = all.items[all.count - 1 - i];
        patch_queue_add(list->uncoded,
                        place_key(list, nesting_parent(graph, &task_selector, id),
                                  graph_text(graph, id, ATTR_Name)),
                        id);
    }
}

static bool find_task(struct task_list *list, size_t index, entity_id parent)
{
    struct table *table = list->table;
    const struct sheet_row *row = row_at(list, index);
    struct row_object *task = &list->rows[index].object;
    const char *global_id = table_text(table, row, COLUMN_GLOBAL_ID);
    const char *code = table_text(table, row, COLUMN_CODE);
    const char *name = table_text(table, row, COLUMN_NAME);
    struct id_list found = *global_id ? reference_matches(table->graph, &task_selector, global_id)
                                      : (struct id_list){0};
    task->clears = found.count;
    if (!found.count)
        found = lookup_stored_code(table, list->planner->edit, &task_selector, code);
    if (found.count > 1)
        return table_fault(table, row, table->positions[COLUMN_CODE],
                           "More than one task has this. Give them codes of their own.");
    if (!found.count && !*code && !*name)
        return table_fault(table, row, table->positions[COLUMN_NAME],
                           "A new task needs a code or a name.");
    task->id = *global_id || *code ? id_list_first(found)
                                   : patch_queue_take(list->uncoded, place_key(list, parent, name));
    return true;
}

static void merge_task(struct task_list *list, size_t index)
{
    struct table *table = list->table;
    const struct sheet_row *row = row_at(list, index);
    struct row_object *task = &list->rows[index].object;
    entity_id parent = list->rows[list->parents[index]].object.id;
    size_t faults = table->fault_count;
    if (!find_task(list, index, parent))
        return;
    const json_t *stored =
        patch_stored(table->graph, &task_kind, task->id,
                     NAMES("identification", "name", "description", "isMilestone", "taskTime"));
    json_t *patch = json_object();
    patch_put_identity(table, row, task, stored, patch);
    patch_warn_of_takeover(table, row, task, patch);
    /* A summary's dates and progress are those of the tasks below it. */
    if (!list->rows[index].is_summary &&
        !(task->id && nesting_child_count(table->graph, &task_selector, task->id)))
        task_dates_put(table, row, task, stored, patch);
    if (!task->id)
        payload_put(patch, parent ? "parent" : "schedule",
                    reference_to_json(table->graph, parent || list->parents[index] ||
                                                            list->has_groups ||
                                                            *table_text(table, row, COLUMN_PARENT)
                                                        ? parent
                                                        : list->schedule));
    if (table->fault_count == faults)
        write_task(list, index, patch);
}

/* A row of the sheet by its code or WBS; in a sheet that has no ids, by its number; or else a task
 * of the project. */
static entity_id find_named(void *context, const char *text)
{
    struct task_list *list = context;
    struct table *table = list->table;
    const json_t *index = payload_member(list->by_key, text);
    if (index)
        return list->rows[json_integer_value(index)].object.id;
    size_t ordinal = text[strspn(text, "0123456789")] ? 0 : strtoul(text, NULL, 10);
    if (ordinal && !list->has_ids && ordinal <= table->sheet.count - table->first)
        return list->rows[table->first + ordinal - 1].object.id;
    struct id_list found = lookup_any(table, &list->tasks, text);
    return found.count == 1 ? found.items[0] : 0;
}

/* The summary for a WBS code, which is made if need be. */
static entity_id group_named(struct task_list *list, const struct sheet_row *row, const char *code,
                             int depth)
{
    struct id_list found =
        reference_matches(list->table->graph, &task_selector, scratch_format("code:%s", code));
    if (found.count)
        return found.items[0];
    const char *point = strrchr(code, '.');
    entity_id parent =
        point && point > code && depth < 10
            ? group_named(list, row, scratch_text(code, (size_t)(point - code)), depth + 1)
            : 0;
    json_t *patch = json_pack("{sO}", "identification", payload_text(code));
    payload_put(patch, parent ? "parent" : "schedule",
                reference_to_json(list->table->graph, parent ? parent : list->schedule));
    struct row_object group = {0};
    patch_write(list->table, list->planner, &task_kind, row, &group, patch, blames);
    patch_count(list->table, &group);
    return group.id;
}

static void merge_parent(struct task_list *list, size_t index)
{
    struct table *table = list->table;
    const struct sheet_row *row = row_at(list, index);
    const struct row_object *task = &list->rows[index].object;
    const char *named = table_text(table, row, COLUMN_PARENT);
    const char *group = list->has_groups ? table_text(table, row, COLUMN_WBS) : "";
    entity_id parent = list->rows[list->parents[index]].object.id;
    if (*named && !(parent = find_named(list, named))) {
        table_fault(table, row, table->positions[COLUMN_PARENT],
                    "\"%.60s\" does not name one task.", named);
        return;
    }
    if (!parent && *group && !text_equal(group, table_text(table, row, COLUMN_CODE)))
        parent = group_named(list, row, group, 0);
    /* A sheet may be a part of the plan, so only an export takes a task out of its parent. */
    bool is_root = task->clears && (table_has(table, COLUMN_PARENT) ||
                                    cells_figure(table, row, table->positions[COLUMN_LEVEL]) == 1);
    if ((parent || is_root) && parent != nesting_parent(table->graph, &task_selector, task->id))
        write_task(list, index,
                   json_pack("{sO}", "parent",
                             parent ? reference_to_json(table->graph, parent) : json_null()));
}

static void merge_links(struct task_list *list, size_t index)
{
    struct table *table = list->table;
    const struct sheet_row *row = row_at(list, index);
    struct task_row *task = &list->rows[index];
    if (!*table_text(table, row, COLUMN_PREDECESSORS) &&
        !(task->object.clears && table_has(table, COLUMN_PREDECESSORS)))
        return;
    json_t *stored = object_read_field(table->graph, &task_kind, task->object.id, "predecessors");
    json_t *links = task_links_read(table, row, (struct task_finder){find_named, list}, stored);
    if (!links || payload_same(payload_unless_empty(links), payload_unless_empty(stored)))
        return;
    write_task(list, index, json_pack("{sO}", "predecessors", links));
    task->is_relinked = true;
}

static void merge_resources(struct task_list *list, size_t index)
{
    task_resources_assign(list->table, list->planner, &list->resources, row_at(list, index),
                          &list->rows[index].object);
}

/* In an export whose links were edited, the start is merely the old one. */
static void hold_start(struct task_list *list, size_t index)
{
    struct task_row *task = &list->rows[index];
    if (!task->is_summary && (task->object.is_new || (task->is_relinked && !task->object.clears)))
        task->is_held =
            task_dates_hold(list->table, list->planner, row_at(list, index), task->object.id);
}

static void release_start(struct task_list *list, size_t index)
{
    if (list->rows[index].is_held)
        task_dates_release(list->planner, list->rows[index].object.id);
}

static void finish_row(struct task_list *list, size_t index)
{
    const struct task_row *task = &list->rows[index];
    patch_count(list->table, &task->object);
    if (!task->is_summary && !task->object.clears)
        task_dates_compare(list->table, list->planner, row_at(list, index), task->object.id);
}

/* Does nothing once there is a fault from an earlier step. */
static void each_row(struct task_list *list, void (*step)(struct task_list *list, size_t index))
{
    struct table *table = list->table;
    const struct error *error = list->planner->edit->error;
    if (table->fault_count && step != merge_task)
        return;
    for (size_t i = table->first; i < table->sheet.count && !error->code; i++) {
        table_begin_row(table);
        step(list, i);
        table_end_row(table);
    }
}

static void settle_columns(struct table *table)
{
    tree_settle_columns(table);
    if (!table_has(table, COLUMN_NAME))
        table_read_as(table, table->positions[COLUMN_DESCRIPTION], COLUMN_NAME);
}

void task_rows_merge(struct table *table, struct planner *planner)
{
    settle_columns(table);
    preparation_run(table);
    totals_remove(table, totals_find(table, is_total));
    struct id_list schedules = selector_filter(&work_schedule_selector, table->graph,
                                               graph_of_type(table->graph, IfcWorkSchedule));
    struct task_list list = {
        .table = table,
        .planner = planner,
        .rows = scratch_zeroed(table->sheet.count * sizeof *list.rows),
        .by_key = json_object(),
        .schedule = schedules.count == 1 && !selector_is_baseline(table->graph, schedules.items[0])
                        ? schedules.items[0]
                        : 0};
    find_tree(&list, scratch_zeroed(table->sheet.count * sizeof(enum row_role)));
    index_uncoded(&list);
    each_row(&list, merge_task);
    list.tasks = lookup_index(table->graph, &task_selector);
    each_row(&list, merge_parent);
    each_row(&list, merge_links);
    if (table_has(table, COLUMN_RESOURCES)) {
        list.resources = lookup_index(table->graph, &resource_selector);
        each_row(&list, merge_resources);
    }
    each_row(&list, hold_start);
    if (table->fault_count || planner->edit->error->code || !planner_ripple(planner))
        return;
    each_row(&list, release_start);
    if (!planner->edit->error->code && planner_ripple(planner))
        each_row(&list, finish_row);
}
