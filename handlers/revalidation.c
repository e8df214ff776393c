#include "handlers/revalidation.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/version.h"
#include "model/time/moment.h"
#include "model/views/tags.h"

/* A reply that is read from one project follows from its revision, the request and today's date, so
 * its tag is known before any work is done. It is weak, since an export may say when it was made.
 */
bool revalidation_begin(struct call *call)
{
    const struct request *request = call->request;
    const struct stored_project *state = &call->project->state;
    if (call->route->needs != NEEDS_READ_LOCK || call->route->thread != ON_WORKER)
        return false;
    const char *source =
        scratch_format("%s %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64 " %s %s", MUSTER_VERSION,
                       state->identity, state->revision, state->stamp,
                       moment_day(request->author.time), call_path(call, "/"), request->target);
    call->revision_tag = tag_of_text(source, strlen(source));
    /* A star matches whatever there is, and only the handler knows whether there is anything. */
    return call_client_has(call, call->revision_tag) && !strchr(request->if_none_match, '*');
}

static const char *tag_of_body(const struct rope *body)
{
    struct blob *whole = rope_flatten(body);
    const char *tag = tag_of_text(whole->bytes, whole->length);
    blob_release(whole);
    return tag;
}

void revalidation_finish(struct call *call)
{
    struct response *response = call->response;
    /* A client would take the tag of some fields of an object for that object's own. */
    bool is_of_one_object = call->tagged || (call->kind && call->reference && call->reply);
    if (!text_equal(call->route->method, "GET") || !text_starts_with(call->route->pattern, "/v1") ||
        is_of_one_object || text_equal(response->content_type, EVENTS_MEDIA_TYPE))
        return;
    const char *tag = call->revision_tag ? call->revision_tag : tag_of_body(&response->body);
    response->etag = text_concatenate(NAMES("W/", tag));
    if (call_client_has(call, tag))
        response->status = 304;
}
