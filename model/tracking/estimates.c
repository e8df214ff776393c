/* An estimate goes through groups of products; without `groupBy`, each product is a group. In a
 * group, each product is given to the methods that it needs, which makes one job for each method.
 * The jobs are then timed and priced in the order of their methods' predecessors, and become tasks.
 */
#include "model/tracking/estimates.h"

#include "model/entities/lost_products.h"
#include "model/entities/method_rules.h"
#include "model/entities/nesting.h"
#include "model/entities/products.h"
#include "model/entities/references.h"
#include "model/entities/typing.h"
#include "model/plan/changes.h"
#include "model/plan/task_progress.h"
#include "model/tracking/method_choice.h"

/* Some products, and the methods of which one is to make them. */
struct job {
    struct id_list methods, products;
    bool is_planned; /* it is only ranked, since its product is on such a task already */
    bool is_done;
    entity_id method;    /* the one that was chosen */
    struct task_run run; /* its tasks, if it has any */
    bool is_new;
    int64_t finish;
};

struct group {
    struct programme *programme; /* NULL for a single product */
    size_t position;
    int64_t start;
    SCRATCH_LIST(struct job) jobs;
};

static const struct graph *graph_of(const struct estimate *estimate)
{
    return estimate->maker.planner->edit->graph;
}

static struct subject subject_of(const struct graph *graph, struct id_list products)
{
    entity_id type = products.count == 1 ? typing_type_of(graph, products.items[0]) : 0;
    return (struct subject){.products = products, .type = type};
}

static bool skip(struct estimate *estimate, struct id_list products, const char *reason)
{
    if (estimate->request.listed_at && !estimate->request.keys.count)
        return FAIL_AT(estimate->search.error, ERROR_BROKEN_RULE, estimate->search.path, "%s",
                       reason);
    for (size_t i = 0; i < products.count; i++)
        SCRATCH_PUSH(&estimate->skipped, ((struct skipped_product){products.items[i], reason}));
    return true;
}

static void pass_over(struct estimate *estimate, struct id_list types, entity_id chosen)
{
    for (size_t i = 0; i < types.count; i++) {
        if (types.items[i] != chosen && !id_list_has(estimate->passed_over, types.items[i]))
            SCRATCH_PUSH(&estimate->passed_over, types.items[i]);
    }
}

static void pass_over_resource_types(struct estimate *estimate, const struct option *option)
{
    for (; option; option = option->previous) {
        struct id_list offered = selector_filter(
            &resource_type_selector, graph_of(estimate),
            relation_related(graph_of(estimate), &assigns_to_process, option->step));
        for (size_t i = 0; i < option->count; i++) {
            for (size_t j = 0; j < offered.count; j++)
                offered.items[j] = offered.items[j] == option->needs[i].type ? 0 : offered.items[j];
            pass_over_resource_types(estimate, option->needs[i].input);
        }
        pass_over(estimate, offered, 0);
    }
}

/* The best of some alternatives for one product. */
static entity_id choose_method(struct estimate *estimate, struct id_list methods, entity_id product)
{
    if (methods.count == 1)
        return methods.items[0];
    struct arena mark = scratch_mark();
    struct subject subject = subject_of(graph_of(estimate), id_list_over(&product, 1));
    struct options options = methods_rank(&estimate->search, subject, methods);
    entity_id best = options.count ? options.items[0].method : methods.items[0];
    estimate->search.chain = (struct id_list){0};
    scratch_rewind(mark);
    pass_over(estimate, methods, best);
    return best;
}

static struct job *job_for(struct group *group, entity_id method)
{
    for (size_t i = 0; i < group->jobs.count; i++) {
        if (group->jobs.items[i].methods.items[0] == method)
            return &group->jobs.items[i];
    }
    struct job job = {.method = method, .finish = NO_TIME};
    SCRATCH_PUSH(&job.methods, method);
    SCRATCH_PUSH(&group->jobs, job);
    return &group->jobs.items[group->jobs.count - 1];
}

static bool add_product(struct estimate *estimate, struct group *group, entity_id product)
{
    const struct graph *graph = graph_of(estimate);
    struct method_sets sets = method_sets_of(graph, estimate->request.selected, product);
    if (!sets.count)
        return skip(estimate, id_list_over(&product, 1),
                    scratch_format("%s has no method. Name its type in a task type's productTypes, "
                                   "or give a task type a selection that matches it.",
                                   reference_describe(graph, product)));
    bool is_left_alone = true;
    for (size_t i = 0; i < sets.count; i++) {
        bool is_planned = methods_have_product(graph, sets.items[i], product);
        is_left_alone = is_left_alone && is_planned;
        if (!group->programme) {
            struct job job = {
                .methods = sets.items[i], .is_planned = is_planned, .finish = NO_TIME};
            SCRATCH_PUSH(&job.products, product);
            SCRATCH_PUSH(&group->jobs, job);
        } else if (!is_planned) {
            struct job *job = job_for(group, choose_method(estimate, sets.items[i], product));
            SCRATCH_PUSH(&job->products, product);
        }
    }
    estimate->planned_count += is_left_alone;
    return !estimate->search.error->code;
}

/* The group's tasks from an earlier estimate are jobs too, so that new ones are linked to them. */
static void add_earlier_tasks(const struct graph *graph, struct group *group)
{
    entity_id summary = group->programme->of_group[group->position].summary;
    struct id_list tasks = nesting_children(graph, &task_selector, summary);
    for (size_t i = 0; i < tasks.count; i++) {
        entity_id type = typing_type_of(graph, tasks.items[i]);
        if (!type)
            continue;
        struct job *job = job_for(group, method_of_step(graph, type));
        if (!job->run.first)
            job->run.first = tasks.items[i];
        job->run.last = tasks.items[i];
    }
}

static bool comes_before(const struct graph *graph, const struct job *a, const struct job *b)
{
    for (size_t i = 0; i < a->methods.count; i++) {
        for (size_t j = 0; j < b->methods.count; j++) {
            if (method_precedes(graph, a->methods.items[i], b->methods.items[j]))
                return true;
        }
    }
    return false;
}

/* Of those that wait for no other, the one whose method was made first. In a circle, any. */
static struct job *next_job(const struct graph *graph, struct group *group)
{
    struct job *best = NULL;
    struct job *any = NULL;
    for (size_t i = 0; i < group->jobs.count; i++) {
        struct job *job = &group->jobs.items[i];
        if (job->is_done)
            continue;
        bool waits = false;
        for (size_t j = 0; j < group->jobs.count && !waits; j++)
            waits =
                !group->jobs.items[j].is_done && comes_before(graph, &group->jobs.items[j], job);
        any = job;
        if (!waits && (!best || graph_rank(graph, job->methods.items[0]) <
                                    graph_rank(graph, best->methods.items[0])))
            best = job;
    }
    return best ? best : any;
}

static bool has_inputs(const struct option *option)
{
    for (; option; option = option->previous) {
        for (size_t i = 0; i < option->count; i++) {
            if (option->needs[i].input)
                return true;
        }
    }
    return false;
}

/* The method's tasks in the group, if they can take more products: none has begun or has a
 * selection. */
static struct id_list open_tasks(const struct estimate *estimate, const struct job *job)
{
    const struct graph *graph = graph_of(estimate);
    struct id_list siblings = nesting_children(
        graph, &task_selector, nesting_parent(graph, &task_selector, job->run.first));
    struct id_list tasks = {0};
    for (size_t i = 0; i < siblings.count; i++) {
        entity_id task = siblings.items[i];
        if (method_of_step(graph, typing_type_of(graph, task)) != job->method)
            continue;
        if (task_states_progress(graph, task) || product_selection_of(graph, task) ||
            task_booked_progress(graph, task).actual.start != NO_TIME)
            return (struct id_list){0};
        SCRATCH_PUSH(&tasks, task);
    }
    return tasks.count == method_steps(graph, job->method).count ? tasks : (struct id_list){0};
}

static bool extend(struct estimate *estimate, struct id_list tasks, struct id_list products)
{
    struct planner *planner = estimate->maker.planner;
    for (size_t i = 0; i < tasks.count; i++) {
        for (size_t j = 0; j < products.count; j++)
            relation_add(planner->edit, &assigns_to_product, products.items[j], tasks.items[i]);
        lost_products_replace(planner->edit, tasks.items[i], products);
        edit_note_change(planner->edit, tasks.items[i]);
        SCRATCH_PUSH(&estimate->extended, tasks.items[i]);
        if (!products_follow(planner, tasks.items[i]))
            return false;
    }
    return true;
}

static bool make_tasks(struct estimate *estimate, struct group *group, struct job *job,
                       const struct option *option)
{
    if (job->run.first && !has_inputs(option) && open_tasks(estimate, job).count)
        return extend(estimate, open_tasks(estimate, job), job->products);
    if (group->programme) {
        estimate->maker.parent = programme_summary(group->programme, group->position);
        if (!estimate->maker.parent)
            return false;
    }
    job->run = estimate_tasks_create(&estimate->maker, option);
    job->is_new = true;
    return job->run.last;
}

static bool run_job(struct estimate *estimate, struct group *group, struct job *job)
{
    const struct graph *graph = graph_of(estimate);
    struct method_search *search = &estimate->search;
    search->start = group->start;
    for (size_t i = 0; i < group->jobs.count; i++) {
        if (group->jobs.items[i].is_done && comes_before(graph, &group->jobs.items[i], job))
            search->start = later(search->start, group->jobs.items[i].finish);
    }
    struct options options = methods_rank(search, subject_of(graph, job->products), job->methods);
    if (search->error->code || !options.count)
        return false;
    const struct option *best = &options.items[0];
    if (best->fault)
        return skip(estimate, job->products,
                    scratch_format("No method can be estimated. %s", best->fault));
    for (size_t i = 0; i < options.count && i < ESTIMATE_OPTIONS_KEPT; i++)
        SCRATCH_PUSH(&estimate->options,
                     ((struct ranked_option){&options.items[i], i + 1, estimate->maker.place}));
    pass_over(estimate, job->methods, best->method);
    pass_over_resource_types(estimate, best);
    job->method = best->method;
    job->finish = best->finish;
    estimate->total += (double)best->cost;
    estimate->finish = later(estimate->finish, best->finish);
    bool only_ranks = job->is_planned || (estimate->request.only_ranks && !group->programme);
    return only_ranks || make_tasks(estimate, group, job, best);
}

/* Whether `a` comes before `b`, and no other job with tasks lies between them. */
static bool is_next_before(const struct graph *graph, const struct group *group,
                           const struct job *a, const struct job *b)
{
    if (!method_precedes(graph, a->method, b->method))
        return false;
    for (size_t i = 0; i < group->jobs.count; i++) {
        const struct job *other = &group->jobs.items[i];
        if (other->run.first && method_precedes(graph, a->method, other->method) &&
            method_precedes(graph, other->method, b->method))
            return false;
    }
    return true;
}

static bool run_group(struct estimate *estimate, struct group *group)
{
    const struct graph *graph = graph_of(estimate);
    for (struct job *job = next_job(graph, group); job; job = next_job(graph, group)) {
        if (job->products.count && !run_job(estimate, group, job))
            return false;
        job->is_done = true;
    }
    for (size_t i = 0; i < group->jobs.count; i++) {
        for (size_t j = 0; j < group->jobs.count; j++) {
            const struct job *a = &group->jobs.items[i];
            const struct job *b = &group->jobs.items[j];
            if (a->run.last && b->run.first && (a->is_new || b->is_new) &&
                is_next_before(graph, group, a, b) &&
                !estimate_tasks_link(estimate->maker.planner, a->run.last, b->run.first))
                return false;
        }
    }
    return true;
}

static bool run_each_product(struct estimate *estimate, int64_t start)
{
    const struct estimate_request *request = &estimate->request;
    for (size_t i = 0; i < request->products.count; i++) {
        struct group group = {.start = start};
        struct path place = {.parent = request->listed_at, .index = i};
        estimate->search.path = request->listed_at ? &place : NULL;
        bool is_run = add_product(estimate, &group, request->products.items[i]) &&
                      run_group(estimate, &group);
        estimate->search.path = NULL;
        if (!is_run)
            return false;
    }
    return true;
}

static bool run_programme(struct estimate *estimate, int64_t start)
{
    const struct graph *graph = graph_of(estimate);
    const struct estimate_request *request = &estimate->request;
    struct programme programme = {.maker = &estimate->maker,
                                  .keys = &request->keys,
                                  .groups =
                                      product_groups_of(graph, request->products, &request->keys),
                                  .start = start,
                                  .schedule = request->schedule};
    if (programme.groups.count > ESTIMATE_MAX_GROUPS)
        return FAIL(estimate->search.error, ERROR_LIMIT_EXCEEDED,
                    "That makes %zu groups, and the limit for an estimate is %d.",
                    programme.groups.count, ESTIMATE_MAX_GROUPS);
    programme_open(&programme);
    for (size_t i = 0; i < programme.groups.count; i++) {
        struct id_list products = programme.groups.items[i].products;
        struct group group = {&programme, i, programme_start(&programme, i), {0}};
        estimate->maker.place = product_group_name(&programme.groups.items[i], &request->keys);
        estimate->search.start = group.start;
        add_earlier_tasks(graph, &group);
        for (size_t j = 0; j < products.count; j++) {
            if (!add_product(estimate, &group, products.items[j]))
                return false;
        }
        if (!run_group(estimate, &group))
            return false;
        for (size_t j = 0; j < group.jobs.count; j++)
            programme.of_group[i].finish =
                later(programme.of_group[i].finish, group.jobs.items[j].finish);
    }
    return programme_link(&programme) &&
           programme_outcome(&programme, &estimate->total, &estimate->finish);
}

bool estimate_run(struct planner *planner, struct estimate_request request,
                  struct estimate *estimate)
{
    struct working_time time = working_time_of_project(planner->edit->graph);
    struct timeline *timeline = timeline_cache_get(&planner->timelines, time, false, 0);
    int64_t start = timeline_start(timeline, timeline_position(timeline, request.start));
    *estimate = (struct estimate){.request = request,
                                  .search = {.timelines = &planner->timelines,
                                             .timeline = timeline,
                                             .by_duration = request.by_duration,
                                             .uses_pools = request.keys.count || !request.listed_at,
                                             .start = start,
                                             .error = planner->edit->error},
                                  .maker = {.planner = planner, .timeline = timeline},
                                  .finish = NO_TIME};
    return request.keys.count ? run_programme(estimate, start) : run_each_product(estimate, start);
}

int64_t estimate_duration(const struct estimate *estimate, const struct option *option)
{
    assert(!option->fault);
    return timeline_between(estimate->search.timeline, option->earliest, option->finish);
}
