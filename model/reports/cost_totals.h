/* What the reports of cost share: their totals, what has no price, and what progress was assumed.
 */
#pragma once

#include "model/reports/impacts.h"
#include "model/reports/postings.h"
#include "model/reports/report.h"
#include "model/reports/table.h"

/* What a line or an unpriced item is about. */
struct charged_item {
    struct label resource;
    entity_id task;
    const char *rate;
    int64_t first_day, last_day;
};

extern const struct report_column charged_item_columns[];

struct charged_item charged_item_of(const struct report *report, size_t assignment,
                                    const char *rate, int64_t first_day, int64_t last_day);

struct unpriced_rows {
    struct unpriced_row {
        struct charged_item item;
        entity_id product;
        const char *lost_product; /* the GlobalId of one that is gone, in its place */
        double work;              /* of entries */
        const char *reason, *detail;
    } * items;
    size_t count, capacity;
};

extern const struct report_column unpriced_columns[];
/* Adds what has no price in the report's scope, and sets the error if that is too much. */
void unpriced_rows_add(struct unpriced_rows *rows, struct report *report,
                       const struct postings *postings);

/* The assignments that nobody has reported on, so that their hours are taken for their progress. */
struct assumed_rows {
    struct charged_item *items;
    size_t count, capacity;
};

struct assumed_rows assumed_rows_of(const struct report *report, const struct outlook *outlooks);

/* Both are NAN where nothing brings any revenue. */
struct earnings {
    double revenue, margin;
};

extern const struct report_column earnings_columns[];
struct earnings earnings_of(struct accrual sum, bool has_revenue);

struct cost_totals {
    const char *currency;
    double total, work;
    struct earnings earnings;
    struct unpriced_rows unpriced;
    struct assumed_rows assumed;
    struct impact_rows impacts;
};

extern const struct report_column cost_totals_columns[];
/* On the basis of the report's scope. */
struct cost_totals cost_totals_of(struct report *report, const struct postings *postings,
                                  struct accrual total);

/* A row for each product that a task of the report has lost. */
void unpriced_rows_add_lost(struct unpriced_rows *rows, struct report *report);
