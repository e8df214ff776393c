#include "model/tracking/baselines.h"

#include <math.h>

#include "model/engine/money.h"
#include "model/entities/currency.h"
#include "model/entities/ledger.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/properties.h"
#include "model/entities/relations.h"
#include "model/plan/task_times.h"
#include "model/time/moment.h"
#include "model/tracking/baseline_tables.h"

const char baseline_set[] = "Muster_Baseline";

const struct property_place baseline_role_place = {baseline_set, "Role", IfcLabel, NULL};

static bool is_other_schedule(const struct graph *graph, entity_id id)
{
    return !selector_is_baseline(graph, id);
}

const struct selector baseline_selector = {
    .noun = "baseline", .classes = IFC_TYPES(IfcWorkSchedule), .hides = is_other_schedule};

static int64_t creation_day(const struct graph *graph, entity_id baseline)
{
    int64_t moment = times_moment(graph_get(graph, baseline, ATTR_CreationDate), false);
    return moment == NO_TIME ? NO_TIME : moment_day(moment);
}

/* An insertion sort, which keeps those of one day in the order of their making. */
static void sort_by_creation(const struct graph *graph, struct id_list baselines)
{
    for (size_t i = 1; i < baselines.count; i++) {
        entity_id baseline = baselines.items[i];
        int64_t day = creation_day(graph, baseline);
        size_t at = i;
        for (; at && creation_day(graph, baselines.items[at - 1]) > day; at--)
            baselines.items[at] = baselines.items[at - 1];
        baselines.items[at] = baseline;
    }
}

struct id_list baselines_list(const struct graph *graph)
{
    struct id_list all =
        selector_filter(&baseline_selector, graph, graph_of_type(graph, IfcWorkSchedule));
    sort_by_creation(graph, all);
    struct id_list list = {0};
    struct id_list primary = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (value_text(property_get(graph, all.items[i], &baseline_role_place)))
            SCRATCH_PUSH(&list, all.items[i]);
        else
            SCRATCH_PUSH(&primary, all.items[i]);
    }
    id_list_add_all(&list, primary);
    return list;
}

/* Walks the trees under the schedule, level by level. A file may nest in a circle, so each copy is
 * taken only once. */
struct id_list baselines_copies(const struct graph *graph, entity_id baseline,
                                const struct selector *selector)
{
    struct id_list reached = relation_related(graph, &assigns_to_control, baseline);
    struct id_list copies = {0};
    struct bitset seen = {0};
    id_list_add_all(&reached, relation_related(graph, &nests, baseline));
    for (size_t i = 0; i < reached.count; i++) {
        if (!graph_is_any(graph, reached.items[i], selector->classes) ||
            !bitset_add(&seen, reached.items[i]))
            continue;
        SCRATCH_PUSH(&copies, reached.items[i]);
        id_list_add_all(&reached, relation_related(graph, &nests, reached.items[i]));
    }
    bitset_free(&seen);
    return copies;
}

entity_id baselines_live_object(const struct graph *graph, entity_id id)
{
    entity_id live = id_list_first(relation_relating(graph, &defines_by_object, id));
    return live && selector_in_baseline(graph, id) ? live : id;
}

/* Only a baseline that was made here says what its minor units are. */
static bool is_ours(const struct graph *graph, entity_id baseline, double *scale)
{
    return value_number(properties_value(graph, baseline, baseline_set, "MinorUnits"), scale);
}

bool baselines_has_figures(const struct graph *graph, entity_id baseline)
{
    double scale = 0;
    return is_ours(graph, baseline, &scale) ||
           baselines_copies(graph, baseline, &resource_selector).count;
}

/* The account of a table, which is named after the copy of its task. */
static struct account *account_of(const struct graph *graph, entity_id resource, entity_id table,
                                  struct figures *figures, struct multimap *positions)
{
    struct arena mark = scratch_mark();
    const char *name = graph_text(graph, table, ATTR_Name);
    struct account account = {.resource = resource};
    if (name)
        account.task = baselines_live_object(graph, graph_find_first(graph, ATTR_GlobalId, name));
    scratch_rewind(mark);
    size_t position = multimap_place(positions, account.task, figures->count);
    if (position >= figures->count)
        SCRATCH_PUSH(figures, account);
    return &figures->items[position];
}

static void add_gap(struct figures *figures, entity_id resource, const char *detail)
{
    SCRATCH_PUSH(&figures->unpriced, ((struct figure_gap){resource, "in-baseline", detail}));
}

static void add_tables(const struct graph *graph, entity_id copy, struct figures *figures)
{
    struct id_list sets = properties_sets(graph, copy);
    struct multimap positions = {0};
    entity_id resource =
        graph_type(graph, copy) == IfcTask ? 0 : baselines_live_object(graph, copy);
    for (size_t i = 0; i < sets.count; i++) {
        const char *name = graph_text(graph, sets.items[i], ATTR_Name);
        enum baseline_table kind = 0;
        while (kind < TABLE_KINDS && !text_equal(name, baseline_table_sets[kind]))
            kind++;
        if (kind == TABLE_KINDS)
            continue;
        struct id_list tables = properties_members(graph, sets.items[i]);
        for (size_t j = 0; j < tables.count; j++)
            baseline_table_read(graph, tables.items[j], kind, figures->scale,
                                account_of(graph, resource, tables.items[j], figures, &positions));
    }
    multimap_free(&positions);
    const char *gap = value_text(properties_value(graph, copy, baseline_set, "Unpriced"));
    if (gap)
        add_gap(figures, baselines_live_object(graph, copy),
                scratch_format("When the baseline was made: %s", gap));
}

/* Another tool's copy has figures if it has the standard's series. */
static void add_series(const struct graph *graph, entity_id copy, struct figures *figures)
{
    entity_id task = id_list_first(relation_relating(graph, &assigns_to_process, copy));
    struct account account = {.resource = baselines_live_object(graph, copy),
                              .task = baselines_live_object(graph, task)};
    struct series costs = series_read(graph, copy, SERIES_SCHEDULE_COST);
    struct series work = series_read(graph, copy, SERIES_SCHEDULE_WORK);
    struct name_list columns = ledger_columns(graph, copy);
    for (size_t i = 0; i < costs.count; i++) {
        double cost = bookings_sum(ledger_bookings(columns, costs.items[i]));
        struct figure figure = {.day = moment_day(costs.items[i].moment),
                                .cost = round(cost * (double)figures->scale)};
        SCRATCH_PUSH(&account, figure);
    }
    for (size_t i = 0; i < work.count; i++) {
        struct figure figure = {.day = moment_day(work.items[i].moment),
                                .work = bookings_work(ledger_bookings(columns, work.items[i]))};
        SCRATCH_PUSH(&account, figure);
    }
    SCRATCH_PUSH(figures, account);
    if (costs.fault || (!costs.count && !relation_related(graph, &nests, copy).count))
        add_gap(figures, account.resource,
                "The baseline is another tool's, and has no readable ScheduleCost series for this "
                "resource.");
}

struct figures baselines_figures(const struct graph *graph, entity_id baseline)
{
    struct figures figures = {.scale = money_scale(currency_of_project(graph))};
    struct id_list copies = baselines_copies(graph, baseline, &resource_selector);
    double scale = 0;
    bool has_tables = is_ours(graph, baseline, &scale);
    bool is_known_scale = scale == 100 || scale == 1000 || scale == 10000;
    if (is_known_scale && (int64_t)scale > figures.scale)
        figures.scale = (int64_t)scale;
    /* A file's baseline may have a budget for a task that is no resource's. */
    if (has_tables)
        id_list_add_all(&copies, baselines_copies(graph, baseline, &task_selector));
    for (size_t i = 0; i < copies.count; i++) {
        if (has_tables)
            add_tables(graph, copies.items[i], &figures);
        else
            add_series(graph, copies.items[i], &figures);
    }
    bool has_rates = properties_find(graph, baseline, baseline_set, "HasRates");
    for (size_t i = 0; has_rates && i < figures.count; i++) {
        struct account *account = &figures.items[i];
        struct figure sum = figures_sum(account, NO_TIME, NO_TIME);
        if (!account->cost_by_rate.count)
            bookings_add(&account->cost_by_rate, "Standard", sum.cost);
        if (!account->work_by_rate.count)
            bookings_add(&account->work_by_rate, "Standard", sum.work);
    }
    return figures;
}

struct baseline_summary baselines_summary(const struct graph *graph, entity_id baseline)
{
    struct figures figures = baselines_figures(graph, baseline);
    struct baseline_summary summary = {.dates = {NO_TIME, NO_TIME},
                                       .has_figures = baselines_has_figures(graph, baseline),
                                       .scale = figures.scale,
                                       .unpriced = figures.unpriced};
    for (size_t i = 0; i < figures.count; i++) {
        struct figure sum = figures_sum(&figures.items[i], NO_TIME, NO_TIME);
        summary.cost += sum.cost;
        summary.work += sum.work;
    }
    struct id_list tasks = baselines_copies(graph, baseline, &task_selector);
    for (size_t i = 0; i < tasks.count; i++) {
        struct scheduled_dates dates =
            figures_scheduled_dates(graph, tasks.items[i], ATTR_TaskTime);
        summary.dates.start = earlier(summary.dates.start, dates.start);
        summary.dates.finish = later(summary.dates.finish, dates.finish);
    }
    return summary;
}
