#include "model/views/live_selections.h"

#include "model/entities/products.h"
#include "model/entities/references.h"
#include "model/entities/tasks.h"
#include "model/formats/query.h"
#include "model/plan/changes.h"
#include "model/takeoff/assemblies.h"
#include "model/tracking/item_quantities.h"
#include "model/views/expect.h"
#include "model/views/fields/quantities.h"
#include "model/views/fields/references.h"
#include "model/views/kinds/products.h"
#include "model/views/selection.h"

static json_t *parse(const char *text, struct error *error)
{
    return query_parse(text + (*text == '?'), error);
}

/* Leaves in `products` those that match. */
static bool narrow(const struct graph *graph, const char *text, const struct path *path,
                   struct error *error, struct id_list *products)
{
    struct error fault = {0};
    struct selection selection = {
        .graph = graph, .products = &product_kind, .query = parse(text, &fault), .error = &fault};
    return (selection.query && selection_narrow(&selection, products)) ||
           FAIL_AT(error, ERROR_INVALID_VALUE, path, "%s", fault.faults[0].detail);
}

bool live_selection_find(const struct graph *graph, const char *text, const struct path *path,
                         struct error *error, struct id_list *products)
{
    *products = graph_instances(graph, product_selector.classes);
    return narrow(graph, text, path, error, products);
}

static json_t *read_selection(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return payload_text(product_selection_of(view->graph, id));
}

static bool check_selection(struct edit *edit, const char *text, const struct path *path)
{
    if (!narrow(edit->graph, text, path, edit->error, &(struct id_list){0}))
        return false;
    json_t *query = parse(text, edit->error);
    if (!json_object_size(query))
        return INVALID(edit, path, "A selection needs a filter, such as type=IfcElement.");
    for (const char *const *name = NAMES("task", "tasks", "controls"); *name; name++) {
        if (json_object_get(query, *name))
            return INVALID(edit, path,
                           "A selection can't filter on \"%s\", since it changes that itself.",
                           *name);
    }
    return true;
}

static bool write_selection(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    const char *text = json_string_value(wanted);
    if (wanted && (!edit_expect(edit, wanted, JSON_STRING, target->path) ||
                   !check_selection(edit, text, target->path)))
        return false;
    product_selection_set(edit, target->id, text);
    return true;
}

const struct field_type selection_field = {read_selection, write_selection};

static const struct traversal *products_of(const struct graph *graph, entity_id owner)
{
    return graph_type(graph, owner) == IfcCostItem ? &cost_item_to_products : &task_to_products;
}

/* Of the products in `among`, the owner gets those that match, and loses the others. Gives whether
 * its selection still holds. */
static bool assign_among(struct edit *edit, entity_id owner, struct id_list among,
                         bool *has_changed)
{
    const struct graph *graph = edit->graph;
    struct error fault = {0};
    struct id_list matches = {0};
    id_list_add_all(&matches, among);
    if (!narrow(graph, product_selection_of(graph, owner), NULL, &fault, &matches)) {
        WARN(edit, "selection-broken", "The selection of %s no longer holds, so mend it. %s",
             reference_describe(graph, owner), fault.faults[0].detail);
        return false;
    }
    const struct traversal *traversal = products_of(graph, owner);
    size_t savepoint = transaction_savepoint(edit->transaction);
    size_t next = 0;
    for (size_t i = 0; i < among.count; i++) {
        entity_id relating = traversal->downward ? owner : among.items[i];
        entity_id related = traversal->downward ? among.items[i] : owner;
        bool is_match = next < matches.count && matches.items[next] == among.items[i];
        struct arena mark = scratch_mark();
        if (is_match)
            relation_add(edit, traversal->relation, relating, related);
        else
            relation_remove(edit, traversal->relation, relating, related);
        scratch_rewind(mark);
        next += is_match;
    }
    *has_changed = edit->transaction->changes.count > savepoint;
    if (*has_changed)
        edit_note_change(edit, owner);
    return true;
}

bool live_selection_assign(struct edit *edit, entity_id owner)
{
    const struct graph *graph = edit->graph;
    if (!product_selection_of(graph, owner))
        return true;
    bool has_changed = false;
    if (!assign_among(edit, owner, graph_instances(graph, product_selector.classes), &has_changed))
        return false;
    if (!traversal_follow(graph, products_of(graph, owner), owner).count)
        WARN(edit, "selection-empty", "The selection of %s matches no product.",
             reference_describe(graph, owner));
    return true;
}

/* Puts a field's present value in the body, and warns if the request has another. */
static json_t *keep_field(struct edit *edit, json_t *body, const char *name, json_t *current)
{
    json_t *given = payload_member(body, name);
    if (given && !payload_same(given, current))
        WARN(edit, "read-only",
             "\"%s\" follows from the selection or the quantityName, so the value that was sent is "
             "not used. To give it yourself, set that to null.",
             name);
    body = json_copy(body);
    json_object_del(body, name);
    payload_put(body, name, current);
    return body;
}

static bool will_have(const json_t *body, const char *name, bool has_now, enum write_mode mode)
{
    if (mode == WRITE_MERGE && !json_object_get(body, name))
        return has_now;
    return payload_member(body, name);
}

json_t *live_selection_prepare(struct edit *edit, entity_id id, json_t *body, enum write_mode mode)
{
    const struct graph *graph = edit->graph;
    struct view view = {.graph = graph, .object = id};
    bool is_item = graph_type(graph, id) == IfcCostItem;
    const char *name = is_item ? "costQuantities" : "products";
    if (mode != WRITE_REPLACE && !json_object_get(body, name))
        return body;
    bool selects = will_have(body, "selection", product_selection_of(graph, id), mode);
    if (selects && !is_item) {
        struct field field = {.traversal = &task_to_products};
        return keep_field(edit, body, name, reference_field_read(&view, id, &field));
    }
    bool has_name = is_item && property_get(graph, id, &item_quantity_name_place).kind;
    bool stays_measured = selects && !payload_member(body, name) && item_is_measured(graph, id);
    if (!is_item || !(stays_measured || will_have(body, "quantityName", has_name, mode)))
        return body;
    struct field field = {.attribute = ATTR_CostQuantities};
    return keep_field(edit, body, name, quantity_list_field.read(&view, id, &field));
}

static void add_items_of(const struct graph *graph, struct id_list products, struct id_list *items)
{
    for (size_t i = 0; i < products.count; i++)
        id_list_add_all(items, cost_links_items(graph, products.items[i]));
}

/* An edit of one element may change which of its assembly counts, and what that measures. */
struct product_watch live_selections_watch(const struct graph *graph, const struct kind *kind,
                                           entity_id id)
{
    struct product_watch watch = {0};
    bool is_type = kind->selector == &product_type_selector;
    if ((!is_type && kind->selector != &product_selector) ||
        (!graph_count(graph, IfcCostItem) && !product_selection_owners(graph).count))
        return watch;
    struct id_list edited = is_type ? relation_related(graph, &defines_by_type, id)
                                    : relation_relating(graph, &voids_element, id);
    if (!is_type)
        SCRATCH_PUSH(&edited, id);
    for (size_t i = 0; i < edited.count; i++) {
        struct id_list wholes = assembly_wholes(graph, edited.items[i]);
        entity_id top = wholes.count ? wholes.items[wholes.count - 1] : edited.items[i];
        id_list_add_all(&watch.products, assembly_family(graph, top));
    }
    watch.products = id_list_distinct(watch.products);
    add_items_of(graph, watch.products, &watch.items);
    return watch;
}

bool live_selections_follow(struct planner *planner, struct product_watch watch)
{
    struct edit *edit = planner->edit;
    const struct graph *graph = edit->graph;
    struct id_list products = selector_filter(&product_selector, graph, watch.products);
    struct id_list owners = products.count ? product_selection_owners(graph) : (struct id_list){0};
    for (size_t i = 0; i < owners.count; i++) {
        struct arena mark = scratch_mark();
        bool has_changed = false;
        assign_among(edit, owners.items[i], products, &has_changed);
        if (has_changed && graph_type(graph, owners.items[i]) == IfcTask &&
            !products_follow(planner, owners.items[i]))
            return false;
        scratch_rewind(mark);
    }
    add_items_of(graph, products, &watch.items);
    watch.items = id_list_distinct(watch.items);
    for (size_t i = 0; i < watch.items.count; i++)
        item_measure(edit, watch.items.items[i]);
    return true;
}
