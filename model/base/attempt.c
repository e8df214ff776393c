#include "model/base/attempt.h"

#include "model/base/arena.h"
#include "model/base/budget.h"

struct attempt {
    bool (*work)(void *context);
    void *context;
    bool has_succeeded;
    struct arena *arena;
    struct arena mark;
};

/* The work may have been in another arena, which a guard is about to free. */
static void return_to_arena(void *context)
{
    arena_enter(((struct attempt *)context)->arena);
}

static void rewind_scratch(void *context)
{
    scratch_rewind(((struct attempt *)context)->mark);
}

static void run(void *context)
{
    struct attempt *attempt = context;
    unwind_guard(attempt, rewind_scratch);
    attempt->has_succeeded = attempt->work(attempt->context);
}

bool attempt_run(bool (*work)(void *context), void *context, const struct client *client,
                 struct error *error)
{
    struct attempt attempt = {work, context, .arena = arena_current(), .mark = *arena_current()};
    enum unwind_outcome outcome =
        unwind_run((struct unwind_work){run, return_to_arena, &attempt, client});
    if (outcome == UNWIND_FINISHED)
        return attempt.has_succeeded;
    *error = (struct error){0};
    if (outcome == UNWIND_CLIENT_GONE)
        return FAIL(error, ERROR_CLIENT_GONE,
                    "The client closed its connection, so the work was stopped. Nothing was "
                    "changed.");
    if (outcome == UNWIND_TOO_LARGE)
        return FAIL(error, ERROR_TOO_LARGE,
                    "This needs more than the server's %zu MB of memory, and nothing was changed. "
                    "Ask for less at a time, or send it in parts.",
                    budget_limit() >> 20);
    return FAIL(error, ERROR_OUT_OF_MEMORY,
                "The server is short of memory, and nothing was changed. Try again shortly.");
}
