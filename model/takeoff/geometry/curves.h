/* Curves of lines and arcs, as points. All is in scratch memory. */
#pragma once

#include "model/takeoff/geometry/geometry.h"

struct curve {
    /* An arc's inner points lie just outside it, so that they enclose its exact area. */
    struct points points;
    double length;    /* exact; NAN for a part of an ellipse */
    double parameter; /* how far IFC's parameter runs along it */
};

struct curve curve_read(struct geometry *geometry, entity_id id);
/* The length between two values of its parameter, either of which may be NAN for its end. */
double curve_length_between(struct geometry *geometry, entity_id id, double start, double end);

/* How many straight steps stand for an arc, and by what factor the points between them lie further
 * from its centre. */
struct arc_steps {
    size_t count;
    double stretch;
};

struct arc_steps arc_steps_of(double angle);

/* Adds an arc of the unit circle in a frame's xy plane, with both its ends. */
void arc_add(struct points *points, const struct frame *frame, double start, double angle);
