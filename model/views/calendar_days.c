#include "model/views/calendar_days.h"

#include "model/plan/timeline_cache.h"
#include "model/time/moment.h"
#include "model/views/reply_values.h"

static json_t *day_json(struct timeline *timeline, int64_t day)
{
    int64_t from = timeline_day_start(timeline, day);
    int64_t to = timeline_day_start(timeline, day + 1);
    json_t *periods = json_array();
    json_t *latest = NULL;
    int64_t seconds = 0;
    struct work_period period;
    while (from < to && timeline_next_period(timeline, from, to, &period)) {
        /* Work that runs on may come in pieces. */
        if (!latest || period.start > from) {
            latest = json_pack("{sO}", "start", reply_moment(period.start));
            json_array_append(periods, latest);
        }
        payload_put(latest, "finish", reply_moment(period.end));
        seconds += period.end - period.start;
        from = period.end;
    }
    return json_pack("{sO sO sO}", "date", reply_date(day), "workHours",
                     reply_hours((double)seconds), "periods", periods);
}

json_t *calendar_days_json(const struct graph *graph, entity_id calendar, int64_t first_day,
                           int64_t last_day, struct error *error)
{
    struct timeline_cache timelines = {.graph = graph};
    struct working_time time = {.calendar = calendar, .source = calendar};
    struct timeline *timeline = timeline_cache_get(&timelines, time, false, 0);
    json_t *days = json_array();
    for (int64_t day = first_day; day <= last_day; day++)
        json_array_append(days, day_json(timeline, day));
    bool is_sound = timeline_cache_check(&timelines, error);
    timeline_cache_clear(&timelines);
    return is_sound ? days : NULL;
}
