#include "model/tracking/needs.h"

#include <math.h>

#include "model/base/message.h"
#include "model/entities/method_rules.h"
#include "model/entities/references.h"
#include "model/entities/resource_classes.h"
#include "model/entities/units.h"

/* How much the subject has of the quantity that a productivity is counted in. `*lacking` gets the
 * first of it that has none. False if none of it has. */
static bool measure(const struct graph *graph, const struct subject *subject,
                    const struct productivity *productivity, struct quantity *measured,
                    entity_id *lacking)
{
    bool is_known = false;
    *measured = (struct quantity){0};
    *lacking = 0;
    for (size_t i = 0; i < subject->products.count; i++) {
        struct quantity one;
        if (allocation_measure(graph, subject->products.items[i], productivity, &one)) {
            *measured = (struct quantity){measured->value + one.value, one.unit};
            is_known = true;
        } else if (!*lacking) {
            *lacking = subject->products.items[i];
        }
    }
    if (subject->products.count)
        return is_known;
    struct quantity amount = subject->amount;
    if (amount.unit.dimension > DIMENSION_COUNT) {
        *measured = (struct quantity){amount.value * amount.unit.factor, amount.unit};
        if (productivity->in_model_units)
            measured->value /= unit_of_project(graph, amount.unit.dimension).factor;
        is_known = !text_equal(productivity->quantity_name, "Count");
    } else {
        is_known = allocation_measure(graph, subject->type, productivity, measured);
        measured->value *= amount.value;
    }
    *lacking = is_known ? 0 : subject->type;
    return is_known;
}

/* What stands in for the productivity of a type that has none: one of the resource for each of what
 * its base quantity names, or for a product, for each piece. Without a `quantity_name` if neither.
 */
static struct productivity implied_productivity(const struct graph *graph,
                                                const struct subject *subject, entity_id type)
{
    const struct resource_class *class = resource_class_of(graph, type);
    struct productivity productivity = {0};
    struct quantity measured;
    entity_id lacking = 0;
    bool is_product = class->type == IfcConstructionProductResource;
    if (allocation_piece_productivity(graph, type, &productivity) &&
        (!is_product || measure(graph, subject, &productivity, &measured, &lacking)))
        return productivity;
    return (struct productivity){
        .quantity_name = is_product ? "Count" : NULL, .produced = 1, .amount = 1};
}

static const char *lack_of(const struct graph *graph, entity_id type, const char *name,
                           entity_id lacking)
{
    return message_format("%s needs the quantity \"%.60s\", which %s lacks.",
                          reference_describe(graph, type), name,
                          reference_describe(graph, lacking));
}

/* Work may be timed by its productivity, and paid by the piece. */
static void add_piece_quantity(const struct graph *graph, const struct subject *subject,
                               struct need *need)
{
    struct productivity piece;
    struct quantity measured;
    entity_id lacking = 0;
    if (allocation_piece_productivity(graph, need->type, &piece) &&
        measure(graph, subject, &piece, &measured, &lacking))
        need->demand = (struct demand){true, true, {measured.value, piece.unit}};
}

struct need need_of(const struct graph *graph, const struct subject *subject, entity_id type,
                    entity_id pool)
{
    const struct resource_class *class = resource_class_of(graph, type);
    struct need need = {.type = type,
                        .pool = pool,
                        .usage = method_usual_usage(graph, type),
                        .work = NO_TIME,
                        .demand.works = class->works};
    struct productivity productivity;
    entity_id source = type;
    if (pool && !inheritance_productivity(graph, type, &productivity))
        source = pool;
    if (!inheritance_productivity(graph, source, &productivity)) {
        productivity = implied_productivity(graph, subject, type);
        need.implied = productivity;
    }
    if (!productivity.quantity_name) {
        if (!class->works)
            need.fault = scratch_format("%s has no productivity to say how much of it is needed.",
                                        reference_describe(graph, type));
        return need;
    }
    struct quantity measured;
    entity_id lacking = 0;
    if (!measure(graph, subject, &productivity, &measured, &lacking)) {
        need.fault = lack_of(graph, type, productivity.quantity_name, lacking);
        return need;
    }
    if (lacking)
        need.gap = lack_of(graph, type, productivity.quantity_name, lacking);
    if (need.implied.quantity_name) {
        productivity.unit = unit_usual(measured.unit.dimension);
        need.implied = productivity;
    }
    struct output output = {0};
    allocation_consume(graph, source, &productivity, measured, &output);
    if (output.quantity.unit.dimension == DIMENSION_COUNT)
        output.quantity.value = ceil(output.quantity.value);
    need.work = output.is_work ? output.work : NO_TIME;
    need.demand = (struct demand){class->works, !output.is_work, output.quantity};
    if (output.is_work)
        add_piece_quantity(graph, subject, &need);
    return need;
}

int64_t need_duration(const struct need *need)
{
    if (need->work == NO_TIME)
        return NO_TIME;
    return llround(fmin((double)need->work / need->usage, ALLOCATION_MAX_WORK));
}
