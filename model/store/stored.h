/* What the store holds of a project, as plain structs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t file_id; /* 0 is no file */

/* A random positive number, for an identity or a stamp. */
int64_t stored_new_number(void);

/* A project is its model file, then its snapshot, then the revisions after `snapshot_revision`. */
struct stored_project {
    int64_t identity;       /* stays for life; another project of the same name has another */
    int64_t revision;       /* 0 if there is no such project */
    int64_t stamp;          /* of that revision */
    int64_t modified;       /* seconds of UTC */
    int64_t model_revision; /* the one that brought the model file */
    file_id model, source, snapshot;
    int64_t snapshot_revision;
    int64_t deleted; /* when, in milliseconds of UTC; or 0 */
    bool
        is_damaged; /* then only the identity and the revision are filled in, as best they can be */
};

/* Whether they are one revision of one project. */
bool stored_is_same(const struct stored_project *a, const struct stored_project *b);

struct stored_revision {
    int64_t number;
    int64_t stamp; /* tells it from one of that number which a database has lost */
    int64_t time;
    const char *user;
    const char *feed;    /* what the change feed says of it */
    const char *changes; /* from the one before; or from the model file, if it brought that */
    size_t length;
};

/* A model file that a project has had, and still keeps. */
struct stored_model {
    int64_t revision, time; /* that brought it */
    file_id model, source;
    int64_t previous; /* the revision of the one that is kept before it, or 0 */
    bool is_damaged;  /* or missing */
};

struct stored_models {
    struct stored_model *items; /* oldest first */
    size_t count, capacity;
};

enum {
    STORE_RECEIPT_DAYS = 30
};

/* The reply to a write that had an idempotency key. */
struct stored_receipt {
    const char *key, *fingerprint, *reply;
    int64_t time;
    int64_t identity, revision, modified; /* the project's, after that write; 0 if there is none */
    struct stored_receipt *next;
};
