#include "model/takeoff/geometry/mesh.h"

#include <stdlib.h>

#include "model/base/arena.h"

/* By how much of itself a closed mesh's volume may depend on the way in which it is summed. */
static const double closure_tolerance = 1e-3;

void mesh_add(struct mesh *mesh, struct points loop, bool is_hole)
{
    if (loop.count >= 3)
        SCRATCH_PUSH(mesh, ((struct polygon){loop, is_hole}));
}

void mesh_add_all(struct mesh *mesh, struct mesh other, double sign)
{
    for (size_t i = 0; i < other.count; i++) {
        struct points loop = other.items[i].loop;
        if (sign < 0) {
            loop.items = memcpy(scratch(loop.count * sizeof *loop.items), loop.items,
                                loop.count * sizeof *loop.items);
            points_reverse(loop);
        }
        mesh_add(mesh, loop, other.items[i].is_hole);
    }
}

void mesh_add_band(struct mesh *mesh, struct points from, struct points to)
{
    assert(from.count == to.count);
    for (size_t i = 0; i < from.count; i++) {
        size_t next = (i + 1) % from.count;
        struct point *corners = scratch(4 * sizeof *corners);
        corners[0] = from.items[i];
        corners[1] = from.items[next];
        corners[2] = to.items[next];
        corners[3] = to.items[i];
        mesh_add(mesh, (struct points){.items = corners, .count = 4}, false);
    }
}

size_t mesh_point_count(struct mesh mesh)
{
    size_t count = 0;
    for (size_t i = 0; i < mesh.count; i++)
        count += mesh.items[i].loop.count;
    return count;
}

void mesh_extend_bounds(struct mesh mesh, struct point direction, struct bounds *range)
{
    for (size_t i = 0; i < mesh.count; i++) {
        struct points loop = mesh.items[i].loop;
        for (size_t j = 0; j < loop.count; j++) {
            double along = point_dot(loop.items[j], direction);
            if (along < range->low)
                range->low = along;
            if (along > range->high)
                range->high = along;
        }
    }
}

/* Each polygon is the base of a pyramid, whose tip is a point of the mesh. */
double mesh_volume(struct mesh mesh)
{
    double sum = 0;
    for (size_t i = 0; i < mesh.count; i++) {
        struct points loop = mesh.items[i].loop;
        sum +=
            point_dot(loop_area(loop), point_subtract(loop.items[0], mesh.items[0].loop.items[0]));
    }
    return sum / 3;
}

/* By the divergence theorem, the areas of a closed surface add up to nothing as vectors, and the
 * sum of area times position is its volume along each axis, and nothing across two axes. A gap or a
 * flipped face upsets those sums. Unlike a matching of edges, this accepts the many sound meshes in
 * which a corner of one face lies on an edge of another. */
bool mesh_is_closed(struct mesh mesh)
{
    if (!mesh.count)
        return false;
    struct point origin = mesh.items[0].loop.items[0];
    struct frame sums = {0}; /* its origin is the sum of the areas */
    double reach = 0;
    for (size_t i = 0; i < mesh.count; i++) {
        struct points loop = mesh.items[i].loop;
        struct point first = point_subtract(loop.items[0], origin);
        reach = fmax(reach, point_length(first));
        for (size_t j = 2; j < loop.count; j++) {
            struct point second = point_subtract(loop.items[j - 1], origin);
            struct point third = point_subtract(loop.items[j], origin);
            struct point area = point_scale(
                point_cross(point_subtract(second, first), point_subtract(third, first)), 0.5);
            struct point middle = point_scale(point_add(first, point_add(second, third)), 1.0 / 3);
            sums.x = point_add(sums.x, point_scale(middle, area.x));
            sums.y = point_add(sums.y, point_scale(middle, area.y));
            sums.z = point_add(sums.z, point_scale(middle, area.z));
            sums.origin = point_add(sums.origin, area);
        }
    }
    double volume = (sums.x.x + sums.y.y + sums.z.z) / 3;
    double doubt = point_distance(sums.x, (struct point){volume, 0, 0}) +
                   point_distance(sums.y, (struct point){0, volume, 0}) +
                   point_distance(sums.z, (struct point){0, 0, volume}) +
                   point_length(sums.origin) * reach;
    return fabs(volume) > 1e-12 * reach * reach * reach && doubt < closure_tolerance * fabs(volume);
}

double mesh_surface(struct mesh mesh)
{
    double sum = 0;
    for (size_t i = 0; i < mesh.count; i++) {
        double area = point_length(loop_area(mesh.items[i].loop));
        sum += mesh.items[i].is_hole ? -area : area;
    }
    return sum;
}

/* An edge of the face that a cut leaves open. */
struct cut_edge {
    struct point from, to;
    bool is_used;
};

struct cut_edges {
    struct cut_edge *items;
    size_t count, capacity;
};

/* Always from the inner end, so that both polygons at an edge get the very same point. */
static struct point crossing(struct plane plane, struct point inner, struct point outer)
{
    double depth = -plane_height(plane, inner);
    double share = depth / (depth + plane_height(plane, outer));
    return point_add(inner, point_scale(point_subtract(outer, inner), share));
}

static void add_distinct(struct points *loop, struct point point)
{
    if (!loop->count || !point_equal(loop->items[loop->count - 1], point))
        SCRATCH_PUSH(loop, point);
}

/* Sutherland and Hodgman's clipping: walks round the loop from a point that is inside, and where
 * the loop leaves the plane, goes straight on to where it comes back. */
static struct points clip_loop(struct points loop, struct plane plane, struct cut_edges *edges)
{
    size_t inner_count = 0;
    size_t start = 0;
    for (size_t i = 0; i < loop.count; i++) {
        if (plane_height(plane, loop.items[i]) <= 0) {
            inner_count++;
            start = i;
        }
    }
    if (inner_count == loop.count)
        return loop;
    if (!inner_count)
        return (struct points){0};
    struct points kept = {scratch((inner_count + 2) * sizeof *kept.items), 0, inner_count + 2};
    struct point exit = {0};
    for (size_t i = 0; i < loop.count; i++) {
        struct point here = loop.items[(start + i) % loop.count];
        struct point next = loop.items[(start + i + 1) % loop.count];
        bool is_inside = plane_height(plane, here) <= 0;
        if (is_inside)
            add_distinct(&kept, here);
        if (is_inside == (plane_height(plane, next) <= 0))
            continue;
        struct point cut = is_inside ? crossing(plane, here, next) : crossing(plane, next, here);
        add_distinct(&kept, cut);
        if (is_inside)
            exit = cut;
        else if (!point_equal(cut, exit))
            SCRATCH_PUSH(edges, ((struct cut_edge){.from = cut, .to = exit}));
    }
    return kept;
}

static int compare_points(struct point a, struct point b)
{
    if (a.x != b.x)
        return a.x < b.x ? -1 : 1;
    if (a.y != b.y)
        return a.y < b.y ? -1 : 1;
    return (a.z > b.z) - (a.z < b.z);
}

static int compare_edges(const void *left, const void *right)
{
    return compare_points(((const struct cut_edge *)left)->from,
                          ((const struct cut_edge *)right)->from);
}

/* An unused edge that starts at a point, or NULL. The edges are sorted, and of those that start at
 * one point the used ones come first. */
static struct cut_edge *edge_from(struct cut_edges edges, struct point point)
{
    size_t low = 0;
    size_t high = edges.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int order = compare_points(edges.items[middle].from, point);
        if (order < 0 || (order == 0 && edges.items[middle].is_used))
            low = middle + 1;
        else
            high = middle;
    }
    return low < edges.count && point_equal(edges.items[low].from, point) ? &edges.items[low]
                                                                          : NULL;
}

/* Joins the edges end to end. A chain that does not close goes through one common point, where the
 * detours of all such chains cancel. */
static void add_caps(struct mesh *mesh, struct cut_edges edges)
{
    if (!edges.count)
        return;
    qsort(edges.items, edges.count, sizeof *edges.items, compare_edges);
    for (size_t i = 0; i < edges.count; i++) {
        if (edges.items[i].is_used)
            continue;
        struct points loop = {0};
        struct point end = {0};
        for (struct cut_edge *edge = &edges.items[i]; edge; edge = edge_from(edges, end)) {
            edge->is_used = true;
            SCRATCH_PUSH(&loop, edge->from);
            end = edge->to;
        }
        if (!point_equal(end, loop.items[0])) {
            SCRATCH_PUSH(&loop, end);
            SCRATCH_PUSH(&loop, edges.items[0].from);
        }
        mesh_add(mesh, loop, false);
    }
}

struct mesh mesh_clip(struct mesh mesh, struct plane plane)
{
    struct bounds range = BOUNDS_EMPTY;
    mesh_extend_bounds(mesh, plane.normal, &range);
    if (range.high <= plane.offset)
        return mesh;
    struct mesh kept = {0};
    struct cut_edges edges = {0};
    for (size_t i = 0; i < mesh.count && range.low < plane.offset; i++)
        mesh_add(&kept, clip_loop(mesh.items[i].loop, plane, &edges), mesh.items[i].is_hole);
    add_caps(&kept, edges);
    return kept;
}

double mesh_section(struct mesh mesh, struct plane plane)
{
    struct arena mark = scratch_mark();
    struct cut_edges edges = {0};
    for (size_t i = 0; i < mesh.count; i++)
        clip_loop(mesh.items[i].loop, plane, &edges);
    double sum = 0;
    for (size_t i = 0; i < edges.count; i++) {
        struct point from = point_subtract(edges.items[i].from, edges.items[0].from);
        struct point to = point_subtract(edges.items[i].to, edges.items[0].from);
        sum += point_dot(point_cross(from, to), plane.normal);
    }
    scratch_rewind(mark);
    return sum / 2;
}
