/* A method is a task type, and each of its steps needs some resource types. Types of one class and
 * predefined type are alternatives, and an option is one choice among each set of alternatives.
 * Every option is timed and priced, and they are sorted. Of a method with several steps, the best
 * option for each is taken in turn. A need that supplies a product type is an input: the search
 * calls itself for that type and takes the best option, whose task comes first. */
#include "model/tracking/methods.h"

#include <math.h>
#include <stdlib.h>

#include "model/entities/limits.h"
#include "model/entities/method_rules.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/plan/pricing.h"
#include "model/tracking/method_choice.h"

/* The first of the product types that a need supplies which has a method gives its input. */
static void find_input(struct method_search *search, struct need *need)
{
    const struct graph *graph = search->timelines->graph;
    if (need->fault || graph_type(graph, need->type) != IfcConstructionProductResourceType)
        return;
    struct id_list supplied = selector_filter(
        &product_type_selector, graph, relation_related(graph, &assigns_to_resource, need->type));
    for (size_t i = 0; i < supplied.count; i++) {
        struct subject subject = {.type = supplied.items[i], .amount = need->demand.quantity};
        struct options options =
            methods_rank(search, subject, methods_of_type(graph, subject.type));
        if (options.count) {
            need->input = &options.items[0];
            need->fault = need->input->fault;
            return;
        }
    }
}

/* A need with work of its own finishes when that is done. */
static int64_t finish_of(struct timeline *timeline, const struct option *option, int64_t time)
{
    if (time > 0)
        return timeline_finish(timeline, timeline_position(timeline, option->start) + time);
    return time == 0 ? option->start : option->finish;
}

/* An allocation has its type's rates, or else its pool's. */
static entity_id priced_as(const struct graph *graph, const struct need *need)
{
    return need->pool && !inheritance_rates_of(graph, need->type).count ? need->pool : need->type;
}

/* The option as a plan of one task, with the types in the place of resources. It is in scratch
 * memory, and each need has the position of its resource and its assignment. */
static struct plan plan_of(struct method_search *search, const struct option *option)
{
    struct plan plan = {.timelines = search->timelines};
    for (size_t i = 0; i < option->count; i++) {
        const struct need *need = &option->needs[i];
        bool spans_task = need->work == NO_TIME && need->demand.works;
        int64_t work = spans_task ? llround((double)option->duration * need->usage) : need->work;
        int64_t finish = finish_of(search->timeline, option, need_duration(need));
        struct plan_resource resource = {
            .id = priced_as(search->timelines->graph, need),
            .type = need->type,
            .parent = NO_INDEX,
            .class = resource_class_of(search->timelines->graph, need->type),
            .demand = need->demand};
        struct plan_assignment assignment = {
            .resource = i,
            .crew = NO_INDEX,
            .task = option->step,
            .spread = spread_over(search->timeline, NULL, option->start, finish),
            .work = work,
            .counts_work = need->demand.works,
            .usage = need->usage,
            .share = 1};
        SCRATCH_PUSH(&plan.resources, resource);
        SCRATCH_PUSH(&plan.assignments, assignment);
    }
    return plan;
}

static void price(struct method_search *search, struct option *option)
{
    struct arena mark = scratch_mark();
    struct plan plan = plan_of(search, option);
    struct pricing pricing = pricing_run(&plan);
    for (size_t i = 0; i < pricing.charges.count; i++)
        option->cost += pricing.charges.items[i].amount;
    const struct need *unpriced = NULL;
    const char *reason = NULL;
    for (size_t i = 0; i < pricing.gaps.count; i++) {
        const struct unpriced *gap = &pricing.gaps.items[i];
        const struct need *need = &option->needs[gap->assignment];
        /* What is made here needs no price of its own. */
        if (need->input && text_equal(gap->reason, "no-rate"))
            continue;
        unpriced = need;
        reason = gap->reason;
    }
    pricing_free(&pricing);
    scratch_rewind(mark);
    if (unpriced)
        option->gap =
            scratch_format("%s has no price (%s).",
                           reference_describe(search->timelines->graph, unpriced->type), reason);
}

static void come_after(struct option *option, const struct option *earlier)
{
    if (!earlier)
        return;
    option->start = later(option->start, earlier->finish);
    option->cost += earlier->cost;
    if (!option->fault)
        option->fault = earlier->fault;
    if (!option->gap)
        option->gap = earlier->gap;
}

/* An option starts when the step before it and its last input are finished, and lasts as long as
 * its longest need. It has their cost, and the first fault and gap among them. */
static void add_up_needs(const struct graph *graph, struct option *option)
{
    bool takes_time = false;
    option->duration = NO_TIME;
    come_after(option, option->previous);
    for (size_t i = 0; i < option->count; i++) {
        const struct need *need = &option->needs[i];
        if (need->demand.works && !need->demand.has_quantity &&
            graph_type(graph, need->type) != IfcSubContractResourceType)
            takes_time = true;
        option->duration = later(option->duration, need_duration(need));
        if (!option->fault)
            option->fault = need->fault;
        if (!option->gap)
            option->gap = need->gap;
        come_after(option, need->input);
    }
    if (!option->fault && (!option->count || (takes_time && option->duration == NO_TIME)))
        option->fault =
            scratch_format("No resource type of %s has a productivity that says how long it takes.",
                           reference_describe(graph, option->step));
}

static void set_dates(struct timeline *timeline, struct option *option)
{
    int64_t position = timeline_position(timeline, option->start);
    option->duration = later(option->duration, 0);
    option->finish = option->start;
    if (option->duration) {
        option->start = timeline_start(timeline, position);
        option->finish = timeline_finish(timeline, position + option->duration);
    }
}

/* What can't be done comes last. An option with a gap only looks cheap, so it comes after the whole
 * ones wherever cost decides. Ties stay in the order in which they were tried. */
static void set_sort_keys(const struct method_search *search, struct option *option)
{
    int64_t *keys = option->sort_keys;
    if (search->by_duration) {
        keys[0] = 0;
        keys[1] = option->finish;
        keys[2] = option->gap ? INT64_MAX : option->cost;
    } else {
        keys[0] = option->gap ? 1 : 0;
        keys[1] = option->cost;
        keys[2] = option->finish;
    }
    if (option->fault)
        keys[0] = 2;
    keys[3] = (int64_t)search->tried;
}

static void evaluate(struct method_search *search, struct option *option)
{
    option->earliest = search->start;
    option->start = search->start;
    add_up_needs(search->timelines->graph, option);
    if (!option->fault) {
        set_dates(search->timeline, option);
        price(search, option);
    }
    set_sort_keys(search, option);
}

struct alternatives {
    struct need *items;
    size_t count, capacity;
    size_t chosen;
};

static bool are_alternatives(const struct graph *graph, entity_id a, entity_id b)
{
    const char *kind = graph_text(graph, a, ATTR_PredefinedType);
    if (!kind || text_equal(kind, "NOTDEFINED") || method_is_required(graph, a) ||
        method_is_required(graph, b))
        return false;
    return graph_type(graph, a) == graph_type(graph, b) &&
           text_equal(kind, graph_text(graph, b, ATTR_PredefinedType)) &&
           (!text_equal(kind, "USERDEFINED") ||
            text_equal(graph_text(graph, a, ATTR_ResourceType),
                       graph_text(graph, b, ATTR_ResourceType)));
}

struct choices {
    struct alternatives *items;
    size_t count, capacity;
};

/* A step's needs, in sets of alternatives. */
static struct choices choices_of(struct method_search *search, const struct subject *subject,
                                 entity_id step)
{
    const struct graph *graph = search->timelines->graph;
    struct id_list types = selector_filter(&resource_type_selector, graph,
                                           relation_related(graph, &assigns_to_process, step));
    struct choices choices = {0};
    for (size_t i = 0; i < types.count; i++) {
        entity_id pool = search->uses_pools ? method_pool(graph, types.items[i]) : 0;
        struct need need = need_of(graph, subject, types.items[i], pool);
        find_input(search, &need);
        size_t set = 0;
        while (set < choices.count &&
               !are_alternatives(graph, choices.items[set].items[0].type, need.type))
            set++;
        if (set == choices.count)
            SCRATCH_PUSH(&choices, (struct alternatives){0});
        SCRATCH_PUSH(&choices.items[set], need);
    }
    return choices;
}

/* Counts through the combinations as through the digits of a number. False after the last. */
static bool choose_next(struct choices choices)
{
    for (size_t i = 0; i < choices.count; i++) {
        struct alternatives *set = &choices.items[i];
        set->chosen++;
        if (set->chosen < set->count)
            return true;
        set->chosen = 0;
    }
    return false;
}

/* `blank` has the subject, the method, the step and the one before it. */
static void add_options(struct method_search *search, struct option blank, struct options *options)
{
    struct choices choices = choices_of(search, &blank.subject, blank.step);
    for (bool has_more = true; has_more && !search->error->code; has_more = choose_next(choices)) {
        struct option option = blank;
        option.needs = scratch(choices.count * sizeof(struct need));
        option.count = choices.count;
        for (size_t i = 0; i < choices.count; i++)
            option.needs[i] = choices.items[i].items[choices.items[i].chosen];
        evaluate(search, &option);
        SCRATCH_PUSH(options, option);
        search->tried++;
        if (search->tried > METHODS_MAX_OPTIONS)
            error_add(search->error, ERROR_LIMIT_EXCEEDED, search->path,
                      "The limit for an estimate is %d combinations of methods and resource types. "
                      "Send fewer products at a time.",
                      METHODS_MAX_OPTIONS);
    }
}

static int compare_options(const void *left, const void *right)
{
    const struct option *a = left;
    const struct option *b = right;
    for (size_t i = 0; i < COUNT_OF(a->sort_keys); i++) {
        if (a->sort_keys[i] != b->sort_keys[i])
            return a->sort_keys[i] < b->sort_keys[i] ? -1 : 1;
    }
    return 0;
}

static void sort_options(struct options options)
{
    if (options.count)
        qsort(options.items, options.count, sizeof *options.items, compare_options);
}

static void add_method(struct method_search *search, struct subject subject, entity_id method,
                       struct options *options)
{
    struct id_list steps = method_steps(search->timelines->graph, method);
    struct option blank = {.subject = subject, .method = method};
    for (size_t i = 0; i < steps.count && !search->error->code; i++) {
        struct options of_step = {0};
        blank.step = steps.items[i];
        add_options(search, blank, i + 1 == steps.count ? options : &of_step);
        sort_options(of_step);
        blank.previous = of_step.items;
    }
}

/* Whether a product type can be the next link of the chain that is being made. */
static bool check_chain(const struct method_search *search, entity_id type)
{
    const struct graph *graph = search->timelines->graph;
    if (id_list_has(search->chain, type)) {
        struct name_list names = {0};
        for (size_t i = 0; i < search->chain.count; i++)
            SCRATCH_PUSH(&names, reference_describe(graph, search->chain.items[i]));
        SCRATCH_PUSH(&names, NULL);
        return FAIL_AT(search->error, ERROR_BROKEN_RULE, search->path,
                       "%s is needed to make itself, which is a circle: %.300s.",
                       reference_describe(graph, type), text_join(names.items));
    }
    return search->chain.count < NESTING_MAX_DEPTH ||
           FAIL_AT(search->error, ERROR_LIMIT_EXCEEDED, search->path,
                   "The limit for a chain of production is %d steps.", NESTING_MAX_DEPTH);
}

struct options methods_rank(struct method_search *search, struct subject subject,
                            struct id_list methods)
{
    struct options options = {0};
    size_t depth = search->chain.count;
    if (!check_chain(search, subject.type))
        return options;
    if (subject.type)
        SCRATCH_PUSH(&search->chain, subject.type);
    for (size_t i = 0; i < methods.count && !search->error->code; i++)
        add_method(search, subject, methods.items[i], &options);
    search->chain.count = depth;
    sort_options(options);
    return options;
}
