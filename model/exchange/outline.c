#include "model/exchange/outline.h"

#include <math.h>

#include "model/base/buffer.h"
#include "model/base/message.h"
#include "model/engine/spread.h"
#include "model/time/moment.h"

void outline_omit(struct outline *outline, const char *what, size_t line)
{
    for (size_t i = 0; i < outline->omissions.count; i++) {
        if (text_equal(outline->omissions.items[i].what, what)) {
            outline->omissions.items[i].count++;
            return;
        }
    }
    SCRATCH_PUSH(&outline->omissions, ((struct outline_omission){what, line, 1}));
}

const char *outline_list_omissions(const struct outline *outline)
{
    struct buffer list = {0};
    for (size_t i = 0; i < outline->omissions.count; i++) {
        const struct outline_omission *omission = &outline->omissions.items[i];
        buffer_format(&list, "%s%s (%zu)", i ? ", " : "", omission->what, omission->count);
    }
    return list.length ? buffer_to_scratch(&list) : NULL;
}

void outline_warn(struct warnings *warnings, const char *code, size_t line, const char *format, ...)
{
    if (!warnings)
        return;
    va_list arguments;
    va_start(arguments, format);
    size_t before = warnings->count;
    warnings_add(warnings, code, 0, "%s", message_vformat(format, arguments));
    va_end(arguments);
    if (warnings->count > before)
        warnings->items[before].line = line;
}

bool outline_refuse(struct error *error, size_t line, const char *format, ...)
{
    if (error->code)
        return false;
    va_list arguments;
    va_start(arguments, format);
    error_add(error, ERROR_MALFORMED_FILE, NULL, "%s", message_vformat(format, arguments));
    va_end(arguments);
    error->line = line;
    return false;
}

bool outline_choose(const struct outline_input *input, struct name_list names, size_t *chosen)
{
    if (!names.count)
        return outline_refuse(input->error, 0, "The file holds no project.");
    struct name_list all = {0};
    size_t matches = 0;
    for (size_t i = 0; i < names.count; i++) {
        SCRATCH_PUSH(&all, names.items[i] ? names.items[i] : "");
        if (!input->source || text_equal(input->source, all.items[i])) {
            *chosen = i;
            matches++;
        }
    }
    SCRATCH_PUSH(&all, NULL);
    if (matches == 1)
        return true;
    if (!input->source)
        return FAIL(input->error, ERROR_INVALID_PARAMETER,
                    "The file holds %zu projects. Pick one with ?source=: %.380s.", names.count,
                    text_join(all.items));
    return FAIL(input->error, ERROR_INVALID_PARAMETER,
                "The file holds %s project named \"%.60s\". It has: %.340s.",
                matches ? "more than one" : "no", input->source, text_join(all.items));
}

struct calendar_rule outline_days(int64_t first_day, int64_t last_day)
{
    return (struct calendar_rule){
        .first_day = first_day, .last_day = last_day, .recurrence = RECUR_DAILY, .interval = 1};
}

bool outline_outruns_months(const struct calendar_rule *rule)
{
    for (struct date date = {.year = 2027, .month = 1}; date.month <= 12; date.month++) {
        if ((!rule->months || rule->months >> date.month & 1) &&
            rule->days >> date_month_length(date) > 1)
            return true;
    }
    return false;
}

double outline_mean_of_peak(const char *contour)
{
    double peak = 1;
    for (int step = 0; step < CONTOUR_STEPS; step++)
        peak = fmax(peak, contour_level(contour_named(contour), step));
    return 1 / peak;
}

static int rank_of(const struct calendar_rule *rule)
{
    bool is_run = rule->recurrence == RECUR_DAILY && rule->interval == 1;
    return is_run ? 0 : 1 + RECUR_YEARLY - (int)rule->recurrence;
}

void outline_rank_exceptions(struct outline_calendar *calendar)
{
    const struct outline_exception *all = calendar->exceptions.items;
    size_t count = calendar->exceptions.count;
    calendar->exceptions.items = NULL;
    calendar->exceptions.capacity = 0;
    calendar->exceptions.count = 0;
    for (int rank = 0; rank <= 1 + RECUR_YEARLY; rank++) {
        for (size_t i = 0; i < count; i++) {
            if (rank_of(&all[i].rule) == rank)
                SCRATCH_PUSH(&calendar->exceptions, all[i]);
        }
    }
}

void outline_widen(struct outline_task *span, const struct outline_task *task)
{
    if (task->start && (!span->start || task->start < span->start))
        span->start = task->start;
    if (task->finish && (!span->finish || task->finish > span->finish))
        span->finish = task->finish;
}

json_t *outline_positions(const void *items, size_t count, size_t size)
{
    json_t *positions = json_object();
    for (size_t i = 0; i < count; i++) {
        const struct outline_item *item = (const void *)((const char *)items + i * size);
        if (item->uid)
            payload_put(positions, item->uid, payload_count(i));
    }
    return positions;
}

void *outline_find(const json_t *positions, const char *uid, void *items, size_t size)
{
    const json_t *position = uid ? json_object_get(positions, uid) : NULL;
    return position ? (char *)items + (size_t)json_integer_value(position) * size : NULL;
}
