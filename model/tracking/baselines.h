/* The reading of baselines: copies of the tasks and resources under a BASELINE schedule.
 *
 * A copy of a resource carries its cost and work by day, so nothing that happens to rates, types or
 * calendars can change them. Returned values are in scratch memory. */
#pragma once

#include "model/entities/properties.h"
#include "model/entities/selectors.h"
#include "model/tracking/figures.h"

extern const struct selector baseline_selector;

/* The property sets that hold what the standard has no place for. */
extern const char baseline_set[];

/* Is set on a file's baseline that its tool does not measure against. */
extern const struct property_place baseline_role_place;

/* By their creation dates, but those with a role first: the last is the one to measure by. */
struct id_list baselines_list(const struct graph *graph);

/* The copies that a selector's classes hold. */
struct id_list baselines_copies(const struct graph *graph, entity_id baseline,
                                const struct selector *selector);
/* The live object that a baseline's copy stands for; else the object itself. */
entity_id baselines_live_object(const struct graph *graph, entity_id id);

/* False for one that only has tasks, as Bonsai's do. */
bool baselines_has_figures(const struct graph *graph, entity_id baseline);
/* In minor units of the currency that it was made in, or of the project's if those are finer. */
struct figures baselines_figures(const struct graph *graph, entity_id baseline);

struct baseline_summary {
    struct scheduled_dates dates; /* over all its tasks */
    bool has_figures;
    double cost, work; /* minor units of `scale`, and seconds */
    int64_t scale;
    struct figure_gaps unpriced;
};

struct baseline_summary baselines_summary(const struct graph *graph, entity_id baseline);
