#include "model/views/added_rate.h"

#include "model/entities/inheritance.h"
#include "model/entities/references.h"
#include "model/views/edits.h"
#include "model/views/fields/rates.h"
#include "model/views/kinds/resources.h"
#include "model/views/object.h"

/* Writes the value alone and takes it back, so that an error points into the request and not into
 * the whole list. Gives it as a reply would spell it, or NULL. */
static json_t *try_out(struct edit *edit, entity_id resource, json_t *rate, const struct path *path)
{
    struct view view = {.graph = edit->graph, .object = resource};
    size_t savepoint = transaction_savepoint(edit->transaction);
    entity_id id = part_write(edit, &view, &rate_part, (struct old_part){0}, rate, path);
    json_t *spelt = id ? part_read(&view, &rate_part, id) : NULL;
    transaction_rollback_to(edit->transaction, savepoint);
    if (!spelt || payload_member(spelt, "appliedValue") || payload_member(spelt, "components"))
        return spelt;
    error_add(edit->error, ERROR_INVALID_VALUE, PATH_KEY(path, "appliedValue"),
              "A rate needs an appliedValue, or components.");
    return NULL;
}

/* The position of the value that `rate` would hide; else the end of the list. */
static size_t place_of(const json_t *rates, const json_t *rate)
{
    for (size_t i = json_array_size(rates); i--;) {
        const json_t *old = json_array_get(rates, i);
        if (rates_are_versions(old, rate) &&
            payload_same(payload_member(old, "applicableDate"),
                         payload_member(rate, "applicableDate")) &&
            payload_same(payload_member(old, "fixedUntilDate"),
                         payload_member(rate, "fixedUntilDate")))
            return i;
    }
    return json_array_size(rates);
}

static bool is_in_force(struct rates rates, const struct rate *rate)
{
    for (size_t i = 0; i < rates.count; i++) {
        if (rates.items[i].owner == rate->owner && text_equal(rates.items[i].name, rate->name))
            return true;
    }
    return false;
}

/* The other rates stay only if they are the resource's own. */
static void warn_of_lost_rates(struct edit *edit, entity_id resource, struct rates before)
{
    struct rates now = inheritance_rates_of(edit->graph, resource);
    for (enum rate_account account = ACCOUNT_COST; account < ACCOUNT_COUNT; account++) {
        struct rates old = rates_of_account(before, account);
        for (size_t i = 0; i < old.count; i++) {
            const struct rate *rate = &old.items[i];
            if (rate->owner == resource || is_in_force(rates_of_account(now, account), rate))
                continue;
            WARN(edit, "inherited-rate-replaced",
                 "The rate %.60s of %s no longer holds for this resource, on any date, since it "
                 "now has its own. Add that rate here too, or add the new one there.",
                 rate_booking_name(rate), reference_describe(edit->graph, rate->owner));
        }
    }
}

bool added_rate_write(struct planner *planner, entity_id resource, json_t *rate,
                      const struct path *path, bool *is_new)
{
    struct edit *edit = planner->edit;
    json_t *spelt = try_out(edit, resource, rate, path);
    if (!spelt)
        return false;
    json_t *rates = object_read_field(edit->graph, &resource_kind, resource, "baseCosts");
    if (!rates && graph_get(edit->graph, resource, ATTR_BaseCosts).kind)
        return INVALID(edit, path,
                       "The resource's rates can't be read, so none can be added. Replace its "
                       "baseCosts.");
    rates = rates ? rates : json_array();
    size_t place = place_of(rates, spelt);
    json_t *old = json_array_get(rates, place);
    *is_new = !old;
    if (old &&
        !payload_same(payload_member(old, "appliedValue"), payload_member(spelt, "appliedValue")))
        WARN(edit, "rate-replaced",
             "This rate had a value of %.15g for the same dates, which was replaced.",
             json_number_value(payload_member(old, "appliedValue")));
    if (old)
        json_array_set(rates, place, spelt);
    else
        json_array_append(rates, spelt);

    struct rates before = inheritance_rates_of(edit->graph, resource);
    json_t *patch = json_pack("{sO}", "baseCosts", rates);
    if (!planner_update(planner, &resource_kind, resource, patch, WRITE_MERGE, path))
        return false;
    warn_of_lost_rates(edit, resource, before);
    return true;
}
