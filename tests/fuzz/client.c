#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "handlers/changes.h"
#include "handlers/embedded.h"
#include "model/formats/payload.h"
#include "tests/fuzz/fuzz.h"

static struct service service;
static const char *folder;
static bool is_used;
static struct request headers; /* of the next request */
static const struct author author = {"fuzzer", 1800000000};

void require(bool holds, const char *what, const char *detail)
{
    if (holds)
        return;
    (void)fprintf(stderr, "FAULT: %s: %.600s\n", what, detail);
    abort();
}

void client_open(const char *store)
{
    struct error error = {0};
    folder = store;
    require(
        service_open(&service, folder, (struct catalog_limits){1 << 28, 3600, 30}, 1 << 24, &error),
        "the store does not open", error.faults[0].detail);
}

void client_restart(void)
{
    service_close(&service);
    client_open(folder);
}

static bool is_taken(const char *line, struct embedded_file file)
{
    return ask(line, &(struct blob){.bytes = (char *)file.bytes, .length = file.length}).status <
           300;
}

bool client_load_demo(void)
{
    return is_taken("PUT ", embedded_demo_project) && is_taken("POST /batch", embedded_demo_plan);
}

struct answer ask(const char *line, const struct blob *body)
{
    size_t length = strcspn(line, " ");
    const char *path = line + length + (line[length] == ' ');
    struct request request = headers;
    headers = (struct request){0};
    request.method = scratch_text(line, length);
    request.target =
        text_starts_with(path, "//") ? path + 1 : scratch_format("/v1/projects/p%s", path);
    request.body = body && body->length ? blob_from(body->bytes, body->length) : NULL;
    request.author = author;
    struct response response = {0};
    is_used = true;
    if (!service_answer_at_once(&service, &request, &response))
        service_answer(&service, &request, &response);
    if (response.events.project)
        changes_read_events(&service, &response.events, &response.body.text, &(struct error){0});

    struct blob *whole = rope_flatten(&response.body);
    struct answer answer = {
        response.status,
        {.bytes = scratch_text(whole->bytes, whole->length), .length = whole->length}};
    blob_release(whole);
    blob_release(request.body);
    rope_free(&response.body);

    require(answer.status >= 200 && answer.status < 500, line, answer.body.bytes);
    json_error_t fault;
    if (answer.body.length && strstr(response.content_type, "json") && !response.is_gzip)
        require(json_loads(answer.body.bytes, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &fault),
                line, fault.text);
    if (getenv("FUZZ_VERBOSE"))
        (void)fprintf(stderr, "%s: %d %.300s\n", line, answer.status, answer.body.bytes);
    return answer;
}

void client_forget(void)
{
    json_t *list = is_used ? json_loads(ask("GET //v1/projects", NULL).body.bytes, 0, NULL) : NULL;
    json_t *items = payload_member(list, "items");
    for (size_t i = 0; i < json_array_size(items); i++)
        ask(scratch_format("DELETE //v1/projects/%s",
                           payload_member_text(json_array_get(items, i), "id")),
            NULL);
    is_used = false;
}

static bool take_header(const char *line)
{
    const char *const *names =
        NAMES("Accept:", "If-Match:", "If-None-Match:", "Idempotency-Key:", "Last-Event-ID:");
    const char **values[] = {&headers.accept, &headers.if_match, &headers.if_none_match,
                             &headers.idempotency_key, &headers.last_event_id};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        if (text_starts_with(line, names[i])) {
            *values[i] = line + strlen(names[i]);
            return true;
        }
    }
    return false;
}

void ask_each(const char *lines)
{
    char *rest = scratch_format("%s", lines);
    for (char *line = NULL; (line = strsep(&rest, "\n"));) {
        if (take_header(line))
            continue;
        char *body = strchr(line, ' ') ? strchr(strchr(line, ' ') + 1, ' ') : NULL;
        if (!body) {
            ask(line, NULL);
            continue;
        }
        *body++ = '\0';
        for (char *bar = body; (bar = strchr(bar, '|'));)
            *bar = '\n';
        /* Levelling takes as long as it is told to. */
        if (strstr(line, "/level"))
            body = "{\"iterations\": 5}";
        ask(line, &(struct blob){.bytes = body, .length = strlen(body)});
    }
    headers = (struct request){0};
}
