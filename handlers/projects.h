/* The routes of projects as wholes. */
#pragma once

#include "handlers/projects_json.h"

bool list_projects(struct call *call);
bool get_project(struct call *call);
bool put_project(struct call *call);
bool patch_project(struct call *call);
bool delete_project(struct call *call);

/* Whether that graph may take the place of the project's, if there is one. Needs
 * project_begin_change(). */
bool projects_check_replacement(struct call *call, const struct graph *graph);
/* Makes an unedited graph the project's, once the call has its reply. Takes the graph, and needs
 * project_begin_change(). */
bool projects_install(struct call *call, struct graph *graph, struct upload *source);
/* The same for a project that is new, which is then the reply. */
bool projects_create(struct call *call, struct graph *graph);
