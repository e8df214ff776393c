/* IfcWorkCalendar. */
#pragma once

#include "model/objects/kind.h"
#include "model/objects/relations.h"

extern const struct selector calendar_selector;
extern const struct kind calendar_kind;

/* From an object to the calendar that is assigned to it. */
extern const struct tie calendar_tie;

/* Monday to Friday, 08:00 to 12:00 and 13:00 to 17:00. */
entity_id calendar_create_default(struct edit *edit);
