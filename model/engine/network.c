#include "model/engine/network.h"
#include "model/base/memory.h"

enum {
    UNSEEN,
    OPEN,
    CLOSED
};

void network_free(struct network *network)
{
    places_free(&network->positions);
}

static struct task_node *known_node(const struct network *network, entity_id task)
{
    size_t position = places_find(&network->positions, task);
    return position < network->nodes.count ? network->nodes.items[position] : NULL;
}

static struct task_node *read_node(struct network *network, entity_id task,
                                   struct task_node *parent)
{
    struct task_node *node = scratch_zeroed(sizeof *node);
    network->source->read(network->context, task, node);
    node->times = node->stored;
    if (node->times.start == NO_TIME)
        node->times.start = node->progress.actual.start;
    node->left = progress_activity(&node->progress, &node->times);
    node->delay = node->times.rules->delay;
    node->is_delay_elapsed = node->times.rules->is_delay_elapsed;
    node->announced_early = node->early;
    node->parent = parent && parent->level < NETWORK_MAX_DEPTH ? parent : NULL;
    node->level = node->parent ? parent->level + 1 : 0;
    node->index = network->nodes.count;
    node->target = NO_TIME;
    node->late_start = NO_TIME;
    node->announced = (struct span){node->stored.start, node->stored.finish};
    places_add(&network->positions, task, node->index);
    SCRATCH_PUSH(&network->nodes, node);
    return node;
}

/* Parents first. In a file whose nesting is a circle, the first task met in it becomes a root. */
struct task_node *network_node(struct network *network, entity_id task)
{
    struct task_node *node = known_node(network, task);
    struct id_list unread = {0};
    while (!node && task && unread.count <= NETWORK_MAX_DEPTH && !id_list_has(unread, task)) {
        SCRATCH_PUSH(&unread, task);
        task = network->source->parent(network->context, task);
        node = known_node(network, task);
    }
    for (size_t i = unread.count; i--;)
        node = read_node(network, unread.items[i], node);
    return node;
}

struct id_list network_children(struct network *network, struct task_node *node)
{
    if (node->is_summary && !node->children.count)
        node->children = network->source->children(network->context, node->times.id);
    return node->children;
}

struct id_list network_read_all(struct network *network)
{
    struct id_list tasks = network->source->all(network->context);
    for (size_t i = 0; i < tasks.count; i++)
        network_node(network, tasks.items[i]);
    return tasks;
}

/* It has started once any task below it has, and is finished once all are. */
void network_sum_up(struct network *network, struct task_node *node)
{
    if (!node->is_summary || node->is_summed)
        return;
    node->is_summed = true;
    struct span early = {NO_TIME, NO_TIME};
    struct span actual = {NO_TIME, NO_TIME};
    bool is_finished = true;
    bool has_forecast = false;
    struct id_list children = network_children(network, node);
    for (size_t i = 0; i < children.count; i++) {
        struct task_node *child = network_node(network, children.items[i]);
        if (child->parent != node) /* in a file that nests it twice */
            continue;
        network_sum_up(network, child);
        has_forecast = has_forecast || node_has_forecast(child);
        if (progress_is_started(&child->progress))
            actual.start = earlier(actual.start, child->progress.actual.start);
        if (progress_is_finished(&child->progress)) {
            actual.finish = later(actual.finish, child->progress.actual.finish);
        } else {
            is_finished = false;
            early.start = earlier(early.start, child->early.start);
        }
        early.finish = later(early.finish, child->early.finish);
    }
    if (!is_finished) {
        early.finish = later(early.finish, actual.finish);
        actual.finish = NO_TIME;
    }
    node->progress = no_task_progress;
    node->progress.actual = actual;
    node->early = has_forecast ? early : task_span(&node->times);
}

/* The nth vertex that follows from one; its node is NULL after the last. */
static struct vertex follower(struct network *network, struct vertex vertex, size_t n)
{
    struct task_node *node = vertex.node;
    if (vertex.side == SIDE_EXIT) {
        if (n < node->out_of.count)
            return (struct vertex){network_node(network, node->out_of.items[n].successor),
                                   SIDE_ENTRY};
        return (struct vertex){n == node->out_of.count ? node->parent : NULL, SIDE_EXIT};
    }
    struct id_list children = network_children(network, node);
    if (n < children.count)
        return (struct vertex){network_node(network, children.items[n]), SIDE_ENTRY};
    return (struct vertex){n == children.count ? node : NULL, SIDE_EXIT};
}

struct frame {
    struct vertex vertex;
    size_t next;          /* of its followers */
    size_t last_new_link; /* the depth, from 1, of the deepest frame so far whose task has one */
};

struct stack {
    struct frame *items;
    size_t count, capacity;
};

static void open_vertex(struct stack *stack, struct vertex vertex)
{
    size_t depth = stack->count + 1;
    size_t last_new_link = stack->count ? stack->items[stack->count - 1].last_new_link : 0;
    if (vertex.node->has_new_link)
        last_new_link = depth;
    vertex.node->visit[vertex.side] = OPEN;
    vertex.node->depth[vertex.side] = depth;
    VECTOR_PUSH(stack, ((struct frame){vertex, 0, last_new_link}));
}

/* The cycle that runs from the frame at a depth to the top of the stack. */
static struct cycle cycle_from(const struct stack *stack, size_t depth)
{
    size_t last_new_link = stack->items[stack->count - 1].last_new_link;
    struct cycle cycle = {.culprit = stack->items[last_new_link - 1].vertex.node->times.id};
    for (size_t i = depth - 1; i < stack->count; i++) {
        entity_id task = stack->items[i].vertex.node->times.id;
        if (!cycle.tasks.count || cycle.tasks.items[cycle.tasks.count - 1] != task)
            SCRATCH_PUSH(&cycle.tasks, task);
    }
    return cycle;
}

/* Depth first, with a stack of its own, since a chain may be 100,000 long. A vertex is closed, and
 * listed, once all its followers are. To meet one that is still open is to have gone in a cycle. */
static bool list_followers(struct network *network, struct stack *stack, struct vertices *closed,
                           struct cycle *cycle)
{
    while (stack->count) {
        struct frame *top = &stack->items[stack->count - 1];
        struct vertex next = follower(network, top->vertex, top->next++);
        if (!next.node) {
            top->vertex.node->visit[top->vertex.side] = CLOSED;
            SCRATCH_PUSH(closed, top->vertex);
            stack->count--;
        } else if (next.node->visit[next.side] == UNSEEN) {
            open_vertex(stack, next);
        } else if (next.node->visit[next.side] == OPEN &&
                   top->last_new_link >= next.node->depth[next.side]) {
            *cycle = cycle_from(stack, next.node->depth[next.side]);
            return false;
        }
    }
    return true;
}

bool network_order(struct network *network, struct vertices sources, struct vertices *order,
                   struct cycle *cycle)
{
    struct stack stack = {0};
    bool sound = true;
    *order = (struct vertices){0};
    for (size_t i = 0; sound && i < sources.count; i++) {
        struct vertex source = sources.items[i];
        if (source.node->visit[source.side] != UNSEEN)
            continue;
        open_vertex(&stack, source);
        sound = list_followers(network, &stack, order, cycle);
    }
    memory_free(stack.items);
    for (size_t i = 0; i < order->count; i++)
        order->items[i].node->visit[order->items[i].side] = UNSEEN;
    for (size_t i = 0; i < order->count / 2; i++) {
        struct vertex swapped = order->items[i];
        order->items[i] = order->items[order->count - 1 - i];
        order->items[order->count - 1 - i] = swapped;
    }
    return sound;
}
