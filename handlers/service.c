#include "handlers/service.h"

#include <string.h>

#include "handlers/access.h"
#include "handlers/problem.h"
#include "handlers/projects.h"

bool service_open(struct service *service, const char *data, size_t max_upload, struct error *error)
{
    *service = (struct service){.catalog = catalog_open(data, projects_summary, error),
                                .max_upload = max_upload};
    return service->catalog;
}

void service_close(struct service *service)
{
    catalog_close(service->catalog);
}

static bool parse_body(struct call *call)
{
    const struct blob *body = call->request->body;
    if (call->route->body != BODY_JSON)
        return true;
    if (!body || !body->length) {
        /* A project and a levelling need no settings. */
        call->body = json_object();
        return call->route->handle == put_project || call->route->handle == run_level ||
               FAIL(call->error, ERROR_MALFORMED_JSON,
                    "This request needs a JSON object as its body.");
    }
    call->body = json_parse(body, call->error);
    return call->body && (json_is_object(call->body) || FAIL(call->error, ERROR_MALFORMED_JSON,
                                                             "The body must be a JSON object."));
}

static bool run(struct call *call)
{
    handler *handle = call->route->handle;
    if (!parse_body(call))
        return false;
    switch (call->route->access) {
    case ACCESS_GLANCE:
    case ACCESS_READ:
        return project_begin_read(call->project, call->error) && access_read(call, handle);
    case ACCESS_EDIT:
        return access_edit(call, handle);
    default:
        return handle(call);
    }
}

/* Takes the read lock, if the call is short and the lock is free. An object as SPF may be large. */
static bool begin_glance(struct call *call)
{
    const char *accept = call->request->accept;
    return call->route->access == ACCESS_GLANCE && !call_parameter(call, "format") &&
           !(accept && strstr(accept, "step")) && project_try_read(call->project);
}

static bool answer(struct service *service, const struct request *request,
                   struct response *response, bool may_wait)
{
    struct error error = {0};
    struct call call = {
        .service = service, .request = request, .response = response, .error = &error};
    if (!routes_match(&call, request->method, request->target)) {
        problem_respond(&error, response);
        return true;
    }
    if (call.project_name)
        call.project = catalog_acquire(service->catalog, call.project_name);
    bool answered = true;
    bool handled = false;
    if (may_wait || call.route->access == ACCESS_NONE)
        handled = run(&call);
    else if (begin_glance(&call))
        handled = access_read(&call, call.route->handle);
    else
        answered = false;
    if (call.project)
        catalog_release(service->catalog, call.project);

    if (handled)
        call_finish(&call);
    else if (answered)
        problem_respond(&error, response);
    return answered;
}

void service_answer(struct service *service, const struct request *request,
                    struct response *response)
{
    answer(service, request, response, true);
}

bool service_answer_at_once(struct service *service, const struct request *request,
                            struct response *response)
{
    return answer(service, request, response, false);
}

bool service_check_length(const struct service *service, const struct request *request,
                          uint64_t length, struct error *error)
{
    if (length <= SERVICE_MAX_JSON_BYTES && length <= service->max_upload)
        return true;
    if (length > service->max_upload)
        return FAIL(error, ERROR_TOO_LARGE,
                    "The upload limit is %zu bytes. The server's --max-upload option raises it.",
                    service->max_upload);
    struct arena mark = scratch_mark();
    struct call call = {.request = request, .response = &(struct response){0}, .error = error};
    bool routed = routes_match(&call, request->method, request->target);
    scratch_rewind(mark);
    return routed && (call.route->body == BODY_FILE ||
                      FAIL(error, ERROR_TOO_LARGE,
                           "The JSON size limit is %d MiB. Send the data in several requests.",
                           SERVICE_MAX_JSON_BYTES >> 20));
}
