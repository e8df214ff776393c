#include "handlers/service.h"

#include <string.h>
#include <time.h>

#include "handlers/collections.h"
#include "handlers/includes.h"
#include "handlers/locking.h"
#include "handlers/problem.h"
#include "handlers/projects_json.h"
#include "handlers/receipts.h"
#include "handlers/revalidation.h"
#include "handlers/router.h"
#include "handlers/routes.h"
#include "model/base/attempt.h"
#include "model/base/gzip.h"
#include "model/base/notice.h"

static void wake(struct service *service, bool has_written)
{
    pthread_mutex_lock(&service->mutex);
    service->writes += has_written;
    service->wakings++;
    pthread_cond_broadcast(&service->woken);
    pthread_mutex_unlock(&service->mutex);
}

static void notice_commit(void *service)
{
    wake(service, true);
}

bool service_open(struct service *service, const char *data, struct catalog_limits limits,
                  size_t max_upload, struct error *error)
{
    struct catalog *catalog = catalog_open(data, limits, projects_summary, error);
    if (!catalog)
        return false;
    *service = (struct service){
        .router = router_new(routes), .catalog = catalog, .max_upload = max_upload};
    pthread_rwlock_init(&service->tokens_lock, NULL);
    pthread_mutex_init(&service->mutex, NULL);
    pthread_cond_init(&service->key_freed, NULL);
    pthread_cond_init(&service->woken, NULL);
    if (store_watch(catalog_store(catalog), notice_commit, service, error))
        return true;
    service_close(service);
    return false;
}

void service_close(struct service *service)
{
    catalog_close(service->catalog);
    router_free(service->router);
    arena_free(&service->tokens_arena);
}

void service_wake(struct service *service)
{
    wake(service, false);
}

uint64_t service_await(struct service *service, uint64_t *wakings)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    pthread_mutex_lock(&service->mutex);
    while (service->wakings == *wakings &&
           pthread_cond_timedwait(&service->woken, &service->mutex, &deadline) == 0)
        continue;
    *wakings = service->wakings;
    uint64_t writes = service->writes;
    pthread_mutex_unlock(&service->mutex);
    return writes;
}

static bool check_access(const struct call *call)
{
    static const enum role roles[] = {[ACCESS_PUBLIC] = ROLE_READER,
                                      [ACCESS_READER] = ROLE_READER,
                                      [ACCESS_WRITER] = ROLE_WRITER,
                                      [ACCESS_ADMIN] = ROLE_ADMIN};
    enum role role = roles[call->route->access];
    return token_check(call->request->token, call->project_name, role, call->error);
}

bool service_set_tokens(struct service *service, const char *text, struct error *error)
{
    struct arena arena = {0};
    struct tokens tokens;
    struct arena *outer = arena_enter(&arena);
    bool is_sound = tokens_parse(text, &tokens, error);
    arena_enter(outer);
    if (is_sound) {
        pthread_rwlock_wrlock(&service->tokens_lock);
        struct arena before = service->tokens_arena;
        service->tokens = tokens;
        service->tokens_arena = arena;
        pthread_rwlock_unlock(&service->tokens_lock);
        arena = before;
        wake(service, true); /* so that each stream is looked at */
    }
    arena_free(&arena);
    return is_sound;
}

bool service_still_admits(struct service *service, const char *digest, const char *project)
{
    if (!digest)
        return true;
    pthread_rwlock_rdlock(&service->tokens_lock);
    const struct token *token = tokens_with_digest(&service->tokens, digest);
    bool is_admitted = token && token_sees(token, project);
    pthread_rwlock_unlock(&service->tokens_lock);
    return is_admitted;
}

static bool admit(const struct service *service, struct request *request, const char *authorization,
                  struct error *error)
{
    request->author.user = "local";
    if (!service->tokens.count)
        return true;
    struct call call = {
        .request = request, .response = &(struct response){0}, .error = &(struct error){0}};
    bool routed = router_match(service->router, &call, request->method, request->target);
    if (routed && call.route->access == ACCESS_PUBLIC)
        return true;
    request->token = tokens_find(&service->tokens, authorization, error);
    if (!request->token)
        return false;
    request->author.user = request->token->name;
    call.error = error;
    return !routed || check_access(&call);
}

bool service_admit(struct service *service, struct request *request, const char *authorization,
                   struct error *error)
{
    pthread_rwlock_rdlock(&service->tokens_lock);
    bool is_admitted = admit(service, request, authorization, error);
    pthread_rwlock_unlock(&service->tokens_lock);
    return is_admitted;
}

static bool parse_body(struct call *call)
{
    const struct blob *body = call->request->body;
    enum route_body wanted = call->route->body;
    if (wanted != BODY_JSON && wanted != BODY_JSON_OR_NONE)
        return true;
    if (!body || !body->length) {
        if (wanted == BODY_JSON)
            return FAIL(call->error, ERROR_MALFORMED_JSON,
                        "This request needs a JSON object as its body.");
        call->body = json_object();
        return true;
    }
    call->body = payload_parse(body, call->error);
    if (!call->body)
        return false;
    includes_drop(call->body);
    return json_is_object(call->body) ||
           FAIL(call->error, ERROR_MALFORMED_JSON, "The body must be a JSON object.");
}

static bool handle(struct call *call)
{
    handler *own = call->route->handle;
    if (!includes_check(call) || !parse_body(call))
        return false;
    switch (call->route->needs) {
    case NEEDS_READ_LOCK:
        return project_begin_read(call->project, call->error) && locking_read(call, own);
    case NEEDS_TRANSACTION:
        return locking_edit(call, own);
    default:
        return own(call);
    }
}

struct step {
    struct call *call;
    handler *run;
};

/* The reference to its blob has a guard of its own. */
static void drop_body(void *thing)
{
    struct rope *body = thing;
    body->blob = NULL;
    rope_free(body);
}

static bool run_step(void *context)
{
    const struct step *step = context;
    unwind_guard(&step->call->response->body, drop_body);
    return step->run(step->call);
}

/* Whatever takes memory in proportion to a request or a project is run through this. */
static bool attempt(struct call *call, handler *run)
{
    return attempt_run(run_step, &(struct step){call, run}, call->request->client, call->error);
}

static bool run(struct call *call)
{
    return attempt(call, handle);
}

/* The limits on a body hold for what it inflates to. */
static bool run_inflated(struct call *call)
{
    const struct request *sent = call->request;
    if (!sent->is_gzip || !sent->body)
        return receipts_guard(call, run);
    size_t most = call->service->max_upload;
    if (call->route->body != BODY_FILE && most > SERVICE_MAX_JSON_BYTES)
        most = SERVICE_MAX_JSON_BYTES;
    struct request inflated = *sent;
    inflated.body = gzip_inflate(sent->body, most, call->error);
    call->request = &inflated;
    bool handled = inflated.body &&
                   service_check_length(call->service, sent, inflated.body->length, call->error) &&
                   receipts_guard(call, run);
    call->request = sent;
    blob_release(inflated.body);
    return handled;
}

/* For a network thread, if the lock is free and the reply is short. False without an error if not.
 */
static bool try_short_read(struct call *call)
{
    if (!project_try_read(call->project))
        return false;
    if (object_is_quick_to_get(call, call->project->graph))
        return locking_read(call, call->route->handle);
    project_end_read(call->project);
    return false;
}

static bool print_reply(struct call *call)
{
    call_finish(call);
    revalidation_finish(call);
    return true;
}

/* A write has been made by now, so its reply is never given up. */
static bool finish(struct call *call)
{
    if (text_equal(call->route->method, "GET"))
        return attempt(call, print_reply);
    wake(call->service, true);
    return print_reply(call);
}

static void explain_damage(const struct call *call)
{
    struct error *error = call->error;
    const char *subject =
        call->project_name ? scratch_format("Project \"%s\"", call->project_name) : "The store";
    const char *detail = scratch_format("%s: %s `muster check` tells what can be had back.",
                                        subject, error->faults[0].detail);
    *error = (struct error){0};
    error_add(error, ERROR_STORE_DAMAGED, NULL, "%s", detail);
    notice("%s", detail);
}

static bool answer(struct service *service, const struct request *request,
                   struct response *response, bool may_wait)
{
    struct error error = {0};
    struct call call = {
        .service = service, .request = request, .response = response, .error = &error};
    if (!router_match(service->router, &call, request->method, request->target) ||
        !check_access(&call)) {
        problem_respond(&error, response);
        return true;
    }
    if (call.project_name)
        call.project = catalog_acquire(service->catalog, call.project_name);
    bool handled = false;
    if (may_wait)
        handled = run_inflated(&call);
    else if (call.route->thread == ON_NETWORK)
        handled = run(&call);
    else if (call.route->thread == ON_NETWORK_IF_FREE)
        handled = attempt(&call, try_short_read);
    if (call.project)
        catalog_release(service->catalog, call.project);

    if (handled && finish(&call))
        return true;
    if (!error.code && !may_wait && call.route->thread != ON_NETWORK)
        return false;
    if (error.code == ERROR_STORE_DAMAGED)
        explain_damage(&call);
    problem_respond(&error, response);
    return true;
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
    bool routed = router_match(service->router, &call, request->method, request->target);
    scratch_rewind(mark);
    return routed && (call.route->body == BODY_FILE ||
                      FAIL(error, ERROR_TOO_LARGE,
                           "The JSON size limit is %d MiB. Send the data in several requests.",
                           SERVICE_MAX_JSON_BYTES >> 20));
}
