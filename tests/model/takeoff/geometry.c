#include <math.h>

#include "tests/buildings.h"

/* The element E, whose body is #100. */
static void given_shape(const char *class, const char *lines)
{
    given_model(LINES(BUILDING_LINES, element_lines(20, class, "E", "#100"), lines));
}

#define BAR_OF(profile) "#100=IFCEXTRUDEDAREASOLID(#101,#11,#12,5.);\n#101=" profile ";\n"
#define ROUNDED(radius) ((1 - M_PI / 4) * (radius) * (radius))
#define POINTS(list) "#103=IFCCARTESIANPOINTLIST2D((" list "));\n"
#define OUTLINE BAR_OF("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#102)")

TEST(geometry_gives_each_section_its_exact_area)
{
    const struct {
        const char *lines;
        double area;
    } cases[] = {
        {BAR_OF("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.2,0.3)"), 0.06},
        {BAR_OF("IFCROUNDEDRECTANGLEPROFILEDEF(.AREA.,$,$,0.2,0.3,0.05)"),
         0.06 - 4 * ROUNDED(0.05)},
        {BAR_OF("IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,0.2,0.3,0.01,0.01,0.02)"),
         0.06 - 0.18 * 0.28 - 4 * ROUNDED(0.02) + 4 * ROUNDED(0.01)},
        {BAR_OF("IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.1)"), M_PI * 0.01},
        {BAR_OF("IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,0.1,0.01)"), M_PI * (0.01 - 0.0081)},
        {BAR_OF("IFCELLIPSEPROFILEDEF(.AREA.,$,$,0.1,0.2)"), M_PI * 0.02},
        {BAR_OF("IFCTRAPEZIUMPROFILEDEF(.AREA.,$,$,0.4,0.2,0.1,0.3)"), 0.03},
        /* An IPE 300, which the tables give as 53.8 cm2. */
        {BAR_OF("IFCISHAPEPROFILEDEF(.AREA.,$,$,0.15,0.3,0.0071,0.0107,0.015,$,$)"),
         2 * 0.15 * 0.0107 + 0.2786 * 0.0071 + 4 * ROUNDED(0.015)},
        {BAR_OF("IFCASYMMETRICISHAPEPROFILEDEF(.AREA.,$,$,0.2,0.3,0.01,0.02,$,0.1,0.01,$,$,$,$,$)"),
         0.004 + 0.001 + 0.0027},
        {BAR_OF("IFCLSHAPEPROFILEDEF(.AREA.,$,$,0.1,$,0.01,0.012,0.006,$)"),
         0.0019 + ROUNDED(0.012) - 2 * ROUNDED(0.006)},
        {BAR_OF("IFCTSHAPEPROFILEDEF(.AREA.,$,$,0.1,0.2,0.01,0.02,$,$,$,$,$)"), 0.0048},
        {BAR_OF("IFCUSHAPEPROFILEDEF(.AREA.,$,$,0.2,0.1,0.01,0.02,$,$,$)"), 0.0056},
        {BAR_OF("IFCCSHAPEPROFILEDEF(.AREA.,$,$,0.2,0.1,0.01,0.03,$)"), 0.0042},
        {BAR_OF("IFCZSHAPEPROFILEDEF(.AREA.,$,$,0.2,0.1,0.01,0.02,$,$)"), 0.0056},
        {BAR_OF("IFCMIRROREDPROFILEDEF(.AREA.,$,#102,*,$)") //
         "#102=IFCUSHAPEPROFILEDEF(.AREA.,$,$,0.2,0.1,0.01,0.02,$,$,$);\n",
         0.0056},
        {BAR_OF("IFCCENTERLINEPROFILEDEF(.AREA.,$,#102,0.01)") //
         "#102=IFCINDEXEDPOLYCURVE(#103,$,$);\n" POINTS("(0.,0.),(0.2,0.),(0.2,0.1)"),
         0.003},
        {OUTLINE "#102=IFCINDEXEDPOLYCURVE(#103,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,1))),$);\n" //
         POINTS("(0.1,0.),(-0.1,0.),(0.,0.1)"),
         M_PI * 0.005},
        {OUTLINE "#102=IFCCOMPOSITECURVE((#103,#104),.F.);\n"
                 "#103=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#105);\n"
                 "#104=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,#106);\n"
                 "#105=IFCPOLYLINE((#108,#10,#109));\n"
                 "#106=IFCTRIMMEDCURVE(#107,(#108),(IFCPARAMETERVALUE(1.5707963267949)),.F.,"
                 ".PARAMETER.);\n"
                 "#107=IFCCIRCLE(#11,0.1);\n"
                 "#108=IFCCARTESIANPOINT((0.1,0.));\n#109=IFCCARTESIANPOINT((0.,0.1));\n",
         M_PI * 0.0075},
    };
    const char *lines = BUILDING_LINES;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        /* Each case gets ids of its own, by a prefix. */
        struct buffer text = {0};
        for (const char *c = cases[i].lines; *c; c++) {
            buffer_add_char(&text, *c);
            if (*c == '#' && strspn(c + 1, "0123456789") == 3)
                buffer_add_unsigned(&text, i + 1);
        }
        lines = LINES(lines, buffer_to_scratch(&text),
                      element_lines(20 + 5 * (int)i, "IFCBEAM", scratch_format("B%zu", i),
                                    scratch_format("#%zu100", i + 1)));
    }
    given_model(lines);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_measure(scratch_format("B%zu", i), "volume", 5 * cases[i].area, "geometry");
        assert_measure(scratch_format("B%zu", i), "length", 5, "geometry");
    }
}

TEST(geometry_gives_sections_with_sloping_flanges_the_areas_of_the_steel_tables)
{
    given_model(
        LINES(BUILDING_LINES BAR_OF("IFCISHAPEPROFILEDEF(.AREA.,$,$,0.125,0.3,0.0108,0.0162,"
                                    "0.0108,0.0065,0.139)"),
              "#110=IFCEXTRUDEDAREASOLID(#111,#11,#12,5.);\n"
              "#111=IFCUSHAPEPROFILEDEF(.AREA.,$,$,0.2,0.075,0.0085,0.0115,0.0115,0.006,0.08);\n",
              element_lines(20, "IFCBEAM", "IPN300", "#100"),
              element_lines(30, "IFCBEAM", "UPN200", "#110")));
    double square_centimetres = 1e4 / 5;
    double i = json_number_value(at(effective_of("IPN300"), "measures.volume.value"));
    double u = json_number_value(at(effective_of("UPN200"), "measures.volume.value"));
    assert_true(fabs(i * square_centimetres - 69.0) < 0.1);
    assert_true(fabs(u * square_centimetres - 32.2) < 0.1);
}

#define WALL block_lines(100, 0, 0, 0, 5, 0.2, 3)

TEST(geometry_takes_off_openings_once_though_they_overlap_or_reach_outside)
{
    given_shape("IFCWALL",
                LINES(WALL, block_lines(110, 1, -1, 1, 2, 1, 2), opening_lines(30, 20, "#110"),
                      block_lines(120, 1.5, 0, 1, 3, 0.2, 2), opening_lines(40, 20, "#120"),
                      block_lines(130, 4, -1, -1, 6, 1, 2), opening_lines(50, 20, "#130,#130"),
                      block_lines(140, 0, 0.15, 0, 0.5, 1, 1), opening_lines(60, 20, "#140")));
    assert_measure("E", "volume", 0.2 * (15 - 2 - 2) - 0.025, "geometry");
    assert_measure("E", "area", 11, "geometry");
    assert_measure("E", "length", 5, "geometry");
    OK("DELETE /products/code:O50", NULL);
    assert_measure("E", "area", 13, "geometry");
}

TEST(geometry_takes_off_round_and_concave_openings)
{
    given_shape("IFCSLAB",
                LINES(block_lines(100, -5, -5, 0, 5, 5, 0.25), opening_lines(30, 20, "#110"),
                      opening_lines(40, 20, "#120"),
                      "#110=IFCEXTRUDEDAREASOLID(#111,#11,#12,1.);\n"
                      "#111=IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.5);\n"
                      "#120=IFCEXTRUDEDAREASOLID(#121,#11,#12,1.);\n"
                      "#121=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#122);\n"
                      "#122=IFCINDEXEDPOLYCURVE(#123,$,$);\n"
                      "#123=IFCCARTESIANPOINTLIST2D(((4.,2.),(2.,2.),(2.,4.),(1.,4.),(1.,1.),"
                      "(4.,1.),(4.,2.)));\n"));
    assert_measure("E", "area", 100 - M_PI / 4 - 5, "geometry");
    assert_measure("E", "volume", (100 - M_PI / 4 - 5) / 4, "geometry");
}

/* Takes away what is above a plane that falls from 3 at x = 0 by a fifth. */
#define SLOPE(half_space)                                                                          \
    "#100=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#110,#101);\n#101=" half_space ";\n"               \
    "#102=IFCPLANE(#103);\n#103=IFCAXIS2PLACEMENT3D(#104,#105,$);\n"                               \
    "#104=IFCCARTESIANPOINT((0.,0.,3.));\n#105=IFCDIRECTION((0.2,0.,1.));\n"

TEST(geometry_clips_a_gable_by_a_half_space)
{
    given_shape("IFCWALL",
                LINES(block_lines(110, 0, 0, 0, 5, 0.2, 3), SLOPE("IFCHALFSPACESOLID(#102,.F.)")));
    assert_measure("E", "volume", 2.5, "geometry");
    assert_measure("E", "area", 12.5, "geometry");
}

TEST(geometry_clips_only_within_a_half_spaces_boundary)
{
    given_shape("IFCWALL",
                LINES(block_lines(110, 0, 0, 0, 5, 0.2, 3),
                      SLOPE("IFCPOLYGONALBOUNDEDHALFSPACE(#102,.F.,#11,#106)"),
                      "#106=IFCINDEXEDPOLYCURVE(#107,$,$);\n"
                      "#107=IFCCARTESIANPOINTLIST2D(((-1.,-1.),(-1.,1.),(2.,1.),(2.,-1.)));\n"));
    assert_measure("E", "area", 14.6, "geometry");
}

TEST(geometry_gives_a_beam_the_length_that_is_left_of_it)
{
    given_shape("IFCBEAM", LINES("#100=IFCBOOLEANRESULT(.DIFFERENCE.,#110,#120);\n",
                                 block_lines(110, 0, 0, 0, 0.2, 0.3, 6),
                                 block_lines(120, -1, -1, 5.5, 1, 1, 7)));
    assert_measure("E", "length", 5.5, "geometry");
    assert_measure("E", "volume", 0.33, "geometry");
}

#define CUBE_POINTS                                                                                \
    "#101=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(2.,0.,0.),(2.,2.,0.),(0.,2.,0.),(0.,0.,2.),"        \
    "(2.,0.,2.),(2.,2.,2.),(0.,2.,2.)));\n"
#define CUBE_SIDES "(1,2,6),(1,6,5),(2,3,7),(2,7,6),(3,4,8),(3,8,7),(4,1,5),(4,5,8)"
#define FACE_SET(id, triangles) id "=IFCTRIANGULATEDFACESET(#101,$,$,(" triangles "),$);\n"

TEST(geometry_measures_a_mesh_only_if_it_is_closed)
{
    given_model(LINES(BUILDING_LINES CUBE_POINTS //
                          FACE_SET("#110", CUBE_SIDES ",(1,3,2),(1,4,3),(5,6,7),(5,7,8)")
                              FACE_SET("#111", CUBE_SIDES) //
                      FACE_SET("#112", "(1,3,2),(1,4,3),(5,6,7),(5,7,8)")
                          FACE_SET("#113", CUBE_SIDES ",(1,2,3),(1,3,4),(5,7,6),(5,8,7)")
                              FACE_SET("#114", "(1,2,3),(1,3,4)") FACE_SET("#115", "(1,2,9)"),
                      element_lines(20, "IFCFOOTING", "CLOSED", "#110"),
                      element_lines(30, "IFCFOOTING", "TUBE", "#111"),
                      element_lines(40, "IFCFOOTING", "HALVES", "#111,#112"),
                      element_lines(50, "IFCFOOTING", "FLIPPED", "#113"),
                      element_lines(60, "IFCCOVERING", "SHEET", "#114"),
                      element_lines(70, "IFCCOVERING", "BROKEN", "#115")));
    assert_measure("CLOSED", "volume", 8, "geometry");
    assert_measure("HALVES", "volume", 8, "geometry");
    assert_contains(reason_of("TUBE", "volume"), "#111 is not closed");
    assert_contains(reason_of("FLIPPED", "volume"), "the wrong way");
    assert_measure("SHEET", "area", 4, "geometry");
    assert_contains(reason_of("SHEET", "volume"), "not closed");
    assert_contains(reason_of("BROKEN", "volume"), "names a point");
}

TEST(geometry_cuts_by_a_mesh_that_is_not_convex)
{
    /* A cube of 2, with a dent in its top that reaches down to its middle. */
    given_shape("IFCSLAB",
                LINES(block_lines(100, -1, -1, -1, 3, 3, 1.5), opening_lines(30, 20, "#110"),
                      "#110=IFCTRIANGULATEDFACESET(#111,$,$,(" CUBE_SIDES
                      ",(1,3,2),(1,4,3),(5,6,9),(6,7,9),(7,8,9),(8,5,9)),$);\n"
                      "#111=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(2.,0.,0.),(2.,2.,0.),(0.,2.,0.),"
                      "(0.,0.,2.),(2.,0.,2.),(2.,2.,2.),(0.,2.,2.),(1.,1.,1.)));\n"));
    assert_measure("E", "volume", 40 - 6 + 0.5 / 3, "geometry");
}

#define MAPPED(id, transform) id "0=IFCMAPPEDITEM(#110," id "1);\n" id "1=" transform ";\n"

TEST(geometry_follows_mapped_items_with_their_scales_and_mirrors)
{
    given_model(LINES(
        BUILDING_LINES "#110=IFCREPRESENTATIONMAP(#11,#111);\n"
                       "#111=IFCSHAPEREPRESENTATION($,'Body',$,(#100));\n"
                       "#112=IFCDIRECTION((0.,-1.,0.));\n" //
        MAPPED("#20", "IFCCARTESIANTRANSFORMATIONOPERATOR3D($,#112,#10,$,$)")
            MAPPED("#21", "IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,$,#10,2.,$,1.,3.)"),
        block_lines(100, 0, 0, 0, 0.3, 0.3, 3), element_lines(20, "IFCCOLUMN", "A", "#200"),
        element_lines(30, "IFCCOLUMN", "B", "#200"), element_lines(40, "IFCCOLUMN", "C", "#210")));
    assert_measure("A", "volume", 0.27, "geometry");
    assert_measure("B", "length", 3, "geometry");
    assert_measure("C", "volume", 6 * 0.27, "geometry");
    assert_measure("C", "length", 9, "geometry");
}

TEST(geometry_measures_bent_bars_and_revolved_beams_along_their_curves)
{
    given_model(
        LINES(BUILDING_LINES
              "#100=IFCSWEPTDISKSOLID(#101,0.01,$,$,$);\n"
              "#101=IFCINDEXEDPOLYCURVE(#102,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$);\n"
              "#102=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(2.,0.,0.),(3.,0.,1.),(2.,0.,2.)));\n"
              "#110=IFCREVOLVEDAREASOLID(#111,#11,#112,1.5);\n"
              "#111=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.2,0.3);\n"
              "#112=IFCAXIS1PLACEMENT(#113,#114);\n"
              "#113=IFCCARTESIANPOINT((4.,0.,0.));\n#114=IFCDIRECTION((0.,1.,0.));\n",
              element_lines(20, "IFCREINFORCINGBAR", "BAR", "#100"),
              element_lines(30, "IFCBEAM", "ARCH", "#110")));
    assert_measure("BAR", "length", 2 + M_PI, "geometry");
    assert_measure("BAR", "volume", (2 + M_PI) * M_PI * 1e-4, "geometry");
    assert_measure("ARCH", "length", 6, "geometry");
    assert_measure("ARCH", "volume", 0.36, "geometry");
}

TEST(geometry_gives_no_side_or_length_to_a_wall_that_turns_a_corner)
{
    given_shape("IFCWALL", OUTLINE "#102=IFCINDEXEDPOLYCURVE(#103,$,$);\n" POINTS(
                               "(0.,0.),(4.,0.),(4.,0.2),(0.2,0.2),(0.2,3.),(0.,3.)"));
    assert_measure("E", "volume", 6.8, "geometry");
    assert_contains(reason_of("E", "area"), "not flat");
    assert_contains(reason_of("E", "length"), "not straight");
}

TEST(geometry_that_is_cyclic_degenerate_or_huge_gets_a_reason)
{
    static const char *const cases[][2] = {
        {"#100=IFCBOOLEANRESULT(.DIFFERENCE.,#100,#100);\n", "contains itself"},
        {"#100=IFCMAPPEDITEM(#101,$);\n#101=IFCREPRESENTATIONMAP(#11,#22);\n", "contains itself"},
        {BAR_OF("IFCMIRROREDPROFILEDEF(.AREA.,$,#101,*,$)"), "contains itself"},
        {BAR_OF("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.,1.)"), "not more than 0"},
        {BAR_OF("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.E300,1.)"), "too large"},
        {BAR_OF("IFCISHAPEPROFILEDEF(.AREA.,$,$,0.1,0.1,0.2,0.2,$,$,$)"), "thicker"},
        {OUTLINE "#102=IFCINDEXEDPOLYCURVE(#103,$,$);\n" POINTS("(0.,0.),(3.,2.),(3.,0.),(0.,1.)"),
         "crosses itself"},
        {OUTLINE "#102=IFCINDEXEDPOLYCURVE(#103,$,$);\n" POINTS("(0.,0.),(1.,0.),(2.,0.)"),
         "has no area"},
        {"#100=IFCSPHERE(#11,1.);\n", "IfcSphere #100 is of a kind"},
        {"#100=IFCEXTRUDEDAREASOLID(#999,#11,#12,1.);\n", "missing from the file"},
        {"#100=IFCBOOLEANRESULT(.DIFFERENCE.,#101,#101);\n#101=IFCBLOCK(#11,1.,1.,1.);\n",
         "has no volume"},
    };
    given_project();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *file =
            spf(LINES(BUILDING_LINES, element_lines(20, "IFCWALL", "E", "#100"), cases[i][0]));
        assert_in_range(
            send_request("POST /import?mode=replace", file, (struct request){0}).response.status,
            200, 201);
        assert_contains(reason_of("E", "volume"), cases[i][1]);
    }
}

TEST(geometry_that_doubles_at_each_level_stops_at_the_limit)
{
    const char *lines = "#160=IFCBLOCK(#11,1.,1.,1.);\n";
    for (int id = 100; id < 160; id++)
        lines =
            scratch_format("%s#%d=IFCBOOLEANRESULT(.UNION.,#%d,#%d);\n", lines, id, id + 1, id + 1);
    given_shape("IFCWALL", lines);
    assert_contains(reason_of("E", "volume"), "too many points or cuts");
}

/* With whole numbers for corners, the answer is a count of cells, and most faces lie on others. */
TEST(geometry_agrees_with_a_count_of_cells_under_random_cuts)
{
    enum {
        SIDE = 6,
        WALLS = 40
    };
    const char *lines = LINES(BUILDING_LINES, block_lines(100, 0, 0, 0, SIDE, SIDE, SIDE));
    double volumes[WALLS];
    random_seed(7);
    for (int wall = 0; wall < WALLS; wall++) {
        int id = 1000 * (wall + 1);
        bool is_cut[SIDE * SIDE * SIDE] = {0};
        lines = LINES(lines, element_lines(id, "IFCWALL", scratch_format("W%d", wall), "#100"));
        volumes[wall] = SIDE * SIDE * SIDE;
        for (int cut = 1; cut <= 6; cut++) {
            int low[3];
            int high[3];
            for (int i = 0; i < 3; i++) {
                low[i] = (int)random_below(SIDE) - 1;
                high[i] = low[i] + 1 + (int)random_below(4);
            }
            lines =
                LINES(lines,
                      block_lines(id + 20 * cut, low[0], low[1], low[2], high[0], high[1], high[2]),
                      opening_lines(id + 20 * cut + 10, id, scratch_format("#%d", id + 20 * cut)));
            for (int cell = 0; cell < SIDE * SIDE * SIDE; cell++) {
                const int place[] = {cell % SIDE, cell / SIDE % SIDE, cell / SIDE / SIDE};
                bool is_inside = !is_cut[cell];
                for (int i = 0; i < 3; i++)
                    is_inside = is_inside && place[i] >= low[i] && place[i] < high[i];
                volumes[wall] -= is_inside;
                is_cut[cell] = is_cut[cell] || is_inside;
            }
        }
    }
    given_model(lines);
    for (int wall = 0; wall < WALLS; wall++)
        assert_measure(scratch_format("W%d", wall), "volume", volumes[wall], "geometry");
}
