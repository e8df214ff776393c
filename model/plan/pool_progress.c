#include "model/plan/pool_progress.h"

#include <math.h>

#include "model/base/memory.h"
#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/graph/trail.h"
#include "model/plan/pricing.h"

const struct progress no_progress = {NAN, NAN, NAN, NAN, NO_TIME, NO_TIME, false, false};

/* A resource with all below it. Without any cost, children weigh the same. */
struct branch {
    struct progress progress;
    double cost, earned, leaves, earned_leaves;
};

/* In the order of a plan's resources. */
struct node {
    entity_id id;
    size_t parent, end;
    double cost;
    int64_t work; /* as planned, or NO_TIME */
    bool is_planned;
    struct progress own;
    struct branch branch;
    bool is_changed; /* it, or something below it */
};

struct tree {
    struct node *nodes;
    size_t count;
    struct places positions;
    bool is_new;
};

struct pool_trees {
    struct memo memo;
    struct multimap positions; /* by root */
    VECTOR(struct tree) all;
};

void pool_trees_free(struct pool_trees *trees)
{
    if (!trees)
        return;
    for (size_t i = 0; i < trees->all.count; i++) {
        memory_free(trees->all.items[i].nodes);
        places_free(&trees->all.items[i].positions);
    }
    memory_free(trees->all.items);
    multimap_free(&trees->positions);
    memory_free(trees);
}

static void release(struct memo *memo)
{
    pool_trees_free((struct pool_trees *)memo);
}

struct pool_trees *pool_trees_take(const struct graph *graph, uint64_t version)
{
    struct memo *memo = trail_take_memo(graph, MEMO_POOL_TREES);
    if (memo && memo->version == version)
        return (struct pool_trees *)memo;
    release(memo);
    return NULL;
}

void pool_trees_keep(const struct graph *graph, struct pool_trees *trees)
{
    if (!trees)
        return;
    trees->memo = (struct memo){.release = release, .version = trail_version(graph)};
    trail_keep_memo(graph, MEMO_POOL_TREES, &trees->memo);
}

/* It has no nodes after an error. */
static struct tree read_tree(const struct pool_source *source, entity_id root, struct error *error)
{
    struct plan plan;
    struct tree tree = {.is_new = true};
    if (!plan_read(&plan, source->timelines, root, error)) {
        plan_free(&plan);
        return tree;
    }
    tree.count = plan.resources.count;
    tree.nodes = memory_zeroed(tree.count * sizeof *tree.nodes);
    struct pricing pricing = pricing_run(&plan);
    for (size_t i = 0; i < pricing.charges.count; i++) {
        const struct charge *charge = &pricing.charges.items[i];
        tree.nodes[assignment_lead(&plan.assignments.items[charge->assignment])].cost +=
            (double)charge->amount;
    }
    pricing_free(&pricing);
    for (size_t i = 0; i < tree.count; i++) {
        const struct plan_resource *resource = &plan.resources.items[i];
        struct node *node = &tree.nodes[i];
        struct arena mark = scratch_mark();
        *node = (struct node){.id = resource->id,
                              .parent = resource->parent,
                              .end = resource->end,
                              .cost = node->cost,
                              .work = resource->allocation.work,
                              .is_planned = resource->allocation.count || node->cost != 0,
                              .own = source->own(source->timelines, resource->id)};
        scratch_rewind(mark);
        places_add(&tree.positions, resource->id, i);
    }
    plan_free(&plan);
    return tree;
}

static double sum_of(double a, double b)
{
    if (isnan(a))
        return b;
    return isnan(b) ? a : a + b;
}

static void add_progress(struct progress *sum, const struct progress *more)
{
    sum->own_work = sum_of(sum->own_work, more->own_work);
    sum->work = sum->own_work;
    sum->remaining = sum_of(sum->remaining, more->remaining);
    sum->start = earlier(sum->start, more->start);
    sum->status = later(sum->status, more->status);
    sum->has_work_left |= more->has_work_left;
}

static void add_own(struct branch *branch, const struct node *node)
{
    struct progress own = node->own;
    double completion = fmax(own.completion, 0);
    if (own.status == NO_TIME && isnan(own.remaining) && node->is_planned && node->work != NO_TIME)
        own.remaining = (double)node->work;
    add_progress(&branch->progress, &own);
    branch->cost += node->cost;
    branch->leaves += node->is_planned;
    branch->earned += completion * node->cost;
    branch->earned_leaves += completion * node->is_planned;
    if (own.is_reported) {
        branch->earned = completion * branch->cost;
        branch->earned_leaves = completion * branch->leaves;
    }
    branch->progress.completion = own.completion;
    if (branch->cost > 0)
        branch->progress.completion = branch->earned / branch->cost;
    else if (branch->leaves > 0)
        branch->progress.completion = branch->earned_leaves / branch->leaves;
}

static void sum_branch(struct tree *tree, size_t index)
{
    struct node *node = &tree->nodes[index];
    struct branch sum = {.progress = no_progress};
    for (size_t i = index + 1; i < node->end; i = tree->nodes[i].end) {
        const struct branch *child = &tree->nodes[i].branch;
        add_progress(&sum.progress, &child->progress);
        sum.cost += child->cost;
        sum.earned += child->earned;
        sum.leaves += child->leaves;
        sum.earned_leaves += child->earned_leaves;
    }
    add_own(&sum, node);
    node->branch = sum;
}

/* Children come after their parent, so going backwards sums each before it is needed. */
static void roll_up(struct tree *tree, const struct pool_source *source)
{
    for (size_t i = tree->count; i--;) {
        struct node *node = &tree->nodes[i];
        if (node->is_changed || tree->is_new)
            sum_branch(tree, i);
        if (node->is_changed && node->end > i + 1)
            source->store(source->context, node->id, node->branch.progress);
        if (node->is_changed && node->parent != NO_INDEX)
            tree->nodes[node->parent].is_changed = true;
        node->is_changed = false;
    }
    tree->is_new = false;
}

/* Gives the position of the resource's tree; NO_INDEX if it is alone in it. */
static size_t note_change(struct pool_trees *trees, const struct pool_source *source,
                          entity_id resource, struct error *error)
{
    const struct graph *graph = source->timelines->graph;
    entity_id root = plan_root_of(graph, resource);
    if (!nesting_child_count(graph, &resource_selector, root))
        return NO_INDEX;
    size_t position = multimap_place(&trees->positions, root, trees->all.count);
    if (position == trees->all.count)
        VECTOR_PUSH(&trees->all, read_tree(source, root, error));
    struct tree *tree = &trees->all.items[position];
    size_t index = places_find(&tree->positions, resource);
    if (index == NO_INDEX)
        return NO_INDEX;
    tree->nodes[index].is_changed = true;
    if (!tree->is_new)
        tree->nodes[index].own = source->own(source->timelines, resource);
    return position;
}

void pool_progress_follow(struct pool_trees **trees, const struct pool_source *source,
                          struct id_list changed, struct error *error)
{
    if (!*trees && changed.count)
        *trees = memory_zeroed(sizeof **trees);
    struct bitset seen = {0};
    VECTOR(size_t) reached = {0};
    for (size_t i = 0; i < changed.count; i++) {
        struct arena mark = scratch_mark();
        size_t position = note_change(*trees, source, changed.items[i], error);
        if (position != NO_INDEX && bitset_add(&seen, position))
            VECTOR_PUSH(&reached, position);
        scratch_rewind(mark);
    }
    for (size_t i = 0; i < reached.count; i++)
        roll_up(&(*trees)->all.items[reached.items[i]], source);
    memory_free(reached.items);
    bitset_free(&seen);
}
