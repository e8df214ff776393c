#include "model/takeoff/geometry/space.h"

#include "model/base/arena.h"

struct plane plane_through(struct point point, struct point normal)
{
    struct point unit = point_unit(normal);
    return (struct plane){unit, point_dot(unit, point)};
}

struct plane plane_reversed(struct plane plane)
{
    return (struct plane){point_scale(plane.normal, -1), -plane.offset};
}

struct point frame_direction(const struct frame *frame, struct point direction)
{
    struct point level =
        point_add(point_scale(frame->x, direction.x), point_scale(frame->y, direction.y));
    return point_add(level, point_scale(frame->z, direction.z));
}

struct point frame_point(const struct frame *frame, struct point point)
{
    return point_add(frame->origin, frame_direction(frame, point));
}

struct points frame_points(const struct frame *frame, struct points points)
{
    struct points moved = {.items = scratch(points.count * sizeof *points.items),
                           .count = points.count};
    for (size_t i = 0; i < points.count; i++)
        moved.items[i] = frame_point(frame, points.items[i]);
    return moved;
}

struct frame frame_within(const struct frame *outer, const struct frame *inner)
{
    return (struct frame){frame_direction(outer, inner->x), frame_direction(outer, inner->y),
                          frame_direction(outer, inner->z), frame_point(outer, inner->origin)};
}

struct frame frame_inverse(const struct frame *frame)
{
    struct frame inverse = {.x = {frame->x.x, frame->y.x, frame->z.x},
                            .y = {frame->x.y, frame->y.y, frame->z.y},
                            .z = {frame->x.z, frame->y.z, frame->z.z}};
    inverse.origin = point_scale(frame_direction(&inverse, frame->origin), -1);
    return inverse;
}

struct frame frame_upright(struct point origin, struct point z, struct point x)
{
    struct frame frame = {.z = point_unit(z), .origin = origin};
    const struct point choices[] = {point_unit(x), {1, 0, 0}, {0, 1, 0}};
    for (size_t i = 0; i < 3 && point_length(frame.x) < 1e-9; i++)
        frame.x = point_across(choices[i], frame.z);
    frame.x = point_unit(frame.x);
    frame.y = point_cross(frame.z, frame.x);
    return frame;
}

void points_reverse(struct points points)
{
    for (size_t i = 0; i < points.count / 2; i++) {
        struct point first = points.items[i];
        points.items[i] = points.items[points.count - 1 - i];
        points.items[points.count - 1 - i] = first;
    }
}

struct point loop_area(struct points loop)
{
    struct point sum = {0};
    for (size_t i = 2; i < loop.count; i++) {
        struct point a = point_subtract(loop.items[i - 1], loop.items[0]);
        struct point b = point_subtract(loop.items[i], loop.items[0]);
        sum = point_add(sum, point_cross(a, b));
    }
    return point_scale(sum, 0.5);
}
