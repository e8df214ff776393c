#include "tests/buildings.h"

#include <math.h>

const char *block_lines(int id, double x, double y, double z, double to_x, double to_y, double to_z)
{
    return scratch_format("#%d=IFCEXTRUDEDAREASOLID(#%d,#%d,#12,%f);\n"
                          "#%d=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,%f,%f);\n"
                          "#%d=IFCAXIS2PLACEMENT3D(#%d,$,$);\n"
                          "#%d=IFCCARTESIANPOINT((%f,%f,%f));\n",
                          id, id + 1, id + 2, to_z - z, id + 1, to_x - x, to_y - y, id + 2, id + 3,
                          id + 3, (x + to_x) / 2, (y + to_y) / 2, z);
}

const char *element_lines(int id, const char *class, const char *code, const char *items)
{
    const char *rest = text_is_one_of(class, NAMES("IFCDOOR", "IFCWINDOW")) ? ",$,$,$,$" : "";
    if (text_equal(class, "IFCREINFORCINGBAR"))
        rest = ",$,$,$,$,$";
    if (text_equal(class, "IFCELEMENTASSEMBLY"))
        rest = ",$";
    if (!items)
        return scratch_format("#%d=%s('%022d',$,$,$,$,$,$,'%s',$%s);\n", id, class, id, code, rest);
    return scratch_format("#%d=%s('%022d',$,$,$,$,$,#%d,'%s',$%s);\n"
                          "#%d=IFCPRODUCTDEFINITIONSHAPE($,$,(#%d));\n"
                          "#%d=IFCSHAPEREPRESENTATION($,'Body',$,(%s));\n",
                          id, class, id, id + 1, code, rest, id + 1, id + 2, id + 2, items);
}

const char *opening_lines(int id, int element, const char *items)
{
    return scratch_format("%s#%d=IFCRELVOIDSELEMENT('%022d',$,$,$,#%d,#%d);\n",
                          element_lines(id, "IFCOPENINGELEMENT", scratch_format("O%d", id), items),
                          id + 3, id + 3, element, id);
}

const char *set_lines(int id, int element, const char *name, const char *const *members)
{
    const char *lines = "";
    const char *list = "";
    for (int i = 0; members[i]; i++) {
        lines = scratch_format("%s#%d=%s;\n", lines, id + 2 + i, members[i]);
        list = scratch_format("%s%s#%d", list, i ? "," : "", id + 2 + i);
    }
    bool has_quantities = text_starts_with(members[0], "IFCQUANTITY");
    return scratch_format("%s#%d=%s('%022d',$,'%s',$,%s(%s));\n"
                          "#%d=IFCRELDEFINESBYPROPERTIES('%022d',$,$,$,(#%d),#%d);\n",
                          lines, id, has_quantities ? "IFCELEMENTQUANTITY" : "IFCPROPERTYSET", id,
                          name, has_quantities ? "$," : "", list, id + 1, id + 1, element, id);
}

json_t *effective_of(const char *code)
{
    return at(GET(scratch_format("/products/code:%s?effective=true", code)), "effective");
}

void check_measure(const char *code, const char *measure, double value, const char *source,
                   const char *file, int line)
{
    json_t *effective = effective_of(code);
    json_t *found = payload_member(at(effective, "measures"), measure);
    bool is_near = fabs(json_number_value(at(found, "value")) - value) <= 1e-6 * value;
    bool is_right = is_near && text_equal(payload_member_text(found, "from"), source);
    const char *wanted = scratch_format("%s of %s: %.9g from %s", measure, code, value, source);
    test_text(is_right ? wanted : printed(effective), wanted, false, file, line);
}

const char *reason_of(const char *code, const char *measure)
{
    json_t *effective = effective_of(code);
    const char *reason = payload_member_text(at(effective, "unmeasured"), measure);
    return reason ? reason : printed(effective);
}
