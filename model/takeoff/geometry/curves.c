#include "model/takeoff/geometry/curves.h"

#include "model/base/arena.h"
#include "model/base/text.h"

enum {
    STEPS_IN_CIRCLE = 48
};

static const double full_turn = 2 * M_PI;

/* The n steps make n triangles with the centre. The two at the ends have an area of s sin(a) / 2,
 * and the others of s² sin(a) / 2, where s is the stretch and a is a step's angle. Together they
 * must have the sector's, n a / 2, which is a quadratic equation in s. */
struct arc_steps arc_steps_of(double angle)
{
    double count = fmax(ceil(fmin(fabs(angle) / full_turn, 1) * STEPS_IN_CIRCLE - 1e-9), 3);
    double step = fabs(angle) / count;
    if (!(step > 1e-6 && step < 1))
        return (struct arc_steps){3, 1};
    double wanted = count * step / sin(step);
    return (struct arc_steps){(size_t)count, (sqrt(1 + (count - 2) * wanted) - 1) / (count - 2)};
}

void arc_add(struct points *points, const struct frame *frame, double start, double angle)
{
    struct arc_steps steps = arc_steps_of(angle);
    for (size_t i = 0; i <= steps.count; i++) {
        double radius = i == 0 || i == steps.count ? 1 : steps.stretch;
        double at = start + angle * (double)i / (double)steps.count;
        struct point on_circle = {radius * cos(at), radius * sin(at), 0};
        SCRATCH_PUSH(points, frame_point(frame, on_circle));
    }
}

static struct curve straight_lines(struct points points)
{
    struct curve curve = {.points = points};
    for (size_t i = 1; i < points.count; i++) {
        curve.length += point_distance(points.items[i - 1], points.items[i]);
        curve.parameter++;
    }
    return curve;
}

/* The angle that is passed on the way from one to another: more than 0, and at most a full turn. */
static double turn_between(double from, double to)
{
    double angle = fmod(to - from, full_turn);
    return angle > 1e-9 ? angle : angle + full_turn;
}

static double angle_of(const struct frame *conic, struct point point)
{
    struct point from_centre = point_subtract(point, conic->origin);
    return atan2(point_dot(from_centre, conic->y) / point_dot(conic->y, conic->y),
                 point_dot(from_centre, conic->x) / point_dot(conic->x, conic->x));
}

static struct curve arc_of(struct geometry *geometry, const struct frame *conic, double start,
                           double angle)
{
    double radius = point_length(conic->x);
    bool is_circle = fabs(radius - point_length(conic->y)) <= 1e-9 * radius;
    struct curve curve = {.length = is_circle ? radius * fabs(angle) : NAN,
                          .parameter = fabs(angle) / geometry->radians};
    if (geometry_spend(geometry, STEPS_IN_CIRCLE))
        arc_add(&curve.points, conic, start, angle);
    return curve;
}

/* Three points in a line are that line. */
static struct curve arc_through(struct geometry *geometry, struct points three)
{
    struct point a = point_subtract(three.items[0], three.items[2]);
    struct point b = point_subtract(three.items[1], three.items[2]);
    struct point normal = point_cross(a, b);
    if (point_length(normal) <= 1e-7 * point_length(a) * point_length(b))
        return straight_lines(three);
    struct point toward =
        point_subtract(point_scale(b, point_dot(a, a)), point_scale(a, point_dot(b, b)));
    struct point centre = point_add(
        three.items[2], point_scale(point_cross(toward, normal), 0.5 / point_dot(normal, normal)));
    struct frame circle = {.x = point_subtract(three.items[0], centre), .origin = centre};
    circle.y = point_cross(point_unit(normal), circle.x);
    return arc_of(geometry, &circle, 0, turn_between(0, angle_of(&circle, three.items[2])));
}

/* The frame in which a circle or an ellipse is the unit circle. */
static struct frame conic_frame(struct geometry *geometry, entity_id id)
{
    bool is_circle = graph_type(geometry->graph, id) == IfcCircle;
    struct frame frame = geometry_placement(geometry, id, ATTR_Position);
    frame.x =
        point_scale(frame.x, geometry_size(geometry, id, is_circle ? ATTR_Radius : ATTR_SemiAxis1));
    frame.y =
        point_scale(frame.y, geometry_size(geometry, id, is_circle ? ATTR_Radius : ATTR_SemiAxis2));
    return frame;
}

/* The frame in which a line's parameter is x. */
static struct frame line_frame(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    entity_id vector = graph_reference(graph, id, ATTR_Dir);
    struct point direction =
        geometry_direction(geometry, vector, ATTR_Orientation, (struct point){1, 0, 0});
    return (struct frame){
        .x = point_scale(direction, geometry_size(geometry, vector, ATTR_Magnitude)),
        .origin = geometry_point(geometry, graph_reference(graph, id, ATTR_Pnt))};
}

/* The parameter at one end of a trimmed curve, in radians on a conic. A point is preferred, since
 * files often mistake the unit of an angle. */
static double trim_of(struct geometry *geometry, entity_id id, ifc_attribute end,
                      const struct frame *basis, bool is_line)
{
    entity_id point = id_list_first(graph_members(geometry->graph, id, end));
    if (point && !is_line)
        return angle_of(basis, geometry_point(geometry, point));
    if (point)
        return point_dot(point_subtract(geometry_point(geometry, point), basis->origin), basis->x) /
               point_dot(basis->x, basis->x);
    struct value list = graph_get(geometry->graph, id, end);
    double parameter = 0;
    if (list.kind != VALUE_LIST || !list.count || !value_number(list.items[0], &parameter) ||
        fabs(parameter) > 1e12) {
        geometry_fail(geometry, id, "lacks one of its ends");
        return 0;
    }
    return is_line ? parameter : parameter * geometry->radians;
}

static struct curve read_trimmed(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    entity_id basis = graph_reference(graph, id, ATTR_BasisCurve);
    bool is_line = graph_type(graph, basis) == IfcLine;
    if (!is_line && !graph_is_a(graph, basis, IfcConic)) {
        geometry_refuse(geometry, id);
        return (struct curve){0};
    }
    struct frame frame = is_line ? line_frame(geometry, basis) : conic_frame(geometry, basis);
    double start = trim_of(geometry, id, ATTR_Trim1, &frame, is_line);
    double end = trim_of(geometry, id, ATTR_Trim2, &frame, is_line);
    if (!is_line && geometry_is_false(geometry, id, ATTR_SenseAgreement))
        return arc_of(geometry, &frame, start, -turn_between(end, start));
    if (!is_line)
        return arc_of(geometry, &frame, start, turn_between(start, end));
    struct points ends = {0};
    SCRATCH_PUSH(&ends, frame_point(&frame, (struct point){.x = start}));
    SCRATCH_PUSH(&ends, frame_point(&frame, (struct point){.x = end}));
    struct curve curve = straight_lines(ends);
    curve.parameter = fabs(end - start);
    return curve;
}

/* Files get the sense of a segment wrong, so it is turned if that joins it and nothing else does. A
 * gap of up to a millimetre, or a hundredth of the segment, is bridged. */
static void add_segment(struct geometry *geometry, entity_id id, struct curve *curve,
                        struct curve segment)
{
    struct points points = segment.points;
    if (!points.count || !geometry_spend(geometry, points.count))
        return;
    if (curve->points.count) {
        struct point end = curve->points.items[curve->points.count - 1];
        double allowed = fmax(0.001 / geometry->metres, 0.01 * straight_lines(points).length);
        if (point_distance(end, points.items[0]) > allowed)
            points_reverse(points);
        if (point_distance(end, points.items[0]) > allowed)
            geometry_fail(geometry, id, "has a gap between its segments");
    }
    for (size_t i = 0; i < points.count; i++)
        SCRATCH_PUSH(&curve->points, points.items[i]);
    curve->length += segment.length;
    curve->parameter += segment.parameter;
}

static struct curve read_composite(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    struct id_list segments = graph_members(graph, id, ATTR_Segments);
    struct curve curve = {0};
    for (size_t i = 0; i < segments.count && !geometry->fault.text; i++) {
        if (!graph_is_a(graph, segments.items[i], IfcCompositeCurveSegment))
            geometry_refuse(geometry, segments.items[i]);
        struct curve segment =
            curve_read(geometry, graph_reference(graph, segments.items[i], ATTR_ParentCurve));
        if (geometry_is_false(geometry, segments.items[i], ATTR_SameSense))
            points_reverse(segment.points);
        add_segment(geometry, id, &curve, segment);
    }
    return curve;
}

static struct curve read_indexed(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    struct points all = geometry_point_list(geometry, graph_reference(graph, id, ATTR_Points));
    struct value segments = graph_get(graph, id, ATTR_Segments);
    if (segments.kind != VALUE_LIST || !segments.count)
        return straight_lines(all);
    struct curve curve = {0};
    for (size_t i = 0; i < segments.count && !geometry->fault.text; i++) {
        struct points picked = geometry_pick(geometry, id, all, value_untyped(segments.items[i]));
        bool is_arc = segments.items[i].type == IfcArcIndex && picked.count == 3;
        add_segment(geometry, id, &curve,
                    is_arc ? arc_through(geometry, picked) : straight_lines(picked));
    }
    return curve;
}

struct curve curve_read(struct geometry *geometry, entity_id id)
{
    struct curve curve = {0};
    if (!geometry_enter(geometry, id))
        return curve;
    ifc_type type = graph_type(geometry->graph, id);
    if (type == IfcPolyline) {
        curve = straight_lines(geometry_points(geometry, id, ATTR_Points));
    } else if (type == IfcIndexedPolyCurve) {
        curve = read_indexed(geometry, id);
    } else if (type == IfcCompositeCurve) {
        curve = read_composite(geometry, id);
    } else if (type == IfcTrimmedCurve) {
        curve = read_trimmed(geometry, id);
    } else if (type == IfcCircle || type == IfcEllipse) {
        struct frame frame = conic_frame(geometry, id);
        curve = arc_of(geometry, &frame, 0, full_turn);
    } else {
        geometry_refuse(geometry, id);
    }
    geometry_leave(geometry);
    return curve;
}

/* On a polyline, the parameter grows by 1 along each line. */
static double polyline_length_between(struct points points, double start, double end)
{
    double length = 0;
    for (size_t i = 1; i < points.count; i++) {
        double share = fmin(end, (double)i) - fmax(start, (double)i - 1);
        length += fmax(share, 0) * point_distance(points.items[i - 1], points.items[i]);
    }
    return length;
}

static bool is_near(double a, double b)
{
    return fabs(a - b) <= 1e-3 * fabs(b);
}

/* Exporters disagree on the parameter of a curve of several segments: it is the standard's, or the
 * length, or the number of segments. Any of those for the whole curve is taken to mean that. */
double curve_length_between(struct geometry *geometry, entity_id id, double start, double end)
{
    const struct graph *graph = geometry->graph;
    ifc_type type = graph_type(graph, id);
    if (type == IfcLine && end > start)
        return (end - start) * point_length(line_frame(geometry, id).x);
    struct curve curve = curve_read(geometry, id);
    start = isnan(start) ? 0 : start;
    end = isnan(end) ? curve.parameter : end;
    if (type == IfcCircle)
        return curve.length / full_turn *
               turn_between(start * geometry->radians, end * geometry->radians);
    struct value segments = graph_get(graph, id, ATTR_Segments);
    bool is_polyline = type == IfcPolyline || (type == IfcIndexedPolyCurve && !segments.count);
    if (is_polyline && start == 0 && end == 1 && curve.parameter > 1)
        geometry_fail(geometry, id,
                      "is swept from 0 to 1, which may mean its first line or all of it");
    if (is_polyline)
        return polyline_length_between(curve.points, start, end);
    bool is_whole = end >= 0.999 * curve.parameter || is_near(end, curve.length) ||
                    is_near(end, segments.count) || type == IfcTrimmedCurve;
    if (type == IfcTrimmedCurve && end - start < 0.999 * curve.parameter && end != 1)
        return curve.length * (end - start) / curve.parameter;
    if (!is_whole || (start > 1e-9 && type != IfcTrimmedCurve))
        geometry_fail(geometry, id, "is swept only in part");
    return curve.length;
}
