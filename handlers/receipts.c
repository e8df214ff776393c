#include "handlers/receipts.h"

#include <string.h>

#include "handlers/includes.h"
#include "handlers/projects_json.h"
#include "model/base/digest.h"

/* On the stack of a request with a key, and in the service's list while that runs. */
struct keyed_request {
    const char *project;
    const struct stored_receipt *receipt;
    struct keyed_request *next;
};

static bool is_running(const struct service *service, const struct keyed_request *own)
{
    const struct keyed_request *other = service->keyed;
    while (other && !(text_equal(other->project, own->project) &&
                      text_equal(other->receipt->key, own->receipt->key)))
        other = other->next;
    return other;
}

static void enter(struct service *service, struct keyed_request *own)
{
    pthread_mutex_lock(&service->mutex);
    while (is_running(service, own))
        pthread_cond_wait(&service->key_freed, &service->mutex);
    own->next = service->keyed;
    service->keyed = own;
    pthread_mutex_unlock(&service->mutex);
}

static void leave(struct service *service, const struct keyed_request *own)
{
    pthread_mutex_lock(&service->mutex);
    struct keyed_request **link = &service->keyed;
    while (*link != own)
        link = &(*link)->next;
    *link = own->next;
    pthread_cond_broadcast(&service->key_freed);
    pthread_mutex_unlock(&service->mutex);
}

static const char *fingerprint_of(const struct request *request)
{
    const char *body =
        request->body ? digest_of(request->body->bytes, request->body->length) : digest_of("", 0);
    const char *whole = scratch_format("%s %s %s", request->method, request->target, body);
    return digest_of(whole, strlen(whole));
}

struct stored_receipt *receipts_seal(struct call *call)
{
    struct buffer text = {0};
    if (!call->receipt)
        return NULL;
    json_t *kept = json_pack("{si sb sO*}", "status", call->response->status, "isTagged",
                             call->tagged != NULL, "body", call->reply);
    payload_put(kept, "location", payload_text(call->response->location));
    if (call->response->is_unchanged)
        payload_put(kept, "isUnchanged", json_true());
    payload_print(&text, kept);
    call->receipt->reply = buffer_to_scratch(&text);
    return call->receipt;
}

static bool replay(struct call *call, const struct stored_receipt *receipt)
{
    if (!text_equal(receipt->fingerprint, call->receipt->fingerprint))
        return FAIL(call->error, ERROR_KEY_REUSED,
                    "This Idempotency-Key was used for another request. Give each request a key of "
                    "its own.");
    json_t *kept = json_loads(receipt->reply, 0, NULL);
    call->response->status = (int)json_integer_value(payload_member(kept, "status"));
    call->response->location = payload_member_text(kept, "location");
    call->response->revision = receipt->revision;
    call->response->is_replayed = true;
    call->response->is_unchanged = json_is_true(payload_member(kept, "isUnchanged"));
    call->reply = payload_member(kept, "body");

    if (call->route->traits & ROUTE_SHOWS_REVISION)
        projects_add_state(call->reply, &(struct stored_project){.revision = receipt->revision,
                                                                 .modified = receipt->modified});
    call->tagged = json_is_true(payload_member(kept, "isTagged")) ? json_copy(call->reply) : NULL;
    json_object_del(call->tagged, "warnings");
    includes_drop(call->tagged);
    return true;
}

static bool run_once(struct call *call, handler *run)
{
    struct store *store = catalog_store(call->service->catalog);
    struct stored_receipt known = *call->receipt;
    if (!store_find_receipt(store, call->project_name, &known, call->error))
        return false;
    if (known.reply)
        return replay(call, &known);
    if (run(call))
        return true;
    /* It may have failed because another server got there first, or a commit went unanswered. */
    if (!store_is_shared(store) ||
        !store_find_receipt(store, call->project_name, &known, &(struct error){0}) || !known.reply)
        return false;
    *call->error = (struct error){0};
    return replay(call, &known);
}

bool receipts_run_once(struct call *call, handler *run)
{
    const struct request *request = call->request;
    bool dry_run = false;
    if (!request->idempotency_key || text_equal(call->route->method, "GET"))
        return run(call);
    if (!call_flag(call, "dryRun", &dry_run))
        return false;
    if (dry_run)
        return run(call);
    if (!*request->idempotency_key || strlen(request->idempotency_key) > 255)
        return FAIL(call->error, ERROR_MALFORMED_REQUEST,
                    "An Idempotency-Key has 1 to 255 characters.");
    struct stored_receipt own = {
        .key = scratch_format("%s %s", request->author.user, request->idempotency_key),
        .fingerprint = fingerprint_of(request),
        .time = request->author.time};
    struct keyed_request keyed = {call->project_name, &own, NULL};
    call->receipt = &own;
    enter(call->service, &keyed);
    bool answered = run_once(call, run);
    leave(call->service, &keyed);
    call->receipt = NULL;
    return answered;
}

bool receipts_guard(struct call *call, handler *run)
{
    return call->route->traits & ROUTE_WRITES_OTHER ? run(call) : receipts_run_once(call, run);
}
