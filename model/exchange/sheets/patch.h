/* Builds and writes the patch that a row of a sheet makes of a stored object. */
#pragma once

#include "model/exchange/sheets/table.h"
#include "model/formats/payload.h"
#include "model/plan/planner.h"
#include "model/views/kind.h"

/* Whether a cell says what is stored, but for what a spreadsheet does to blanks and to digits. */
bool patch_same_text(const char *cell, const char *stored);
/* Puts a cell's value into `patch`, unless that is what `stored` has. NULL is an empty cell. */
void patch_put(json_t *patch, const json_t *stored, const char *key, json_t *value, bool clears);

/* Some fields of an object; none for 0. */
json_t *patch_stored(const struct graph *graph, const struct kind *kind, entity_id id,
                     const char *const *fields);

/* The object that a row is about. */
struct row_object {
    entity_id id; /* 0 until it is found or made */
    bool clears;  /* it came from an export, so an empty cell was emptied */
    bool is_new, has_changed;
};

/* Puts the row's code, name and description, and the GlobalId of a new object. */
void patch_put_identity(const struct table *table, const struct sheet_row *row,
                        const struct row_object *object, const json_t *stored, json_t *patch);

/* Lists that are each numbered from 1 have the same codes. So this warns if a row that matched by
 * its code changes the name, and either the code is a mere number or the class changes too. */
void patch_warn_of_takeover(struct table *table, const struct sheet_row *row,
                            const struct row_object *object, const json_t *patch);

/* Objects that have no code are matched by some other key, in their order. `queues` is an object.
 * The last that was added under a key is the first to be taken; 0 when there is none left. */
void patch_queue_add(json_t *queues, const char *key, entity_id id);
entity_id patch_queue_take(json_t *queues, const char *key);

/* The column to blame for an error whose pointer holds `part`. A list ends with a NULL part, whose
 * column takes the rest. */
struct blame {
    const char *part;
    enum column column;
};

/* Makes or changes the object, unless the patch is empty. A failure is noted as the row's fault. */
void patch_write(struct table *table, struct planner *planner, const struct kind *kind,
                 const struct sheet_row *row, struct row_object *object, json_t *patch,
                 const struct blame *blames);
/* Adds it to the table's `created` or `updated`. */
void patch_count(struct table *table, const struct row_object *object);
