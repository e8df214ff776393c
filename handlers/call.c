#include "handlers/call.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/views/tags.h"

const char *call_parameter(const struct call *call, const char *name)
{
    return payload_member_text(call->query, name);
}

bool call_choice(const struct call *call, const char *name, const char *const *choices,
                 const char **choice)
{
    const char *text = call_parameter(call, name);
    if (!text)
        return true;
    *choice = text_match(text, choices);
    return *choice ||
           FAIL(call->error, ERROR_INVALID_PARAMETER, "\"%s\" can't be \"%.60s\". It takes: %s.",
                name, text, text_join(choices));
}

bool call_flag(const struct call *call, const char *name, bool *flag)
{
    const char *choice = "false";
    if (text_equal(call_parameter(call, name), ""))
        choice = "true";
    else if (!call_choice(call, name, NAMES("true", "false"), &choice))
        return false;
    *flag = text_equal(choice, "true");
    return true;
}

bool call_integer(const struct call *call, const char *name, int64_t least, int64_t most,
                  int64_t *integer)
{
    const char *text = call_parameter(call, name);
    if (!text)
        return true;
    char *end = NULL;
    errno = 0;
    *integer = strtoll(text, &end, 10);
    if (*text && !*end && !errno && *integer >= least && *integer <= most)
        return true;
    return FAIL(call->error, ERROR_INVALID_PARAMETER,
                "\"%s\" must be a whole number from %" PRId64 " to %" PRId64 ".", name, least,
                most);
}

/* Lenient about quotes, which shells eat, and about W/, which compressing proxies add. */
static bool lists_tag(const char *header, const char *tag)
{
    static const char separators[] = " \t,\"/";
    size_t length = strlen(tag) - 2;
    for (const char *at = header; *(at += strspn(at, separators)); at += strcspn(at, separators)) {
        if (*at == '*' || (strcspn(at, separators) == length && memcmp(at, tag + 1, length) == 0))
            return true;
    }
    return false;
}

bool call_has_conditions(const struct call *call)
{
    return call->request->if_match || call->request->if_none_match;
}

bool call_check_conditions(const struct call *call, const json_t *current)
{
    const struct request *request = call->request;
    if (!current)
        return !request->if_match || FAIL(call->error, ERROR_PRECONDITION_FAILED,
                                          "If-Match was sent, but there is no such object now.");
    const char *tag = tag_of_json(current);
    if (request->if_match && !lists_tag(request->if_match, tag))
        return FAIL(call->error, ERROR_PRECONDITION_FAILED,
                    "This has changed since it was read: its ETag is now %s. Read it again, and "
                    "repeat the edit.",
                    tag);
    if (request->if_none_match && lists_tag(request->if_none_match, tag))
        return FAIL(call->error, ERROR_PRECONDITION_FAILED,
                    "If-None-Match was sent, but the object is there.");
    return true;
}

bool call_client_has(const struct call *call, const char *tag)
{
    const char *known = call->request->if_none_match;
    return known && text_equal(call->route->method, "GET") && lists_tag(known, tag);
}

void call_finish(struct call *call)
{
    struct response *response = call->response;
    if (!response->status)
        response->status = 200;
    if (!call->reply)
        return;
    response->content_type = "application/json";
    payload_print(&response->body.text, call->reply);
    if (call->tagged)
        response->etag = call->tagged == call->reply
                             ? tag_of_text(response->body.text.bytes, response->body.text.length)
                             : tag_of_json(call->tagged);
    buffer_add_char(&response->body.text, '\n');
    if (call->tagged == call->reply && call_client_has(call, response->etag))
        response->status = 304;
}

const char *call_path(const struct call *call, const char *path)
{
    const char *prefix = call->request->prefix;
    return prefix ? text_concatenate(NAMES(prefix, path)) : path;
}

const char *call_project_path(const struct call *call)
{
    return call_path(call, text_concatenate(NAMES("/v1/projects/", call->project_name)));
}

const char *call_feed(const struct call *call, const char *changes)
{
    const char *id = call->response->request_id;
    if (!id)
        return changes;
    return text_concatenate(NAMES("{\"requestId\":\"", id, "\",\"changes\":", changes, "}"));
}
