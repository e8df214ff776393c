#include "tests/api.h"

#include <stdio.h>
#include <stdlib.h>

#include "handlers/embedded.h"

static struct service service;
static const char *folder;
static int64_t clock_time;

static void open_service(void)
{
    struct error error = {0};
    service_open(&service, folder, (struct catalog_limits){1 << 30, 3600, 30}, 1 << 30, &error);
    assert_text(error.faults[0].detail, "");
}

static void close_service(void *unused)
{
    (void)unused;
    service_close(&service);
}

struct service *given_service(void)
{
    folder = test_store();
    clock_time = 1800000000; /* 2027-01-15T08:00:00Z; each request takes a second */
    open_service();
    test_defer(close_service, NULL);
    return &service;
}

const char *given_store(void)
{
    return folder;
}

void stop_service(void)
{
    service_close(&service);
}

void start_service(void)
{
    open_service();
}

void restart(void)
{
    stop_service();
    start_service();
}

void given_project(void)
{
    given_service();
    EXPECT(201, "PUT ", "{'currency': 'EUR'}");
}

void given_model(const char *data)
{
    given_service();
    assert_contains(send_request("POST /import", spf(data), (struct request){0}).text,
                    "\"counts\"");
}

void given_demo(void)
{
    given_project();
    assert_contains(send_request("POST /batch", embedded_demo_plan.bytes, (struct request){0}).text,
                    "\"results\"");
}

/* With TEST_SCRIPTS set to a folder, each test's first requests are kept there for the fuzzer to
 * start from, in the form that its ask_each() takes. */
static void keep_in_script(const struct request *request)
{
    enum {
        MOST_BYTES = 12000
    };
    const char *scripts = getenv("TEST_SCRIPTS");
    if (!scripts || (request->body && request->body->length > MOST_BYTES) ||
        text_equal(request->target, "/v1/projects/p/export"))
        return;
    FILE *file = fopen(scratch_format("%s/test-%zu", scripts, test_ordinal()), "a");
    assert_non_null(file);
    if (ftell(file) < MOST_BYTES) {
        char *body = scratch_format(" %s", request->body ? request->body->bytes : "");
        for (char *end = body; (end = strchr(end, '\n'));)
            *end = '|';
        fprintf(file, "%s /%s%s\n", request->method, request->target, body);
    }
    fclose(file);
}

struct reply send_request(const char *line, const char *body, struct request headers)
{
    const char *path = strchr(line, ' ') + 1;
    struct request request = headers;
    request.method = scratch_text(line, (size_t)(path - line - 1));
    request.target =
        text_starts_with(path, "/v1") ? path : scratch_format("/v1/projects/p%s", path);
    request.body = body ? blob_from(body, strlen(body)) : headers.body;
    request.author = (struct author){"tester", clock_time++};
    keep_in_script(&request);

    struct reply reply = {0};
    if (!service_answer_at_once(&service, &request, &reply.response))
        service_answer(&service, &request, &reply.response);
    struct blob *text = rope_flatten(&reply.response.body);
    reply.text = scratch_text(text->bytes, text->length);
    reply.length = text->length;
    reply.json = json_loads(reply.text, 0, NULL);
    blob_release(text);
    blob_release(request.body);
    rope_free(&reply.response.body);
    return reply;
}

struct reply send_json(const char *line, const char *body)
{
    return send_request(line, body ? requote(body) : NULL, (struct request){0});
}

json_t *expect_status(int status, const char *line, const char *body, const char *file, int at_line)
{
    struct reply reply = send_json(line, body);
    if (status ? reply.response.status != status : reply.response.status >= 300)
        test_text(scratch_format("%s: %d %s", line, reply.response.status, reply.text),
                  status ? scratch_format("%d", status) : "a success", false, file, at_line);
    return reply.json;
}

const char *expect_refusal(int status, const char *pointer, const char *line, const char *body,
                           const char *file, int at_line)
{
    const char *before = export_text();
    json_t *problem = expect_status(status, line, body, file, at_line);
    test_text(json_string_value(at(problem, "errors.0.pointer")), pointer, false, file, at_line);
    test_text(export_text(), before, false, file, at_line);
    return payload_member_text(problem, "detail");
}

const char *export_text(void)
{
    struct reply reply = send_json("GET /export", NULL);
    assert_int_equal(reply.response.status, 200);
    return reply.text;
}

int64_t revision(void)
{
    return json_integer_value(at(GET(""), "revision"));
}

const char *id_of(const char *path)
{
    return scratch_format("'%s'", payload_member_text(GET(path), "globalId"));
}

const char *codes(const char *path)
{
    struct buffer text = {0};
    json_t *items = at(GET(path), "items");
    for (size_t i = 0; i < json_array_size(items); i++) {
        const char *code = payload_member_text(json_array_get(items, i), "identification");
        buffer_format(&text, "%s%s", i ? " " : "", code ? code : "?");
    }
    return buffer_to_scratch(&text);
}
