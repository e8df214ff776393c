#include "handlers/takeoff.h"

#include "handlers/reports.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/reports/bill.h"

bool get_bill(struct call *call)
{
    entity_id schedule = reference_resolve(call->graph, &cost_schedule_selector, call->reference,
                                           ERROR_NOT_FOUND, NULL, call->error);
    return schedule && reports_reply(call, bill_report(call->graph, schedule));
}
