#include "tests/model/engine/networks.h"
#include "model/base/memory.h"

enum {
    FIRST_OF_MARCH = 20878
};

int64_t march(int day, int hour)
{
    return (int64_t)(FIRST_OF_MARCH + day - 1) * SECONDS_PER_DAY + (int64_t)hour * HOUR;
}

#define WEEKLY(days, from, to)                                                                     \
    {                                                                                              \
        &(struct calendar_rule){.first_day = CALENDAR_NO_START,                                    \
                                .last_day = CALENDAR_NO_END,                                       \
                                .recurrence = RECUR_WEEKLY,                                        \
                                .weekdays = (days),                                                \
                                .shifts = &(struct shift){(from)*HOUR, (to)*HOUR},                 \
                                .shift_count = 1},                                                 \
            1, 0                                                                                   \
    }

static struct calendar_rule days_off = {.first_day = FIRST_OF_MARCH + 15,
                                        .last_day = FIRST_OF_MARCH + 18};

static const struct calendar calendars[] = {
    [OFFICE] = {.plain_day = 0},
    [SIX_DAYS] = {.working = WEEKLY(0x7E, 7, 18), .exceptions = {&days_off, 1, 0}},
    [NIGHTS] = {.working = WEEKLY(0x1E, 22, 30)},
    [EVERY_DAY] = {.working = WEEKLY(0xFE, 8, 16)},
};

bool works_at(enum test_calendar calendar, int64_t moment)
{
    if (calendar == CLOCK)
        return true;
    for (int64_t day = moment_day(moment) - 1; day <= moment_day(moment); day++) {
        struct working_day hours;
        calendar_day(&calendars[calendar], day, &hours);
        int64_t second = moment - day * SECONDS_PER_DAY;
        for (size_t i = 0; i < hours.count; i++) {
            if (second >= hours.shifts[i].start && second < hours.shifts[i].end)
                return true;
        }
    }
    return false;
}

struct test_timelines {
    struct timeline_budget budget;
    struct timeline items[TEST_CALENDARS];
};

static void free_timelines(void *argument)
{
    struct test_timelines *timelines = argument;
    for (size_t i = 0; i < TEST_CALENDARS; i++)
        timeline_free(&timelines->items[i]);
    memory_free(timelines);
}

struct test_plan *given_test_plan(void)
{
    struct test_timelines *timelines = memory_zeroed(sizeof *timelines);
    for (size_t i = 0; i < TEST_CALENDARS; i++)
        timelines->items[i] = (struct timeline){.calendar = i == CLOCK ? NULL : &calendars[i],
                                                .budget = &timelines->budget};
    test_defer(free_timelines, timelines);
    struct test_plan *plan = scratch_zeroed(sizeof *plan);
    plan->timelines = timelines->items;
    return plan;
}

entity_id add_test_task(struct test_plan *plan, enum test_calendar calendar, int64_t start,
                        int64_t duration)
{
    assert_true(plan->task_count < MOST_TASKS);
    plan->task_count++;
    plan->tasks[plan->task_count] =
        (struct test_task){calendar, 0, start, NO_TIME, duration, NO_TIME};
    return plan->task_count;
}

void add_test_link(struct test_plan *plan, struct task_link link)
{
    assert_true(plan->link_count < MOST_LINKS);
    plan->links[plan->link_count++] = link;
}

static struct id_list read_children(void *context, entity_id task)
{
    const struct test_plan *plan = context;
    struct id_list children = {0};
    for (entity_id id = 1; id <= plan->task_count; id++) {
        if (plan->tasks[id].parent == task)
            SCRATCH_PUSH(&children, id);
    }
    return children;
}

bool is_test_summary(const struct test_plan *plan, entity_id task)
{
    return read_children((void *)plan, task).count;
}

static entity_id read_parent(void *context, entity_id task)
{
    const struct test_plan *plan = context;
    return plan->tasks[task].parent;
}

static void read_task(void *context, entity_id id, struct task_node *node)
{
    const struct test_plan *plan = context;
    const struct test_task *task = &plan->tasks[id];
    static const struct plan_rules plain = {
        .start = NO_TIME, .status_date = NO_TIME, .must_finish_by = NO_TIME};
    struct task_rules *rules = scratch(sizeof *rules);
    *rules = plain_task_rules;
    rules->not_before = task->not_before;
    *node = (struct task_node){
        .stored = {.id = id,
                   .timeline = &plan->timelines[task->calendar],
                   .start = task->start,
                   .finish = task->finish,
                   .duration = task->duration,
                   .rules = rules},
        .rules = &plain,
        .progress = no_task_progress,
        .is_summary = is_test_summary(plan, id),
    };
    node->early = task_span(&node->stored);
    for (size_t i = 0; i < plan->link_count; i++) {
        if (plan->links[i].successor == id)
            SCRATCH_PUSH(&node->into, plan->links[i]);
        if (plan->links[i].predecessor == id)
            SCRATCH_PUSH(&node->out_of, plan->links[i]);
    }
}

static struct id_list read_all(void *context)
{
    const struct test_plan *plan = context;
    struct id_list tasks = {0};
    for (entity_id id = 1; id <= plan->task_count; id++)
        SCRATCH_PUSH(&tasks, id);
    return tasks;
}

struct network test_network(struct test_plan *plan)
{
    static const struct network_source source = {read_task, read_parent, read_children, read_all};
    return (struct network){.source = &source, .context = plan};
}

static void store(struct test_plan *plan, const struct network *network)
{
    for (size_t i = 0; i < network->nodes.count; i++) {
        const struct task_times *times = &network->nodes.items[i]->times;
        plan->tasks[times->id].start = times->start;
        plan->tasks[times->id].finish = times->finish;
        plan->tasks[times->id].duration = times->duration;
    }
    assert_false(plan->timelines->budget->exhausted);
}

struct vertices place_all(struct test_plan *plan, struct network *network)
{

    struct vertices order;
    struct cycle cycle;
    assert_true(dates_place_all(network, march(1, 0), &order, &cycle));
    store(plan, network);
    return order;
}

void ripple(struct test_plan *plan, struct seed seed)
{
    struct network network = test_network(plan);
    struct cycle cycle;
    assert_true(dates_ripple(&network, &seed, 1, &cycle));
    store(plan, &network);
    network_free(&network);
}
