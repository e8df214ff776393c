/* Each section is a table of corners, any of which may be rounded. */
#include "model/takeoff/geometry/sections.h"

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/takeoff/geometry/curves.h"

struct corner {
    double x, y, radius;
};

struct section {
    struct geometry *geometry;
    entity_id id;
    struct mesh profile;
};

static double size(struct section *section, ifc_attribute attribute)
{
    return geometry_size(section->geometry, section->id, attribute);
}

static double optional(struct section *section, ifc_attribute attribute)
{
    return fmax(geometry_number(section->geometry, section->id, attribute, 0), 0);
}

/* The rise of a sloping face, for each unit along it. */
static double slope(struct section *section, ifc_attribute attribute)
{
    double angle = optional(section, attribute) * section->geometry->radians;
    if (angle > M_PI / 4)
        geometry_fail(section->geometry, section->id, "has a slope of more than 45 degrees");
    return tan(angle);
}

static void require_level(struct section *section, ifc_attribute attribute)
{
    if (optional(section, attribute) > 0)
        geometry_fail(section->geometry, section->id, "has sloping faces, which are not measured");
}

static void require_fit(struct section *section, bool fits)
{
    if (!fits)
        geometry_fail(section->geometry, section->id, "is thicker than it is wide");
}

static struct point place_of(struct corner corner)
{
    return (struct point){corner.x, corner.y, 0};
}

/* The arc that touches both edges of a corner. */
static void add_rounded(struct points *loop, struct corner before, struct corner corner,
                        struct corner after)
{
    struct point here = place_of(corner);
    struct point in = point_unit(point_subtract(here, place_of(before)));
    struct point out = point_unit(point_subtract(place_of(after), here));
    double turn = atan2(point_cross(in, out).z, point_dot(in, out));
    if (corner.radius <= 0 || fabs(turn) < 1e-9 || fabs(turn) > 3) {
        SCRATCH_PUSH(loop, here);
        return;
    }
    struct point start = point_subtract(here, point_scale(in, corner.radius * tan(fabs(turn) / 2)));
    struct point inward =
        point_scale((struct point){-in.y, in.x, 0}, copysign(corner.radius, turn));
    struct frame circle = {.x = point_scale(inward, -1),
                           .y = point_scale(in, corner.radius),
                           .origin = point_add(start, inward)};
    arc_add(loop, &circle, 0, fabs(turn));
}

static void add_corners(struct section *section, const struct corner *corners, size_t count,
                        bool is_hole)
{
    struct points loop = {0};
    for (size_t i = 0; i < count; i++)
        add_rounded(&loop, corners[(i + count - 1) % count], corners[i], corners[(i + 1) % count]);
    mesh_add(&section->profile, loop, is_hole);
}

/* One half of an outline, which is continued by its image under those factors. */
static void add_halves(struct section *section, const struct corner *half, size_t count,
                       struct point factors)
{
    struct corner *corners = scratch(2 * count * sizeof *corners);
    bool is_mirrored = factors.x * factors.y < 0;
    for (size_t i = 0; i < count; i++) {
        corners[i] = half[i];
        corners[is_mirrored ? 2 * count - 1 - i : count + i] =
            (struct corner){half[i].x * factors.x, half[i].y * factors.y, half[i].radius};
    }
    add_corners(section, corners, 2 * count, false);
}

static const struct point left_and_right = {-1, 1, 0};
static const struct point top_and_bottom = {1, -1, 0};
static const struct point half_turn = {-1, -1, 0};

static void add_box(struct section *section, double x, double y, double radius, bool is_hole)
{
    radius = fmin(radius, fmin(x, y));
    const struct corner corners[] = {
        {-x, -y, radius}, {x, -y, radius}, {x, y, radius}, {-x, y, radius}};
    add_corners(section, corners, COUNT_OF(corners), is_hole);
}

static void add_rectangle(struct section *section)
{
    double x = size(section, ATTR_XDim) / 2;
    double y = size(section, ATTR_YDim) / 2;
    double wall = optional(section, ATTR_WallThickness);
    double radius =
        optional(section, ATTR_RoundingRadius) + optional(section, ATTR_OuterFilletRadius);
    add_box(section, x, y, radius, false);
    if (wall > 0 && wall < fmin(x, y))
        add_box(section, x - wall, y - wall, optional(section, ATTR_InnerFilletRadius), true);
}

static void add_oval(struct section *section, double x, double y, bool is_hole)
{
    struct points loop = {0};
    arc_add(&loop, &(struct frame){.x = {x, 0, 0}, .y = {0, y, 0}}, 0, 2 * M_PI);
    mesh_add(&section->profile, loop, is_hole);
}

static void add_circle(struct section *section)
{
    double radius = size(section, ATTR_Radius);
    double wall = optional(section, ATTR_WallThickness);
    add_oval(section, radius, radius, false);
    if (wall > 0 && wall < radius)
        add_oval(section, radius - wall, radius - wall, true);
}

static void add_ellipse(struct section *section)
{
    add_oval(section, size(section, ATTR_SemiAxis1), size(section, ATTR_SemiAxis2), false);
}

static void add_trapezium(struct section *section)
{
    double x = size(section, ATTR_BottomXDim) / 2;
    double y = size(section, ATTR_YDim) / 2;
    double left = geometry_number(section->geometry, section->id, ATTR_TopXOffset, 0) - x;
    double right = left + size(section, ATTR_TopXDim);
    double shift = (fmin(-x, left) + fmax(x, right)) / 2;
    const struct corner corners[] = {
        {-x - shift, -y, 0}, {x - shift, -y, 0}, {right - shift, y, 0}, {left - shift, y, 0}};
    add_corners(section, corners, COUNT_OF(corners), false);
}

/* One flange of an I, on one side of its web. */
struct flange {
    double x, thickness, fillet, edge, slope;
};

/* A sloping flange has its thickness at a quarter of its width, as in the steel tables. */
static void add_flanges(struct section *section, struct flange bottom, struct flange top)
{
    double y = size(section, ATTR_OverallDepth) / 2;
    double web = size(section, ATTR_WebThickness) / 2;
    require_fit(section, web <= fmin(bottom.x, top.x) && bottom.thickness + top.thickness <= 2 * y);
    const struct corner half[] = {
        {bottom.x, -y, 0},
        {bottom.x, -y + bottom.thickness - bottom.slope * bottom.x / 2, bottom.edge},
        {web, -y + bottom.thickness + bottom.slope * (bottom.x / 2 - web), bottom.fillet},
        {web, y - top.thickness - top.slope * (top.x / 2 - web), top.fillet},
        {top.x, y - top.thickness + top.slope * top.x / 2, top.edge},
        {top.x, y, 0},
    };
    add_halves(section, half, COUNT_OF(half), left_and_right);
}

static void add_i(struct section *section)
{
    struct flange flange = {
        size(section, ATTR_OverallWidth) / 2, size(section, ATTR_FlangeThickness),
        optional(section, ATTR_FilletRadius), optional(section, ATTR_FlangeEdgeRadius),
        slope(section, ATTR_FlangeSlope)};
    add_flanges(section, flange, flange);
}

static void add_asymmetric_i(struct section *section)
{
    struct flange bottom = {
        size(section, ATTR_BottomFlangeWidth) / 2, size(section, ATTR_BottomFlangeThickness),
        optional(section, ATTR_BottomFlangeFilletRadius),
        optional(section, ATTR_BottomFlangeEdgeRadius), slope(section, ATTR_BottomFlangeSlope)};
    struct flange top = {
        size(section, ATTR_TopFlangeWidth) / 2,
        geometry_number(section->geometry, section->id, ATTR_TopFlangeThickness, bottom.thickness),
        optional(section, ATTR_TopFlangeFilletRadius), optional(section, ATTR_TopFlangeEdgeRadius),
        slope(section, ATTR_TopFlangeSlope)};
    add_flanges(section, bottom, top);
}

static void add_l(struct section *section)
{
    double y = size(section, ATTR_Depth) / 2;
    double x = geometry_number(section->geometry, section->id, ATTR_Width, 2 * y) / 2;
    double leg = size(section, ATTR_Thickness);
    double edge = optional(section, ATTR_EdgeRadius);
    require_level(section, ATTR_LegSlope);
    require_fit(section, leg <= 2 * fmin(x, y));
    const struct corner corners[] = {
        {-x, -y, 0},        {x, -y, 0},
        {x, leg - y, edge}, {leg - x, leg - y, optional(section, ATTR_FilletRadius)},
        {leg - x, y, edge}, {-x, y, 0},
    };
    add_corners(section, corners, COUNT_OF(corners), false);
}

static void add_t(struct section *section)
{
    double x = size(section, ATTR_FlangeWidth) / 2;
    double y = size(section, ATTR_Depth) / 2;
    double web = size(section, ATTR_WebThickness) / 2;
    double flange = size(section, ATTR_FlangeThickness);
    require_level(section, ATTR_WebSlope);
    require_level(section, ATTR_FlangeSlope);
    require_fit(section, web <= x && flange <= 2 * y);
    const struct corner half[] = {
        {web, -y, optional(section, ATTR_WebEdgeRadius)},
        {web, y - flange, optional(section, ATTR_FilletRadius)},
        {x, y - flange, optional(section, ATTR_FlangeEdgeRadius)},
        {x, y, 0},
    };
    add_halves(section, half, COUNT_OF(half), left_and_right);
}

/* A sloping flange has its thickness at half its width. */
static void add_u(struct section *section)
{
    double x = size(section, ATTR_FlangeWidth) / 2;
    double y = size(section, ATTR_Depth) / 2;
    double web = size(section, ATTR_WebThickness);
    double flange = size(section, ATTR_FlangeThickness);
    double rise = slope(section, ATTR_FlangeSlope);
    require_fit(section, web <= 2 * x && flange <= y);
    const struct corner half[] = {
        {-x, -y, 0},
        {x, -y, 0},
        {x, flange - y - rise * x, optional(section, ATTR_EdgeRadius)},
        {web - x, flange - y + rise * (x - web), optional(section, ATTR_FilletRadius)},
    };
    add_halves(section, half, COUNT_OF(half), top_and_bottom);
}

static void add_c(struct section *section)
{
    double x = size(section, ATTR_Width) / 2;
    double y = size(section, ATTR_Depth) / 2;
    double wall = size(section, ATTR_WallThickness);
    double girth = size(section, ATTR_Girth);
    double inner = optional(section, ATTR_InternalFilletRadius);
    double outer = inner > 0 ? inner + wall : 0;
    require_fit(section, wall <= fmin(x, y) && girth <= y);
    const struct corner half[] = {
        {-x, -y, outer},
        {x, -y, outer},
        {x, girth - y, 0},
        {x - wall, girth - y, 0},
        {x - wall, wall - y, inner},
        {wall - x, wall - y, inner},
    };
    add_halves(section, half, COUNT_OF(half), top_and_bottom);
}

static void add_z(struct section *section)
{
    double y = size(section, ATTR_Depth) / 2;
    double web = size(section, ATTR_WebThickness) / 2;
    double x = size(section, ATTR_FlangeWidth) - web;
    double flange = size(section, ATTR_FlangeThickness);
    require_fit(section, web <= x && flange <= y);
    const struct corner half[] = {
        {-web, -y, 0},
        {x, -y, 0},
        {x, flange - y, optional(section, ATTR_EdgeRadius)},
        {web, flange - y, optional(section, ATTR_FilletRadius)},
    };
    add_halves(section, half, COUNT_OF(half), half_turn);
}

struct mesh section_read(struct geometry *geometry, entity_id id)
{
    static const struct {
        ifc_type class;
        void (*add)(struct section *section);
    } forms[] = {
        {IfcRectangleProfileDef, add_rectangle},
        {IfcCircleProfileDef, add_circle},
        {IfcEllipseProfileDef, add_ellipse},
        {IfcTrapeziumProfileDef, add_trapezium},
        {IfcAsymmetricIShapeProfileDef, add_asymmetric_i},
        {IfcIShapeProfileDef, add_i},
        {IfcLShapeProfileDef, add_l},
        {IfcTShapeProfileDef, add_t},
        {IfcUShapeProfileDef, add_u},
        {IfcCShapeProfileDef, add_c},
        {IfcZShapeProfileDef, add_z},
    };
    struct section section = {.geometry = geometry, .id = id};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (graph_is_a(geometry->graph, id, forms[i].class)) {
            forms[i].add(&section);
            return section.profile;
        }
    }
    geometry_refuse(geometry, id);
    return section.profile;
}
