/* The entries give AC. Each account of the baseline gives BAC and PV, and earns its budget by how
 * complete its resource is on its task. But value is earned by the task: where the task's resources
 * of that class are no longer those of the baseline, or share the work otherwise, the budget is
 * earned by all who now have it, each by its part of the work. */
#include "model/reports/earned_postings.h"

#include <math.h>
#include <stdlib.h>

#include "model/entities/ledger_series.h"
#include "model/entities/relations.h"
#include "model/entities/selectors.h"
#include "model/reports/budget.h"
#include "model/tracking/completion.h"

struct poster {
    const struct graph *graph;
    struct report *report;
    struct earned_sources *sources;
    const struct figures *baseline;
    struct groups groups;
    const struct outlook *outlooks;
    struct multimap leads;    /* by task: the assignments that are no member's */
    struct multimap accounts; /* by task: those of the baseline */
};

static void post_costs(struct poster *poster)
{
    struct postings postings = postings_of(poster->report, BASIS_ACTUAL);
    double finer = (double)poster->baseline->scale / (double)postings.books->scale;
    for (size_t i = 0; i < postings.count; i++) {
        struct posting posting;
        if (!postings_get(&postings, i, &posting) || !posting.line->amount)
            continue;
        size_t row = groups_find(&poster->groups, &posting.place);
        earned_post(&poster->sources->postings,
                    (struct earned_posting){row, EARNED_AC, posting.first_day,
                                            (double)posting.line->amount * finer});
    }
}

static bool has_only_a_total(const struct graph *graph, entity_id resource)
{
    entity_id usage = graph_reference(graph, resource, ATTR_Usage);
    const char *text = graph_text(graph, usage, ATTR_ActualWork);
    struct duration work;
    if (!text || !duration_parse(text, &work) || !(work.seconds > 0 || duration_has_days(work)))
        return false;
    return !ledger_has_actuals(graph, resource) && !ledger_has_totals(graph, resource) &&
           !relation_related(graph, &nests, resource).count;
}

/* One for each resource whose actual cost is not all known. */
static void list_gaps(struct poster *poster)
{
    const struct books *books = poster->report->books;
    const struct plan *plan = poster->report->plan;
    struct figure_gaps *gaps = &poster->sources->unpriced;
    for (size_t i = 0; i < books->gaps.count; i++) {
        const struct book_gap *gap = &books->gaps.items[i];
        if (!i || gap->resource != gap[-1].resource)
            SCRATCH_PUSH(
                gaps, ((struct figure_gap){gap->resource, "no-actual-cost", book_gap_detail(gap)}));
    }
    for (size_t i = 0; i < plan->resources.count; i++) {
        struct figure_gap gap = {plan->resources.items[i].id, "no-actual-cost",
                                 "It has actualWork, but no actuals by day, so its actual cost is "
                                 "not known. Send them."};
        if (has_only_a_total(poster->graph, gap.resource))
            SCRATCH_PUSH(gaps, gap);
    }
}

static const struct plan_resource *resource_at(const struct poster *poster, size_t assignment)
{
    const struct plan *plan = poster->report->plan;
    return &plan->resources.items[plan->assignments.items[assignment].resource];
}

static bool is_member_at(const struct poster *poster, size_t assignment)
{
    const struct plan *plan = poster->report->plan;
    return assignment < plan->assignments.count &&
           plan->assignments.items[assignment].crew != NO_INDEX;
}

/* A crew that tells nothing itself is as far as the first of its members that does. */
static struct completion completion_at(const struct poster *poster, size_t lead)
{
    size_t at = lead;
    while (!poster->outlooks[at].source && is_member_at(poster, at + 1))
        at++;
    return completion_of_outlook(poster->report->books, resource_at(poster, at)->id,
                                 &poster->outlooks[at]);
}

/* With that of its members, as a baseline counts it. */
static double work_at(const struct poster *poster, size_t lead)
{
    double work = 0;
    for (size_t at = lead; at == lead || is_member_at(poster, at); at++) {
        const struct plan_assignment *assignment = &poster->report->plan->assignments.items[at];
        work += assignment->counts_work ? (double)later(assignment->work, 0) : 0;
    }
    return work;
}

struct earner {
    size_t assignment; /* NO_INDEX for one that has left the task */
    double weight;
    entity_id leaver;
};

struct earners {
    struct earner *items;
    size_t count, capacity;
};

/* Those of a resource's class that a task now has, or of any for 0. */
static struct earners earners_on(const struct poster *poster, entity_id task, entity_id resource)
{
    const struct set *leads = multimap_get(&poster->leads, task);
    struct earners earners = {0};
    for (size_t i = 0; i < leads->count; i++) {
        size_t lead = set_at(leads, i);
        entity_id id = resource_at(poster, lead)->id;
        if (!resource || graph_type(poster->graph, id) == graph_type(poster->graph, resource))
            SCRATCH_PUSH(&earners, ((struct earner){lead, work_at(poster, lead), 0}));
    }
    return earners;
}

/* Whether the baseline has each of them with the same work, and no other of their class. */
static bool are_as_in_baseline(const struct poster *poster, const struct account *account,
                               struct earners earners)
{
    const struct set *accounts = multimap_get(&poster->accounts, account->task);
    struct multimap budgeted = {0};
    double budgeted_work = 0;
    for (size_t i = 0; i < accounts->count; i++) {
        const struct account *other = &poster->baseline->items[set_at(accounts, i)];
        double work = figures_sum(other, NO_TIME, NO_TIME).work;
        if (graph_type(poster->graph, other->resource) !=
            graph_type(poster->graph, account->resource))
            continue;
        multimap_add(&budgeted, other->resource, (uint64_t)fmax(work, 0));
        budgeted_work += work;
    }
    bool are_same = true;
    for (size_t i = 0; i < earners.count; i++) {
        size_t work =
            multimap_position(&budgeted, resource_at(poster, earners.items[i].assignment)->id);
        are_same =
            are_same && fabs((work == NO_INDEX ? 0 : (double)work) - earners.items[i].weight) < 60;
        budgeted_work -= earners.items[i].weight;
    }
    multimap_free(&budgeted);
    /* A baseline that has only cost can't tell. */
    return are_same ? fabs(budgeted_work) < 60 * (double)(earners.count + 1)
                    : figures_sum(account, NO_TIME, NO_TIME).work == 0;
}

/* The resource's own assignment on the task, if it still has one. */
static struct earners own_earner(const struct poster *poster, const struct account *account)
{
    const struct plan *plan = poster->report->plan;
    size_t index = plan_find(plan, account->resource);
    struct earners own = {0};
    const struct plan_resource *resource = index == NO_INDEX ? NULL : &plan->resources.items[index];
    if (!resource)
        return own;
    size_t first = resource->first_assignment;
    size_t end = first + resource->assignment_count;
    /* What was undated has since been given its task. */
    for (size_t at = first; !account->task && at < end && !own.count; at++) {
        if (!is_member_at(poster, at))
            SCRATCH_PUSH(&own, ((struct earner){at, 1, 0}));
    }
    const struct set *leads = multimap_get(&poster->leads, account->task);
    for (size_t i = 0; i < leads->count && !own.count; i++) {
        size_t at = set_at(leads, i);
        if (at >= first && at < end)
            SCRATCH_PUSH(&own, ((struct earner){at, 1, 0}));
    }
    return own;
}

/* Each counts by the work that it will have come to. Whoever was budgeted for and has left the task
 * has done the hours that it booked there, unless the task itself says how far it is. */
static void weigh_by_outcome(const struct poster *poster, const struct account *account,
                             struct earners *earners)
{
    const struct graph *graph = poster->graph;
    for (size_t i = 0; i < earners->count; i++) {
        const struct outlook *outlook = &poster->outlooks[earners->items[i].assignment];
        if (outlook->is_estimated && outlook->planned.work > 0)
            earners->items[i].weight *=
                (outlook->booked.work + outlook->remaining.work) / outlook->planned.work;
    }
    const struct set *accounts = multimap_get(&poster->accounts, account->task);
    for (size_t i = 0; i < accounts->count && isnan(outlook_task_report(graph, account->task));
         i++) {
        const struct account *other = &poster->baseline->items[set_at(accounts, i)];
        double booked =
            books_account(poster->report->books, other->resource, other->task)->totals.work;
        bool has_class = graph_type(graph, other->resource) == graph_type(graph, account->resource);
        if (has_class && booked > 0 && !own_earner(poster, other).count && earners->count)
            SCRATCH_PUSH(earners, ((struct earner){NO_INDEX, booked, other->resource}));
    }
}

static double weight_of(struct earners earners)
{
    double weight = 0;
    for (size_t i = 0; i < earners.count; i++)
        weight += earners.items[i].weight;
    return weight;
}

static struct completion completion_of_earner(const struct poster *poster, entity_id task,
                                              struct earner earner)
{
    if (earner.assignment != NO_INDEX)
        return completion_at(poster, earner.assignment);
    const struct books *books = poster->report->books;
    struct outlook outlook = {.task = task,
                              .planned.work =
                                  books_account(books, earner.leaver, task)->totals.work,
                              .source = COMPLETION_FROM_HOURS};
    return completion_of_outlook(books, earner.leaver, &outlook);
}

static struct earners earners_of(const struct poster *poster, const struct account *account)
{
    struct earners own = own_earner(poster, account);
    if (!account->task)
        return own;
    struct earners all = earners_on(poster, account->task, account->resource);
    if (own.count && (weight_of(all) == 0 || are_as_in_baseline(poster, account, all)))
        return own;
    weigh_by_outcome(poster, account, &all);
    double work = weight_of(all);
    for (size_t i = 0; i < all.count; i++)
        all.items[i].weight = work > 0 ? all.items[i].weight / work : 1 / (double)all.count;
    return all;
}

static void post_earnings(struct poster *poster, const struct account *account, size_t row,
                          double budget)
{
    struct earned_postings *postings = &poster->sources->postings;
    /* A task that has been deleted earns nothing. */
    if (budget == 0 || selector_in_baseline(poster->graph, account->task))
        return;
    struct completion of_task = completion_of_task(poster->graph, account->task);
    struct earners earners =
        account->resource || !of_task.count ? earners_of(poster, account) : (struct earners){0};
    if (!earners.count)
        earned_post_completion(postings, row, budget, of_task);
    double before = 0;
    for (size_t i = 0; i < earners.count; i++) {
        double after = i + 1 == earners.count ? 1 : before + earners.items[i].weight;
        earned_post_completion(postings, row, earned_part(budget, before, after),
                               completion_of_earner(poster, account->task, earners.items[i]));
        before = after;
    }
}

/* The part is taken of running totals, so that its days add up to it. */
static void post_budget(struct poster *poster, const struct account *account,
                        const struct budget_part *part)
{
    struct earned_postings *postings = &poster->sources->postings;
    size_t row = groups_find(&poster->groups, &part->place);
    struct figure so_far = {0};
    double budget = 0;
    for (size_t i = 0; i < account->count; i++) {
        const struct figure *figure = &account->items[i];
        so_far.cost += figure->cost;
        double cost = budget_part_of(part, so_far).cost - budget;
        budget += cost;
        if (figure->day != NO_TIME)
            earned_post(postings, (struct earned_posting){row, EARNED_PV, figure->day, cost});
    }
    earned_post(postings, (struct earned_posting){row, EARNED_BAC, NO_TIME, budget});
    post_earnings(poster, account, row, budget);
}

static void post_budgets(struct poster *poster)
{
    const struct plan *plan = poster->report->plan;
    const struct scope *scope = &poster->report->scope;
    for (size_t i = 0; i < plan->assignments.count; i++) {
        if (plan->assignments.items[i].task && !is_member_at(poster, i))
            multimap_add(&poster->leads, plan->assignments.items[i].task, i);
    }
    for (size_t i = 0; i < poster->baseline->count; i++)
        multimap_add(&poster->accounts, poster->baseline->items[i].task, i);
    for (size_t i = 0; i < poster->baseline->count; i++) {
        const struct account *account = &poster->baseline->items[i];
        if (!scope_has_resource(scope, poster->graph, account->resource) ||
            !scope_has_task(scope, poster->graph, account->task))
            continue;
        struct budget_parts parts = budget_parts_of(account, poster->groups.grouping);
        for (size_t j = 0; j < parts.count; j++)
            post_budget(poster, account, &parts.items[j]);
    }
    multimap_free(&poster->leads);
    multimap_free(&poster->accounts);
}

struct ranked_group {
    entity_id id;
    size_t position;
};

static int compare_groups(const void *left, const void *right)
{
    const struct ranked_group *a = left;
    const struct ranked_group *b = right;
    if (a->id != b->id)
        return a->id < b->id ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

/* Numbers the rows anew, so that objects come in the order of the model. */
static void label_rows(struct poster *poster)
{
    struct earned_sources *sources = poster->sources;
    size_t count = poster->groups.found.count;
    struct ranked_group *ranked = scratch(count * sizeof *ranked);
    size_t *row_of = scratch(count * sizeof *row_of);
    for (size_t i = 0; i < count; i++)
        ranked[i] = (struct ranked_group){poster->groups.found.items[i].first.id, i};
    if (count)
        qsort(ranked, count, sizeof *ranked, compare_groups);
    sources->labels = scratch(count * sizeof *sources->labels);
    for (size_t i = 0; i < count; i++) {
        row_of[ranked[i].position] = i;
        sources->labels[i] = groups_labels(&poster->groups, ranked[i].position);
    }
    for (size_t i = 0; i < sources->postings.count; i++)
        sources->postings.items[i].row = row_of[sources->postings.items[i].row];
}

bool earned_postings_read(const struct graph *graph, const struct earned_query *query,
                          const struct figures *baseline, struct earned_sources *sources,
                          struct error *error)
{
    *sources = (struct earned_sources){.last_actual = NO_TIME};
    struct scope scope = query->scope;
    scope.basis = BASIS_ACTUAL;
    scope.first_day = NO_TIME;
    scope.last_day = query->day;
    struct report report;
    if (report_begin(&report, graph, scope, error)) {
        report_read_books(&report, scope.period ? PERIOD_DAY : PERIOD_NONE, true);
        struct poster poster = {.graph = graph,
                                .report = &report,
                                .sources = sources,
                                .baseline = baseline,
                                .groups = {.graph = graph,
                                           .grouping = query->grouping,
                                           .by_lead = true,
                                           .with_entries = true},
                                .outlooks = remaining_outlooks(report.plan, report.books)};
        post_costs(&poster);
        post_budgets(&poster);
        list_gaps(&poster);
        label_rows(&poster);
        groups_free(&poster.groups);
        sources->assumed = assumed_rows_of(&report, poster.outlooks);
        sources->last_actual = report.books->last_day;
    }
    return report_finish(&report);
}
