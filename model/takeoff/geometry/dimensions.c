#include "model/takeoff/geometry/dimensions.h"

#include "model/base/memory.h"

double box_side(const struct box *box, size_t axis)
{
    return box->ranges[axis].high - box->ranges[axis].low;
}

size_t box_axis_along(const struct box *box, struct point direction)
{
    size_t best = 0;
    for (size_t i = 1; i < 3; i++) {
        if (fabs(point_dot(box->axes[i], direction)) > fabs(point_dot(box->axes[best], direction)))
            best = i;
    }
    return best;
}

static struct bounds range_of(struct shapes shapes, struct point direction)
{
    struct bounds range = BOUNDS_EMPTY;
    for (size_t i = 0; i < shapes.count; i++)
        mesh_extend_bounds(shapes.items[i]->mesh, direction, &range);
    return range;
}

static void order_sides(struct box *box, size_t a, size_t b)
{
    if (box_side(box, a) <= box_side(box, b))
        return;
    struct box before = *box;
    box->axes[a] = before.axes[b];
    box->axes[b] = before.axes[a];
    box->ranges[a] = before.ranges[b];
    box->ranges[b] = before.ranges[a];
}

static struct box box_in(struct shapes shapes, struct frame frame)
{
    struct box box = {.axes = {frame.x, frame.y, frame.z}};
    for (size_t i = 0; i < 3; i++)
        box.ranges[i] = range_of(shapes, box.axes[i]);
    order_sides(&box, 0, 1);
    order_sides(&box, 1, 2);
    order_sides(&box, 0, 1);
    return box;
}

/* Half its surface, which unlike its volume tells flat boxes apart too. */
static double box_size(const struct box *box)
{
    return box_side(box, 0) * (box_side(box, 1) + box_side(box, 2)) +
           box_side(box, 1) * box_side(box, 2);
}

static struct points largest_face(struct shapes shapes)
{
    struct points largest = {0};
    double most = 0;
    for (size_t i = 0; i < shapes.count; i++) {
        struct mesh mesh = shapes.items[i]->mesh;
        for (size_t j = 0; j < mesh.count; j++) {
            double area = point_length(loop_area(mesh.items[j].loop));
            if (area > most) {
                most = area;
                largest = mesh.items[j].loop;
            }
        }
    }
    return largest;
}

/* Tries the product's own axes, and boxes that lie on the largest face, along its longest edges. */
struct box box_around(struct shapes shapes)
{
    struct box best = box_in(shapes, FRAME_IDENTITY);
    struct points face = largest_face(shapes);
    double longest = INFINITY;
    for (int attempt = 0; attempt < 3 && face.count; attempt++) {
        struct point edge = {0};
        for (size_t i = 0; i < face.count; i++) {
            struct point next = point_subtract(face.items[(i + 1) % face.count], face.items[i]);
            if (point_length(next) > point_length(edge) && point_length(next) < 0.999 * longest)
                edge = next;
        }
        longest = point_length(edge);
        if (longest == 0)
            break;
        struct box box = box_in(shapes, frame_upright((struct point){0}, loop_area(face), edge));
        if (box_size(&box) < 0.999999 * box_size(&best))
            best = box;
    }
    return best;
}

static struct plane plane_at(struct point direction, struct bounds range, double share)
{
    return (struct plane){direction, range.low + share * (range.high - range.low)};
}

static double uncut_section(struct geometry *geometry, struct shapes shapes, struct plane plane)
{
    double sum = 0;
    for (size_t i = 0;
         i < shapes.count && geometry_spend(geometry, shapes.items[i]->mesh.count / 4); i++)
        sum += mesh_section(shapes.items[i]->mesh, plane);
    return sum;
}

static double uncut_volume(struct shapes shapes)
{
    double sum = 0;
    for (size_t i = 0; i < shapes.count; i++)
        sum += shapes.items[i]->volume;
    return sum;
}

/* The area of the faces that look along a direction or against it, within ten degrees. */
static double area_facing(struct mesh mesh, struct point direction)
{
    double sum = 0;
    for (size_t i = 0; i < mesh.count; i++) {
        struct point area = loop_area(mesh.items[i].loop);
        double facing = fabs(point_dot(area, direction));
        if (facing > 0.985 * point_length(area))
            sum += mesh.items[i].is_hole ? -facing : facing;
    }
    return sum;
}

/* A flat solid fills at least half of its widest section times its thickness, and has two faces of
 * about that section's size. One that is curved, folded or turns a corner has not. */
static bool is_flat(const struct blank *blank, size_t axis, double widest)
{
    double all_faces = 0;
    for (size_t i = 0; i < blank->shapes.count; i++) {
        double faces = area_facing(blank->shapes.items[i]->mesh, blank->box.axes[axis]);
        if (faces > 2.4 * widest)
            return false;
        all_faces += faces;
    }
    double fill = uncut_volume(blank->shapes) / (widest * box_side(&blank->box, axis));
    return all_faces >= 0.9 * widest && fill >= 0.45 && fill <= 1.1;
}

/* The face is the section in the middle plane, as the standard has it for a wall. Layers often meet
 * just there, so the mean of two planes beside it is taken. Where the middle is hollow, the widest
 * section stands in. */
double blank_face(struct geometry *geometry, const struct blank *blank, size_t axis)
{
    static const double shares[] = {0.487, 0.513, 0.011, 0.989, 0.243, 0.757};
    struct plane planes[COUNT_OF(shares)];
    double sections[COUNT_OF(shares)];
    size_t widest = 0;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        planes[i] = plane_at(blank->box.axes[axis], blank->box.ranges[axis], shares[i]);
        sections[i] = uncut_section(geometry, blank->shapes, planes[i]);
        if (sections[i] > sections[widest])
            widest = i;
    }
    if (!is_flat(blank, axis, sections[widest]))
        return NAN;
    double most = solid_section(geometry, blank->cut, planes[widest]);
    double middle = (solid_section(geometry, blank->cut, planes[0]) +
                     solid_section(geometry, blank->cut, planes[1])) /
                    2;
    bool is_hollow = sections[0] + sections[1] < 1.4 * sections[widest];
    return is_hollow ? most : middle;
}

static bool has_edge_along(struct shapes shapes, struct point direction, double least)
{
    for (size_t i = 0; i < shapes.count; i++) {
        struct mesh mesh = shapes.items[i]->mesh;
        for (size_t j = 0; j < mesh.count; j++) {
            struct points loop = mesh.items[j].loop;
            for (size_t k = 0; k < loop.count; k++) {
                struct point edge = point_subtract(loop.items[(k + 1) % loop.count], loop.items[k]);
                double along = fabs(point_dot(edge, direction));
                if (along >= least && along > 0.9999 * point_length(edge))
                    return true;
            }
        }
    }
    return false;
}

/* A straight solid has an edge along most of it, and about the volume of its middle section over
 * its whole length. A ring, an arc or a bent one has not. */
double blank_length(struct geometry *geometry, const struct blank *blank, struct point direction)
{
    struct bounds range = range_of(blank->shapes, direction);
    double uncut = range.high - range.low;
    double section = uncut_section(geometry, blank->shapes, plane_at(direction, range, 0.487));
    double fill = uncut_volume(blank->shapes) / (section * uncut);
    if (!has_edge_along(blank->shapes, direction, uncut / 2) || !(fill > 0.6 && fill < 1.15))
        return NAN;
    bool is_uncut = solid_volume(blank->cut) >= (1 - 1e-12) * uncut_volume(blank->shapes);
    return is_uncut ? uncut : solid_extent(geometry, blank->cut, direction);
}
