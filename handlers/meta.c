#include "handlers/meta.h"

#include <string.h>

#include "handlers/accept.h"
#include "handlers/embedded.h"
#include "handlers/page.h"
#include "model/base/notice.h"
#include "model/base/version.h"

bool get_index(struct call *call)
{
    if (accept_prefers_to_json(call->request->accept, "text/html"))
        return page_send(call, "index.html");
    call->reply =
        json_pack("{ss ss ss ss}", "name", "Muster", "version", MUSTER_VERSION, "projects",
                  call_path(call, "/v1/projects"), "openapi", call_path(call, "/openapi.json"));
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
    /* The first URL in it is the server's. */
    static const char server[] = "\"url\": \"";
    const char *text = embedded_openapi.bytes;
    const char *slash =
        (char *)memmem(text, embedded_openapi.length, server, strlen(server)) + strlen(server);
    const char *prefix = call_path(call, "");
    struct buffer *out = &call->response->body.text;
    buffer_add(out, text, (size_t)(slash - text));
    buffer_add_text(out, *prefix ? prefix : "/");
    buffer_add(out, slash + 1, embedded_openapi.length - (size_t)(slash + 1 - text));
    return true;
}
