#include "model/takeoff/forms.h"

#include "model/base/memory.h"

static const struct {
    enum form form;
    const ifc_type *classes;
} forms[] = {
    {FORM_WALL, IFC_TYPES(IfcWall, IfcCurtainWall)},
    {FORM_SLAB, IFC_TYPES(IfcSlab, IfcRampFlight, IfcPavement, IfcCourse)},
    {FORM_SHEET, IFC_TYPES(IfcRoof, IfcCovering, IfcPlate, IfcOpeningElement)},
    {FORM_FILLING, IFC_TYPES(IfcDoor, IfcWindow)},
    {FORM_SPACE, IFC_TYPES(IfcSpatialElement)},
    {FORM_UPRIGHT, IFC_TYPES(IfcColumn, IfcPile, IfcChimney, IfcFlowSegment)},
    {FORM_LINEAR, IFC_TYPES(IfcBeam, IfcMember, IfcFooting, IfcRailing, IfcReinforcingBar,
                            IfcTendon, IfcKerb, IfcRail)},
};

enum form form_of(const struct graph *graph, entity_id product)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (graph_is_any(graph, product, forms[i].classes))
            return forms[i].form;
    }
    return FORM_OTHER;
}
