/* The reading of one product's geometry: its limits, its first fault, and its points and frames.
 *
 * Lengths stay in the model's unit. After a fault, functions give harmless values and loops end
 * early, so a caller checks once, at the end. */
#pragma once

#include "model/graph/graph.h"
#include "model/takeoff/geometry/space.h"

enum {
    GEOMETRY_MAX_STEPS = 4000000, /* points that are read or made, for one product */
    GEOMETRY_MAX_DEPTH = 400      /* of shapes, curves or placements within each other */
};

/* Why something has no figure. */
struct geometry_fault {
    const char *text; /* a literal that follows the entity's name; NULL for no fault */
    entity_id entity; /* 0 for the geometry as a whole */
};

struct geometry {
    const struct graph *graph;
    double metres, radians; /* in the model's units of length and angle */
    int64_t steps_left;
    int depth;
    struct geometry_fault fault;
};

struct geometry geometry_begin(const struct graph *graph);

/* Notes the fault, unless there is one already. Is false. */
bool geometry_fail(struct geometry *geometry, entity_id entity, const char *text);
/* The same for an entity of a class that is not measured, or for a reference to nothing. */
bool geometry_refuse(struct geometry *geometry, entity_id entity);
/* False after a fault, or if there are not that many steps left. */
bool geometry_spend(struct geometry *geometry, size_t steps);
/* Goes one level deeper. If that is true, geometry_leave() must follow. */
bool geometry_enter(struct geometry *geometry, entity_id entity);
void geometry_leave(struct geometry *geometry);

/* A sentence, in scratch memory. */
const char *geometry_fault_text(const struct graph *graph, struct geometry_fault fault);

/* An attribute's number, or `otherwise` if it has none. */
double geometry_number(struct geometry *geometry, entity_id id, ifc_attribute attribute,
                       double otherwise);
/* One that must be there, and more than 0. */
double geometry_size(struct geometry *geometry, entity_id id, ifc_attribute attribute);
/* Whether an attribute is there, and is false. */
bool geometry_is_false(const struct geometry *geometry, entity_id id, ifc_attribute attribute);

/* An IfcCartesianPoint; a list of them; and an IfcCartesianPointList. */
struct point geometry_point(struct geometry *geometry, entity_id id);
struct points geometry_points(struct geometry *geometry, entity_id id, ifc_attribute attribute);
struct points geometry_point_list(struct geometry *geometry, entity_id id);
/* The points that a list of numbers from 1 picks. `owner` has that list. */
struct points geometry_pick(struct geometry *geometry, entity_id owner, struct points all,
                            struct value numbers);
/* The IfcDirection in an attribute, of length 1; or `otherwise`. */
struct point geometry_direction(struct geometry *geometry, entity_id id, ifc_attribute attribute,
                                struct point otherwise);

/* The IfcPlacement or the IfcCartesianTransformationOperator in an attribute, which may be unset.
 */
struct frame geometry_placement(struct geometry *geometry, entity_id id, ifc_attribute attribute);
struct frame geometry_operator(struct geometry *geometry, entity_id id, ifc_attribute attribute);

/* Where a product stands in the coordinates of another, or with 0 in the world's. */
struct frame geometry_product_frame(struct geometry *geometry, entity_id product, entity_id other);
