#include "model/engine/levelling/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "model/base/arena.h"
#include "model/base/unwind.h"
#include "model/engine/levelling/mirror.h"

enum {
    POPULATION = 100
};

/* The share of the budget that goes to the finish; the rest goes to the delays. */
static const double shortening_share = 0.95;

struct member {
    uint32_t *order;
    struct score score;
    uint64_t signature; /* the same for the same plan */
};

struct search {
    const struct problem *problem;
    size_t count;
    struct placing forward, backward;
    struct search_limits limits;
    double began, plan_seconds;
    uint64_t iterations, random;
    int64_t bound;
    struct member best, child;
    uint64_t improved; /* the iteration at which the best plan became shorter */
    struct member members[POPULATION];
    size_t population;
    int64_t *late, *keys;
    bool *taken;
};

double search_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* SplitMix64. */
static size_t random_below(struct search *search, size_t bound)
{
    uint64_t bits = search->random += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (size_t)(((bits ^ bits >> 31) >> 32) * bound >> 32);
}

static int compare_lengths(struct score a, struct score b)
{
    return a.misfits != b.misfits ? (a.misfits > b.misfits ? 1 : -1)
                                  : (a.finish > b.finish) - (a.finish < b.finish);
}

static bool is_better(struct score a, struct score b)
{
    if (compare_lengths(a, b))
        return compare_lengths(a, b) < 0;
    return a.lateness != b.lateness ? a.lateness < b.lateness : a.delay < b.delay;
}

static bool has_budget(const struct search *search, double share)
{
    double seconds = search->limits.deadline - search->began - 3 * search->plan_seconds;
    return (double)search->iterations < share * (double)search->limits.iterations &&
           search_clock() - search->began < share * seconds;
}

static void copy_member(const struct search *search, struct member *to, const struct member *from)
{
    memcpy(to->order, from->order, search->count * sizeof *to->order);
    *to = (struct member){to->order, from->score, from->signature};
}

static void evaluate(struct search *search)
{
    unwind_check();
    struct member *child = &search->child;
    child->score = placing_run(&search->forward, child->order, -FAR_OFF);
    if (!search->iterations++ || is_better(child->score, search->best.score)) {
        if (compare_lengths(child->score, search->best.score))
            search->improved = search->iterations;
        copy_member(search, &search->best, child);
    }
}

static void reverse(uint32_t *order, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        uint32_t swapped = order[i];
        order[i] = order[count - 1 - i];
        order[count - 1 - i] = swapped;
    }
}

/* Packs the child's plan against its finish and then against the start, which never lengthens a
 * plain one. Its order is then that of its starts. */
static void justify(struct search *search)
{
    struct member *child = &search->child;
    reverse(child->order, search->count);
    placing_sort(&search->backward, child->order, search->forward.finishes, -1);
    placing_run(&search->backward, child->order, -child->score.finish);
    search->iterations++;
    reverse(child->order, search->count);
    placing_sort(&search->forward, child->order, search->backward.finishes, -1);
    evaluate(search);
    placing_sort(&search->forward, child->order, search->forward.starts, 1);
    child->signature = 0;
    for (size_t i = 0; i < search->count; i++)
        child->signature = child->signature * 1099511628211U + (uint64_t)search->forward.starts[i];
}

/* The child takes the place of the longest plan, unless it is longer, or is there already. */
static void admit(struct search *search)
{
    struct member *worst = search->members;
    size_t first = random_below(search, search->population);
    for (size_t i = 0; i < search->population; i++) {
        struct member *member =
            &search->members[first + i < search->population ? first + i
                                                            : first + i - search->population];
        if (member->signature == search->child.signature)
            return;
        worst = !i || compare_lengths(member->score, worst->score) > 0 ? member : worst;
    }
    if (search->population < POPULATION)
        worst = &search->members[search->population++];
    else if (compare_lengths(search->child.score, worst->score) > 0)
        return;
    if (!worst->order)
        worst->order = scratch(search->count * sizeof *worst->order);
    copy_member(search, worst, &search->child);
}

/* The latest starts that the links alone allow. */
static void find_late_starts(struct search *search)
{
    struct problem unlimited = *search->backward.problem;
    unlimited.items = memcpy(scratch(search->count * sizeof *unlimited.items), unlimited.items,
                             search->count * sizeof *unlimited.items);
    unlimited.supplies.count = 0;
    for (size_t i = 0; i < search->count; i++) {
        unlimited.items[i].claims.count = 0;
        unlimited.items[i].loose.count = 0;
        search->child.order[i] = (uint32_t)(search->count - 1 - i);
    }
    struct placing placing = placing_new(&unlimited);
    placing_run(&placing, search->child.order, -search->bound);
    for (size_t i = 0; i < search->count; i++)
        search->late[i] = -placing.finishes[i];
}

enum ordering {
    BY_LATE_START,
    BY_START,
    BY_PRIORITY,
    BY_CHANCE
};

static void make_by_rule(struct search *search, enum ordering rule)
{
    int64_t first = FAR_OFF;
    for (size_t i = 0; i < search->count; i++)
        first = earlier(first, search->problem->items[i].span.start);
    int64_t span = search->bound - first + 1;
    int64_t noise = rule == BY_CHANCE ? span * (int64_t)(1 + random_below(search, 8)) / 16 : 0;
    for (size_t i = 0; i < search->count; i++) {
        const struct problem_task *task = &search->problem->items[i];
        search->keys[i] =
            rule == BY_START ? task->span.start
                             : search->late[i] + noise * (int64_t)random_below(search, 1024) / 1024;
        if (rule == BY_PRIORITY)
            search->keys[i] = task->span.start - llround(log10(task->weight) * 100) * span;
        search->child.order[i] = (uint32_t)i;
    }
    placing_sort(&search->forward, search->child.order, search->keys, 1);
}

static const struct member *choose_parent(struct search *search)
{
    const struct member *a = &search->members[random_below(search, search->population)];
    const struct member *b = &search->members[random_below(search, search->population)];
    return compare_lengths(a->score, b->score) <= 0 ? a : b;
}

/* The mother's beginning, then a stretch in the father's order, then the rest in hers. */
static void cross(struct search *search, const uint32_t *mother, const uint32_t *father)
{
    size_t cuts[] = {random_below(search, search->count + 1),
                     random_below(search, search->count + 1)};
    size_t ends[] = {cuts[cuts[0] > cuts[1]], cuts[cuts[0] <= cuts[1]], search->count};
    size_t filled = 0;
    memset(search->taken, 0, search->count);
    for (size_t part = 0; part < COUNT_OF(ends); part++) {
        for (const uint32_t *next = part == 1 ? father : mother; filled < ends[part]; next++) {
            search->child.order[filled] = *next;
            filled += !search->taken[*next];
            search->taken[*next] = true;
        }
    }
}

/* Moves some tasks, each by up to `reach` places. */
static void mutate(struct search *search, size_t moves, size_t reach)
{
    uint32_t *order = search->child.order;
    while (moves--) {
        size_t from = random_below(search, search->count);
        size_t low = from > reach ? from - reach : 0;
        size_t to =
            low +
            random_below(search,
                         (from + reach < search->count ? from + reach + 1 : search->count) - low);
        uint32_t moving = order[from];
        if (from < to)
            memmove(order + from, order + from + 1, (to - from) * sizeof *order);
        else
            memmove(order + to + 1, order + to, (from - to) * sizeof *order);
        order[to] = moving;
    }
    placing_mend(&search->forward, order);
}

static bool is_shortest(const struct search *search)
{
    return !search->best.score.misfits && search->best.score.finish <= search->bound;
}

/* A small plan has few orders, so it need not use up the time. */
static bool may_shorten(const struct search *search)
{
    return !is_shortest(search) &&
           search->iterations - search->improved <
               10 * (uint64_t)search->count * search->count * search->count + 100 &&
           has_budget(search, shortening_share);
}

static void shorten(struct search *search)
{
    uint64_t renewed = 0;
    while (may_shorten(search)) {
        /* A population that has stopped gaining starts afresh. */
        if (search->iterations - (renewed > search->improved ? renewed : search->improved) >
            (uint64_t)3 * POPULATION * search->count) {
            search->population = 0;
            renewed = search->iterations;
        }
        if (search->population < POPULATION &&
            search->iterations - renewed < (uint64_t)6 * POPULATION) {
            make_by_rule(search, search->population ? BY_CHANCE : BY_LATE_START);
        } else {
            const struct member *mother = choose_parent(search);
            cross(search, mother->order, choose_parent(search)->order);
            mutate(search, 1 + random_below(search, 4), 1 + search->count / 4);
        }
        evaluate(search);
        justify(search);
        admit(search);
    }
}

static void lessen_delays(struct search *search)
{
    for (uint64_t tries = 0;
         tries < 20 * search->count + 100 && search->best.score.delay > 0 && has_budget(search, 1);
         tries++) {
        struct score before = search->best.score;
        copy_member(search, &search->child, &search->best);
        mutate(search, 1 + random_below(search, 2), tries % 2 ? search->count : 8);
        evaluate(search);
        tries = is_better(search->best.score, before) ? 0 : tries;
    }
}

struct search_result search_run(const struct problem *problem, struct search_limits limits)
{
    size_t count = problem->count;
    if (!count)
        return (struct search_result){0};
    struct problem mirror = problem_mirrored(problem);
    struct search search = {
        .problem = problem,
        .count = count,
        .forward = placing_new(problem),
        .backward = placing_new(&mirror),
        .limits = limits,
        .began = search_clock(),
        .random = limits.seed,
        .bound = problem_lower_bound(problem),
        .best.order = scratch(count * sizeof(uint32_t)),
        .child.order = scratch(count * sizeof(uint32_t)),
        .late = scratch(count * sizeof(int64_t)),
        .keys = scratch(count * sizeof(int64_t)),
        .taken = scratch(count + 1),
    };
    find_late_starts(&search);
    for (enum ordering rule = BY_LATE_START; rule < BY_CHANCE && (!rule || has_budget(&search, 1));
         rule++) {
        double began = search_clock();
        make_by_rule(&search, rule);
        evaluate(&search);
        search.plan_seconds = fmax(search.plan_seconds, search_clock() - began);
    }
    shorten(&search);
    lessen_delays(&search);
    placing_free(&search.forward);
    placing_free(&search.backward);
    problem_free(&mirror);
    return (struct search_result){search.best.order, search.iterations};
}
