/* Walks the route table, and holds each route to its columns. */
#include "handlers/routes.h"

#include "model/base/digest.h"
#include "tests/api.h"

/* A request that the route takes, about the project "p". */
static struct request request_for(const struct route *route)
{
    static const char *const parts[][2] = {{"{project}", "p"},
                                           {"{collection}", "tasks"},
                                           {"{ref}", "code:T"},
                                           {"{date}", "2027-03-01"},
                                           {"{revision}", "1"}};
    const char *target = route->pattern;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *at = strstr(target, parts[i][0]);
        if (at)
            target = scratch_format("%.*s%s%s", (int)(at - target), target, parts[i][1],
                                    at + strlen(parts[i][0]));
    }
    return (struct request){
        .method = route->method, .target = target, .author = {"tester", 1800000000}};
}

static const char *name_of(const struct route *route)
{
    return scratch_format("%s %s", route->method, route->pattern);
}

static const char *joined(struct name_list names)
{
    SCRATCH_PUSH(&names, NULL);
    return text_join(names.items);
}

TEST(the_columns_of_each_route_agree_with_each_other)
{
    for (const struct route *route = routes; route->method; route++) {
        bool is_read = text_equal(route->method, "GET");
        bool is_of_project = text_starts_with(route->pattern, ROUTE_PROJECT);
        assert_int_equal(route->access <= ACCESS_READER, is_read);
        if (route->access == ACCESS_PUBLIC)
            assert_false(text_starts_with(route->pattern, "/v1"));
        if (route->needs != NEEDS_NOTHING)
            assert_true(is_of_project);
        if (route->thread == ON_NETWORK)
            assert_false(is_of_project);
        if (route->thread == ON_NETWORK_IF_FREE)
            assert_int_equal(route->needs, NEEDS_READ_LOCK);
        /* A batch gives each operation the body that it came with, or none. */
        if (route->needs == NEEDS_TRANSACTION)
            assert_true(route->body == BODY_NONE || route->body == BODY_JSON);
        if (!is_read)
            assert_int_equal(route->thread, ON_WORKER);
    }
}

TEST(each_route_admits_the_roles_that_its_access_names_and_no_others)
{
    /* In the order of enum route_access. Each token's secret is the name of its role. */
    static const char *const callers[] = {NULL, "reader", "writer", "admin"};
    struct name_list public = {0};
    struct name_list for_admins = {0};
    struct service *service = given_service();
    const char *lines = "";
    for (size_t i = 1; i < COUNT_OF(callers); i++)
        lines = scratch_format("%s%s %s sha256:%s\n", lines, callers[i], callers[i],
                               digest_of(callers[i], strlen(callers[i])));
    assert_true(service_set_tokens(service, lines, &(struct error){0}));

    for (const struct route *route = routes; route->method; route++) {
        for (enum route_access caller = ACCESS_PUBLIC; caller <= ACCESS_ADMIN; caller++) {
            struct request request = request_for(route);
            struct error error = {0};
            const char *header =
                callers[caller] ? scratch_format("Bearer %s", callers[caller]) : NULL;
            bool is_admitted = service_admit(service, &request, header, &error);
            assert_int_equal(is_admitted, caller >= route->access);
            if (!is_admitted)
                assert_int_equal(error.code, header ? ERROR_FORBIDDEN : ERROR_UNAUTHORIZED);
        }
        if (route->access == ACCESS_PUBLIC)
            SCRATCH_PUSH(&public, name_of(route));
        if (route->access == ACCESS_ADMIN)
            SCRATCH_PUSH(&for_admins, name_of(route));
    }
    assert_text(joined(public),
                "GET /, GET /docs, GET /assets/{ref}, GET /health, GET /ready, GET /openapi.json");
    assert_text(joined(for_admins),
                "DELETE /v1/projects/{project}, POST /v1/projects/{project}/restore, "
                "POST /v1/projects/{project}/purge, POST /v1/projects/{project}/copy");
}

static bool is_answered_at_once(struct service *service, struct request request)
{
    struct response response = {0};
    bool is_answered = service_answer_at_once(service, &request, &response);
    rope_free(&response.body);
    return is_answered;
}

TEST(each_route_runs_on_the_thread_that_the_table_names)
{
    struct service *service = given_service();
    struct name_list at_once = {0};
    OK("PUT ", NULL);
    OK("PUT /tasks/code:T", "{}");
    struct project *project = catalog_acquire(service->catalog, "p");
    /* Where servers share a store, a read first asks it for news, and that may wait. */
    bool is_shared = store_is_shared(project->store);
    for (const struct route *route = routes; route->method; route++) {
        bool when_free = is_answered_at_once(service, request_for(route));
        pthread_rwlock_wrlock(&project->lock);
        bool when_locked = is_answered_at_once(service, request_for(route));
        pthread_rwlock_unlock(&project->lock);
        assert_int_equal(when_free, is_shared ? when_locked : route->thread != ON_WORKER);
        assert_int_equal(when_locked, route->thread == ON_NETWORK);
        if (route->thread != ON_WORKER && route->access != ACCESS_PUBLIC)
            SCRATCH_PUSH(&at_once, name_of(route));
    }
    catalog_release(service->catalog, project);
    assert_text(joined(at_once), "GET /v1/classes, GET /v1/projects/{project}/{collection}/{ref}");
}

TEST(a_task_whose_reading_takes_in_others_is_left_to_a_worker)
{
    struct service *service = given_service();
    OK("PUT ", NULL);
    OK("PUT /tasks/code:S", "{}");
    OK("PUT /tasks/code:T", "{'parent': 'code:S'}");
    const char *const *targets =
        NAMES("code:S", "code:T?effective=true", "code:T?fields=effective");
    for (; *targets; targets++) {
        struct request request = {.method = "GET",
                                  .target = scratch_format("/v1/projects/p/tasks/%s", *targets)};
        assert_false(is_answered_at_once(service, request));
    }
}

TEST(only_a_project_and_a_levelling_may_leave_out_their_json)
{
    struct name_list lenient = {0};
    given_project();
    for (const struct route *route = routes; route->method; route++) {
        if (route->body != BODY_JSON && route->body != BODY_JSON_OR_NONE)
            continue;
        const char *line = scratch_format("%s %s", route->method, request_for(route).target);
        struct reply reply = send_request(line, NULL, (struct request){0});
        if (!text_equal(payload_member_text(reply.json, "code"), "malformed-json"))
            SCRATCH_PUSH(&lenient, name_of(route));
    }
    assert_text(joined(lenient), "PUT /v1/projects/{project}, POST /v1/projects/{project}/level");
}
