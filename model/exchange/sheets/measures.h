/* Units and currencies as people write them. Returned text is in scratch memory. */
#pragma once

#include "model/engine/unit.h"
#include "model/exchange/sheets/words.h"

/* So many of a unit, as in "100 m2". */
struct measure {
    double count;
    const char *unit; /* by its name in the API, if it has one; NULL if there is none */
    bool is_known;    /* the unit is more than some word */
};

/* Reads "hr.", "per hour", "€/Std.", "Daily", "Machine hours", "4 weeks" and the like. Any other
 * word is a unit of its own. */
struct measure measure_read(const char *text);
/* Takes a unit of time out of a meaning, as the day out of "Day rate". It may have none. */
struct measure measure_take_period(struct meaning *meaning);
/* Whether a text has something like "per day" or "weekly" among its words. */
bool measure_is_mentioned(const char *text);
/* "day" or "100 m2". */
const char *measure_format(struct measure measure);
bool measure_equal(struct measure a, struct measure b);
/* Whether it is working time or hire. */
bool measure_is_period(struct measure measure);
/* DIMENSION_OTHER if it has no unit. */
enum dimension measure_dimension(struct measure measure);

/* Finds a sign such as € or a code such as EUR, and gives it as that; or NULL. `*text` becomes the
 * text with a blank in its place. */
const char *currency_take(const char **text);
/* Whether two of those may be the same currency. NULL may be any. */
bool currency_fits(const char *a, const char *b);
