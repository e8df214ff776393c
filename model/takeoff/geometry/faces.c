#include "model/takeoff/geometry/faces.h"

#include "model/base/arena.h"

/* The polygons from `first` on are one face. Files mislabel the outline and get the sense of holes
 * wrong, so the largest is taken for the outline, and the others are made to run against it. */
static void mark_holes(struct mesh *mesh, size_t first)
{
    if (mesh->count < first + 2)
        return;
    size_t outline = first;
    struct point normal = {0};
    for (size_t i = first; i < mesh->count; i++) {
        struct point area = loop_area(mesh->items[i].loop);
        if (point_length(area) > point_length(normal)) {
            outline = i;
            normal = area;
        }
    }
    for (size_t i = first; i < mesh->count; i++) {
        mesh->items[i].is_hole = i != outline;
        if (i != outline && point_dot(loop_area(mesh->items[i].loop), normal) > 0)
            points_reverse(mesh->items[i].loop);
    }
}

static bool is_straight(const struct graph *graph, entity_id edge)
{
    entity_id curve = graph_reference(graph, edge, ATTR_EdgeGeometry);
    return !curve || graph_type(graph, curve) == IfcLine ||
           (graph_type(graph, curve) == IfcPolyline &&
            graph_members(graph, curve, ATTR_Points).count == 2);
}

static struct points read_edge_loop(struct geometry *geometry, entity_id id)
{
    const struct graph *graph = geometry->graph;
    struct id_list edges = graph_members(graph, id, ATTR_EdgeList);
    struct points loop = {0};
    for (size_t i = 0; i < edges.count && geometry_spend(geometry, 4); i++) {
        entity_id edge = graph_reference(graph, edges.items[i], ATTR_EdgeElement);
        bool is_reversed = geometry_is_false(geometry, edges.items[i], ATTR_Orientation);
        entity_id vertex =
            graph_reference(graph, edge, is_reversed ? ATTR_EdgeEnd : ATTR_EdgeStart);
        if (!is_straight(graph, edge))
            geometry_fail(geometry, edge, "is curved");
        SCRATCH_PUSH(&loop,
                     geometry_point(geometry, graph_reference(graph, vertex, ATTR_VertexGeometry)));
    }
    return loop;
}

static struct points read_bound(struct geometry *geometry, entity_id bound,
                                const struct frame *frame)
{
    const struct graph *graph = geometry->graph;
    entity_id id = graph_reference(graph, bound, ATTR_Bound);
    struct points loop = {0};
    if (graph_type(graph, id) == IfcPolyLoop)
        loop = geometry_points(geometry, id, ATTR_Polygon);
    else if (graph_type(graph, id) == IfcEdgeLoop)
        loop = read_edge_loop(geometry, id);
    else
        geometry_refuse(geometry, id);
    for (size_t i = 0; i < loop.count; i++)
        loop.items[i] = frame_point(frame, loop.items[i]);
    if (geometry_is_false(geometry, bound, ATTR_Orientation))
        points_reverse(loop);
    return loop;
}

static struct mesh read_shell(struct geometry *geometry, entity_id id, const struct frame *frame)
{
    const struct graph *graph = geometry->graph;
    struct id_list faces = graph_members(graph, id, ATTR_CfsFaces);
    struct mesh mesh = {0};
    for (size_t i = 0; i < faces.count && geometry_spend(geometry, 2); i++) {
        entity_id surface = graph_reference(graph, faces.items[i], ATTR_FaceSurface);
        if (surface && graph_type(graph, surface) != IfcPlane)
            geometry_fail(geometry, surface, "is curved");
        struct id_list bounds = graph_members(graph, faces.items[i], ATTR_Bounds);
        size_t first = mesh.count;
        for (size_t j = 0; j < bounds.count && !geometry->fault.text; j++)
            mesh_add(&mesh, read_bound(geometry, bounds.items[j], frame), false);
        mark_holes(&mesh, first);
    }
    return mesh;
}

/* `lists` has a list of point numbers for each polygon. */
static void add_indexed(struct geometry *geometry, entity_id owner, struct points all,
                        struct value lists, struct mesh *mesh)
{
    for (size_t i = 0; lists.kind == VALUE_LIST && i < lists.count && geometry_spend(geometry, 1);
         i++)
        mesh_add(mesh, geometry_pick(geometry, owner, all, lists.items[i]), false);
}

static struct mesh read_face_set(struct geometry *geometry, entity_id id, const struct frame *frame)
{
    const struct graph *graph = geometry->graph;
    struct points all = frame_points(
        frame, geometry_point_list(geometry, graph_reference(graph, id, ATTR_Coordinates)));
    struct value order = graph_get(graph, id, ATTR_PnIndex);
    if (order.kind == VALUE_LIST && order.count && order.items[0].kind == VALUE_INTEGER)
        all = geometry_pick(geometry, id, all, order);
    struct mesh mesh = {0};
    add_indexed(geometry, id, all, graph_get(graph, id, ATTR_CoordIndex), &mesh);
    struct id_list faces = graph_members(graph, id, ATTR_Faces);
    for (size_t i = 0; i < faces.count && geometry_spend(geometry, 1); i++) {
        entity_id face = faces.items[i];
        size_t first = mesh.count;
        mesh_add(&mesh, geometry_pick(geometry, face, all, graph_get(graph, face, ATTR_CoordIndex)),
                 false);
        add_indexed(geometry, face, all, graph_get(graph, face, ATTR_InnerCoordIndices), &mesh);
        mark_holes(&mesh, first);
    }
    return mesh;
}

struct mesh faces_read(struct geometry *geometry, entity_id id, const struct frame *frame)
{
    struct mesh mesh = {0};
    if (graph_is_a(geometry->graph, id, IfcConnectedFaceSet))
        mesh = read_shell(geometry, id, frame);
    else if (graph_is_a(geometry->graph, id, IfcTessellatedFaceSet))
        mesh = read_face_set(geometry, id, frame);
    else
        geometry_refuse(geometry, id);
    return geometry->fault.text ? (struct mesh){0} : mesh;
}
