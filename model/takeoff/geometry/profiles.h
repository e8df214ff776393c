/* IfcProfileDef: the area that a solid is swept from. All is in scratch memory. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/mesh.h"

/* Polygons in the xy plane. Outlines run anticlockwise, and holes clockwise. */
struct mesh profile_read(struct geometry *geometry, entity_id id);

/* A closed curve as one such outline. */
struct points profile_outline(struct geometry *geometry, entity_id curve);
