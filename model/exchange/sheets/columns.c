#include "model/exchange/sheets/columns.h"

#include <stddef.h>

const char *const sheet_kind_names[] = {"resources", "timesheet", "tasks", "bill", NULL};

static const struct {
    const char *name;
    enum column_content content;
} columns[COLUMN_COUNT] = {
    [COLUMN_NONE] = {"none", HOLDS_TEXT},
    [COLUMN_GLOBAL_ID] = {"globalId", HOLDS_TEXT},
    [COLUMN_CODE] = {"code", HOLDS_TEXT},
    [COLUMN_NAME] = {"name", HOLDS_TEXT},
    [COLUMN_DESCRIPTION] = {"description", HOLDS_TEXT},
    [COLUMN_TYPE] = {"type", HOLDS_TEXT},
    [COLUMN_PARENT] = {"parent", HOLDS_TEXT},
    [COLUMN_LEVEL] = {"level", HOLDS_TEXT},
    [COLUMN_WBS] = {"wbs", HOLDS_TEXT},
    [COLUMN_USAGE] = {"usage", HOLDS_FIGURES},
    [COLUMN_QUANTITY] = {"quantity", HOLDS_FIGURES},
    [COLUMN_QUANTITY_UNIT] = {"quantityUnit", HOLDS_TEXT},
    [COLUMN_RATE_NAME] = {"rateName", HOLDS_TEXT},
    [COLUMN_RATE] = {"rate", HOLDS_FIGURES},
    [COLUMN_OVERTIME] = {"overtime", HOLDS_FIGURES},
    [COLUMN_OTHER_RATE] = {"otherRate", HOLDS_FIGURES},
    [COLUMN_PER] = {"per", HOLDS_FIGURES},
    [COLUMN_UNIT] = {"unit", HOLDS_TEXT},
    [COLUMN_FROM] = {"from", HOLDS_DATES},
    [COLUMN_UNTIL] = {"until", HOLDS_DATES},
    [COLUMN_CURRENCY] = {"currency", HOLDS_TEXT},
    [COLUMN_RATE_CATEGORY] = {"rateCategory", HOLDS_TEXT},
    [COLUMN_RATE_CONDITION] = {"rateCondition", HOLDS_TEXT},
    [COLUMN_VALUE_UNIT] = {"valueUnit", HOLDS_TEXT},
    [COLUMN_TOTAL] = {"total", HOLDS_FIGURES},
    [COLUMN_PRODUCED] = {"produced", HOLDS_TEXT},
    [COLUMN_LABOUR_OUTPUT] = {"labourOutput", HOLDS_FIGURES},
    [COLUMN_EQUIPMENT_OUTPUT] = {"equipmentOutput", HOLDS_FIGURES},
    [COLUMN_QUANTITY_NAME] = {"quantityName", HOLDS_TEXT},
    [COLUMN_QUANTITY_CLASS] = {"quantityClass", HOLDS_TEXT},
    [COLUMN_ENTRY_ID] = {"id", HOLDS_TEXT},
    [COLUMN_RESOURCE] = {"resource", HOLDS_TEXT},
    [COLUMN_FIRST_NAME] = {"firstName", HOLDS_TEXT},
    [COLUMN_LAST_NAME] = {"lastName", HOLDS_TEXT},
    [COLUMN_TASK] = {"task", HOLDS_TEXT},
    [COLUMN_TASK_CODE] = {"taskCode", HOLDS_TEXT},
    [COLUMN_PROJECT] = {"project", HOLDS_TEXT},
    [COLUMN_PROJECT_CODE] = {"projectCode", HOLDS_TEXT},
    [COLUMN_DATE] = {"date", HOLDS_DATES},
    [COLUMN_END_DATE] = {"endDate", HOLDS_DATES},
    [COLUMN_WEEK] = {"week", HOLDS_DATES},
    [COLUMN_WEEK_STARTING] = {"weekStarting", HOLDS_DATES},
    [COLUMN_WEEK_ENDING] = {"weekEnding", HOLDS_DATES},
    [COLUMN_YEAR] = {"year", HOLDS_TEXT},
    [COLUMN_START] = {"start", HOLDS_DATES},
    [COLUMN_FINISH] = {"finish", HOLDS_DATES},
    [COLUMN_BREAK] = {"break", HOLDS_FIGURES},
    [COLUMN_BREAK_START] = {"breakStart", HOLDS_DATES},
    [COLUMN_BREAK_FINISH] = {"breakFinish", HOLDS_DATES},
    [COLUMN_HOURS] = {"hours", HOLDS_FIGURES},
    [COLUMN_TOTAL_HOURS] = {"totalHours", HOLDS_FIGURES},
    [COLUMN_COST] = {"cost", HOLDS_FIGURES},
    [COLUMN_EXPENSE] = {"expense", HOLDS_FIGURES},
    [COLUMN_COMPLETION] = {"completion", HOLDS_FIGURES},
    [COLUMN_CLASSIFICATION] = {"classification", HOLDS_TEXT},
    [COLUMN_NOTE] = {"note", HOLDS_TEXT},
    [COLUMN_DURATION] = {"duration", HOLDS_FIGURES},
    [COLUMN_ACTUAL_START] = {"actualStart", HOLDS_DATES},
    [COLUMN_ACTUAL_FINISH] = {"actualFinish", HOLDS_DATES},
    [COLUMN_MILESTONE] = {"milestone", HOLDS_TEXT},
    [COLUMN_PREDECESSORS] = {"predecessors", HOLDS_TEXT},
    [COLUMN_RESOURCES] = {"resources", HOLDS_TEXT},
    [COLUMN_BILL] = {"bill", HOLDS_TEXT},
};

/* clang-format off */
static const struct column_headers resource_columns[] = {
    {COLUMN_GLOBAL_ID, "guid"},
    {COLUMN_CODE,
     "code, resource code, resource id, id, item code, ref, number, # resource, # item, "
     "# worker, # equipment, # material, # product, # trade, cost code, item"},
    {COLUMN_NAME,
     "name, resource name, task resource name, resource, worker name, equipment name, "
     "material name, product name, item name, worker, trade, labour, equipment, material, "
     "product"},
    {COLUMN_DESCRIPTION,
     "description, item description, resource description, equipment description"},
    {COLUMN_TYPE, "type, resource type, cost type, category"},
    {COLUMN_PARENT, "parent, parent #"},
    {COLUMN_LEVEL, "hierarchy, hierarchy level"},
    {COLUMN_USAGE, "usage, planned usage"},
    {COLUMN_QUANTITY, "quantity, base quantity, base quantity value"},
    {COLUMN_QUANTITY_UNIT, "quantity unit"},
    {COLUMN_RATE_NAME, "rate name, cost name, rate type, pay type"},
    {COLUMN_RATE,
     "rate, regular rate, regular, unit cost, unit price, unit rate, cost, price, base price, "
     "base cost, base cost value, base rate, cost rate, cost price, pay rate, labour rate, "
     "hire rate, hire price, hire cost, hire, price per unit, cost per unit, rate per unit, "
     "price rate, regular pay rate"},
    {COLUMN_OVERTIME, "overtime rate, overtime, overtime price, overtime cost, overtime pay rate"},
    {COLUMN_OTHER_RATE, ""},
    {COLUMN_PER,
     "per, base cost quantity, price per, rate per, period, rate period, hire period, "
     "price period, pay period"},
    {COLUMN_UNIT, "unit, material label"},
    {COLUMN_FROM, "from, valid from, valid date, valid from date"},
    {COLUMN_UNTIL, "until, valid until, valid until date"},
    {COLUMN_CURRENCY, "currency, currency code"},
    {COLUMN_RATE_CATEGORY, "rate category"},
    {COLUMN_RATE_CONDITION, "rate condition"},
    {COLUMN_VALUE_UNIT, "value unit"},
    {COLUMN_TOTAL, "total, amount, total cost, total price, total amount"},
    {COLUMN_PRODUCED, "quantity name"},
    {COLUMN_LABOUR_OUTPUT, "labour output"},
    {COLUMN_EQUIPMENT_OUTPUT, "equipment output"},
    {COLUMN_QUANTITY_NAME, "base quantity name"},
    {COLUMN_QUANTITY_CLASS, "base quantity type"},
    {0},
};

static const struct column_headers timesheet_columns[] = {
    {COLUMN_GLOBAL_ID, "guid"},
    {COLUMN_ENTRY_ID, "entry id, id"},
    {COLUMN_CODE,
     "resource code, resource id, # resource, code, # worker, # equipment, # material"},
    {COLUMN_RESOURCE, "resource, worker, equipment, material, crew, trade"},
    {COLUMN_NAME, "resource name, name, worker name, equipment name"},
    {COLUMN_FIRST_NAME, "first name, worker first name"},
    {COLUMN_LAST_NAME, "last name, worker last name"},
    {COLUMN_TASK_CODE, "task #, wbs, wbs #"},
    {COLUMN_TASK, "task, task name"},
    {COLUMN_PROJECT, "project, project name"},
    {COLUMN_PROJECT_CODE, "project #"},
    {COLUMN_DATE, "date, work date, entry date, shift date, start date, date time, day"},
    {COLUMN_END_DATE, "finish date, work finish date"},
    {COLUMN_WEEK, "week, week #, week date"},
    {COLUMN_WEEK_STARTING,
     "week start, week start date, week from, period start, period start date"},
    {COLUMN_WEEK_ENDING,
     "week finish, week finish date, period finish, period finish date, pay period finish"},
    {COLUMN_YEAR, "year"},
    {COLUMN_START,
     "start time, start, from, from time, start hour, work start, shift start, start date time"},
    {COLUMN_FINISH,
     "finish time, finish, until, until time, finish hour, work finish, shift finish, "
     "finish date time"},
    {COLUMN_BREAK, "break, break time, break duration, total break"},
    {COLUMN_BREAK_START, "break start, break from"},
    {COLUMN_BREAK_FINISH, "break finish, break until"},
    {COLUMN_HOURS,
     "hour, work hour, labour hour, equipment hour, actual hour, actual work, work, duration, "
     "work duration, work time, time, minute, second, days, work days"},
    {COLUMN_OVERTIME, ""},
    {COLUMN_TOTAL_HOURS,
     "total hour, total work hour, total time, total work time, total duration, week hour, "
     "total week hour"},
    {COLUMN_RATE_NAME,
     "rate name, rate type, pay type, pay code, hour type, time type, time code, hour code, "
     "rate code, pay category, pay item"},
    {COLUMN_QUANTITY, "quantity, units"},
    {COLUMN_QUANTITY_UNIT, "unit, quantity unit"},
    {COLUMN_COST, "invoiced, invoiced cost, invoiced amount, cost"},
    {COLUMN_EXPENSE, "expense, expense amount"},
    {COLUMN_RATE, "cost rate, rate, pay rate, unit cost, unit price, unit rate, price"},
    {COLUMN_TOTAL,
     "total cost, cost amount, labour cost, amount, total amount, total price, total pay, pay, "
     "total"},
    {COLUMN_CURRENCY, "currency, currency code"},
    {COLUMN_COMPLETION, "complete, percent complete"},
    {COLUMN_CLASSIFICATION, "cost code, account, account #, cost account"},
    {COLUMN_NOTE, "note, description, work description, task description"},
    {0},
};

static const struct column_headers task_columns[] = {
    {COLUMN_GLOBAL_ID, "guid"},
    {COLUMN_CODE, "task id, task code, code, id, # task, number, ref, item"},
    {COLUMN_NAME, "task name, name, task, task description"},
    {COLUMN_DESCRIPTION, "description, note"},
    {COLUMN_PARENT, "parent, parent #, parent task"},
    {COLUMN_LEVEL, "hierarchy level, wbs level, level"},
    {COLUMN_WBS, "wbs, wbs #, hierarchy"},
    {COLUMN_DURATION, "duration, planned duration, days, work days"},
    {COLUMN_START, "start, start date, planned start, planned start date, start time, from"},
    {COLUMN_FINISH, "finish, finish date, planned finish, planned finish date, finish time, until"},
    {COLUMN_ACTUAL_START, "actual start, actual start date"},
    {COLUMN_ACTUAL_FINISH, "actual finish, actual finish date"},
    {COLUMN_MILESTONE, "milestone"},
    {COLUMN_PREDECESSORS, "predecessor description, predecessor, predecessor #"},
    {COLUMN_RESOURCES, "resource name, resource, resource #, assigned, assigned resource, crew"},
    {COLUMN_COMPLETION, "complete, percent complete, task complete, task percent complete"},
    {0},
};

static const struct column_headers bill_columns[] = {
    {COLUMN_GLOBAL_ID, "guid"},
    {COLUMN_BILL, "bill name"},
    {COLUMN_CODE, "code, item #, cost code, bill ref, ref, item, number, id"},
    {COLUMN_NAME, "name, item name, item description, work description"},
    {COLUMN_DESCRIPTION, "description"},
    {COLUMN_LEVEL, "hierarchy level, index, level"},
    {COLUMN_WBS, "hierarchy, wbs"},
    {COLUMN_QUANTITY, "quantity, total quantity, bill quantity"},
    {COLUMN_UNIT, "unit, quantity unit"},
    {COLUMN_RATE,
     "rate, unit rate, unit price, unit cost, total rate, price per unit, cost per unit, "
     "rate per unit, price, value, cost"},
    {COLUMN_OTHER_RATE, ""},
    {COLUMN_PER, "per, price per, rate per"},
    {COLUMN_TOTAL, "amount, total price, total cost, total amount, total value, total"},
    {COLUMN_CURRENCY, "currency, currency code"},
    {0},
};

/* clang-format on */

const char *column_name(enum column column)
{
    return columns[column].name;
}

enum column_content column_content(enum column column)
{
    return columns[column].content;
}

const struct column_headers *columns_of_kind(enum sheet_kind kind)
{
    static const struct column_headers *const of_kind[SHEET_KIND_COUNT] = {
        resource_columns, timesheet_columns, task_columns, bill_columns};
    return of_kind[kind];
}
