/* The fields of an object that bear on the plan, as bits of a mask. */
#pragma once

#include <stdbool.h>

enum edited_field {
    EDITED_CLASS = 1 << 0,
    EDITED_PARENT = 1 << 1,
    EDITED_TYPE = 1 << 2, /* that the object is typed by */
    EDITED_CALENDAR = 1 << 3,
    EDITED_WORKING_TIME = 1 << 4, /* of a calendar: its times, exceptions or base */
    EDITED_QUANTITY_SETS = 1 << 5,
    EDITED_PRODUCTS = 1 << 6,

    /* Of a task. */
    EDITED_SCHEDULE = 1 << 7,
    EDITED_PREDECESSORS = 1 << 8,
    EDITED_NOT_BEFORE = 1 << 9,
    EDITED_IS_MILESTONE = 1 << 10,
    EDITED_TASK_TIME = 1 << 11,

    /* Of a resource or its type. */
    EDITED_TASKS = 1 << 12,
    EDITED_RESOURCE_TIME = 1 << 13,
    EDITED_AVAILABILITY = 1 << 14,
    EDITED_BASE_COSTS = 1 << 15,
    EDITED_BASE_QUANTITY = 1 << 16,
    EDITED_PRODUCTIVITY = 1 << 17,

    /* Within a task's or a resource's time. */
    EDITED_START = 1 << 18,
    EDITED_FINISH = 1 << 19,
    EDITED_DURATION = 1 << 20,
    EDITED_WORK = 1 << 21,
    EDITED_USAGE = 1 << 22,

    EDITED_TASK_RULES = 1 << 23,  /* constraints, scheduling, splits and the like */
    EDITED_START_DELAY = 1 << 24, /* of an allocation */
    EDITED_PLAN_RULES = 1 << 25,  /* the status date or the rules of a schedule or the project */
    EDITED_START_TIME = 1 << 26,  /* of a schedule */
    EDITED_FIXED = 1 << 27,
    EDITED_FULFILLED_BY = 1 << 28,
    EDITED_MEASURED = 1 << 29, /* the properties or the material of a product */

    /* Those that decide which calendar is in force, or what it says. */
    EDITED_ANY_CALENDAR = EDITED_CALENDAR | EDITED_WORKING_TIME | EDITED_SCHEDULE | EDITED_PARENT
};

struct edited_fields {
    unsigned given;   /* by the request */
    unsigned changed; /* by writing it. The bits within a time are not used: those are compared */
    bool is_whole;    /* the request replaces the object, so it repeats what it does not change */
};

/* Of three values, any two decide the third. Mostly only the one that differs counts as edited, so
 * that an object can be read, changed and sent back. But a request that gives a pair without the
 * calculated third means both. If none is stored, only a request that isn't whole can show that. */
static inline bool edited_fields_mean_both(struct edited_fields fields, unsigned pair,
                                           unsigned third, bool is_third_stored)
{
    if ((fields.given & (pair | third)) != pair)
        return false;
    return is_third_stored || !fields.is_whole;
}
