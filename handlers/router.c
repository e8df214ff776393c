#include "handlers/router.h"

#include <assert.h>
#include <string.h>

#include "handlers/url.h"
#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/views/kinds.h"

/* A route's pattern, taken apart once. */
struct pattern {
    const struct route *route;
    char *text; /* owned; the segments point into it */
    const char *segments[7];
    size_t count;
};

struct router {
    size_t count;
    struct pattern patterns[];
};

static void split_pattern(struct pattern *pattern, const struct route *route)
{
    *pattern = (struct pattern){.route = route, .text = memory_copy_text(route->pattern)};
    char *rest = NULL;
    char *segment = strtok_r(pattern->text, "/", &rest);
    for (; segment; segment = strtok_r(NULL, "/", &rest)) {
        assert(pattern->count < COUNT_OF(pattern->segments));
        pattern->segments[pattern->count++] = segment;
    }
}

struct router *router_new(const struct route *routes)
{
    size_t count = 0;
    while (routes[count].method)
        count++;
    struct router *router = memory_zeroed(sizeof *router + count * sizeof *router->patterns);
    router->count = count;
    for (size_t i = 0; i < count; i++)
        split_pattern(&router->patterns[i], &routes[i]);
    return router;
}

void router_free(struct router *router)
{
    for (size_t i = 0; i < router->count; i++)
        memory_free(router->patterns[i].text);
    memory_free(router);
}

static bool is_placeholder(const char *segment)
{
    return *segment == '{';
}

/* False for a collection that there is not. */
static bool bind_placeholder(struct call *call, const char *placeholder, const char *segment)
{
    if (text_equal(placeholder, "{collection}")) {
        call->kind = kind_named(segment);
        return call->kind != NULL;
    }
    if (text_equal(placeholder, "{project}"))
        call->project_name = segment;
    else if (text_equal(placeholder, "{date}"))
        call->date = segment;
    else
        call->reference = segment;
    return true;
}

/* Binds the placeholders of a pattern that fits. */
static bool fits(struct call *call, const struct pattern *pattern, struct name_list segments)
{
    if (pattern->count != segments.count)
        return false;
    /* From the end, where patterns differ. */
    for (size_t i = segments.count; i--;) {
        const char *wanted = pattern->segments[i];
        const char *given = segments.items[i];
        bool agrees = is_placeholder(wanted) ? *given != '\0' : text_equal(wanted, given);
        if (!agrees)
            return false;
    }
    call->project_name = NULL;
    call->reference = NULL;
    call->date = NULL;
    call->kind = NULL;
    for (size_t i = 0; i < segments.count; i++) {
        const char *wanted = pattern->segments[i];
        if (is_placeholder(wanted) && !bind_placeholder(call, wanted, segments.items[i]))
            return false;
    }
    return true;
}

static bool refuse_path(const struct router *router, struct call *call, struct name_list segments)
{
    enum {
        UNDER_PROJECT = 3
    };
    if (segments.count <= UNDER_PROJECT || !text_equal(segments.items[1], "projects"))
        return FAIL(call->error, ERROR_NOT_FOUND,
                    "There is no such path. Projects are under /v1/projects, and /openapi.json "
                    "lists every route.");
    struct name_list names = {0};
    for (const struct kind *const *kind = kinds; *kind; kind++)
        SCRATCH_PUSH(&names, (*kind)->collection);
    for (size_t i = 0; i < router->count; i++) {
        const struct route *route = router->patterns[i].route;
        if (text_starts_with(route->pattern, ROUTE_PROJECT "/") &&
            !strchr(route->pattern + strlen(ROUTE_PROJECT), '{'))
            SCRATCH_PUSH(&names, route->pattern + strlen(ROUTE_PROJECT "/"));
    }
    SCRATCH_PUSH(&names, NULL);
    const char *name = segments.items[UNDER_PROJECT];
    if (text_is_one_of(name, names.items))
        return FAIL(call->error, ERROR_NOT_FOUND,
                    "There is no such path. If a code holds a slash, write that as %%2F.");
    return FAIL(call->error, ERROR_NOT_FOUND, "A project has no \"%.60s\".%s", name,
                message_suggest(name, names.items));
}

static bool refuse_route(const struct router *router, struct call *call, const char *method,
                         struct name_list segments)
{
    struct name_list methods = {0};
    for (size_t i = 0; i < router->count; i++) {
        const struct route *route = router->patterns[i].route;
        if (!fits(call, &router->patterns[i], segments))
            continue;
        SCRATCH_PUSH(&methods, route->method);
        if (text_equal(route->method, "GET"))
            SCRATCH_PUSH(&methods, "HEAD");
    }
    if (!methods.count)
        return refuse_path(router, call, segments);
    SCRATCH_PUSH(&methods, NULL);
    call->response->allow = text_join(methods.items);
    return FAIL(call->error, ERROR_METHOD_NOT_ALLOWED, "This path takes %s, not %.20s.",
                call->response->allow, method);
}

/* Project names go into paths, headers and file names, so they hold nothing to escape. */
bool router_is_project_name(const char *name)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    return *name && strlen(name) <= 100 && *name != '.' && !name[strspn(name, allowed)];
}

static bool check_project_name(struct call *call)
{
    if (!call->project_name || router_is_project_name(call->project_name))
        return true;
    return FAIL(call->error, ERROR_MALFORMED_REQUEST,
                "A project's name in the path is up to 100 letters, digits, hyphens, underscores "
                "and dots, such as tower-a. Its \"name\" field takes any text.");
}

const char *const *router_parameters(const struct route *route)
{
    if (text_equal(route->method, "GET"))
        return route->parameters;
    struct name_list names = {0};
    for (const char *const *name = route->parameters; name && *name; name++)
        SCRATCH_PUSH(&names, *name);
    SCRATCH_PUSH(&names, "include");
    SCRATCH_PUSH(&names, NULL);
    return names.items;
}

/* Only a filter can be repeated. A route's own parameters are none, unless it says so. */
static bool check_repeats(struct call *call)
{
    const struct route *route = call->route;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        bool is_filter = !text_is_one_of(name, router_parameters(route)) ||
                         ((route->traits & ROUTE_ANY_OF) &&
                          text_is_one_of(name, NAMES("resource", "task", "classification")));
        if (json_is_array(value) && !is_filter)
            return FAIL(call->error, ERROR_INVALID_PARAMETER,
                        "The parameter \"%.60s\" is given twice.", name);
    }
    return true;
}

static bool check_parameters(struct call *call)
{
    const char *name = NULL;
    json_t *value = NULL;
    if (!call->query || call->route->traits & ROUTE_FILTERS)
        return true;
    const char *const *known = router_parameters(call->route);
    json_object_foreach (call->query, name, value) {
        if (!text_is_one_of(name, known))
            return FAIL(call->error, ERROR_UNKNOWN_PARAMETER,
                        "This request has no parameter \"%.60s\".%s", name,
                        message_offer(name, known));
    }
    return true;
}

bool router_match(const struct router *router, struct call *call, const char *method,
                  const char *target)
{
    struct url url;
    if (!url_parse(target, &url, call->error))
        return false;
    call->query = url.query;
    const char *wanted = text_equal(method, "HEAD") ? "GET" : method;
    for (size_t i = 0; i < router->count; i++) {
        const struct pattern *pattern = &router->patterns[i];
        if (pattern->count != url.segments.count || !text_equal(pattern->route->method, wanted))
            continue;
        if (fits(call, pattern, url.segments)) {
            call->route = pattern->route;
            return check_project_name(call) && check_parameters(call) && check_repeats(call);
        }
    }
    return refuse_route(router, call, method, url.segments);
}
