/* The columns of a weekly timesheet, which has one for each weekday or each date. */
#pragma once

#include "model/exchange/sheets/heading.h"

/* Makes those that are not told otherwise columns of hours, and gives how many there are. */
size_t day_headings_match(struct headings headings);
