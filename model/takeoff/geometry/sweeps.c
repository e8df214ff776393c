#include "model/takeoff/geometry/sweeps.h"

#include "model/base/arena.h"
#include "model/takeoff/geometry/curves.h"
#include "model/takeoff/geometry/profiles.h"

static struct mesh placed(struct mesh profile, const struct frame *frame)
{
    struct mesh result = {0};
    for (size_t i = 0; i < profile.count; i++)
        mesh_add(&result, frame_points(frame, profile.items[i].loop), profile.items[i].is_hole);
    return result;
}

/* The solid that passes through copies of one profile. */
static void loft(struct geometry *geometry, const struct mesh *stations, size_t count,
                 struct shape *shape)
{
    if (!geometry_spend(geometry, 5 * count * mesh_point_count(stations[0])))
        return;
    struct mesh mesh = {0};
    mesh_add_all(&mesh, stations[0], -1);
    mesh_add_all(&mesh, stations[count - 1], 1);
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 0; j < stations[i].count; j++)
            mesh_add_band(&mesh, stations[i - 1].items[j].loop, stations[i].items[j].loop);
    }
    double volume = mesh_volume(mesh);
    shape->volume = fabs(volume);
    shape->mesh = mesh;
    if (volume < 0) {
        shape->mesh = (struct mesh){0};
        mesh_add_all(&shape->mesh, mesh, -1);
    }
}

static void extrude(struct geometry *geometry, struct mesh profile, const struct frame *position,
                    struct point sweep, struct shape *shape)
{
    struct frame end = *position;
    shape->base = placed(profile, position);
    shape->sweep = frame_direction(position, sweep);
    end.origin = point_add(end.origin, shape->sweep);
    loft(geometry, (struct mesh[]){shape->base, placed(profile, &end)}, 2, shape);
}

static struct frame position_of(struct geometry *geometry, entity_id id, const struct frame *frame)
{
    struct frame position = geometry_placement(geometry, id, ATTR_Position);
    return frame_within(frame, &position);
}

/* Whether straight lines between the points of two profiles make flat sides. */
static bool have_parallel_edges(struct mesh a, struct mesh b)
{
    if (a.count != b.count)
        return false;
    for (size_t i = 0; i < a.count; i++) {
        struct points from = a.items[i].loop;
        struct points to = b.items[i].loop;
        if (from.count != to.count)
            return false;
        for (size_t j = 1; j < from.count; j++) {
            struct point edge = point_unit(point_subtract(from.items[j], from.items[j - 1]));
            struct point other = point_unit(point_subtract(to.items[j], to.items[j - 1]));
            if (point_distance(edge, other) > 1e-4)
                return false;
        }
    }
    return true;
}

void sweep_read_extruded(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    const struct graph *graph = geometry->graph;
    entity_id id = shape->id;
    entity_id area = graph_reference(graph, id, ATTR_SweptArea);
    entity_id end_area = graph_reference(graph, id, ATTR_EndSweptArea);
    struct mesh profile = profile_read(geometry, area);
    struct frame position = position_of(geometry, id, frame);
    struct point direction =
        geometry_direction(geometry, id, ATTR_ExtrudedDirection, (struct point){0, 0, 1});
    struct point sweep = point_scale(direction, geometry_size(geometry, id, ATTR_Depth));
    if (fabs(direction.z) < 1e-9)
        geometry_fail(geometry, id, "is swept along its own profile");
    if (!end_area) {
        extrude(geometry, profile, &position, sweep, shape);
        shape->is_section = graph_is_a(graph, area, IfcParameterizedProfileDef) &&
                            graph_type(graph, area) != IfcRectangleProfileDef;
        return;
    }
    struct mesh end_profile = profile_read(geometry, end_area);
    struct frame end = position;
    end.origin = frame_point(&position, sweep);
    if (!have_parallel_edges(profile, end_profile))
        geometry_fail(geometry, id, "has twisted sides");
    loft(geometry, (struct mesh[]){placed(profile, &position), placed(end_profile, &end)}, 2,
         shape);
}

/* Turns points about the z axis of `axis`, and moves them out from it by a factor. */
static struct frame turned_about(const struct frame *axis, double angle, double stretch)
{
    double x = stretch * cos(angle);
    double y = stretch * sin(angle);
    struct frame turn = {.x = {x, y, 0}, .y = {-y, x, 0}, .z = {0, 0, 1}};
    struct frame into = frame_inverse(axis);
    struct frame turned = frame_within(&turn, &into);
    return frame_within(axis, &turned);
}

static bool crosses_axis(struct mesh profile, const struct frame *axis)
{
    struct point outward = point_cross(axis->z, (struct point){0, 0, 1});
    struct bounds range = BOUNDS_EMPTY;
    mesh_extend_bounds(profile, outward, &range);
    double at = point_dot(outward, axis->origin);
    return fmin(at - range.low, range.high - at) > 1e-3 * (range.high - range.low);
}

void sweep_read_revolved(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    entity_id id = shape->id;
    struct mesh profile =
        profile_read(geometry, graph_reference(geometry->graph, id, ATTR_SweptArea));
    struct frame position = position_of(geometry, id, frame);
    struct frame axis = geometry_placement(geometry, id, ATTR_Axis);
    double angle = geometry_number(geometry, id, ATTR_Angle, 0) * geometry->radians;
    if (!(fabs(angle) > 0 && fabs(angle) < 2.002 * M_PI))
        geometry_fail(geometry, id, "turns by nothing, or by more than a full circle");
    if (fabs(axis.z.z) > 1e-3 || crosses_axis(profile, &axis))
        geometry_fail(geometry, id, "has its axis through its profile");
    struct arc_steps steps = arc_steps_of(angle);
    if (!geometry_spend(geometry, steps.count * mesh_point_count(profile)))
        return;
    struct mesh *stations = scratch((steps.count + 1) * sizeof *stations);
    for (size_t i = 0; i <= steps.count; i++) {
        double stretch = i == 0 || i == steps.count ? 1 : steps.stretch;
        struct frame turn = turned_about(&axis, angle * (double)i / (double)steps.count, stretch);
        struct frame station = frame_within(&position, &turn);
        stations[i] = placed(profile, &station);
    }
    loft(geometry, stations, steps.count + 1, shape);
    shape->length = shape->volume / mesh_surface(stations[0]);
}

/* By Pappus's theorem, its volume is the disk's area times the curve's length. */
void sweep_read_disk(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    entity_id id = shape->id;
    entity_id curve = graph_reference(geometry->graph, id, ATTR_Directrix);
    double scale = point_length(frame->x);
    double outer = scale * geometry_size(geometry, id, ATTR_Radius);
    double inner = scale * geometry_number(geometry, id, ATTR_InnerRadius, 0);
    double start = geometry_number(geometry, id, ATTR_StartParam, NAN);
    double end = geometry_number(geometry, id, ATTR_EndParam, NAN);
    shape->kind = SHAPE_BAR;
    shape->length = scale * curve_length_between(geometry, curve, start, end);
    shape->volume = M_PI * (outer * outer - inner * inner) * shape->length;
    if (fabs(point_length(frame->y) - scale) + fabs(point_length(frame->z) - scale) > 1e-6 * scale)
        geometry_fail(geometry, id, "is stretched more in one direction than in another");
    if (geometry_number(geometry, id, ATTR_FilletRadius, 0) > 0 || isnan(shape->length))
        geometry_refuse(geometry, id);
    if (!(shape->volume > 0))
        geometry_fail(geometry, id, "has no volume");
}

void sweep_read_primitive(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    entity_id id = shape->id;
    struct frame position = position_of(geometry, id, frame);
    bool is_block = graph_type(geometry->graph, id) == IfcBlock;
    double x = geometry_size(geometry, id, is_block ? ATTR_XLength : ATTR_Radius);
    double y = geometry_size(geometry, id, is_block ? ATTR_YLength : ATTR_Radius);
    double z = geometry_size(geometry, id, is_block ? ATTR_ZLength : ATTR_Height);
    struct point corners[] = {{0, 0, 0}, {x, 0, 0}, {x, y, 0}, {0, y, 0}};
    struct points loop = {.items = corners, .count = 4};
    if (!is_block) {
        loop = (struct points){0};
        arc_add(&loop, &(struct frame){.x = {x, 0, 0}, .y = {0, y, 0}}, 0, 2 * M_PI);
        loop.count--;
    }
    struct mesh profile = {0};
    mesh_add(&profile, loop, false);
    extrude(geometry, profile, &position, (struct point){0, 0, z}, shape);
}
