#include "handlers/actuals.h"

#include "handlers/includes.h"
#include "handlers/reports.h"
#include "handlers/route.h"
#include "model/time/moment.h"
#include "model/tracking/actuals.h"
#include "model/views/actuals_json.h"
#include "model/views/series_json.h"
#include "model/views/tags.h"
#include "model/views/values_json.h"

static bool read_day(struct call *call, int64_t *day)
{
    return moment_parse_day(call->date, day) ||
           FAIL(call->error, ERROR_MALFORMED_REQUEST,
                "The path must end with a date such as 2027-03-01.");
}

/* The days from `first` to `last`, either of which may be NO_TIME. NULL on failure. */
static json_t *days_json(struct call *call, entity_id resource, int64_t first, int64_t last)
{
    struct timeline_cache timelines = {.graph = call->graph};
    struct ledger_entries entries = actuals_entries(&timelines, resource, first, last);
    timeline_cache_clear(&timelines);
    if (entries.fault) {
        error_add(call->error, ERROR_BROKEN_RULE, NULL, "%s", entries.fault);
        return NULL;
    }
    json_t *days = json_array();
    for (size_t next = 0; next < entries.count;) {
        struct ledger_entries day =
            ledger_take_day(entries, &next, entries.items[next].figures.day);
        json_array_append(days, actuals_json(call->graph, resource, day));
    }
    return days;
}

bool list_actuals(struct call *call)
{
    struct scope scope = {0};
    entity_id resource = reports_scope(call, &scope) ? reports_resource(call) : 0;
    json_t *days = resource ? days_json(call, resource, scope.first_day, scope.last_day) : NULL;
    for (size_t i = 0; includes_are_wanted(call) && i < json_array_size(days); i++)
        tag_put(json_array_get(days, i), json_array_get(days, i));
    const char *const *headings =
        NAMES("date", "workHours", "quantity", "unit", "cost", "completion", "unpriced");
    return days && reports_reply_list(call, "actuals", headings, NAMES("date"), days);
}

static bool refuse_absent(struct call *call)
{
    return FAIL(call->error, ERROR_NOT_FOUND, "The resource has no actuals on %s.", call->date);
}

bool get_actuals(struct call *call)
{
    int64_t day = 0;
    entity_id resource = read_day(call, &day) ? reports_resource(call) : 0;
    json_t *days = resource ? days_json(call, resource, day, day) : NULL;
    call->tagged = call->reply = json_array_get(days, 0);
    return days && (call->reply || refuse_absent(call));
}

/* A PUT, or without a body a DELETE. */
bool write_actuals(struct call *call)
{
    json_t *body = call->route->body == BODY_JSON ? call->body : NULL;
    int64_t day = 0;
    entity_id resource = read_day(call, &day) ? reports_resource(call) : 0;
    struct booked old;
    const char *kept = NULL;
    if (!resource || !actuals_find_day(call->planner, resource, day, &old, &kept) ||
        (call_has_conditions(call) &&
         !call_check_conditions(call, json_array_get(days_json(call, resource, day, day), 0))))
        return false;
    if (kept)
        return actuals_refuse_day(call->edit, day, kept);
    if (!body && !old.entries.count)
        return refuse_absent(call);
    if (!actuals_put(call->planner, &old, day, body, false, call->body_path))
        return false;
    call->response->status = old.entries.count ? 200 : 201;
    if (!body)
        call->response->status = 204;
    if (call->in_batch)
        call->reply = json_pack("{sO*}", "globalId", reference_to_json(call->graph, resource));
    else if (body)
        call->tagged = call->reply = json_array_get(days_json(call, resource, day, day), 0);
    return true;
}

bool get_series(struct call *call)
{
    entity_id resource = reports_resource(call);
    return resource &&
           (call->tagged = call->reply = series_json_read(call->graph, resource, call->error));
}

bool put_series(struct call *call)
{
    entity_id resource = reports_resource(call);
    if (!resource || (call_has_conditions(call) &&
                      !(get_series(call) && call_check_conditions(call, call->reply))))
        return false;
    return series_json_write(call->planner, resource, call->body, call->body_path) &&
           get_series(call);
}
