/* Values that nobody can mean, such as the year 0027. Stored, they would fail every later report,
 * so they are refused as they are written. An edit that takes in another tool's file lets them
 * pass. Each function is false if it has set the edit's error. */
#pragma once

#include "model/entities/edit.h"

/* Of something that happens or is due. */
bool plausible_day(struct edit *edit, int64_t day, const struct path *path);
/* Of a date from or until which something holds. Other systems write the years 1 and 9999 there. */
bool plausible_bound(struct edit *edit, int64_t day, const struct path *path);

/* How many of a resource work at once, or another ratio. */
bool plausible_ratio(struct edit *edit, double ratio, const struct path *path);
/* A price, a quantity, or any other number that is calculated with. */
bool plausible_amount(struct edit *edit, double amount, const struct path *path);
bool plausible_text(struct edit *edit, const char *text, const struct path *path);
