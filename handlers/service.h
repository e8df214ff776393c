/* The API without the network: a request goes in, and a response comes out. Any thread may call,
 * inside an arena that lasts until the response has been handed on. */
#pragma once

#include "model/base/rope.h"
#include "model/store/catalog.h"

enum {
    SERVICE_MAX_JSON_BYTES = 64 << 20
};

struct service {
    struct catalog *catalog;
    size_t max_upload;
};

/* The caller owns all of it. Headers are NULL when absent. */
struct request {
    const char *method;
    const char *target; /* the path and the query, as they were sent */
    const char *accept, *if_match, *if_none_match;
    struct blob *body; /* NULL if there is none */
    struct author author;
};

/* Starts zeroed. Texts are in the arena, or NULL; the caller frees `body`. */
struct response {
    int status;
    const char *content_type;
    const char *etag, *location, *allow, *disposition;
    int64_t revision; /* 0 for none */
    struct rope body;
};

bool service_open(struct service *service, const char *data, size_t max_upload,
                  struct error *error);
void service_close(struct service *service);

/* May wait for locks and for the disk. */
void service_answer(struct service *service, const struct request *request,
                    struct response *response);

/* The same if that can be done at once; otherwise false, and nothing has happened. */
bool service_answer_at_once(struct service *service, const struct request *request,
                            struct response *response);

/* Whether a request may have a body of that length. */
bool service_check_length(const struct service *service, const struct request *request,
                          uint64_t length, struct error *error);

/* Makes the example project, as "demo", unless a project has that name. */
bool service_load_demo(struct service *service, struct author author, struct error *error);
