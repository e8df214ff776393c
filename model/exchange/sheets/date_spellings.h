/* Dates and times of day as people type them. Returned text is in scratch memory. */
#pragma once

#include "model/exchange/sheets/spellings.h"
#include "model/time/moment.h"

/* A date, a time of day, or both. */
struct date_time {
    int64_t day;     /* or NO_TIME */
    int64_t seconds; /* from midnight; or NO_TIME */
};

/* Notes whether the day or the month is first, if the cell gives that away and it is not known. */
void spellings_learn_date(struct sheet_locale *locale, struct cell cell);
/* Whether it is a date in either order. */
bool spellings_looks_like_date(const char *text);

/* Each gives NULL, or what is wrong and what to do. A date may have a weekday before it and a time
 * after it, or be a spreadsheet's serial number. A zone is left aside. */
const char *spellings_date(struct sheet_locale locale, struct cell cell, struct date_time *read);
/* The same, or a time alone: 7:30, 7.30, 7h30, 0730 or 7:30 PM. */
const char *spellings_time(struct sheet_locale locale, struct cell cell, struct date_time *read);
