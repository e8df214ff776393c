/* What a graph holds for trail.h: the steps of its latest changes, and its memos. */
#pragma once

#include "model/base/lists.h"

struct trail_step {
    entity_id id;
    uint16_t type;      /* the entity's; or, if it gained or lost a referrer, that one's */
    uint16_t attribute; /* that was set; ATTR_NONE for the whole instance */
    bool is_link;       /* a change to a list leaves only these, for its members */
};

struct memo {
    void (*release)(struct memo *memo);
    uint64_t version;
    bool is_sealed; /* see trail_seal_memo() */
};

enum memo_kind {
    MEMO_PLAN,
    MEMO_POOLS,
    MEMO_POOL_TREES,
    MEMO_FORECAST,
    MEMO_TIMELINES,
    MEMO_BODIES,
    MEMO_LISTS,
    MEMO_KINDS
};
