#include "model/planning/spread.h"

#include <strings.h>

#include "model/base/moment.h"

/* The standard names the contours, but gives no shapes. These are Microsoft Project's. */
static const struct contour contours[] = {
    {"FrontLoaded", {100, 100, 100, 75, 75, 50, 50, 25, 15, 10}},
    {"BackLoaded", {10, 15, 25, 50, 50, 75, 75, 100, 100, 100}},
    {"Bell", {10, 20, 40, 80, 100, 100, 80, 40, 20, 10}},
    {"Turtle", {25, 50, 75, 100, 100, 100, 100, 75, 50, 25}},
    {"EarlyPeak", {25, 50, 100, 100, 75, 50, 50, 25, 15, 10}},
    {"LatePeak", {10, 15, 25, 50, 50, 75, 100, 100, 50, 25}},
    {"DoublePeak", {25, 50, 100, 50, 25, 25, 50, 100, 50, 25}},
};

const struct contour *contour_named(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(contours); i++) {
        if (strcasecmp(contours[i].name, name) == 0)
            return &contours[i];
    }
    return NULL;
}

static int weight_before(const struct contour *contour, int step)
{
    int weight = 0;
    while (step--)
        weight += contour->weights[step];
    return weight;
}

double contour_level(const struct contour *contour, int step)
{
    return contour ? (double)(contour->weights[step] * CONTOUR_STEPS) /
                         weight_before(contour, CONTOUR_STEPS)
                   : 1;
}

struct spread spread_over(struct timeline *timeline, const struct contour *contour, int64_t start,
                          int64_t finish)
{
    struct spread spread = {
        timeline, contour, start, start == NO_TIME ? NO_TIME : later(start, finish), 0, 0};
    if (start != NO_TIME) {
        spread.first = timeline_position(timeline, start);
        spread.length = timeline_position(timeline, spread.finish) - spread.first;
    }
    return spread;
}

double spread_share(const struct spread *spread, int64_t moment)
{
    if (moment <= spread->start)
        return 0;
    if (moment >= spread->finish)
        return 1;
    if (spread->length <= 0)
        return (double)(moment - spread->start) / (double)(spread->finish - spread->start);
    int64_t done = timeline_position(spread->timeline, moment) - spread->first;
    if (!spread->contour || done >= spread->length || done <= 0)
        return (double)done / (double)spread->length;
    int step = (int)(done * CONTOUR_STEPS / spread->length);
    double within = (double)(done * CONTOUR_STEPS % spread->length) / (double)spread->length;
    return (weight_before(spread->contour, step) + within * spread->contour->weights[step]) /
           weight_before(spread->contour, CONTOUR_STEPS);
}

int64_t spread_first_day(const struct spread *spread)
{
    return moment_day(spread->start);
}

int64_t spread_last_day(const struct spread *spread)
{
    return moment_day(later(spread->start, spread->finish - 1));
}
