/* What each of P6's tables means. */
#include <math.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/base/moment.h"
#include "model/exchange/p6_database.h"

/* P6 writes the decimal mark of the machine that it runs on, and never groups digits. */
static struct stated number(const struct record *row, const char *name)
{
    const struct record *field = record_field(row, name);
    const char *comma = field ? strchr(field->text, ',') : NULL;
    if (!comma || strpbrk(comma + 1, ",.") || strchr(field->text, '.'))
        return record_number(row, name);
    struct record pointed = *field;
    pointed.text = scratch_format("%.*s.%s", (int)(comma - field->text), field->text, comma + 1);
    return record_number(&pointed, NULL);
}

static struct stated hours(const struct record *row, const char *name)
{
    struct stated stated = number(row, name);
    stated.value *= SECONDS_PER_HOUR;
    return stated;
}

static struct stated sum(struct stated a, struct stated b)
{
    return (struct stated){a.is_given || b.is_given, a.value + b.value};
}

/* An enumeration's value, in XML and in XER. A list ends with an empty one, which is the usual. */
struct choice {
    const char *xml, *xer;
    int value;
};

#define CHOICES(...) ((const struct choice[]){__VA_ARGS__})

static int choose(const struct p6_database *p6, const struct record *row, const char *name,
                  const struct choice *choices)
{
    const char *text = record_text(row, name);
    struct name_list known = {0};
    for (; choices->xml; choices++) {
        if (text && text_match(text, NAMES(choices->xml, choices->xer)))
            return choices->value;
        SCRATCH_PUSH(&known, P6_NAME(choices->xml, choices->xer));
    }
    SCRATCH_PUSH(&known, NULL);
    if (text)
        record_refuse(row, name, scratch_format("one of %s", text_join(known.items)));
    return choices->value;
}

static const char *prefixed(const char *prefix, const char *uid)
{
    return uid ? scratch_format("%s%s", prefix, uid) : NULL;
}

static struct outline_item item_of(const struct p6_database *p6, const struct record *row,
                                   const char *prefix, const char *xer_key)
{
    const char *key = P6_NAME("ObjectId", xer_key);
    if (!record_text(row, key))
        record_refuse(row, key, "the number by which P6 knows it");
    return (struct outline_item){.uid = prefixed(prefix, record_text(row, key)), .line = row->line};
}

struct p6_project *p6_add_project(struct p6_database *p6)
{
    struct p6_project *project = scratch_zeroed(sizeof *project);
    SCRATCH_PUSH(&p6->projects, project);
    return project;
}

/* NULL for a row that projects share. */
static struct p6_project *project_of(struct p6_database *p6, const struct record *row)
{
    const char *id = p6->is_xer ? record_text(row, "proj_id") : NULL;
    if (!id)
        return p6->current;
    const json_t *position = json_object_get(p6->project_positions, id);
    if (position)
        return p6->projects.items[(size_t)json_number_value(position)];
    json_put(p6->project_positions, id, json_count(p6->projects.count));
    return p6_add_project(p6);
}

static void take_project(struct p6_database *p6, struct p6_project *project,
                         const struct record *row)
{
    project->short_name = record_text(row, "proj_short_name");
    project->is_whole = record_flag(row, "export_flag", true) && !record_text(row, "orig_proj_id");
    project->outline.calendar = record_text(row, "clndr_id");
    project->outline.status_time = record_moment(row, "last_recalc_date");
    if (record_text(row, "orig_proj_id"))
        outline_omit(&p6->shared, "baselines", row->line);
}

static void take_node(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    struct outline_task node = {
        .item = item_of(p6, row, "wbs-", "wbs_id"),
        .parent = prefixed("wbs-", record_text(row, P6_NAME("ParentObjectId", "parent_wbs_id")))};
    node.item.code = record_text(row, P6_NAME("Code", "wbs_short_name"));
    node.item.name = record_text(row, P6_NAME("Name", "wbs_name"));
    if (record_flag(row, "proj_node_flag", false)) {
        project->root = node.item.uid;
        project->name = node.item.name;
        return;
    }
    SCRATCH_PUSH(
        &project->tasks,
        ((struct p6_task){node, true, number(row, P6_NAME("SequenceNumber", "seq_num")).value}));
}

static void constrain(struct p6_database *p6, struct p6_project *project, const struct record *row,
                      const char *const names[2], struct outline_task *task)
{
    enum {
        HOLDS_START = 1,
        BOUNDS_FINISH = 2,
        SAYS_MORE = 4
    };
    int effect = choose(p6, row, names[0],
                        CHOICES({"Start On or After", "CS_MSOA", HOLDS_START},
                                {"Start On", "CS_MSO", HOLDS_START | SAYS_MORE},
                                {"Mandatory Start", "CS_MANDSTART", HOLDS_START | SAYS_MORE},
                                {"Finish On or Before", "CS_MEOB", BOUNDS_FINISH},
                                {"Finish On", "CS_MEO", BOUNDS_FINISH | SAYS_MORE},
                                {"Mandatory Finish", "CS_MANDFIN", BOUNDS_FINISH | SAYS_MORE},
                                {"Start On or Before", "CS_MSOB", SAYS_MORE},
                                {"Finish On or After", "CS_MEOA", SAYS_MORE},
                                {"As Late As Possible", "CS_ALAP", SAYS_MORE}, {0}));
    if (effect & HOLDS_START)
        task->not_before = record_moment(row, names[1]);
    if (effect & BOUNDS_FINISH)
        task->deadline = record_moment(row, names[1]);
    if (effect & SAYS_MORE)
        outline_omit(&project->outline, "constraints beyond an earliest start or a deadline",
                     row->line);
}

/* XER stores only what the percentage is calculated from. */
static struct stated completion_of(const struct p6_database *p6, const struct record *row)
{
    if (!p6->is_xer)
        return number(row, "PercentComplete");
    const char *basis = record_text(row, "complete_pct_type");
    if (text_equal(record_text(row, "status_code"), "TK_Complete"))
        return STATED(1);
    if (text_equal(basis, "CP_Phys"))
        return STATED(number(row, "phys_complete_pct").value / 100);
    bool by_units = text_equal(basis, "CP_Units");
    double done = by_units ? number(row, "act_work_qty").value + number(row, "act_equip_qty").value
                           : number(row, "target_drtn_hr_cnt").value -
                                 number(row, "remain_drtn_hr_cnt").value;
    double whole = by_units ? done + number(row, "remain_work_qty").value +
                                  number(row, "remain_equip_qty").value
                            : number(row, "target_drtn_hr_cnt").value;
    return STATED(whole > 0 && record_text(row, "act_start_date") ? fmax(done / whole, 0) : 0);
}

static void take_activity(struct p6_database *p6, struct p6_project *project,
                          const struct record *row)
{
    enum {
        PLAIN,
        MILESTONE,
        SPANNING
    };
    int type = choose(
        p6, row, P6_NAME("Type", "task_type"),
        CHOICES({"Task Dependent", "TT_Task", PLAIN}, {"Resource Dependent", "TT_Rsrc", PLAIN},
                {"Start Milestone", "TT_Mile", MILESTONE},
                {"Finish Milestone", "TT_FinMile", MILESTONE},
                {"Level of Effort", "TT_LOE", SPANNING}, {"WBS Summary", "TT_WBS", SPANNING}, {0}));
    struct outline_task task = {
        .item = item_of(p6, row, "", "task_id"),
        .parent = prefixed("wbs-", record_text(row, P6_NAME("WBSObjectId", "wbs_id"))),
        .calendar = record_text(row, P6_NAME("CalendarObjectId", "clndr_id")),
        .is_milestone = type == MILESTONE,
        .start = record_moment(row, P6_NAME("PlannedStartDate", "target_start_date")),
        .finish = record_moment(row, P6_NAME("PlannedFinishDate", "target_end_date")),
        .duration = hours(row, P6_NAME("PlannedDuration", "target_drtn_hr_cnt")),
        .fixed = choose(p6, row, P6_NAME("DurationType", "duration_type"),
                        CHOICES({"Fixed Units/Time", "DT_FixedRate", OUTLINE_FIXED_USAGE},
                                {"Fixed Units", "DT_FixedQty", OUTLINE_FIXED_WORK},
                                {"Fixed Duration and Units", "DT_FixedDUR2", 0},
                                {"Fixed Duration and Units/Time", "DT_FixedDrtn", 0}, {0})),
        .priority = STATED(choose(p6, row, P6_NAME("LevelingPriority", "priority_type"),
                                  CHOICES({"Top", "PT_Top", 900}, {"High", "PT_High", 700},
                                          {"Normal", "PT_Normal", 500}, {"Low", "PT_Low", 300},
                                          {"Lowest", "PT_Lowest", 100}, {.value = 500}))),
        .actual_start = record_moment(row, P6_NAME("ActualStartDate", "act_start_date")),
        .actual_finish = record_moment(row, P6_NAME("ActualFinishDate", "act_end_date")),
        .completion = completion_of(p6, row),
    };
    task.item.code = record_text(row, P6_NAME("Id", "task_code"));
    task.item.name = record_text(row, P6_NAME("Name", "task_name"));
    constrain(p6, project, row,
              P6_NAME(NAMES("PrimaryConstraintType", "PrimaryConstraintDate"),
                      NAMES("cstr_type", "cstr_date")),
              &task);
    constrain(p6, project, row,
              P6_NAME(NAMES("SecondaryConstraintType", "SecondaryConstraintDate"),
                      NAMES("cstr_type2", "cstr_date2")),
              &task);
    if (type == SPANNING)
        outline_omit(&project->outline, "spans of level-of-effort and WBS activities", row->line);
    if (record_text(row, P6_NAME("SuspendDate", "suspend_date")))
        outline_omit(&project->outline, "suspensions", row->line);
    SCRATCH_PUSH(&project->tasks, ((struct p6_task){.task = task}));
}

static void take_link(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    struct outline_link link = {
        .line = row->line,
        .predecessor = record_text(row, P6_NAME("PredecessorActivityObjectId", "pred_task_id")),
        .successor = record_text(row, P6_NAME("SuccessorActivityObjectId", "task_id")),
        .type = choose(p6, row, P6_NAME("Type", "pred_type"),
                       CHOICES({"Finish to Start", "PR_FS", OUTLINE_FINISH_START},
                               {"Start to Start", "PR_SS", OUTLINE_START_START},
                               {"Finish to Finish", "PR_FF", OUTLINE_FINISH_FINISH},
                               {"Start to Finish", "PR_SF", OUTLINE_START_FINISH}, {0})),
        .lag = hours(row, P6_NAME("Lag", "lag_hr_cnt")).value};
    SCRATCH_PUSH(&project->outline.links, link);
}

static struct outline_actuals actuals_of(const struct p6_database *p6, const struct record *row)
{
    struct stated overtime = hours(row, P6_NAME("ActualOvertimeUnits", "act_ot_qty"));
    return (struct outline_actuals){
        .start = record_moment(row, P6_NAME("ActualStartDate", "act_start_date")),
        .finish = record_moment(row, P6_NAME("ActualFinishDate", "act_end_date")),
        .work = p6->is_xer ? sum(hours(row, "act_reg_qty"), overtime) : hours(row, "ActualUnits"),
        .overtime = overtime,
        .cost = p6->is_xer ? sum(number(row, "act_reg_cost"), number(row, "act_ot_cost"))
                           : number(row, "ActualCost"),
        .remaining_work = hours(row, P6_NAME("RemainingUnits", "remain_qty"))};
}

/* Units are read as hours, and `contour` as the curve's UID, until the pools are known. */
static void take_assignment(struct p6_database *p6, struct p6_project *project,
                            const struct record *row)
{
    enum {
        FROM_RESOURCE,
        FROM_ROLE,
        OVERRIDDEN
    };
    const char *resource = record_text(row, P6_NAME("ResourceObjectId", "rsrc_id"));
    const char *role = prefixed("role-", record_text(row, P6_NAME("RoleObjectId", "role_id")));
    int source =
        choose(p6, row, P6_NAME("RateSource", "cost_per_qty_source_type"),
               CHOICES({"Resource", "ST_Rsrc", FROM_RESOURCE}, {"Role", "ST_Role", FROM_ROLE},
                       {"Override", "ST_Custom", OVERRIDDEN}, {0}));
    struct outline_assignment assignment = {
        .item = item_of(p6, row, "", "taskrsrc_id"),
        .task = record_text(row, P6_NAME("ActivityObjectId", "task_id")),
        .pool = resource ? resource : role,
        .rate_pool = source == FROM_ROLE && resource ? role : NULL,
        .rate_table = choose(
            p6, row, P6_NAME("RateType", "rate_type"),
            CHOICES({"Price / Unit", "COST_PER_QTY", 0}, {"Price / Unit 2", "COST_PER_QTY2", 1},
                    {"Price / Unit 3", "COST_PER_QTY3", 2}, {"Price / Unit 4", "COST_PER_QTY4", 3},
                    {"Price / Unit 5", "COST_PER_QTY5", 4}, {0})),
        .start = record_moment(row, P6_NAME("PlannedStartDate", "target_start_date")),
        .finish = record_moment(row, P6_NAME("PlannedFinishDate", "target_end_date")),
        .usage = number(row, P6_NAME("PlannedUnitsPerTime", "target_qty_per_hr")),
        .work = hours(row, P6_NAME("PlannedUnits", "target_qty")),
        .cost = number(row, P6_NAME("PlannedCost", "target_cost")),
        .contour = record_text(row, P6_NAME("ResourceCurveObjectId", "curv_id")),
        .actuals = actuals_of(p6, row),
    };
    if (source == OVERRIDDEN)
        assignment.own_rate = number(row, P6_NAME("CostPerQuantity", "cost_per_qty"));
    if (record_text(row, P6_NAME("PlannedCurve", "target_crv")))
        outline_omit(&project->outline, "units planned by period", row->line);
    SCRATCH_PUSH(&project->outline.assignments, assignment);
}

static void take_expense(struct p6_database *p6, struct p6_project *project,
                         const struct record *row)
{
    int accrual = choose(p6, row, P6_NAME("AccrualType", "cost_load_type"),
                         CHOICES({"Uniform Over Activity", "CL_Uniform", 0},
                                 {"Start of Activity", "CL_Start", -1},
                                 {"End of Activity", "CL_End", 1}, {0}));
    struct outline_expense expense = {
        .item = item_of(p6, row, "expense-", "cost_item_id"),
        .task = record_text(row, P6_NAME("ActivityObjectId", "task_id")),
        .cost = number(row, P6_NAME("PlannedCost", "target_cost")).value,
        .is_due_at_start = accrual<0, .is_due_at_finish = accrual> 0,
        .actuals.cost = number(row, P6_NAME("ActualCost", "act_cost"))};
    expense.item.name = record_text(row, P6_NAME("ExpenseItem", "cost_name"));
    expense.item.notes = record_text(row, P6_NAME("ExpenseDescription", "cost_descr"));
    SCRATCH_PUSH(&project->outline.expenses, expense);
}

static void take_calendar(struct p6_database *p6, struct p6_project *project,
                          const struct record *row)
{
    struct outline_calendar calendar = {
        .item = item_of(p6, row, "", "clndr_id"),
        .base = record_text(row, P6_NAME("BaseCalendarObjectId", "base_clndr_id"))};
    calendar.item.name = record_text(row, P6_NAME("Name", "clndr_name"));
    p6_read_hours(p6, row, &calendar);
    struct outline *owner = project ? &project->outline : &p6->shared;
    SCRATCH_PUSH(&owner->calendars, calendar);
    if (!p6->shared.calendar && record_flag(row, P6_NAME("IsDefault", "default_flag"), false))
        p6->shared.calendar = calendar.item.uid;
}

static struct p6_terms terms_of(const struct p6_database *p6, const struct record *row)
{
    const char *price = P6_NAME("PricePerUnit", "cost_per_qty");
    struct p6_terms terms = {.from = record_moment(row, P6_NAME("EffectiveDate", "start_date")),
                             .limit = number(row, P6_NAME("MaxUnitsPerTime", "max_qty_per_hr"))};
    for (int i = 0; i < OUTLINE_RATE_TABLES; i++)
        terms.prices[i] = number(row, i ? scratch_format("%s%d", price, i + 1) : price);
    return terms;
}

static void take_terms(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    (void)project;
    struct p6_terms terms = terms_of(p6, row);
    terms.pool = record_text(row, P6_NAME("ResourceObjectId", "rsrc_id"));
    if (!terms.pool)
        terms.pool = prefixed("role-", record_text(row, P6_NAME("RoleObjectId", "role_id")));
    if (record_text(row, P6_NAME("ShiftPeriodObjectId", "shift_period_id"))) {
        outline_omit(&p6->shared, "limits by shift", row->line);
        terms.limit = (struct stated){0};
    }
    SCRATCH_PUSH(&p6->terms, terms);
}

static void take_resource(struct p6_database *p6, struct p6_project *project,
                          const struct record *row)
{
    (void)project;
    struct p6_pool resource = {
        .pool = {.item = item_of(p6, row, "", "rsrc_id"),
                 .kind = choose(p6, row, P6_NAME("ResourceType", "rsrc_type"),
                                CHOICES({"Labor", "RT_Labor", OUTLINE_LABOR},
                                        {"Nonlabor", "RT_Equip", OUTLINE_EQUIPMENT},
                                        {"Material", "RT_Mat", OUTLINE_MATERIAL}, {0})),
                 .parent = record_text(row, P6_NAME("ParentObjectId", "parent_rsrc_id")),
                 .calendar = record_text(row, P6_NAME("CalendarObjectId", "clndr_id")),
                 .unit = record_text(row, P6_NAME("UnitOfMeasureObjectId", "unit_id"))},
        .usual = terms_of(p6, row)};
    resource.pool.item.code = record_text(row, P6_NAME("Id", "rsrc_short_name"));
    resource.pool.item.name = record_text(row, P6_NAME("Name", "rsrc_name"));
    if (record_flag(row, P6_NAME("IsOverTimeAllowed", "ot_flag"), false))
        resource.overtime_factor = number(row, P6_NAME("OvertimeFactor", "ot_factor")).value;
    if (record_text(row, P6_NAME("ResourceNotes", "rsrc_notes")))
        outline_omit(&p6->shared, "notes", row->line);
    SCRATCH_PUSH(&p6->pools, resource);
}

static void take_role(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    (void)project;
    struct p6_pool role = {
        .pool = {.item = item_of(p6, row, "role-", "role_id"),
                 .parent = prefixed(
                     "role-", record_text(row, P6_NAME("ParentObjectId", "parent_role_id")))}};
    role.pool.item.code = record_text(row, P6_NAME("Id", "role_short_name"));
    role.pool.item.name = record_text(row, P6_NAME("Name", "role_name"));
    SCRATCH_PUSH(&p6->pools, role);
}

static void take_unit(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    (void)project;
    const char *uid = item_of(p6, row, "", "unit_id").uid;
    if (uid)
        json_put(p6->units, uid,
                 json_text(record_text(row, P6_NAME("Abbreviation", "unit_abbrev"))));
}

static void take_curve(struct p6_database *p6, struct p6_project *project, const struct record *row)
{
    (void)project;
    const char *uid = item_of(p6, row, "", "curv_id").uid;
    if (uid)
        json_put(p6->curves, uid, json_text(record_text(row, P6_NAME("Name", "curv_name"))));
}

/* Amounts are stored in the base currency, which is the first, whichever one a user displays. */
static void take_currency(struct p6_database *p6, struct p6_project *project,
                          const struct record *row)
{
    (void)project;
    const char *code = record_text(row, P6_NAME("Id", "curr_short_name"));
    if (code && text_equal(record_text(row, P6_NAME("ObjectId", "curr_id")), "1") &&
        strlen(code) == 3 && strspn(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 3)
        p6->shared.currency = code;
}

/* With neither `take` nor `omitted`, a table holds settings, or names for another's rows. */
static const struct table {
    const char *xml, *xer;
    void (*take)(struct p6_database *p6, struct p6_project *project, const struct record *row);
    bool needs_project;
    const char *omitted;
} tables[] = {
    {"Activity", "TASK", take_activity, true, NULL},
    {"Relationship", "TASKPRED", take_link, true, NULL},
    {"ResourceAssignment", "TASKRSRC", take_assignment, true, NULL},
    {"ActivityExpense", "PROJCOST", take_expense, true, NULL},
    {"WBS", "PROJWBS", take_node, true, NULL},
    {NULL, "PROJECT", take_project, true, NULL},
    {"Calendar", "CALENDAR", .take = take_calendar},
    {"Resource", "RSRC", .take = take_resource},
    {"Role", "ROLES", .take = take_role},
    {"ResourceRate", "RSRCRATE", .take = take_terms},
    {"RoleRate", "ROLERATE", .take = take_terms},
    {"RoleRateNew", NULL, .take = take_terms},
    {"RoleLimit", "ROLELIMIT", .take = take_terms},
    {"UnitOfMeasure", "UMEASURE", .take = take_unit},
    {"ResourceCurve", "RSRCCURVDATA", .take = take_curve},
    {"Currency", "CURRTYPE", .take = take_currency},
    {"Code", "TASKACTV", .omitted = "codes"},
    {"UDF", "UDFVALUE", .omitted = "user-defined fields"},
    {"ActivityNote", "TASKMEMO", .omitted = "notes"},
    {"ProjectNote", "WBSMEMO", .omitted = "notes"},
    {"ActivityStep", "TASKPROC", .omitted = "activity steps"},
    {"CostAccount", "ACCOUNT", .omitted = "cost accounts"},
    {"Document", "DOCUMENT", .omitted = "documents"},
    {"ProjectDocument", .xer = "TASKDOC"},
    {"ActivityCode", .xer = "ACTVCODE"},
    {"ActivityCodeType", .xer = "ACTVTYPE"},
    {"ProjectCode", .xer = "PCATVAL"},
    {"ProjectCodeType", .xer = "PCATTYPE"},
    {"UDFType", .xer = "UDFTYPE"},
    {"NotebookTopic", .xer = "MEMOTYPE"},
    {"ExpenseCategory", .xer = "COSTTYPE"},
    {"DocumentCategory", .xer = "DOCCATG"},
    {"FinancialPeriodTemplate", .xer = "FINTMPL"},
    {"ScheduleOptions", .xer = "SCHEDOPTIONS"},
    {"OBS", .xer = "OBS"},
    {"DisplayCurrency", .xer = "RSRCLEVELLIST"},
};

void p6_take_row(struct p6_database *p6, const struct record *row)
{
    const struct table *table = tables;
    while (table < tables + COUNT_OF(tables) &&
           !text_equal(P6_NAME(table->xml, table->xer), row->name))
        table++;
    struct p6_project *project = project_of(p6, row);
    struct outline *owner = project ? &project->outline : &p6->shared;
    if (table == tables + COUNT_OF(tables)) {
        outline_omit(owner,
                     owner->omissions.count < COUNT_OF(tables)
                         ? scratch_format("%.40s rows", row->name)
                         : "other rows",
                     row->line);
    } else if (table->needs_project && !project) {
        outline_refuse(row->error, row->line, "This %s belongs to no project.", row->name);
    } else if (table->take) {
        table->take(p6, project, row);
    } else if (table->omitted) {
        outline_omit(owner, table->omitted, row->line);
    }
    /* What XER has as tables, XML has within a row. */
    for (const struct record *field = row->first; field; field = field->next) {
        if (field->first && text_is_one_of(field->name, NAMES("Code", "UDF")))
            p6_take_row(p6, field);
    }
}
