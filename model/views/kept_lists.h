/* Lists that clients are paging through, kept with the graph until it changes. So a list is
 * gathered and sorted once, and not for each page. Needs the read lock from take to return. */
#pragma once

#include "model/base/arena.h"
#include "model/graph/graph.h"
#include "model/views/listing.h"

struct kept_list {
    const char *name;       /* says what it is a list of, and in what order */
    struct arena arena;     /* for all that is in `listing` */
    struct listing listing; /* zeroed while it is new */
};

struct kept_lists;

struct kept_lists *kept_lists_take(const struct graph *graph);
void kept_lists_return(struct kept_lists *lists);

/* The one of that name, or a new one, which may take the place of the oldest. */
struct kept_list *kept_lists_find(struct kept_lists *lists, const char *name);
/* Of the one that was found last. */
void kept_lists_drop_latest(struct kept_lists *lists);
