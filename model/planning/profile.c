#include "model/planning/profile.h"

#include <math.h>
#include <stdlib.h>

#include "model/base/moment.h"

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

/* The draws on one timeline work and rest together, so they are summed. Those without working time
 * have a lane of their own, with no timeline. */
struct lane {
    struct timeline *timeline;
    double usage;
    size_t open;
};

struct event {
    int64_t moment;
    size_t lane; /* SIZE_MAX for a change of capacity */
    double usage;
    int opens;
};

struct sweep {
    VECTOR(struct lane) lanes;
    VECTOR(struct event) events;
};

static size_t lane_of(struct sweep *sweep, struct timeline *timeline)
{
    size_t lane = sweep->lanes.count;
    while (lane && sweep->lanes.items[lane - 1].timeline != timeline)
        lane--;
    if (lane)
        return lane - 1;
    VECTOR_PUSH(&sweep->lanes, ((struct lane){.timeline = timeline}));
    return sweep->lanes.count - 1;
}

static void add_draw(struct sweep *sweep, const struct draw *draw)
{
    const struct spread *spread = &draw->spread;
    const struct contour *contour = spread->length >= CONTOUR_STEPS ? spread->contour : NULL;
    size_t lane = lane_of(sweep, spread->length > 0 ? spread->timeline : NULL);
    double level = 0;
    for (int step = 0; step < (contour ? CONTOUR_STEPS : 1); step++) {
        int64_t moment = step
                             ? timeline_start(spread->timeline,
                                              spread->first + spread->length * step / CONTOUR_STEPS)
                             : spread->start;
        double next = draw->usage * contour_level(contour, step);
        VECTOR_PUSH(&sweep->events, ((struct event){moment, lane, next - level, step == 0}));
        level = next;
    }
    VECTOR_PUSH(&sweep->events, ((struct event){spread->finish, lane, -level, -1}));
}

static int compare_events(const void *left, const void *right)
{
    const struct event *a = left;
    const struct event *b = right;
    return a->moment != b->moment ? (a->moment > b->moment) - (a->moment < b->moment)
                                  : a->opens - b->opens;
}

static bool next_work(const struct lane *lane, int64_t from, int64_t to, struct span *span)
{
    *span = (struct span){from, to, 0};
    return lane->open && from < to &&
           (!lane->timeline || timeline_next_span(lane->timeline, from, to, span));
}

/* While no draw starts or ends. The usage can rise only where some lane resumes work. */
static double peak_between(const struct sweep *sweep, int64_t from, int64_t to)
{
    double peak = 0;
    while (from < to) {
        double now = 0;
        double possible = 0;
        int64_t next = to;
        for (const struct lane *lane = sweep->lanes.items;
             lane < sweep->lanes.items + sweep->lanes.count; lane++) {
            struct span span;
            if (!next_work(lane, from, to, &span))
                continue;
            possible += lane->usage;
            now += span.start == from ? lane->usage : 0;
            next = earlier(next, span.start == from ? span.end : span.start);
        }
        peak = fmax(peak, now);
        from = peak >= possible ? to : next;
    }
    return peak;
}

static void measure(const struct sweep *sweep, const struct capacity *capacity, int64_t from,
                    int64_t to, struct peak *peak)
{
    double usage = peak_between(sweep, from, to);
    double limit = capacity_on(capacity, moment_day(from));
    for (size_t i = 0; i < sweep->lanes.count && isfinite(limit); i++) {
        if (!sweep->lanes.items[i].timeline && sweep->lanes.items[i].open)
            limit = 0;
    }
    peak->usage = fmax(peak->usage, round(usage / tolerance) / 1e9);
    peak->over = peak->over || usage > limit + tolerance * fmax(1, limit);
}

static void apply(struct sweep *sweep, const struct event *event)
{
    if (event->lane == SIZE_MAX)
        return;
    struct lane *lane = &sweep->lanes.items[event->lane];
    lane->open += (size_t)event->opens;
    lane->usage = lane->open ? lane->usage + event->usage : 0;
}

void profile_peaks(const struct draw *draws, size_t draw_count, const struct capacity *capacity,
                   const int64_t *bounds, size_t count, struct peak *peaks)
{
    struct sweep sweep = {0};
    for (size_t i = 0; i < draw_count; i++) {
        if (draws[i].spread.start != NO_TIME && draws[i].spread.finish > draws[i].spread.start)
            add_draw(&sweep, &draws[i]);
    }
    for (size_t i = 0; i < capacity->steps.count; i++)
        VECTOR_PUSH(&sweep.events, ((struct event){capacity->steps.items[i].day * SECONDS_PER_DAY,
                                                   SIZE_MAX, 0, 0}));
    if (sweep.events.count)
        qsort(sweep.events.items, sweep.events.count, sizeof(struct event), compare_events);

    size_t next = 0;
    for (size_t period = 0; period < count; period++) {
        peaks[period] = (struct peak){0};
        for (int64_t from = bounds[period]; from < bounds[period + 1] && sweep.lanes.count;) {
            while (next < sweep.events.count && sweep.events.items[next].moment <= from)
                apply(&sweep, &sweep.events.items[next++]);
            int64_t to =
                earlier(bounds[period + 1],
                        next < sweep.events.count ? sweep.events.items[next].moment : NO_TIME);
            measure(&sweep, capacity, from, to, &peaks[period]);
            from = to;
        }
    }
    free(sweep.lanes.items);
    free(sweep.events.items);
}
