/* What all lists have in common: searching, sorting, choosing fields, and cutting out a page. All
 * is in scratch memory. */
#pragma once

#include "model/base/lists.h"
#include "model/formats/payload.h"

/* Things to list, each known by a key. Only what a page shows is read whole. */
struct listing {
    const char *path;    /* where the list is, for the link to its next page */
    struct id_list keys; /* in their stable order */
    const char *const *fields;
    const char *const *searched; /* the fields that `q` looks in */
    bool is_arranged;            /* the keys have been searched and sorted */
    void *context;
    json_t *(*member)(void *context, entity_id key, const char *field);
    json_t *(*whole)(void *context, entity_id key);
    /* Optional. A number that rises with the stable order and outlasts deletions. With it, `next`
     * goes on after the last item, so a client that pages during writes skips nothing. */
    size_t (*rank)(void *context, entity_id key);
    /* Optional. A name that `member` knows beside the fields, only to sort by. */
    const char *sort_name;
    const struct graph *graph; /* if the keys are its objects */
    bool with_tags;            /* each item gets its `etag` */
    /* Optional. Refuses a dotted name that leads nowhere. */
    bool (*check_name)(void *context, const char *name, struct error *error);
};

/* Which part of a list is wanted. */
struct listing_query {
    const char *search; /* or NULL */
    const char *sort; /* dotted names between commas, each with "-" before it to descend; or NULL */
    const char *fields; /* names between commas; NULL for whole items */
    size_t limit, offset;
    size_t after; /* a rank: the page starts behind it. 0 for none */
};

struct listing_page {
    json_t *items;
    size_t total; /* that pass the search, on all pages */
    enum {
        NEXT_NONE,
        NEXT_OFFSET, /* the next page is at the `offset` in `next` */
        NEXT_AFTER,  /* it is `after` the rank in `next` */
    } next_by;
    size_t next;
};

/* Searches and sorts `listing->keys` in place, unless that has been done. Refuses a name that is
 * not a field. A page of large items ends early. */
bool listing_read_page(struct listing *listing, const struct listing_query *query,
                       struct listing_page *page, struct error *error);

/* The names in a query's `fields`, ending with NULL; NULL if `text` is. */
bool listing_chosen_fields(const char *text, const char *const *fields, const char *const **chosen,
                           struct error *error);

/* The field that a name such as `usage.scheduleWork` starts with. */
const char *listing_first_step(const char *name);
