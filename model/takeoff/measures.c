#include "model/takeoff/measures.h"

#include "model/base/number.h"
#include "model/entities/properties.h"
#include "model/entities/typing.h"
#include "model/entities/units.h"
#include "model/takeoff/assemblies.h"
#include "model/takeoff/body_cache.h"
#include "model/takeoff/credibility.h"
#include "model/takeoff/materials.h"

/* A stated figure that may stand for a measure. */
struct candidate {
    struct stated stated;
    enum standing standing;
};

struct measurer {
    struct size size;
    SCRATCH_LIST(struct candidate) candidates;
    bool has_properties; /* among the candidates; they are read only if the quantities fail */
    struct name_list doubts;
};

/* A door's or a window's outline. */
static double outline_of(const struct graph *graph, entity_id product, const struct body *body)
{
    double width = 0;
    double height = 0;
    value_number(graph_get(graph, product, ATTR_OverallWidth), &width);
    value_number(graph_get(graph, product, ATTR_OverallHeight), &height);
    double metres = unit_of_project(graph, DIMENSION_LENGTH).factor;
    double stated = width * height * metres * metres;
    double drawn = body->sides[1] * body->sides[2];
    if (width > 0 && height > 0 && stated < 1e4 && !(stated > 4 * drawn || stated < drawn / 20))
        return stated;
    return body->sides[0] < body->sides[1] / 2 ? drawn : NAN;
}

/* A curved wall or roof has no flat face. If it is a shell of its layers' thickness, that and its
 * volume give the area of its middle. */
static double shell_area(const struct graph *graph, entity_id product, const struct body *body)
{
    double thickness = materials_thickness(graph, product);
    double share = 2 * body->gross_volume / thickness / body->gross_surface;
    return share > 0.7 && share < 1 ? body->volume / thickness : NAN;
}

static struct size size_of(const struct graph *graph, entity_id product)
{
    struct size size = {.graph = graph,
                        .product = product,
                        .form = form_of(graph, product),
                        .body = body_of(graph, product),
                        .quantities = stated_quantities(graph, product)};
    struct stated_list of_type = stated_quantities(graph, typing_type_of(graph, product));
    for (size_t i = 0; i < of_type.count; i++)
        SCRATCH_PUSH(&size.quantities, of_type.items[i]);
    double area = size.body.area;
    if (size.form == FORM_FILLING)
        area = outline_of(graph, product, &size.body);
    else if (isnan(area) && size.form >= FORM_WALL && size.form <= FORM_SHEET)
        area = shell_area(graph, product, &size.body);
    size.by_geometry[MEASURE_VOLUME] = size.body.volume;
    size.by_geometry[MEASURE_AREA] = area;
    size.by_geometry[MEASURE_LENGTH] = size.body.length;
    size.by_geometry[MEASURE_WEIGHT] = NAN;
    size.volume = size.body.volume;
    return size;
}

static void add_candidates(struct measurer *measurer, struct stated_list list)
{
    for (size_t i = 0; i < list.count; i++) {
        enum standing standing =
            stated_standing(measurer->size.graph, &list.items[i], measurer->size.form, list);
        /* Tools write 0 for what they have not worked out. */
        if (standing != STANDING_NONE && list.items[i].quantity.value != 0)
            SCRATCH_PUSH(&measurer->candidates, ((struct candidate){list.items[i], standing}));
    }
}

static struct measurer measurer_of(struct size size)
{
    struct measurer measurer = {.size = size};
    add_candidates(&measurer, size.quantities);
    return measurer;
}

/* The first figure of that standing that can be true. */
static bool take_stated(struct measurer *measurer, enum measure measure, enum standing standing,
                        struct measurement *result)
{
    const struct size *size = &measurer->size;
    if (standing == STANDING_VENDOR && !measurer->has_properties) {
        add_candidates(measurer, stated_properties(size->graph, size->product));
        measurer->has_properties = true;
    }
    for (size_t i = 0; i < measurer->candidates.count; i++) {
        const struct stated *stated = &measurer->candidates.items[i].stated;
        if (stated->measure != measure || measurer->candidates.items[i].standing != standing)
            continue;
        bool is_vendors = standing == STANDING_VENDOR || standing == STANDING_GUESSED;
        if (is_vendors && !credibility_agrees(size, stated, standing))
            continue;
        const char *doubt = credibility_doubt(size, stated, true);
        if (doubt) {
            SCRATCH_PUSH(&measurer->doubts, doubt);
            result->reason = doubt;
            continue;
        }
        *result = (struct measurement){.value = number_tidy(stated->quantity.value),
                                       .source = stated->is_quantity ? "quantity" : "property",
                                       .name = stated_name(size->graph, stated)};
        return true;
    }
    return false;
}

/* To nine digits, which drops the noise of turning and cutting. */
static bool take_calculated(double value, const char *source, struct measurement *result)
{
    if (!(value > 1e-30 && value < 1e30))
        return false;
    double scale = pow(10, 8 - floor(log10(value)));
    *result =
        (struct measurement){.value = number_tidy(round(value * scale) / scale), .source = source};
    return true;
}

static const char *reason_for_none(const struct size *size, enum measure measure)
{
    const char *field = measure_names[measure].field;
    if (measure == MEASURE_WEIGHT)
        return isnan(size->volume) ? "It states no weight, and has no volume."
                                   : "It states no weight, and its material has no density.";
    bool is_linear = size->form == FORM_LINEAR || size->form == FORM_UPRIGHT;
    if ((measure == MEASURE_AREA && (is_linear || size->form == FORM_OTHER)) ||
        (measure == MEASURE_LENGTH && !is_linear && size->form != FORM_WALL))
        return scratch_format("An %s has no %s that its geometry could tell.",
                              schema_type_name(graph_type(size->graph, size->product)), field);
    if (!size->body.exists)
        return scratch_format("It states no net %s, and has no geometry.", field);
    if (size->body.fault.text)
        return geometry_fault_text(size->graph, size->body.fault);
    return measure == MEASURE_AREA ? "Its geometry is not flat." : "Its geometry is not straight.";
}

/* Without looking at its parts. A volume must be taken before a weight. */
static struct measurement take_own(struct measurer *measurer, enum measure measure)
{
    struct size *size = &measurer->size;
    struct measurement result = {.value = NAN};
    bool is_taken = false;
    for (enum standing standing = 0; standing < STANDING_GROSS && !is_taken; standing++)
        is_taken = take_stated(measurer, measure, standing, &result);
    is_taken = is_taken || take_calculated(size->by_geometry[measure], "geometry", &result);
    if (!is_taken && !body_openings(size->graph, size->product).count)
        is_taken = take_stated(measurer, measure, STANDING_GROSS, &result);
    if (!is_taken && measure == MEASURE_WEIGHT)
        is_taken = take_calculated(size->volume * materials_density(size->graph, size->product),
                                   "density", &result);
    if (measure == MEASURE_VOLUME)
        size->volume = result.value;
    if (!is_taken && (!result.reason || size->body.fault.text))
        result.reason = reason_for_none(size, measure);
    return result;
}

static double own_value(const struct graph *graph, entity_id product, enum measure measure)
{
    struct arena mark = scratch_mark();
    struct measurer measurer = measurer_of(size_of(graph, product));
    if (measure == MEASURE_WEIGHT)
        take_own(&measurer, MEASURE_VOLUME);
    double value = take_own(&measurer, measure).value;
    scratch_rewind(mark);
    return value;
}

/* NAN unless every part has the measure, or has parts that do. A roof's area is that of its slabs.
 */
static double sum_of_parts(const struct graph *graph, entity_id whole, enum measure measure)
{
    if (measure == MEASURE_LENGTH ||
        (measure == MEASURE_AREA && !graph_is_a(graph, whole, IfcRoof)))
        return NAN;
    struct id_list parts = assembly_parts(graph, whole);
    struct bitset seen = {0};
    double sum = 0;
    bitset_add(&seen, whole);
    for (size_t i = 0; i < parts.count && !isnan(sum); i++) {
        entity_id part = parts.items[i];
        if (!bitset_add(&seen, part) ||
            (measure == MEASURE_AREA && !graph_is_any(graph, part, IFC_TYPES(IfcSlab, IfcRoof))))
            continue;
        double value = own_value(graph, part, measure);
        struct id_list inner = isnan(value) ? assembly_parts(graph, part) : (struct id_list){0};
        id_list_add_all(&parts, inner);
        if (!inner.count)
            sum += value;
    }
    bitset_free(&seen);
    return sum;
}

static struct measurement take(struct measurer *measurer, enum measure measure)
{
    const struct size *size = &measurer->size;
    struct measurement result = take_own(measurer, measure);
    if (isnan(result.value) && !body_is_own(size->graph, size->product))
        take_calculated(sum_of_parts(size->graph, size->product, measure), "parts", &result);
    return result;
}

struct measures measures_of(const struct graph *graph, entity_id product)
{
    struct measurer measurer = measurer_of(size_of(graph, product));
    struct measures measures;
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        measures.of[measure] = take(&measurer, measure);
    measures.doubts = measurer.doubts;
    return measures;
}

/* Those of an object that "Set.Name" may mean. Either part may have dots of its own. */
static void add_dotted(const struct graph *graph, entity_id id, const char *name,
                       struct stated_list *found)
{
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        const char *set = graph_text(graph, sets.items[i], ATTR_Name);
        if (!set || !text_starts_with(name, set) || name[strlen(set)] != '.')
            continue;
        struct id_list members = properties_members(graph, sets.items[i]);
        for (size_t j = 0; j < members.count; j++) {
            struct stated stated;
            if (stated_read(graph, sets.items[i], members.items[j], &stated) &&
                text_equal(stated.name, name + strlen(set) + 1))
                SCRATCH_PUSH(found, stated);
        }
    }
}

static struct stated_list stated_by_name(const struct size *size, const char *name)
{
    struct stated_list found = {0};
    for (size_t i = 0; i < size->quantities.count; i++) {
        if (text_equal(size->quantities.items[i].name, name))
            SCRATCH_PUSH(&found, size->quantities.items[i]);
    }
    if (!found.count && strchr(name, '.')) {
        add_dotted(size->graph, size->product, name, &found);
        add_dotted(size->graph, typing_type_of(size->graph, size->product), name, &found);
    }
    return found;
}

/* A figure that stands for a measure, and can't be true, gives way to that measure. */
static bool find_named(const struct graph *graph, entity_id id, const char *name,
                       struct quantity *quantity)
{
    struct size size = size_of(graph, id);
    struct stated_list found = stated_by_name(&size, name);
    bool is_product = graph_is_a(graph, id, IfcProduct);
    enum measure measure = 0;
    while (measure < MEASURE_COUNT && !text_equal(name, measure_names[measure].quantity))
        measure++;
    for (size_t i = 0; i < found.count; i++) {
        const struct stated *stated = &found.items[i];
        enum standing standing = stated_standing(graph, stated, size.form, (struct stated_list){0});
        bool is_the_measure = standing <= STANDING_VENDOR;
        if (!is_product || !credibility_doubt(&size, stated, is_the_measure)) {
            *quantity = stated->quantity;
            return true;
        }
        if (is_the_measure || (standing == STANDING_GROSS && !body_openings(graph, id).count))
            measure = stated->measure;
    }
    if (measure == MEASURE_COUNT)
        return false;
    struct measurer measurer = measurer_of(size);
    if (measure == MEASURE_WEIGHT)
        take(&measurer, MEASURE_VOLUME);
    *quantity = (struct quantity){take(&measurer, measure).value,
                                  unit_usual(measure_names[measure].dimension)};
    return !isnan(quantity->value);
}

bool measures_named(const struct graph *graph, entity_id id, const char *name,
                    struct quantity *quantity)
{
    struct arena mark = scratch_mark();
    struct quantity found = {0};
    bool is_found = id && find_named(graph, id, name, &found);
    scratch_rewind(mark);
    *quantity = (struct quantity){found.value, {.dimension = found.unit.dimension, .factor = 1}};
    return is_found;
}
