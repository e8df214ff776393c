#include "model/objects/working_time.h"

#include "model/base/moment.h"

static const int64_t hour = SECONDS_PER_HOUR;

int64_t working_time_day_length(struct view *view)
{
    (void)view;
    return 8 * hour;
}

int64_t working_time_week_length(struct view *view)
{
    return 5 * working_time_day_length(view);
}

int64_t working_time_day_start(struct view *view, int64_t day)
{
    (void)view;
    return day * SECONDS_PER_DAY + 8 * hour;
}

int64_t working_time_day_end(struct view *view, int64_t day)
{
    (void)view;
    return day * SECONDS_PER_DAY + 17 * hour;
}
