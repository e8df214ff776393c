#include "model/base/moment.h"

#include <ctype.h>
#include <string.h>

#include "model/base/arena.h"

int date_month_length(struct date date)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);
    return lengths[date.month - 1] + (date.month == 2 && leap);
}

int64_t day_from_date(struct date date)
{
    enum {
        DAYS_BEFORE_1970 = 719162
    };
    int64_t years = date.year - 1;
    int64_t day = 365 * years + years / 4 - years / 100 + years / 400 + date.day - 1;
    while (--date.month)
        day += date_month_length(date);
    return day - DAYS_BEFORE_1970;
}

struct date day_to_date(int64_t day)
{
    /* Start from a year that is certainly not too early, and step back. */
    struct date date = {.year = (int)(1971 + day * 400 / 146097), .month = 1, .day = 1};
    while (day_from_date(date) > day)
        date.year--;
    date.day += (int)(day - day_from_date(date));
    for (; date.day > date_month_length(date); date.month++)
        date.day -= date_month_length(date);
    return date;
}

int day_weekday(int64_t day)
{
    return (int)((day % 7 + 10) % 7) + 1; /* day 0 was a Thursday */
}

int64_t moment_day(int64_t moment)
{
    return moment / SECONDS_PER_DAY - (moment % SECONDS_PER_DAY < 0);
}

static bool take_digits(const char **text, int count, int *number)
{
    *number = 0;
    for (; count; count--, (*text)++) {
        if (!isdigit((unsigned char)**text))
            return false;
        *number = *number * 10 + (**text - '0');
    }
    return true;
}

static bool take(const char **text, const char *choices)
{
    if (!**text || !strchr(choices, **text))
        return false;
    (*text)++;
    return true;
}

static bool take_zone_and_end(const char *text, struct moment_text *parsed)
{
    int part = 0;
    parsed->has_zone = *text != '\0';
    if (!*text || take(&text, "Zz"))
        return !*text;
    if (!take(&text, "+-") || !take_digits(&text, 2, &part))
        return false;
    take(&text, ":");
    return !*text || (take_digits(&text, 2, &part) && !*text);
}

bool moment_parse_time(const char *text, struct moment_text *parsed)
{
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_digits(&text, 2, &hour) || !take(&text, ":") || !take_digits(&text, 2, &minute))
        return false;
    if (take(&text, ":") && !take_digits(&text, 2, &second))
        return false;
    if (take(&text, "."))
        text += strspn(text, "0123456789");
    parsed->has_time = true;
    parsed->moment = hour * SECONDS_PER_HOUR + minute * SECONDS_PER_MINUTE + second;
    return minute < 60 && second < 60 && parsed->moment <= SECONDS_PER_DAY &&
           take_zone_and_end(text, parsed);
}

bool moment_parse(const char *text, struct moment_text *parsed)
{
    struct date date = {0};
    *parsed = (struct moment_text){0};
    if (!take_digits(&text, 4, &date.year) || !take(&text, "-") ||
        !take_digits(&text, 2, &date.month) || !take(&text, "-") ||
        !take_digits(&text, 2, &date.day))
        return false;
    if (date.year < 1 || date.month < 1 || date.month > 12 || date.day < 1 ||
        date.day > date_month_length(date))
        return false;
    if (!(take(&text, "Tt ") ? moment_parse_time(text, parsed) : take_zone_and_end(text, parsed)))
        return false;
    parsed->moment += day_from_date(date) * SECONDS_PER_DAY;
    return moment_day(parsed->moment) <= day_from_date((struct date){9999, 12, 31});
}

/* Replies hold many times, and printf would be most of their cost. */
static void put_digits(char *end, int64_t number)
{
    for (; number; number /= 10)
        *--end = (char)('0' + number % 10);
}

static char *format_all(int64_t moment)
{
    static const char pattern[] = "0000-00-00T00:00:00";
    char *text = scratch_text(pattern, sizeof pattern - 1);
    int64_t day = moment_day(moment);
    int64_t seconds = moment - day * SECONDS_PER_DAY;
    struct date date = day_to_date(day);
    put_digits(text + 4, date.year > 0 ? date.year % 10000 : 0);
    put_digits(text + 7, date.month);
    put_digits(text + 10, date.day);
    put_digits(text + 13, seconds / SECONDS_PER_HOUR);
    put_digits(text + 16, seconds / SECONDS_PER_MINUTE % 60);
    put_digits(text + 19, seconds % 60);
    return text;
}

const char *moment_format(int64_t moment)
{
    return format_all(moment);
}

const char *moment_format_date(int64_t moment)
{
    char *text = format_all(moment);
    text[10] = '\0';
    return text;
}

const char *moment_format_time(int64_t seconds)
{
    return seconds == SECONDS_PER_DAY ? "24:00:00" : format_all(seconds) + 11;
}
