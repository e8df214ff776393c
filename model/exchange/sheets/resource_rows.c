#include "model/exchange/sheets/resource_rows.h"

#include <math.h>
#include <string.h>

#include "model/base/message.h"
#include "model/entities/codes.h"
#include "model/entities/currency.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/lookup.h"
#include "model/exchange/sheets/patch.h"
#include "model/exchange/sheets/preparation.h"
#include "model/exchange/sheets/resource_columns.h"
#include "model/exchange/sheets/resource_patch.h"
#include "model/exchange/sheets/totals.h"
#include "model/views/edits.h"
#include "model/views/kinds/resources.h"
#include "model/views/values_json.h"

struct entry {
    struct row_group rows;
    struct row_object object;
    const char *parent; /* the cell's text, or NULL */
};

struct merger {
    struct table *table;
    struct planner *planner;
    const struct graph *graph;
    struct {
        struct entry *items;
        size_t count, capacity;
    } entries;
    entity_id ancestors[NESTING_MAX_DEPTH + 1]; /* the latest row at each depth */
    size_t depth;
    json_t *uncoded; /* from a place and a name to the resources there that no row has yet */
};

static const struct sheet_row *row_at(const struct merger *merger, const struct entry *entry,
                                      size_t index)
{
    return &merger->table->sheet.items[entry->rows.items[index]];
}

static bool fault(struct merger *merger, const struct entry *entry, enum column column,
                  const char *detail)
{
    return table_fault(merger->table, row_at(merger, entry, 0), merger->table->positions[column],
                       "%s", detail);
}

static void group_rows(struct merger *merger)
{
    struct table *table = merger->table;
    json_t *known = json_object();
    size_t index = 0;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        const char *global_id = table_text(table, row, COLUMN_GLOBAL_ID);
        const char *code = table_text(table, row, COLUMN_CODE);
        /* A row that is added under an exported one may repeat only its code. */
        json_t *position =
            payload_member(known, *global_id ? global_id : scratch_format("code:%s", code));
        bool continues =
            !*global_id && !*code && sheet_cell(row, table->positions[COLUMN_NAME]).merged_from;
        if (!continues)
            index = position ? (size_t)json_integer_value(position) : merger->entries.count;
        if (index >= merger->entries.count)
            SCRATCH_PUSH(&merger->entries, (struct entry){0});
        SCRATCH_PUSH(&merger->entries.items[index].rows, i);
        if (*global_id)
            payload_put(known, global_id, payload_count(index));
        if (*code)
            payload_put_default(known, scratch_format("code:%s", code), payload_count(index));
    }
}

static const char *place_key(entity_id parent, const char *name, const char *description)
{
    return scratch_format("%llu\n%s\n%s", (unsigned long long)parent, name ? name : "",
                          description ? description : "");
}

/* Bonsai's rows have no code. They are known by their parent, name and description, in their order.
 */
static json_t *index_uncoded(const struct table *table)
{
    const struct graph *graph = table->graph;
    bool has_place = table->positions[COLUMN_LEVEL];
    struct id_list all = object_list(graph, &resource_kind);
    json_t *index = json_object();
    for (size_t i = all.count; i--;) {
        const char *key =
            place_key(has_place ? nesting_parent(graph, &resource_selector, all.items[i]) : 0,
                      graph_text(graph, all.items[i], ATTR_Name),
                      has_place && table->positions[COLUMN_DESCRIPTION]
                          ? graph_text(graph, all.items[i], ATTR_Description)
                          : NULL);
        patch_queue_add(index, key, all.items[i]);
    }
    return index;
}

static entity_id take_uncoded(struct merger *merger, const struct entry *entry, entity_id parent)
{
    const struct table *table = merger->table;
    bool has_place = table->positions[COLUMN_LEVEL];
    return patch_queue_take(
        merger->uncoded,
        place_key(parent, table_text(table, row_at(merger, entry, 0), COLUMN_NAME),
                  has_place ? table_text(table, row_at(merger, entry, 0), COLUMN_DESCRIPTION)
                            : NULL));
}

static bool find_resource(struct merger *merger, struct entry *entry, entity_id parent)
{
    const char *global_id = table_text(merger->table, row_at(merger, entry, 0), COLUMN_GLOBAL_ID);
    const char *code = table_text(merger->table, row_at(merger, entry, 0), COLUMN_CODE);
    struct id_list found = *global_id
                               ? reference_matches(merger->graph, &resource_selector, global_id)
                               : (struct id_list){0};
    entry->object.clears = found.count && !merger->table->positions[COLUMN_LEVEL];
    if (!found.count && *code)
        found = lookup_stored_code(merger->table, merger->planner->edit, &resource_selector, code);
    if (found.count > 1)
        return fault(
            merger, entry, entry->object.clears ? COLUMN_GLOBAL_ID : COLUMN_CODE,
            "More than one resource has this. Give them codes and GlobalIds of their own.");
    if (!*global_id && !*code && !*table_text(merger->table, row_at(merger, entry, 0), COLUMN_NAME))
        return fault(merger, entry,
                     merger->table->positions[COLUMN_CODE] ? COLUMN_CODE : COLUMN_NAME,
                     "A row needs a GlobalId, a code or a name.");
    entry->object.id =
        *global_id || *code ? id_list_first(found) : take_uncoded(merger, entry, parent);
    return true;
}

static void write_entry(struct merger *merger, struct entry *entry, json_t *patch)
{
    static const struct blame blames[] = {
        {"/globalId", COLUMN_GLOBAL_ID},
        {"/identification", COLUMN_CODE},
        {"/parent", COLUMN_PARENT},
        {"/usage", COLUMN_USAGE},
        {"/baseQuantity", COLUMN_QUANTITY},
        {"/productivity", COLUMN_PRODUCED},
        {"/unitBasis/value", COLUMN_PER},
        {"/unitBasis", COLUMN_UNIT},
        {"/fixedUntilDate", COLUMN_UNTIL},
        {"/currency", COLUMN_CURRENCY},
        {"/valueUnit", COLUMN_VALUE_UNIT},
        {"/baseCosts", COLUMN_RATE},
        {"/name", COLUMN_NAME},
        {NULL, COLUMN_TYPE},
    };
    patch_write(merger->table, merger->planner, &resource_kind, row_at(merger, entry, 0),
                &entry->object, patch, blames);
}

/* A word that stands alone in a list that has types and rates, and is no resource. */
static bool is_subheading(struct merger *merger, const struct entry *entry)
{
    struct table *table = merger->table;
    const struct sheet_row *row = row_at(merger, entry, 0);
    size_t filled = 0;
    for (size_t i = 0; i < row->count; i++)
        filled += *row->items[i].text != '\0';
    if (entry->object.id || entry->rows.count > 1 || filled > 1 || table->options.usual_type ||
        !table_has(table, COLUMN_TYPE) || !table_has(table, COLUMN_RATE))
        return false;
    warnings_add(table->warnings, "rows-passed-over", 0,
                 "Row %zu has only one cell, and was passed over as a heading.", row->number);
    return true;
}

static void merge_entry(struct merger *merger, struct entry *entry)
{
    size_t faults = merger->table->fault_count;
    const struct sheet_row *row = resource_patch_row(merger->table, entry->rows);
    double depth = json_number_value(cells_number(merger->table, row, COLUMN_LEVEL));
    if (merger->table->positions[COLUMN_LEVEL] &&
        (depth < 1 || depth > (double)merger->depth + 1 || depth > NESTING_MAX_DEPTH ||
         depth != floor(depth))) {
        fault(merger, entry, COLUMN_LEVEL,
              scratch_format("The depth here is a whole number from 1 to %zu.", merger->depth + 1));
        return;
    }
    merger->depth = (size_t)depth;
    const char *named = table_text(merger->table, row, COLUMN_PARENT);
    entry->parent = *named ? named : NULL;
    entity_id parent = merger->depth ? merger->ancestors[merger->depth - 1] : 0;
    if (find_resource(merger, entry, parent) && !is_subheading(merger, entry)) {
        json_t *patch = resource_patch(merger->table, row, entry->rows, &entry->object, parent);
        if (merger->table->fault_count == faults)
            write_entry(merger, entry, patch);
    }
    if (merger->depth)
        merger->ancestors[merger->depth] = entry->object.id;
}

/* After all rows, since a parent may come later. */
static void merge_parent(struct merger *merger, struct entry *entry)
{
    const char *key = entry->parent;
    entity_id old = nesting_parent(merger->graph, &resource_selector, entry->object.id);
    if (key ? old && patch_same_text(key, code_of(merger->graph, old))
            : !old || !entry->object.clears)
        return;
    struct id_list found =
        key ? lookup_code(merger->table, &resource_selector, key) : (struct id_list){0};
    /* The parent's own row may have given it another code. */
    for (size_t i = 0; key && old && !found.count && i < merger->entries.count; i++) {
        if (merger->entries.items[i].object.id == old &&
            merger->entries.items[i].object.has_changed && merger->entries.items[i].object.clears)
            return;
    }
    if (key && found.count != 1)
        fault(merger, entry, COLUMN_PARENT,
              message_format("%s resource has the code or GlobalId \"%.60s\".",
                             found.count ? "More than one" : "No", key));
    else
        write_entry(
            merger, entry,
            json_pack("{sO}", "parent",
                      key ? reference_to_json(merger->graph, found.items[0]) : json_null()));
}

/* New resources that are about to get a parent leave the project's list of roots. From its end,
 * that moves no others. */
static void undeclare_children(struct merger *merger)
{
    struct edit *edit = merger->planner->edit;
    for (size_t i = merger->entries.count; i--;) {
        const struct entry *entry = &merger->entries.items[i];
        if (entry->object.id && entry->object.is_new && entry->parent)
            relation_remove(edit, &declares, edit_project(edit), entry->object.id);
    }
}

/* A project without a currency takes the sheet's. */
static void adopt_currency(struct merger *merger)
{
    struct table *table = merger->table;
    for (size_t i = table->first; i < table->sheet.count && !currency_of_project(merger->graph);
         i++) {
        const char *code = table_text(table, &table->sheet.items[i], COLUMN_CURRENCY);
        if (*code && !*table_text(table, &table->sheet.items[i], COLUMN_GLOBAL_ID) &&
            !planner_settings(merger->planner, json_pack("{ss}", "currency", code), NULL))
            table_take_error(table, &table->sheet.items[i], table->positions[COLUMN_CURRENCY],
                             merger->planner->edit->error);
    }
}

/* "Total" may be the name of a supplier, and "Total station" is a machine. But those have a type, a
 * unit or a code. */
static bool is_total(const struct table *table, const struct sheet_row *row)
{
    size_t texts = 0;
    for (size_t i = 0; i < row->count && i < table->headings.count; i++) {
        enum column column = table->headings.items[i].column;
        texts += column && column_content(column) != HOLDS_FIGURES && *row->items[i].text;
    }
    if (texts > 1)
        return false;
    enum total_label label = totals_label(table, row);
    if (label == LABEL_MAYBE_TOTAL)
        return !*table_text(table, row, COLUMN_RATE) || table_has(table, COLUMN_TYPE);
    return label != LABEL_NO_TOTAL;
}

void resource_rows_merge(struct table *table, struct planner *planner)
{
    struct merger merger = {.table = table, .planner = planner, .graph = table->graph};
    resource_columns_settle(table);
    preparation_run(table);
    const enum row_role *roles = totals_find(table, is_total);
    totals_check_numbers(table, roles, table->positions[COLUMN_TOTAL]);
    totals_remove(table, roles);
    group_rows(&merger);
    adopt_currency(&merger);
    merger.uncoded = index_uncoded(table);
    for (size_t i = 0; i < merger.entries.count; i++) {
        table_begin_row(table);
        merge_entry(&merger, &merger.entries.items[i]);
        table_end_row(table);
    }
    undeclare_children(&merger);
    for (size_t i = 0; i < merger.entries.count; i++) {
        struct entry *entry = &merger.entries.items[i];
        table_begin_row(table);
        if (entry->object.id && table->positions[COLUMN_PARENT])
            merge_parent(&merger, entry);
        table_end_row(table);
        patch_count(table, &entry->object);
    }
}
