#include "model/views/estimates_json.h"

#include "model/engine/money.h"
#include "model/entities/currency.h"
#include "model/entities/products.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/tracking/estimates.h"
#include "model/views/default_calendar.h"
#include "model/views/expect.h"
#include "model/views/kinds.h"
#include "model/views/live_selections.h"
#include "model/views/reply_values.h"
#include "model/views/values_json.h"

static bool read_listed(struct edit *edit, json_t *listed, const struct path *path,
                        struct id_list *products)
{
    if (!edit_expect(edit, listed, JSON_ARRAY, path))
        return false;
    struct bitset seen = {0};
    for (size_t i = 0; i < json_array_size(listed) && !edit->error->code; i++) {
        const struct path *place = PATH_INDEX(path, i);
        entity_id product =
            reference_from_json(edit, &product_selector, json_array_get(listed, i), place);
        if (product && !bitset_add(&seen, product))
            error_add(edit->error, ERROR_INVALID_VALUE, place,
                      "This product is in the list already.");
        SCRATCH_PUSH(products, product);
    }
    bitset_free(&seen);
    return !edit->error->code;
}

/* With `groupBy` alone, it is of the whole building. */
static bool read_products(struct edit *edit, json_t *body, const struct path *products_path,
                          struct estimate_request *request)
{
    const struct path *selection_path = PATH_KEY(products_path->parent, "selection");
    json_t *listed = payload_member(body, "products");
    json_t *selection = payload_member(body, "selection");
    if (listed && selection)
        return INVALID(edit, selection_path, "Give either products or a selection.");
    if (listed) {
        request->listed_at = products_path;
        return read_listed(edit, listed, products_path, &request->products);
    }
    if (!selection && !request->keys.count)
        return INVALID(edit, products_path,
                       "Give the products, or a selection such as type=IfcWall.");
    return (!selection || edit_expect(edit, selection, JSON_STRING, selection_path)) &&
           live_selection_find(edit->graph, selection ? json_string_value(selection) : "",
                               selection_path, edit->error, &request->products);
}

/* `groupBy` is names between commas, or a list of them. */
static bool read_grouping(struct edit *edit, json_t *body, const struct path *path,
                          struct estimate_request *request)
{
    json_t *given = payload_member(body, "groupBy");
    json_t *names = json_is_array(given) || !given ? given : json_pack("[O]", given);
    for (size_t i = 0; i < json_array_size(names); i++) {
        if (!edit_expect(edit, json_array_get(names, i), JSON_STRING, PATH_KEY(path, "groupBy")))
            return false;
        const char *fault =
            product_keys_parse(json_string_value(json_array_get(names, i)), &request->keys);
        if (fault)
            return INVALID(edit, PATH_KEY(path, "groupBy"), "%s", fault);
    }
    json_t *schedule = payload_member(body, "schedule");
    if (!schedule)
        return true;
    if (!request->keys.count)
        return INVALID(edit, PATH_KEY(path, "schedule"), "A schedule needs a groupBy.");
    request->schedule =
        reference_from_json(edit, &work_schedule_selector, schedule, PATH_KEY(path, "schedule"));
    if (selector_is_baseline(edit->graph, request->schedule))
        return INVALID(edit, PATH_KEY(path, "schedule"), "Nothing can be added to a baseline.");
    return request->schedule;
}

/* A method whose selection no longer holds would leave its products out in silence. */
static bool select_for_methods(struct edit *edit, struct multimap *selected)
{
    struct id_list methods = graph_of_type(edit->graph, IfcTaskType);
    for (size_t i = 0; i < methods.count; i++) {
        struct arena mark = scratch_mark();
        const char *text = product_selection_of(edit->graph, methods.items[i]);
        struct error fault = {0};
        struct id_list products = {0};
        if (text && !live_selection_find(edit->graph, text, NULL, &fault, &products))
            return FAIL(edit->error, ERROR_BROKEN_RULE, "Mend the selection of %s. %s",
                        reference_describe(edit->graph, methods.items[i]), fault.faults[0].detail);
        for (size_t j = 0; j < products.count; j++)
            multimap_add(selected, products.items[j], methods.items[i]);
        scratch_rewind(mark);
    }
    return true;
}

static bool request_from_json(struct edit *edit, json_t *body, const struct path *path,
                              struct estimate_request *request)
{
    if (!edit_expect_keys(
            edit, body, NAMES("products", "selection", "groupBy", "schedule", "objective", "start"),
            path) ||
        !read_grouping(edit, body, path, request))
        return false;
    const char *objective = payload_member_text(body, "objective");
    bool is_known = objective && text_match(objective, NAMES("cost", "duration"));
    if (payload_member(body, "objective") && !is_known)
        return INVALID(edit, PATH_KEY(path, "objective"),
                       "The objective is \"cost\" or \"duration\".");
    const char *text = payload_member_text(body, "start");
    struct moment_text start = {.moment = moment_day(edit->now) * SECONDS_PER_DAY};
    bool is_local_time = text && moment_parse(text, &start) && !start.has_zone;
    if (payload_member(body, "start") && !is_local_time)
        return INVALID(edit, PATH_KEY(path, "start"),
                       "The start is a date such as 2027-03-01, or a time without a zone.");
    request->by_duration = text_alike(objective, "duration");
    request->start = start.moment;
    return true;
}

static json_t *option_json(const struct estimate *estimate, const struct option *option,
                           int64_t scale);

/* Those of its steps too, from the first. */
static void add_needs(const struct estimate *estimate, const struct option *option, int64_t scale,
                      json_t *types, json_t *inputs)
{
    if (option->previous)
        add_needs(estimate, option->previous, scale, types, inputs);
    for (size_t i = 0; i < option->count; i++) {
        json_array_append(
            types, reference_to_json(estimate->maker.planner->edit->graph, option->needs[i].type));
        if (option->needs[i].input)
            json_array_append(inputs, option_json(estimate, option->needs[i].input, scale));
    }
}

static json_t *option_json(const struct estimate *estimate, const struct option *option,
                           int64_t scale)
{
    const struct graph *graph = estimate->maker.planner->edit->graph;
    struct id_list products = option->subject.products;
    json_t *types = json_array();
    json_t *inputs = json_array();
    add_needs(estimate, option, scale, types, inputs);
    json_t *json = json_object();
    if (products.count && estimate->request.keys.count)
        payload_put(json, "productCount", payload_count(products.count));
    else
        payload_put(json, "product", reference_to_json(graph, id_list_first(products)));
    payload_put(json, "productType", reference_to_json(graph, option->subject.type));
    reply_put_name(graph, json, "taskType", option->method);
    payload_put(json, "resourceTypes", types);
    payload_put(json, "inputs", payload_unless_empty(inputs));
    if (!option->fault) {
        payload_put(json, "cost", reply_money((double)option->cost, scale));
        payload_put(json, "durationHours",
                    reply_hours((double)estimate_duration(estimate, option)));
        payload_put(json, "finish", reply_moment(option->finish));
    }
    payload_put(json, "unpriced", payload_text(option->fault ? option->fault : option->gap));
    return json;
}

static const char *collection_of(const struct graph *graph, entity_id id)
{
    const struct kind *const *kind = kinds;
    while (kind[1] && !selector_holds((*kind)->selector, graph, id))
        kind++;
    return (*kind)->collection;
}

static json_t *objects_json(const struct graph *graph, struct id_list objects)
{
    json_t *list = json_array();
    for (size_t i = 0; i < objects.count; i++) {
        json_t *entry = json_pack("{ss}", "collection", collection_of(graph, objects.items[i]));
        reply_put_name(graph, entry, "globalId", objects.items[i]);
        json_array_append(list, entry);
    }
    return list;
}

static json_t *skipped_json(const struct graph *graph, const struct estimate *estimate)
{
    json_t *list = json_array();
    for (size_t i = 0; i < estimate->skipped.count; i++) {
        const struct skipped_product *skipped = &estimate->skipped.items[i];
        json_t *entry =
            json_pack("{ss}", "type", schema_type_name(graph_type(graph, skipped->product)));
        reply_put_name(graph, entry, "globalId", skipped->product);
        payload_put(entry, "detail", payload_text(skipped->reason));
        json_array_append(list, entry);
    }
    return list;
}

static json_t *estimate_json(const struct estimate *estimate)
{
    const struct graph *graph = estimate->maker.planner->edit->graph;
    const char *currency = currency_of_project(graph);
    int64_t scale = money_scale(currency);
    json_t *options = json_array();
    for (size_t i = 0; i < estimate->options.count; i++) {
        const struct ranked_option *ranked = &estimate->options.items[i];
        json_t *option = option_json(estimate, ranked->option, scale);
        payload_put(option, "rank", payload_count(ranked->rank));
        payload_put(option, "group", payload_text(ranked->group));
        json_array_append(options, option);
    }
    json_t *json = json_object();
    payload_put(json, "currency", payload_text(currency));
    payload_put(json, "total", reply_money(estimate->total, scale));
    payload_put(json, "finish", reply_moment(estimate->finish));
    payload_put(json, "options", options);
    payload_put(json, "created", objects_json(graph, estimate->maker.created));
    payload_put(json, "extended", payload_unless_empty(objects_json(graph, estimate->extended)));
    payload_put(json, "alreadyPlanned", payload_count(estimate->planned_count));
    payload_put(json, "skipped", skipped_json(graph, estimate));
    payload_put(json, "passedOver", objects_json(graph, estimate->passed_over));
    return json;
}

json_t *estimates_run(struct planner *planner, json_t *body, bool only_ranks,
                      const struct path *path)
{
    struct edit *edit = planner->edit;
    struct estimate_request request = {.only_ranks = only_ranks};
    const struct path products_path = {.parent = path, .key = "products"};
    if (!request_from_json(edit, body, path, &request) ||
        !read_products(edit, body, &products_path, &request))
        return NULL;
    bool had_tasks = graph_count(edit->graph, IfcTask);
    struct multimap selected = {0};
    struct estimate estimate;
    request.selected = &selected;
    bool is_run = select_for_methods(edit, &selected) && estimate_run(planner, request, &estimate);
    multimap_free(&selected);
    if (!is_run)
        return NULL;
    if (!had_tasks && estimate.maker.created.count)
        default_calendar_write(edit);
    return estimate_json(&estimate);
}
