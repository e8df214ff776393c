#include "model/takeoff/body.h"

#include "model/entities/limits.h"
#include "model/entities/relations.h"
#include "model/takeoff/forms.h"
#include "model/takeoff/geometry/curves.h"
#include "model/takeoff/geometry/dimensions.h"
#include "model/takeoff/geometry/representations.h"

static const struct relation projects = {IfcRelProjectsElement, ATTR_RelatingElement,
                                         ATTR_RelatedFeatureElement};

/* In the product's own coordinates and the model's units. */
struct reading {
    struct geometry *geometry;
    entity_id product;
    struct blank blank;
    const struct shape *surface; /* one that encloses nothing, or NULL */
    double bar_volume, bar_length;
};

/* The product itself; or, if it has no body and all its parts are layers, those. */
static struct id_list carriers_of(const struct graph *graph, entity_id product)
{
    struct id_list carriers = {0};
    if (representation_body(graph, product)) {
        SCRATCH_PUSH(&carriers, product);
        return carriers;
    }
    struct id_list parts = relation_related(graph, &aggregates, product);
    for (size_t i = 0; i < parts.count; i++) {
        if (graph_type(graph, parts.items[i]) != IfcBuildingElementPart ||
            !representation_body(graph, parts.items[i]))
            return carriers;
    }
    return parts;
}

bool body_is_own(const struct graph *graph, entity_id product)
{
    return representation_body(graph, product);
}

bool body_exists(const struct graph *graph, entity_id product)
{
    return carriers_of(graph, product).count;
}

struct id_list body_openings(const struct graph *graph, entity_id product)
{
    struct id_list openings = {0};
    for (int depth = 0; graph_is_a(graph, product, IfcElement) && depth < NESTING_MAX_DEPTH;
         depth++) {
        id_list_add_all(&openings, relation_related(graph, &voids_element, product));
        product = id_list_first(relation_relating(graph, &aggregates, product));
    }
    return id_list_distinct(openings);
}

/* An opening without a body has been cut out already, as in the reference view. */
static struct shapes shapes_of(struct reading *reading, entity_id product)
{
    struct geometry *geometry = reading->geometry;
    entity_id representation = representation_body(geometry->graph, product);
    if (!representation || !geometry_spend(geometry, 16))
        return (struct shapes){0};
    struct frame frame = product == reading->product
                             ? FRAME_IDENTITY
                             : geometry_product_frame(geometry, product, reading->product);
    return representation_shapes(geometry, representation, &frame);
}

static void add_uncut(const struct shape *shape, struct shapes *uncut)
{
    while (shape->kind == SHAPE_DIFFERENCE || shape->kind == SHAPE_INTERSECTION)
        shape = shape->first;
    if (shape->kind == SHAPE_UNION) {
        add_uncut(shape->first, uncut);
        add_uncut(shape->second, uncut);
    } else if (shape->mesh.count) {
        SCRATCH_PUSH(uncut, shape);
    }
}

static void add_carrier(struct reading *reading, entity_id carrier)
{
    struct geometry *geometry = reading->geometry;
    struct shapes shapes = shapes_of(reading, carrier);
    struct id_list openings = body_openings(geometry->graph, carrier);
    struct solid solid = {0};
    for (size_t i = 0; i < shapes.count && !geometry->fault.text; i++) {
        const struct shape *shape = shapes.items[i];
        add_uncut(shape, &reading->blank.shapes);
        if (shape->kind == SHAPE_SURFACE) {
            reading->surface = shape;
        } else if (shape->kind == SHAPE_BAR &&
                   !relation_related(geometry->graph, &voids_element, carrier).count) {
            reading->bar_volume += shape->volume;
            reading->bar_length += shape->length;
        } else {
            solid_add(&solid, solid_of(geometry, shape), 1);
        }
    }
    struct id_list projections = relation_related(geometry->graph, &projects, carrier);
    for (size_t i = 0; i < projections.count; i++) {
        struct shapes added = shapes_of(reading, projections.items[i]);
        for (size_t j = 0; j < added.count; j++) {
            add_uncut(added.items[j], &reading->blank.shapes);
            solid = solid_subtract(geometry, solid, added.items[j]);
            solid_add(&solid, solid_of(geometry, added.items[j]), 1);
        }
    }
    for (size_t i = 0; i < openings.count && solid.count; i++) {
        struct shapes cuts = shapes_of(reading, openings.items[i]);
        for (size_t j = 0; j < cuts.count; j++)
            solid = solid_subtract(geometry, solid, cuts.items[j]);
    }
    solid_add(&reading->blank.cut, solid, 1);
}

/* A curve with no points if the product has no axis that can be read. */
static struct curve axis_of(const struct reading *reading)
{
    const struct graph *graph = reading->geometry->graph;
    struct id_list items =
        graph_members(graph, representation_axis(graph, reading->product), ATTR_Items);
    struct geometry attempt = *reading->geometry;
    struct curve axis = curve_read(&attempt, items.count == 1 ? items.items[0] : 0);
    reading->geometry->steps_left = attempt.steps_left;
    return attempt.fault.text || !(axis.length > 0) ? (struct curve){.length = NAN} : axis;
}

/* The axis of the box that is nearest to upright in the world. */
static size_t upright_axis(const struct reading *reading, double *nearness)
{
    struct geometry attempt = *reading->geometry;
    struct frame world = geometry_product_frame(&attempt, reading->product, 0);
    struct point up = {world.x.z, world.y.z, world.z.z};
    if (attempt.fault.text)
        up = FRAME_IDENTITY.z;
    size_t axis = box_axis_along(&reading->blank.box, up);
    *nearness = fabs(point_dot(reading->blank.box.axes[axis], up));
    return axis;
}

/* A wall is thin across its axis; without one, in the shorter of its level directions. */
static void measure_wall(const struct reading *reading, struct body *body)
{
    const struct box *box = &reading->blank.box;
    struct curve axis = axis_of(reading);
    double nearness = 0;
    size_t height = upright_axis(reading, &nearness);
    size_t length = height == 2 ? 1 : 2;
    if (axis.points.count) {
        struct point run =
            point_subtract(axis.points.items[axis.points.count - 1], axis.points.items[0]);
        if (box_axis_along(box, run) != height)
            length = box_axis_along(box, run);
    }
    body->area = blank_face(reading->geometry, &reading->blank, 3 - height - length);
    body->length = axis.length;
    if (isnan(axis.length) && !isnan(body->area))
        body->length = solid_extent(reading->geometry, reading->blank.cut, box->axes[length]);
}

/* A strip of floor may be narrower than it is thick. */
static size_t thickness_axis(const struct reading *reading, enum form form)
{
    const struct box *box = &reading->blank.box;
    double nearness = 0;
    size_t upright = form == FORM_SHEET ? 0 : upright_axis(reading, &nearness);
    bool is_level = nearness > 0.98 && box_side(box, upright) <= 4 * box_side(box, 0);
    return is_level || form == FORM_SPACE ? upright : 0;
}

/* A section runs the way that it is swept. A plain block may be swept across its length, as a
 * footing is, and so runs along its longest side. */
static double length_of(const struct reading *reading, enum form form)
{
    const struct blank *blank = &reading->blank;
    const struct shape *first = blank->shapes.items[0];
    if (blank->shapes.count == 1 && first->length > 0)
        return first->length;
    struct point direction = blank->box.axes[2];
    double slenderness = point_length(first->sweep) / box_side(&blank->box, 2);
    bool is_footing = graph_is_a(reading->geometry->graph, reading->product, IfcFooting);
    bool is_swept_along =
        first->is_section || (!is_footing && slenderness >= (form == FORM_UPRIGHT ? 0.25 : 0.6));
    if (blank->shapes.count == 1 && first->base.count && is_swept_along)
        direction = point_unit(first->sweep);
    double length = blank_length(reading->geometry, blank, direction);
    return isnan(length) ? axis_of(reading).length : length;
}

static void measure_by_form(const struct reading *reading, enum form form, struct body *body)
{
    if (form == FORM_WALL)
        measure_wall(reading, body);
    else if (form == FORM_SLAB || form == FORM_SHEET || form == FORM_SPACE)
        body->area = blank_face(reading->geometry, &reading->blank, thickness_axis(reading, form));
    else if (form == FORM_LINEAR || form == FORM_UPRIGHT)
        body->length = length_of(reading, form);
}

/* One flat surface with no thickness, as a ceiling may be, has an area all the same. */
static double area_of_surface(const struct reading *reading)
{
    const struct blank *blank = &reading->blank;
    struct point sum = {0};
    for (size_t i = 0; i < reading->surface->mesh.count; i++)
        sum = point_add(sum, loop_area(reading->surface->mesh.items[i].loop));
    bool is_plain = blank->shapes.count == 1 &&
                    point_length(sum) > 0.9999 * mesh_surface(reading->surface->mesh) &&
                    !body_openings(reading->geometry->graph, reading->product).count;
    return is_plain ? point_length(sum) : NAN;
}

static void measure_solid(const struct reading *reading, enum form form, struct body *body)
{
    struct shapes uncut = reading->blank.shapes;
    body->volume = solid_volume(reading->blank.cut) + reading->bar_volume;
    body->gross_volume = reading->bar_volume;
    body->gross_surface = 0;
    for (size_t i = 0; i < uncut.count; i++) {
        body->gross_volume += uncut.items[i]->volume;
        body->gross_surface += mesh_surface(uncut.items[i]->mesh);
    }
    if (!(body->volume > 1e-9 * body->gross_volume))
        geometry_fail(reading->geometry, 0, "has no volume");
    else if (!uncut.count && (form == FORM_LINEAR || form == FORM_UPRIGHT))
        body->length = reading->bar_length;
    else if (reading->bar_volume == 0)
        measure_by_form(reading, form, body);
}

static double positive(double number)
{
    return number > 0 && isfinite(number) ? number : NAN;
}

static struct body in_metres(struct body body, double metres)
{
    body.volume = positive(body.volume * pow(metres, 3));
    body.gross_volume = positive(body.gross_volume * pow(metres, 3));
    body.area = positive(body.area * metres * metres);
    body.gross_surface = positive(body.gross_surface * metres * metres);
    body.length = positive(body.length * metres);
    for (size_t i = 0; i < 3; i++)
        body.sides[i] *= metres;
    return body;
}

struct body body_measure(struct geometry *geometry, entity_id product)
{
    struct reading reading = {.geometry = geometry, .product = product};
    struct id_list carriers = carriers_of(geometry->graph, product);
    enum form form = form_of(geometry->graph, product);
    struct body body = BODY_NONE;
    for (size_t i = 0; i < carriers.count; i++)
        add_carrier(&reading, carriers.items[i]);
    if (!geometry->fault.text && reading.blank.shapes.count) {
        reading.blank.box = box_around(reading.blank.shapes);
        for (size_t i = 0; i < 3 && reading.bar_volume == 0; i++)
            body.sides[i] = box_side(&reading.blank.box, i);
    }
    if (carriers.count && !geometry->fault.text && !reading.surface)
        measure_solid(&reading, form, &body);
    if (geometry->fault.text)
        body = BODY_NONE;
    else if (reading.surface && (form == FORM_SLAB || form == FORM_SHEET || form == FORM_WALL))
        body.area = area_of_surface(&reading);
    if (reading.surface)
        solid_of(geometry, reading.surface); /* for its fault */
    body.exists = carriers.count;
    body.fault = geometry->fault;
    return in_metres(body, geometry->metres);
}

entity_id body_shared_map(const struct graph *graph, entity_id product)
{
    enum form form = form_of(graph, product);
    struct id_list items = graph_members(graph, representation_body(graph, product), ATTR_Items);
    if (items.count != 1 || form == FORM_WALL || form == FORM_SLAB || form == FORM_SPACE ||
        representation_axis(graph, product) || body_openings(graph, product).count ||
        relation_related(graph, &projects, product).count)
        return 0;
    entity_id target = graph_reference(graph, items.items[0], ATTR_MappingTarget);
    static const ifc_attribute scales[] = {ATTR_Scale, ATTR_Scale2, ATTR_Scale3};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        double scale = 1;
        value_number(graph_get(graph, target, scales[i]), &scale);
        if (scale != 1)
            return 0;
    }
    return graph_reference(graph, items.items[0], ATTR_MappingSource);
}
