/* Taking back what was done to a whole project, and giving that chance up. */
#pragma once

#include "handlers/call.h"

bool restore_project(struct call *call);
bool purge_project(struct call *call);

/* Makes an earlier revision's state the project's again, as a new revision. Between
 * project_begin_change() and its end. `reply` is NULL to reply with the project. */
bool restoring_go_back(struct call *call, int64_t revision, json_t *reply);
