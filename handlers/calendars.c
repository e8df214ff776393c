#include "handlers/calendars.h"

#include "handlers/paging.h"
#include "handlers/reports.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/entities/working_time.h"
#include "model/views/calendar_days.h"

/* A project that names no calendar works by a built-in one, which is no object, and is given as 0.
 */
static bool find_calendar(struct call *call, entity_id *calendar)
{
    if (text_equal(call->reference, "default")) {
        *calendar = working_time_of_project(call->graph).calendar;
        return true;
    }
    *calendar = reference_resolve(call->graph, &calendar_selector, call->reference, ERROR_NOT_FOUND,
                                  NULL, call->error);
    return *calendar;
}

bool list_calendar_days(struct call *call)
{
    struct scope scope = {0};
    entity_id calendar = 0;
    if (!find_calendar(call, &calendar) || !reports_scope(call, &scope))
        return false;
    if (scope.first_day == NO_TIME || scope.last_day == NO_TIME)
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Give the first and the last day, as in ?from=2027-03-01&to=2027-03-31.");
    if (scope.last_day - scope.first_day >= PAGE_MAX)
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "The limit is %d days. Ask for a shorter time.", PAGE_MAX);
    json_t *days =
        calendar_days_json(call->graph, calendar, scope.first_day, scope.last_day, call->error);
    if (!days)
        return false;
    call->reply =
        json_pack("{sO sO}", "items", days, "total", payload_count(json_array_size(days)));
    return true;
}
