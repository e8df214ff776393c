/* The projects of one store, by name. Any thread may call.
 *
 * A project that nobody is using leaves memory after a while, and sooner, least recently used
 * first, when all together exceed a budget. The one that was used last is kept whatever its size,
 * unless a request needs the memory. The catalog also purges what has been kept long enough.
 */
#pragma once

#include "model/store/project.h"

struct catalog;

struct catalog_limits {
    size_t bytes;
    int64_t idle_seconds;
    int64_t retention_days; /* of deleted projects and replaced models */
};

struct catalog *catalog_open(const char *data, struct catalog_limits limits,
                             project_summary *summarize, struct error *error);
/* No project may be in use. */
void catalog_close(struct catalog *catalog);
struct store *catalog_store(const struct catalog *catalog);

/* The one struct project for a name, whether or not such a project exists. It never waits for the
 * disk, and stays valid until it is released. An attempt that calls it guards that itself. */
struct project *catalog_acquire(struct catalog *catalog, const char *name);
void catalog_release(struct catalog *catalog, struct project *project);

/* Purges what was deleted or replaced more than the retention before that time. */
void catalog_purge_expired(struct catalog *catalog, int64_t time);

/* The projects in memory, and about how many bytes they take. */
void catalog_measure(struct catalog *catalog, size_t *count, size_t *bytes);
