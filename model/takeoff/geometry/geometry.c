#include "model/takeoff/geometry/geometry.h"

#include <inttypes.h>

#include "model/entities/units.h"

/* Far beyond any building, and small enough that no product of coordinates overflows. */
static const double most_coordinate = 1e12;

static double radians_of(const struct graph *graph, entity_id unit)
{
    double factor = 1;
    entity_id conversion = graph_reference(graph, unit, ATTR_ConversionFactor);
    value_number(graph_get(graph, conversion, ATTR_ValueComponent), &factor);
    /* Files round the degree, to as few as three digits. */
    return fabs(factor * 180 / M_PI - 1) < 0.01 ? M_PI / 180 : factor;
}

struct geometry geometry_begin(const struct graph *graph)
{
    struct geometry geometry = {.graph = graph,
                                .metres = unit_of_project(graph, DIMENSION_LENGTH).factor,
                                .radians = 1,
                                .steps_left = GEOMETRY_MAX_STEPS};
    struct id_list units = units_of_project(graph);
    for (size_t i = 0; i < units.count; i++) {
        if (text_equal(graph_text(graph, units.items[i], ATTR_UnitType), "PLANEANGLEUNIT"))
            geometry.radians = radians_of(graph, units.items[i]);
    }
    return geometry;
}

bool geometry_fail(struct geometry *geometry, entity_id entity, const char *text)
{
    if (!geometry->fault.text)
        geometry->fault = (struct geometry_fault){text, entity};
    return false;
}

bool geometry_refuse(struct geometry *geometry, entity_id entity)
{
    if (!entity)
        return geometry_fail(geometry, 0, "has a part that is missing from the file");
    return geometry_fail(geometry, entity, "is of a kind that can't be measured exactly");
}

bool geometry_spend(struct geometry *geometry, size_t steps)
{
    if (geometry->fault.text)
        return false;
    geometry->steps_left -= (int64_t)steps;
    return geometry->steps_left >= 0 ||
           geometry_fail(geometry, 0, "has too many points or cuts to be measured");
}

bool geometry_enter(struct geometry *geometry, entity_id entity)
{
    if (geometry->depth >= GEOMETRY_MAX_DEPTH)
        return geometry_fail(geometry, entity, "contains itself, or is nested too deep");
    if (!geometry_spend(geometry, 16))
        return false;
    geometry->depth++;
    return true;
}

void geometry_leave(struct geometry *geometry)
{
    geometry->depth--;
}

const char *geometry_fault_text(const struct graph *graph, struct geometry_fault fault)
{
    if (!fault.entity)
        return scratch_format("Its geometry %s.", fault.text);
    ifc_type type = graph_type(graph, fault.entity);
    return scratch_format("In its geometry, %s #%" PRIu64 " %s.",
                          type ? schema_type_name(type) : "the entity", fault.entity, fault.text);
}

static double checked(struct geometry *geometry, entity_id id, double number)
{
    if (fabs(number) <= most_coordinate)
        return number;
    geometry_fail(geometry, id, "has a number that is too large");
    return 0;
}

double geometry_number(struct geometry *geometry, entity_id id, ifc_attribute attribute,
                       double otherwise)
{
    double number = 0;
    if (!value_number(graph_get(geometry->graph, id, attribute), &number))
        return otherwise;
    return checked(geometry, id, number);
}

double geometry_size(struct geometry *geometry, entity_id id, ifc_attribute attribute)
{
    double size = geometry_number(geometry, id, attribute, 0);
    if (size > 0)
        return size;
    geometry_fail(geometry, id, "has a size that is not more than 0");
    return 1;
}

bool geometry_is_false(const struct geometry *geometry, entity_id id, ifc_attribute attribute)
{
    return text_equal(graph_text(geometry->graph, id, attribute), "F");
}

static struct point coordinates_of(struct geometry *geometry, entity_id id, struct value list)
{
    double numbers[3] = {0};
    bool is_read = list.kind == VALUE_LIST && (list.count == 2 || list.count == 3);
    for (size_t i = 0; is_read && i < list.count; i++) {
        is_read = value_number(list.items[i], &numbers[i]);
        numbers[i] = checked(geometry, id, numbers[i]);
    }
    if (!is_read && id)
        geometry_fail(geometry, id, "lacks its coordinates");
    else if (!is_read)
        geometry_refuse(geometry, 0);
    return (struct point){numbers[0], numbers[1], numbers[2]};
}

struct point geometry_point(struct geometry *geometry, entity_id id)
{
    struct arena mark = scratch_mark();
    struct point point =
        coordinates_of(geometry, id, graph_get(geometry->graph, id, ATTR_Coordinates));
    scratch_rewind(mark);
    return point;
}

/* Room for as many points as a list has items; none if that is beyond the limit. */
static struct points room_for(struct geometry *geometry, struct value list)
{
    if (list.kind != VALUE_LIST || !geometry_spend(geometry, 1 + list.count))
        return (struct points){0};
    return (struct points){.items = scratch(list.count * sizeof(struct point)),
                           .count = list.count};
}

struct points geometry_points(struct geometry *geometry, entity_id id, ifc_attribute attribute)
{
    struct value list = graph_get(geometry->graph, id, attribute);
    struct points points = room_for(geometry, list);
    for (size_t i = 0; i < points.count; i++)
        points.items[i] =
            geometry_point(geometry, list.items[i].kind == VALUE_REFERENCE ? list.items[i].id : 0);
    return points;
}

struct points geometry_point_list(struct geometry *geometry, entity_id id)
{
    struct value list = graph_get(geometry->graph, id, ATTR_CoordList);
    struct points points = room_for(geometry, list);
    for (size_t i = 0; i < points.count; i++)
        points.items[i] = coordinates_of(geometry, id, list.items[i]);
    return points;
}

struct points geometry_pick(struct geometry *geometry, entity_id owner, struct points all,
                            struct value numbers)
{
    struct points picked = room_for(geometry, numbers);
    for (size_t i = 0; i < picked.count; i++) {
        double number = 0;
        if (!value_number(numbers.items[i], &number) || number < 1 || number > (double)all.count) {
            geometry_fail(geometry, owner, "names a point that it does not have");
            return (struct points){0};
        }
        picked.items[i] = all.items[(size_t)number - 1];
    }
    return picked;
}

struct point geometry_direction(struct geometry *geometry, entity_id id, ifc_attribute attribute,
                                struct point otherwise)
{
    entity_id direction = graph_reference(geometry->graph, id, attribute);
    if (!direction)
        return otherwise;
    struct point ratios = coordinates_of(
        geometry, direction, graph_get(geometry->graph, direction, ATTR_DirectionRatios));
    if (point_length(ratios) > 1e-100)
        return point_unit(ratios);
    geometry_fail(geometry, direction, "points nowhere");
    return otherwise;
}

struct frame geometry_placement(struct geometry *geometry, entity_id id, ifc_attribute attribute)
{
    const struct graph *graph = geometry->graph;
    entity_id placement = graph_reference(graph, id, attribute);
    struct frame plain = FRAME_IDENTITY;
    if (!placement)
        return plain;
    return frame_upright(geometry_point(geometry, graph_reference(graph, placement, ATTR_Location)),
                         geometry_direction(geometry, placement, ATTR_Axis, plain.z),
                         geometry_direction(geometry, placement, ATTR_RefDirection, plain.x));
}

struct frame geometry_operator(struct geometry *geometry, entity_id id, ifc_attribute attribute)
{
    const struct graph *graph = geometry->graph;
    entity_id transform = graph_reference(graph, id, attribute);
    struct frame plain = FRAME_IDENTITY;
    if (!transform)
        return plain;
    struct point y = geometry_direction(geometry, transform, ATTR_Axis2, (struct point){0});
    struct point z = geometry_direction(geometry, transform, ATTR_Axis3, plain.z);
    bool is_flat = !graph_has_attribute(graph, transform, ATTR_Axis3);
    struct point x =
        geometry_direction(geometry, transform, ATTR_Axis1, is_flat ? point_cross(y, z) : plain.x);
    struct frame frame = frame_upright(
        geometry_point(geometry, graph_reference(graph, transform, ATTR_LocalOrigin)), z, x);
    double scale = geometry_number(geometry, transform, ATTR_Scale, 1);
    double mirror = point_dot(y, frame.y) < 0 ? -1 : 1;
    frame.x = point_scale(frame.x, scale);
    frame.y =
        point_scale(frame.y, mirror * geometry_number(geometry, transform, ATTR_Scale2, scale));
    frame.z = point_scale(frame.z, geometry_number(geometry, transform, ATTR_Scale3, scale));
    return frame;
}

/* The placement, and those that it is relative to. */
static struct id_list placements_of(struct geometry *geometry, entity_id product)
{
    const struct graph *graph = geometry->graph;
    struct id_list chain = {0};
    entity_id placement = graph_reference(graph, product, ATTR_ObjectPlacement);
    while (placement && geometry_spend(geometry, 4)) {
        if (chain.count == GEOMETRY_MAX_DEPTH)
            geometry_fail(geometry, placement, "is relative to itself");
        SCRATCH_PUSH(&chain, placement);
        placement = graph_reference(graph, placement, ATTR_PlacementRelTo);
    }
    return chain;
}

static struct frame frame_of_chain(struct geometry *geometry, struct id_list chain)
{
    struct frame frame = FRAME_IDENTITY;
    for (size_t i = 0; i < chain.count; i++) {
        entity_id placement = chain.items[i];
        ifc_attribute attribute = graph_type(geometry->graph, placement) == IfcLocalPlacement
                                      ? ATTR_RelativePlacement
                                      : ATTR_CartesianPosition;
        if (!graph_reference(geometry->graph, placement, attribute))
            geometry_refuse(geometry, placement);
        struct frame outer = geometry_placement(geometry, placement, attribute);
        frame = frame_within(&outer, &frame);
    }
    return frame;
}

/* What both are relative to is left out. It may be a grid, or far from the origin. */
struct frame geometry_product_frame(struct geometry *geometry, entity_id product, entity_id other)
{
    struct id_list own = placements_of(geometry, product);
    struct id_list others = placements_of(geometry, other);
    while (own.count && others.count &&
           own.items[own.count - 1] == others.items[others.count - 1]) {
        own.count--;
        others.count--;
    }
    struct frame inner = frame_of_chain(geometry, own);
    struct frame outer = frame_of_chain(geometry, others);
    outer = frame_inverse(&outer);
    return frame_within(&outer, &inner);
}
