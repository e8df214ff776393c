#include "model/engine/levelling/supply.h"
#include "model/base/memory.h"

#include <math.h>
#include <string.h>

void supply_free(struct supply *supply)
{
    memory_free(supply->times);
    memory_free(supply->left);
}

static void make_room(struct supply *supply, size_t count)
{
    if (supply->times && count <= supply->room)
        return;
    supply->room = 2 * count;
    supply->times = memory_resize(supply->times, (supply->room + 1) * sizeof *supply->times);
    supply->left = memory_resize(supply->left, supply->room * sizeof *supply->left);
}

void supply_start(struct supply *supply, struct amounts amounts)
{
    supply->count = 1;
    make_room(supply, supply->count);
    supply->times[0] = -4 * FAR_OFF;
    supply->times[1] = 4 * FAR_OFF;
    supply->left[0] = amounts;
}

void supply_copy(struct supply *to, const struct supply *from)
{
    to->count = from->count;
    make_room(to, to->count);
    to->is_mixed = from->is_mixed;
    to->timeline = from->timeline;
    memcpy(to->times, from->times, (from->count + 1) * sizeof *to->times);
    memcpy(to->left, from->left, from->count * sizeof *to->left);
}

struct supply supply_mirrored(const struct supply *supply, struct timeline *timeline)
{
    struct supply mirror = {0};
    supply_copy(&mirror, supply);
    mirror.timeline = timeline;
    for (size_t i = 0; i < supply->count; i++) {
        mirror.times[i] = -supply->times[supply->count - i];
        mirror.left[i] = supply->left[supply->count - 1 - i];
    }
    return mirror;
}

struct amounts supply_most(const struct supply *supply)
{
    struct amounts most = {0};
    for (size_t step = 0; step < supply->count; step++) {
        for (size_t lane = 0; lane < SUPPLY_LANES; lane++)
            most.of[lane] = fmax(most.of[lane], supply->left[step].of[lane]);
    }
    return most;
}

static size_t step_at(const struct supply *supply, int64_t time)
{
    size_t step = 0;
    for (size_t left = supply->count; left > 1; left -= left / 2)
        step += supply->times[step + left / 2] <= time ? left / 2 : 0;
    return step;
}

/* Makes a step begin at `time`, which lies in `step`, and gives that. */
static size_t split(struct supply *supply, size_t step, int64_t time)
{
    if (supply->times[step] == time)
        return step;
    make_room(supply, supply->count + 1);
    size_t later_steps = supply->count - step;
    supply->count++;
    memmove(supply->times + step + 2, supply->times + step + 1,
            later_steps * sizeof *supply->times);
    memmove(supply->left + step + 1, supply->left + step, later_steps * sizeof *supply->left);
    supply->times[step + 1] = time;
    return step + 1;
}

void supply_set(struct supply *supply, int64_t time, size_t lane, double amount)
{
    for (size_t step = split(supply, step_at(supply, time), time); step < supply->count; step++)
        supply->left[step].of[lane] = amount;
}

/* Without branches, since which pool runs short can't be foreseen. */
static bool lacks(const struct amounts *left, const struct amounts *needs)
{
    int any = 0;
    for (size_t i = 0; i < SUPPLY_LANES; i++)
        any |= left->of[i] < needs->of[i];
    return any;
}

/* Walks the steps and the timeline's periods side by side. A step that lacks what is needed matters
 * only if some working time lies in it; the search then starts again where it ends. */
static int64_t find_among_moments(const struct supply *supply, struct timeline *timeline,
                                  int64_t position, int64_t length, const struct amounts *needs,
                                  int64_t latest)
{
    const struct work_period *period = timeline_frozen_period(timeline, position);
    int64_t reached = position;
    for (size_t step = step_at(supply, timeline_start(timeline, position)); position <= latest;
         step++) {
        while (period + 1 < timeline->periods + timeline->period_count &&
               period[1].start <= supply->times[step + 1])
            period++;
        int64_t end = period_position(period, supply->times[step + 1]);
        if (end > reached && lacks(&supply->left[step], needs))
            position = end;
        else if (end >= position + length)
            return position;
        reached = end;
    }
    return FAR_OFF;
}

int64_t supply_find(const struct supply *supply, struct timeline *timeline, int64_t position,
                    int64_t length, const struct amounts *needs, int64_t latest)
{
    if (supply->is_mixed && timeline)
        return find_among_moments(supply, timeline, position, length, needs, latest);
    for (size_t step = step_at(supply, position); position <= latest; step++) {
        int64_t end = supply->times[step + 1];
        int64_t mask = -(int64_t)lacks(&supply->left[step], needs);
        position += (end - position) & mask;
        if (end >= position + length)
            return position;
    }
    return FAR_OFF;
}

static void take_between(struct supply *supply, int64_t from, int64_t to, struct amounts usage)
{
    for (size_t step = split(supply, step_at(supply, from), from); supply->times[step] < to;
         step++) {
        if (supply->times[step + 1] > to)
            split(supply, step, to);
        for (size_t i = 0; i < SUPPLY_LANES; i++)
            supply->left[step].of[i] -= usage.of[i];
    }
}

void supply_take(struct supply *supply, struct timeline *timeline, int64_t position, int64_t length,
                 const struct amounts *usage)
{
    if (!supply->is_mixed || !timeline) {
        take_between(supply, position, position + length, *usage);
        return;
    }
    for (const struct work_period *period = timeline_frozen_period(timeline, position); length > 0;
         period++) {
        int64_t from = period->start + later(position - period->position, 0);
        int64_t to = earlier(period->end, from + length);
        take_between(supply, from, to, *usage);
        length -= to - from;
    }
}
