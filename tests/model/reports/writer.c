#include "model/reports/writer.h"

#include <math.h>

#include "model/formats/xlsx_reader.h"
#include "model/time/moment.h"
#include "tests/models.h"

struct week {
    int64_t start;
    double cost;
};

struct span {
    int64_t finish;
    double work;
};

struct trade {
    const char *name;
    entity_id owner;
    double cost;
    bool is_late;
    struct span span;
    SCRATCH_LIST(struct week) weeks;
};

struct note {
    const char *text;
};

struct site {
    const char *currency;
    double share;
    SCRATCH_LIST(struct trade) trades;
    SCRATCH_LIST(struct note) notes;
};

static const struct report_column week_columns[] = {
    {DATE_COLUMN("start", struct week, start)},
    {MONEY_COLUMN("cost", struct week, cost)},
    {0},
};

static const struct report_column span_columns[] = {
    {MOMENT_COLUMN("finish", struct span, finish)},
    {HOURS_COLUMN("hours", struct span, work)},
    {0},
};

static const struct report_column trade_columns[] = {
    {TEXT_COLUMN("name", struct trade, name)},
    {REFERENCE_COLUMN("owner", struct trade, owner)},
    {MONEY_COLUMN("cost", struct trade, cost)},
    {FLAG_COLUMN("isLate", struct trade, is_late)},
    {GROUP_COLUMN("span", struct trade, span, span_columns)},
    {LIST_COLUMN("weeks", struct trade, weeks, week_columns)},
    {0},
};

static const struct report_column note_columns[] = {
    {TEXT_COLUMN("text", struct note, text)},
    {TEXT_COLUMN("name", struct note, text), .is_flat_only = true},
    {0},
};

static const struct report_column site_columns[] = {
    {NUMBER_COLUMN("share", struct site, share)},
    {TEXT_COLUMN("currency", struct site, currency)},
    {LIST_COLUMN("trades", struct site, trades, trade_columns)},
    {LIST_COLUMN("notes", struct site, notes, note_columns)},
    {0},
};

static const struct report_layout layout = {
    .columns = site_columns,
    .name = "site",
    .lines = NAMES("trades", "weeks"),
    .headings = NAMES("name", "start", "cost", "span.hours", "isLate", "currency"),
    .footnotes = "notes",
};

/* The second trade has no weeks, and leaves out all that can be left out. */
static struct report_table site_table(void)
{
    struct trade roofers = {"Roof, east", 1, 1250, true, {SECONDS_PER_HOUR, 5400}, {0}};
    SCRATCH_PUSH(&roofers.weeks, ((struct week){4, 1250}));
    SCRATCH_PUSH(&roofers.weeks, ((struct week){11, NAN}));
    struct site *site = scratch(sizeof *site);
    *site = (struct site){.currency = "EUR", .share = INFINITY};
    SCRATCH_PUSH(&site->trades, roofers);
    SCRATCH_PUSH(&site->trades, ((struct trade){.cost = 700, .span = {NO_TIME, NAN}}));
    SCRATCH_PUSH(&site->notes, (struct note){"No rate"});
    return (struct report_table){&layout, site, open_data(PROJECT_LINE), 100};
}

TEST(a_tables_json_is_nested_as_its_rows_are_and_leaves_out_what_is_absent)
{
    struct report_table table = site_table();
    const char *expected =
        requote("{'currency':'EUR','trades':[{'name':'Roof, east','owner':'0000000000000000000001',"
                "'cost':12.5,'isLate':true,'span':{'finish':'1970-01-01T01:00:00','hours':1.5},"
                "'weeks':[{'start':'1970-01-05','cost':12.5},{'start':'1970-01-12'}]},"
                "{'cost':7,'isLate':false,'weeks':[]}],'notes':[{'text':'No rate'}]}");
    struct rope out = {0};
    report_print_json(&table, &out);
    assert_text(buffer_to_scratch(&out.text), expected);
    assert_text(printed(report_write_json(&table)), expected);
}

TEST(a_line_of_csv_takes_each_cell_from_the_innermost_row_that_has_its_column)
{
    struct report_table table = site_table();
    struct rope out = {0};
    report_write_csv(&table, &out);
    assert_text(buffer_to_scratch(&out.text),
                "\xEF\xBB\xBFname,start,cost,span.hours,isLate,currency\r\n"
                "\"Roof, east\",1970-01-05,12.5,1.5,true,EUR\r\n"
                "\"Roof, east\",1970-01-12,,1.5,true,EUR\r\n"
                ",,7,,false,EUR\r\n"
                "No rate,,,,,\r\n");
}

TEST(a_table_without_rows_has_only_its_headings)
{
    struct report_table table = {&layout, &(struct site){.currency = "EUR"}, NULL, 100};
    struct rope out = {0};
    report_write_csv(&table, &out);
    assert_text(buffer_to_scratch(&out.text),
                "\xEF\xBB\xBFname,start,cost,span.hours,isLate,currency\r\n");
}

TEST(a_workbook_has_the_same_lines_with_numbers_as_numbers)
{
    struct report_table table = site_table();
    struct buffer out = {0};
    assert_true(report_write_xlsx(&table, &out, &(struct error){0}));
    struct blob *file = blob_from(out.bytes, out.length);
    buffer_free(&out);
    struct sheet sheet = {0};
    struct error error = {0};
    struct xlsx_input input = {.file = file, .sheet_name = "site", .most_bytes = SHEET_MAX_BYTES};
    bool is_read = xlsx_read(&input, &sheet, &error);
    blob_release(file);
    assert_true(is_read);
    assert_int_equal(sheet.count, 5);
    assert_text(sheet.items[1].items[2].text, "12.50");
    assert_true(sheet.items[1].items[2].is_exact);
    assert_text(sheet.items[1].items[4].text, "TRUE");
    assert_text(sheet.items[2].items[1].text, "1970-01-12");
    assert_true(sheet.items[2].items[1].is_exact);
    assert_text(sheet.items[4].items[0].text, "No rate");
}
