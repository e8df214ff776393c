/* Exporters write cubic millimetres or litres as cubic metres, and both faces of a slab as its
 * area. The limits here are wide, since an honest figure may differ from the geometry: a hollow
 * section is drawn solid, and a beam's length runs between the columns' centres. */
#include "model/takeoff/credibility.h"

#include "model/base/message.h"
#include "model/entities/owner_history.h"

/* No element of a building is larger. One of a site or a road may be, a thousand times. */
static const double largest[MEASURE_COUNT] = {1e5, 2e5, 1e4, 1e8};

/* Of materials, in kg for a m3. */
static const double least_density = 3, most_density = 30000;

struct limits {
    double least, most; /* either may be NAN */
};

static double most_of_any(const struct size *size, enum measure measure)
{
    bool is_of_site =
        !graph_is_a(size->graph, size->product, IfcElement) ||
        graph_is_any(size->graph, size->product,
                     IFC_TYPES(IfcGeographicElement, IfcCivilElement, IfcEarthworksElement,
                               IfcEarthworksCut, IfcGeotechnicalElement, IfcCourse, IfcPavement));
    return is_of_site ? 1000 * largest[measure] : largest[measure];
}

/* What any figure of that kind must keep within, by the box around the product. */
static double most_in_box(const double sides[3], enum measure measure)
{
    if (measure == MEASURE_VOLUME)
        return sides[0] > 1e-6 ? 2 * sides[0] * sides[1] * sides[2] : NAN;
    if (measure == MEASURE_AREA)
        return 100 * sides[1] * sides[2];
    return measure == MEASURE_LENGTH ? 200 * sides[2] : NAN;
}

static struct limits limits_of_measure(const struct size *size, enum measure measure)
{
    const double *sides = size->body.sides;
    double own = size->by_geometry[measure];
    switch (measure) {
    case MEASURE_VOLUME:
        return (struct limits){own / 200, 200 * own};
    case MEASURE_AREA:
        if (size->form == FORM_FILLING)
            return (struct limits){own / 2.5, 1.25 * (isnan(own) ? sides[1] * sides[2] : own)};
        return (struct limits){own / 5, isnan(own) ? NAN : 1.9 * own};
    case MEASURE_LENGTH:
        return (struct limits){sides[2] > 4 * sides[1] ? own / 5 : NAN, 5 * fmax(own, sides[2])};
    default:
        return (struct limits){least_density * size->volume, most_density * size->volume};
    }
}

/* Without geometry, the product's other quantities tell its size. */
static double most_by_quantities(const struct size *size, const struct stated *stated)
{
    double most = NAN;
    double box = 1;
    unsigned sides = 0;
    for (size_t i = 0; i < size->quantities.count; i++) {
        const struct stated *other = &size->quantities.items[i];
        if (!(other->quantity.value > 0) || other->set != stated->set)
            continue;
        if (other->measure == stated->measure && text_equal(other->name, stated->name))
            most = fmin(most, 500 * other->quantity.value);
        if (other->measure == MEASURE_LENGTH &&
            text_is_one_of(other->name, NAMES("Length", "Width", "Height", "Depth"))) {
            box *= other->quantity.value;
            sides++;
        }
    }
    return stated->measure == MEASURE_VOLUME && sides == 3 ? fmin(most, 500 * box) : most;
}

/* Muster writes the unit of every quantity that is sent to it, and signs the product when the edit
 * ends. */
static bool is_users_own(const struct size *size, const struct stated *stated)
{
    const struct graph *graph = size->graph;
    return graph_reference(graph, stated->id, ATTR_Unit) &&
           (!graph_original_text(graph, stated->id) || owner_history_is_ours(graph, size->product));
}

const char *credibility_doubt(const struct size *size, const struct stated *stated,
                              bool is_the_measure)
{
    enum measure measure = stated->measure;
    if (measure == MEASURE_COUNT)
        return NULL;
    struct limits limits = {NAN, NAN};
    if (is_the_measure || measure == MEASURE_WEIGHT)
        limits = limits_of_measure(size, measure);
    limits.most = fmin(limits.most, most_in_box(size->body.sides, measure));
    if (isnan(limits.most))
        limits.most = fmin(most_of_any(size, measure), most_by_quantities(size, stated));
    double value = stated->quantity.value;
    bool is_too_large = value > limits.most;
    if (!(is_too_large || value < fmax(limits.least, 0)) || is_users_own(size, stated))
        return NULL;
    return message_format("%.100s is %.6g %s, which is too %s for this product. It is not used.",
                          stated_name(size->graph, stated), value,
                          unit_usual(measure_names[measure].dimension).name,
                          is_too_large ? "much" : "little");
}

bool credibility_agrees(const struct size *size, const struct stated *stated,
                        enum standing standing)
{
    double own = size->by_geometry[stated->measure];
    double value = stated->quantity.value;
    if (isnan(own) || is_users_own(size, stated))
        return true;
    /* Tekla rounds to a tenth, so 0.06 m3 is given as 0.1. */
    bool is_in_tenths = fabs(value * 10 - round(value * 10)) < 1e-9;
    if (is_in_tenths && fabs(value - own) <= 0.05 && fabs(value - own) > 0.02 * own)
        return false;
    if (standing == STANDING_VENDOR && stated->measure == MEASURE_VOLUME)
        return true;
    double ratio = fmax(value / own, own / value);
    return ratio <= (standing == STANDING_VENDOR ? 1.6 : 1.25);
}
