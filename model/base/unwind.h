/* Giving up work halfway, when memory runs out or its client has gone. attempt.h starts such work.
 *
 * Inside an attempt, any allocation may not return: what the attempt holds is released, and it
 * fails. So ordinary code has no failure path for memory, and needs to know nothing of this. Blocks
 * from memory.h are freed by themselves. Three kinds of code must say more:
 *
 * - What takes anything but memory, such as a lock or a library's handle, **guards** it.
 * - What changes something that outlasts the attempt, such as a graph, does so under a **shield**.
 * - What is about to be seen by others, such as a write to the store, first **commits**.
 *
 * Each thread has its own attempts. Outside one, these functions do nothing. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* If the work is given up, `release` is called with the thing: the latest guard first, and before
 * any memory is freed. A guard ends with unwind_unguard(), or when the thing is a block and is
 * freed. Under a shield, or for NULL, neither function does anything. */
void unwind_guard(void *thing, void (*release)(void *thing));
void unwind_unguard(const void *thing);

/* Between these the work is not given up, and the blocks that it allocates are not its own: whoever
 * keeps them frees them. They nest. What is allocated there must be small beside what exists. */
void unwind_shield(void);
void unwind_unshield(void);

/* Says that a block or a guarded thing now belongs to others, and so do the blocks that have been
 * allocated since it was. */
void unwind_hand_over(const void *thing);

/* The attempts that this thread is in will run to their ends. Later ones may still be given up. */
void unwind_commit(void);

/* A place to give up at. Work that runs long without allocating, or under shields, calls it. */
void unwind_check(void);
/* The same before an allocation of that many more bytes, by us or by a library. */
void unwind_admit(size_t extra);

/* Whoever waits for the work. */
struct client {
    bool (*has_gone)(const struct client *client);
};

/* The rest is for attempt.c and memory.c. */

enum unwind_outcome {
    UNWIND_FINISHED,
    UNWIND_SHORT_OF_MEMORY, /* beside other work */
    UNWIND_TOO_LARGE,       /* even alone */
    UNWIND_CLIENT_GONE
};

struct unwind_work {
    void (*run)(void *context);
    void (*before_guards)(void *context); /* if it is given up */
    void *context;
    const struct client *client; /* or NULL */
};

enum unwind_outcome unwind_run(struct unwind_work work);

/* After an allocation that failed. If it returns, the allocation is to be tried again. */
void unwind_fail(int attempt);
/* A block has been allocated (`before` is NULL), has moved, or is about to be freed (`now` is). */
void unwind_note_block(const void *before, void *now);
