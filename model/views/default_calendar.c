#include "model/views/default_calendar.h"

#include "model/entities/calendar_mirror.h"
#include "model/views/kinds/calendars.h"
#include "model/views/object.h"

/* Monday to Friday, 08:00 to 12:00 and 13:00 to 17:00. */
static entity_id create_default_calendar(struct edit *edit)
{
    static const char body[] =
        "{\"identification\": \"STANDARD\", \"name\": \"Standard\", \"workingTimes\": [{"
        "\"name\": \"Working week\", \"recurrencePattern\": {\"recurrenceType\": \"WEEKLY\","
        "\"weekdayComponent\": [1, 2, 3, 4, 5], \"timePeriods\": ["
        "{\"startTime\": \"08:00:00\", \"endTime\": \"12:00:00\"},"
        "{\"startTime\": \"13:00:00\", \"endTime\": \"17:00:00\"}]}}]}";
    return object_create(edit, &calendar_kind, NULL, json_loads(body, 0, NULL), NULL);
}

void default_calendar_write(struct edit *edit)
{
    if (graph_count(edit->graph, IfcWorkCalendar))
        return;
    entity_id project = edit_project(edit);
    relation_add(edit, &assigns_to_control, create_default_calendar(edit), project);
    calendar_mirror_all(edit);
}
