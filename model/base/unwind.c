#include "model/base/unwind.h"

#include <assert.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <time.h>

#include "model/base/budget.h"
#include "model/base/holdings.h"

enum {
    CHECKS_PER_GLANCE = 64, /* at the clock */
    /* A client may close its half of a connection and still read, which looks as if it had gone. So
     * work that takes less than this is always finished. */
    FIRST_LOOK_MILLISECONDS = 1000,
    LOOK_MILLISECONDS = 100
};

/* One attempt. */
struct frame {
    struct frame *outer;
    jmp_buf start;
    struct holdings holdings;
    unsigned shields;
    bool is_committed;
    bool is_doomed; /* an allocation failed under a shield */
    bool is_large;
    int64_t first_balance;
    const struct client *client; /* or NULL */
    unsigned checks;
    int64_t next_look; /* in milliseconds; 0 until the clock is first read */
};

static _Thread_local struct frame *current;
static atomic_int large_attempts;

/* The attempt that may be given up at this moment, or NULL. */
static struct frame *open_frame(void)
{
    struct frame *frame = current;
    return frame && !frame->shields && !frame->is_committed ? frame : NULL;
}

void unwind_guard(void *thing, void (*release)(void *thing))
{
    struct frame *frame = open_frame();
    if (frame && thing)
        holdings_add(&frame->holdings, thing, release);
}

void unwind_unguard(const void *thing)
{
    struct frame *frame = open_frame();
    struct holding *holding = frame ? holdings_find(&frame->holdings, thing) : NULL;
    if (holding)
        holdings_remove(&frame->holdings, holding);
}

void unwind_shield(void)
{
    if (current)
        current->shields++;
}

void unwind_unshield(void)
{
    if (current)
        current->shields--;
}

/* A thing that is not on the list went with an earlier one, so it is not known how old it is. Then
 * all blocks are let go: one may leak, but none is freed twice. */
void unwind_hand_over(const void *thing)
{
    if (!current || current->is_committed)
        return;
    struct holdings *holdings = &current->holdings;
    const struct holding *own = holdings_find(holdings, thing);
    uint32_t first = own ? (uint32_t)(own - holdings->items) : 0;
    for (uint32_t i = holdings->count; i > first; i--) {
        struct holding *holding = &holdings->items[i - 1];
        if (holding->thing && (!holding->release || holding == own))
            holdings_remove(holdings, holding);
    }
}

void unwind_commit(void)
{
    for (struct frame *frame = current; frame; frame = frame->outer)
        frame->is_committed = true;
}

/* The guards run while the stack that they may point into is still there. They free blocks, which
 * takes those off the list; whatever is left on it then belongs to nobody. */
static _Noreturn void give_up(struct frame *frame, enum unwind_outcome outcome)
{
    struct holdings *holdings = &frame->holdings;
    frame->shields++;
    for (uint32_t i = holdings->count; i > 0; i--) {
        struct holding guard = holdings->items[i - 1];
        if (!guard.thing || !guard.release)
            continue;
        holdings_remove(holdings, &holdings->items[i - 1]);
        guard.release(guard.thing);
    }
    for (uint32_t i = 0; i < holdings->count; i++)
        budget_free(holdings->items[i].thing);
    longjmp(frame->start, (int)outcome);
}

static void look_for_client(struct frame *frame)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1000000;
    if (!frame->next_look)
        frame->next_look = now + FIRST_LOOK_MILLISECONDS;
    if (now < frame->next_look)
        return;
    frame->next_look = now + LOOK_MILLISECONDS;
    if (frame->client->has_gone(frame->client))
        give_up(frame, UNWIND_CLIENT_GONE);
}

/* Work is too large if it has most of the budget to itself, and no other large work is under way.
 */
static _Noreturn void refuse(struct frame *frame, size_t own)
{
    bool is_alone = large_attempts <= 1 && own > budget_usable() / 2;
    give_up(frame, is_alone || own > budget_usable() ? UNWIND_TOO_LARGE : UNWIND_SHORT_OF_MEMORY);
}

void unwind_admit(size_t extra)
{
    struct frame *frame = open_frame();
    if (!frame)
        return;
    int64_t held = budget_thread_balance() - frame->first_balance;
    size_t own = (held > 0 ? (size_t)held : 0) + extra;
    if (own > BUDGET_SMALL_BYTES && !frame->is_large) {
        frame->is_large = true;
        large_attempts++;
    }
    if (frame->is_doomed)
        give_up(frame, UNWIND_SHORT_OF_MEMORY);
    if (!budget_make_room(extra, own))
        refuse(frame, own);
    if (frame->client && ++frame->checks % CHECKS_PER_GLANCE == 0)
        look_for_client(frame);
}

void unwind_check(void)
{
    unwind_admit(0);
}

void unwind_fail(int attempt)
{
    struct frame *frame = open_frame();
    if (frame)
        give_up(frame, UNWIND_SHORT_OF_MEMORY);
    if (current)
        current->is_doomed = true;
    budget_recover(attempt);
}

/* A block that moves stays whose it was. */
void unwind_note_block(const void *before, void *now)
{
    if (!before) {
        unwind_guard(now, NULL);
        return;
    }
    for (struct frame *frame = current; frame && !frame->is_committed; frame = frame->outer) {
        bool was_held = false;
        for (struct holding *holding; (holding = holdings_find(&frame->holdings, before));) {
            holdings_remove(&frame->holdings, holding);
            was_held = true;
        }
        if (was_held && now)
            holdings_add(&frame->holdings, now, NULL);
    }
}

/* Apart from unwind_run(), so that the frame is no local of the function that calls setjmp(). */
__attribute__((noinline)) static enum unwind_outcome
run_in(struct frame *frame, void (*work)(void *context), void *context)
{
    switch (setjmp(frame->start)) {
    case UNWIND_FINISHED:
        work(context);
        assert(!frame->shields);
        return UNWIND_FINISHED;
    case UNWIND_TOO_LARGE:
        return UNWIND_TOO_LARGE;
    case UNWIND_CLIENT_GONE:
        return UNWIND_CLIENT_GONE;
    default:
        return UNWIND_SHORT_OF_MEMORY;
    }
}

enum unwind_outcome unwind_run(void (*work)(void *context), void *context,
                               const struct client *client)
{
    struct frame frame = {
        .outer = current, .first_balance = budget_thread_balance(), .client = client};
    holdings_init(&frame.holdings);
    current = &frame;
    enum unwind_outcome outcome = run_in(&frame, work, context);
    current = frame.outer;
    holdings_free(&frame.holdings);
    if (frame.is_large)
        large_attempts--;
    if (outcome != UNWIND_FINISHED || frame.is_doomed)
        budget_tidy();
    return outcome;
}
