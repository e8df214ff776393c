/* A request and its response, as the server and the handlers pass them to each other. */
#pragma once

#include "handlers/tokens.h"
#include "model/base/rope.h"
#include "model/store/project.h"

#define EVENTS_MEDIA_TYPE "text/event-stream"

/* Where a stream of events has got to. */
struct event_cursor {
    const char *project;
    const char *token; /* its digest; NULL on a server without tokens */
    int64_t identity;  /* the project's */
    int64_t after;
    int64_t stamp; /* of that revision; 0 if it is not known */
};

/* The caller owns all of it. Headers are NULL when absent. */
struct request {
    const char *method;
    const char *target; /* the path and the query, as they were sent */
    const char *prefix; /* that a proxy puts before the server's paths; NULL or empty for none */
    const char *accept, *if_match, *if_none_match, *idempotency_key, *last_event_id;
    const struct token *token; /* NULL may do anything; see service_admit() */
    bool is_gzip;
    struct blob *body; /* NULL if there is none */
    struct author author;
    const struct client *client; /* or NULL */
};

/* Starts zeroed. Texts are in the arena, or NULL; the caller frees `body`. */
struct response {
    int status;
    const char *content_type;
    const char *etag, *location, *allow, *disposition;
    const char *request_id;    /* set by the caller */
    const char *policy;        /* for a file of the page: its Content-Security-Policy */
    const char *not_carried;   /* of an export: what its format can't hold */
    struct json_t *understood; /* of a sheet that is refused: further members of the problem */
    bool is_replayed;
    bool is_unchanged;          /* a write that left the project as it was */
    bool is_gzip;               /* the body is compressed */
    struct event_cursor events; /* with a project, the body is a stream of its events */
    int64_t revision;           /* 0 for none */
    struct rope body;
};
