/* There is one operation: the part that a piece has in common with a shape. A convex shape is the
 * inside of its planes, so the piece is clipped by each. Any other is first cut into signed convex
 * cells: a prism into prisms of triangles, a mesh into tetrahedra. The rest is algebra. A less B is
 * A with their common part added as a negative piece, and the union is A, and B less A. So cuts
 * that overlap, or that reach outside the solid, come off exactly once. */
#include "model/takeoff/geometry/solid.h"

#include <stdlib.h>

#include "model/base/arena.h"

/* The share of a piece's volume below which a part of it is rounding noise. */
static const double negligible = 1e-11;

static const struct point axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

struct planes {
    struct plane *items;
    size_t count, capacity;
};

static struct piece piece_of(struct mesh mesh, double sign)
{
    struct piece piece = {.mesh = mesh, .sign = sign, .volume = mesh_volume(mesh)};
    for (size_t i = 0; i < 3; i++) {
        piece.bounds[i] = BOUNDS_EMPTY;
        mesh_extend_bounds(mesh, axes[i], &piece.bounds[i]);
    }
    return piece;
}

static bool are_apart(const struct piece *a, const struct piece *b)
{
    for (size_t i = 0; i < 3; i++) {
        if (a->bounds[i].high <= b->bounds[i].low || b->bounds[i].high <= a->bounds[i].low)
            return true;
    }
    return false;
}

static struct mesh clip(struct geometry *geometry, struct mesh mesh, struct planes planes)
{
    for (size_t i = 0; i < planes.count && mesh.count; i++) {
        struct mesh clipped = mesh_clip(mesh, planes.items[i]);
        size_t made = clipped.items == mesh.items ? 0 : mesh_point_count(clipped);
        if (!geometry_spend(geometry, 1 + mesh.count / 4 + made))
            return (struct mesh){0};
        mesh = clipped;
    }
    return mesh;
}

/* The planes of a mesh's faces if it is convex; else none. */
static struct planes convex_planes(struct geometry *geometry, struct mesh mesh)
{
    struct planes planes = {0};
    double surface = mesh_surface(mesh);
    for (size_t i = 0; i < mesh.count && geometry_spend(geometry, 1 + mesh.count / 8); i++) {
        struct point area = loop_area(mesh.items[i].loop);
        if (point_length(area) <= 1e-12 * surface)
            continue;
        struct plane plane = plane_through(mesh.items[i].loop.items[0], area);
        struct bounds range = BOUNDS_EMPTY;
        mesh_extend_bounds(mesh, plane.normal, &range);
        if (range.high - plane.offset > 1e-7 * (range.high - range.low))
            return (struct planes){0};
        SCRATCH_PUSH(&planes, plane);
    }
    return planes;
}

static bool is_convex(struct points loop, struct point normal)
{
    for (size_t i = 0; i < loop.count; i++) {
        struct point here = loop.items[(i + 1) % loop.count];
        struct point in = point_subtract(here, loop.items[i]);
        struct point out = point_subtract(loop.items[(i + 2) % loop.count], here);
        if (point_dot(point_cross(in, out), normal) <
            -1e-9 * point_length(in) * point_length(out) * point_length(normal))
            return false;
    }
    return true;
}

/* Adds what a mesh has within the endless prism of a convex loop. It counts as negative if the loop
 * runs clockwise about `sweep`. */
static void add_within(struct geometry *geometry, struct mesh mesh, struct points loop,
                       struct point sweep, struct mesh *common)
{
    double turn = point_dot(loop_area(loop), sweep);
    if (turn == 0 || !geometry_spend(geometry, loop.count))
        return;
    struct planes sides = {0};
    for (size_t i = 0; i < loop.count; i++) {
        struct point edge = point_subtract(loop.items[(i + 1) % loop.count], loop.items[i]);
        struct point outward = point_scale(point_cross(edge, sweep), copysign(1, turn));
        SCRATCH_PUSH(&sides, plane_through(loop.items[i], outward));
    }
    mesh_add_all(common, clip(geometry, mesh, sides), turn);
}

static struct point area_of(struct mesh base)
{
    struct point sum = {0};
    for (size_t i = 0; i < base.count; i++)
        sum = point_add(sum, loop_area(base.items[i].loop));
    return sum;
}

static struct mesh within_prism(struct geometry *geometry, struct mesh mesh,
                                const struct shape *prism)
{
    struct point sweep = prism->sweep;
    if (point_dot(area_of(prism->base), sweep) < 0)
        sweep = point_scale(sweep, -1);
    struct mesh common = {0};
    for (size_t i = 0; i < prism->base.count && mesh.count; i++) {
        struct points loop = prism->base.items[i].loop;
        if (is_convex(loop, loop_area(loop))) {
            add_within(geometry, mesh, loop, sweep, &common);
            continue;
        }
        for (size_t j = 2; j < loop.count && !geometry->fault.text; j++) {
            struct point corners[] = {loop.items[0], loop.items[j - 1], loop.items[j]};
            add_within(geometry, mesh, (struct points){.items = corners, .count = 3}, sweep,
                       &common);
        }
    }
    return common;
}

static struct mesh between_ends(struct geometry *geometry, struct mesh mesh,
                                const struct shape *prism)
{
    struct point normal = area_of(prism->base);
    struct point start = prism->base.items[0].loop.items[0];
    if (point_dot(normal, prism->sweep) < 0)
        normal = point_scale(normal, -1);
    struct plane ends[] = {plane_reversed(plane_through(start, normal)),
                           plane_through(point_add(start, prism->sweep), normal)};
    return clip(geometry, mesh, (struct planes){.items = ends, .count = 2});
}

static void add_within_tetrahedron(struct geometry *geometry, struct mesh mesh,
                                   const struct point corners[4], struct mesh *common)
{
    struct point a = point_subtract(corners[1], corners[0]);
    struct point b = point_subtract(corners[2], corners[0]);
    struct point c = point_subtract(corners[3], corners[0]);
    double size = point_dot(a, point_cross(b, c));
    if (fabs(size) <= 1e-12 * point_length(a) * point_length(b) * point_length(c))
        return;
    struct plane sides[4];
    for (size_t i = 0; i < 4; i++) {
        struct point on = corners[(i + 1) % 4];
        sides[i] = plane_through(on, point_cross(point_subtract(corners[(i + 2) % 4], on),
                                                 point_subtract(corners[(i + 3) % 4], on)));
        if (plane_height(sides[i], corners[i]) > 0)
            sides[i] = plane_reversed(sides[i]);
    }
    mesh_add_all(common, clip(geometry, mesh, (struct planes){.items = sides, .count = 4}), size);
}

static struct mesh within_mesh(struct geometry *geometry, struct mesh mesh, struct mesh other)
{
    struct planes planes = convex_planes(geometry, other);
    if (planes.count)
        return clip(geometry, mesh, planes);
    struct mesh common = {0};
    for (size_t i = 0; i < other.count; i++) {
        struct points loop = other.items[i].loop;
        for (size_t j = 2; j < loop.count && geometry_spend(geometry, 4); j++) {
            const struct point corners[] = {other.items[0].loop.items[0], loop.items[0],
                                            loop.items[j - 1], loop.items[j]};
            add_within_tetrahedron(geometry, mesh, corners, &common);
        }
    }
    return common;
}

/* `shape` is a mesh or a half-space. */
static struct mesh within(struct geometry *geometry, struct mesh mesh, const struct shape *shape)
{
    if (shape->kind == SHAPE_MESH && !shape->base.count)
        return within_mesh(geometry, mesh, shape->mesh);
    struct plane plane = shape->plane;
    if (shape->kind == SHAPE_MESH)
        mesh = between_ends(geometry, mesh, shape);
    else
        mesh = clip(geometry, mesh, (struct planes){.items = &plane, .count = 1});
    return shape->base.count ? within_prism(geometry, mesh, shape) : mesh;
}

static void refuse(struct geometry *geometry, const struct shape *shape)
{
    if (shape->kind == SHAPE_SURFACE)
        geometry_fail(geometry, shape->id, "is not closed, or has faces that point the wrong way");
    else if (shape->kind == SHAPE_BAR)
        geometry_fail(geometry, shape->id, "is a swept disk that cuts or is cut");
    else
        geometry_fail(geometry, shape->id, "has no end");
}

static struct solid intersect_simple(struct geometry *geometry, struct solid solid,
                                     const struct shape *shape)
{
    struct solid common = {0};
    struct piece other = piece_of(shape->mesh, 1);
    geometry_spend(geometry, shape->mesh.count + solid.count / 16);
    for (size_t i = 0; i < solid.count && !geometry->fault.text; i++) {
        const struct piece *piece = &solid.items[i];
        if (shape->kind == SHAPE_MESH && are_apart(piece, &other))
            continue;
        struct piece part = piece_of(within(geometry, piece->mesh, shape), piece->sign);
        if (geometry_spend(geometry, 8 + part.mesh.count) &&
            part.volume > negligible * piece->volume)
            SCRATCH_PUSH(&common, part);
    }
    return common;
}

static struct solid intersect(struct geometry *geometry, struct solid solid,
                              const struct shape *shape)
{
    if (geometry->fault.text)
        return (struct solid){0};
    switch (shape->kind) {
    case SHAPE_MESH:
    case SHAPE_HALF_SPACE:
        return intersect_simple(geometry, solid, shape);
    case SHAPE_DIFFERENCE:
        return solid_subtract(geometry, intersect(geometry, solid, shape->first), shape->second);
    case SHAPE_INTERSECTION:
        return intersect(geometry, intersect(geometry, solid, shape->first), shape->second);
    case SHAPE_UNION: {
        struct solid first = intersect(geometry, solid, shape->first);
        struct solid both = intersect(geometry, first, shape->second);
        solid_add(&first, intersect(geometry, solid, shape->second), 1);
        solid_add(&first, both, -1);
        return first;
    }
    default:
        refuse(geometry, shape);
        return (struct solid){0};
    }
}

void solid_add(struct solid *solid, struct solid more, double sign)
{
    for (size_t i = 0; i < more.count; i++) {
        struct piece piece = more.items[i];
        piece.sign *= sign;
        SCRATCH_PUSH(solid, piece);
    }
}

/* The solid may be added to in place, so the caller uses only the result. */
struct solid solid_subtract(struct geometry *geometry, struct solid solid,
                            const struct shape *shape)
{
    if (shape->kind == SHAPE_HALF_SPACE && !shape->base.count) {
        struct shape other_side = {.kind = SHAPE_HALF_SPACE, .plane = plane_reversed(shape->plane)};
        return intersect(geometry, solid, &other_side);
    }
    solid_add(&solid, intersect(geometry, solid, shape), -1);
    return solid;
}

struct solid solid_of(struct geometry *geometry, const struct shape *shape)
{
    struct solid solid = {0};
    if (!geometry_spend(geometry, 1))
        return solid;
    switch (shape->kind) {
    case SHAPE_MESH:
        SCRATCH_PUSH(&solid, piece_of(shape->mesh, 1));
        return solid;
    case SHAPE_DIFFERENCE:
        return solid_subtract(geometry, solid_of(geometry, shape->first), shape->second);
    case SHAPE_INTERSECTION:
        return intersect(geometry, solid_of(geometry, shape->first), shape->second);
    case SHAPE_UNION:
        solid = solid_subtract(geometry, solid_of(geometry, shape->first), shape->second);
        solid_add(&solid, solid_of(geometry, shape->second), 1);
        return solid;
    default:
        refuse(geometry, shape);
        return solid;
    }
}

double solid_volume(struct solid solid)
{
    double sum = 0;
    for (size_t i = 0; i < solid.count; i++)
        sum += solid.items[i].sign * solid.items[i].volume;
    return sum;
}

double solid_section(struct geometry *geometry, struct solid solid, struct plane plane)
{
    double sum = 0;
    for (size_t i = 0; i < solid.count && geometry_spend(geometry, solid.items[i].mesh.count / 4);
         i++)
        sum += solid.items[i].sign * mesh_section(solid.items[i].mesh, plane);
    return sum;
}

static int compare_numbers(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The pieces have corners that the solid has lost. So this walks down through the heights of all
 * corners, and stops at the first below which a section is not empty. */
static double solid_top(struct geometry *geometry, struct solid solid, struct point direction)
{
    SCRATCH_LIST(double) heights = {0};
    for (size_t i = 0; i < solid.count; i++) {
        struct mesh mesh = solid.items[i].mesh;
        for (size_t j = 0; j < mesh.count; j++) {
            for (size_t k = 0; k < mesh.items[j].loop.count; k++)
                SCRATCH_PUSH(&heights, point_dot(mesh.items[j].loop.items[k], direction));
        }
    }
    if (!heights.count)
        return NAN;
    qsort(heights.items, heights.count, sizeof *heights.items, compare_numbers);
    double span = heights.items[heights.count - 1] - heights.items[0];
    for (size_t i = heights.count - 1; i > 0 && !geometry->fault.text; i--) {
        double high = heights.items[i];
        double low = heights.items[i - 1];
        struct plane between = {direction, (high + low) / 2};
        if (high - low > 1e-7 * span &&
            solid_section(geometry, solid, between) > 1e-7 * solid_volume(solid) / span)
            return high;
    }
    return NAN;
}

double solid_extent(struct geometry *geometry, struct solid solid, struct point direction)
{
    return solid_top(geometry, solid, direction) +
           solid_top(geometry, solid, point_scale(direction, -1));
}
