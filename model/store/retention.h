/* What is kept for undoing: deleted projects and replaced models. To purge is to remove them for
 * good. Each function that names a project needs its hold for writing. Purging works on a full
 * disk too. */
#pragma once

#include "model/base/text.h"
#include "model/store/store.h"

/* Marks a project as deleted at that time, in seconds of UTC. With no time it is as good as purged:
 * it can't be restored, and the next purge finishes it. */
bool retention_delete(struct store *held, const char *name, struct stored_project state,
                      int64_t time, const struct stored_receipt *receipt, struct error *error);
bool retention_can_restore(const struct stored_project *state);

struct purge_counts {
    size_t projects, models;
};

#define PURGE_ALL INT64_MAX

/* Purges what was deleted or replaced under a name before that time, and gives its room back. What
 * has a damaged record goes only with PURGE_ALL. `counts` is added to. A dry run only counts. */
bool retention_purge(struct store *held, const char *name, int64_t before, bool is_dry_run,
                     struct purge_counts *counts, struct error *error);

/* The names under which there is something to purge before that time, in scratch memory. */
bool retention_list_expired(struct store *store, int64_t before, struct name_list *names,
                            struct error *error);
