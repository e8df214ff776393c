/* The API, called without a socket, on a real store in a folder of the test's own. */
#pragma once

#include "handlers/service.h"
#include "tests/models.h"

struct reply {
    struct response response; /* without its body */
    const char *text;
    size_t length;
    json_t *json;
};

/* Starts a service with the project "p": an empty one, or one imported from those instances. */
void given_project(void);
void given_model(const char *data);
void given_demo(void);
/* The same without a project. The service lasts until the test ends. */
struct service *given_service(void);
/* Closes the service, and opens it again on the same folder. */
void restart(void);
/* Its two halves. */
void stop_service(void);
void start_service(void);
/* Where its data is. */
const char *given_store(void);

/* `line` is a method and a path, which is under project "p" unless it starts with /v1. With no
 * `body`, it takes the one in `headers`. */
struct reply send_request(const char *line, const char *body, struct request headers);
/* The body is requoted JSON. */
struct reply send_json(const char *line, const char *body);

/* Each gives the reply's JSON, and fails unless the status is the one named, or a success. */
#define EXPECT(status, line, body) expect_status(status, line, body, __FILE__, __LINE__)
#define OK(line, body) EXPECT(0, line, body)
#define GET(path) OK(scratch_format("GET %s", path), NULL)
json_t *expect_status(int status, const char *line, const char *body, const char *file,
                      int at_line);

/* The request fails with that status at that pointer, and changes nothing. Gives its detail. */
#define REFUSED(status, pointer, line, body)                                                       \
    expect_refusal(status, pointer, line, body, __FILE__, __LINE__)
const char *expect_refusal(int status, const char *pointer, const char *line, const char *body,
                           const char *file, int at_line);

const char *export_text(void);
int64_t revision(void);
/* The GlobalId of the object at a path, as requoted JSON. */
const char *id_of(const char *path);
/* The identifications in a list, with spaces between. */
const char *codes(const char *path);
