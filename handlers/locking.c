#include "handlers/locking.h"

#include "handlers/includes.h"
#include "handlers/projects_json.h"
#include "handlers/receipts.h"
#include "handlers/revalidation.h"
#include "model/entities/closed_period.h"
#include "model/graph/export.h"
#include "model/plan/planner.h"
#include "model/plan/ripple.h"
#include "model/views/affected.h"
#include "model/views/feed.h"
#include "model/views/reply_values.h"
#include "model/views/settings.h"

bool locking_read(struct call *call, handler *handle)
{
    call->graph = call->project->graph;
    call->response->revision = call->project->state.revision;
    bool handled = revalidation_begin(call) || handle(call);
    call->graph = NULL;
    project_end_read(call->project);
    return handled;
}

struct edit_job {
    struct call *call;
    handler *handle;
    bool lists_affected;
};

/* The reply's ETag stays that of the object alone. */
static void add_warnings(struct call *call, const struct warnings *warnings)
{
    if (!warnings->count || !call->reply)
        return;
    json_t *all = json_array();
    json_array_extend(all, payload_member(call->reply, "warnings"));
    json_array_extend(all, warnings_to_json(warnings));
    call->reply = json_copy(call->reply);
    payload_put(call->reply, "warnings", all);
}

/* The pools' trees are a memo, which is released by itself. */
static void drop_planner(void *thing)
{
    struct planner *planner = thing;
    planner->pools = NULL;
    planner_end(planner);
    edit_end(planner->edit);
}

static bool run_handler(struct project_edit *job, struct transaction *transaction)
{
    struct edit_job *context = job->context;
    struct call *call = context->call;
    struct edit edit = edit_begin(transaction, job->author.user, job->author.time, call->error);
    struct planner planner = planner_begin(&edit);
    unwind_guard(&planner, drop_planner);
    struct warnings warnings;
    warnings.count = 0;
    edit.warnings = &warnings;
    call->planner = &planner;
    call->edit = &edit;
    call->graph = edit.graph;
    int64_t closed = closed_through(edit.graph);
    bool handled =
        context->handle(call) && planner_finish(&planner) && closed_period_check(&edit, closed);
    if (handled)
        add_warnings(call, &warnings);
    if (handled && context->lists_affected)
        includes_add_affected(call, affected_by_edit(&edit));
    if (handled && !job->dry_run)
        job->notes =
            (struct write_notes){call_feed(call, feed_of_edit(&edit)), receipts_seal(call)};
    unwind_unguard(&planner);
    planner_end(&planner);
    edit_end(&edit);
    call->planner = NULL;
    call->edit = NULL;
    call->graph = NULL;
    return handled;
}

static void note_unchanged(struct project_edit *job)
{
    struct call *call = ((struct edit_job *)job->context)->call;
    call->response->is_unchanged = true;
    job->notes.receipt = receipts_seal(call);
}

bool locking_edit(struct call *call, handler *handle)
{
    struct project_edit job = {
        .run = run_handler,
        .note_unchanged = note_unchanged,
        .context = &(struct edit_job){call, handle, includes_are_wanted(call)},
        .author = call->request->author,
        .is_long = call->route->traits & ROUTE_EDITS_LONG,
        .arena = arena_current(),
        .client = call->request->client,
        .error = call->error,
    };
    if (!call_flag(call, "dryRun", &job.dry_run) || !project_edit(call->project, &job))
        return false;
    call->response->revision = job.state.revision;
    /* A project shows its revision, which is known only now. */
    if (call->route->traits & ROUTE_SHOWS_REVISION) {
        projects_add_state(call->reply, &job.state);
        projects_add_state(call->tagged, &job.state);
    }
    return true;
}

struct graph *locking_draft(struct call *call, struct graph *draft, handler *handle)
{
    /* As a dry run, since the notes that go with it are those of the whole new model. */
    struct project_edit job = {.context = &(struct edit_job){call, handle, false},
                               .author = call->request->author,
                               .dry_run = true};
    struct transaction transaction;
    struct rope text = {0};
    transaction_begin(&transaction, draft);
    bool handled = run_handler(&job, &transaction);
    transaction_keep(&transaction);
    if (handled)
        export_graph(draft, &text);
    graph_free(draft);
    return handled ? settings_open_text(&text, call->error) : NULL;
}
