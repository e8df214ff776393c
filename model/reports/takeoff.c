#include "model/reports/takeoff.h"

#include <math.h>
#include <stdlib.h>

#include "model/base/memory.h"
#include "model/entities/references.h"
#include "model/takeoff/assemblies.h"
#include "model/takeoff/counting.h"
#include "model/takeoff/measures.h"

struct by_measure {
    double of[MEASURE_COUNT];
};

struct takeoff_sums {
    double count;
    struct by_measure sums; /* each NAN until a product has that measure */
    struct by_measure unmeasured;
    double planned;
};

struct takeoff_row {
    const char *labels[PRODUCT_KEYS_MOST];
    const char *name;
    struct takeoff_sums sums;
};

struct takeoff_warning {
    const char *code, *detail;
    double count;
};

struct takeoff {
    struct takeoff_sums total;
    SCRATCH_LIST(struct takeoff_row) rows;
    SCRATCH_LIST(struct takeoff_warning) warnings;
};

static const struct report_column measure_columns[] = {
    {NUMBER_COLUMN("volume", struct by_measure, of[MEASURE_VOLUME])},
    {NUMBER_COLUMN("area", struct by_measure, of[MEASURE_AREA])},
    {NUMBER_COLUMN("length", struct by_measure, of[MEASURE_LENGTH])},
    {NUMBER_COLUMN("weight", struct by_measure, of[MEASURE_WEIGHT])},
    {0},
};

static const struct report_column sums_columns[] = {
    {NUMBER_COLUMN("count", struct takeoff_sums, count)},
    {GROUP_COLUMN(NULL, struct takeoff_sums, sums, measure_columns)},
    {GROUP_COLUMN("unmeasured", struct takeoff_sums, unmeasured, measure_columns)},
    {NUMBER_COLUMN("planned", struct takeoff_sums, planned)},
    {0},
};

static const struct report_column warning_columns[] = {
    {TEXT_COLUMN("code", struct takeoff_warning, code)},
    {TEXT_COLUMN("detail", struct takeoff_warning, detail)},
    {NUMBER_COLUMN("count", struct takeoff_warning, count)},
    {0},
};

/* A row has a column for each key, under the key's own name. */
static const struct report_column *row_columns_for(const struct product_keys *keys)
{
    SCRATCH_LIST(struct report_column) list = {0};
    for (size_t i = 0; i < keys->count; i++) {
        struct report_column label = {TEXT_COLUMN(keys->names[i], struct takeoff_row, labels[0])};
        label.offset += i * sizeof(const char *);
        SCRATCH_PUSH(&list, label);
    }
    const struct report_column others[] = {
        {TEXT_COLUMN("name", struct takeoff_row, name)},
        {GROUP_COLUMN(NULL, struct takeoff_row, sums, sums_columns)},
        {0},
    };
    for (size_t i = 0; i < COUNT_OF(others); i++)
        SCRATCH_PUSH(&list, others[i]);
    return list.items;
}

static const struct report_layout *layout_for(const struct product_keys *keys)
{
    const struct report_column columns[] = {
        {GROUP_COLUMN(NULL, struct takeoff, total, sums_columns)},
        {LIST_COLUMN("rows", struct takeoff, rows, row_columns_for(keys))},
        {LIST_COLUMN("warnings", struct takeoff, warnings, warning_columns), .is_optional = true},
        {0},
    };
    static const char *const lines[] = {"rows", NULL};
    struct name_list headings = {0};
    for (size_t i = 0; i < keys->count; i++)
        SCRATCH_PUSH(&headings, keys->names[i]);
    for (const char *const *name =
             NAMES("count", "volume", "area", "length", "weight", "unmeasured.volume",
                   "unmeasured.area", "unmeasured.length", "unmeasured.weight", "planned");
         *name; name++)
        SCRATCH_PUSH(&headings, *name);
    SCRATCH_PUSH(&headings, NULL);
    struct report_layout *layout = scratch(sizeof *layout);
    *layout =
        (struct report_layout){.columns = memcpy(scratch(sizeof columns), columns, sizeof columns),
                               .name = "takeoff",
                               .lines = lines,
                               .headings = headings.items};
    return layout;
}

static bool is_planned(const struct graph *graph, entity_id product)
{
    struct id_list family = assembly_family(graph, product);
    for (size_t i = 0; i < family.count; i++) {
        if (counting_tasks(graph, family.items[i]).count)
            return true;
    }
    return false;
}

static void add_product(struct takeoff_sums *sums, const struct measures *measures, bool planned)
{
    sums->count++;
    sums->planned += planned;
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++) {
        double value = measures->of[measure].value;
        double *sum = &sums->sums.of[measure];
        if (isnan(value))
            sums->unmeasured.of[measure]++;
        else
            *sum = isnan(*sum) ? value : *sum + value;
    }
}

/* Drops the noise that summing leaves in the last digits. */
static void tidy(struct takeoff_sums *sums)
{
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        sums->sums.of[measure] = strtod(scratch_format("%.12g", sums->sums.of[measure]), NULL);
}

/* The first product that has a figure which can't be true, and how many have. */
struct doubted {
    entity_id first;
    size_t count;
};

static void add_group(const struct graph *graph, struct id_list products, struct takeoff_sums *row,
                      struct takeoff_sums *total, struct doubted *doubted)
{
    for (size_t i = 0; i < products.count; i++) {
        struct arena mark = scratch_mark();
        struct measures measures = measures_of(graph, products.items[i]);
        bool planned = is_planned(graph, products.items[i]);
        add_product(row, &measures, planned);
        add_product(total, &measures, planned);
        if (measures.doubts.count && !doubted->count++)
            doubted->first = products.items[i];
        scratch_rewind(mark);
    }
    tidy(row);
}

struct report_table takeoff_report(const struct graph *graph, struct id_list products,
                                   const struct product_keys *keys)
{
    const struct takeoff_sums nothing = {.sums = {{NAN, NAN, NAN, NAN}}};
    struct takeoff *takeoff = scratch_zeroed(sizeof *takeoff);
    struct product_groups groups = product_groups_of(graph, products, keys);
    struct doubted doubted = {0};
    takeoff->total = nothing;
    for (size_t i = 0; i < groups.count; i++) {
        struct takeoff_row row = {.name = product_group_name(&groups.items[i], keys),
                                  .sums = nothing};
        for (size_t j = 0; j < keys->count; j++)
            row.labels[j] = groups.items[i].labels[j].text;
        add_group(graph, groups.items[i].products, &row.sums, &takeoff->total, &doubted);
        SCRATCH_PUSH(&takeoff->rows, row);
    }
    tidy(&takeoff->total);
    if (doubted.count) {
        const char *detail = scratch_format("%s: %s", reference_describe(graph, doubted.first),
                                            measures_of(graph, doubted.first).doubts.items[0]);
        SCRATCH_PUSH(&takeoff->warnings, ((struct takeoff_warning){"implausible-quantity", detail,
                                                                   (double)doubted.count}));
    }
    return (struct report_table){layout_for(keys), takeoff, graph, 1};
}
