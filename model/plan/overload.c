/* A scope is a tree of resources that holds all that draws on its pools. Its allocations without
 * children are "independent": nothing else depends on them, so each can be taken out of the
 * profiles and read again alone. A change to the rest, the "fixed part", has the whole scope read
 * again. */
#include "model/plan/overload.h"

#include "model/base/memory.h"
#include "model/entities/individuals.h"
#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/plan/double_booking.h"
#include "model/plan/pools.h"
#include "model/plan/staleness.h"

enum {
    LEAST_KEPT_RESOURCES = 200
};

struct fixed_pool {
    entity_id id;
    bool is_shared; /* a pool with a limit, and no allocation itself */
    struct capacity capacity;
    struct profile profile;
    size_t draw_count;
};

struct independent_draw {
    size_t pool;
    struct draw draw;
};

struct scope_load {
    struct arena arena; /* of the capacities */
    VECTOR(struct fixed_pool) fixed;
    struct multimap fixed_positions;
    VECTOR(struct independent_draw) draws; /* those taken out stay here, unused */
    size_t unused_draws;
    struct multimap draw_positions; /* by allocation */
    VECTOR(entity_id) stale;
};

struct scope_loads {
    struct memo memo;
    struct timeline_cache timelines;
    VECTOR(struct scope_load *) all; /* NULL where one was dropped */
    struct multimap positions;       /* by scope */
    struct multimap scopes;          /* from a resource to the scopes that have held it */
};

static void scope_load_free(struct scope_load *load)
{
    if (!load)
        return;
    for (size_t i = 0; i < load->fixed.count; i++)
        profile_free(&load->fixed.items[i].profile);
    memory_free(load->fixed.items);
    memory_free(load->draws.items);
    memory_free(load->stale.items);
    multimap_free(&load->fixed_positions);
    multimap_free(&load->draw_positions);
    arena_free(&load->arena);
    memory_free(load);
}

static void release_loads(struct memo *memo)
{
    struct scope_loads *loads = (struct scope_loads *)memo;
    for (size_t i = 0; i < loads->all.count; i++)
        scope_load_free(loads->all.items[i]);
    memory_free(loads->all.items);
    multimap_free(&loads->positions);
    multimap_free(&loads->scopes);
    timeline_cache_clear(&loads->timelines);
    memory_free(loads);
}

static struct scope_load *load_of(const struct scope_loads *loads, entity_id scope)
{
    const struct set *position = multimap_get(&loads->positions, scope);
    return position->count && loads->all.items ? loads->all.items[position->one] : NULL;
}

static void replace_load(struct scope_loads *loads, entity_id scope, struct scope_load *load)
{
    const struct set *position = multimap_get(&loads->positions, scope);
    if (position->count && loads->all.items) {
        scope_load_free(loads->all.items[position->one]);
        loads->all.items[position->one] = load;
    } else if (load) {
        multimap_add(&loads->positions, scope, loads->all.count);
        VECTOR_PUSH(&loads->all, load);
    }
}

static void note_holder(struct scope_loads *loads, entity_id resource, entity_id scope)
{
    if (!set_count(multimap_get(&loads->scopes, resource), scope))
        multimap_add(&loads->scopes, resource, scope);
}

static void mark_stale(struct scope_loads *loads, entity_id scope, entity_id resource)
{
    struct scope_load *load = load_of(loads, scope);
    if (load && load->stale.count > LEAST_KEPT_RESOURCES + load->draws.count)
        replace_load(loads, scope, NULL);
    else if (load)
        VECTOR_PUSH(&load->stale, resource);
}

/* To the scopes that have held it or lain below it, and to those that it is in now. */
static void hand_out(struct scope_loads *loads, entity_id resource)
{
    const struct set *scopes = multimap_get(&loads->scopes, resource);
    for (size_t i = 0; i < scopes->count; i++)
        mark_stale(loads, set_at(scopes, i), resource);
    struct id_list above = nesting_ancestors(loads->timelines.graph, &resource_selector, resource);
    for (size_t i = 0; i < above.count; i++)
        mark_stale(loads, above.items[i], resource);
}

static struct scope_loads *new_loads(const struct graph *graph)
{
    struct scope_loads *loads = memory_zeroed(sizeof *loads);
    loads->memo = (struct memo){.release = release_loads, .version = trail_version(graph)};
    loads->timelines.graph = graph;
    return loads;
}

/* NULL if nothing that still holds was kept. */
static struct scope_loads *take_loads(const struct graph *graph)
{
    struct scope_loads *loads = (struct scope_loads *)trail_take_memo(graph, MEMO_POOLS);
    if (!loads)
        return NULL;
    struct staleness stale =
        staleness_since(graph, loads->memo.version, loads->timelines.has_status_date);
    if (stale.is_total) {
        release_loads(&loads->memo);
        return NULL;
    }
    for (size_t i = 0; i < stale.resources.count; i++)
        hand_out(loads, stale.resources.items[i]);
    loads->memo.version = trail_version(graph);
    return loads;
}

static bool is_independent(const struct plan *plan, size_t index)
{
    const struct plan_resource *resource = &plan->resources.items[index];
    return index && resource->allocation.count && resource->end == index + 1;
}

bool overload_is_flagged(const struct graph *graph, entity_id resource)
{
    entity_id usage = graph_reference(graph, resource, ATTR_Usage);
    return text_equal(graph_text(graph, usage, ATTR_IsOverAllocated), "T");
}

struct flag_writer {
    struct planner *planner;
    struct double_bookings *bookings; /* NULL in a plan that names no individuals */
};

/* A pool with a limit and something on it says either way; any other only stops saying "true". */
static void store_flag(struct flag_writer *writer, entity_id id, bool is_over, bool always_says)
{
    if (!is_over && writer->bookings)
        is_over = double_bookings_has(writer->bookings, id);
    if (is_over || always_says || overload_is_flagged(writer->planner->timelines.graph, id))
        planner_set_usage(writer->planner, id, ATTR_IsOverAllocated, value_boolean(is_over));
}

static void store_fixed_flags(struct flag_writer *writer, struct scope_load *load)
{
    for (size_t i = 0; i < load->fixed.count; i++) {
        struct fixed_pool *pool = &load->fixed.items[i];
        store_flag(writer, pool->id, profile_is_over(&pool->profile, &pool->capacity),
                   pool->is_shared && pool->draw_count);
    }
}

/* Enters what a plan's independent allocations draw, and with `is_whole` what the fixed part does.
 */
static void add_draws(struct scope_load *load, const struct plan *plan, const struct pool *pools,
                      size_t index, bool is_whole)
{
    size_t position = multimap_get(&load->fixed_positions, plan->resources.items[index].id)->one;
    struct fixed_pool *pool = &load->fixed.items[position];
    for (size_t i = 0; i < pools[index].assignments.count; i++) {
        size_t assignment = pools[index].assignments.items[i];
        entity_id lead =
            plan->resources.items[assignment_lead(&plan->assignments.items[assignment])].id;
        bool is_fixed = multimap_get(&load->fixed_positions, lead)->count;
        if (is_fixed && !is_whole)
            continue;
        struct draw draw =
            pool_remaining(plan, assignment, pool_draw(plan, pools, index, assignment));
        pool->draw_count++;
        if (capacity_has_limit(&pool->capacity))
            profile_add(&pool->profile, &draw);
        if (!is_fixed) {
            multimap_add(&load->draw_positions, lead, load->draws.count);
            VECTOR_PUSH(&load->draws, ((struct independent_draw){position, draw}));
        }
    }
}

static void remove_draws(struct scope_load *load, entity_id allocation)
{
    for (const struct set *own; (own = multimap_get(&load->draw_positions, allocation))->count;) {
        size_t position = set_at(own, own->count - 1);
        const struct independent_draw *old = &load->draws.items[position];
        struct fixed_pool *pool = &load->fixed.items[old->pool];
        pool->draw_count--;
        if (capacity_has_limit(&pool->capacity))
            profile_remove(&pool->profile, &old->draw);
        load->unused_draws++;
        multimap_remove(&load->draw_positions, allocation, position);
    }
}

static void enter_plan(struct flag_writer *writer, struct scope_load *load, const struct plan *plan,
                       const struct pool *pools, bool is_whole)
{
    for (size_t i = 0; i < plan->resources.count; i++) {
        entity_id id = plan->resources.items[i].id;
        if (multimap_get(&load->fixed_positions, id)->count)
            add_draws(load, plan, pools, i, is_whole);
        else
            store_flag(writer, id, pool_is_over(plan, pools, i), false);
    }
}

static void add_fixed_pool(struct scope_load *load, entity_id id, const struct pool *pool)
{
    struct fixed_pool kept = {.id = id,
                              .is_shared = pool->exists && !pool->is_own &&
                                           capacity_has_limit(&pool->capacity),
                              .capacity.first = pool->capacity.first};
    struct arena *outer = arena_enter(&load->arena);
    for (size_t i = 0; i < pool->capacity.steps.count; i++)
        SCRATCH_PUSH(&kept.capacity.steps, pool->capacity.steps.items[i]);
    arena_enter(outer);
    multimap_add(&load->fixed_positions, id, load->fixed.count);
    VECTOR_PUSH(&load->fixed, kept);
}

static void read_scope(struct flag_writer *writer, struct scope_loads *loads, entity_id scope,
                       struct error *error)
{
    struct plan plan;
    struct scope_load *load = NULL;
    if (plan_read(&plan, &loads->timelines, scope, error)) {
        const struct pool *pools = pools_find(&plan, false);
        load = memory_zeroed(sizeof *load);
        for (size_t i = 0; i < plan.resources.count; i++) {
            if (!is_independent(&plan, i))
                add_fixed_pool(load, plan.resources.items[i].id, &pools[i]);
        }
        enter_plan(writer, load, &plan, pools, true);
        store_fixed_flags(writer, load);
    }
    if (plan.resources.count < LEAST_KEPT_RESOURCES) {
        scope_load_free(load);
        load = NULL;
    }
    replace_load(loads, scope, load);
    for (size_t i = 0; load && i < plan.resources.count; i++)
        note_holder(loads, plan.resources.items[i].id, scope);
    struct id_list above = load
                               ? nesting_ancestors(plan.timelines->graph, &resource_selector, scope)
                               : (struct id_list){0};
    for (size_t i = 0; i < above.count; i++)
        note_holder(loads, above.items[i], scope);
    plan_free(&plan);
}

/* Takes the stale allocations out, and lists the fixed part and those to enter again. False if more
 * than independent allocations have changed. */
static bool take_out_stale(const struct graph *graph, struct scope_load *load,
                           struct id_list *chosen)
{
    for (size_t i = 0; i < load->fixed.count; i++)
        SCRATCH_PUSH(chosen, load->fixed.items[i].id);
    struct id_list stale = id_list_over(load->stale.items, load->stale.count);
    id_list_sort(stale);
    for (size_t i = 0; i < stale.count; i++) {
        entity_id id = stale.items[i];
        if (i && id == stale.items[i - 1])
            continue;
        if (multimap_get(&load->fixed_positions, id)->count ||
            nesting_child_count(graph, &resource_selector, id) ||
            relation_relating(graph, &nests, id).count > 1)
            return false;
        remove_draws(load, id);
        entity_id parent = nesting_parent(graph, &resource_selector, id);
        if (!multimap_get(&load->fixed_positions, parent)->count ||
            !selector_holds(&resource_selector, graph, id))
            continue;
        if (!assignment_tasks(graph, id).count)
            return false;
        SCRATCH_PUSH(chosen, id);
    }
    load->stale.count = 0;
    return true;
}

/* False if the scope must be read again. */
static bool update_scope(struct flag_writer *writer, struct scope_loads *loads, entity_id scope)
{
    struct scope_load *load = load_of(loads, scope);
    if (!load || load->unused_draws > LEAST_KEPT_RESOURCES + 3 * load->draws.count / 4)
        return false;
    bool *was_drawn_on = scratch(load->fixed.count);
    for (size_t i = 0; i < load->fixed.count; i++)
        was_drawn_on[i] = load->fixed.items[i].draw_count;
    struct id_list chosen = {0};
    struct plan plan = {0};
    bool updated = take_out_stale(loads->timelines.graph, load, &chosen) &&
                   plan_read_some(&plan, &loads->timelines, chosen, &(struct error){0}) &&
                   plan.resources.count == chosen.count;
    if (updated)
        enter_plan(writer, load, &plan, pools_find(&plan, false), false);
    plan_free(&plan);
    /* A crew's member has another capacity once something brings it along. */
    for (size_t i = 0; i < load->fixed.count && updated; i++)
        updated = was_drawn_on[i] == (load->fixed.items[i].draw_count > 0);
    for (size_t i = load->fixed.count; i < chosen.count && updated; i++)
        note_holder(loads, chosen.items[i], scope);
    if (updated)
        store_fixed_flags(writer, load);
    return updated;
}

/* Takes the loads. */
static bool store_with(struct flag_writer *writer, struct scope_loads *loads, struct id_list scopes,
                       struct error *error)
{
    for (size_t i = 0; i < scopes.count && !error->code; i++) {
        struct arena mark = scratch_mark();
        if (!update_scope(writer, loads, scopes.items[i]))
            read_scope(writer, loads, scopes.items[i], error);
        scratch_rewind(mark);
    }
    bool is_sound = !error->code && timeline_cache_check(&loads->timelines, error);
    if (is_sound && loads->all.count)
        trail_keep_memo(loads->timelines.graph, MEMO_POOLS, &loads->memo);
    else
        release_loads(&loads->memo);
    return is_sound;
}

static struct id_list scopes_of(const struct graph *graph, struct id_list resources)
{
    struct id_list scopes = {0};
    struct bitset seen = {0};
    struct bitset found = {0};
    for (size_t i = 0; i < resources.count; i++) {
        entity_id id = resources.items[i];
        struct arena mark = scratch_mark();
        entity_id scope =
            graph_exists(graph, id) && bitset_add(&seen, id) ? pools_scope(graph, id) : 0;
        scratch_rewind(mark);
        if (scope && bitset_add(&found, scope))
            SCRATCH_PUSH(&scopes, scope);
    }
    bitset_free(&seen);
    bitset_free(&found);
    return scopes;
}

/* The resources whose flags differ from what their individuals now say. */
static struct id_list changed_partners(struct flag_writer *writer, struct id_list objects)
{
    const struct graph *graph = writer->planner->timelines.graph;
    struct id_list partners = double_booking_partners(graph, objects);
    struct id_list changed = {0};
    for (size_t i = 0; i < partners.count; i++) {
        entity_id id = partners.items[i];
        if (overload_is_flagged(graph, id) != double_bookings_has(writer->bookings, id))
            SCRATCH_PUSH(&changed, id);
    }
    return changed;
}

/* `partners` have not changed themselves, so the kept loads must be told to read them again. */
static void store_flags(struct flag_writer *writer, struct id_list resources,
                        struct id_list partners)
{
    struct edit *edit = writer->planner->edit;
    id_list_add_all(&resources, partners);
    struct id_list scopes = scopes_of(edit->graph, resources);
    if (!scopes.count || edit->error->code)
        return;
    struct scope_loads *kept = take_loads(edit->graph);
    for (size_t i = 0; kept && i < partners.count; i++)
        hand_out(kept, partners.items[i]);
    struct error ignored = {0};
    size_t savepoint = kept ? transaction_savepoint(edit->transaction) : 0;
    if (kept && store_with(writer, kept, scopes, &ignored))
        return;
    /* Dates that earlier edits asked about must not use up the years that this one may. */
    if (kept)
        transaction_rollback_to(edit->transaction, savepoint);
    store_with(writer, new_loads(edit->graph), scopes, edit->error);
}

void overload_store(struct planner *planner, struct id_list resources)
{
    struct flag_writer writer = {.planner = planner};
    struct id_list staffed = {0};
    id_list_add_all(&staffed, id_list_over(planner->staffed.items, planner->staffed.count));
    if (!staffed.count && !(resources.count && individuals_exist(planner->timelines.graph))) {
        store_flags(&writer, resources, (struct id_list){0});
        return;
    }
    struct double_bookings bookings = {.timelines = &planner->timelines,
                                       .error = planner->edit->error};
    writer.bookings = &bookings;
    struct id_list touched = {0};
    id_list_add_all(&touched, resources);
    id_list_add_all(&staffed, resources);
    store_flags(&writer, touched, changed_partners(&writer, staffed));
    double_bookings_free(&bookings);
}
