#include "handlers/takeoff.h"

#include "handlers/reports.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/reports/bill.h"
#include "model/reports/takeoff.h"
#include "model/views/kinds/products.h"
#include "model/views/selection.h"

bool get_bill(struct call *call)
{
    entity_id schedule = reference_resolve(call->graph, &cost_schedule_selector, call->reference,
                                           ERROR_NOT_FOUND, NULL, call->error);
    return schedule && reports_reply(call, bill_report(call->graph, schedule));
}

bool get_takeoff(struct call *call)
{
    struct product_keys keys = {.system = call_parameter(call, "system")};
    const char *by = call_parameter(call, "by");
    const char *fault = product_keys_parse(by ? by : "type", &keys);
    if (fault)
        return FAIL(call->error, ERROR_INVALID_PARAMETER, "In \"by\": %s", fault);
    struct selection selection = {.graph = call->graph,
                                  .products = &product_kind,
                                  .query = call->query,
                                  .other_names = call->route->parameters,
                                  .error = call->error};
    struct id_list products;
    return selection_find(&selection, &products) &&
           reports_reply(call, takeoff_report(call->graph, products, &keys));
}
