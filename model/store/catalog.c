#include "model/store/catalog.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

struct catalog {
    struct store *store;
    project_summary *summarize;
    pthread_mutex_t mutex;
    void *projects; /* a tsearch() tree of those that are loaded or in use */
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct project *)a)->name, ((const struct project *)b)->name);
}

static void free_project(void *project)
{
    project_free(project);
}

struct catalog *catalog_open(const char *folder, project_summary *summarize, struct error *error)
{
    struct store *store = store_open(folder, error);
    if (!store)
        return NULL;
    struct catalog *catalog = memory_zeroed(sizeof *catalog);
    catalog->store = store;
    catalog->summarize = summarize;
    pthread_mutex_init(&catalog->mutex, NULL);
    return catalog;
}

void catalog_close(struct catalog *catalog)
{
    tdestroy(catalog->projects, free_project);
    store_close(catalog->store);
    pthread_mutex_destroy(&catalog->mutex);
    free(catalog);
}

struct store *catalog_store(const struct catalog *catalog)
{
    return catalog->store;
}

struct project *catalog_acquire(struct catalog *catalog, const char *name)
{
    struct project key = {.name = (char *)name};
    pthread_mutex_lock(&catalog->mutex);
    struct project **found = tfind(&key, &catalog->projects, compare_names);
    if (!found)
        found = tsearch(project_new(name, catalog->store, catalog->summarize), &catalog->projects,
                        compare_names);
    if (!found)
        abort(); /* out of memory */
    struct project *project = *found;
    project->users++;
    pthread_mutex_unlock(&catalog->mutex);
    return project;
}

void catalog_release(struct catalog *catalog, struct project *project)
{
    pthread_mutex_lock(&catalog->mutex);
    if (--project->users == 0 && !project->graph) {
        tdelete(project, &catalog->projects, compare_names);
        project_free(project);
    }
    pthread_mutex_unlock(&catalog->mutex);
}
