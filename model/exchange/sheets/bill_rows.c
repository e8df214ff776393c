#include "model/exchange/sheets/bill_rows.h"

#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/bill_figures.h"
#include "model/exchange/sheets/bill_layout.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/lookup.h"
#include "model/views/kinds/accounts.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

static const char usual_name[] = "Bill of quantities";

struct stored_item {
    struct bill_line line;
    entity_id schedule; /* or 0 */
    bool is_taken;      /* by a row */
};

struct bill_merger {
    struct table *table;
    struct planner *planner;
    struct bill_layout layout;
    struct row_object *items; /* by the sheet's index */
    struct name_index schedules;
    entity_id schedule; /* of the latest row */

    SCRATCH_LIST(struct stored_item) stored;
    struct multimap positions;  /* in that, by id */
    json_t *by_place, *by_bill; /* queues of those, by the keys below */
    json_t *repeats;            /* from a code to the last number that was put after it */
};

static const struct blame blames[] = {
    {"/globalId", COLUMN_GLOBAL_ID}, {"/identification", COLUMN_CODE},
    {"/parent", COLUMN_LEVEL},       {"/costQuantities", COLUMN_QUANTITY},
    {"/costValues", COLUMN_RATE},    {NULL, COLUMN_NAME},
};

/* The length of a code without the number that make_code_unique() may have put after it. */
static int own_length(const char *code)
{
    const char *open = strrchr(code, '(');
    bool is_numbered = open && open > code && open[-1] == ' ' &&
                       text_equal(open + 1 + strspn(open + 1, "0123456789"), ")");
    return (int)(is_numbered ? (size_t)(open - 1 - code) : strlen(code));
}

/* Codes such as A and B start again under each heading, so an item is known by what it lies in. */
static const char *key_in(entity_id holder, const char *code, const char *name)
{
    code = code ? code : "";
    return scratch_format("%llu\n%.*s\n%s", (unsigned long long)holder, own_length(code), code,
                          !*code && name ? name : "");
}

static void index_bill(struct bill_merger *merger, entity_id schedule)
{
    const struct graph *graph = merger->table->graph;
    struct bill bill = bill_read(graph, schedule);
    for (size_t i = bill.lines.count; i--;) {
        const struct bill_line *line = &bill.lines.items[i];
        if (multimap_place(&merger->positions, line->item, merger->stored.count) <
            merger->stored.count)
            continue;
        SCRATCH_PUSH(&merger->stored, ((struct stored_item){*line, schedule, false}));
        const char *code = code_of(graph, line->item);
        patch_queue_add(merger->by_bill, key_in(schedule, code, NULL), line->item);
        patch_queue_add(merger->by_place,
                        key_in(line->parent ? line->parent : schedule, code,
                               graph_text(graph, line->item, ATTR_Name)),
                        line->item);
    }
}

static struct stored_item *stored_item(const struct bill_merger *merger, entity_id id)
{
    size_t position = multimap_position(&merger->positions, id);
    return position < merger->stored.count ? &merger->stored.items[position] : NULL;
}

/* The one that the row names; else the one of the rows above; else the request's. It is made if
 * need be. */
static entity_id schedule_of_row(struct bill_merger *merger, const struct sheet_row *row)
{
    struct table *table = merger->table;
    const char *name =
        table->options.bill ? table->options.bill : table_text(table, row, COLUMN_BILL);
    if (merger->schedule &&
        (!*name || text_equal(name, graph_text(table->graph, merger->schedule, ATTR_Name))))
        return merger->schedule;
    name = *name ? name : usual_name;
    struct id_list found =
        lookup_any(table, &merger->schedules, reference_code(name) ? reference_code(name) : name);
    if (found.count > 1)
        table_fault(table, row, table->positions[COLUMN_BILL],
                    "More than one cost schedule is named \"%.60s\". Pick one with ?bill=CODE.",
                    name);
    if (found.count)
        return found.items[0];
    struct row_object schedule = {0};
    bool has_rates = table_has(table, COLUMN_RATE) || table_has(table, COLUMN_OTHER_RATE) ||
                     table_has(table, COLUMN_TOTAL);
    const char *type = !table_has(table, COLUMN_QUANTITY) ? "SCHEDULEOFRATES"
                       : has_rates                        ? "PRICEDBILLOFQUANTITIES"
                                                          : "UNPRICEDBILLOFQUANTITIES";
    json_t *patch = json_pack("{ss}", "predefinedType", type);
    payload_put(patch, reference_code(name) ? "identification" : "name",
                payload_text(reference_code(name) ? reference_code(name) : name));
    patch_write(table, merger->planner, &cost_schedule_kind, row, &schedule, patch, blames);
    struct arena *current = table_enter_lasting(table);
    lookup_add(&merger->schedules, name, schedule.id);
    arena_enter(current);
    return schedule.id;
}

/* The only item of the bill that has a code: a sheet may list just the items
 * that have changed, without their headings. */
static entity_id only_with_code(const struct bill_merger *merger, const char *code)
{
    const json_t *coded = payload_member(merger->by_bill, key_in(merger->schedule, code, NULL));
    return *code && json_array_size(coded) == 1
               ? (entity_id)json_integer_value(json_array_get(coded, 0))
               : 0;
}

/* No two cost items of a project may have one code, so a later A becomes "A (2)". */
static void make_code_unique(struct bill_merger *merger, const struct sheet_row *row, json_t *patch)
{
    struct table *table = merger->table;
    const char *code = payload_member_text(patch, "identification");
    const char *unique = code;
    json_int_t number =
        code ? later(json_integer_value(payload_member(merger->repeats, code)), 1) : 0;
    while (unique &&
           reference_matches(table->graph, &cost_item_selector, scratch_format("code:%s", unique))
               .count)
        unique = scratch_format("%s (%lld)", code, (long long)++number);
    if (unique == code)
        return;
    struct arena *current = table_enter_lasting(table);
    payload_put(merger->repeats, code, json_integer(number));
    arena_enter(current);
    warnings_add(table->warnings, "code-taken", 0,
                 "Another cost item has the code \"%.40s\" of row %zu, so this one has \"%.50s\".",
                 code, row->number, unique);
    payload_put(patch, "identification", payload_text(unique));
}

static void find_item(struct bill_merger *merger, size_t index, entity_id parent)
{
    struct table *table = merger->table;
    const struct sheet_row *row = &table->sheet.items[index];
    struct row_object *item = &merger->items[index];
    const char *global_id = table_text(table, row, COLUMN_GLOBAL_ID);
    const char *code = table_text(table, row, COLUMN_CODE);
    item->id = *global_id
                   ? id_list_first(reference_matches(table->graph, &cost_item_selector, global_id))
                   : 0;
    item->clears = item->id;
    const struct stored_item *stored = stored_item(merger, item->id);
    if (stored || !item->id)
        merger->schedule = stored ? stored->schedule : schedule_of_row(merger, row);
    if (*global_id)
        return;
    item->id = patch_queue_take(merger->by_place, key_in(parent ? parent : merger->schedule, code,
                                                         table_text(table, row, COLUMN_NAME)));
    /* A short code under a new heading is rather a new item's. */
    if (!item->id && (!parent || strlen(code) > 2))
        item->id = only_with_code(merger, code);
    if (stored_item(merger, item->id) && stored_item(merger, item->id)->is_taken)
        item->id = 0;
}

static void put_place(const struct bill_merger *merger, const struct row_object *item,
                      entity_id parent, json_t *patch)
{
    const struct graph *graph = merger->table->graph;
    entity_id old = item->id ? nesting_parent(graph, &cost_item_selector, item->id) : 0;
    if (parent && parent != old) {
        payload_put(patch, "parent", reference_to_json(graph, parent));
        payload_put(patch, "schedule", item->id && !old ? json_null() : NULL);
    } else if (!item->id) {
        payload_put(patch, "schedule", reference_to_json(graph, merger->schedule));
    }
}

/* The text of a long description is no name, so its start stands in. */
static void shorten_name(json_t *patch, const json_t *stored)
{
    const char *name = payload_member_text(patch, "name");
    if (!name || text_character_count(name) <= 255)
        return;
    size_t length = 250;
    while ((name[length] & 0xC0) == 0x80)
        length--;
    json_object_del(patch, "name");
    patch_put(patch, stored, "name", payload_text(scratch_format("%.*s…", (int)length, name)),
              false);
    if (!payload_member(patch, "description"))
        patch_put(patch, stored, "description", payload_text(name), false);
}

static void merge_item(struct bill_merger *merger, size_t index)
{
    struct table *table = merger->table;
    const struct sheet_row *row = &table->sheet.items[index];
    struct row_object *item = &merger->items[index];
    entity_id parent = merger->items[merger->layout.parents[index]].id;
    size_t faults = table->fault_count;
    find_item(merger, index, parent);
    struct stored_item *stored = stored_item(merger, item->id);
    if (stored)
        stored->is_taken = true;
    const json_t *fields = patch_stored(table->graph, &cost_item_kind, item->id,
                                        NAMES("identification", "name", "description"));
    json_t *patch = json_object();
    patch_put_identity(table, row, item, fields, patch);
    shorten_name(patch, fields);
    if (!item->id)
        make_code_unique(merger, row, patch);
    if (item->id && !item->clears && payload_member(patch, "name"))
        warnings_add(table->warnings, "code-reused", 0,
                     "Row %zu matched %.80s by its code, and changed its name. If this is another "
                     "bill, revert the import and give it a name of its own with ?bill=.",
                     row->number, reference_describe(table->graph, item->id));
    const struct bill_line *line = stored     ? &stored->line
                                   : item->id ? bill_read(table->graph, item->id).lines.items
                                              : NULL;
    bill_figures_put(table, row, merger->layout.roles[index] == ROW_HEADING, item, line, patch);
    put_place(merger, item, parent, patch);
    if (table->fault_count == faults)
        patch_write(table, merger->planner, &cost_item_kind, row, item, patch, blames);
    patch_count(table, item);
}

/* What has no row stays, and still counts in the total. */
static void warn_of_others(const struct bill_merger *merger)
{
    for (size_t i = merger->stored.count; i--;) {
        const struct stored_item *item = &merger->stored.items[i];
        if (item->schedule == merger->schedule && !item->is_taken)
            warnings_add(
                merger->table->warnings, "items-kept", 0,
                "The bill has items that the sheet lacks, such as %.80s. They stay, and count "
                "in its total. For a bill of its own, say ?bill=NAME.",
                reference_describe(merger->table->graph, item->line.item));
    }
}

void bill_rows_merge(struct table *table, struct planner *planner)
{
    struct bill_merger merger = {.table = table,
                                 .planner = planner,
                                 .layout = bill_layout_read(table),
                                 .items = scratch_zeroed(table->sheet.count * sizeof *merger.items),
                                 .schedules = lookup_index(table->graph, &cost_schedule_selector),
                                 .by_place = json_object(),
                                 .by_bill = json_object(),
                                 .repeats = json_object()};
    struct id_list schedules = object_list(table->graph, &cost_schedule_kind);
    for (size_t i = 0; i < schedules.count; i++)
        index_bill(&merger, schedules.items[i]);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        if (merger.layout.roles[i] != ROW_DATA && merger.layout.roles[i] != ROW_HEADING)
            continue;
        table_begin_row(table);
        merge_item(&merger, i);
        table_end_row(table);
    }
    warn_of_others(&merger);
    multimap_free(&merger.positions);
    table->schedule = merger.schedule;
}
