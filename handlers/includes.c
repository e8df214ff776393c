#include "handlers/includes.h"

#include "model/views/affected.h"

bool includes_check(const struct call *call)
{
    const char *own = text_equal(call->route->method, "GET") ? "etag" : "affected";
    return call_choice(call, "include", NAMES(own), &own);
}

bool includes_are_wanted(const struct call *call)
{
    return call_parameter(call, "include");
}

void includes_add_affected(struct call *call, json_t *affected)
{
    call->reply = call->reply ? json_copy(call->reply) : json_object();
    payload_put(call->reply, "affected", affected);
    if (call->response->status == 204)
        call->response->status = 200;
}

void includes_add_new_model(struct call *call, const struct graph *graph)
{
    if (includes_are_wanted(call))
        includes_add_affected(call, affected_by_model(call->project->graph, graph));
}

void includes_drop(json_t *body)
{
    json_object_del(body, "affected");
    json_object_del(body, "etag");
}
