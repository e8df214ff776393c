/* The working day of the view's object. It is that of the default calendar. */
#pragma once

#include "model/objects/edit.h"

/* In seconds. */
int64_t working_time_day_length(struct view *view);
int64_t working_time_week_length(struct view *view);

/* The moments at which work starts and ends on a day. */
int64_t working_time_day_start(struct view *view, int64_t day);
int64_t working_time_day_end(struct view *view, int64_t day);
