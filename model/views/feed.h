/* Which objects a revision created, updated and deleted, as the change feed lists them. An object
 * is updated if anything that its JSON is read from has changed. All is in scratch memory. */
#pragma once

#include "model/entities/edit.h"

/* Call before deleting: afterwards it can't be told what it was. */
void feed_note_deletion(struct edit *edit, entity_id id);

/* The objects that are there now, and that the edit has reached so far. Unlike the feed, it leaves
 * out those that only show something calculated from them. */
struct id_list feed_reached(const struct edit *edit);
/* With those: all that the feed lists as created or updated. */
struct id_list feed_objects(const struct edit *edit);

/* Each gives the text of a JSON list. The second is for a new model; `before` may be NULL. */
const char *feed_of_edit(const struct edit *edit);
const char *feed_of_model(const struct graph *before, const struct graph *now);
