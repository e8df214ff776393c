/* Who made and last changed an object: IfcOwnerHistory. */
#pragma once

#include "model/entities/edit.h"

struct owner_history {
    int64_t created, modified; /* seconds of UTC; -1 if absent, or not before the year 10000 */
    const char *user;          /* who last changed it, or NULL */
};

struct owner_history owner_history_of(const struct graph *graph, entity_id id);
/* Whether Muster was the last to change it. */
bool owner_history_is_ours(const struct graph *graph, entity_id id);

/* Both sign the object with the edit's user and time. */
void owner_history_note_creation(struct edit *edit, entity_id id);
void owner_history_note_change(struct edit *edit, entity_id id);
