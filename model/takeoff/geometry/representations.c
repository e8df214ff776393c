#include "model/takeoff/geometry/representations.h"

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/takeoff/geometry/faces.h"
#include "model/takeoff/geometry/profiles.h"
#include "model/takeoff/geometry/sweeps.h"

static struct id_list representations_of(const struct graph *graph, entity_id product)
{
    return graph_members(graph, graph_reference(graph, product, ATTR_Representation),
                         ATTR_Representations);
}

static bool is_one_of(const char *text, const char *const *names)
{
    return text && text_match(text, names);
}

/* 0 for one that is no body. Drawings have bodies too, and old files name none. */
static int rank_as_body(const struct graph *graph, entity_id id)
{
    const char *name = graph_text(graph, id, ATTR_RepresentationIdentifier);
    entity_id context = graph_reference(graph, id, ATTR_ContextOfItems);
    const char *view = graph_text(graph, context, ATTR_TargetView);
    bool is_model = !view || text_match(view, NAMES("MODEL_VIEW", "NOTDEFINED", "USERDEFINED"));
    if (!is_model)
        return 0;
    if (text_alike(name, "Body"))
        return 3;
    if (is_one_of(name, NAMES("Body-Fallback", "Facetation", "Mesh")))
        return 2;
    return (!name || !*name) && !is_one_of(graph_text(graph, id, ATTR_RepresentationType),
                                           NAMES("BoundingBox", "Curve2D", "Curve3D",
                                                 "GeometricCurveSet", "Annotation2D"));
}

entity_id representation_body(const struct graph *graph, entity_id product)
{
    struct id_list all = representations_of(graph, product);
    entity_id best = 0;
    int best_rank = 0;
    for (size_t i = 0; i < all.count; i++) {
        int rank = rank_as_body(graph, all.items[i]);
        if (rank > best_rank) {
            best = all.items[i];
            best_rank = rank;
        }
    }
    return best;
}

entity_id representation_axis(const struct graph *graph, entity_id product)
{
    struct id_list all = representations_of(graph, product);
    for (size_t i = 0; i < all.count; i++) {
        if (text_alike(graph_text(graph, all.items[i], ATTR_RepresentationIdentifier), "Axis"))
            return all.items[i];
    }
    return 0;
}

static struct shape *new_shape(entity_id id)
{
    struct shape *shape = scratch_zeroed(sizeof *shape);
    shape->id = id;
    return shape;
}

static void set_mesh(struct shape *shape, struct mesh mesh)
{
    double volume = mesh_volume(mesh);
    shape->kind = mesh_is_closed(mesh) ? SHAPE_MESH : SHAPE_SURFACE;
    shape->mesh = mesh;
    shape->volume = fabs(volume);
    if (shape->kind == SHAPE_MESH && volume < 0) {
        shape->mesh = (struct mesh){0};
        mesh_add_all(&shape->mesh, mesh, -1);
    }
}

static void read_brep(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    const struct graph *graph = geometry->graph;
    set_mesh(shape, faces_read(geometry, graph_reference(graph, shape->id, ATTR_Outer), frame));
    struct id_list voids = graph_members(graph, shape->id, ATTR_Voids);
    for (size_t i = 0; i < voids.count && !geometry->fault.text; i++) {
        struct shape hollow = {0};
        set_mesh(&hollow, faces_read(geometry, voids.items[i], frame));
        mesh_add_all(&shape->mesh, hollow.mesh, -1);
        shape->volume -= hollow.volume;
        if (hollow.kind == SHAPE_SURFACE)
            shape->kind = SHAPE_SURFACE;
    }
}

static void read_half_space(struct geometry *geometry, const struct frame *frame,
                            struct shape *shape)
{
    const struct graph *graph = geometry->graph;
    entity_id surface = graph_reference(graph, shape->id, ATTR_BaseSurface);
    if (graph_type(graph, surface) != IfcPlane)
        geometry_refuse(geometry, surface);
    struct frame own = geometry_placement(geometry, surface, ATTR_Position);
    struct frame position = frame_within(frame, &own);
    shape->kind = SHAPE_HALF_SPACE;
    shape->plane = plane_through(position.origin, point_cross(position.x, position.y));
    bool is_mirrored = point_dot(shape->plane.normal, position.z) < 0;
    if (is_mirrored != geometry_is_false(geometry, shape->id, ATTR_AgreementFlag))
        shape->plane = plane_reversed(shape->plane);

    entity_id boundary = graph_reference(graph, shape->id, ATTR_PolygonalBoundary);
    if (!boundary)
        return;
    own = geometry_placement(geometry, shape->id, ATTR_Position);
    position = frame_within(frame, &own);
    mesh_add(&shape->base, frame_points(&position, profile_outline(geometry, boundary)), false);
    shape->sweep = position.z;
    if (!shape->base.count)
        geometry_fail(geometry, boundary, "has no area");
}

static const struct shape *read_solid(struct geometry *geometry, entity_id id,
                                      const struct frame *frame);

static void read_boolean(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    const struct graph *graph = geometry->graph;
    const char *operation = graph_text(graph, shape->id, ATTR_Operator);
    shape->kind = SHAPE_DIFFERENCE;
    if (text_equal(operation, "UNION"))
        shape->kind = SHAPE_UNION;
    else if (text_equal(operation, "INTERSECTION"))
        shape->kind = SHAPE_INTERSECTION;
    shape->first =
        read_solid(geometry, graph_reference(graph, shape->id, ATTR_FirstOperand), frame);
    shape->second =
        read_solid(geometry, graph_reference(graph, shape->id, ATTR_SecondOperand), frame);
}

static void read_by_class(struct geometry *geometry, const struct frame *frame, struct shape *shape)
{
    const struct graph *graph = geometry->graph;
    entity_id id = shape->id;
    ifc_type type = graph_type(graph, id);
    if (graph_is_a(graph, id, IfcExtrudedAreaSolid))
        sweep_read_extruded(geometry, frame, shape);
    else if (graph_is_a(graph, id, IfcBooleanResult))
        read_boolean(geometry, frame, shape);
    else if (graph_is_a(graph, id, IfcHalfSpaceSolid))
        read_half_space(geometry, frame, shape);
    else if (graph_is_a(graph, id, IfcManifoldSolidBrep))
        read_brep(geometry, frame, shape);
    else if (graph_is_any(graph, id, IFC_TYPES(IfcTessellatedFaceSet, IfcConnectedFaceSet)))
        set_mesh(shape, faces_read(geometry, id, frame));
    else if (graph_is_a(graph, id, IfcSweptDiskSolid))
        sweep_read_disk(geometry, frame, shape);
    else if (type == IfcRevolvedAreaSolid)
        sweep_read_revolved(geometry, frame, shape);
    else if (type == IfcBlock || type == IfcRightCircularCylinder)
        sweep_read_primitive(geometry, frame, shape);
    else if (type == IfcCsgSolid)
        *shape = *read_solid(geometry, graph_reference(graph, id, ATTR_TreeRootExpression), frame);
    else
        geometry_refuse(geometry, id);
}

static const struct shape *read_solid(struct geometry *geometry, entity_id id,
                                      const struct frame *frame)
{
    struct shape *shape = new_shape(id);
    if (geometry_enter(geometry, id)) {
        read_by_class(geometry, frame, shape);
        geometry_leave(geometry);
    }
    return shape;
}

static struct frame frame_of_mapped(struct geometry *geometry, entity_id item,
                                    const struct frame *frame)
{
    entity_id map = graph_reference(geometry->graph, item, ATTR_MappingSource);
    struct frame origin = geometry_placement(geometry, map, ATTR_MappingOrigin);
    struct frame target = geometry_operator(geometry, item, ATTR_MappingTarget);
    target = frame_within(&target, &origin);
    target = frame_within(frame, &target);
    double size = point_length(target.x) + point_length(target.y) + point_length(target.z);
    if (!(size < 1e9 && point_length(target.origin) < 1e15))
        geometry_fail(geometry, item, "has a number that is too large");
    return target;
}

static void add_items(struct geometry *geometry, struct id_list items, const struct frame *frame,
                      struct shapes *shapes)
{
    const struct graph *graph = geometry->graph;
    for (size_t i = 0; i < items.count && geometry_enter(geometry, items.items[i]); i++) {
        entity_id id = items.items[i];
        ifc_type type = graph_type(graph, id);
        if (type == IfcMappedItem) {
            entity_id map = graph_reference(graph, id, ATTR_MappingSource);
            entity_id mapped = graph_reference(graph, map, ATTR_MappedRepresentation);
            struct frame inner = frame_of_mapped(geometry, id, frame);
            if (!mapped)
                geometry_refuse(geometry, 0);
            add_items(geometry, graph_members(graph, mapped, ATTR_Items), &inner, shapes);
        } else if (type == IfcFaceBasedSurfaceModel) {
            add_items(geometry, graph_members(graph, id, ATTR_FbsmFaces), frame, shapes);
        } else if (type == IfcShellBasedSurfaceModel) {
            add_items(geometry, graph_members(graph, id, ATTR_SbsmBoundary), frame, shapes);
        } else if (!graph_is_any(graph, id,
                                 IFC_TYPES(IfcCurve, IfcPoint, IfcGeometricCurveSet, IfcTextLiteral,
                                           IfcAnnotationFillArea, IfcStyledItem))) {
            const struct shape *shape = read_solid(geometry, id, frame);
            SCRATCH_PUSH(shapes, shape);
        }
        geometry_leave(geometry);
    }
}

/* Exporters split one solid into a surface for each colour, so the surfaces are tried together. */
struct shapes representation_shapes(struct geometry *geometry, entity_id id,
                                    const struct frame *frame)
{
    struct shapes read = {0};
    struct id_list items = graph_members(geometry->graph, id, ATTR_Items);
    if (items.count != graph_get(geometry->graph, id, ATTR_Items).count)
        geometry_refuse(geometry, 0);
    add_items(geometry, items, frame, &read);
    struct shapes shapes = {0};
    struct shape *joined = NULL;
    for (size_t i = 0; i < read.count && !geometry->fault.text; i++) {
        const struct shape *shape = read.items[i];
        if (shape->kind != SHAPE_SURFACE) {
            SCRATCH_PUSH(&shapes, shape);
            continue;
        }
        if (!joined) {
            joined = new_shape(shape->id);
            SCRATCH_PUSH(&shapes, joined);
        }
        mesh_add_all(&joined->mesh, shape->mesh, 1);
    }
    if (joined)
        set_mesh(joined, joined->mesh);
    return shapes;
}
