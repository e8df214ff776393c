#include "model/views/fields/task_rules.h"

#include "model/entities/plausible.h"
#include "model/entities/schedules.h"
#include "model/entities/tasks.h"
#include "model/entities/times.h"
#include "model/entities/working_time.h"
#include "model/views/expect.h"
#include "model/views/fields/property.h"
#include "model/views/fields/times.h"
#include "model/views/parts.h"
#include "model/views/reply_values.h"
#include "model/views/values_json.h"

static json_t *read_constraints(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    struct constraints constraints = task_constraints(view->graph, id);
    json_t *list = constraints.count ? json_array() : NULL;
    for (size_t i = 0; i < constraints.count; i++)
        json_array_append(list,
                          json_pack("{ss sO*}", "type", constraint_names[constraints.items[i].type],
                                    "date", reply_moment(constraints.items[i].date)));
    return list;
}

/* A bare date is the start of that day's work, or for a finish its end. */
static bool date_from_json(struct edit *edit, entity_id task, const json_t *json,
                           const struct path *path, struct constraint *constraint)
{
    enum constraint_type type = constraint->type;
    if (type == AS_LATE_AS_POSSIBLE)
        return !json || INVALID(edit, path, "AS_LATE_AS_POSSIBLE has no date.");
    int64_t day = 0;
    if (json_is_string(json) && moment_parse_day(json_string_value(json), &day)) {
        if (!plausible_day(edit, day, path))
            return false;
        bool is_finish =
            type == FINISH_ON || type == FINISH_ON_OR_AFTER || type == MANDATORY_FINISH;
        constraint->date = is_finish ? working_time_day_end(edit->graph, task, day)
                                     : working_time_day_start(edit->graph, task, day);
        return true;
    }
    struct value value = VALUE_NONE;
    if (!attribute_from_json(edit, IfcDateTime, json, path, &value))
        return false;
    constraint->date = times_moment(value, false);
    return true;
}

static bool constraint_from_json(struct edit *edit, entity_id task, const json_t *json,
                                 const struct path *path, struct constraint *constraint)
{
    if (!edit_expect_keys(edit, json, NAMES("type", "date"), path))
        return false;
    const char *type = payload_member_text(json, "type");
    *constraint = (struct constraint){.date = NO_TIME};
    while (constraint->type < CONSTRAINT_TYPES &&
           !text_alike(type, constraint_names[constraint->type]))
        constraint->type++;
    if (constraint->type == CONSTRAINT_TYPES)
        return INVALID(edit, PATH_KEY(path, "type"),
                       "A constraint is one of %s. For an earliest start use notBefore, and for a "
                       "latest finish deadline.",
                       text_join(constraint_names));
    return date_from_json(edit, task, payload_member(json, "date"), PATH_KEY(path, "date"),
                          constraint);
}

static bool write_constraints(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    if (!parts_check_list(edit, wanted, target->path))
        return false;
    struct task_rules rules = {0};
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const struct path *path = PATH_INDEX(target->path, i);
        struct constraint constraint;
        if (!constraint_from_json(edit, target->id, json_array_get(wanted, i), path, &constraint))
            return false;
        if (rules_constraint(&rules, constraint.type))
            return INVALID(edit, PATH_KEY(path, "type"),
                           "A task can have each type of constraint once.");
        SCRATCH_PUSH(&rules.constraints, constraint);
    }
    task_set_constraints(edit, target->id, rules.constraints);
    return true;
}

const struct field_type constraints_field = {read_constraints, write_constraints};

static json_t *read_splits(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    struct name_list durations = task_splits(view->graph, id);
    json_t *list = durations.count ? json_array() : NULL;
    for (size_t i = 0; i < durations.count; i += 2)
        json_array_append(list, json_pack("{sO sO}", "after", payload_text(durations.items[i]),
                                          "gap", payload_text(durations.items[i + 1])));
    return list;
}

/* Adds a member of a split, which must be longer than `*seconds`, and sets those to its length. */
static bool add_duration(struct edit *edit, entity_id task, const json_t *split,
                         const struct path *path, double *seconds, struct name_list *durations)
{
    struct value value = VALUE_NONE;
    struct duration duration = {0};
    if (!attribute_from_json(edit, IfcDuration, payload_member(split, path->key), path, &value))
        return false;
    struct usual_lengths usual = working_time_lengths(edit->graph, task);
    double length = 0;
    if (times_duration(value, &duration))
        length = duration.seconds + duration.days * (double)usual.day +
                 (duration.weeks + 4 * duration.months) * (double)usual.week;
    if (length <= *seconds)
        return INVALID(edit, path,
                       *seconds > 0
                           ? "Splits must be in order: this must be more than the one before."
                           : "This must be more than 0.");
    *seconds = length;
    SCRATCH_PUSH(durations, value.text);
    return true;
}

static bool write_splits(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    if (!parts_check_list(edit, wanted, target->path))
        return false;
    struct name_list durations = {0};
    double after = 0;
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const json_t *split = json_array_get(wanted, i);
        const struct path *path = PATH_INDEX(target->path, i);
        double gap = 0;
        if (!edit_expect_keys(edit, split, NAMES("after", "gap"), path) ||
            !add_duration(edit, target->id, split, PATH_KEY(path, "after"), &after, &durations) ||
            !add_duration(edit, target->id, split, PATH_KEY(path, "gap"), &gap, &durations))
            return false;
    }
    task_set_splits(edit, target->id, durations);
    return true;
}

const struct field_type splits_field = {read_splits, write_splits};

static bool write_critical(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    const char *text = json_string_value(wanted);
    struct duration duration;
    if (text && duration_parse(text, &duration))
        wanted = payload_text(duration_format(duration));
    else if (text_alike(text, longest_path_word))
        wanted = payload_text(longest_path_word);
    else if (wanted)
        return INVALID(edit, target->path, "This must be a float, such as PT0H, or \"%s\".",
                       longest_path_word);
    return property_write(edit, target, wanted);
}

static const struct field_type critical_field = {property_read, write_critical};

static const struct field rule_fields[] = {
    PROPERTY_FIELD("lagCalendar", property_field, lag_calendar_place),
    PROPERTY_FIELD("outOfSequence", property_field, out_of_sequence_place),
    PROPERTY_FIELD("mustFinishBy", finish_field, must_finish_by_place),
    PROPERTY_FIELD("critical", critical_field, critical_place),
    PROPERTY_FIELD("startLag", property_field, start_lag_place),
    PROPERTY_FIELD("floatType", property_field, float_type_place),
    PROPERTY_FIELD("openEndsCritical", property_field, open_ends_place),
    PROPERTY_FIELD("conventions", property_field, conventions_place),
    {0},
};

static json_t *read_rules(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    return payload_unless_empty(fields_read(view, id, rule_fields, json_object()));
}

static bool write_rules(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    target->view->depth++;
    bool written = fields_write_in(edit, target->view, target->id, rule_fields,
                                   wanted ? wanted : json_object(), WRITE_REPLACE, target->path);
    target->view->depth--;
    return written;
}

const struct field_type rules_field = {read_rules, write_rules};
