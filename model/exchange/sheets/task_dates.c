#include "model/exchange/sheets/task_dates.h"

#include <string.h>

#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/entities/sequences.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/task_links.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_network.h"
#include "model/time/moment.h"
#include "model/views/edits.h"
#include "model/views/kinds/tasks.h"

/* P6 puts an A after an actual date, and a * after one that is constrained. */
static bool read_date(struct table *table, const struct sheet_row *row, enum column column,
                      struct date_time *date, bool *is_actual)
{
    struct cell cell = table_cell(table, row, column);
    size_t length = strlen(cell.text);
    *is_actual = length > 2 && text_equal(cell.text + length - 2, " A");
    if (*is_actual || (length && cell.text[length - 1] == '*'))
        cell.text = text_trimmed(cell.text, length - 1);
    if (!*cell.text || text_match(cell.text, NAMES("NA", "N/A", "NV", "NC", "NB", "NOD")))
        return false; /* MS Project's words for no date */
    const char *fault = spellings_date(table->locale, cell, date);
    return !fault || table_fault(table, row, table->positions[column], "%s", fault);
}

static const char *format_date(struct date_time date)
{
    int64_t midnight = date.day * SECONDS_PER_DAY;
    return date.seconds > 0 ? moment_format(midnight + date.seconds) : moment_format_date(midnight);
}

/* A date without a time is the same as any moment of that day. */
static bool is_stored(struct date_time date, const char *stored)
{
    struct moment_text parsed;
    if (!stored || !moment_parse(stored, &parsed) || moment_day(parsed.moment) != date.day)
        return false;
    return date.seconds <= 0 ||
           (parsed.moment - date.day * SECONDS_PER_DAY) / 60 == date.seconds / 60;
}

static void put_date(struct table *table, const struct sheet_row *row, enum column column,
                     bool clears, const json_t *stored, json_t *time)
{
    bool is_start = column == COLUMN_START || column == COLUMN_ACTUAL_START;
    const char *planned = is_start ? "scheduleStart" : "scheduleFinish";
    const char *actual = is_start ? "actualStart" : "actualFinish";
    bool is_planned = column == COLUMN_START || column == COLUMN_FINISH;
    struct date_time date;
    bool is_marked = false;
    if (!read_date(table, row, column, &date, &is_marked)) {
        if (!is_planned)
            patch_put(time, stored, actual, NULL, clears && table_has(table, column));
        return;
    }
    if (is_planned && !is_stored(date, payload_member_text(stored, planned)))
        payload_put(time, planned, payload_text(format_date(date)));
    if ((is_marked || !is_planned) && !is_stored(date, payload_member_text(stored, actual)))
        payload_put(time, actual, payload_text(format_date(date)));
}

/* Says whether the duration is 0. */
static bool put_duration(struct table *table, const struct sheet_row *row, const json_t *stored,
                         json_t *time)
{
    struct length_of_time length;
    if (!cells_length(table, row, table->positions[COLUMN_DURATION], "day", &length))
        return false;
    const char *text = task_links_iso_length(length);
    const char *old_text = payload_member_text(stored, "scheduleDuration");
    struct duration old;
    if (!old_text || !duration_parse(old_text, &old) ||
        (!text_equal(text, duration_format(old)) &&
         !text_equal(table_text(table, row, COLUMN_DURATION), old_text)))
        payload_put(time, "scheduleDuration", payload_text(text));
    bool was_elapsed = text_equal(payload_member_text(stored, "durationType"), "ELAPSEDTIME");
    bool is_iso = *table_text(table, row, COLUMN_DURATION) == 'P';
    if (length.is_elapsed != was_elapsed && !is_iso)
        payload_put(time, "durationType",
                    payload_text(length.is_elapsed ? "ELAPSEDTIME" : "WORKTIME"));
    return text_equal(text, duration_format((struct duration){0}));
}

static void put_milestone(struct table *table, const struct sheet_row *row, bool lasts_no_time,
                          const json_t *stored, json_t *patch)
{
    const char *text = table_text(table, row, COLUMN_MILESTONE);
    struct meaning meaning = meaning_of(text);
    bool is_milestone = meaning_is(&meaning, "yes") || text_equal(text, "1");
    if (!*text && !payload_member(payload_member(patch, "taskTime"), "scheduleDuration"))
        return;
    if (!*text)
        is_milestone = lasts_no_time;
    if (is_milestone != json_is_true(payload_member(stored, "isMilestone")))
        payload_put(patch, "isMilestone", json_boolean(is_milestone));
}

void task_dates_put(struct table *table, const struct sheet_row *row, const struct row_object *task,
                    const json_t *stored, json_t *patch)
{
    const json_t *old = payload_member(stored, "taskTime");
    json_t *time = json_object();
    bool lasts_no_time = put_duration(table, row, old, time);
    put_date(table, row, COLUMN_ACTUAL_START, task->clears, old, time);
    put_date(table, row, COLUMN_ACTUAL_FINISH, task->clears, old, time);
    put_date(table, row, COLUMN_START, task->clears, old, time);
    put_date(table, row, COLUMN_FINISH, task->clears, old, time);
    /* Beside a duration, a finish counts only in an export where nothing else was edited, and for a
     * task that has no start. */
    bool has_duration = *table_text(table, row, COLUMN_DURATION);
    bool is_retimed =
        payload_member(time, "scheduleDuration") || payload_member(time, "scheduleStart");
    if (has_duration && *table_text(table, row, COLUMN_START) && (is_retimed || !task->clears))
        json_object_del(time, "scheduleFinish");
    json_t *completion = cells_number(table, row, COLUMN_COMPLETION);
    bool is_zero = completion && json_number_value(completion) == 0;
    /* A completion of 0 is stored as none. */
    if (!is_zero || json_number_value(payload_member(old, "completion")) != 0)
        patch_put(time, old, "completion", is_zero ? NULL : completion,
                  is_zero || (task->clears && table_has(table, COLUMN_COMPLETION)));
    payload_put(patch, "taskTime", payload_unless_empty(time));
    put_milestone(table, row, lasts_no_time, stored, patch);
}

bool task_dates_hold(struct table *table, struct planner *planner, const struct sheet_row *row,
                     entity_id task)
{
    struct date_time date;
    bool is_actual = false;
    if (!task_network_is_linked(table->graph, task) ||
        object_read_field(table->graph, &task_kind, task, "notBefore") ||
        !read_date(table, row, COLUMN_START, &date, &is_actual) || is_actual)
        return false;
    return planner_update(planner, &task_kind, task,
                          json_pack("{ss}", "notBefore", format_date(date)), WRITE_MERGE, NULL);
}

void task_dates_release(struct planner *planner, entity_id task)
{
    const struct graph *graph = planner->timelines.graph;
    struct task_times times = task_times_read(&planner->timelines, task);
    struct activity activity = task_activity(&times);
    const struct plan_rules *rules = plan_rules_of(&planner->timelines, task);
    struct earliest earliest = EARLIEST_ANY;
    struct id_list bound = nesting_ancestors(graph, &task_selector, task);
    SCRATCH_PUSH(&bound, task);
    for (size_t i = 0; i < bound.count; i++) {
        struct task_links links = sequences_into(graph, bound.items[i]);
        for (size_t j = 0; j < links.count; j++) {
            struct task_times before =
                task_times_read(&planner->timelines, links.items[j].predecessor);
            struct precedence link =
                link_precedence(&links.items[j], &before, rules, times.timeline, times.timeline);
            earliest =
                earliest_of_both(earliest, link_earliest(&link, task_span(&before), &activity));
        }
    }
    if (!earliest_is_bounded(&activity, earliest) || times.start == NO_TIME)
        return;
    int64_t start = activity_place(&activity, earliest).start;
    if (timeline_position(times.timeline, start) >= timeline_position(times.timeline, times.start))
        planner_update(planner, &task_kind, task, json_pack("{sn}", "notBefore"), WRITE_MERGE,
                       NULL);
}

void task_dates_compare(struct table *table, struct planner *planner, const struct sheet_row *row,
                        entity_id task)
{
    struct task_times times = task_times_read(&planner->timelines, task);
    for (enum column column = COLUMN_START; column <= COLUMN_FINISH; column++) {
        int64_t moment = column == COLUMN_START ? times.start : times.finish;
        struct date_time date;
        bool is_actual = false;
        if (moment == NO_TIME || !read_date(table, row, column, &date, &is_actual) || is_actual ||
            moment_day(moment) == date.day ||
            (column == COLUMN_FINISH && moment_day(moment - 1) == date.day))
            continue;
        warnings_add(
            table->warnings, "dates-differ", 0,
            "In row %zu, %.30s is %s. By its duration, its links and the calendar, the task "
            "has %s.",
            row->number, table_heading(table, column)->text,
            moment_format_date(date.day * SECONDS_PER_DAY), moment_format_date(moment));
        return;
    }
}
