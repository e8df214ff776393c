/* The usage of one pool through time, held against its capacity. Plain arithmetic. */
#pragma once

#include "model/objects/assignments.h"
#include "model/planning/spread.h"

struct draw {
    struct spread spread;
    double usage; /* the mean, over its working time */
};

struct capacity {
    double first; /* before any step; INFINITY for no limit */
    struct capacity_steps steps;
};

double capacity_on(const struct capacity *capacity, int64_t day);
bool capacity_has_limit(const struct capacity *capacity);

struct peak {
    double usage;
    bool over;
};

/* The highest usage at any moment in each of the `count` periods between `count + 1` rising
 * `bounds`, and whether it was ever above the capacity. A draw whose dates hold no working time is
 * there all the same, against no capacity. */
void profile_peaks(const struct draw *draws, size_t draw_count, const struct capacity *capacity,
                   const int64_t *bounds, size_t count, struct peak *peaks);
