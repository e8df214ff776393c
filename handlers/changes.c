#include "handlers/changes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "handlers/locking.h"
#include "handlers/paging.h"
#include "handlers/projects_json.h"
#include "handlers/restoring.h"
#include "model/history/revert.h"
#include "model/time/moment.h"

enum {
    PAGE_BYTES = 4 << 20,
    EVENTS_BYTES = 64 << 10 /* at a time, or one event */
};

struct feed_page {
    struct buffer *out;
    bool as_events;
    size_t most_bytes;
    int64_t last, left;
    int64_t stamp; /* of the last */
};

static bool add_revision(void *context, const struct stored_revision *revision, struct error *error)
{
    struct feed_page *page = context;
    (void)error;
    if (page->as_events)
        buffer_format(page->out, "id: %" PRId64 "\ndata: ", revision->number);
    else if (page->out->bytes[page->out->length - 1] != '[')
        buffer_add_char(page->out, ',');
    buffer_format(page->out,
                  "{\"revision\":%" PRId64 ",\"time\":\"%sZ\",\"user\":", revision->number,
                  moment_format(revision->time));
    payload_print(page->out, payload_text(revision->user));
    /* As call_feed() gave it. */
    if (*revision->feed == '{')
        buffer_format(page->out, ",%s", revision->feed + 1);
    else
        buffer_format(page->out, ",\"changes\":%s}", revision->feed);
    buffer_add_text(page->out, page->as_events ? "\n\n" : "");
    page->last = revision->number;
    page->stamp = revision->stamp;
    page->left--;
    return page->left && page->out->length < page->most_bytes;
}

static bool check_position(struct store *store, const char *project, int64_t since,
                           struct stored_project *state, struct error *error)
{
    if (!store_find(store, project, state, error))
        return false;
    if (!state->revision)
        return FAIL(error, ERROR_NOT_FOUND,
                    "There is no project \"%s\". Create it with PUT, or import a file.", project);
    if (state->is_damaged)
        return FAIL(error, ERROR_STORE_DAMAGED, "The project's record is damaged in the store.");
    return since <= state->revision ||
           FAIL(error, ERROR_HISTORY_DIFFERS,
                "The project is only at revision %" PRId64
                ": it was made anew, or restored. Forget what you hold, and start again from 0.",
                state->revision);
}

static bool read_page(struct store *store, const struct stored_project *state,
                      struct feed_page *page, struct error *error)
{
    struct revision_range range = {state->identity, page->last, state->revision};
    store_read_feed(store, range, add_revision, page, error);
    return !error->code;
}

bool list_changes(struct call *call)
{
    struct store *store = catalog_store(call->service->catalog);
    struct feed_page page = {
        .out = &call->response->body.text, .most_bytes = PAGE_BYTES, .left = PAGE_DEFAULT};
    struct stored_project state;
    if (!call_integer(call, "since", 0, INT64_MAX, &page.last) ||
        !call_integer(call, "limit", 1, PAGE_MAX, &page.left) ||
        !check_position(store, call->project_name, page.last, &state, call->error))
        return false;
    call->response->revision = state.revision;
    const char *limit =
        call_parameter(call, "limit") ? scratch_format("&limit=%" PRId64, page.left) : "";
    buffer_add_text(page.out, "{\"items\":[");
    read_page(store, &state, &page, call->error);
    buffer_add_char(page.out, ']');
    if (page.last < call->response->revision)
        buffer_format(page.out, ",\"next\":\"%s/changes?since=%" PRId64 "%s\"",
                      call_project_path(call), page.last, limit);
    buffer_add_text(page.out, "}\n");
    call->response->content_type = "application/json";
    return !call->error->code;
}

bool get_events(struct call *call)
{
    int64_t since = -1;
    if (call->request->last_event_id && *call->request->last_event_id)
        call->query = json_pack("{sO}", "since", payload_text(call->request->last_event_id));
    if (!call_integer(call, "since", 0, INT64_MAX, &since))
        return false;
    struct store *store = catalog_store(call->service->catalog);
    struct stored_project state;
    if (!check_position(store, call->project_name, since, &state, call->error))
        return false;
    const struct token *token = call->request->token;
    int64_t after = since < 0 ? state.revision : since;
    call->response->revision = state.revision;
    call->response->content_type = EVENTS_MEDIA_TYPE;
    if (text_equal(call->request->method, "HEAD"))
        return true;
    call->response->events = (struct event_cursor){
        .project = call->project_name,
        .token = token ? token->digest : NULL,
        .identity = state.identity,
        .after = after,
        .stamp = after == state.revision ? state.stamp : 0,
    };
    return true;
}

bool changes_read_events(struct service *service, struct event_cursor *cursor, struct buffer *out,
                         struct error *error)
{
    struct store *store = catalog_store(service->catalog);
    struct stored_project state;
    struct stored_project seen = {
        .identity = cursor->identity, .revision = cursor->after, .stamp = cursor->stamp};
    if (!check_position(store, cursor->project, cursor->after, &state, error) ||
        state.identity != seen.identity ||
        (seen.stamp && !store_descends(store, &state, &seen, error)))
        return false;
    struct feed_page page = {out, true, EVENTS_BYTES, cursor->after, PAGE_MAX, cursor->stamp};
    bool is_read = read_page(store, &state, &page, error);
    cursor->after = page.last;
    cursor->stamp = page.stamp;
    return is_read;
}

/* The revision that the path names; or 0, and the error says why. */
static int64_t revision_named(struct call *call)
{
    int64_t latest = call->project->state.revision;
    char *end = NULL;
    int64_t number = strtoll(call->reference, &end, 10);
    if (!*end && number >= 1 && number <= latest)
        return number;
    error_add(call->error, ERROR_NOT_FOUND, NULL,
              "There is no such revision. The latest is %" PRId64 ".", latest);
    return 0;
}

static json_t *reverted_json(int64_t number)
{
    return json_pack("{sI}", "reverted", (json_int_t)number);
}

static bool revert_edit(struct call *call)
{
    const struct stored_project *state = &call->project->state;
    int64_t number = revision_named(call);
    struct stored_revision revision;
    if (!number || !projects_check_conditions(call))
        return false;
    if (state->model_revision == 1 && number == 1)
        return FAIL(
            call->error, ERROR_IN_USE,
            "This revision started the project, so it can't be reverted. Delete the project "
            "instead.");
    if (number <= state->model_revision)
        return FAIL(call->error, ERROR_IN_USE,
                    "Revision %" PRId64
                    " started the project from a new model, and later ones build "
                    "on that. POST /restore?revision=%" PRId64 " takes the whole project back to "
                    "before this revision, and so leaves out all later ones.",
                    state->model_revision, number > 1 ? number - 1 : 1);
    if (!project_find_revision(call->project, number, &revision, call->error))
        return false;
    call->reply = reverted_json(number);
    return revert_run(call->planner, revision.changes, number == state->revision);
}

/* A new model is taken back whole, which is harmless only while it is the latest revision. */
bool revert_revision(struct call *call)
{
    const struct stored_project *state = &call->project->state;
    if (!project_begin_change(call->project, call->error))
        return false;
    int64_t number = state->revision;
    bool is_model = number > 1 && number == state->model_revision &&
                    text_equal(call->reference, scratch_format("%" PRId64, number));
    bool is_reverted = is_model && restoring_go_back(call, number - 1, reverted_json(number));
    project_end_change(call->project);
    return is_model ? is_reverted : locking_edit(call, revert_edit);
}
