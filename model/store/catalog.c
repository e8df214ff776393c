#include "model/store/catalog.h"

#include <malloc.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    TRIM_BYTES = 32 << 20 /* freed, before the allocator is asked to give them back */
};

struct catalog {
    struct store *store;
    project_summary *summarize;
    pthread_mutex_t mutex;
    void *projects; /* a tsearch() tree of those that are loaded or in use */
    size_t count, bytes;
    struct project *oldest, *newest; /* of those without users */

    struct catalog_limits limits;
    pthread_t sweeper; /* frees projects, so that no request waits for that */
    pthread_cond_t crowded;
    bool is_closing;
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct project *)a)->name, ((const struct project *)b)->name);
}

static void free_project(void *project)
{
    project_free(project);
}

static int64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    return time.tv_sec;
}

static void unlist(struct catalog *catalog, struct project *project)
{
    *(project->older ? &project->older->newer : &catalog->oldest) = project->newer;
    *(project->newer ? &project->newer->older : &catalog->newest) = project->older;
    project->older = project->newer = NULL;
}

static void forget(struct catalog *catalog, struct project *project)
{
    tdelete(project, &catalog->projects, compare_names);
    catalog->count--;
    catalog->bytes -= project->counted;
}

static bool is_crowded(const struct catalog *catalog)
{
    return catalog->bytes > catalog->limits.bytes && catalog->oldest != catalog->newest;
}

static void *sweep(void *context)
{
    struct catalog *catalog = context;
    size_t freed = 0;
    pthread_mutex_lock(&catalog->mutex);
    while (!catalog->is_closing) {
        struct project *project = catalog->oldest;
        if (project &&
            (is_crowded(catalog) || now() - project->used > catalog->limits.idle_seconds)) {
            unlist(catalog, project);
            forget(catalog, project);
            freed += project->counted;
            pthread_mutex_unlock(&catalog->mutex);
            project_free(project);
            pthread_mutex_lock(&catalog->mutex);
        } else if (freed > TRIM_BYTES) {
            freed = 0;
            pthread_mutex_unlock(&catalog->mutex);
            malloc_trim(0);
            pthread_mutex_lock(&catalog->mutex);
        } else {
            pthread_cond_timedwait(&catalog->crowded, &catalog->mutex,
                                   &(struct timespec){.tv_sec = time(NULL) + 2});
        }
    }
    pthread_mutex_unlock(&catalog->mutex);
    return NULL;
}

static void catalog_free(struct catalog *catalog)
{
    tdestroy(catalog->projects, free_project);
    store_close(catalog->store);
    pthread_cond_destroy(&catalog->crowded);
    pthread_mutex_destroy(&catalog->mutex);
    free(catalog);
}

struct catalog *catalog_open(const char *data, struct catalog_limits limits,
                             project_summary *summarize, struct error *error)
{
    struct store *store = store_open(data, error);
    if (!store)
        return NULL;
    struct catalog *catalog = memory_zeroed(sizeof *catalog);
    *catalog = (struct catalog){.store = store, .summarize = summarize, .limits = limits};
    pthread_mutex_init(&catalog->mutex, NULL);
    pthread_cond_init(&catalog->crowded, NULL);
    if (pthread_create(&catalog->sweeper, NULL, sweep, catalog) == 0)
        return catalog;
    catalog_free(catalog);
    error_add(error, ERROR_OUT_OF_MEMORY, NULL, "The server can't start a thread.");
    return NULL;
}

void catalog_close(struct catalog *catalog)
{
    pthread_mutex_lock(&catalog->mutex);
    catalog->is_closing = true;
    pthread_cond_signal(&catalog->crowded);
    pthread_mutex_unlock(&catalog->mutex);
    pthread_join(catalog->sweeper, NULL);
    catalog_free(catalog);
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
    if (!found) {
        found = tsearch(project_new(name, catalog->store, catalog->summarize), &catalog->projects,
                        compare_names);
        catalog->count++;
    } else if (!(*found)->users) {
        unlist(catalog, *found);
    }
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
    size_t footprint = project->footprint;
    catalog->bytes += footprint - project->counted;
    project->counted = footprint;
    if (--project->users == 0 && !project->graph) {
        forget(catalog, project);
        project_free(project);
    } else if (!project->users) {
        project->used = now();
        project->older = catalog->newest;
        *(catalog->newest ? &catalog->newest->newer : &catalog->oldest) = project;
        catalog->newest = project;
    }
    if (is_crowded(catalog))
        pthread_cond_signal(&catalog->crowded);
    pthread_mutex_unlock(&catalog->mutex);
}

void catalog_measure(struct catalog *catalog, size_t *count, size_t *bytes)
{
    pthread_mutex_lock(&catalog->mutex);
    *count = catalog->count;
    *bytes = catalog->bytes;
    pthread_mutex_unlock(&catalog->mutex);
}
