#include "handlers/meta.h"

#include <string.h>

#include "handlers/embedded.h"
#include "handlers/page.h"
#include "model/base/notice.h"
#include "model/base/version.h"

bool get_index(struct call *call)
{
    if (call->request->accept && strstr(call->request->accept, "text/html"))
        return page_send(call, "index.html");
    call->reply = json_pack("{ss ss ss ss}", "name", "Muster", "version", MUSTER_VERSION,
                            "projects", "/v1/projects", "openapi", "/openapi.json");
    return true;
}

bool get_health(struct call *call)
{
    call->reply = json_pack("{ss ss}", "status", "ok", "version", MUSTER_VERSION);
    return true;
}

bool get_ready(struct call *call)
{
    /* Anyone may ask, so the database's own words go only to the log. */
    struct error cause = {0};
    if (!store_is_ready(catalog_store(call->service->catalog), &cause)) {
        notice("Not ready: %s", cause.faults[0].detail);
        return FAIL(call->error, ERROR_STORE_UNAVAILABLE, "The store can't take writes%s.",
                    cause.code == ERROR_STORE_FULL ? ": its disk is full" : "");
    }
    return get_health(call);
}

bool get_openapi(struct call *call)
{
    call->response->content_type = "application/json";
    buffer_add(&call->response->body.text, embedded_openapi.bytes, embedded_openapi.length);
    return true;
}
