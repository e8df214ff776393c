#include "handlers/calendars.h"

#include "handlers/paging.h"
#include "handlers/reports.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/views/calendar_days.h"

bool list_calendar_days(struct call *call)
{
    struct scope scope = {0};
    entity_id calendar = reference_resolve(call->graph, &calendar_selector, call->reference,
                                           ERROR_NOT_FOUND, NULL, call->error);
    if (!calendar || !reports_scope(call, &scope))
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
