#include "model/time/block.h"

#include <assert.h>

#include "model/base/memory.h"

enum {
    EFFORT_PER_DAY = 20,
    /* A date of one calendar has its own shifts, and what is left of one from the night before. */
    MOST_DATE_SHIFTS = CALENDAR_MAX_SHIFTS + 1,
    MOST_PERIODS = BLOCK_DAYS * 2 * MOST_DATE_SHIFTS
};

/* The day before a block counts too, since its night shift reaches into the block. */
static bool bears_on(const struct calendar_rule *rule, int64_t number)
{
    int64_t first_day = number * BLOCK_DAYS;
    return calendar_rule_may_cover(rule, first_day - 1, first_day + BLOCK_DAYS - 1);
}

bool block_has_own_exception(const struct calendar *calendar, int64_t number)
{
    for (size_t i = 0; i < calendar->exceptions.count; i++) {
        if (bears_on(&calendar->exceptions.items[i], number))
            return true;
    }
    return false;
}

/* Goes through a calendar date by date. It has a copy of the calendar and its bases with only the
 * exceptions that bear on one block, since most of a long list of holidays lie elsewhere. */
struct date_walk {
    struct calendar layers[CALENDAR_MAX_LAYERS];
    size_t layer_count;

    struct working_day own; /* the shifts that start on the date */
    size_t count;
    struct shift shifts[MOST_DATE_SHIFTS]; /* the work on it, from midnight to midnight */
};

static void walk_begin(struct date_walk *walk, const struct calendar *calendar, int64_t number,
                       int64_t *effort)
{
    walk->layer_count = 0;
    walk->own.count = 0;
    for (; calendar; calendar = calendar->base) {
        assert(walk->layer_count < CALENDAR_MAX_LAYERS);
        struct calendar *layer = &walk->layers[walk->layer_count++];
        *layer = (struct calendar){.working = calendar->working,
                                   .base = calendar->base ? layer + 1 : NULL,
                                   .plain_day = calendar->plain_day};
        for (size_t i = 0; i < calendar->exceptions.count; i++) {
            if (bears_on(&calendar->exceptions.items[i], number))
                VECTOR_PUSH(&layer->exceptions, calendar->exceptions.items[i]);
        }
        size_t rules = layer->working.count + layer->exceptions.count;
        *effort += (int64_t)(calendar->exceptions.count + BLOCK_DAYS * (EFFORT_PER_DAY + rules));
    }
}

static void walk_end(struct date_walk *walk)
{
    for (size_t i = 0; i < walk->layer_count; i++)
        memory_free(walk->layers[i].exceptions.items);
}

/* The walk must be at the day before. Without a calendar, work never stops. */
static void walk_to(struct date_walk *walk, int64_t day)
{
    walk->count = 0;
    if (!walk->layer_count) {
        walk->shifts[walk->count++] = (struct shift){0, SECONDS_PER_DAY};
        return;
    }
    int32_t night_end = walk->own.count ? walk->own.shifts[walk->own.count - 1].end : 0;
    if (night_end > SECONDS_PER_DAY)
        walk->shifts[walk->count++] = (struct shift){0, night_end - SECONDS_PER_DAY};
    calendar_day(walk->layers, day, &walk->own);
    for (size_t i = 0; i < walk->own.count; i++) {
        struct shift shift = walk->own.shifts[i];
        shift.end = (int32_t)earlier(shift.end, SECONDS_PER_DAY);
        struct shift *last = walk->count ? &walk->shifts[walk->count - 1] : NULL;
        if (last && shift.start <= last->end)
            last->end = (int32_t)later(last->end, shift.end);
        else
            walk->shifts[walk->count++] = shift;
    }
}

struct periods {
    size_t count;
    struct block_period items[MOST_PERIODS];
};

static void add_period(struct periods *periods, int32_t start, int32_t end)
{
    if (start >= end)
        return;
    if (periods->count && periods->items[periods->count - 1].end == start) {
        periods->items[periods->count - 1].end = end;
        return;
    }
    assert(periods->count < MOST_PERIODS);
    periods->items[periods->count++] = (struct block_period){start, end, 0};
}

/* The times of a date at which both work. */
static void add_overlaps(struct periods *periods, int32_t midnight, const struct date_walk *first,
                         const struct date_walk *second)
{
    for (size_t i = 0; i < first->count; i++) {
        for (size_t j = 0; j < second->count; j++) {
            int64_t start = later(first->shifts[i].start, second->shifts[j].start);
            int64_t end = earlier(first->shifts[i].end, second->shifts[j].end);
            add_period(periods, midnight + (int32_t)start, midnight + (int32_t)end);
        }
    }
}

static struct block *block_of(const struct periods *periods)
{
    struct block *block = memory_zeroed(sizeof *block + periods->count * sizeof *block->periods);
    block->count = (uint16_t)periods->count;
    for (size_t i = 0; i < periods->count; i++) {
        block->periods[i] = periods->items[i];
        block->periods[i].work_before = block->work;
        block->work += periods->items[i].end - periods->items[i].start;
    }
    uint16_t period = 0;
    for (int32_t day = 0; day < BLOCK_DAYS; day++) {
        while (period < block->count && block->periods[period].end <= day * SECONDS_PER_DAY)
            period++;
        block->first_of_day[day] = period;
    }
    return block;
}

struct block *block_unroll(const struct calendar *calendar, const struct calendar *second,
                           int64_t number, int64_t *effort)
{
    struct date_walk first_walk;
    struct date_walk second_walk;
    struct periods periods;
    periods.count = 0;
    walk_begin(&first_walk, calendar, number, effort);
    walk_begin(&second_walk, second, number, effort);
    for (int32_t day = -1; day < BLOCK_DAYS; day++) {
        walk_to(&first_walk, number * BLOCK_DAYS + day);
        walk_to(&second_walk, number * BLOCK_DAYS + day);
        if (day >= 0)
            add_overlaps(&periods, day * SECONDS_PER_DAY, &first_walk, &second_walk);
    }
    walk_end(&first_walk);
    walk_end(&second_walk);
    return block_of(&periods);
}

struct block *block_without(const struct block *block, int32_t from, int32_t to)
{
    struct periods periods;
    periods.count = 0;
    for (size_t i = 0; i < block->count && periods.count + 2 <= MOST_PERIODS; i++) {
        const struct block_period *period = &block->periods[i];
        add_period(&periods, period->start, (int32_t)earlier(period->end, from));
        add_period(&periods, (int32_t)later(period->start, to), period->end);
    }
    return block_of(&periods);
}

size_t block_period_after(const struct block *block, int32_t second)
{
    assert(second >= 0 && second < BLOCK_SECONDS);
    size_t index = block->first_of_day[second / SECONDS_PER_DAY];
    while (index < block->count && block->periods[index].end <= second)
        index++;
    return index;
}

int32_t block_work_before(const struct block *block, int32_t second)
{
    size_t index = block_period_after(block, second);
    if (index == block->count)
        return block->work;
    const struct block_period *period = &block->periods[index];
    return period->work_before + (int32_t)later(second - period->start, 0);
}

int32_t block_second_after(const struct block *block, int32_t work)
{
    assert(work >= 0 && work < block->work);
    const struct block_period *period = block->periods;
    for (size_t left = block->count; left > 1; left -= left / 2) {
        const struct block_period *middle = period + left / 2;
        period = middle->work_before <= work ? middle : period;
    }
    return period->start + work - period->work_before;
}
