#include "model/entities/row_order.h"

#include "model/entities/nesting.h"
#include "model/entities/relations.h"
#include "model/entities/schedules.h"

static const char listing_name[] = "Muster_RowOrder";

/* The IfcRelDeclares that lists roots, or 0. */
static entity_id find_listing(const struct graph *graph)
{
    struct id_list all =
        graph_referrers(graph, project_entity(graph), declares.type, declares.relating);
    for (size_t i = 0; i < all.count; i++) {
        if (text_equal(graph_text(graph, all.items[i], ATTR_Name), listing_name))
            return all.items[i];
    }
    return 0;
}

static bool is_member(const struct graph *graph, entity_id relationship,
                      const struct relation *relation, entity_id id)
{
    return relationship && graph_link_occurrences(graph, relationship, relation->related, id);
}

static struct id_list only_roots(const struct graph *graph, const struct selector *selector,
                                 struct id_list ids)
{
    struct id_list roots = {0};
    for (size_t i = 0; i < ids.count; i++) {
        struct arena mark = scratch_mark();
        bool is_root = selector_holds(selector, graph, ids.items[i]) &&
                       !nesting_parent(graph, selector, ids.items[i]);
        scratch_rewind(mark);
        if (is_root)
            SCRATCH_PUSH(&roots, ids.items[i]);
    }
    return roots;
}

struct id_list row_order_listed_roots(const struct graph *graph, const struct selector *selector)
{
    return only_roots(graph, selector, graph_members(graph, find_listing(graph), declares.related));
}

struct id_list row_order_roots(const struct graph *graph, const struct selector *selector)
{
    struct id_list roots = row_order_listed_roots(graph, selector);
    id_list_add_all(&roots, only_roots(graph, selector, graph_instances(graph, selector->classes)));
    return id_list_distinct(roots);
}

/* Depth first, with a stack of the rows that are still to come. */
static void add_tree(const struct graph *graph, const struct selector *selector, entity_id top,
                     struct bitset *seen, struct ordered_rows *rows)
{
    struct ordered_rows waiting = {0};
    SCRATCH_PUSH(&waiting, ((struct ordered_row){top, 0}));
    while (waiting.count) {
        waiting.count--;
        struct ordered_row row = waiting.items[waiting.count];
        if (!bitset_add(seen, row.id))
            continue;
        SCRATCH_PUSH(rows, row);
        struct id_list children = nesting_children(graph, selector, row.id);
        for (size_t i = children.count; i--;)
            SCRATCH_PUSH(&waiting, ((struct ordered_row){children.items[i], row.id}));
    }
}

struct ordered_rows row_order_rows(const struct graph *graph, const struct selector *selector)
{
    struct ordered_rows rows = {0};
    struct bitset seen = {0};
    struct id_list roots = row_order_roots(graph, selector);
    for (size_t i = 0; i < roots.count; i++)
        add_tree(graph, selector, roots.items[i], &seen, &rows);
    /* What is left is nested in a circle. */
    struct id_list all = graph_instances(graph, selector->classes);
    for (size_t i = 0; i < all.count; i++) {
        if (!bitset_has(&seen, all.items[i]) && selector_holds(selector, graph, all.items[i]))
            add_tree(graph, selector, all.items[i], &seen, &rows);
    }
    bitset_free(&seen);
    return rows;
}

struct id_list row_order_ids(const struct graph *graph, const struct selector *selector)
{
    struct ordered_rows rows = row_order_rows(graph, selector);
    struct id_list ids = {0};
    for (size_t i = 0; i < rows.count; i++)
        SCRATCH_PUSH(&ids, rows.items[i].id);
    return ids;
}

/* An object may be declared only once. */
static void undeclare(struct edit *edit, entity_id id)
{
    struct id_list contexts = relation_relating(edit->graph, &declares, id);
    for (size_t i = 0; i < contexts.count; i++)
        relation_remove(edit, &declares, contexts.items[i], id);
}

entity_id row_order_list_roots(struct edit *edit, const struct selector *selector)
{
    const struct graph *graph = edit->graph;
    entity_id listing = find_listing(graph);
    struct id_list roots = row_order_roots(graph, selector);
    size_t listed = row_order_listed_roots(graph, selector).count;
    /* From the end, each is the last of its old list, and costs nothing to remove. */
    for (size_t i = roots.count; i-- > listed;)
        undeclare(edit, roots.items[i]);
    for (size_t i = listed; i < roots.count; i++) {
        if (listing) {
            transaction_append(edit->transaction, listing, declares.related, roots.items[i]);
        } else {
            listing = relation_create(edit, &declares, edit_project(edit), roots.items[i]);
            edit_set(edit, listing, ATTR_Name, value_string(listing_name));
        }
    }
    return listing;
}

/* Where in a relationship's list an object that is placed belongs. */
static size_t index_for(struct value members, struct row_place place)
{
    size_t index = members.count;
    while (index && !value_equal(members.items[index - 1], value_reference(place.sibling)))
        index--;
    return place.is_after || !index ? index : index - 1;
}

/* Whether it is the sibling's neighbour on that side. Objects of other kinds don't count. */
static bool is_in_place(const struct graph *graph, const struct selector *selector,
                        struct value members, entity_id id, struct row_place place)
{
    size_t gap = index_for(members, place);
    size_t beyond = place.is_after ? members.count - gap : gap;
    for (size_t i = 0; i < beyond; i++) {
        struct value member = members.items[place.is_after ? gap + i : gap - 1 - i];
        if (member.kind == VALUE_REFERENCE && selector_holds(selector, graph, member.id))
            return member.id == id;
    }
    return false;
}

/* Moves the object from the owner's relationship that has it into the one that has the sibling. */
static void move_member(struct edit *edit, const struct selector *selector,
                        const struct relation *relation, entity_id owner, entity_id id,
                        struct row_place place)
{
    const struct graph *graph = edit->graph;
    entity_id relationship = relation_between(graph, relation, owner, place.sibling);
    if (is_in_place(graph, selector, graph_get(graph, relationship, relation->related), id, place))
        return;
    relation_remove(edit, relation, owner, id);
    size_t index = index_for(graph_get(graph, relationship, relation->related), place);
    transaction_insert(edit->transaction, relationship, relation->related, index,
                       value_reference(id));
}

static void place_root(struct edit *edit, const struct selector *selector, entity_id id,
                       struct row_place place)
{
    const struct graph *graph = edit->graph;
    entity_id listing = find_listing(graph);
    if (!is_member(graph, listing, &declares, place.sibling))
        listing = row_order_list_roots(edit, selector);
    if (!is_member(graph, listing, &declares, id))
        undeclare(edit, id);
    move_member(edit, selector, &declares, edit_project(edit), id, place);

    /* Other tools take the order of root tasks from their schedule. */
    entity_id schedule = id_list_first(traversal_follow(graph, &task_to_schedule, id));
    if (schedule && relation_between(graph, &assigns_to_control, schedule, id) &&
        relation_between(graph, &assigns_to_control, schedule, place.sibling))
        move_member(edit, selector, &assigns_to_control, schedule, id, place);
}

void row_order_place(struct edit *edit, const struct selector *selector, entity_id id,
                     struct row_place place)
{
    if (!place.sibling)
        return;
    entity_id parent = nesting_parent(edit->graph, selector, id);
    if (parent)
        move_member(edit, selector, &nests, parent, id, place);
    else
        place_root(edit, selector, id, place);
}
