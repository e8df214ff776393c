/* Points, planes and frames in three dimensions. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Also a direction. */
struct point {
    double x, y, z;
};

/* In scratch memory. As a loop, its last point is joined to its first. */
struct points {
    struct point *items;
    size_t count, capacity;
};

/* What is inside it has a dot product with `normal` of at most `offset`. */
struct plane {
    struct point normal; /* of length 1 */
    double offset;
};

/* Takes a point from its own coordinates to those around it. It may scale and mirror. */
struct frame {
    struct point x, y, z, origin;
};

#define FRAME_IDENTITY ((struct frame){.x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}})

static inline struct point point_add(struct point a, struct point b)
{
    return (struct point){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline struct point point_subtract(struct point a, struct point b)
{
    return (struct point){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline struct point point_scale(struct point a, double factor)
{
    return (struct point){a.x * factor, a.y * factor, a.z * factor};
}

static inline double point_dot(struct point a, struct point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct point point_cross(struct point a, struct point b)
{
    return (struct point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double point_length(struct point a)
{
    return sqrt(point_dot(a, a));
}

static inline double point_distance(struct point a, struct point b)
{
    return point_length(point_subtract(a, b));
}

static inline bool point_equal(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* The direction of length 1; all zeros stay so. */
static inline struct point point_unit(struct point a)
{
    double length = point_length(a);
    return length > 0 ? point_scale(a, 1 / length) : a;
}

/* `a` without its part along a direction of length 1. */
static inline struct point point_across(struct point a, struct point direction)
{
    return point_subtract(a, point_scale(direction, point_dot(a, direction)));
}

/* How far outside the plane a point is. */
static inline double plane_height(struct plane plane, struct point point)
{
    return point_dot(plane.normal, point) - plane.offset;
}

/* `normal` may have any length. */
struct plane plane_through(struct point point, struct point normal);
struct plane plane_reversed(struct plane plane);

struct point frame_direction(const struct frame *frame, struct point direction);
struct point frame_point(const struct frame *frame, struct point point);
/* A copy of the points in the coordinates around the frame. */
struct points frame_points(const struct frame *frame, struct points points);
/* First `inner`, then `outer`. */
struct frame frame_within(const struct frame *outer, const struct frame *inner);
/* Of a frame that neither scales nor skews. */
struct frame frame_inverse(const struct frame *frame);
/* The right-handed frame with that z, and an x as near to `x` as can be. */
struct frame frame_upright(struct point origin, struct point z, struct point x);

void points_reverse(struct points points);
/* At right angles to a loop, by the right hand, and as long as its area is large. */
struct point loop_area(struct points loop);
