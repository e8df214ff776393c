#include "model/exchange/sheets/patch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/entities/references.h"
#include "model/exchange/sheets/cells.h"
#include "model/views/edits.h"

static bool is_number(const char *text, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    return *text && !*end && !text[strspn(text, "0123456789.eE+-")];
}

static const char *without_controls(const char *text)
{
    char *kept = scratch_zeroed(strlen(text) + 1);
    for (size_t length = 0; *text; text++) {
        if ((unsigned char)*text >= ' ')
            kept[length++] = *text;
    }
    return text_trimmed(kept, strlen(kept));
}

bool patch_same_text(const char *cell, const char *stored)
{
    double numbers[2];
    stored = stored ? stored : "";
    /* "007" comes back as 7, but a 7 that has become "007" was edited. */
    if (is_number(cell, &numbers[0]) && is_number(stored, &numbers[1]) &&
        (*cell != '0' || cell[1] == '.' || !cell[1]))
        return numbers[0] == numbers[1] &&
               (text_equal(cell, stored) || strlen(stored) <= 15 || strpbrk(cell, "eE"));
    /* A CSV file that was saved as a workbook still has the apostrophes that guarded its text. */
    bool is_guarded =
        *cell == '\'' && cell[1] && strchr("=+-@'", cell[1]) && text_equal(cell + 1, stored);
    return is_guarded || text_equal(without_controls(cell), without_controls(stored));
}

/* A spreadsheet keeps 15 digits of a number. */
static bool is_same(const json_t *cell, const json_t *stored)
{
    if (json_is_number(cell) != json_is_number(stored))
        return false;
    if (!json_is_number(cell))
        return patch_same_text(cell ? json_string_value(cell) : "", json_string_value(stored));
    double difference = json_number_value(cell) - json_number_value(stored);
    return fabs(difference) <= 1e-14 * fabs(json_number_value(stored));
}

void patch_put(json_t *patch, const json_t *stored, const char *key, json_t *value, bool clears)
{
    const json_t *old = payload_member(stored, key);
    bool same = is_same(value, old);
    if (!same && (value || clears))
        payload_put(patch, key, value ? value : json_null());
}

json_t *patch_stored(const struct graph *graph, const struct kind *kind, entity_id id,
                     const char *const *fields)
{
    json_t *stored = json_object();
    for (; *fields && id; fields++)
        payload_put(stored, *fields, object_read_field(graph, kind, id, *fields));
    return stored;
}

void patch_put_identity(const struct table *table, const struct sheet_row *row,
                        const struct row_object *object, const json_t *stored, json_t *patch)
{
    static const struct {
        enum column column;
        const char *field;
    } texts[] = {{COLUMN_CODE, "identification"},
                 {COLUMN_NAME, "name"},
                 {COLUMN_DESCRIPTION, "description"}};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        patch_put(patch, stored, texts[i].field, cells_text_json(table, row, texts[i].column),
                  object->clears && table_has(table, texts[i].column));
    if (!object->id)
        payload_put(patch, "globalId", cells_text_json(table, row, COLUMN_GLOBAL_ID));
    else if (!object->clears)
        json_object_del(patch, "identification"); /* it was found by that cell */
}

void patch_warn_of_takeover(struct table *table, const struct sheet_row *row,
                            const struct row_object *object, const json_t *patch)
{
    const char *code = table_text(table, row, COLUMN_CODE);
    bool is_number = !code[strspn(code, "0123456789")];
    bool has_new_class = payload_member(patch, "type");
    if (!object->id || object->clears || !*code || !payload_member(patch, "name") ||
        (!has_new_class && !is_number))
        return;
    warnings_add(
        table->warnings, "code-reused", 0,
        "Row %zu matched %.80s by its code, and changed its name to \"%.60s\"%s. If that is "
        "another one, revert this import and give the row a code of its own.",
        row->number, reference_describe(table->graph, object->id),
        payload_member_text(patch, "name"), has_new_class ? " and its class too" : "");
}

void patch_queue_add(json_t *queues, const char *key, entity_id id)
{
    if (!payload_member(queues, key))
        payload_put(queues, key, json_array());
    json_array_append(payload_member(queues, key), payload_count(id));
}

entity_id patch_queue_take(json_t *queues, const char *key)
{
    json_t *left = payload_member(queues, key);
    entity_id id = (entity_id)json_integer_value(json_array_get(left, json_array_size(left) - 1));
    json_array_remove(left, json_array_size(left) - 1);
    return id;
}

void patch_write(struct table *table, struct planner *planner, const struct kind *kind,
                 const struct sheet_row *row, struct row_object *object, json_t *patch,
                 const struct blame *blames)
{
    struct edit *edit = planner->edit;
    if (!json_object_size(patch))
        return;
    size_t savepoint = transaction_savepoint(edit->transaction);
    if (object->id) {
        planner_update(planner, kind, object->id, patch, WRITE_MERGE, NULL);
    } else {
        object->id = planner_create(planner, kind, NULL, patch, NULL);
        object->is_new = true;
    }
    if (edit->error->code) {
        transaction_rollback_to(edit->transaction, savepoint);
        while (blames->part && !strstr(edit->error->faults[0].pointer, blames->part))
            blames++;
        table_take_error(table, row, table->positions[blames->column], edit->error);
    }
    object->has_changed = object->has_changed || edit->transaction->changes.count > savepoint;
}

void patch_count(struct table *table, const struct row_object *object)
{
    table->created += object->is_new;
    table->updated += object->has_changed && !object->is_new;
}
