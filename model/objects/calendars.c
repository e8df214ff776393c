#include "model/objects/calendars.h"

#include "model/base/moment.h"
#include "model/objects/object.h"
#include "model/objects/parts.h"

const struct selector calendar_selector = {"calendar", IFC_TYPES(IfcWorkCalendar), NULL};
const struct tie calendar_tie = {&assigns_to_control, &calendar_selector, .single = true};

static const struct part period_part = {
    .type = IfcTimePeriod,
    .fields = (const struct field[]){ATTRIBUTE_FIELD("startTime", StartTime),
                                     ATTRIBUTE_FIELD("endTime", EndTime),
                                     {0}},
};

static const struct field pattern_fields[] = {
    ATTRIBUTE_FIELD("recurrenceType", RecurrenceType),
    ATTRIBUTE_FIELD("dayComponent", DayComponent),
    ATTRIBUTE_FIELD("weekdayComponent", WeekdayComponent),
    ATTRIBUTE_FIELD("monthComponent", MonthComponent),
    ATTRIBUTE_FIELD("position", Position),
    ATTRIBUTE_FIELD("interval", Interval),
    ATTRIBUTE_FIELD("occurrences", Occurrences),
    {.name = "timePeriods",
     .type = &part_list_field,
     .attribute = ATTR_TimePeriods,
     .part = &period_part},
    {0},
};

static const struct part pattern_part = {.type = IfcRecurrencePattern, .fields = pattern_fields};

static const struct field work_time_fields[] = {
    ATTRIBUTE_FIELD("name", Name),
    {.name = "recurrencePattern",
     .type = &part_field,
     .attribute = ATTR_RecurrencePattern,
     .part = &pattern_part},
    {0},
};

static const struct part work_time_part = {.type = IfcWorkTime, .fields = work_time_fields};

static const struct field calendar_fields[] = {
    IDENTITY_FIELDS,
    {.name = "workingTimes",
     .type = &part_list_field,
     .attribute = ATTR_WorkingTimes,
     .part = &work_time_part},
    CLOSING_FIELDS,
};

const struct kind calendar_kind = {
    .collection = "calendars",
    .selector = &calendar_selector,
    .usual = IfcWorkCalendar,
    .declared = true,
    .fields = calendar_fields,
};

entity_id calendar_create_default(struct edit *edit)
{
    static const char body[] =
        "{\"identification\": \"STANDARD\", \"name\": \"Standard\", \"workingTimes\": [{"
        "\"name\": \"Working week\", \"recurrencePattern\": {\"recurrenceType\": \"WEEKLY\","
        "\"weekdayComponent\": [1, 2, 3, 4, 5], \"timePeriods\": ["
        "{\"startTime\": \"08:00:00\", \"endTime\": \"12:00:00\"},"
        "{\"startTime\": \"13:00:00\", \"endTime\": \"17:00:00\"}]}}]}";
    return object_create(edit, &calendar_kind, NULL, json_loads(body, 0, NULL), NULL);
}
