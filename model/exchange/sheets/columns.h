/* The kinds of sheet, and what a column can be read as. */
#pragma once

#include <stdbool.h>

enum sheet_kind {
    SHEET_RESOURCES,
    SHEET_TIMESHEET,
    SHEET_TASKS,
    SHEET_BILL,
    SHEET_KIND_COUNT
};

/* As in ?kind=. Ends with NULL. */
extern const char *const sheet_kind_names[];

enum column {
    COLUMN_NONE,
    COLUMN_GLOBAL_ID,
    COLUMN_CODE,
    COLUMN_NAME,
    COLUMN_DESCRIPTION,
    COLUMN_TYPE,
    COLUMN_PARENT,
    COLUMN_LEVEL,
    COLUMN_WBS,
    COLUMN_USAGE,
    COLUMN_QUANTITY,
    COLUMN_QUANTITY_UNIT,

    COLUMN_RATE_NAME,
    COLUMN_RATE,
    COLUMN_OVERTIME,   /* its rate; in a timesheet, its hours */
    COLUMN_OTHER_RATE, /* a further rate of a resource, or a part of the rate of a bill's item */
    COLUMN_PER,
    COLUMN_UNIT,
    COLUMN_FROM,
    COLUMN_UNTIL,
    COLUMN_CURRENCY,
    COLUMN_RATE_CATEGORY,
    COLUMN_RATE_CONDITION,
    COLUMN_VALUE_UNIT,
    COLUMN_TOTAL,

    /* Bonsai's */
    COLUMN_PRODUCED,
    COLUMN_LABOUR_OUTPUT,
    COLUMN_EQUIPMENT_OUTPUT,
    COLUMN_QUANTITY_NAME,
    COLUMN_QUANTITY_CLASS,

    COLUMN_ENTRY_ID,
    COLUMN_RESOURCE,
    COLUMN_FIRST_NAME,
    COLUMN_LAST_NAME,
    COLUMN_TASK,
    COLUMN_TASK_CODE,
    COLUMN_PROJECT,
    COLUMN_PROJECT_CODE,
    COLUMN_DATE,
    COLUMN_END_DATE,
    COLUMN_WEEK,
    COLUMN_WEEK_STARTING,
    COLUMN_WEEK_ENDING,
    COLUMN_YEAR,
    COLUMN_START,
    COLUMN_FINISH,
    COLUMN_BREAK,
    COLUMN_BREAK_START,
    COLUMN_BREAK_FINISH,
    COLUMN_HOURS,
    COLUMN_TOTAL_HOURS,
    COLUMN_COST,
    COLUMN_EXPENSE,
    COLUMN_COMPLETION,
    COLUMN_CLASSIFICATION,
    COLUMN_NOTE,

    COLUMN_DURATION,
    COLUMN_ACTUAL_START,
    COLUMN_ACTUAL_FINISH,
    COLUMN_MILESTONE,
    COLUMN_PREDECESSORS,
    COLUMN_RESOURCES,

    COLUMN_BILL,
    COLUMN_COUNT
};

enum column_content {
    HOLDS_TEXT,
    HOLDS_FIGURES,
    HOLDS_DATES
};

/* Its name in a reply's `readAs`, and in ?columns=. */
const char *column_name(enum column column);
enum column_content column_content(enum column column);

/* The headers that stand for a column, as phrases for meaning_rank(). Where a sheet has several,
 * the earliest wins. */
struct column_headers {
    enum column column;
    const char *phrases;
};

/* All the columns that a kind of sheet can have. Ends with COLUMN_NONE. */
const struct column_headers *columns_of_kind(enum sheet_kind kind);
