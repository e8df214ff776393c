/* What a piece of work holds: blocks of memory, and things that need a function to release them.
 * Only unwind.c uses it. Adding and removing take the same time however much is held. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    HOLDINGS_AT_FIRST = 32 /* most requests hold fewer, and need no memory for the list */
};

struct holding {
    void *thing;                  /* NULL once it is removed */
    void (*release)(void *thing); /* NULL for a block of memory */
    uint32_t next;                /* in its bucket, as a position from 1; 0 ends the chain */
};

/* A thing may be in it several times. The struct must not move. */
struct holdings {
    struct holding *items; /* in the order that they were added */
    uint32_t *buckets;     /* as many as `capacity` */
    uint32_t count, capacity;
    struct holding first_items[HOLDINGS_AT_FIRST];
    uint32_t first_buckets[HOLDINGS_AT_FIRST];
};

void holdings_init(struct holdings *holdings);
/* Frees the list, and none of the things. */
void holdings_free(struct holdings *holdings);

void holdings_add(struct holdings *holdings, void *thing, void (*release)(void *thing));
/* The latest one of that thing, or NULL. It lasts until the next is added. */
struct holding *holdings_find(const struct holdings *holdings, const void *thing);
/* The others keep their places until the next is added, though `count` may fall. */
void holdings_remove(struct holdings *holdings, struct holding *holding);
