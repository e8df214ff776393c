#include "model/entities/plausible.h"

#include <math.h>
#include <stdlib.h>

#include "model/time/moment.h"

enum {
    FIRST_YEAR = 1900,
    LAST_YEAR = 2230,
    FIRST_FULL_YEAR = 1000, /* one below it has lost a digit */
    MOST_TEXT_BYTES = 4 << 20
};

static const double most_ratio = 1e9;
static const double most_amount = 1e30; /* far below this, a price is unpriced as too large */

static long year_of(int64_t day)
{
    return strtol(moment_format_date(day * SECONDS_PER_DAY), NULL, 10);
}

static bool refuse_year(struct edit *edit, int64_t day, const struct path *path)
{
    return edit->takes_any_value ||
           INVALID(edit, path,
                   "%s is not between the years %d and %d, and a plan spans 200 years at most. "
                   "Check the year.",
                   moment_format_date(day * SECONDS_PER_DAY), FIRST_YEAR, LAST_YEAR);
}

bool plausible_day(struct edit *edit, int64_t day, const struct path *path)
{
    long year = year_of(day);
    return (year >= FIRST_YEAR && year <= LAST_YEAR) || refuse_year(edit, day, path);
}

bool plausible_bound(struct edit *edit, int64_t day, const struct path *path)
{
    long year = year_of(day);
    return year <= 1 || year >= FIRST_FULL_YEAR || refuse_year(edit, day, path);
}

static bool check_size(struct edit *edit, double number, double most, const struct path *path)
{
    return fabs(number) <= most || edit->takes_any_value ||
           INVALID(edit, path, "%g is too large to be meant. The limit here is %g.", number, most);
}

bool plausible_ratio(struct edit *edit, double ratio, const struct path *path)
{
    return check_size(edit, ratio, most_ratio, path);
}

bool plausible_amount(struct edit *edit, double amount, const struct path *path)
{
    return check_size(edit, amount, most_amount, path);
}

bool plausible_text(struct edit *edit, const char *text, const struct path *path)
{
    return strnlen(text, MOST_TEXT_BYTES + 1) <= MOST_TEXT_BYTES || edit->takes_any_value ||
           INVALID(edit, path, "The limit for a text is %d MiB. Refer to a document instead.",
                   MOST_TEXT_BYTES >> 20);
}
