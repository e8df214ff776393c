/* IfcParameterizedProfileDef: rectangles, circles and the sections of steel. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/mesh.h"

/* Its outline and its hole about the middle of its bounding box, in scratch memory. They may run
 * either way. */
struct mesh section_read(struct geometry *geometry, entity_id id);
