#include "model/engine/profile.h"

#include <math.h>
#include <stdlib.h>

#include "model/base/memory.h"
#include "model/time/moment.h"

/* Three thirds are one. */
static const double tolerance = 1e-9;

double capacity_on(const struct capacity *capacity, int64_t day)
{
    size_t low = 0;
    for (size_t high = capacity->steps.count; low < high;) {
        if (capacity->steps.items[(low + high) / 2].day <= day)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    }
    return low ? capacity->steps.items[low - 1].usage : capacity->first;
}

bool capacity_has_limit(const struct capacity *capacity)
{
    return isfinite(capacity->first) || capacity->steps.count;
}

/* Usage is summed in fixed point, so that taking a draw out leaves no trace of it. */
__extension__ typedef __int128 exact_usage;
static const double exact_one = 0x1p60;

static exact_usage to_exact(double usage)
{
    return (exact_usage)(fmin(usage, 1e12) * exact_one);
}

/* The draws on one timeline work and rest together, so they are summed. Those without working time
 * have a lane of their own, with no timeline. The sums are those of the sweep under way. */
struct lane {
    struct timeline *timeline;
    exact_usage sum;
    double usage;
    int64_t open; /* draws */
    size_t place; /* among the open lanes, if it is one */
};

/* All that starts or ends in one lane at one moment. */
struct event {
    int64_t moment;
    uint32_t lane;
    int32_t opens;
    exact_usage usage;
};

void profile_free(struct profile *profile)
{
    memory_free(profile->lanes.items);
    memory_free(profile->events.items);
    memory_free(profile->open_lanes.items);
    multimap_free(&profile->later_lanes);
}

/* Most profiles have one lane or two, and need no map. */
static uint32_t lane_of(struct profile *profile, struct timeline *timeline)
{
    const size_t searched = 4;
    size_t count = profile->lanes.count;
    size_t lane = 0;
    while (lane < count && lane < searched && profile->lanes.items[lane].timeline != timeline)
        lane++;
    if (lane == searched)
        lane = multimap_place(&profile->later_lanes, (uintptr_t)timeline, count);
    if (lane == count)
        VECTOR_PUSH(&profile->lanes, ((struct lane){.timeline = timeline}));
    return (uint32_t)lane;
}

static void enter(struct profile *profile, const struct draw *draw, int sign)
{
    const struct spread *spread = &draw->spread;
    if (spread->start == NO_TIME || spread->finish <= spread->start)
        return;
    const struct contour *contour = spread->length >= CONTOUR_STEPS ? spread->contour : NULL;
    uint32_t lane = lane_of(profile, spread->length > 0 ? spread->timeline : NULL);
    exact_usage level = 0;
    for (int step = 0; step < (contour ? CONTOUR_STEPS : 1); step++) {
        int64_t moment = step
                             ? timeline_start(spread->timeline,
                                              spread->first + spread->length * step / CONTOUR_STEPS)
                             : spread->start;
        exact_usage next = sign * to_exact(draw->usage * contour_level(contour, step));
        VECTOR_PUSH(&profile->events,
                    ((struct event){moment, lane, step ? 0 : sign, next - level}));
        level = next;
    }
    VECTOR_PUSH(&profile->events, ((struct event){spread->finish, lane, -sign, -level}));
}

void profile_add(struct profile *profile, const struct draw *draw)
{
    enter(profile, draw, 1);
}

void profile_remove(struct profile *profile, const struct draw *draw)
{
    enter(profile, draw, -1);
}

static int compare_events(const void *left, const void *right)
{
    const struct event *a = left;
    const struct event *b = right;
    return a->moment != b->moment ? (a->moment > b->moment) - (a->moment < b->moment)
                                  : (a->lane > b->lane) - (a->lane < b->lane);
}

/* Merges the new events into the sorted ones, and drops those that come to nothing. */
static void sort_events(struct profile *profile)
{
    const struct event *events = profile->events.items;
    size_t sorted = profile->sorted;
    size_t count = profile->events.count;
    if (sorted == count)
        return;
    qsort(profile->events.items + sorted, count - sorted, sizeof *events, compare_events);
    struct event *merged = memory_resize(NULL, count * sizeof *merged);
    size_t kept = 0;
    for (size_t old = 0, fresh = sorted; old < sorted || fresh < count;) {
        bool takes_old =
            fresh == count || (old < sorted && compare_events(&events[old], &events[fresh]) <= 0);
        struct event event = events[takes_old ? old++ : fresh++];
        if (kept && compare_events(&merged[kept - 1], &event) == 0) {
            kept--;
            event.opens += merged[kept].opens;
            event.usage += merged[kept].usage;
        }
        if (event.opens || event.usage)
            merged[kept++] = event;
    }
    memory_free(profile->events.items);
    profile->events.items = merged;
    profile->events.capacity = count;
    profile->events.count = profile->sorted = kept;
}

static bool next_work(const struct lane *lane, int64_t from, int64_t to, struct work_period *period)
{
    *period = (struct work_period){from, to, 0};
    return !lane->timeline || timeline_next_period(lane->timeline, from, to, period);
}

/* While no draw starts or ends. The usage can rise only where some lane resumes work. */
static double peak_between(const struct profile *profile, int64_t from, int64_t to)
{
    double peak = 0;
    while (from < to) {
        double now = 0;
        double possible = 0;
        int64_t next = to;
        for (size_t i = 0; i < profile->open_lanes.count; i++) {
            const struct lane *lane = &profile->lanes.items[profile->open_lanes.items[i]];
            struct work_period period;
            if (!next_work(lane, from, to, &period))
                continue;
            possible += lane->usage;
            now += period.start == from ? lane->usage : 0;
            next = earlier(next, period.start == from ? period.end : period.start);
        }
        peak = fmax(peak, now);
        from = peak >= possible ? to : next;
    }
    return peak;
}

/* A walk through time, in stretches in which no draw starts or ends and the capacity holds. */
struct sweep {
    struct profile *profile;
    const struct capacity *capacity;
    size_t event, step;
    exact_usage sum;  /* of all lanes */
    int64_t timeless; /* open draws without working time */
};

static double limit_at(const struct sweep *sweep, int64_t moment)
{
    double limit = capacity_on(sweep->capacity, moment_day(moment));
    if (sweep->timeless && isfinite(limit))
        limit = 0;
    return limit + tolerance * fmax(1, limit);
}

static void take_event(struct sweep *sweep, const struct event *event)
{
    struct profile *profile = sweep->profile;
    struct lane *lane = &profile->lanes.items[event->lane];
    bool was_open = lane->open;
    lane->open += event->opens;
    lane->sum += event->usage;
    lane->usage = (double)lane->sum / exact_one;
    sweep->sum += event->usage;
    if (!lane->timeline)
        sweep->timeless = lane->open;
    if (lane->open && !was_open) {
        lane->place = profile->open_lanes.count;
        VECTOR_PUSH(&profile->open_lanes, event->lane);
    } else if (was_open && !lane->open) {
        profile->open_lanes.count--;
        uint32_t last = profile->open_lanes.items[profile->open_lanes.count];
        profile->open_lanes.items[lane->place] = last;
        profile->lanes.items[last].place = lane->place;
    }
}

static struct sweep sweep_begin(struct profile *profile, const struct capacity *capacity)
{
    sort_events(profile);
    profile->open_lanes.count = 0;
    for (size_t i = 0; i < profile->lanes.count; i++)
        profile->lanes.items[i] = (struct lane){.timeline = profile->lanes.items[i].timeline};
    return (struct sweep){.profile = profile, .capacity = capacity};
}

/* Moves on to `from`, and gives the end of the stretch there, or `end` if that comes first. */
static int64_t sweep_to(struct sweep *sweep, int64_t from, int64_t end)
{
    const struct profile *profile = sweep->profile;
    const struct capacity_steps *steps = &sweep->capacity->steps;
    for (; sweep->event < profile->events.count; sweep->event++) {
        const struct event *event = &profile->events.items[sweep->event];
        if (event->moment > from) {
            end = earlier(end, event->moment);
            break;
        }
        take_event(sweep, event);
    }
    while (sweep->step < steps->count && steps->items[sweep->step].day * SECONDS_PER_DAY <= from)
        sweep->step++;
    return sweep->step < steps->count
               ? earlier(end, steps->items[sweep->step].day * SECONDS_PER_DAY)
               : end;
}

void profile_peaks(struct profile *profile, const struct capacity *capacity, const int64_t *bounds,
                   size_t count, struct peak *peaks)
{
    struct sweep sweep = sweep_begin(profile, capacity);
    for (size_t period = 0; period < count; period++) {
        struct peak *peak = &peaks[period];
        *peak = (struct peak){0};
        for (int64_t from = bounds[period]; from < bounds[period + 1];) {
            int64_t to = sweep_to(&sweep, from, bounds[period + 1]);
            double usage = peak_between(profile, from, to);
            peak->usage = fmax(peak->usage, round(usage / tolerance) / 1e9);
            peak->over = peak->over || usage > limit_at(&sweep, from);
            from = to;
        }
    }
}

bool profile_is_over(struct profile *profile, const struct capacity *capacity)
{
    struct sweep sweep = sweep_begin(profile, capacity);
    if (!profile->events.count)
        return false;
    int64_t end = profile->events.items[profile->events.count - 1].moment;
    for (int64_t from = profile->events.items[0].moment; from < end;) {
        int64_t to = sweep_to(&sweep, from, end);
        double limit = limit_at(&sweep, from);
        if ((double)sweep.sum / exact_one > limit && peak_between(profile, from, to) > limit)
            return true;
        from = to;
    }
    return false;
}
