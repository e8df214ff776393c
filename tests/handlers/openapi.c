/* The description against the tables that drive the server. */
#include "handlers/embedded.h"
#include "handlers/problem.h"
#include "handlers/router.h"
#include "handlers/routes.h"
#include "model/views/filters.h"
#include "model/views/kinds.h"
#include "model/views/parts.h"
#include "model/views/ranges.h"
#include "model/views/settings.h"
#include "tests/test.h"

static json_t *description(void)
{
    return json_loadb(embedded_openapi.bytes, embedded_openapi.length, 0, NULL);
}

/* Follows references, and looks through lists to their items and through choices to the first. */
static json_t *resolved(json_t *api, json_t *node)
{
    const char *reference = payload_member_text(node, "$ref");
    if (payload_member(node, "anyOf"))
        return resolved(api, at(node, "anyOf.0"));
    if (!reference)
        return payload_member(node, "items") ? resolved(api, payload_member(node, "items")) : node;
    char *path = scratch_format("%s", reference + 2);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash, '/'))
        *slash = '.';
    return resolved(api, at(api, path));
}

static json_t *as_set(const char *const *names)
{
    json_t *set = json_object();
    for (; names && *names; names++)
        payload_put(set, *names, json_true());
    return set;
}

static void assert_keys(json_t *object, json_t *expected)
{
    json_t *keys = json_object();
    for (void *member = json_object_iter(object); member;
         member = json_object_iter_next(object, member))
        payload_put(keys, json_object_iter_key(member), json_true());
    assert_json(keys, printed(expected));
}

static void assert_fields(json_t *api, json_t *schema, const struct field *fields, int depth)
{
    json_t *properties = payload_member(resolved(api, schema), "properties");
    json_t *shown = as_set(field_names(fields));
    if (!depth) {
        json_object_del(shown, "before");
        json_object_del(shown, "after");
        json_object_update(shown, as_set(NAMES("affected", "etag")));
    }
    assert_keys(properties, shown);
    for (; fields->name && depth < 4; fields++) {
        if (fields->part)
            assert_fields(api, payload_member(properties, fields->name), fields->part->fields,
                          depth + 1);
    }
}

/* Those of up to two steps are described. */
static void add_range_names(json_t *taken, const char *path)
{
    const char *last = strrchr(path, '/') + 1;
    const char *list = strstr(path, "/baselines/") ? scratch_format("baselines/%s", last) : last;
    for (const char *const *name = range_names(list); *name; name++) {
        if (occurrences(*name, ".") < 2)
            payload_put(taken, *name, json_true());
    }
}

/* Checks one operation, and takes it out of the description. */
static void take_operation(json_t *api, const struct route *route, const struct kind *kind)
{
    const char *mark = strstr(route->pattern, "{collection}");
    const char *path =
        mark ? scratch_format("%.*s%s%s", (int)(mark - route->pattern), route->pattern,
                              kind->collection, mark + strlen("{collection}"))
             : route->pattern;
    json_t *item = payload_member(at(api, "paths"), path);
    json_t *operation = payload_member(item, text_fold(route->method));
    assert_text(operation ? path : "not described", path);
    assert_int_equal(payload_member(operation, "requestBody") != NULL, route->body != BODY_NONE);

    json_t *described = json_object();
    for (size_t i = 0; i < json_array_size(at(operation, "parameters")); i++) {
        json_t *parameter = resolved(api, json_array_get(at(operation, "parameters"), i));
        if (text_equal(payload_member_text(parameter, "in"), "query"))
            payload_put(described, payload_member_text(parameter, "name"), json_true());
    }
    json_t *taken = as_set(router_parameters(route));
    if (mark && route->traits & ROUTE_FILTERS)
        json_object_update(taken, as_set(filters_names(kind)));
    if (route->traits & ROUTE_FILTERS)
        add_range_names(taken, path);
    if (strstr(path, "/takeoff"))
        json_object_update(
            taken, as_set(NAMES("type", "storey", "typedBy", "material", "classification")));
    assert_keys(described, taken);
    if (mark && text_equal(route->method, "GET") && strstr(route->pattern, "{ref}"))
        assert_fields(api, at(operation, "responses.200.content.application/json.schema"),
                      kind->fields, 0);

    json_object_del(item, text_fold(route->method));
    if (json_object_size(item) == (payload_member(item, "parameters") != NULL))
        json_object_del(at(api, "paths"), path);
}

TEST(openapi_describes_every_route_parameter_and_field_and_no_other)
{
    json_t *api = description();
    for (const struct route *route = routes; route->method; route++) {
        for (const struct kind *const *kind = kinds;
             *kind && (kind == kinds || strstr(route->pattern, "{collection}")); kind++)
            take_operation(api, route, *kind);
    }
    assert_json(at(api, "paths"), "{}");
    json_t *settings = as_set(settings_field_names());
    payload_put(settings, "affected", json_true());
    assert_keys(at(api, "components.schemas.Project.properties"), settings);
}

TEST(openapi_lists_every_error_code)
{
    json_t *codes = json_array();
    for (enum error_code code = ERROR_NONE; code < ERROR_CODE_COUNT; code++)
        json_array_append(codes, payload_text(problem_code(code)));
    assert_json(at(description(), "components.schemas.ProblemCode.enum"), printed(codes));
}
