#include "model/reports/load_report.h"

#include <math.h>

#include "model/base/number.h"
#include "model/engine/money.h"
#include "model/entities/individuals.h"
#include "model/plan/pools.h"
#include "model/plan/schedule_rules.h"
#include "model/reports/postings.h"
#include "model/reports/report.h"

struct load_period {
    int64_t start;
    double work, capacity_hours, capacity_usage, peak_usage, quantity;
    bool is_over;
};

struct load_row {
    struct label resource;
    entity_id individual;
    const char *unit;
    bool is_over;
    SCRATCH_LIST(struct load_period) periods;
};

struct load_rows {
    SCRATCH_LIST(struct load_row) rows;
};

static const struct report_column period_columns[] = {
    {DATE_COLUMN("start", struct load_period, start)},
    {HOURS_COLUMN("workHours", struct load_period, work)},
    {NUMBER_COLUMN("capacityHours", struct load_period, capacity_hours)},
    {NUMBER_COLUMN("capacityUsage", struct load_period, capacity_usage)},
    {NUMBER_COLUMN("peakUsage", struct load_period, peak_usage)},
    {NUMBER_COLUMN("quantity", struct load_period, quantity)},
    {FLAG_COLUMN("overAllocated", struct load_period, is_over)},
    {0},
};

static const struct report_column row_columns[] = {
    {GROUP_COLUMN(NULL, struct load_row, resource, label_as_resource)},
    {REFERENCE_COLUMN("individual", struct load_row, individual)},
    {TEXT_COLUMN("unit", struct load_row, unit)},
    {FLAG_COLUMN("overAllocated", struct load_row, is_over)},
    {LIST_COLUMN("periods", struct load_row, periods, period_columns)},
    {0},
};

static const struct report_column columns[] = {
    {LIST_COLUMN("rows", struct load_rows, rows, row_columns)},
    {0},
};

static const struct report_layout layout = {
    .columns = columns,
    .name = "load",
    .lines = NAMES("rows", "periods"),
    .headings = NAMES("resource", "identification", "name", "start", "workHours", "capacityHours",
                      "peakUsage", "quantity", "unit", "overAllocated"),
};

/* One pool's periods, cut to the days that are asked for. */
struct chart {
    int64_t first_period;
    size_t count;
    int64_t *bounds; /* moments; one more than `count` */
    int64_t *work;
    double *quantities;
    struct peak *peaks;
    struct unit unit; /* of the quantities; it has a dimension once `has_quantity` */
    bool has_quantity;
    struct timeline *timeline; /* that the capacity is counted on */
};

/* The assignments in the scope that draw on a pool, and the days to show for them. */
struct selection {
    size_t *assignments;
    struct draw *draws;
    size_t count;
    const struct set *lines; /* of the books, that count in the pool */
    int64_t first_day, last_day;
};

static struct selection select_draws(const struct report *report, const struct pool *pools,
                                     size_t pool, const struct set *lines)
{
    size_t most = report->scope.basis == BASIS_ACTUAL ? 0 : pools[pool].assignments.count;
    struct selection selection = {scratch(most * sizeof(size_t)),
                                  scratch(most * sizeof(struct draw)),
                                  0,
                                  lines,
                                  NO_TIME,
                                  NO_TIME};
    for (size_t i = 0; i < lines->count; i++) {
        int64_t day = report->books->lines.items[set_at(lines, i)].day;
        selection.first_day = earlier(selection.first_day, day);
        selection.last_day = later(selection.last_day, day);
    }
    for (size_t i = 0; i < most; i++) {
        size_t index = pools[pool].assignments.items[i];
        const struct plan_assignment *assignment = &report->plan->assignments.items[index];
        bool is_done = report->remaining && remaining_is_none(&report->remaining->outlooks[index]);
        if (is_done || !report_has_task(report, assignment->task) ||
            (pool < report->first_resource && !report_has_assignment(report, index)))
            continue;
        selection.assignments[selection.count] = index;
        selection.draws[selection.count] = pool_draw(report->plan, pools, pool, index);
        selection.count++;
        struct spread shown = assignment->spread;
        /* What remains may begin with days off, for which there is hire but no load. */
        if (report->remaining && shown.length > 0)
            shown.start = timeline_next_start(shown.timeline, shown.start);
        selection.first_day = earlier(selection.first_day, spread_first_day(&shown));
        selection.last_day = later(selection.last_day, spread_last_day(&assignment->spread));
    }
    return selection;
}

/* The chart's days begin as those of its calendar do, so a night shift on another may end after the
 * last. A range that is given whole is shown whole, so that idle capacity shows too. */
static void widen(const struct scope *scope, struct timeline *timeline, struct selection *selection)
{
    for (size_t i = 0; i < selection->count; i++) {
        const struct spread *spread = &selection->draws[i].spread;
        if (spread->start == NO_TIME || spread->timeline == timeline)
            continue;
        struct spread on_chart = {
            .timeline = timeline, .start = spread->start, .finish = spread->finish};
        selection->first_day = earlier(selection->first_day, spread_first_day(&on_chart));
        selection->last_day = later(selection->last_day, spread_last_day(&on_chart));
    }
    if (scope->first_day != NO_TIME && scope->last_day != NO_TIME) {
        selection->first_day = scope->first_day;
        selection->last_day = scope->last_day;
    }
}

/* False if the periods would be too many. */
static bool allocate_periods(struct report *report, struct selection *selection,
                             struct chart *chart)
{
    enum period period = report->scope.period;
    widen(&report->scope, chart->timeline, selection);
    if (selection->first_day == NO_TIME ||
        !scope_clip(&report->scope, &selection->first_day, &selection->last_day))
        return true;
    chart->first_period = period_of(period, selection->first_day);
    chart->count = period_count(period, selection->first_day, selection->last_day);
    if (!report_count_cells(report, chart->count))
        return false;
    chart->bounds = scratch((chart->count + 1) * sizeof *chart->bounds);
    chart->work = scratch_zeroed(chart->count * sizeof *chart->work);
    chart->quantities = scratch_zeroed(chart->count * sizeof *chart->quantities);
    chart->peaks = scratch(chart->count * sizeof *chart->peaks);
    for (size_t i = 0; i <= chart->count; i++) {
        int64_t day = period_first_day(period, chart->first_period + (int64_t)i);
        day = later(day, report->scope.first_day);
        if (report->scope.last_day != NO_TIME)
            day = earlier(day, report->scope.last_day + 1);
        chart->bounds[i] = timeline_day_start(chart->timeline, day);
    }
    return true;
}

/* Spreads an assignment's work and quantity over the periods. Work is the difference between
 * running totals in whole seconds, so that the periods add up to it. The first quantity sets the
 * chart's unit, and one that can't be turned into that is left out. */
static void add_assignment(struct report *report, const struct plan_assignment *assignment,
                           struct chart *chart)
{
    struct demand demand = report->plan->resources.items[assignment->resource].demand;
    if (demand.has_quantity && !chart->has_quantity)
        chart->unit = demand.quantity.unit;
    chart->has_quantity = chart->has_quantity || demand.has_quantity;
    double quantity = 0;
    if (demand.has_quantity && unit_converts(demand.quantity.unit, chart->unit))
        quantity = demand.quantity.value * assignment->share * demand.quantity.unit.factor /
                   chart->unit.factor;
    int64_t work = demand.works ? later(assignment->work, 0) : 0;
    int64_t first_period = period_of(report->scope.period, spread_first_day(&assignment->spread));
    for (size_t i = (size_t)later(first_period - chart->first_period, 0);
         i < chart->count && moment_day(chart->bounds[i]) <= moment_day(assignment->spread.finish);
         i++) {
        double before = spread_share_before(&assignment->spread, moment_day(chart->bounds[i]));
        double after = spread_share_before(&assignment->spread, moment_day(chart->bounds[i + 1]));
        chart->work[i] += money_part(work, after) - money_part(work, before);
        chart->quantities[i] += quantity * (after - before);
    }
}

/* The usage of a booked day is its hours over the day's working hours, or over a usual day's. */
static void add_booked(const struct report *report, const struct set *lines, struct chart *chart)
{
    if (!chart->work)
        return;
    struct multimap positions = {0};
    SCRATCH_LIST(double) hours = {0};
    for (size_t i = 0; i < lines->count; i++) {
        const struct book_line *line = &report->books->lines.items[set_at(lines, i)];
        size_t period = (size_t)(period_of(report->scope.period, line->day) - chart->first_period);
        size_t day = multimap_place(&positions, (uint64_t)line->day, hours.count);
        if (day >= hours.count)
            SCRATCH_PUSH(&hours, 0);
        hours.items[day] += (double)line->hours;
        chart->work[period] += line->hours;
        chart->quantities[period] +=
            line->quantity / (chart->unit.factor > 0 ? chart->unit.factor : 1);
        chart->has_quantity = chart->has_quantity || line->quantity != 0;
    }
    for (size_t i = 0; i < lines->count && hours.items; i++) {
        int64_t day = report->books->lines.items[set_at(lines, i)].day;
        struct peak *peak =
            &chart->peaks[period_of(report->scope.period, day) - chart->first_period];
        int64_t length = timeline_between(chart->timeline, timeline_day_start(chart->timeline, day),
                                          timeline_day_start(chart->timeline, day + 1));
        if (length <= 0)
            length = timeline_seconds(chart->timeline, (struct duration){.days = 1});
        double usage =
            hours.items[multimap_position(&positions, (uint64_t)day)] / (double)later(length, 1);
        peak->usage = fmax(peak->usage, number_tidy(usage));
    }
    multimap_free(&positions);
}

/* The pool's own calendar; else the one that all its work is on; else the project's. */
static struct timeline *capacity_timeline(struct report *report, entity_id own,
                                          const struct selection *selection)
{
    size_t same = 0;
    while (same < selection->count &&
           selection->draws[same].spread.timeline == selection->draws[0].spread.timeline)
        same++;
    if (!own && same && same == selection->count)
        return selection->draws[0].spread.timeline;
    struct working_time time = {.calendar = own};
    if (!own)
        time = working_time_of_project(report->graph);
    return timeline_cache_get(report->plan->timelines, time, false, 0);
}

/* Infinite where there is no limit. */
static double capacity_hours(const struct chart *chart, const struct capacity *capacity,
                             size_t period)
{
    double seconds = 0;
    int64_t end = chart->bounds[period + 1];
    for (int64_t from = chart->bounds[period]; from < end;) {
        int64_t to =
            capacity->steps.count ? timeline_day_start(chart->timeline, moment_day(from) + 1) : end;
        seconds += capacity_on(capacity, moment_day(from)) *
                   (double)timeline_between(chart->timeline, from, to);
        from = to;
    }
    return seconds / SECONDS_PER_HOUR;
}

/* The least on any of the period's days. */
static double least_capacity(const struct chart *chart, const struct capacity *capacity,
                             size_t period)
{
    int64_t first = moment_day(chart->bounds[period]);
    double least = capacity_on(capacity, first);
    for (int64_t day = first; capacity->steps.count && day < moment_day(chart->bounds[period + 1]);
         day++)
        least = fmin(least, capacity_on(capacity, day));
    return least;
}

static struct load_period period_row(enum period period, const struct chart *chart,
                                     const struct capacity *capacity, size_t i)
{
    struct load_period row = {.start = period_first_day(period, chart->first_period + (int64_t)i),
                              .work = (double)chart->work[i],
                              .capacity_hours = NAN,
                              .capacity_usage = least_capacity(chart, capacity, i),
                              .peak_usage = chart->peaks[i].usage,
                              .quantity = NAN,
                              .is_over = chart->peaks[i].over};
    if (capacity_has_limit(capacity))
        row.capacity_hours = number_tidy(capacity_hours(chart, capacity, i));
    if (chart->has_quantity)
        row.quantity = round(chart->quantities[i] * 1e9) / 1e9;
    return row;
}

static void find_peaks(const struct draw *draws, size_t count, const struct capacity *capacity,
                       const struct chart *chart, struct peak *peaks)
{
    struct profile profile = {0};
    for (size_t i = 0; i < count; i++)
        profile_add(&profile, &draws[i]);
    profile_peaks(&profile, capacity, chart->bounds, chart->count, peaks);
    profile_free(&profile);
}

/* What is done overloads nobody any more. The rest may lie beyond the planned periods, so this also
 * says whether there is an overload anywhere in the report's range. */
static bool flag_by_remaining_work(const struct report *report, const struct selection *selection,
                                   const struct capacity *capacity, struct chart *chart)
{
    struct draw *draws = scratch(selection->count * sizeof *draws);
    int64_t first_day = NO_TIME;
    int64_t last_day = NO_TIME;
    for (size_t i = 0; i < selection->count; i++) {
        draws[i] = pool_remaining(report->plan, selection->assignments[i], selection->draws[i]);
        first_day = earlier(first_day, spread_first_day(&draws[i].spread));
        last_day = later(last_day, spread_last_day(&draws[i].spread));
    }
    struct peak *peaks = scratch(chart->count * sizeof *peaks);
    find_peaks(draws, selection->count, capacity, chart, peaks);
    for (size_t i = 0; i < chart->count; i++)
        chart->peaks[i].over = peaks[i].over;
    if (first_day == NO_TIME || !scope_clip(&report->scope, &first_day, &last_day))
        return false;
    struct chart whole = {
        .count = 1,
        .bounds = (int64_t[]){first_day * SECONDS_PER_DAY, (last_day + 1) * SECONDS_PER_DAY}};
    struct peak highest;
    find_peaks(draws, selection->count, capacity, &whole, &highest);
    return highest.over;
}

static void add_row(struct load_rows *result, struct report *report, const struct pool *pools,
                    size_t pool, const struct multimap *booked)
{
    const struct plan_resource individual = {.id = pools[pool].individual};
    const struct plan_resource *resource =
        individual.id ? &individual : &report->plan->resources.items[pool];
    const struct capacity *capacity = &pools[pool].capacity;
    struct selection selection = select_draws(report, pools, pool, multimap_get(booked, pool));
    struct chart chart = {.unit = resource->demand.quantity.unit,
                          .has_quantity = resource->demand.has_quantity,
                          .timeline = capacity_timeline(report, resource->calendar, &selection)};
    if (!allocate_periods(report, &selection, &chart))
        return;
    for (size_t i = 0; i < selection.count; i++) {
        struct plan_assignment part = report->plan->assignments.items[selection.assignments[i]];
        if (individual.id && part.work > 0 && part.usage > 0)
            part.work = money_part(part.work, selection.draws[i].usage / part.usage);
        add_assignment(report, &part, &chart);
    }
    find_peaks(selection.draws, selection.count, capacity, &chart, chart.peaks);
    if (selection.lines->count && !chart.has_quantity)
        chart.unit = ledger_unit(report->graph,
                                 report->books->lines.items[set_at(selection.lines, 0)].resource);
    add_booked(report, selection.lines, &chart);
    bool is_over = plan_has_status_date(report->plan->timelines) &&
                   flag_by_remaining_work(report, &selection, capacity, &chart);

    struct load_row row = {.resource = label_of(report->graph, resource->id),
                           .is_over = is_over,
                           .individual = individual.id,
                           .unit = chart.has_quantity ? scratch_copy(chart.unit.name) : NULL};
    row.periods.items = scratch(chart.count * sizeof *row.periods.items);
    row.periods.count = chart.count;
    for (size_t i = 0; i < chart.count; i++) {
        row.periods.items[i] = period_row(report->scope.period, &chart, capacity, i);
        row.is_over = row.is_over || chart.peaks[i].over;
    }
    SCRATCH_PUSH(&result->rows, row);
}

/* The nearest pool of a resource's own class, from itself upwards; or NO_INDEX. */
static size_t nearest_pool(const struct plan *plan, const struct pool *pools, size_t resource)
{
    const struct plan_resource *all = plan->resources.items;
    for (size_t above = resource; above != NO_INDEX; above = all[above].parent) {
        if (pools[above].exists && all[above].class == all[resource].class)
            return above;
    }
    return NO_INDEX;
}

static bool works_in_scope(const struct report *report, const struct pool *individual)
{
    for (size_t i = 0; i < individual->assignments.count; i++) {
        if (report_has_assignment(report, individual->assignments.items[i]))
            return true;
    }
    return false;
}

/* By pool, the lines of the books that count in it. They start from the booked resource, unless
 * that has left the pool since, and go up as assignments do. */
static struct multimap booked_lines(struct report *report, const struct pool *pools)
{
    const struct plan *plan = report->plan;
    const struct plan_resource *resources = plan->resources.items;
    struct postings postings = postings_of(report, BASIS_ACTUAL);
    struct multimap lines = {0};
    for (size_t i = 0; i < postings.count; i++) {
        struct posting posting;
        if (!postings_get(&postings, i, &posting) ||
            (!posting.line->hours && posting.line->quantity == 0))
            continue;
        size_t own = plan_find(plan, posting.place.resource);
        size_t pool = plan_find(plan, posting.place.pool);
        if (own == NO_INDEX)
            continue;
        bool has_left = pool != NO_INDEX && (own < pool || own >= resources[pool].end);
        for (size_t at = has_left ? pool : own; at != NO_INDEX; at = resources[at].parent) {
            if (pools[at].exists && resources[at].class == resources[own].class)
                multimap_add(&lines, at, i);
        }
    }
    return lines;
}

static void fill(struct load_rows *result, struct report *report)
{
    enum basis basis = report->scope.basis;
    if (basis != BASIS_PLAN)
        report_read_books(report, PERIOD_DAY, false);
    if (basis == BASIS_REMAINING || basis == BASIS_FORECAST)
        report->plan = &report_remaining(report)->plan;
    struct pool *pools = pools_find(report->plan, false);
    size_t pool_count = pools_add_individuals(report->plan, false, &pools);
    struct multimap booked = {0};
    if (basis == BASIS_ACTUAL || basis == BASIS_FORECAST)
        booked = booked_lines(report, pools);
    /* For an allocation, the row is that of its pool. */
    if (report->scope.resource) {
        size_t pool = nearest_pool(report->plan, pools, report->first_resource);
        if (pool < report->first_resource)
            add_row(result, report, pools, pool, &booked);
    }
    for (size_t i = report->first_resource; i < report->end_resource && !report->error->code; i++) {
        if (pools[i].exists)
            add_row(result, report, pools, i, &booked);
    }
    for (size_t i = report->plan->resources.count; i < pool_count && !report->error->code; i++) {
        if (works_in_scope(report, &pools[i]))
            add_row(result, report, pools, i, &booked);
    }
    multimap_free(&booked);
}

struct report_table load_report(const struct graph *graph, struct scope scope, struct error *error)
{
    assert(scope.period != PERIOD_NONE);
    struct load_rows *result = scratch_zeroed(sizeof *result);
    struct report_table table = {&layout, result, graph, 1};
    struct report report;
    scope.needs_all_trees = individuals_exist(graph);
    if (report_begin(&report, graph, scope, error))
        fill(result, &report);
    return report_finish(&report) ? table : (struct report_table){0};
}
