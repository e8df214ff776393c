/* A resource's actuals as JSON, a day at a time. Returned values are in scratch memory. */
#pragma once

#include "model/planning/planner.h"
#include "model/tracking/actual_cost.h"

/* The ledger, with a cost for the days of a file that have none, where the rates give one. */
struct ledger actuals_read(const struct graph *graph, entity_id resource);
json_t *actuals_json(const struct graph *graph, entity_id resource, const struct ledger_day *day,
                     struct unit unit);

/* Replaces a day. A NULL body deletes it. Sending what is stored changes nothing, its cost
 * included. */
bool actuals_put(struct planner *planner, entity_id resource, int64_t day, json_t *body,
                 const struct path *path);

/* After whole series were written. A day keeps its cost while its hours are the same, or if that
 * was invoiced or is given anew; the others are priced. */
bool actuals_reconcile(struct planner *planner, entity_id resource, struct ledger before,
                       bool gives_costs);

/* {"Standard": "PT8H"} or a bare "PT8H" for work; the same with numbers for money. */
json_t *actuals_bookings_json(struct bookings bookings, ifc_type measure);
bool actuals_bookings_from_json(struct edit *edit, entity_id resource, ifc_type measure,
                                json_t *json, const struct path *path, struct bookings *bookings);
bool actuals_number_from_json(struct edit *edit, ifc_type measure, const json_t *json,
                              const struct path *path, double *number);
