#include "model/tracking/actuals.h"

#include <math.h>
#include <string.h>

#include "model/base/moment.h"
#include "model/base/number.h"
#include "model/objects/currency.h"
#include "model/objects/properties.h"
#include "model/objects/resource_classes.h"
#include "model/objects/times.h"
#include "model/planning/money.h"

enum {
    MOST_RATES = 100
};

/* Charges per use fall on the day that is booked first, whatever the order in which days arrive. */
static const struct property_place first_use_place = {series_own_set, "FirstUse", IfcDate};

struct ledger actuals_read(const struct graph *graph, entity_id resource)
{
    struct ledger ledger = ledger_read(graph, resource);
    bool is_first = true;
    for (size_t i = 0; i < ledger.count; i++) {
        struct ledger_day *day = &ledger.items[i];
        if (!day->costs.count && ledger_is_used(day))
            day->costs = actual_cost_of(graph, resource, day, ledger.unit, is_first).amounts;
        is_first = is_first && !ledger_is_used(day);
    }
    return ledger;
}

json_t *actuals_bookings_json(struct bookings bookings, ifc_type measure)
{
    json_t *json = json_object();
    for (size_t i = 0; i < bookings.count; i++)
        json_put(json, bookings.items[i].rate,
                 measure == IfcDuration
                     ? json_text(duration_format_seconds(bookings.items[i].value))
                     : json_number(number_tidy(bookings.items[i].value)));
    return json_unless_empty(json);
}

json_t *actuals_json(const struct graph *graph, entity_id resource, const struct ledger_day *day,
                     struct unit unit)
{
    json_t *json = json_object();
    json_put(json, "date", json_text(moment_format_date(day->day * SECONDS_PER_DAY)));
    json_put(json, "work", actuals_bookings_json(day->hours, IfcDuration));
    json_put(json, "workHours",
             day->hours.count ? json_number(bookings_work(day->hours) / SECONDS_PER_HOUR) : NULL);
    json_put(json, "quantity", json_number(day->quantity));
    json_put(json, "unit", isnan(day->quantity) ? NULL : json_text(unit.name));
    json_put(json, "completion", json_number(day->completion));
    if (day->costs.count || !ledger_is_used(day))
        json_put(json, "cost", json_number(number_tidy(bookings_sum(day->costs))));
    else
        json_put(json, "unpriced",
                 json_text(actual_cost_of(graph, resource, day, unit, false).gap));
    json_put(json, "isInvoiced", isnan(day->invoiced) ? NULL : json_true());
    return json;
}

static bool work_from_json(struct edit *edit, const json_t *json, const struct path *path,
                           double *seconds)
{
    struct duration work;
    if (!json_is_string(json) || !duration_parse(json_string_value(json), &work))
        return INVALID(edit, path, "Work is a duration, such as \"PT8H\" or \"PT7H30M\".");
    if (!times_check_work(edit, work, path))
        return false;
    *seconds = times_work_seconds(&edit->view, work);
    return true;
}

bool actuals_number_from_json(struct edit *edit, ifc_type measure, const json_t *json,
                              const struct path *path, double *number)
{
    *number = json ? json_number_value(json) : NAN;
    if (json && !(measure == IfcDuration ? work_from_json(edit, json, path, number)
                                         : edit_expect(edit, json, JSON_REAL, path)))
        return false;
    if (measure == IfcNormalisedRatioMeasure && (*number < 0 || *number > 1))
        return INVALID(edit, path, "Completion is a ratio from 0 to 1: write 40%% as 0.4.");
    return !(fabs(*number) > 1e11) || INVALID(edit, path, "This is too large to count.");
}

/* A resource without rates, or a crew, whose members have them, takes any name. */
static const char *rate_named(struct edit *edit, entity_id resource, const char *name,
                              const struct path *path)
{
    const struct graph *graph = edit->view.graph;
    struct tariffs tariffs = ledger_tariffs(graph, resource);
    struct name_list names = ledger_columns(graph, resource);
    for (size_t i = 0; i < tariffs.count; i++)
        SCRATCH_PUSH(&names, ledger_rate_name(&tariffs.items[i]));
    SCRATCH_PUSH(&names, NULL);
    const char *known = text_match(name, names.items);
    if (known || text_match(name, NAMES("Standard")))
        return known ? known : actual_cost_main_rate(tariffs);
    if (*name && strlen(name) <= 255 && names.count <= MOST_RATES &&
        (!tariffs.count || actual_cost_members(graph, resource).count))
        return name;
    error_add(edit->error, ERROR_INVALID_VALUE, path, "The resource has no rate \"%.60s\".%s", name,
              text_suggest(name, names.items));
    return NULL;
}

bool actuals_bookings_from_json(struct edit *edit, entity_id resource, ifc_type measure,
                                json_t *json, const struct path *path, struct bookings *bookings)
{
    *bookings = (struct bookings){0};
    const char *name = NULL;
    json_t *value = NULL;
    json_t *named = json_is_object(json) ? json : json_pack("{sO*}", "Standard", json);
    if (json_object_size(named) > MOST_RATES)
        return FAIL_AT(edit->error, ERROR_LIMIT_EXCEEDED, path, "The limit is %d rates.",
                       MOST_RATES);
    json_object_foreach (named, name, value) {
        const struct path *place = named == json ? PATH_KEY(path, name) : path;
        double number = 0;
        if (json_is_null(value))
            continue;
        const char *rate = rate_named(edit, resource, name, place);
        if (!rate || !actuals_number_from_json(edit, measure, value, place, &number))
            return false;
        bookings_add(bookings, rate, number);
    }
    return true;
}

/* That of the quantities so far, else of the base quantity, else of a rate. */
static struct unit usual_unit(const struct graph *graph, entity_id resource, struct unit so_far)
{
    struct demand demand = demand_of(graph, resource);
    if (so_far.name || demand.has_quantity)
        return so_far.name ? so_far : demand.quantity.unit;
    struct tariffs tariffs = ledger_tariffs(graph, resource);
    for (size_t i = 0; i < tariffs.count; i++) {
        if (tariffs.items[i].price_count && tariffs.items[i].prices[0].unit.name &&
            tariffs.items[i].prices[0].unit.dimension < DIMENSION_TIME)
            return tariffs.items[i].prices[0].unit;
    }
    return so_far;
}

/* A bare number is in the unit of the base quantity. `*unit` is the one that the ledger keeps. */
static bool quantity_from_json(struct edit *edit, entity_id resource, const json_t *body,
                               const struct path *path, double *quantity, struct unit *unit)
{
    const struct graph *graph = edit->view.graph;
    json_t *number = json_member(body, "quantity");
    const struct path *place = PATH_KEY(path, "quantity");
    bool is_spelt_out = json_is_object(number);
    json_t *name = json_member(is_spelt_out ? number : body, "unit");
    const struct path *unit_place = PATH_KEY(is_spelt_out ? place : path, "unit");
    if (is_spelt_out &&
        (!edit_expect_keys(edit, number, NAMES("value", "unit"), place) ||
         !edit_expect(edit, json_member(number, "value"), JSON_REAL, PATH_KEY(place, "value"))))
        return false;
    if (!actuals_number_from_json(
            edit, IfcReal, is_spelt_out ? json_member(number, "value") : number, place, quantity))
        return false;
    if (!number)
        return true;
    struct unit given = usual_unit(graph, resource, (struct unit){0});
    if (name && !unit_from_json(edit, name, unit_place, &given))
        return false;
    *unit = usual_unit(graph, resource, *unit);
    *unit = unit->name ? *unit : given;
    if (given.name && !unit_converts(given, *unit))
        return INVALID(edit, unit_place,
                       "The resource is counted in %.40s, which %.40s can't be turned into.",
                       unit->name, given.name);
    if (given.name && given.factor != unit->factor)
        *quantity = number_tidy(*quantity * given.factor / unit->factor);
    return true;
}

static bool day_from_json(struct edit *edit, entity_id resource, json_t *body,
                          const struct path *path, struct ledger_day *day, struct unit *unit)
{
    /* A reply may be sent back: what only replies have is passed over. */

    const char *date = moment_format_date(day->day * SECONDS_PER_DAY);
    if (!edit_expect_keys(edit, body,
                          NAMES("work", "quantity", "unit", "cost", "completion", "date",
                                "workHours", "isInvoiced", "unpriced"),
                          path))
        return false;
    if (json_member(body, "date") && !text_equal(json_member_text(body, "date"), date))
        return INVALID(edit, PATH_KEY(path, "date"), "This differs from the path's %s.", date);
    if (json_member(body, "workHours") && !json_member(body, "work"))
        return INVALID(edit, PATH_KEY(path, "workHours"),
                       "This is calculated. Give \"work\", such as {\"Standard\": \"PT8H\"}.");
    if (json_member(body, "work") && !resource_class_of(edit->view.graph, resource)->works)
        return INVALID(edit, PATH_KEY(path, "work"),
                       "A material or a product has no work. Give a quantity.");
    return actuals_bookings_from_json(edit, resource, IfcDuration, json_member(body, "work"),
                                      PATH_KEY(path, "work"), &day->hours) &&
           quantity_from_json(edit, resource, body, path, &day->quantity, unit) &&
           actuals_number_from_json(edit, IfcMonetaryMeasure, json_member(body, "cost"),
                                    PATH_KEY(path, "cost"), &day->invoiced) &&
           actuals_number_from_json(edit, IfcNormalisedRatioMeasure,
                                    json_member(body, "completion"), PATH_KEY(path, "completion"),
                                    &day->completion);
}

static bool has_hours_of(struct bookings whole, struct bookings part)
{
    for (size_t i = 0; i < part.count; i++) {
        const struct booking *other = bookings_find(whole, part.items[i].rate);
        if (part.items[i].value != (other ? other->value : 0))
            return false;
    }
    return true;
}

static bool keeps_its_cost(const struct ledger_day *old, const struct ledger_day *day)
{
    return old && old->costs.count && isnan(old->invoiced) && ledger_is_used(day) &&
           has_hours_of(old->hours, day->hours) && has_hours_of(day->hours, old->hours) &&
           (old->quantity == day->quantity || (isnan(old->quantity) && isnan(day->quantity)));
}

/* Gives the claim to the earliest day in use but one, and with `charges` what is due per use too.
 */
static bool pass_first_use(struct edit *edit, entity_id resource, int64_t except, bool charges)
{
    const struct graph *graph = edit->view.graph;
    struct ledger ledger = ledger_read(graph, resource);
    size_t i = 0;
    while (i < ledger.count && (ledger.items[i].day == except || !ledger_is_used(&ledger.items[i])))
        i++;
    property_set_text(edit, resource, &first_use_place,
                      i < ledger.count ? moment_format_date(ledger.items[i].day * SECONDS_PER_DAY)
                                       : NULL);
    if (i < ledger.count && charges && ledger.items[i].costs.count &&
        isnan(ledger.items[i].invoiced)) {
        struct ledger_day *day = &ledger.items[i];
        struct bookings with = actual_cost_of(graph, resource, day, ledger.unit, true).amounts;
        struct bookings without = actual_cost_of(graph, resource, day, ledger.unit, false).amounts;
        for (size_t j = 0; j < with.count; j++)
            bookings_add(&day->costs, with.items[j].rate,
                         bookings_find(without, with.items[j].rate) ? 0 : with.items[j].value);
        ledger_write_day(edit, resource, day, ledger.unit);
    }
    return i < ledger.count;
}

static bool claim_first_use(struct edit *edit, entity_id resource, const struct ledger_day *day)
{
    const char *date = moment_format_date(day->day * SECONDS_PER_DAY);
    const char *claimed = value_text(property_get(edit->view.graph, resource, &first_use_place));
    if (claimed && text_equal(claimed, date) && !ledger_is_used(day))
        pass_first_use(edit, resource, day->day, true);
    /* Days that came as a series have no claim yet. */
    if (!claimed && ledger_is_used(day) && !pass_first_use(edit, resource, NO_TIME, false))
        property_set_text(edit, resource, &first_use_place, date);
    return text_equal(value_text(property_get(edit->view.graph, resource, &first_use_place)), date);
}

bool actuals_put(struct planner *planner, entity_id resource, int64_t number, json_t *body,
                 const struct path *path)
{
    struct edit *edit = planner->edit;
    const struct graph *graph = edit->view.graph;
    edit->view.object = resource;
    if (!ledger_open(edit, resource, false))
        return false;
    struct ledger old = ledger_read_day(graph, resource, number);
    struct ledger_day day = ledger_empty_day(number);
    if (body && !day_from_json(edit, resource, body, path, &day, &old.unit))
        return false;
    if (json_member(body, "date") && old.count && isnan(old.items->invoiced) &&
        day.invoiced == number_tidy(bookings_sum(old.items->costs)))
        day.invoiced = NAN; /* the cost of a reply, as it came */
    bool is_first = claim_first_use(edit, resource, &day);
    if (!isnan(day.invoiced)) {
        int64_t scale = money_scale(currency_of_project(graph));
        int64_t minor = 0;
        if (!money_round(day.invoiced, scale, &minor))
            return INVALID(edit, PATH_KEY(path, "cost"), "This is too large to count.");
        day.invoiced = (double)minor / (double)scale;
        bookings_add(&day.costs, actual_cost_main_rate(ledger_tariffs(graph, resource)),
                     day.invoiced);
    } else if (keeps_its_cost(old.items, &day)) {
        day.costs = old.items->costs;
    } else if (body && (ledger_is_used(&day) || !isnan(day.quantity) || day.hours.count ||
                        isnan(day.completion))) {
        day.costs = actual_cost_of(graph, resource, &day, old.unit, is_first).amounts;
    }
    ledger_write_day(edit, resource, &day, old.unit);
    VECTOR_PUSH(&planner->progressed, resource);
    return true;
}

static const struct ledger_day *day_in(struct ledger ledger, size_t *next, int64_t day)
{
    while (*next < ledger.count && ledger.items[*next].day < day)
        ++*next;
    return *next < ledger.count && ledger.items[*next].day == day ? &ledger.items[*next] : NULL;
}

bool actuals_reconcile(struct planner *planner, entity_id resource, struct ledger before,
                       bool gives_costs)
{
    struct edit *edit = planner->edit;
    if (!ledger_open(edit, resource, true))
        return false;
    struct ledger now = ledger_read(edit->view.graph, resource);
    bool is_first = true;
    size_t next = 0;
    for (struct ledger_day *day = now.items; now.count && day < now.items + now.count; day++) {
        const struct ledger_day *old = day_in(before, &next, day->day);
        bool same_use =
            old && has_hours_of(old->hours, day->hours) && has_hours_of(day->hours, old->hours);
        bool was_invoiced = old && !isnan(old->invoiced);
        if (!gives_costs)
            day->costs = old && ledger_is_used(day) && (same_use || was_invoiced)
                             ? old->costs
                             : (struct bookings){0};
        bool same_cost =
            old && day->costs.count && bookings_sum(old->costs) == bookings_sum(day->costs);
        day->invoiced = same_cost ? old->invoiced : NAN;
        if (!day->costs.count || (same_cost && !same_use && !was_invoiced))
            day->costs =
                ledger_is_used(day)
                    ? actual_cost_of(edit->view.graph, resource, day, now.unit, is_first).amounts
                    : (struct bookings){0};
        is_first = is_first && !ledger_is_used(day);
        struct ledger stored = ledger_read_day(edit->view.graph, resource, day->day);
        if (stored.count && (stored.items->costs.count != day->costs.count ||
                             bookings_sum(stored.items->costs) != bookings_sum(day->costs) ||
                             isnan(stored.items->invoiced) != isnan(day->invoiced)))
            ledger_write_costs(edit, resource, day);
    }
    property_set_text(edit, resource, &first_use_place, NULL);
    VECTOR_PUSH(&planner->progressed, resource);
    return true;
}
