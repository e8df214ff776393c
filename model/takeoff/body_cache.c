#include "model/takeoff/body_cache.h"

#include <pthread.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/set.h"
#include "model/base/unwind.h"
#include "model/graph/trail.h"
#include "model/takeoff/forms.h"

/* All the products of a model together get that many steps. A small file could otherwise show one
 * costly shape a million times. */
enum {
    STEPS_FOR_ANY_MODEL = 25 * GEOMETRY_MAX_STEPS,
    STEPS_FOR_A_BYTE = 20
};

struct body_cache {
    struct memo memo;
    struct geometry start; /* the model's units */
    int64_t steps_left;
    struct multimap positions[FORM_UPRIGHT + 1]; /* by product or by map */
    VECTOR(struct body) bodies;
};

/* A reader that found the memo taken would start an empty one, and put that in its place. So
 * readers take turns, for as long as a lookup lasts. */
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

static void release(struct memo *memo)
{
    struct body_cache *cache = (struct body_cache *)memo;
    for (size_t i = 0; i < COUNT_OF(cache->positions); i++)
        multimap_free(&cache->positions[i]);
    memory_free(cache->bodies.items);
    memory_free(cache);
}

/* No request writes geometry, but one may delete an opening or a part, or undo that. */
static bool is_current(const struct graph *graph, const struct body_cache *cache)
{
    const struct trail_step *steps = NULL;
    size_t count = 0;
    if (!trail_since(graph, cache->memo.version, &steps, &count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (schema_is_any(graph_schema(graph), steps[i].type,
                          IFC_TYPES(IfcRelDecomposes, IfcRepresentationItem, IfcRepresentation,
                                    IfcProductRepresentation, IfcObjectPlacement,
                                    IfcUnitAssignment)) &&
            steps[i].type != IfcRelNests)
            return false;
    }
    return true;
}

/* put_back() must follow. Without `start`, gives NULL if there is none. */
static struct body_cache *take(const struct graph *graph, const struct geometry *start)
{
    unwind_shield();
    pthread_mutex_lock(&turn);
    struct body_cache *cache = (struct body_cache *)trail_take_memo(graph, MEMO_BODIES);
    if (cache && !is_current(graph, cache)) {
        release(&cache->memo);
        cache = NULL;
    }
    if (!cache && start) {
        cache = memory_zeroed(sizeof *cache);
        cache->memo.release = release;
        cache->start = *start;
        cache->steps_left =
            STEPS_FOR_ANY_MODEL + STEPS_FOR_A_BYTE * (int64_t)graph_blob(graph)->length;
    }
    return cache;
}

/* The cache was no part of the attempt, so it is guarded just to be handed over. */
static void put_back(const struct graph *graph, struct body_cache *cache)
{
    unwind_unshield();
    if (cache) {
        cache->memo.version = trail_version(graph);
        unwind_guard(cache, NULL);
        trail_keep_memo(graph, MEMO_BODIES, &cache->memo);
    }
    pthread_mutex_unlock(&turn);
}

struct lookup {
    bool is_found, is_exhausted;
    struct body body;
    struct geometry start; /* has no graph if there is no cache yet */
};

static struct lookup look_up(const struct graph *graph, entity_id key, enum form form)
{
    struct lookup lookup = {0};
    struct body_cache *cache = take(graph, NULL);
    if (cache) {
        size_t position = multimap_position(&cache->positions[form], key);
        lookup.is_found = position != NO_INDEX;
        if (lookup.is_found)
            lookup.body = cache->bodies.items[position];
        lookup.is_exhausted = cache->steps_left <= 0;
        lookup.start = cache->start;
    }
    put_back(graph, cache);
    return lookup;
}

static struct body measure(const struct graph *graph, entity_id product, enum form form)
{
    entity_id map = body_shared_map(graph, product);
    struct lookup lookup = look_up(graph, map ? map : product, form);
    struct geometry start = lookup.start.graph ? lookup.start : geometry_begin(graph);
    struct geometry geometry = start;
    if (lookup.is_exhausted)
        geometry_fail(&geometry, 0, "was not measured, since the model's has taken too long");
    struct body body = lookup.is_found ? lookup.body : body_measure(&geometry, product);

    struct body_cache *cache = take(graph, &start);
    cache->steps_left -= start.steps_left - geometry.steps_left;
    multimap_place(&cache->positions[form], product, cache->bodies.count);
    if (map)
        multimap_place(&cache->positions[form], map, cache->bodies.count);
    VECTOR_PUSH(&cache->bodies, body);
    put_back(graph, cache);
    return body;
}

struct body body_of(const struct graph *graph, entity_id product)
{
    unwind_check();
    struct arena mark = scratch_mark();
    enum form form = form_of(graph, product);
    struct lookup lookup = look_up(graph, product, form);
    if (!lookup.is_found)
        lookup.body = body_exists(graph, product) ? measure(graph, product, form) : BODY_NONE;
    scratch_rewind(mark);
    return lookup.body;
}
