/* The API without the network: a request goes in, and a response comes out. Any thread may call,
 * inside an arena that lasts until the response has been handed on. */
#pragma once

#include "handlers/tokens.h"
#include "model/base/rope.h"
#include "model/store/catalog.h"

enum {
    SERVICE_MAX_JSON_BYTES = 64 << 20,
    SERVICE_STATUSES = 600,
    SERVICE_BUCKETS = 8
};

struct service {
    struct catalog *catalog;
    size_t max_upload;
    struct tokens tokens; /* none lets everyone in. Set them before the first request */

    pthread_mutex_t mutex; /* over these five */
    pthread_cond_t key_freed, woken;
    struct keyed_request *keyed;
    uint64_t writes, wakings;

    _Atomic uint64_t by_status[SERVICE_STATUSES], by_duration[SERVICE_BUCKETS], microseconds;
};

/* Where a stream of events has got to. */
struct event_cursor {
    const char *project;
    int64_t after;
};

/* The caller owns all of it. Headers are NULL when absent. */
struct request {
    const char *method;
    const char *target; /* the path and the query, as they were sent */
    const char *accept, *if_match, *if_none_match, *idempotency_key, *last_event_id;
    const struct token *token; /* NULL may do anything; see service_admit() */
    bool is_gzip;
    struct blob *body; /* NULL if there is none */
    struct author author;
};

/* Starts zeroed. Texts are in the arena, or NULL; the caller frees `body`. */
struct response {
    int status;
    const char *content_type;
    const char *etag, *location, *allow, *disposition;
    const char *request_id; /* set by the caller */
    const char *policy;     /* for a file of the page: its Content-Security-Policy */
    bool is_replayed;
    bool is_unchanged;          /* a write that left the project as it was */
    bool is_gzip;               /* the body is compressed */
    struct event_cursor events; /* with a project, the body is a stream of its events */
    int64_t revision;           /* 0 for none */
    struct rope body;
};

bool service_open(struct service *service, const char *data, struct catalog_limits limits,
                  size_t max_upload, struct error *error);
void service_close(struct service *service);

/* Before the body is read: finds the request's token and its user, and checks what that may do. */
bool service_admit(const struct service *service, struct request *request,
                   const char *authorization, struct error *error);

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

/* Appends the events after the cursor, and moves it. False if the stream is to end. */
bool service_read_events(struct service *service, struct event_cursor *cursor, struct buffer *out,
                         struct error *error);
/* Waits up to a second for a write or for service_wake(), unless one has come since the last call
 * with `wakings`. Gives the number of writes so far. */
uint64_t service_await(struct service *service, uint64_t *wakings);
void service_wake(struct service *service);

/* For /metrics. */
void service_count(struct service *service, int status, int64_t microseconds);
