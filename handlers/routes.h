/* The route table. It drives dispatch, batches, `Allow`, and the check against openapi/. */
#pragma once

#include "handlers/call.h"

/* What a handler needs before it runs. */
enum access {
    ACCESS_NONE,   /* nothing: it never waits */
    ACCESS_GLANCE, /* the project's read lock, briefly */
    ACCESS_READ,   /* the read lock, for as long as it takes */
    ACCESS_EDIT,   /* a transaction */
    ACCESS_OWN,    /* a thread that may wait: the handler does its own locking */
};

enum body {
    BODY_NONE,
    BODY_JSON,
    BODY_FILE
};

typedef bool handler(struct call *call);

struct route {
    const char *method;
    const char *pattern;
    handler *handle;
    enum access access;
    enum body body;
    const char *const *parameters; /* NULL for none */
    bool filters;                  /* it takes the names of fields as parameters too */
};

/* Ends with a zeroed route. */
extern const struct route routes[];

/* Sets the call's route, path parts and query, and refuses a parameter that the route lacks. */
bool routes_match(struct call *call, const char *method, const char *target);

/* meta.c */
handler get_index, get_health, get_openapi;
/* page.c */
handler get_docs, get_asset;
bool page_send(struct call *call, const char *name);
/* standard.c */
handler list_classes, get_validation;
/* projects.c */
handler list_projects, get_project, put_project, patch_project, delete_project;
/* files.c */
handler import_file, export_project, get_source;
/* reports.c */
handler get_cost, get_resource_cost, get_load, run_schedule;
/* level.c */
handler run_level;
/* changes.c and metrics.c */
handler list_changes, get_events, revert_revision, get_metrics;
/* batch.c */
handler run_batch;
/* lists.c and collections.c */
handler list_objects, create_object, get_object, put_object, patch_object, delete_object;

/* actuals.c */
handler list_actuals, get_actuals, write_actuals, get_series, put_series;
/* tracking.c */
handler list_baselines, create_baseline, get_baseline, delete_baseline, get_variance,
    get_earned_value, run_estimate, get_procurement;
