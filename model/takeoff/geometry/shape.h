/* A representation item, once it has been read: a tree of solids and of the operations on them. It
 * is in the coordinates of the product that is measured, and in scratch memory. */
#pragma once

#include "model/base/lists.h"
#include "model/takeoff/geometry/mesh.h"

enum shape_kind {
    SHAPE_MESH,       /* closed, and the right way out */
    SHAPE_SURFACE,    /* a mesh that encloses nothing */
    SHAPE_BAR,        /* a disk that is swept along a curve; it has no mesh */
    SHAPE_HALF_SPACE, /* inside `plane`, and within the prism of `base` if it has one */
    SHAPE_DIFFERENCE,
    SHAPE_UNION,
    SHAPE_INTERSECTION
};

struct shape {
    enum shape_kind kind;
    entity_id id;
    struct mesh mesh;
    double volume; /* of a mesh or a bar */
    double length; /* along the curve that it is swept on; 0 for any other */

    /* Of a prism: the polygons that it is swept from, and by how much. */
    struct mesh base;
    struct point sweep;
    bool is_section; /* the base is a section of steel, a circle or a tube */

    struct plane plane;
    const struct shape *first, *second;
};

struct shapes {
    const struct shape **items;
    size_t count, capacity;
};
