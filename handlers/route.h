/* One row of the route table. Whatever differs between routes is a column here, so that no code
 * needs to ask which route it is serving. */
#pragma once

#include <stdbool.h>

/* What the pattern of every route of a project starts with. */
#define ROUTE_PROJECT "/v1/projects/{project}"

struct call;
typedef bool handler(struct call *call);

/* Who may call it, on a server with tokens. Each role may do all that those before it may. A write
 * that turns out to create or replace a project asks for ROLE_ADMIN at that point. */
enum route_access {
    ACCESS_PUBLIC, /* needs no token */
    ACCESS_READER,
    ACCESS_WRITER,
    ACCESS_ADMIN
};

/* Where it runs. A network thread serves many connections, so nothing on it may wait or take long.
 */
enum route_thread {
    ON_NETWORK,
    ON_NETWORK_IF_FREE, /* if the read lock is free and the reply is JSON; else on a worker */
    ON_WORKER
};

/* What the handler is run under. */
enum route_needs {
    NEEDS_NOTHING, /* it takes no lock, or does its own locking */
    NEEDS_READ_LOCK,
    NEEDS_TRANSACTION
};

enum route_body {
    BODY_NONE,
    BODY_JSON,
    BODY_JSON_OR_NONE, /* none is read as {} */
    BODY_FILE
};

enum route_trait {
    ROUTE_FILTERS = 1 << 0,        /* it takes the names of fields as parameters too */
    ROUTE_SHOWS_REVISION = 1 << 1, /* the reply gets the revision that the write has made */
    ROUTE_EDITS_LONG = 1 << 2,     /* it edits a copy of the graph, so that reads go on */
    ROUTE_IS_BATCH = 1 << 3,       /* it runs other routes, and can't be one of those */
    ROUTE_WRITES_OTHER = 1 << 4,   /* it writes to another project, which keeps its receipt */
    ROUTE_ANY_OF = 1 << 5          /* its `resource`, `task` and `classification` may be repeated */
};

struct route {
    const char *method;
    const char *pattern;
    handler *handle;
    enum route_access access;
    enum route_thread thread;
    enum route_needs needs;
    enum route_body body;
    const char *const *parameters; /* NULL for none */
    unsigned traits;
};
