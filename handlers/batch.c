#include "handlers/batch.h"

#include <stdio.h>

#include "handlers/includes.h"
#include "handlers/problem.h"
#include "handlers/projects_json.h"
#include "handlers/router.h"
#include "model/base/memory.h"
#include "model/plan/planner.h"
#include "model/plan/ripple.h"
#include "model/views/expect.h"
#include "model/views/reply_values.h"

enum {
    MAX_OPERATIONS = 50000
};

/* What outlives an operation's scratch memory. */
struct result {
    int status;
    const char *key; /* a literal: "globalId", or "id" for an entry */
    char *id;
    char *warnings; /* as JSON, or NULL */
};

static bool route_operation(struct call *call, const json_t *operation, const struct path *path)
{
    struct edit *edit = call->edit;
    json_t *method = payload_member(operation, "method");
    json_t *target = payload_member(operation, "path");
    if (!edit_expect(edit, method, JSON_STRING, PATH_KEY(path, "method")) ||
        !edit_expect(edit, target, JSON_STRING, PATH_KEY(path, "path")))
        return false;
    const char *verb =
        text_match(json_string_value(method), NAMES("POST", "PUT", "PATCH", "DELETE"));
    const char *rest = json_string_value(target);
    if (!verb)
        return INVALID(edit, PATH_KEY(path, "method"),
                       "A batch takes POST, PUT, PATCH and DELETE.");
    if (*rest != '/')
        return INVALID(edit, PATH_KEY(path, "path"),
                       "A path here starts at the project, with a slash: /resources/code:EL.");
    const char *whole_path = text_concatenate(NAMES("/v1/projects/", call->project_name, rest));
    if (!router_match(call->service->router, call, verb, whole_path))
        return false;
    if (call->route->needs != NEEDS_TRANSACTION || call->route->traits & ROUTE_IS_BATCH)
        return INVALID(edit, PATH_KEY(path, "path"), "This request can't be part of a batch.");
    for (const char *const *name = NAMES("dryRun", "include"); *name; name++) {
        if (call_parameter(call, *name))
            return INVALID(edit, PATH_KEY(path, "path"), "Put %s on the batch itself.", *name);
    }
    return true;
}

static bool run_operation(const struct call *batch, json_t *operation, const struct path *path,
                          struct result *result)
{
    struct edit *edit = batch->edit;
    if (!edit_expect_keys(edit, operation, NAMES("method", "path", "body", "ifMatch"), path))
        return false;
    json_t *if_match = payload_member(operation, "ifMatch");
    if (if_match && !edit_expect(edit, if_match, JSON_STRING, PATH_KEY(path, "ifMatch")))
        return false;

    struct request request = {.if_match = json_string_value(if_match),
                              .author = batch->request->author};
    struct response response = {.status = 200};
    struct call call = *batch;
    call.request = &request;
    call.response = &response;
    call.in_batch = true;
    call.body = payload_member(operation, "body");
    call.body_path = PATH_KEY(path, "body");
    if (!route_operation(&call, operation, path))
        return false;
    if (call.route->body == BODY_JSON && !edit_expect(edit, call.body, JSON_OBJECT, call.body_path))
        return false;
    includes_drop(call.body);
    if (!call.route->handle(&call))
        return false;
    const char *key = payload_member(call.reply, "globalId") ? "globalId" : "id";
    const char *id = payload_member_text(call.reply, key);
    *result = (struct result){response.status, key, id ? memory_copy_text(id) : NULL, NULL};
    return true;
}

/* The faults so far, each with its texts on the heap, and the error of the first. */
struct failures {
    VECTOR(struct operation_fault) faults;
    struct bitset blamed;
    struct error first;
};

/* A fault is its operation's, even if it has no place in the body, as with an unknown object. But a
 * cycle of links is found late, and points to the earlier operation that closed it. */
static size_t blame(struct fault *fault, size_t current)
{
    static const char prefix[] = "/operations/";
    if (!text_starts_with(fault->pointer, prefix))
        snprintf(fault->pointer, sizeof fault->pointer, "%s%zu", prefix, current);
    return strtoull(fault->pointer + strlen(prefix), NULL, 10);
}

/* Takes the error, and leaves it clear for the next operation. */
static void note_failure(struct failures *failures, struct error *error, size_t current)
{
    /* The batch's own path and method were right. */
    if (error->code == ERROR_METHOD_NOT_ALLOWED)
        error->code = ERROR_INVALID_VALUE;
    bool is_new = bitset_add(&failures->blamed, blame(&error->faults[0], current));
    for (size_t i = 0; is_new && i < error->count; i++) {
        struct fault *fault = &error->faults[i];
        size_t operation = blame(fault, current);
        VECTOR_PUSH(&failures->faults, ((struct operation_fault){operation, error->code,
                                                                 memory_copy_text(fault->pointer),
                                                                 memory_copy_text(fault->detail)}));
    }
    if (!failures->first.code)
        failures->first = *error;
    *error = (struct error){0};
}

/* Frees a text on the heap, and gives it in scratch memory. It may be NULL. */
static const char *moved_to_scratch(const char *text)
{
    const char *copy = scratch_copy(text);
    memory_free((char *)text);
    return copy;
}

static void report_failures(struct failures *failures, struct error *error)
{
    *error = failures->first;
    for (size_t i = 0; i < failures->faults.count; i++) {
        struct operation_fault fault = failures->faults.items[i];
        fault.pointer = moved_to_scratch(fault.pointer);
        fault.detail = moved_to_scratch(fault.detail);
        SCRATCH_PUSH(&error->operations, fault);
    }
    memory_free(failures->faults.items);
    bitset_free(&failures->blamed);
}

static json_t *results_json(const struct result *results, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *result = json_object();
        const char *warnings = moved_to_scratch(results[i].warnings);
        payload_put(result, "status", json_integer(results[i].status));
        payload_put(result, results[i].key, payload_text(moved_to_scratch(results[i].id)));
        payload_put(result, "warnings", warnings ? json_loads(warnings, 0, NULL) : NULL);
        json_array_append(list, result);
    }
    return list;
}

/* Its warnings are its result's, and the batch's too. */
static bool run_with_warnings(struct call *call, json_t *operation, const struct path *path,
                              struct result *result)
{
    struct warnings *all = call->edit->warnings;
    struct warnings own;
    own.count = 0;
    call->edit->warnings = &own;
    bool is_done = run_operation(call, operation, path, result);
    call->edit->warnings = all;
    if (is_done && own.count) {
        struct buffer text = {0};
        payload_print(&text, warnings_to_json(&own));
        result->warnings = text.bytes;
        warnings_add_all(all, &own);
    }
    return is_done;
}

/* A bad operation is undone, and the rest are tried without it, so that the refusal can name every
 * bad one. That ends early only when the fault is the server's, or the calendars' effort is spent,
 * since all that follow would then fail for the same reason. */
static void run_operations(struct call *call, json_t *operations, const struct path *path,
                           struct result *results, struct failures *failures)
{
    struct planner *planner = call->planner;
    struct transaction *transaction = call->edit->transaction;
    planner->in_batch = true;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        struct arena mark = scratch_mark();
        size_t savepoint = transaction_savepoint(transaction);
        planner->operation = i;
        if (!run_with_warnings(call, json_array_get(operations, i), PATH_INDEX(path, i),
                               &results[i])) {
            bool is_last =
                problem_status(call->error->code) >= 500 || planner->timelines.budget.exhausted;
            note_failure(failures, call->error, i);
            if (is_last)
                return;
            transaction_rollback_to(transaction, savepoint);
            timeline_cache_clear(&planner->timelines);
        }
        scratch_rewind(mark);
    }
    if (!planner_finish(planner))
        note_failure(failures, call->error, planner->operation);
}

bool run_batch(struct call *call)
{
    const struct path *path = PATH_KEY(NULL, "operations");
    json_t *operations = payload_member(call->body, "operations");
    size_t count = json_array_size(operations);
    if (!edit_expect_keys(call->edit, call->body, NAMES("operations"), NULL) ||
        !edit_expect(call->edit, operations, JSON_ARRAY, path) || !projects_check_conditions(call))
        return false;
    if (count > MAX_OPERATIONS)
        return FAIL_AT(call->error, ERROR_TOO_LARGE, path,
                       "The limit for a batch is %d operations.", MAX_OPERATIONS);

    struct result *results = scratch_zeroed(count * sizeof *results);
    struct failures failures = {0};
    run_operations(call, operations, path, results, &failures);
    call->reply = json_pack("{sO}", "results", results_json(results, count));
    report_failures(&failures, call->error);
    return !call->error->code;
}
