/* Entries, to and from JSON. All is in scratch memory. */
#pragma once

#include "model/formats/payload.h"
#include "model/tracking/actuals.h"

extern const char *const entry_fields[];

/* The parts of one entry, of which there is at least one. */
json_t *entries_json(const struct graph *graph, entity_id resource, struct ledger_entries parts);

/* Books a body under an id, in the place of what actuals_find() gave for that. */
bool entries_put(struct planner *planner, const char *id, enum ledger_key key,
                 const struct booked *old, json_t *body, const struct path *path);

/* Parts of that, for a caller that books by itself. The first gives a resource, or one that a
 * person or a machine fulfils on the request's task and date; or 0. The second reads
 * `classification` and `note`. */
entity_id entries_resource_from_json(struct edit *edit, const json_t *json, const struct path *path,
                                     const struct booking_request *request);
bool entries_labels_from_json(struct edit *edit, const json_t *body, const struct path *path,
                              struct ledger_entry *entry);
bool entries_check_id(struct edit *edit, const char *id, const json_t *body,
                      const struct path *path);
