#include "model/entities/times.h"

#include "model/entities/plausible.h"
#include "model/time/moment.h"

/* NULL if the text is not of its type. */
static const char *normal_form(ifc_type type, const char *text, struct moment_text *parsed)
{
    struct duration duration;
    switch (type) {
    case IfcDate:
        return moment_parse(text, parsed) ? moment_format_date(parsed->moment) : NULL;
    case IfcDateTime:
        if (!moment_parse(text, parsed))
            return NULL;
        return parsed->has_time ? moment_format(parsed->moment)
                                : moment_format_date(parsed->moment);
    case IfcTime:
        return moment_parse_time(text, parsed) ? moment_format_time(parsed->moment) : NULL;
    case IfcDuration:
        return duration_parse(text, &duration) ? duration_format(duration) : NULL;
    default:
        return text;
    }
}

const char *times_tidy(ifc_type type, const char *text)
{
    struct moment_text parsed = {0};
    const char *tidy = normal_form(type, text, &parsed);
    return tidy ? tidy : text;
}

bool times_in_order(const char *first, const char *second)
{
    struct moment_text from;
    struct moment_text to;
    return !first || !second || !moment_parse(first, &from) || !moment_parse(second, &to) ||
           from.moment <= to.moment;
}

static const char *expected_form(ifc_type type)
{
    switch (type) {
    case IfcDate:
        return "a date such as 2027-03-01";
    case IfcDateTime:
        return "a date or a time such as 2027-03-01 or 2027-03-01T08:00:00";
    case IfcTime:
        return "a time of day such as 08:00:00";
    default:
        return "an ISO 8601 duration such as PT7H30M or P5D";
    }
}

static bool is_plausible(struct edit *edit, ifc_type type, int64_t moment, const struct path *path)
{
    if (type == IfcDateTime)
        return plausible_day(edit, moment_day(moment), path);
    return type != IfcDate || plausible_bound(edit, moment_day(moment), path);
}

const char *times_check(struct edit *edit, ifc_type type, const char *text, const struct path *path)
{
    struct moment_text parsed = {0};
    const char *tidy = normal_form(type, text, &parsed);
    if (!tidy || (type == IfcDate && parsed.moment % SECONDS_PER_DAY))
        error_add(edit->error, ERROR_INVALID_VALUE, path, "\"%.60s\" is not %s.", text,
                  expected_form(type));
    else if (parsed.has_zone)
        error_add(edit->error, ERROR_INVALID_VALUE, path,
                  "Times are the site's wall clock, which has no time zone. Leave out the Z or the "
                  "offset.");
    else if (is_plausible(edit, type, parsed.moment, path))
        return type == IfcDateTime ? moment_format(parsed.moment) : tidy;
    return NULL;
}

bool times_check_work(struct edit *edit, struct duration work, const struct path *path)
{
    if (duration_is_negative(work))
        return INVALID(edit, path, "Work can't be negative.");
    if (work.months != 0)
        return INVALID(
            edit, path,
            "Months and years have no fixed working time. Give the work in hours, such as PT160H.");
    if (duration_has_days(work) && work.seconds != 0)
        return INVALID(edit, path,
                       "Tools disagree on work that mixes days and hours. Give it in hours, such "
                       "as PT27H18M.");
    return true;
}

int64_t times_moment(struct value value, bool is_finish)
{
    struct moment_text parsed;
    const char *text = value_text(value);
    if (!text || !moment_parse(text, &parsed))
        return NO_TIME;
    return parsed.moment + (is_finish && !parsed.has_time ? SECONDS_PER_DAY : 0);
}

bool times_duration(struct value value, struct duration *duration)
{
    const char *text = value_text(value);
    return text && duration_parse(text, duration) && !duration_is_negative(*duration);
}
