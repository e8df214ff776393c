/* A project as JSON: in replies, in the store's list, and as what a request's conditions are of. */
#pragma once

#include "handlers/call.h"

json_t *projects_json(const char *name, json_t *settings, const struct stored_project *state);
/* Of a project that is loaded. */
json_t *projects_current_json(const struct project *project);
/* The settings that it shows, with those that are calculated. */
json_t *projects_settings(const struct graph *graph);

/* What the store keeps for the list of projects. */
const char *projects_summary(const struct graph *graph);
/* A project as that shows it, and when that was made, in microseconds: 0 in one of release 0.1.0.
 */
json_t *projects_listed_json(const struct listed_state *project, int64_t *stamp);

/* Adds `revision` and `modified`. */
void projects_add_state(json_t *project, const struct stored_project *state);

/* Holds the request's conditions against the project, which may be absent. The caller is its one
 * writer: in an edit, or after project_begin_change(). */
bool projects_check_conditions(struct call *call);
