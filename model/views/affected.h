/* What `?include=affected` adds to the reply of a write: the tasks and resources whose JSON it has
 * changed, those that it has deleted, and the plan's finish and cost. All is in scratch memory. */
#pragma once

#include "model/entities/edit.h"
#include "model/formats/payload.h"

/* For an edit that has been finished. Needs the write lock. */
json_t *affected_by_edit(const struct edit *edit);

/* For a new model. `before` may be NULL. */
json_t *affected_by_model(const struct graph *before, const struct graph *now);
