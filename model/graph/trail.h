/* The trail of a graph's latest changes, and the memos that follow it.
 *
 * A memo is something calculated from the graph and kept with it. Its owner reads the trail from
 * the memo's version on, and calculates again only what those steps reach. Undoing leaves steps
 * too, so a memo outlasts rollbacks. */
#pragma once

#include "model/graph/graph.h"

struct trail_step {
    entity_id id;
    uint16_t type;      /* the entity's; or, if it gained or lost a referrer, that one's */
    uint16_t attribute; /* that was set; ATTR_NONE for the whole instance */
    bool is_link;       /* a change to a list leaves only these, for its members */
};

/* The number of steps so far. */
uint64_t trail_version(const struct graph *graph);
/* The steps since a version, until the graph next changes. False if it is too long ago. */
bool trail_since(const struct graph *graph, uint64_t version, const struct trail_step **steps,
                 size_t *count);

struct memo {
    void (*release)(struct memo *memo);
    uint64_t version;
};

enum memo_kind {
    MEMO_PLAN,
    MEMO_POOLS,
    MEMO_KINDS
};

/* Whoever takes a memo out has it alone; another meanwhile gets NULL. Both need the read lock. */
struct memo *trail_take_memo(const struct graph *graph, enum memo_kind kind);
void trail_keep_memo(const struct graph *graph, enum memo_kind kind, struct memo *memo);
