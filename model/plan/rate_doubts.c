#include "model/plan/rate_doubts.h"

#include "model/base/message.h"
#include "model/entities/rates.h"
#include "model/entities/references.h"
#include "model/plan/assignment_price.h"

/* The rates in force for one object, being looked through. */
struct review {
    const struct graph *graph;
    entity_id id;
    struct rates rates; /* of one account */
    struct rate_doubts doubts;
};

static void doubt(struct review *review, const char *code, const char *subject, const char *detail)
{
    /* A text of the graph's may not outlast the write. */
    struct rate_doubt found = {code, scratch_copy(subject), detail};
    SCRATCH_PUSH(&review->doubts, found);
}

static const char *name_of(const struct rate *rate)
{
    return *rate->name ? rate->name : "a rate without a name";
}

/* The standard's own names for one class, such as Usage and Operation, are meant to add up. */
static void check_sum(struct review *review)
{
    const struct resource_class *class = resource_class_of(review->graph, review->id);
    struct name_list names = {0};
    bool has_own = false;
    bool are_standards = true;
    for (size_t i = 0; i < review->rates.count; i++) {
        const struct rate *rate = &review->rates.items[i];
        if (rate->use != RATE_RUNNING)
            continue;
        SCRATCH_PUSH(&names, name_of(rate));
        has_own = has_own || rate->owner == review->id;
        are_standards = are_standards && text_match(rate->name, class->rate_names);
    }
    if (names.count < 2 || !has_own || are_standards)
        return;
    SCRATCH_PUSH(&names, NULL);
    const char *all = text_join(names.items);
    doubt(review, "rates-add-up", all,
          message_format("these rates add up: %.120s. If one is paid in place of another, give it "
                         "a \"condition\".",
                         all));
}

/* A rate's values, with those of a series in place of the value that holds them. */
static struct id_list versions_of(const struct graph *graph, const struct rate *rate)
{
    struct id_list versions = {0};
    for (size_t i = 0; i < rate->values.count; i++) {
        entity_id value = rate->values.items[i];
        struct id_list components = graph_members(graph, value, ATTR_Components);
        const char *name = graph_text(graph, value, ATTR_Name);
        const char *inner = graph_text(graph, id_list_first(components), ATTR_Name);
        if (name && text_equal(name, inner) &&
            !graph_get(graph, value, ATTR_ArithmeticOperator).kind)
            id_list_add_all(&versions, components);
        else
            SCRATCH_PUSH(&versions, value);
    }
    return versions;
}

static const char *dates_of(const struct graph *graph, entity_id value)
{
    const char *from = graph_text(graph, value, ATTR_ApplicableDate);
    const char *until = graph_text(graph, value, ATTR_FixedUntilDate);
    return text_concatenate(NAMES(from ? from : "", "/", until ? until : ""));
}

static void check_hidden_values(struct review *review, const struct rate *rate)
{
    struct id_list versions = versions_of(review->graph, rate);
    if (versions.count < 2)
        return;
    struct name_list later_dates = {0};
    for (size_t i = versions.count; i--;) {
        const char *dates = dates_of(review->graph, versions.items[i]);
        size_t same = 0;
        while (same < later_dates.count && !text_equal(later_dates.items[same], dates))
            same++;
        double amount = 0;
        rate_amount(review->graph, versions.items[i], &amount);
        if (same == later_dates.count)
            SCRATCH_PUSH(&later_dates, dates);
        else
            doubt(review, "rate-not-charged", scratch_format("%s %s %g", rate->name, dates, amount),
                  message_format("two values of %.60s have the same dates, so the first, %.15g, is "
                                 "not charged. To add the two, give each a name of its own.",
                                 name_of(rate), amount));
    }
}

/* The first price of a rate that names another basis than one of `unit`; or NULL. */
static const struct price *price_per_other(const struct rate *rate, struct unit unit)
{
    for (size_t i = 0; i < rate->price_count; i++) {
        const struct price *price = &rate->prices[i];
        if (price->unit.name && (!text_equal(price->unit.name, unit.name) || price->per != 1))
            return price;
    }
    return NULL;
}

/* A value without a unit takes none from the other values of its rate, nor premium time from the
 * standard rate. */
static void check_units(struct review *review, const struct rate *rate)
{
    const struct rate *standard = rates_standard(review->rates);
    const struct rate *beside = rate;
    if (!rate->implied_unit.name)
        return;
    if (!price_per_other(rate, rate->implied_unit) && rate->use == RATE_CONDITIONAL && standard)
        beside = standard;
    const struct price *other = price_per_other(beside, rate->implied_unit);
    for (size_t i = 0; other && i < rate->price_count; i++) {
        const struct price *price = &rate->prices[i];
        if (price->unit.name)
            continue;
        doubt(review, "rate-unit-assumed", scratch_format("%s %g", rate->name, price->amount),
              message_format("%.15g for %.40s has no unit, and is read per %.20s, though %.15g for "
                             "%.40s is per %.15g %.20s. Give it a unitBasis.",
                             price->amount, name_of(rate), rate->implied_unit.name, other->amount,
                             name_of(beside), other->per, other->unit.name));
    }
}

/* 0 for a price that is not per working time. */
static double per_hour(const struct rate *rate, const struct price *price,
                       struct usual_lengths usual)
{
    struct unit unit = rate_unit(rate, price);
    if (unit.dimension != DIMENSION_TIME)
        return 0;
    return price->amount / price->per * SECONDS_PER_HOUR / unit_working_seconds(unit, usual);
}

/* Overtime that is cheaper than plain time is most likely in the wrong unit, or a factor. */
static void check_overtime(struct review *review)
{
    const struct rate *overtime = rates_overtime(review->rates);
    const struct rate *standard = rates_standard(review->rates);
    if (!overtime || !standard || overtime->owner != review->id || !overtime->price_count ||
        !standard->price_count)
        return;
    struct usual_lengths usual = working_time_lengths(review->graph, review->id);
    double premium = per_hour(overtime, &overtime->prices[overtime->price_count - 1], usual);
    double plain = per_hour(standard, &standard->prices[standard->price_count - 1], usual);
    if (premium <= 0 || premium >= plain)
        return;
    doubt(review, "overtime-below-standard", overtime->name,
          message_format("%.40s comes to %.6g an hour, and is paid in place of %.40s at %.6g. "
                         "Check its amount and its unit.",
                         overtime->name, premium, name_of(standard), plain));
}

static void check_account(struct review *review)
{
    for (size_t i = 0; i < review->rates.count; i++) {
        const struct rate *rate = &review->rates.items[i];
        if (rate->owner != review->id)
            continue;
        if (rate->fault)
            doubt(review, "rate-without-price", text_concatenate(NAMES(rate->name, rate->fault)),
                  message_format("%.60s has no price. %s", name_of(rate), rate->fault));
        check_hidden_values(review, rate);
        check_units(review, rate);
    }
    if (review->rates.count < 2 || review->rates.items[0].account == ACCOUNT_IMPACT)
        return;
    check_sum(review);
    check_overtime(review);
}

struct rate_doubts rate_doubts_find(const struct graph *graph, entity_id id)
{
    struct review review = {.graph = graph, .id = id};
    if (!graph_get(graph, id, ATTR_BaseCosts).kind)
        return review.doubts;
    struct rates rates = inheritance_rates_of(graph, id);
    rates_imply_units(graph, rates, demand_of(graph, id));
    for (enum rate_account account = ACCOUNT_COST; account < ACCOUNT_COUNT; account++) {
        review.rates = rates_of_account(rates, account);
        check_account(&review);
    }
    return review.doubts;
}

static bool has_doubt(struct rate_doubts doubts, const struct rate_doubt *wanted)
{
    for (size_t i = 0; i < doubts.count; i++) {
        if (text_equal(doubts.items[i].code, wanted->code) &&
            text_equal(doubts.items[i].subject, wanted->subject))
            return true;
    }
    return false;
}

void rate_doubts_warn(struct edit *edit, entity_id id, struct rate_doubts before)
{
    if (!edit->warnings)
        return;
    struct rate_doubts now = rate_doubts_find(edit->graph, id);
    for (size_t i = 0; i < now.count; i++) {
        if (!has_doubt(before, &now.items[i]))
            WARN(edit, now.items[i].code, "In %s, %s", reference_describe(edit->graph, id),
                 now.items[i].detail);
    }
}
