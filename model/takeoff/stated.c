#include "model/takeoff/stated.h"

#include "model/entities/properties.h"
#include "model/entities/quantities.h"
#include "model/entities/units.h"

static enum dimension dimension_of_type(ifc_type type)
{
    if (type == IfcPositiveLengthMeasure || type == IfcNonNegativeLengthMeasure)
        return DIMENSION_LENGTH;
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++) {
        if (unit_measure(measure_names[measure].dimension) == type)
            return measure_names[measure].dimension;
    }
    return DIMENSION_COUNT;
}

static bool read_property(const struct graph *graph, entity_id id, struct quantity *quantity)
{
    struct value value = graph_get(graph, id, ATTR_NominalValue);
    if (!value_number(value, &quantity->value))
        return false;
    entity_id own = graph_reference(graph, id, ATTR_Unit);
    quantity->unit =
        own ? unit_read(graph, own) : unit_of_project(graph, dimension_of_type(value.type));
    return true;
}

bool stated_read(const struct graph *graph, entity_id set, entity_id id, struct stated *stated)
{
    *stated = (struct stated){.id = id,
                              .set = set,
                              .name = graph_text(graph, id, ATTR_Name),
                              .is_quantity = graph_is_a(graph, id, IfcPhysicalQuantity)};
    bool is_read = stated->is_quantity ? quantity_get(graph, id, &stated->quantity)
                                       : read_property(graph, id, &stated->quantity);
    stated->measure = measure_of_dimension(stated->quantity.unit.dimension);
    stated->quantity.value *= stated->quantity.unit.factor;
    return is_read && stated->name;
}

struct stated_list stated_quantities(const struct graph *graph, entity_id id)
{
    struct stated_list list = {0};
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        struct id_list members = graph_members(graph, sets.items[i], ATTR_Quantities);
        for (size_t j = 0; j < members.count; j++) {
            struct stated stated;
            if (stated_read(graph, sets.items[i], members.items[j], &stated))
                SCRATCH_PUSH(&list, stated);
        }
    }
    return list;
}

/* The standard's own property sets hold capacities, clearances and the like. */
static bool may_hold_measures(const char *set)
{
    return !set || strcasestr(set, "Revit") ||
           !(text_starts_with(set, "Pset_") || text_starts_with(set, "Muster_"));
}

struct stated_list stated_properties(const struct graph *graph, entity_id id)
{
    struct stated_list list = {0};
    struct id_list sets = properties_sets(graph, id);
    for (size_t i = 0; i < sets.count; i++) {
        entity_id set = sets.items[i];
        if (graph_type(graph, set) != IfcPropertySet ||
            !may_hold_measures(graph_text(graph, set, ATTR_Name)))
            continue;
        struct id_list members = properties_members(graph, set);
        for (size_t j = 0; j < members.count; j++) {
            struct value value = graph_get(graph, members.items[j], ATTR_NominalValue);
            struct stated stated;
            if (dimension_of_type(value.type) != DIMENSION_COUNT &&
                stated_read(graph, set, members.items[j], &stated))
                SCRATCH_PUSH(&list, stated);
        }
    }
    return list;
}

const char *stated_name(const struct graph *graph, const struct stated *stated)
{
    const char *set = graph_text(graph, stated->set, ATTR_Name);
    return set ? scratch_format("%s.%s", set, stated->name) : stated->name;
}

/* The words of authoring tools for each measure, as text_fold() leaves them. */
static const char *const *const words[MEASURE_COUNT] = {
    [MEASURE_VOLUME] = NAMES("volume", "net volume", "volumen", "netto-volumen", "nettovolumen",
                             "volume net", "volum", "volym", "inhoud", "tilavuus", "objem",
                             "objetosc", "объем", "体积", "體積", "体積", "容積"),
    [MEASURE_AREA] =
        NAMES("area", "net area", "flache", "surface", "superficie", "oppervlakte", "areal",
              "pinta-ala", "plocha", "powierzchnia", "площадь", "面积", "面積"),
    [MEASURE_LENGTH] = NAMES("length", "bar length", "lange", "longueur", "longitud", "lunghezza",
                             "comprimento", "lengte", "lengde", "langd", "længde", "pituus",
                             "delka", "długosc", "длина", "长度", "長度", "長さ"),
    [MEASURE_WEIGHT] =
        NAMES("weight", "net weight", "mass", "gewicht", "masse", "poids", "peso", "massa", "vekt",
              "vikt", "vægt", "paino", "hmotnost", "masa", "масса", "вес", "重量"),
};

/* What follows "Net" or "Gross" in the standard's name. NULL if the form has no such measure. */
static const char *standard_stem(enum measure measure, enum form form)
{
    bool is_linear = form == FORM_LINEAR || form == FORM_UPRIGHT;
    if (measure == MEASURE_AREA && form == FORM_WALL)
        return "SideArea";
    if (measure == MEASURE_AREA && form == FORM_SPACE)
        return "FloorArea";
    if (measure == MEASURE_AREA && is_linear)
        return NULL;
    if (measure == MEASURE_LENGTH && !is_linear && form != FORM_WALL && form != FORM_OTHER)
        return NULL;
    return measure_names[measure].quantity;
}

static bool is_in_standard_set(const struct graph *graph, const struct stated *stated)
{
    const char *set = graph_text(graph, stated->set, ATTR_Name);
    return stated->is_quantity &&
           (!set || !*set || text_starts_with(set, "Qto_") || strstr(set, "BaseQuantities"));
}

static bool is_named(const char *name, const char *prefix, const char *stem)
{
    size_t length = strlen(prefix);
    return strncasecmp(name, prefix, length) == 0 && text_alike(name + length, stem);
}

/* A translated set of dimensions gives itself away: it has one volume, and one of this measure. */
static bool is_alone_in_set(const struct stated *stated, struct stated_list all)
{
    size_t counts[MEASURE_COUNT + 1] = {0};
    for (size_t i = 0; i < all.count; i++)
        counts[all.items[i].measure] += all.items[i].set == stated->set;
    return counts[MEASURE_VOLUME] == 1 && counts[stated->measure] == 1;
}

/* Words by which a figure is known to be another than the product's own. */
static bool is_of_something_else(const char *folded)
{
    for (const char *const *word = NAMES("gross", "brut", "surface", "footprint", "section",
                                         " per ", "capacity", "thick", "width", "height", "depth",
                                         "perimeter", "offset", "opening", "air", "water", "load");
         *word; word++) {
        if (strstr(folded, *word))
            return true;
    }
    return false;
}

enum standing stated_standing(const struct graph *graph, const struct stated *stated,
                              enum form form, struct stated_list all)
{
    const char *stem =
        stated->measure < MEASURE_COUNT ? standard_stem(stated->measure, form) : NULL;
    if (!stem)
        return STANDING_NONE;
    const char *plain = measure_names[stated->measure].quantity;
    if (is_named(stated->name, "Gross", stem) || is_named(stated->name, "Gross", plain))
        return STANDING_GROSS;
    if (is_named(stated->name, "Net", stem))
        return is_in_standard_set(graph, stated) ? STANDING_NET : STANDING_VENDOR;
    if (text_alike(stated->name, plain) || is_named(stated->name, "Net", plain))
        return is_in_standard_set(graph, stated) ? STANDING_PLAIN : STANDING_VENDOR;
    const char *folded = text_fold(stated->name);
    if (text_is_one_of(folded, words[stated->measure]))
        return STANDING_VENDOR;
    bool is_guessed = !is_in_standard_set(graph, stated) && is_alone_in_set(stated, all) &&
                      !is_of_something_else(folded);
    return is_guessed ? STANDING_GUESSED : STANDING_NONE;
}
