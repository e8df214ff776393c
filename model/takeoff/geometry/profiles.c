#include "model/takeoff/geometry/profiles.h"

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/takeoff/geometry/curves.h"
#include "model/takeoff/geometry/sections.h"

/* Without the points that repeat the one before them. */
static struct points without_repeats(struct points points, bool is_loop)
{
    double size = 0;
    for (size_t i = 0; i < points.count; i++)
        size = fmax(size, fabs(points.items[i].x - points.items[0].x) +
                              fabs(points.items[i].y - points.items[0].y));
    size_t kept = 0;
    for (size_t i = 0; i < points.count; i++) {
        if (!kept || point_distance(points.items[i], points.items[kept - 1]) > 1e-9 * size)
            points.items[kept++] = points.items[i];
    }
    if (is_loop && kept > 1 &&
        point_distance(points.items[0], points.items[kept - 1]) <= 1e-9 * size)
        kept--;
    points.count = kept;
    return points;
}

/* Positive if `point` is to the left of the line from `a` to `b`. */
static double side_of(struct point a, struct point b, struct point point)
{
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

/* Whether the edges that start at `i` and at `j` cross, and cut off a part that matters. One of
 * the two parts of a figure of eight would count as negative. */
static bool is_twisted_at(struct geometry *geometry, struct points loop, size_t i, size_t j)
{
    struct point a = loop.items[i];
    struct point b = loop.items[i + 1];
    struct point c = loop.items[j];
    struct point d = loop.items[(j + 1) % loop.count];
    double before = side_of(a, b, c);
    double after = side_of(a, b, d);
    if (before * after >= 0 || side_of(c, d, a) * side_of(c, d, b) >= 0 ||
        !geometry_spend(geometry, loop.count))
        return false;
    struct point cut = point_add(c, point_scale(point_subtract(d, c), before / (before - after)));
    double whole = loop_area(loop).z;
    double part = loop_area((struct points){.items = loop.items + i + 1, .count = j - i}).z +
                  side_of(b, c, cut) / 2;
    double rest = whole - part;
    return part * rest < 0 && fmin(fabs(part), fabs(rest)) > 1e-4 * fabs(whole);
}

static bool is_twisted(struct geometry *geometry, struct points loop)
{
    for (size_t i = 0; i + 2 < loop.count && geometry_spend(geometry, loop.count / 32); i++) {
        for (size_t j = i + 2; j < loop.count; j++) {
            if (is_twisted_at(geometry, loop, i, j))
                return true;
        }
    }
    return false;
}

static void add_loop(struct mesh *profile, struct points loop, bool is_hole)
{
    loop = without_repeats(loop, true);
    if ((loop_area(loop).z < 0) != is_hole)
        points_reverse(loop);
    mesh_add(profile, loop, is_hole);
}

struct points profile_outline(struct geometry *geometry, entity_id curve)
{
    struct points loop = curve_read(geometry, curve).points;
    for (size_t i = 0; i < loop.count; i++)
        loop.items[i].z = 0;
    loop = without_repeats(loop, true);
    if (is_twisted(geometry, loop))
        geometry_fail(geometry, curve, "crosses itself");
    if (loop_area(loop).z < 0)
        points_reverse(loop);
    return loop;
}

static struct mesh read_arbitrary(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    struct mesh profile = {0};
    add_loop(&profile, profile_outline(geometry, graph_reference(graph, id, ATTR_OuterCurve)),
             false);
    struct id_list holes = graph_members(graph, id, ATTR_InnerCurves);
    for (size_t i = 0; i < holes.count && !geometry->fault.text; i++)
        add_loop(&profile, profile_outline(geometry, holes.items[i]), true);
    return profile;
}

/* A band of one thickness along a curve, mitred at its corners. */
static struct mesh read_centre_line(struct geometry *geometry, entity_id id)
{
    entity_id curve = graph_reference(geometry->graph, id, ATTR_Curve);
    struct points line = without_repeats(curve_read(geometry, curve).points, false);
    double half = geometry_size(geometry, id, ATTR_Thickness) / 2;
    struct points loop = {.items = scratch(2 * line.count * sizeof *loop.items),
                          .count = 2 * line.count};
    for (size_t i = 0; i < line.count; i++) {
        struct point here = line.items[i];
        struct point in = point_unit(point_subtract(here, line.items[i ? i - 1 : 0]));
        struct point out =
            point_unit(point_subtract(line.items[i + 1 < line.count ? i + 1 : i], here));
        struct point along = point_add(in, out);
        double spread = 1 + point_dot(in, out);
        if (spread < 1e-3) {
            geometry_fail(geometry, curve, "turns back on itself");
            return (struct mesh){0};
        }
        struct point aside = point_scale((struct point){-along.y, along.x, 0}, half / spread);
        loop.items[i] = point_subtract(here, aside);
        loop.items[loop.count - 1 - i] = point_add(here, aside);
    }
    struct mesh profile = {0};
    add_loop(&profile, loop, false);
    return profile;
}

static struct mesh moved(struct geometry *geometry, struct mesh profile, const struct frame *frame)
{
    struct mesh result = {0};
    for (size_t i = 0; i < profile.count && geometry_spend(geometry, profile.items[i].loop.count);
         i++)
        add_loop(&result, frame_points(frame, profile.items[i].loop), profile.items[i].is_hole);
    return result;
}

static struct mesh read_derived(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    struct frame frame = FRAME_IDENTITY;
    if (graph_type(graph, id) == IfcMirroredProfileDef)
        frame.x.x = -1;
    else
        frame = geometry_operator(geometry, id, ATTR_Operator);
    return moved(geometry, profile_read(geometry, graph_reference(graph, id, ATTR_ParentProfile)),
                 &frame);
}

static struct mesh read_by_class(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    if (graph_is_a(graph, id, IfcParameterizedProfileDef)) {
        struct frame position = geometry_placement(geometry, id, ATTR_Position);
        return moved(geometry, section_read(geometry, id), &position);
    }
    if (graph_is_a(graph, id, IfcArbitraryClosedProfileDef))
        return read_arbitrary(geometry, id);
    if (graph_is_a(graph, id, IfcDerivedProfileDef))
        return read_derived(geometry, id);
    if (graph_type(graph, id) == IfcCenterLineProfileDef)
        return read_centre_line(geometry, id);
    if (graph_type(graph, id) != IfcCompositeProfileDef)
        geometry_refuse(geometry, id);
    struct mesh profile = {0};
    struct id_list parts = graph_members(graph, id, ATTR_Profiles);
    for (size_t i = 0; i < parts.count && !geometry->fault.text; i++) {
        struct mesh part = profile_read(geometry, parts.items[i]);
        if (geometry_spend(geometry, part.count))
            mesh_add_all(&profile, part, 1);
    }
    return profile;
}

struct mesh profile_read(struct geometry *geometry, entity_id id)
{
    if (!geometry_enter(geometry, id))
        return (struct mesh){0};
    struct mesh profile = read_by_class(geometry, id);
    geometry_leave(geometry);
    if (!(mesh_surface(profile) > 0))
        geometry_fail(geometry, id, "has no area");
    return geometry->fault.text ? (struct mesh){0} : profile;
}
