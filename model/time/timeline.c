/* A timeline is a run of blocks without gaps, each with the position of its start. The run grows at
 * either end, and positions count from the first block that was asked for, so those that were given
 * out stay true.
 *
 * A worker's calendar mostly says the same as those of the others: the company's, but for some days
 * of leave. All such timelines have one `regular` timeline, and point to its blocks wherever their
 * own exceptions don't bear. So a calendar costs what its exceptions cost. */
#include "model/time/timeline.h"
#include "model/base/memory.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum {
    MOST_BLOCKS = 366 * TIMELINE_MAX_YEARS / BLOCK_DAYS + 1,
    YEAR_2 = -718797,
    YEAR_9999 = 2932532,
    EFFORT_PER_BORROWED_BLOCK = 20
};

void timeline_free(struct timeline *timeline)
{
    for (size_t i = 0; i < timeline->own_blocks.count; i++)
        memory_free(timeline->own_blocks.items[i]);
    memory_free(timeline->own_blocks.items);
    memory_free(timeline->blocks);
}

static bool can_be_written(int64_t moment)
{
    return moment >= (int64_t)YEAR_2 * SECONDS_PER_DAY &&
           moment < (int64_t)YEAR_9999 * SECONDS_PER_DAY;
}

static int64_t end_block(const struct timeline *timeline)
{
    return timeline->first_block + (int64_t)timeline->block_count;
}

static const struct placed_block *block_at(struct timeline *timeline, int64_t moment);

/* The timelines that borrow from one may lie further apart than any of them may be long. */
static bool can_lend(const struct timeline *regular, int64_t number)
{
    int64_t first = regular->block_count ? earlier(regular->first_block, number) : number;
    int64_t end = regular->block_count ? later(end_block(regular), number + 1) : number;
    return end - first <= MOST_BLOCKS && can_be_written(number * BLOCK_SECONDS);
}

static const struct block *hours_less_gaps(struct timeline *timeline, int64_t number)
{
    static const struct block no_hours;
    int64_t start = number * BLOCK_SECONDS;
    const struct placed_block *lent = block_at(timeline->regular, start);
    const struct block *hours = lent ? lent->hours : &no_hours;
    timeline->budget->spent += EFFORT_PER_BORROWED_BLOCK + (int64_t)timeline->gap_count;
    for (size_t i = 0; i < timeline->gap_count; i++) {
        int64_t from = later(timeline->gaps[i].start - start, 0);
        int64_t to = earlier(timeline->gaps[i].end - start, BLOCK_SECONDS);
        if (from >= to)
            continue;
        struct block *less = block_without(hours, (int32_t)from, (int32_t)to);
        VECTOR_PUSH(&timeline->own_blocks, less);
        hours = less;
    }
    return hours;
}

static const struct block *hours_of(struct timeline *timeline, int64_t number)
{
    if (timeline->gap_count)
        return hours_less_gaps(timeline, number);
    const struct calendar *own = timeline->second ? timeline->second : timeline->calendar;
    if (timeline->regular && can_lend(timeline->regular, number) &&
        !block_has_own_exception(own, number)) {
        timeline->budget->spent += EFFORT_PER_BORROWED_BLOCK + (int64_t)own->exceptions.count;
        const struct placed_block *lent = block_at(timeline->regular, number * BLOCK_SECONDS);
        if (lent)
            return lent->hours;
    }
    struct block *block =
        block_unroll(timeline->calendar, timeline->second, number, &timeline->budget->spent);
    VECTOR_PUSH(&timeline->own_blocks, block);
    return block;
}

static bool is_affordable(struct timeline_budget *budget)
{
    if (budget->spent > TIMELINE_MAX_EFFORT)
        budget->exhausted = true;
    return !budget->exhausted;
}

static void grow_forwards(struct timeline *timeline, size_t more)
{
    size_t count = timeline->block_count + more;
    timeline->blocks = memory_resize(timeline->blocks, count * sizeof *timeline->blocks);
    while (timeline->block_count < count && is_affordable(timeline->budget)) {
        const struct block *hours = hours_of(timeline, end_block(timeline));
        timeline->blocks[timeline->block_count++] =
            (struct placed_block){timeline->end_position, hours};
        timeline->end_position += hours->work;
    }
}

static void grow_backwards(struct timeline *timeline, size_t more)
{
    size_t size = sizeof *timeline->blocks;
    struct placed_block *blocks = memory_resize(NULL, (timeline->block_count + more) * size);
    memcpy(blocks + more, timeline->blocks, timeline->block_count * size);
    for (; more && is_affordable(timeline->budget); more--) {
        const struct block *hours = hours_of(timeline, timeline->first_block - 1);
        blocks[more - 1] = (struct placed_block){blocks[more].position - hours->work, hours};
        timeline->first_block--;
        timeline->block_count++;
    }
    /* If the budget ran out, the front is still empty. */
    memmove(blocks, blocks + more, timeline->block_count * size);
    memory_free(timeline->blocks);
    timeline->blocks = blocks;
}

/* Grows up to the block of a moment, and by a quarter at least, so that copying stays cheap. */
static bool grow_to(struct timeline *timeline, int64_t moment)
{
    int64_t number = block_number(moment);
    if (!timeline->block_count)
        timeline->first_block = number;
    bool is_backwards = number < timeline->first_block;
    int64_t needed =
        is_backwards ? timeline->first_block - number : number + 1 - end_block(timeline);
    int64_t allowed = MOST_BLOCKS - (int64_t)timeline->block_count;
    if (needed > allowed || !can_be_written(moment))
        timeline->budget->exhausted = true;
    if (!is_affordable(timeline->budget))
        return false;
    int64_t more = later(needed, (int64_t)timeline->block_count / 4);
    /* What is unrolled ahead must not use up the years that may be asked for at the other end. */
    if (more > allowed / 2)
        more = needed;
    if (is_backwards)
        grow_backwards(timeline, (size_t)more);
    else
        grow_forwards(timeline, (size_t)more);
    return !timeline->budget->exhausted;
}

/* NULL if the budget is exhausted. Valid until the timeline is asked again. */
static const struct placed_block *block_at(struct timeline *timeline, int64_t moment)
{
    int64_t number = block_number(moment);
    bool is_there = number >= timeline->first_block && number < end_block(timeline);
    if (!is_there && !grow_to(timeline, moment))
        return NULL;
    return &timeline->blocks[number - timeline->first_block];
}

static int32_t second_in_block(int64_t moment)
{
    return (int32_t)(moment - block_number(moment) * BLOCK_SECONDS);
}

const struct work_period *timeline_frozen_period(const struct timeline *timeline, int64_t position)
{
    assert(timeline->period_count);
    const struct work_period *period = timeline->periods;
    for (size_t left = timeline->period_count; left > 1; left -= left / 2) {
        const struct work_period *middle = period + left / 2;
        period = middle->position <= position ? middle : period;
    }
    return period;
}

static int64_t frozen_position(const struct timeline *timeline, int64_t moment)
{
    const struct work_period *period = timeline->periods;
    for (size_t left = timeline->period_count; left > 1; left -= left / 2) {
        const struct work_period *middle = period + left / 2;
        period = middle->start <= moment ? middle : period;
    }
    return period_position(period, moment);
}

int64_t timeline_find_position(struct timeline *timeline, int64_t moment)
{
    if (timeline->period_count)
        return frozen_position(timeline, moment);
    if (!timeline->calendar)
        return moment;
    const struct placed_block *block = block_at(timeline, moment);
    return block ? block->position + block_work_before(block->hours, second_in_block(moment)) : 0;
}

/* Grows until the work after a position is on the timeline. */
static bool reach_position(struct timeline *timeline, int64_t position)
{
    bool grew = true;
    while (grew && timeline->block_count && position < timeline->blocks[0].position)
        grew = grow_to(timeline, timeline->first_block * BLOCK_SECONDS - 1);
    while (grew && (position >= timeline->end_position || !timeline->block_count))
        grew = grow_to(timeline, end_block(timeline) * BLOCK_SECONDS);
    return grew && position >= timeline->blocks[0].position;
}

int64_t timeline_find_start(struct timeline *timeline, int64_t position)
{
    if (timeline->period_count) {
        const struct work_period *period = timeline_frozen_period(timeline, position);
        return period->start + position - period->position;
    }
    if (!timeline->calendar) {
        if (can_be_written(position))
            return position;
        timeline->budget->exhausted = true;
        return 0;
    }
    if (!reach_position(timeline, position))
        return timeline->first_block * BLOCK_SECONDS;
    const struct placed_block *block = timeline->blocks;
    for (size_t left = timeline->block_count; left > 1; left -= left / 2) {
        const struct placed_block *middle = block + left / 2;
        block = middle->position <= position ? middle : block;
    }
    int64_t number = timeline->first_block + (block - timeline->blocks);
    int64_t moment = number * BLOCK_SECONDS +
                     block_second_after(block->hours, (int32_t)(position - block->position));
    if (!can_be_written(moment))
        timeline->budget->exhausted = true;
    return moment;
}

void timeline_require(struct timeline *timeline, int64_t moment)
{
    if (timeline->calendar)
        block_at(timeline, moment);
    else if (!can_be_written(moment))
        timeline->budget->exhausted = true;
}

int64_t timeline_between(struct timeline *timeline, int64_t from, int64_t to)
{
    int64_t first = timeline_position(timeline, from);
    int64_t last = timeline_position(timeline, to);
    bool is_exhausted = timeline && timeline->budget && timeline->budget->exhausted;
    return is_exhausted ? 0 : last - first;
}

int64_t timeline_next_start(struct timeline *timeline, int64_t moment)
{
    if (moment == NO_TIME)
        return NO_TIME;
    return timeline_start(timeline, timeline_position(timeline, moment));
}

bool timeline_next_period(struct timeline *timeline, int64_t from, int64_t to,
                          struct work_period *period)
{
    assert(!timeline->period_count);
    *period = (struct work_period){from, to, 0};
    if (!timeline->calendar)
        return from < to;
    while (from < to) {
        const struct placed_block *block = block_at(timeline, from);
        if (!block)
            return false;
        int64_t block_start = from - second_in_block(from);
        size_t index = block_period_after(block->hours, second_in_block(from));
        if (index < block->hours->count) {
            period->start = later(from, block_start + block->hours->periods[index].start);
            period->end = earlier(to, block_start + block->hours->periods[index].end);
            return period->start < period->end;
        }
        from = block_start + BLOCK_SECONDS;
    }
    return false;
}

struct usual_lengths timeline_lengths(struct timeline *timeline)
{
    if (!timeline || !timeline->calendar)
        return (struct usual_lengths){SECONDS_PER_DAY, (int64_t)7 * SECONDS_PER_DAY};
    if (timeline->regular)
        return timeline_lengths(timeline->regular);
    if (!timeline->usual.day)
        timeline->usual =
            calendar_usual_lengths(timeline->second ? timeline->second : timeline->calendar);
    return timeline->usual;
}

int64_t timeline_seconds(struct timeline *timeline, struct duration duration)
{
    if (!duration_has_days(duration))
        return llround(duration.seconds);
    struct usual_lengths usual = timeline_lengths(timeline);
    bool is_clock = !timeline || !timeline->calendar;
    double month = is_clock ? 30 * (double)usual.day : 4 * (double)usual.week;
    return llround(duration.seconds + duration.days * (double)usual.day +
                   duration.weeks * (double)usual.week + duration.months * month);
}

const char *timeline_format(struct timeline *timeline, int64_t seconds)
{
    return duration_format_working(seconds, timeline_lengths(timeline).day);
}

/* MS Project and P6 cut a night shift in two at midnight. Its second half is the first work of the
 * day, if that ends by noon and a rest of six hours follows. */
static int32_t second_half(const struct calendar *calendar, int64_t day)
{
    struct working_day hours = {0};
    calendar_day(calendar, day, &hours);
    size_t last = 0;
    while (last + 1 < hours.count &&
           hours.shifts[last + 1].start - hours.shifts[last].end < 6 * SECONDS_PER_HOUR)
        last++;
    bool is_half =
        hours.count && hours.shifts[0].start == 0 && hours.shifts[last].end <= SECONDS_PER_DAY / 2;
    return is_half ? hours.shifts[last].end : 0;
}

/* The seconds of a day that belong to the day before. */
static int32_t night_before(const struct calendar *calendar, int64_t day)
{
    struct working_day hours = {0};
    if (calendar)
        calendar_day(calendar, day - 1, &hours);
    int32_t beyond = hours.count ? hours.shifts[hours.count - 1].end - SECONDS_PER_DAY : -1;
    if (beyond == 0)
        return second_half(calendar, day);
    return beyond > 0 ? beyond : 0;
}

int64_t timeline_day_start(struct timeline *timeline, int64_t day)
{
    if (timeline && timeline->nights == NIGHTS_UNKNOWN) {
        bool has_some =
            calendar_has_nights(timeline->calendar) || calendar_has_nights(timeline->second);
        timeline->nights = has_some ? NIGHTS_SOME : NIGHTS_NONE;
    }
    if (!timeline || timeline->nights == NIGHTS_NONE)
        return day * SECONDS_PER_DAY;
    int64_t night =
        later(night_before(timeline->calendar, day), night_before(timeline->second, day));
    return day * SECONDS_PER_DAY + night;
}
