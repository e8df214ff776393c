/* One column's header: what its text says, and what the column is read as. All is in scratch
 * memory. */
#pragma once

#include "model/exchange/sheets/columns.h"
#include "model/exchange/sheets/measures.h"

struct heading {
    const char *text;

    /* What the text says. "Rate (EUR/day)" has the label "Rate", a currency, and a unit that it is
     * per. */
    const char *label;
    const char *remark;     /* what else is in brackets, or "" */
    struct meaning meaning; /* of the label and the remark */
    const char *currency;
    struct measure measure;
    bool is_per, is_percent;

    /* What is made of it. */
    enum column column;
    enum column lost;      /* what it would be, but for a better column of that sort */
    size_t rank;           /* among the headers for that column; the least wins */
    bool is_told;          /* by ?columns= */
    bool has_lost_remark;  /* it is known only without its remark */
    const char *rate_name; /* that its hours or its amounts are for; NULL for the plain one */
    int weekday;           /* in a weekly sheet, from 1 for Monday; or 0 */
    const char *date;      /* the same, if the header is a date; or NULL */
};

struct headings {
    struct heading *items;
    size_t count, capacity;
};

/* `spelt_out` is the text with what a second row of the header adds to it. */
struct heading heading_read(const char *text, const char *spelt_out);

/* Sets what it would be in a kind of sheet, whatever other columns that has. */
void heading_match(struct heading *heading, enum sheet_kind kind);

/* The rate that a header or a cell such as "Reg", "OT hours" or "Sonntag" names: Standard,
 * Overtime, Double time, or the text itself. NULL if it says anything else. */
const char *heading_kind_of_hours(const char *text);

bool heading_is_for_a_day(const struct heading *heading);
/* Whether a sheet may have several columns like it. */
bool heading_may_repeat(const struct heading *heading);
