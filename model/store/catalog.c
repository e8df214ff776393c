#include "model/store/catalog.h"
#include "model/base/budget.h"
#include "model/base/clock.h"
#include "model/base/memory.h"
#include "model/base/notice.h"

#include <malloc.h>
#include <search.h>
#include <string.h>
#include <time.h>

enum {
    TRIM_BYTES = 32 << 20, /* freed, before the allocator is asked to give them back */
    PURGE_SECONDS = 600    /* between two looks for what has expired */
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
    return clock_milliseconds() / 1000;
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

/* With the mutex held, which it lets go meanwhile. Gives about how many bytes that freed. */
static size_t unload_oldest(struct catalog *catalog)
{
    struct project *project = catalog->oldest;
    size_t bytes = project->counted;
    unlist(catalog, project);
    forget(catalog, project);
    pthread_mutex_unlock(&catalog->mutex);
    project_free(project);
    budget_flush();
    pthread_mutex_lock(&catalog->mutex);
    return bytes;
}

/* For work that is short of memory. */
static bool relieve(void *context)
{
    struct catalog *catalog = context;
    pthread_mutex_lock(&catalog->mutex);
    bool has_idle = catalog->oldest;
    size_t freed = has_idle ? unload_oldest(catalog) : 0;
    pthread_mutex_unlock(&catalog->mutex);
    if (freed > TRIM_BYTES)
        malloc_trim(0);
    return has_idle;
}

static void purge_project(struct catalog *catalog, const char *name, int64_t before)
{
    struct project *project = catalog_acquire(catalog, name);
    struct purge_counts counts = {0};
    struct error error = {0};
    if (project_begin_change(project, &error)) {
        project_purge(project, before, false, &counts, &error);
        project_end_change(project);
    }
    catalog_release(catalog, project);
    if (error.code)
        notice("What \"%s\" no longer needs to keep was not purged: %s", name,
               error.faults[0].detail);
    else if (counts.projects || counts.models)
        notice(
            "Purged after their retention, under \"%s\": deleted projects %zu, replaced models %zu",
            name, counts.projects, counts.models);
}

void catalog_purge_expired(struct catalog *catalog, int64_t time)
{
    struct arena arena = {0};
    struct arena *outer = arena_enter(&arena);
    int64_t before = time + 1 - catalog->limits.retention_days * 86400;
    struct name_list names = {0};
    retention_list_expired(catalog->store, before, &names, &(struct error){0});
    for (size_t i = 0; i < names.count; i++)
        purge_project(catalog, names.items[i], before);
    arena_enter(outer);
    arena_free(&arena);
}

static void *sweep(void *context)
{
    struct catalog *catalog = context;
    size_t freed = 0;
    int64_t purged = now();
    pthread_mutex_lock(&catalog->mutex);
    while (!catalog->is_closing) {
        const struct project *oldest = catalog->oldest;
        if (oldest &&
            (is_crowded(catalog) || now() - oldest->used > catalog->limits.idle_seconds)) {
            freed += unload_oldest(catalog);
        } else if (freed > TRIM_BYTES) {
            freed = 0;
            pthread_mutex_unlock(&catalog->mutex);
            malloc_trim(0);
            pthread_mutex_lock(&catalog->mutex);
        } else if (now() - purged >= PURGE_SECONDS) {
            pthread_mutex_unlock(&catalog->mutex);
            catalog_purge_expired(catalog, time(NULL));
            purged = now();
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
    budget_set_relief(NULL, NULL);
    tdestroy(catalog->projects, free_project);
    store_close(catalog->store);
    pthread_cond_destroy(&catalog->crowded);
    pthread_mutex_destroy(&catalog->mutex);
    memory_free(catalog);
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
    budget_set_relief(relieve, catalog);
    catalog_purge_expired(catalog, time(NULL));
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

static struct project *add_project(struct catalog *catalog, const char *name)
{
    struct project *project = project_new(name, catalog->store, catalog->summarize);
    for (int attempt = 0; !tsearch(project, &catalog->projects, compare_names); attempt++)
        budget_recover(attempt);
    catalog->count++;
    return project;
}

struct project *catalog_acquire(struct catalog *catalog, const char *name)
{
    struct project key = {.name = (char *)name};
    unwind_shield();
    pthread_mutex_lock(&catalog->mutex);
    struct project **found = tfind(&key, &catalog->projects, compare_names);
    struct project *project = found ? *found : add_project(catalog, name);
    if (found && !project->users)
        unlist(catalog, project);
    project->users++;
    pthread_mutex_unlock(&catalog->mutex);
    unwind_unshield();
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
