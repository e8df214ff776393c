#include "model/exchange/sheets/date_spellings.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/message.h"
#include "model/exchange/sheets/dictionary.h"
#include "model/time/moment.h"

enum {
    LONGEST_DATE = 60,
    /* The serial numbers of 1970-01-01 and 2100-01-01. */
    FIRST_SERIAL = 25569,
    LAST_SERIAL = 73051
};

static const char digits[] = "0123456789";
static const char letters[] = "abcdefghijklmnopqrstuvwxyz";

/* Takes a number of one or two digits; or gives -1. */
static int take_pair(const char **text, size_t least)
{
    size_t length = strspn(*text, digits);
    if (length < least)
        return -1;
    length = length > 2 ? 2 - length % 2 : length;
    int number = (int)strtol(scratch_text(*text, length), NULL, 10);
    *text += length;
    return number;
}

/* Seconds from midnight, or NO_TIME. The text is in lower case. */
static int64_t read_clock(const char *text)
{
    if (text_starts_with(text, "0.") || strspn(text, digits) > 4)
        return NO_TIME; /* a part of a day, perhaps */
    int hours = take_pair(&text, 1);
    text += *text && strchr(":.hu", *text) && isdigit((unsigned char)text[1]);
    int minutes = isdigit((unsigned char)*text) ? take_pair(&text, 2) : 0;
    int seconds = 0;
    if (*text == ':') {
        text++;
        seconds = take_pair(&text, 2);
        text += *text == '.' ? 1 + strspn(text + 1, digits) : 0;
    }
    text += strspn(text, " ");
    bool is_zone = *text && strchr("+-", *text) && !text[1 + strspn(text + 1, "0123456789:")];
    const char *suffix = is_zone ? "" : words_key(text);
    bool is_afternoon = text_is_one_of(suffix, NAMES("pm", "p"));
    bool has_half = is_afternoon || text_is_one_of(suffix, NAMES("am", "a"));
    if (hours < 0 || hours > (has_half ? 12 : 24) || minutes < 0 || minutes > 59 || seconds < 0 ||
        seconds > 59 || (!has_half && !text_is_one_of(suffix, NAMES("", "h", "uhr", "z", "utc"))))
        return NO_TIME;
    if (has_half)
        hours = hours % 12 + (is_afternoon ? 12 : 0);
    return (int64_t)hours * SECONDS_PER_HOUR + (int64_t)minutes * SECONDS_PER_MINUTE + seconds;
}

/* Three numbers, or two and the name of a month, and then at most a time. */
struct date_parts {
    int numbers[3];
    size_t lengths[3], count;
    int month; /* if it was named */
    char separator;
    int64_t seconds;
};

static bool split_parts(const char *text, struct date_parts *parts)
{
    *parts = (struct date_parts){.seconds = NO_TIME};
    while (parts->count + (parts->month > 0) < 3) {
        text += strspn(text, " ,./-'");
        size_t length = strspn(text, digits);
        if (length > 4)
            return false;
        if (length) {
            parts->numbers[parts->count] = (int)strtol(text, NULL, 10);
            parts->separator = (char)(parts->count ? parts->separator : text[length]);
            parts->lengths[parts->count++] = length;
            text += length;
            continue;
        }
        const char *word = scratch_text(text, strspn(text, letters));
        text += strlen(word);
        if (parts->count && text_is_one_of(word, NAMES("st", "nd", "rd", "th", "er", "de", "of")))
            continue;
        if (parts->month || !words_month(word))
            return false;
        parts->month = words_month(word);
    }
    if (!*text || text_equal(text, "."))
        return true;
    if (strchr(" ,t", *text))
        parts->seconds = read_clock(text + strspn(text, " ,t"));
    return parts->seconds != NO_TIME;
}

static bool split_date(const char *text, struct date_parts *parts)
{
    *parts = (struct date_parts){0};
    if (strnlen(text, LONGEST_DATE) == LONGEST_DATE)
        return false;
    text = text_fold(text);
    if (strspn(text, digits) == 8 && !text[8])
        text = scratch_format("%.4s-%.2s-%s", text, text + 4, text + 6);
    if (split_parts(text, parts))
        return true;
    const char *word = scratch_text(text, strspn(text, letters));
    for (int language = 0; *word && language < LANGUAGE_COUNT; language++) {
        if (words_weekdays(word, language))
            return split_parts(text + strlen(word), parts);
    }
    return false;
}

static bool read_serial(const char *text, struct date_time *read)
{
    if (strspn(text, digits) != 5 || text[strspn(text, "0123456789.,")])
        return false;
    double serial = strtod(scratch_text(text, 5), NULL);
    double fraction = text[5] ? strtod(scratch_format("0.%s", text + 6), NULL) : 0;
    read->day = (int64_t)serial - FIRST_SERIAL;
    read->seconds = fraction > 0 ? llround(fraction * SECONDS_PER_DAY) : NO_TIME;
    return serial >= FIRST_SERIAL && serial < LAST_SERIAL;
}

void spellings_learn_date(struct sheet_locale *locale, struct cell cell)
{
    struct date_parts parts;
    if (!locale->first && split_date(cell.text, &parts) && !parts.month && parts.lengths[0] <= 2 &&
        (parts.numbers[0] > 12 || parts.numbers[1] > 12))
        locale->first = parts.numbers[0] > 12 ? 'd' : 'm';
}

bool spellings_looks_like_date(const char *text)
{
    struct cell cell = {.text = text};
    struct date_time read;
    return !spellings_date((struct sheet_locale){.first = 'd'}, cell, &read) ||
           !spellings_date((struct sheet_locale){.first = 'm'}, cell, &read);
}

const char *spellings_date(struct sheet_locale locale, struct cell cell, struct date_time *read)
{
    if (read_serial(cell.text, read))
        return NULL;
    struct date_parts parts;
    bool sound = split_date(cell.text, &parts);
    const int *numbers = parts.numbers;
    bool year_first = parts.lengths[0] == 4;
    char first = (char)(!locale.first && parts.separator == '.' ? 'd' : locale.first);
    struct date date = {numbers[2], numbers[first != 'm'], numbers[first == 'm']};
    if (parts.month)
        date = (struct date){numbers[!year_first], parts.month, numbers[year_first]};
    else if (year_first)
        date = (struct date){numbers[0], numbers[1], numbers[2]};
    else if (sound && !first && numbers[0] != numbers[1])
        return message_format("\"%.40s\" may have its day or its month first. Say which: "
                              "?dateOrder=dmy or ?dateOrder=mdy.",
                              cell.text);
    date.year += date.year < 100 ? 2000 : 0;
    if (!sound || date.year < 1000 || date.month < 1 || date.month > 12 || date.day < 1 ||
        date.day > date_month_length(date))
        return message_format(
            "\"%.40s\" is not a date%s. Write it as 2027-03-01.", cell.text,
            sound && first && !year_first && !parts.month ? " in the order that the file has" : "");
    *read = (struct date_time){day_from_date(date), parts.seconds};
    return NULL;
}

const char *spellings_time(struct sheet_locale locale, struct cell cell, struct date_time *read)
{
    const char *text = cell.text;
    /* A time of day in a workbook may carry a date that it does not show. */
    if (cell.hides_days && strchr(text, ':'))
        text = scratch_format("%ld%s", strtol(text, NULL, 10) % 24, strchr(text, ':'));
    *read = (struct date_time){NO_TIME, read_clock(text_fold(text))};
    if (read->seconds != NO_TIME)
        return NULL;
    if (spellings_looks_like_date(text))
        return spellings_date(locale, cell, read);
    return message_format("\"%.40s\" is not a time of day, such as 07:30.", cell.text);
}
