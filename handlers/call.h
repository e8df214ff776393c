/* What a handler works with. A handler either fills in `reply` (or the response's body), or sets
 * the error and returns false. All memory is the request's arena. */
#pragma once

#include "handlers/message.h"
#include "handlers/route.h"
#include "handlers/service_state.h"
#include "model/views/kind.h"

struct call {
    struct service *service;
    const struct request *request;
    struct response *response;
    struct error *error;

    const struct route *route;
    const char *project_name; /* the parts of the path, decoded; NULL where the route has none */
    const struct kind *kind;
    const char *reference;
    const char *date;
    json_t *query; /* as query_parse() gives it */
    json_t *body;
    const struct path *body_path; /* where the body is in the request: NULL but in a batch */

    struct project *project;        /* for every route under a project */
    const struct graph *graph;      /* with NEEDS_READ_LOCK and NEEDS_TRANSACTION */
    struct edit *edit;              /* with NEEDS_TRANSACTION */
    struct planner *planner;        /* with NEEDS_TRANSACTION: objects are written through it */
    bool in_batch;                  /* the reply needs to hold no more than `globalId` */
    struct stored_receipt *receipt; /* see receipts.h */
    void *context;                  /* for a handler that works in several steps */

    json_t *reply;
    json_t *tagged; /* the object that the ETag is of, if any: the reply, unless that says more */
    const char *revision_tag; /* see revalidation.h */
};

/* A parameter's text, or NULL. */
const char *call_parameter(const struct call *call, const char *name);
/* One of `choices`, in any letter case; `*choice` keeps its value if the parameter is absent. */
bool call_choice(const struct call *call, const char *name, const char *const *choices,
                 const char **choice);
bool call_flag(const struct call *call, const char *name, bool *flag);
bool call_integer(const struct call *call, const char *name, int64_t least, int64_t most,
                  int64_t *integer);

/* Holds If-Match and If-None-Match against what is there, which is NULL if nothing is. */
bool call_has_conditions(const struct call *call);
bool call_check_conditions(const struct call *call, const json_t *current);

/* Whether this is a GET whose If-None-Match has that ETag. */
bool call_client_has(const struct call *call, const char *tag);

/* Prints `reply` into the response, with its ETag; a GET whose ETag the client has gives 304. */
void call_finish(struct call *call);

/* One of the server's paths, and that of the call's project, as the client must send them. */
const char *call_path(const struct call *call, const char *path);
const char *call_project_path(const struct call *call);

/* What to store for the change feed: an object with that list of changes and the request's id; or,
 * for a request that has none, the list alone. */
const char *call_feed(const struct call *call, const char *changes);
