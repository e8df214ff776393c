/* The area and the length of a solid. Each is given only where the solid's form leaves no doubt of
 * what is meant, and is NAN otherwise. */
#pragma once

#include "model/takeoff/geometry/solid.h"

/* A box around a solid, turned to fit it. */
struct box {
    struct point axes[3]; /* from its shortest side to its longest */
    struct bounds ranges[3];
};

/* A solid before and after its cuts. */
struct blank {
    struct shapes shapes; /* the meshes and surfaces that it is cut from */
    struct box box;       /* around those */
    struct solid cut;
};

struct box box_around(struct shapes shapes);
double box_side(const struct box *box, size_t axis);
/* The axis that is nearest to a direction. */
size_t box_axis_along(const struct box *box, struct point direction);

/* The face of a solid that is flat, and has its thickness along one axis of its box. */
double blank_face(struct geometry *geometry, const struct blank *blank, size_t axis);
/* The length of a solid that is straight along a direction. */
double blank_length(struct geometry *geometry, const struct blank *blank, struct point direction);
