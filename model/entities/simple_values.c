#include "model/entities/simple_values.h"

#include <math.h>

#include "model/base/message.h"
#include "model/entities/plausible.h"
#include "model/entities/times.h"

/* The WHERE rules of the defined types that the fields use. */
static const struct range {
    ifc_type type;
    bool above_least;
    double least, most;
} ranges[] = {
    {IfcDayInMonthNumber, false, 1, 31},
    {IfcDayInWeekNumber, false, 1, 7},
    {IfcHeatingValueMeasure, true, 0, INFINITY},
    {IfcPHMeasure, false, 0, 14},
    {IfcSpecularRoughness, false, 0, 1},
    {IfcMonthInYearNumber, false, 1, 12},
    {IfcNonNegativeLengthMeasure, false, 0, INFINITY},
    {IfcNormalisedRatioMeasure, false, 0, 1},
    {IfcPositiveInteger, true, 0, INFINITY},
    {IfcPositiveLengthMeasure, true, 0, INFINITY},
    {IfcPositivePlaneAngleMeasure, true, 0, INFINITY},
    {IfcPositiveRatioMeasure, true, 0, INFINITY},
};

const char *simple_range_fault(ifc_type type, double number)
{
    for (const struct range *range = ranges; range < ranges + COUNT_OF(ranges); range++) {
        if (range->type != type)
            continue;
        if (number < range->least || (range->above_least && number == range->least))
            return scratch_format("must be %s %g", range->above_least ? "more than" : "at least",
                                  range->least);
        if (number > range->most)
            return scratch_format("must be at most %g", range->most);
    }
    return NULL;
}

/* Only the types that are calculated with: a property may be of any size. */
static bool is_plausible(struct edit *edit, ifc_type type, double number, const struct path *path)
{
    switch (type) {
    case IfcPositiveRatioMeasure:
    case IfcRatioMeasure:
        return plausible_ratio(edit, number, path);
    case IfcMonetaryMeasure:
    case IfcAreaMeasure:
    case IfcCountMeasure:
    case IfcLengthMeasure:
    case IfcMassMeasure:
    case IfcTimeMeasure:
    case IfcVolumeMeasure:
        return plausible_amount(edit, number, path);
    default:
        return true;
    }
}

bool simple_from_number(struct edit *edit, ifc_type type, double number, const struct path *path,
                        struct value *value)
{
    const struct schema *schema = graph_schema(edit->graph);
    const char *fault = simple_range_fault(type, number);
    if (fault)
        return INVALID(edit, path, "This %s.", fault);
    if (!is_plausible(edit, type, number, path))
        return false;
    if (schema_primitive(schema, type) != EXPRESS_INTEGER) {
        *value = value_real(number == 0 ? 0 : number); /* not -0 */
        return true;
    }
    if (number != trunc(number) || fabs(number) > INT32_MAX)
        return INVALID(edit, path,
                       "This must be a whole number that fits in 32 bits, to be an %s of %s.",
                       schema_type_name(type), schema->name);
    *value = value_integer((int64_t)number);
    return true;
}

bool simple_from_text(struct edit *edit, ifc_type type, const char *text, const struct path *path,
                      struct value *value)
{
    const struct schema *schema = graph_schema(edit->graph);
    const struct schema_declaration *declaration = &schema->declarations[type];

    if (declaration->kind == SCHEMA_ENUMERATION) {
        *value = value_enumeration(schema_enumeration_item(schema, type, text));
        return value->kind ||
               INVALID(edit, path, "\"%.40s\" is not in %s.%s The values are %s.", text,
                       schema_type_name(type), message_suggest(text, declaration->items),
                       text_join(declaration->items));
    }
    if (declaration->width && text_character_count(text) > declaration->width)
        return INVALID(edit, path, "This is longer than the %u characters that an %s holds.",
                       declaration->width, schema_type_name(type));
    if (!plausible_text(edit, text, path))
        return false;
    *value = value_string(times_check(edit, type, text, path));
    return value->kind;
}
