/* Solids that are swept from a profile or a disk. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/shape.h"

/* Each fills in a shape that has only its `id`, in the coordinates around the frame. */
void sweep_read_extruded(struct geometry *geometry, const struct frame *frame, struct shape *shape);
void sweep_read_revolved(struct geometry *geometry, const struct frame *frame, struct shape *shape);
void sweep_read_disk(struct geometry *geometry, const struct frame *frame, struct shape *shape);
/* An IfcBlock or an IfcRightCircularCylinder. */
void sweep_read_primitive(struct geometry *geometry, const struct frame *frame,
                          struct shape *shape);
