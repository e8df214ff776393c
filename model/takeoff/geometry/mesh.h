/* Solids as the polygons that bound them. All is in scratch memory.
 *
 * A polygon runs anticlockwise as seen from outside, and a hole in it is another polygon that runs
 * the other way. Everything here is a signed sum over polygons, in which overlaps cancel. So
 * nothing is triangulated, and no rounding error can turn a point from inside to outside. */
#pragma once

#include "model/takeoff/geometry/space.h"

struct polygon {
    struct points loop; /* may be shared between meshes, and so is never changed */
    bool is_hole;
};

struct mesh {
    struct polygon *items;
    size_t count, capacity;
};

/* The least and the greatest of something. It is empty while `low` is above `high`. */
struct bounds {
    double low, high;
};

#define BOUNDS_EMPTY ((struct bounds){INFINITY, -INFINITY})

/* A loop of fewer than three points is left out. */
void mesh_add(struct mesh *mesh, struct points loop, bool is_hole);
/* Adds the polygons of another, turned inside out if `sign` is negative. */
void mesh_add_all(struct mesh *mesh, struct mesh other, double sign);
/* Joins two loops that have as many points by a band of four-sided polygons. */
void mesh_add_band(struct mesh *mesh, struct points from, struct points to);

size_t mesh_point_count(struct mesh mesh);
/* Widens bounds to take in how far the mesh's points lie along a direction. */
void mesh_extend_bounds(struct mesh mesh, struct point direction, struct bounds *range);

/* Negative if the mesh is inside out. */
double mesh_volume(struct mesh mesh);
/* Whether it has no gaps and no faces that point the wrong way, as far as its volume can tell. */
bool mesh_is_closed(struct mesh mesh);
double mesh_surface(struct mesh mesh);

/* The part of a closed mesh that is inside a plane, closed again. */
struct mesh mesh_clip(struct mesh mesh, struct plane plane);
/* The area in which a plane cuts a closed mesh. */
double mesh_section(struct mesh mesh, struct plane plane);
