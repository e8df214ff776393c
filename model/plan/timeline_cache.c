#include "model/plan/timeline_cache.h"
#include "model/base/memory.h"

#include <string.h>

/* What a timeline is asked for by. */
struct timeline_key {
    entity_id calendar, also;
    int32_t plain_day;
    bool elapsed;
};

struct cached_timeline {
    struct timeline_key key; /* unless it is a regular one */
    struct timeline timeline;
};

struct cached_calendar {
    int32_t plain_day; /* AS_BASE if it was read as a base */
    const struct calendar *calendar;
};

enum {
    AS_BASE = -1
};

void timeline_cache_clear(struct timeline_cache *cache)
{
    for (size_t i = 0; i < cache->timelines.count; i++)
        timeline_free(&cache->timelines.items[i]->timeline);
    memory_free(cache->timelines.items);
    memory_free(cache->calendars.items);
    for (size_t i = 0; i < cache->rules.count; i++)
        memory_free(cache->rules.items[i]);
    memory_free(cache->rules.items);
    multimap_free(&cache->rules_by_schedule);
    multimap_free(&cache->gapped_by_hash);
    multimap_free(&cache->by_key);
    multimap_free(&cache->regular_by_hash);
    multimap_free(&cache->calendars_by_id);
    arena_free(&cache->arena);
    *cache = (struct timeline_cache){.graph = cache->graph, .budget = cache->budget};
}

/* Each calendar is read once, so those on one base have the very same base. */
static const struct calendar *calendar_of(struct timeline_cache *cache, entity_id id,
                                          int32_t plain_day)
{
    if (!id && plain_day == AS_BASE)
        return NULL;
    const struct set *known = multimap_get(&cache->calendars_by_id, id);
    for (size_t i = 0; i < known->count && cache->calendars.items; i++) {
        const struct cached_calendar *cached = &cache->calendars.items[set_at(known, i)];
        if (cached->plain_day == plain_day)
            return cached->calendar;
    }
    const struct calendar *calendar = NULL;
    if (plain_day == AS_BASE) {
        calendar = calendar_rules_read_base(cache->graph, id);
    } else {
        struct working_time time = {.calendar = id, .plain_day = plain_day};
        const struct calendar *base =
            calendar_of(cache, calendar_rules_base(cache->graph, id), AS_BASE);
        calendar = calendar_rules_read_over(cache->graph, time, base);
    }
    multimap_add(&cache->calendars_by_id, id, cache->calendars.count);
    VECTOR_PUSH(&cache->calendars, ((struct cached_calendar){plain_day, calendar}));
    return calendar;
}

/* `first` may be NULL, and then `last` alone counts; and so may both. */
static struct cached_timeline *add_timeline(struct timeline_cache *cache,
                                            const struct calendar *first,
                                            const struct calendar *last)
{
    struct cached_timeline *cached = scratch_zeroed(sizeof *cached);
    cached->timeline.calendar = first ? first : last;
    cached->timeline.second = first ? last : NULL;
    cached->timeline.budget = &cache->budget;
    VECTOR_PUSH(&cache->timelines, cached);
    return cached;
}

/* The timeline of two calendars without the own exceptions of the last. See timeline.c. */
static struct timeline *regular_timeline(struct timeline_cache *cache, const struct calendar *first,
                                         const struct calendar *last)
{
    uint64_t hash = calendar_hash(last) + (uintptr_t)first;
    const struct set *known = multimap_get(&cache->regular_by_hash, hash);
    for (size_t i = 0; i < known->count && cache->timelines.items; i++) {
        struct timeline *regular = &cache->timelines.items[set_at(known, i)]->timeline;
        const struct calendar *its_first = regular->second ? regular->calendar : NULL;
        const struct calendar *its_last = regular->second ? regular->second : regular->calendar;
        if (its_first == first && calendar_same_but_for_exceptions(its_last, last))
            return regular;
    }
    struct calendar *plain = scratch(sizeof *plain);
    *plain = *last;
    plain->exceptions = (struct calendar_rules){0};
    multimap_add(&cache->regular_by_hash, hash, cache->timelines.count);
    return &add_timeline(cache, first, plain)->timeline;
}

static struct timeline *make_timeline(struct timeline_cache *cache, struct timeline_key key,
                                      uint64_t hash)
{
    struct arena *outer = arena_enter(&cache->arena);
    const struct calendar *own =
        key.elapsed ? NULL : calendar_of(cache, key.calendar, key.plain_day);
    const struct calendar *first = key.also ? own : NULL;
    const struct calendar *last = key.also ? calendar_of(cache, key.also, key.plain_day) : own;
    bool has_its_like = last && (key.also || last->base);
    struct timeline *regular = has_its_like ? regular_timeline(cache, first, last) : NULL;
    multimap_add(&cache->by_key, hash, cache->timelines.count);
    struct cached_timeline *cached = add_timeline(cache, first, last);
    cached->key = key;
    cached->timeline.regular = regular;
    arena_enter(outer);
    return &cached->timeline;
}

struct timeline *timeline_cache_get(struct timeline_cache *cache, struct working_time time,
                                    bool elapsed, entity_id also)
{
    struct timeline_key key = {.calendar = elapsed ? 0 : time.calendar,
                               .also = !elapsed && also == time.calendar ? 0 : also,
                               .plain_day = time.plain_day,
                               .elapsed = elapsed};
    uint64_t hash = key.calendar * 0x9E3779B97F4A7C15U + key.also;
    const struct set *known = multimap_get(&cache->by_key, hash);
    for (size_t i = 0; i < known->count && cache->timelines.items; i++) {
        struct cached_timeline *cached = cache->timelines.items[set_at(known, i)];
        if (cached->key.calendar == key.calendar && cached->key.also == key.also &&
            cached->key.plain_day == key.plain_day && cached->key.elapsed == elapsed)
            return &cached->timeline;
    }
    return make_timeline(cache, key, hash);
}

struct timeline *timeline_cache_less_gaps(struct timeline_cache *cache, struct timeline *whole,
                                          const struct work_period *gaps, size_t count)
{
    if (!count || !whole->calendar)
        return whole;
    size_t size = count * sizeof *gaps;
    uint64_t hash = (uintptr_t)whole + (uint64_t)gaps[0].start;
    const struct set *known = multimap_get(&cache->gapped_by_hash, hash);
    for (size_t i = 0; i < known->count && cache->timelines.items; i++) {
        struct timeline *timeline = &cache->timelines.items[set_at(known, i)]->timeline;
        if (timeline->regular == whole && timeline->gap_count == count &&
            memcmp(timeline->gaps, gaps, size) == 0)
            return timeline;
    }
    struct arena *outer = arena_enter(&cache->arena);
    multimap_add(&cache->gapped_by_hash, hash, cache->timelines.count);
    struct timeline *timeline = &add_timeline(cache, NULL, whole->calendar)->timeline;
    timeline->second = whole->second;
    timeline->regular = whole;
    timeline->gaps = memcpy(scratch(size), gaps, size);
    timeline->gap_count = count;
    arena_enter(outer);
    return timeline;
}

bool timeline_cache_check(const struct timeline_cache *cache, struct error *error)
{
    if (!cache->budget.exhausted)
        return true;
    if (cache->budget.spent > TIMELINE_MAX_EFFORT)
        return FAIL(error, ERROR_LIMIT_EXCEEDED,
                    "The plan needs more days of its calendars than one request may work out. Give "
                    "calendars that are alike one base, and look for a date that is far off.");
    return FAIL(error, ERROR_LIMIT_EXCEEDED,
                "The plan does not fit in the limit of %d years of its calendars. Look for a "
                "calendar with too little working time, a date that is far off, or a huge "
                "duration, work or lag.",
                TIMELINE_MAX_YEARS);
}
