#include "model/base/unwind.h"

#include <assert.h>
#include <setjmp.h>
#include <stdatomic.h>

#include "model/base/budget.h"
#include "model/base/clock.h"
#include "model/base/holdings.h"

enum {
    CHECKS_PER_GLANCE = 64, /* at the clock */
    LOOK_MILLISECONDS = 100
};

/* One attempt. */
struct frame {
    struct frame *outer;
    struct unwind_work work;
    jmp_buf start;
    struct holdings holdings;
    unsigned shields;
    bool is_committed;
    bool is_doomed; /* an allocation failed under a shield */

    unsigned checks;
    int64_t next_look; /* in milliseconds */
};

static _Thread_local struct frame *current;
/* Of the outermost attempt, with all those in it. */
static _Thread_local int64_t first_balance;
static _Thread_local bool is_large;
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
    frame->work.before_guards(frame->work.context);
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
    int64_t now = clock_milliseconds();
    if (now < frame->next_look)
        return;
    frame->next_look = now + LOOK_MILLISECONDS;
    if (frame->work.client->has_gone(frame->work.client))
        give_up(frame, UNWIND_CLIENT_GONE);
}

static size_t held_bytes(void)
{
    int64_t held = budget_thread_balance() - first_balance;
    return held > 0 ? (size_t)held : 0;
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
    size_t own = held_bytes() + extra;
    if (own > BUDGET_SMALL_BYTES && !is_large) {
        is_large = true;
        large_attempts++;
    }
    if (frame->is_doomed || !budget_make_room(extra, own))
        refuse(frame, own);
    if (frame->work.client && frame->checks++ % CHECKS_PER_GLANCE == 0)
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
        refuse(frame, held_bytes());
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
__attribute__((noinline)) static enum unwind_outcome run_in(struct frame *frame)
{
    switch (setjmp(frame->start)) {
    case UNWIND_FINISHED:
        frame->work.run(frame->work.context);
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

enum unwind_outcome unwind_run(struct unwind_work work)
{
    struct frame frame = {.outer = current, .work = work};
    if (!frame.outer)
        first_balance = budget_thread_balance();
    holdings_init(&frame.holdings);
    current = &frame;
    enum unwind_outcome outcome = run_in(&frame);
    current = frame.outer;
    holdings_free(&frame.holdings);
    if (!frame.outer && is_large) {
        is_large = false;
        large_attempts--;
    }
    if (outcome != UNWIND_FINISHED || frame.is_doomed)
        budget_tidy();
    return outcome;
}
