/* The projects of one store, by name. Any thread may call. */
#pragma once

#include "model/store/project.h"

struct catalog;

struct catalog *catalog_open(const char *folder, project_summary *summarize, struct error *error);
/* No project may be in use. */
void catalog_close(struct catalog *catalog);
struct store *catalog_store(const struct catalog *catalog);

/* The one struct project for a name, whether or not such a project exists. It never waits for the
 * disk, and stays valid until it is released. */
struct project *catalog_acquire(struct catalog *catalog, const char *name);
void catalog_release(struct catalog *catalog, struct project *project);
