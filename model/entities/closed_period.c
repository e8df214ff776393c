#include "model/entities/closed_period.h"

#include <math.h>

#include "model/base/message.h"
#include "model/entities/ledger.h"
#include "model/entities/references.h"
#include "model/entities/times.h"
#include "model/time/moment.h"

const struct property_place closed_through_place = {"Muster_Accounts", "ClosedThrough", IfcDate,
                                                    NULL};

int64_t closed_through(const struct graph *graph)
{
    int64_t moment =
        times_moment(property_get(graph, project_entity(graph), &closed_through_place), false);
    return moment == NO_TIME ? NO_TIME : moment_day(moment);
}

bool closed_period_refuse(struct error *error, int64_t closed, const char *what)
{
    return FAIL(error, ERROR_CLOSED,
                "The project is closed through %s, and this would change %s. Book a correction on "
                "a later date, or move closedThrough back first.",
                moment_format_date(closed * SECONDS_PER_DAY), what);
}

/* Says which entry an instance is, if it is one on a closed day; else NULL. */
static const char *closed_entry(struct value instance, int64_t closed)
{
    int64_t moment = ledger_entry_is(instance) ? times_moment(instance.items[0], false) : NO_TIME;
    if (moment == NO_TIME || moment_day(moment) > closed)
        return NULL;
    struct value key = instance.items[1].items[1];
    if (key.type != IfcIdentifier)
        return scratch_format("the actuals of %s", moment_format_date(moment));
    return message_format("the entry \"%.100s\" of %s", value_text(key),
                          moment_format_date(moment));
}

bool closed_period_check(struct edit *edit, int64_t before)
{
    int64_t now = before == NO_TIME ? NO_TIME : closed_through(edit->graph);
    if (now == NO_TIME)
        return true;
    int64_t closed = earlier(before, now);
    struct bitset seen = {0};
    const char *changed = NULL;
    for (size_t i = 0; i < edit->transaction->changes.count && !changed; i++) {
        const struct change *change = &edit->transaction->changes.items[i];
        bool is_value = change->value.type == IfcIrregularTimeSeriesValue ||
                        graph_type(edit->graph, change->id) == IfcIrregularTimeSeriesValue;
        if (change->kind != CHANGE_INSTANCE || !is_value || !bitset_add(&seen, change->id))
            continue;
        struct value after = graph_instance(edit->graph, change->id);
        if (value_equal(change->value, after))
            continue;
        changed = closed_entry(change->value, closed);
        if (!changed)
            changed = closed_entry(after, closed);
    }
    bitset_free(&seen);
    return !changed || closed_period_refuse(edit->error, closed, changed);
}

static bool is_same_number(double a, double b)
{
    return (isnan(a) && isnan(b)) || fabs(a - b) < 1e-6;
}

static bool is_same_entry(const struct graph *old, const struct ledger_entry *a,
                          const struct graph *graph, const struct ledger_entry *b)
{
    const char *task = graph_text(old, a->account.task, ATTR_GlobalId);
    const char *other_task = graph_text(graph, b->account.task, ATTR_GlobalId);
    return a->moment == b->moment && (a->id == b->id || text_equal(a->id, b->id)) &&
           (task == other_task || text_equal(task, other_task)) &&
           (a->code == b->code || text_equal(a->code, b->code)) &&
           ledger_same_hours(&a->figures, &b->figures) &&
           is_same_number(bookings_sum(a->figures.costs), bookings_sum(b->figures.costs)) &&
           is_same_number(a->figures.quantity, b->figures.quantity) &&
           is_same_number(a->figures.completion, b->figures.completion);
}

/* The first resource of one model whose closed entries are not those of the other; or 0. */
static entity_id first_difference(const struct graph *one, const struct graph *other,
                                  int64_t closed)
{
    struct id_list resources = ledger_resources(one);
    for (size_t i = 0; i < resources.count; i++) {
        struct arena mark = scratch_mark();
        const char *global_id = graph_text(one, resources.items[i], ATTR_GlobalId);
        entity_id same = global_id ? graph_find_first(other, ATTR_GlobalId, global_id) : 0;
        struct ledger_entries own = ledger_entries(one, resources.items[i], NO_TIME, closed);
        struct ledger_entries theirs = ledger_entries(other, same, NO_TIME, closed);
        bool is_same = own.count == theirs.count;
        for (size_t j = 0; is_same && j < own.count; j++)
            is_same = is_same_entry(one, &own.items[j], other, &theirs.items[j]);
        scratch_rewind(mark);
        if (!is_same)
            return resources.items[i];
    }
    return 0;
}

bool closed_period_check_model(const struct graph *old, const struct graph *graph,
                               struct error *error)
{
    int64_t closed = closed_through(old);
    if (closed == NO_TIME)
        return true;
    entity_id lost = first_difference(old, graph, closed);
    entity_id added = lost ? 0 : first_difference(graph, old, closed);
    return (!lost && !added) ||
           closed_period_refuse(
               error, closed,
               scratch_format("the actuals of %s", lost ? reference_describe(old, lost)
                                                        : reference_describe(graph, added)));
}
