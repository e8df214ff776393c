#include "model/views/actuals_json.h"

#include <math.h>
#include <string.h>

#include "model/base/message.h"
#include "model/base/number.h"
#include "model/engine/money.h"
#include "model/engine/rate_names.h"
#include "model/entities/currency.h"
#include "model/entities/inheritance.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/resource_classes.h"
#include "model/entities/times.h"
#include "model/entities/working_time.h"
#include "model/time/moment.h"
#include "model/tracking/entry_checks.h"
#include "model/tracking/entry_price.h"
#include "model/views/expect.h"
#include "model/views/values_json.h"

enum {
    MOST_RATES = 100
};

json_t *actuals_bookings_json(struct bookings bookings, ifc_type measure)
{
    json_t *json = json_object();
    for (size_t i = 0; i < bookings.count; i++)
        payload_put(json, bookings.items[i].rate,
                    measure == IfcDuration
                        ? payload_text(duration_format_seconds(bookings.items[i].value))
                        : payload_number(number_tidy(bookings.items[i].value)));
    return payload_unless_empty(json);
}

json_t *actuals_json(const struct graph *graph, entity_id resource, struct ledger_entries entries)
{
    const struct ledger_day *day = ledger_days(entries).items;
    struct unit unit = entries.unit;
    const char *gap = NULL;
    for (size_t i = 0; i < entries.count && !gap; i++)
        gap = entry_gap(graph, resource, &entries.items[i], unit);
    json_t *json = json_object();
    payload_put(json, "date", payload_text(moment_format_date(day->day * SECONDS_PER_DAY)));
    payload_put(json, "work", actuals_bookings_json(day->hours, IfcDuration));
    payload_put(json, "workHours",
                day->hours.count ? payload_number(bookings_work(day->hours) / SECONDS_PER_HOUR)
                                 : NULL);
    payload_put(json, "quantity", payload_number(day->quantity));
    payload_put(json, "unit", isnan(day->quantity) ? NULL : payload_text(unit.name));
    payload_put(json, "completion", payload_number(day->completion));
    if (day->costs.count || !gap)
        payload_put(json, "cost", payload_number(round(bookings_sum(day->costs) * 1e6) / 1e6));
    payload_put(json, "unpriced", payload_text(gap));
    payload_put(json, "isInvoiced", isnan(day->invoiced) ? NULL : json_true());
    return json;
}

static bool check_size(struct edit *edit, double number, const struct path *path)
{
    return !(fabs(number) > 1e11) || INVALID(edit, path, "This is too large to count.");
}

/* Days and weeks are those of the resource's calendar. */
static bool work_from_json(struct edit *edit, entity_id resource, const json_t *json,
                           const struct path *path, double *seconds)
{
    struct duration work;
    if (!json_is_string(json) || !duration_parse(json_string_value(json), &work))
        return INVALID(edit, path, "Work is a duration, such as \"PT8H\" or \"PT7H30M\".");
    /* Whether it may be negative is for the caller to say. */
    struct duration size = work;
    if (duration_is_negative(work) && *json_string_value(json) == '-')
        duration_parse(json_string_value(json) + 1, &size);
    if (!times_check_work(edit, size, path))
        return false;
    *seconds = working_time_seconds(edit->graph, resource, work);
    return check_size(edit, *seconds, path);
}

bool actuals_number_from_json(struct edit *edit, ifc_type measure, const json_t *json,
                              const struct path *path, double *number)
{
    assert(measure != IfcDuration);
    *number = json ? json_number_value(json) : NAN;
    if (json && !edit_expect(edit, json, JSON_REAL, path))
        return false;
    if (measure == IfcNormalisedRatioMeasure && (*number < 0 || *number > 1))
        return INVALID(edit, path, "Completion is a ratio from 0 to 1: write 40%% as 0.4.");
    return check_size(edit, *number, path);
}

/* A resource without rates, or a crew, whose members have them, takes any name. */
static const char *rate_named(struct edit *edit, entity_id resource, const char *name,
                              const struct path *path)
{
    const struct graph *graph = edit->graph;
    struct rates rates = ledger_rates(graph, resource);
    struct name_list names = ledger_columns(graph, resource);
    for (size_t i = 0; i < rates.count; i++)
        SCRATCH_PUSH(&names, rate_booking_name(&rates.items[i]));
    for (size_t i = 0; i < names.count; i++) {
        if (rate_names_match(names.items[i], name))
            return names.items[i];
    }
    SCRATCH_PUSH(&names, NULL);
    if (text_alike(name, "Standard"))
        return rates_plain_name(rates);
    if (*name && strlen(name) <= 255 && names.count <= MOST_RATES &&
        (!rates.count || actual_cost_has_workers(graph, resource)))
        return name;
    error_add(edit->error, ERROR_INVALID_VALUE, path, "The resource has no rate \"%.60s\".%s", name,
              message_offer(name, names.items));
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
        if (!rate)
            return false;
        bool is_read = measure == IfcDuration
                           ? work_from_json(edit, resource, value, place, &number)
                           : actuals_number_from_json(edit, measure, value, place, &number);
        if (!is_read)
            return false;
        bookings_add(bookings, rate, number);
    }
    return true;
}

/* That of the quantities so far, else of the base quantity, else of a rate. */
static struct unit usual_unit(const struct graph *graph, entity_id resource, struct unit so_far)
{
    struct demand demand = demand_of(graph, resource);
    if (so_far.name)
        return so_far;
    if (demand.has_quantity)
        return demand.quantity.unit;
    struct rates rates = ledger_rates(graph, resource);
    for (size_t i = 0; i < rates.count; i++) {
        if (rates.items[i].price_count && rates.items[i].prices[0].unit.name &&
            rates.items[i].prices[0].unit.dimension < DIMENSION_TIME)
            return rates.items[i].prices[0].unit;
    }
    return so_far;
}

/* A bare number is in the unit of the base quantity. `*unit` is the one that the ledger keeps. */
static bool quantity_from_json(struct edit *edit, entity_id resource, const json_t *body,
                               const struct path *path, double *quantity, struct unit *unit)
{
    const struct graph *graph = edit->graph;
    json_t *number = payload_member(body, "quantity");
    const struct path *place = PATH_KEY(path, "quantity");
    bool is_spelt_out = json_is_object(number);
    json_t *name = payload_member(is_spelt_out ? number : body, "unit");
    const struct path *unit_place = PATH_KEY(is_spelt_out ? place : path, "unit");
    if (is_spelt_out &&
        (!edit_expect_keys(edit, number, NAMES("value", "unit"), place) ||
         !edit_expect(edit, payload_member(number, "value"), JSON_REAL, PATH_KEY(place, "value"))))
        return false;
    if (!actuals_number_from_json(edit, IfcReal,
                                  is_spelt_out ? payload_member(number, "value") : number, place,
                                  quantity))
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

static bool invoice_from_json(struct edit *edit, const json_t *json, const struct path *path,
                              double *invoiced)
{
    if (!actuals_number_from_json(edit, IfcMonetaryMeasure, json, path, invoiced))
        return false;
    int64_t scale = json ? money_scale(currency_of_project(edit->graph)) : 1;
    int64_t minor = 0;
    if (json && !money_round(*invoiced, scale, &minor))
        return INVALID(edit, path, "This is too large to count.");
    if (json)
        *invoiced = (double)minor / (double)scale;
    return true;
}

bool actuals_figures_from_json(struct edit *edit, json_t *body, const char *invoice_key,
                               const struct path *path, struct booking_request *request)
{
    entity_id resource =
        entry_priced_as(edit->graph, request->resource, &request->shares.items[0].account);
    struct ledger_day *day = &request->entry.figures;
    if (payload_member(body, "workHours") && !payload_member(body, "work"))
        return INVALID(edit, PATH_KEY(path, "workHours"),
                       "This is calculated. Give \"work\", such as {\"Standard\": \"PT8H\"}.");
    if (payload_member(body, "work") && !resource_class_of(edit->graph, resource)->works)
        return INVALID(edit, PATH_KEY(path, "work"),
                       "A material or a product has no work. Give a quantity.");
    return actuals_bookings_from_json(edit, resource, IfcDuration, payload_member(body, "work"),
                                      PATH_KEY(path, "work"), &day->hours) &&
           quantity_from_json(edit, resource, body, path, &day->quantity, &request->unit) &&
           invoice_from_json(edit, payload_member(body, invoice_key), PATH_KEY(path, invoice_key),
                             &day->invoiced) &&
           actuals_number_from_json(edit, IfcNormalisedRatioMeasure,
                                    payload_member(body, "completion"),
                                    PATH_KEY(path, "completion"), &day->completion);
}

static bool check_day(struct edit *edit, json_t *body, int64_t day, const struct path *path)
{
    const char *date = moment_format_date(day * SECONDS_PER_DAY);
    if (!edit_expect_keys(edit, body,
                          NAMES("work", "quantity", "unit", "cost", "completion", "date",
                                "workHours", "isInvoiced", "unpriced", "warnings"),
                          path))
        return false;
    return !payload_member(body, "date") || text_equal(payload_member_text(body, "date"), date) ||
           INVALID(edit, PATH_KEY(path, "date"), "This differs from the path's %s.", date);
}

static bool check_not_negative(struct edit *edit, struct bookings hours, const json_t *body,
                               const struct path *path)
{
    const struct path *work = PATH_KEY(path, "work");
    for (size_t i = 0; i < hours.count; i++) {
        const struct path *place = json_is_object(payload_member(body, "work"))
                                       ? PATH_KEY(work, hours.items[i].rate)
                                       : work;
        if (hours.items[i].value < 0)
            return INVALID(edit, place,
                           "A day's work can't be negative. Book a correction as an entry.");
    }
    return true;
}

/* A body with a date is an edited reply, in which the stored cost is no invoice. If it has nothing
 * new at all, it leaves the entries as they are, however many they are. */
static bool is_news(struct ledger_day *day, const struct booked *old, const json_t *body)
{
    struct ledger stored = ledger_days(old->entries);
    if (!stored.count || !payload_member(body, "date"))
        return true;
    const struct ledger_day *sum = stored.items;
    bool has_its_cost = fabs(day->invoiced - bookings_sum(sum->costs)) < 1e-6;
    if (has_its_cost && isnan(sum->invoiced))
        day->invoiced = NAN;
    return !has_its_cost || !ledger_same_hours(day, sum) ||
           fmax(day->completion, -1) != fmax(sum->completion, -1) ||
           (day->quantity != sum->quantity && !(isnan(day->quantity) && isnan(sum->quantity)));
}

bool actuals_put(struct planner *planner, const struct booked *old, int64_t day, json_t *body,
                 bool is_from_tool, const struct path *path)
{
    struct edit *edit = planner->edit;
    if (!body) {
        actuals_remove(planner, old);
        return true;
    }
    struct booking_request request = {old->resource, ledger_entry_on(day),
                                      .unit = old->entries.unit};
    request.shares = actuals_shares(planner, &request, old);
    if (!check_day(edit, body, day, path) ||
        !actuals_figures_from_json(edit, body, "cost", path, &request))
        return false;
    if (!is_news(&request.entry.figures, old, body))
        return true;
    if (!check_not_negative(edit, request.entry.figures.hours, body, path) ||
        !actuals_book(planner, &request, old))
        return false;
    if (!is_from_tool)
        entry_checks_run(planner, &request);
    return true;
}

bool actuals_refuse_day(struct edit *edit, int64_t day, const char *id)
{
    return FAIL(edit->error, ERROR_IN_USE,
                "%s has the entry \"%.100s\", which changes only under its id. Write to /entries.",
                moment_format_date(day * SECONDS_PER_DAY), id);
}
