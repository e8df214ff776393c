#include "model/exchange/sheets/day_headings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/exchange/sheets/date_spellings.h"
#include "model/exchange/sheets/dictionary.h"

enum {
    WEEKEND = 0x60 /* as words_weekdays() gives days */
};

static bool is_open(const struct heading *heading)
{
    return !heading->currency && (!heading->is_told || heading->column == COLUMN_HOURS ||
                                  heading->column == COLUMN_OVERTIME);
}

static void take_for_hours(struct heading *heading, const char *rate_name)
{
    if (heading->is_told)
        return;
    heading->rate_name = rate_name;
    heading->column = text_equal(rate_name, "Overtime") ? COLUMN_OVERTIME : COLUMN_HOURS;
}

static bool are_within_a_week(const char *a, const char *b)
{
    for (const char *first = "dm"; *first; first++) {
        struct sheet_locale locale = {.first = *first};
        struct date_time dates[2];
        if (!spellings_date(locale, (struct cell){.text = a}, &dates[0]) &&
            !spellings_date(locale, (struct cell){.text = b}, &dates[1]) &&
            llabs(dates[0].day - dates[1].day) <= 7)
            return true;
    }
    return false;
}

/* The date in "Mon 29/03/2027" or in "2027-03-29 OT"; or NULL. */
static const char *date_in(const char *text, const char **rate_name)
{
    *rate_name = NULL;
    if (spellings_looks_like_date(text))
        return text;
    const char *last = strrchr(text, ' ');
    *rate_name = last ? heading_kind_of_hours(last + 1) : NULL;
    const char *date = *rate_name ? text_trimmed(text, (size_t)(last - text)) : "";
    return spellings_looks_like_date(date) ? date : NULL;
}

/* Dates that lie far apart are rather those of a list of prices. */
static size_t match_dates(struct headings headings)
{
    const char *previous = NULL;
    const char *rate_name = NULL;
    size_t count = 0;
    for (size_t i = 0; i < headings.count; i++) {
        const char *date = date_in(headings.items[i].text, &rate_name);
        if (date && previous && !are_within_a_week(previous, date))
            return 0;
        count += date && !text_equal(date, previous);
        previous = date ? date : previous;
    }
    for (size_t i = 0; i < headings.count && count > 1; i++) {
        struct heading *heading = &headings.items[i];
        heading->date = is_open(heading) ? date_in(heading->text, &rate_name) : NULL;
        if (heading->date)
            take_for_hours(heading, rate_name);
    }
    return count > 1 ? count : 0;
}

/* A header such as "Mon", "Mon 29/03" or "Mon OT". */
struct weekday_header {
    unsigned days; /* that it may be, as words_weekdays() gives them */
    const char *rate_name;
};

static struct weekday_header read_weekday(const struct heading *heading, int language)
{
    struct name_list words = words_split(heading->label);
    struct weekday_header header = {0};
    if (!words.count || !is_open(heading))
        return header;
    const char *rest = "";
    for (size_t i = 1; i < words.count; i++) {
        if (!isdigit((unsigned char)*words.items[i]) && !words_month(words.items[i]))
            rest = scratch_format("%s %s", rest, words.items[i]);
    }
    struct meaning meaning = meaning_of(rest);
    header.rate_name = *rest ? heading_kind_of_hours(rest + 1) : NULL;
    if (!*rest || header.rate_name || meaning_is(&meaning, "hour"))
        header.days = words_weekdays(words.items[0], language);
    return header;
}

static bool is_one_day(unsigned days)
{
    return days && !(days & (days - 1));
}

/* A letter such as T or S is the day that follows its neighbour's; or that day itself, where each
 * day has a column for each kind of hours. `step` is 1 if the neighbour is on its left, else 6. */
static void follow_neighbour(struct weekday_header *header, const struct weekday_header *neighbour,
                             int step)
{
    if (!neighbour || !is_one_day(neighbour->days) || is_one_day(header->days))
        return;
    unsigned next = (neighbour->days << step | neighbour->days >> (7 - step)) & 0x7F;
    if (header->days & next)
        header->days = next;
    else if (header->rate_name && header->days & neighbour->days)
        header->days = neighbour->days;
}

/* Gives how many different days the headers are in a language. */
static size_t read_weekdays(struct headings headings, int language, struct weekday_header *headers)
{
    const struct weekday_header *neighbour = NULL;
    for (size_t i = 0; i < headings.count; i++) {
        headers[i] = read_weekday(&headings.items[i], language);
        follow_neighbour(&headers[i], neighbour, 1);
        neighbour = headers[i].days ? &headers[i] : neighbour;
    }
    unsigned found = 0;
    neighbour = NULL;
    for (size_t i = headings.count; i--;) {
        follow_neighbour(&headers[i], neighbour, 6);
        neighbour = headers[i].days ? &headers[i] : neighbour;
        found |= is_one_day(headers[i].days) ? headers[i].days : 0;
    }
    /* "Saturday" and "Sunday" alone are kinds of premium time, and two letters may be anything. */
    size_t count = (size_t)__builtin_popcount(found);
    for (size_t i = 0; i < headings.count && count == 2; i++) {
        if (headers[i].days && strlen(headings.items[i].label) < 3)
            return 0;
    }
    return found == WEEKEND ? 0 : count;
}

/* "Ma" is Monday in Dutch and Tuesday in French, so the language is the one that fits most. */
static size_t match_weekdays(struct headings headings)
{
    struct weekday_header *best = NULL;
    size_t most = 1;
    for (int language = 0; language < LANGUAGE_COUNT; language++) {
        struct weekday_header *headers = scratch_zeroed(headings.count * sizeof *headers);
        size_t count = read_weekdays(headings, language, headers);
        if (count > most) {
            most = count;
            best = headers;
        }
    }
    for (size_t i = 0; best && i < headings.count; i++) {
        if (!is_one_day(best[i].days))
            continue;
        headings.items[i].weekday = 1 + __builtin_ctz(best[i].days);
        take_for_hours(&headings.items[i], best[i].rate_name);
    }
    return best ? most : 0;
}

size_t day_headings_match(struct headings headings)
{
    size_t count = match_dates(headings);
    return count ? count : match_weekdays(headings);
}
