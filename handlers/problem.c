#include "handlers/problem.h"

#include "model/formats/payload.h"

static const struct problem_type {
    int status;
    const char *code, *title;
} types[ERROR_CODE_COUNT] = {
    [ERROR_NONE] = {500, "internal", "Internal error"},
    [ERROR_MALFORMED_REQUEST] = {400, "malformed-request", "Malformed request"},
    [ERROR_MALFORMED_JSON] = {400, "malformed-json", "Malformed JSON"},
    [ERROR_MALFORMED_FILE] = {400, "malformed-file", "Malformed file"},
    [ERROR_UNKNOWN_PARAMETER] = {400, "unknown-parameter", "Unknown parameter"},
    [ERROR_INVALID_PARAMETER] = {400, "invalid-parameter", "Invalid parameter"},
    [ERROR_TOO_DEEP] = {400, "too-deep", "JSON nested too deeply"},
    [ERROR_UNAUTHORIZED] = {401, "unauthorized", "No known token"},
    [ERROR_FORBIDDEN] = {403, "forbidden", "Not allowed for this token"},
    [ERROR_FOREIGN_HOST] = {403, "foreign-host", "Foreign host"},
    [ERROR_FOREIGN_ORIGIN] = {403, "foreign-origin", "Foreign origin"},
    [ERROR_NOT_FOUND] = {404, "not-found", "Not found"},
    [ERROR_METHOD_NOT_ALLOWED] = {405, "method-not-allowed", "Method not allowed"},
    [ERROR_ALREADY_EXISTS] = {409, "already-exists", "Already exists"},
    [ERROR_AMBIGUOUS_REFERENCE] = {409, "ambiguous-reference", "Ambiguous reference"},
    [ERROR_IN_USE] = {409, "in-use", "In use"},
    [ERROR_FIXED] = {409, "fixed", "Work and usage are fixed"},
    [ERROR_CLOSED] = {409, "closed", "The period is closed"},
    [ERROR_HISTORY_DIFFERS] = {409, "history-differs", "The history differs"},
    [ERROR_PRECONDITION_FAILED] = {412, "precondition-failed", "Precondition failed"},
    [ERROR_TOO_LARGE] = {413, "too-large", "Too large"},
    [ERROR_UNKNOWN_FIELD] = {422, "unknown-field", "Unknown field"},
    [ERROR_INVALID_VALUE] = {422, "invalid-value", "Invalid value"},
    [ERROR_BROKEN_RULE] = {422, "broken-rule", "Rule broken"},
    [ERROR_UNKNOWN_REFERENCE] = {422, "unknown-reference", "Unknown reference"},
    [ERROR_LIMIT_EXCEEDED] = {422, "limit-exceeded", "Limit exceeded"},
    [ERROR_UNSUPPORTED_SCHEMA] = {422, "unsupported-schema", "Unsupported schema"},
    [ERROR_KEY_REUSED] = {422, "key-reused", "Idempotency key reused"},
    [ERROR_BAD_ROWS] = {422, "bad-rows", "Bad rows"},
    [ERROR_TOO_MANY_CONNECTIONS] = {503, "too-many-connections", "Too many connections"},
    [ERROR_STOPPING] = {503, "stopping", "Server is stopping"},
    [ERROR_OUT_OF_MEMORY] = {503, "out-of-memory", "Out of memory"},
    [ERROR_STORE_UNAVAILABLE] = {503, "store-unavailable", "Store unavailable"},
    [ERROR_STORE_FULL] = {507, "store-full", "Store full"},
    [ERROR_STORE_DAMAGED] = {503, "store-damaged", "Stored data is damaged"},
    [ERROR_BUSY] = {503, "busy", "Too much work is waiting"},
    [ERROR_CLIENT_GONE] = {499, "client-gone", "The client has gone"},
};

const char *problem_code(enum error_code code)
{
    return types[code].code;
}

int problem_status(enum error_code code)
{
    return types[code].status;
}

static json_t *list_faults(const struct error *error)
{
    json_t *list = json_array();
    for (size_t i = 0; i < error->count; i++) {
        if (!*error->faults[i].pointer)
            continue;
        json_t *fault = json_object();
        payload_put(fault, "pointer", payload_text(error->faults[i].pointer));
        payload_put(fault, "detail", payload_text(error->faults[i].detail));
        json_array_append(list, fault);
    }
    return payload_unless_empty(list);
}

static json_t *list_row_faults(struct row_faults rows)
{
    json_t *list = json_array();
    for (size_t i = 0; i < rows.count; i++) {
        json_t *fault = json_object();
        payload_put(fault, "row", payload_count(rows.items[i].row));
        payload_put(fault, "column", payload_text(rows.items[i].column));
        payload_put(fault, "detail", payload_text(rows.items[i].detail));
        json_array_append(list, fault);
    }
    return list;
}

static json_t *list_operation_faults(struct operation_faults faults)
{
    json_t *list = json_array();
    for (size_t i = 0; i < faults.count; i++) {
        json_t *fault = json_object();
        payload_put(fault, "pointer", payload_text(faults.items[i].pointer));
        payload_put(fault, "detail", payload_text(faults.items[i].detail));
        payload_put(fault, "operation", payload_count(faults.items[i].operation));
        payload_put(fault, "status", json_integer(types[faults.items[i].code].status));
        payload_put(fault, "code", payload_text(types[faults.items[i].code].code));
        json_array_append(list, fault);
    }
    return list;
}

void problem_respond(const struct error *error, struct response *response)
{
    const struct problem_type *type = &types[error->code];
    const struct fault *first = &error->faults[0];
    json_t *problem = json_object();
    payload_put(problem, "title", payload_text(type->title));
    payload_put(problem, "status", json_integer(type->status));
    payload_put(problem, "code", payload_text(type->code));
    payload_put(problem, "detail",
                payload_text(*first->pointer
                                 ? scratch_format("%s: %s", first->pointer, first->detail)
                                 : first->detail));
    payload_put(problem, "line", error->line ? payload_count(error->line) : NULL);
    payload_put(problem, "column", error->column ? payload_count(error->column) : NULL);
    if (error->rows.count) {
        payload_put(problem, "row", payload_count(error->rows.items[0].row));
        payload_put(problem, "errors", list_row_faults(error->rows));
    } else if (error->operations.count) {
        payload_put(problem, "errors", list_operation_faults(error->operations));
    } else {
        payload_put(problem, "errors", list_faults(error));
    }
    json_object_update(problem, response->understood);
    payload_put(problem, "requestId", payload_text(response->request_id));

    rope_free(&response->body);
    *response = (struct response){.status = type->status,
                                  .content_type = "application/problem+json",
                                  .allow = response->allow,
                                  .request_id = response->request_id};
    payload_print(&response->body.text, problem);
    buffer_add_char(&response->body.text, '\n');
}
