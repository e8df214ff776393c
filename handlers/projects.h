/* A project as JSON, for the handlers that need more of it than its routes. */
#pragma once

#include "handlers/call.h"

/* What the store keeps for the list of projects. */
const char *projects_summary(const struct graph *graph);

/* Adds `revision` and `modified`. */
void projects_add_state(json_t *project, const struct stored_project *state);

/* Holds the request's conditions against the project, which may be absent. The caller is its one
 * writer: in an edit, or after project_begin_change(). */
bool projects_check_conditions(struct call *call);

/* Makes an unedited graph the project's, once the call has its reply. Takes the graph, and needs
 * project_begin_change(). */
bool projects_install(struct call *call, struct graph *graph, struct upload *source);
