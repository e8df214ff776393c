#include "model/views/ranges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/entities/working_time.h"
#include "model/time/moment.h"

static const struct ranged_field {
    const char *list, *name; /* a step of the name may be *, for any key */
    enum scale scale;
} ranged_fields[] = {
#include "model/views/generated/ranged_fields.inc"
};

static bool fits_pattern(const char *name, const char *pattern)
{
    for (; *pattern; pattern++) {
        if (*pattern != '*' && *pattern != *name)
            return false;
        name += *pattern == '*' ? strcspn(name, ".") : 1;
    }
    return !*name;
}

enum scale range_scale_of(const char *list, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(ranged_fields); i++) {
        if (text_equal(ranged_fields[i].list, list) && fits_pattern(name, ranged_fields[i].name))
            return ranged_fields[i].scale;
    }
    return SCALE_NONE;
}

const char *const *range_names(const char *list)
{
    struct name_list names = {0};
    for (size_t i = 0; i < COUNT_OF(ranged_fields); i++) {
        if (text_equal(ranged_fields[i].list, list) && !strchr(ranged_fields[i].name, '*'))
            SCRATCH_PUSH(&names, ranged_fields[i].name);
    }
    SCRATCH_PUSH(&names, NULL);
    return names.items;
}

static bool parse_number(const char *text, struct range_end *end)
{
    char *rest = NULL;
    end->first = strtod(text, &rest);
    end->last = end->first;
    return *text && !*rest && !text[strspn(text, "0123456789+-.eE")] && isfinite(end->first);
}

static bool parse_date(const char *text, enum scale scale, struct range_end *end)
{
    struct moment_text parsed;
    if (!moment_parse(text, &parsed))
        return false;
    end->first = (double)parsed.moment;
    end->last = parsed.has_time ? end->first : end->first + SECONDS_PER_DAY - 1;
    bool is_utc = strchr(text, 'Z') || strstr(text, "+00:00");
    return !parsed.has_zone || (scale == SCALE_UTC && is_utc);
}

static bool parse_end(const char *text, size_t length, enum scale scale, struct range_end *end)
{
    text = text_trimmed(text, length);
    end->is_given = true;
    if (scale == SCALE_NUMBER)
        return parse_number(text, end);
    if (scale == SCALE_DURATION)
        return duration_parse(text, &end->duration);
    return parse_date(text, scale, end);
}

static bool parse_flag(const char *text, struct range *range)
{
    double flag = text_alike(text, "true");
    range->low = (struct range_end){.is_given = true, .first = flag, .last = flag};
    range->high = range->low;
    return text_match(text, NAMES("true", "false"));
}

/* An end that may be absent, or have its own sign before it. */
static bool parse_signed_end(const char *text, size_t length, char sign, enum scale scale,
                             struct range_end *end)
{
    size_t skipped = 0;
    if (length && *text == sign) {
        end->is_excluded = text[1] != '=';
        skipped = end->is_excluded ? 1 : 2;
    }
    return !length || parse_end(text + skipped, length - skipped, scale, end);
}

static bool parse_on_scale(const char *text, enum scale scale, struct range *range)
{
    *range = (struct range){.scale = scale};
    if (scale == SCALE_FLAG)
        return parse_flag(text, range);
    const char *dots = strstr(text, "..");
    size_t low_length = dots ? (size_t)(dots - text) : strlen(text);
    const char *high = dots ? dots + 2 : text;
    if (!dots && *text == '<')
        low_length = 0;
    if (!dots && *text == '>')
        high = "";
    return (low_length || *high) && parse_signed_end(text, low_length, '>', scale, &range->low) &&
           parse_signed_end(high, strlen(high), '<', scale, &range->high);
}

bool range_parse(const char *text, enum scale scale, struct range *range)
{
    if (scale != SCALE_ANY)
        return parse_on_scale(text, scale, range);
    return parse_on_scale(text, SCALE_NUMBER, range) || parse_on_scale(text, SCALE_DATE, range) ||
           parse_on_scale(text, SCALE_DURATION, range);
}

const char *range_join(const char *a, const char *b)
{
    const char *low = *a == '>' ? a : b;
    const char *high = *a == '>' ? b : a;
    const char *joined = text_concatenate(NAMES(low, "..", high));
    struct range range;
    bool is_range =
        range_parse(joined, SCALE_ANY, &range) || range_parse(joined, SCALE_UTC, &range);
    return *low == '>' && *high == '<' && is_range ? joined : NULL;
}

/* As timeline_seconds() counts them. */
static double seconds_of(struct duration duration, struct range_subject subject)
{
    struct usual_lengths lengths = {8L * SECONDS_PER_HOUR, 40L * SECONDS_PER_HOUR};
    if (subject.is_elapsed)
        lengths = (struct usual_lengths){SECONDS_PER_DAY, 7L * SECONDS_PER_DAY};
    else if (subject.graph)
        lengths = working_time_lengths(subject.graph, subject.id);
    double month = subject.is_elapsed ? 30.0 * SECONDS_PER_DAY : 4.0 * (double)lengths.week;
    return duration.seconds + duration.days * (double)lengths.day +
           duration.weeks * (double)lengths.week + duration.months * month;
}

/* Negative, zero or positive, as `a` is shorter than `b`, as long, or longer. A calendar is read
 * only if the answer depends on it. */
static double compare_durations(struct duration a, struct duration b, struct range_subject subject)
{
    struct duration more = {a.months - b.months, a.weeks - b.weeks, a.days - b.days,
                            a.seconds - b.seconds};
    bool has_more = more.months > 0 || more.weeks > 0 || more.days > 0 || more.seconds > 0;
    bool has_less = more.months < 0 || more.weeks < 0 || more.days < 0 || more.seconds < 0;
    return has_more && has_less ? seconds_of(more, subject) : has_more - has_less;
}

/* The same for any scale. A value within a whole day equals that day. */
static double compare(const struct range *range, const struct range_end *value,
                      const struct range_end *end, struct range_subject subject)
{
    if (range->scale == SCALE_DURATION)
        return compare_durations(value->duration, end->duration, subject);
    return (value->first > end->last) - (value->first < end->first);
}

static const char *example_of(enum scale scale)
{
    switch (scale) {
    case SCALE_FLAG:
        return "true or false";
    case SCALE_NUMBER:
        return "a number such as 2.5, or a range such as 2..5, 2.. or <5";
    case SCALE_DATE:
        return "a date such as 2027-03-01, which may have a time but no zone; or a range such as "
               "2027-03-01..2027-03-31 or >2027-03-01";
    case SCALE_UTC:
        return "a date, or a time in UTC such as 2027-03-01T08:00:00Z; or a range such as "
               ">2027-03-01";
    case SCALE_DURATION:
        return "a duration such as P5D or PT8H, or a range such as P1D..P5D or >PT8H";
    default:
        return "a number or a duration, or a range such as 2..5 or >P1D";
    }
}

bool range_read(const char *name, const char *text, enum scale scale, struct range *range,
                struct error *error)
{
    if (!range_parse(text, scale, range))
        return FAIL(error, ERROR_INVALID_PARAMETER, "\"%.80s\" can't be \"%.60s\". It takes %s.",
                    name, text, example_of(scale));
    if (range->low.is_given && range->high.is_given &&
        compare(range, &range->low, &range->high, (struct range_subject){0}) > 0)
        return FAIL(error, ERROR_INVALID_PARAMETER,
                    "The range \"%.60s\" of \"%.80s\" ends before it starts.", text, name);
    return true;
}

static bool read_value(enum scale scale, const json_t *json, struct range_end *value)
{
    const char *text = json_string_value(json);
    struct moment_text parsed;
    if (scale == SCALE_FLAG || scale == SCALE_NUMBER) {
        value->first = scale == SCALE_FLAG ? json_is_true(json) : json_number_value(json);
        return scale == SCALE_FLAG ? json_is_boolean(json) : json_is_number(json);
    }
    if (scale == SCALE_DURATION)
        return text && duration_parse(text, &value->duration);
    if (!text || !moment_parse(text, &parsed))
        return false;
    value->first = (double)parsed.moment;
    return true;
}

bool range_holds(const struct range *range, const json_t *value, struct range_subject subject)
{
    struct range_end read = {0};
    /* A quantity, or a property with a unit. */
    if (json_is_object(value))
        value = payload_member(value, "value");
    if (!read_value(range->scale, value, &read))
        return false;
    double above_low = range->low.is_given ? compare(range, &read, &range->low, subject) : 1;
    double above_high = range->high.is_given ? compare(range, &read, &range->high, subject) : -1;
    return (range->low.is_excluded ? above_low > 0 : above_low >= 0) &&
           (range->high.is_excluded ? above_high < 0 : above_high <= 0);
}
