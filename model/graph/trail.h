/* The trail of a graph's latest changes, and the memos that follow it.
 *
 * A memo is something calculated from the graph and kept with it. Its owner reads the trail from
 * the memo's version on, and calculates again only what those steps reach. Undoing leaves steps
 * too, so a memo outlasts rollbacks. */
#pragma once

#include "model/graph/trail_step.h"
#include "model/step/value.h"

struct graph;

/* The number of steps so far. */
uint64_t trail_version(const struct graph *graph);
/* The steps since a version, until the graph next changes. False if it is too long ago. */
bool trail_since(const struct graph *graph, uint64_t version, const struct trail_step **steps,
                 size_t *count);

/* Whoever takes a memo out has it alone; another meanwhile gets NULL. Both need the read lock.
 * A memo is the start of a block of memory.h, which is allocated before anything that it holds. Its
 * `release` must work after any allocation that has not returned (unwind.h). */
struct memo *trail_take_memo(const struct graph *graph, enum memo_kind kind);
void trail_keep_memo(const struct graph *graph, enum memo_kind kind, struct memo *memo);
/* Says that a new memo is whole, and will allocate no more. Otherwise, keeping a memo hands over
 * all that was allocated since it was taken or made, and its taker's own blocks among that leak if
 * the attempt is later given up. */
void trail_seal_memo(struct memo *memo);

/* The rest is for model/graph/. */

/* Notes a change to an entity; and that the references in a value have come or gone. */
void trail_note(struct graph *graph, entity_id id, ifc_type type, ifc_attribute attribute);
void trail_note_links(struct graph *graph, ifc_type source, struct value value);
void trail_free(struct graph *graph);
