/* Numbers and lengths of time as people type them. Where a spelling can mean two things, the other
 * cells of the file or the request must tell which. Returned text is in scratch memory. */
#pragma once

#include "model/exchange/sheets/measures.h"
#include "model/formats/sheet.h"
#include "model/time/duration.h"

/* Each is 0 while it is not known. */
struct sheet_locale {
    char decimal; /* '.' or ',' */
    char first;   /* of a date: 'd' or 'm' */
};

/* A number with what stands beside it, as in "€50.00/hr". */
struct amount {
    double value;
    bool is_percent;      /* the value has been divided by 100 */
    const char *currency; /* as currency_take() gives it */
    struct measure measure;
    bool is_per; /* a slash or a word for "per" comes before the unit */
};

/* Empty, or a dash. */
bool spellings_is_blank(const char *text);
/* Whether it starts as a number or a time does, after any sign of a currency. */
bool spellings_looks_numeric(const char *text);

/* Notes which sign is decimal, if the cell gives that away and it is not known. */
void spellings_learn_number(struct sheet_locale *locale, struct cell cell, char delimiter);

/* Each gives NULL, or what is wrong and what to do. */
const char *spellings_amount(struct sheet_locale locale, struct cell cell, struct amount *amount);

struct length_of_time {
    struct duration duration;
    bool is_elapsed; /* "3 edays" */
};

/* 7.5, 7:30, 7h30, "7 hrs 30 min", "5 days" or PT7H30M. A bare number is in `usual`, which is the
 * API's name for a unit of time. */
const char *spellings_length(struct sheet_locale locale, struct cell cell, const char *usual,
                             struct length_of_time *length);
