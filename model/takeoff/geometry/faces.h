/* Shapes that are given by their faces: breps, surface models and face sets. */
#pragma once

#include "model/takeoff/geometry/geometry.h"
#include "model/takeoff/geometry/mesh.h"

/* An IfcConnectedFaceSet or an IfcTessellatedFaceSet, in the coordinates around the frame. It may
 * be open, or inside out. It is in scratch memory. */
struct mesh faces_read(struct geometry *geometry, entity_id id, const struct frame *frame);
