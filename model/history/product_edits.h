/* What users have done to products and their types through the API, carried to a new revision of
 * the building. An edit is a difference between the project and `source`, the file that it came
 * from; that is NULL if it came from none. */
#pragma once

#include "model/entities/edit.h"
#include "model/history/counterparts.h"

/* Whether the project may have any, so that its source is worth opening. */
bool product_edits_exist(const struct graph *graph);

/* The old graph's products and types that were made here, and that the new file lacks. None if that
 * file is an export of this project, since they were then deleted from it; and none without a
 * source, since they then only stood in for a model. In scratch memory. */
struct id_list product_edits_made(const struct counterparts *counterparts,
                                  const struct graph *source);

/* Makes each edit again in the new graph. Where the new file has changed the same value, the file's
 * stays, with a warning. */
void product_edits_carry(struct edit *edit, const struct counterparts *counterparts,
                         const struct graph *source);
