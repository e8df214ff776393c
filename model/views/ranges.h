/* What a filter on a number, a date, a duration or a flag asks for: one value, `a..b`, `a..`,
 * `..b`, `>a`, `>=a`, `<b`, `<=b`, or two of those four as in `>=a..<b`. A date without a time
 * stands for the whole day. */
#pragma once

#include "model/formats/payload.h"
#include "model/graph/graph.h"
#include "model/time/duration.h"

enum scale {
    SCALE_NONE,
    SCALE_FLAG,
    SCALE_NUMBER,
    SCALE_DATE, /* on the site's wall clock */
    SCALE_UTC,
    SCALE_DURATION,
    SCALE_ANY /* whichever of a number, a date or a duration the filter gives */
};

struct range_end {
    bool is_given, is_excluded;
    double first, last; /* they differ for a whole day */
    struct duration duration;
};

struct range {
    enum scale scale;
    struct range_end low, high;
};

/* The scale of a dotted name in a list, such as "tasks" or "baselines/tasks", as openapi/ has it.
 */
enum scale range_scale_of(const char *list, const char *name);
/* The names in a list that have one. In scratch memory. */
const char *const *range_names(const char *list);

/* False if the text can't be read on that scale. */
bool range_parse(const char *text, enum scale scale, struct range *range);
/* The same, with an error that names the parameter. It also refuses a range that is upside down. */
bool range_read(const char *name, const char *text, enum scale scale, struct range *range,
                struct error *error);

/* The one range that `>a` and `<b` make, in either order; NULL for any other two texts. */
const char *range_join(const char *a, const char *b);

/* Whose value is tested. Its calendar says how many hours a day has. */
struct range_subject {
    const struct graph *graph; /* NULL counts eight */
    entity_id id;
    bool is_elapsed;
};

bool range_holds(const struct range *range, const json_t *value, struct range_subject subject);
