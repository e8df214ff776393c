/* What a tree of shapes comes to: a signed sum of closed meshes. All is in scratch memory. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/shape.h"

struct piece {
    struct mesh mesh;
    double sign;   /* -1 if it is taken away from the others */
    double volume; /* more than 0 */
    struct bounds bounds[3];
};

struct solid {
    struct piece *items;
    size_t count, capacity;
};

/* A bar, a surface and a half-space are faults here. */
struct solid solid_of(struct geometry *geometry, const struct shape *shape);
struct solid solid_subtract(struct geometry *geometry, struct solid solid,
                            const struct shape *shape);
void solid_add(struct solid *solid, struct solid more, double sign);

double solid_volume(struct solid solid);
double solid_section(struct geometry *geometry, struct solid solid, struct plane plane);
/* How far it reaches along a direction, after all cuts. */
double solid_extent(struct geometry *geometry, struct solid solid, struct point direction);
