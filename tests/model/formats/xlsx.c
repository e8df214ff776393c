#include "tests/model/exchange/sheets/sheets.h"

#include "model/exchange/sheets/header.h"
#include "model/exchange/sheets/preparation.h"
#include "model/formats/archive.h"
#include "model/formats/xlsx_numbers.h"
#include "model/formats/xlsx_reader.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(number) "<c><v>" #number "</v></c>"
#define DATE(serial) "<c s='1'><v>" #serial "</v></c>"
#define ROW(cells) "<row>" cells "</row>"
#define DATA(rows) "<sheetData>" rows "</sheetData>"
#define MERGE(range) "<mergeCell ref='" range "'/>"
#define LINK(id, type, target) "<Relationship Id='" id "' Type='x/" type "' Target='" target "'/>"
#define PRICES ROW(TEXT("Code") TEXT("From") TEXT("Rate") TEXT("Unit"))

static struct archive_part part(const char *path, const char *elements)
{
    const char *text = scratch_format("<root>%s</root>", elements);
    return (struct archive_part){path, text, strlen(text)};
}

/* Style 1 is a date, and the others are those that SHOWN() names. */
static const char styles[] =
    "<numFmt numFmtId='200' formatCode='#,##0.00 &quot;€/day&quot;'/>"
    "<numFmt numFmtId='201' formatCode='&quot;£&quot;#,##0.00'/>"
    "<numFmt numFmtId='202' formatCode='[$$-409]#,##0.00'/>"
    "<numFmt numFmtId='203' formatCode='0&quot;%&quot;'/>"
    "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='200'/><xf numFmtId='201'/>"
    "<xf numFmtId='202'/><xf numFmtId='203'/><xf numFmtId='2'/><xf numFmtId='20'/>"
    "<xf numFmtId='46'/></cellXfs>";

#define SHOWN(number, style) "<c s='" style "'><v>" #number "</v></c>"
#define PER_DAY "2"
#define POUNDS "3"
#define DOLLARS "4"
#define QUOTED_PERCENT "5"
#define TWO_DECIMALS "6"
#define TIME_OF_DAY "7"
#define ELAPSED "8"

/* No part is where Excel puts it, so each has to be found by its relationship. */
static struct blob *workbook(const char *settings, const char *sheet)
{
    struct archive_part parts[] = {
        part("_rels/.rels", LINK("a", "officeDocument", "/book/main2.xml")),
        part("book/main2.xml",
             scratch_format("<sheets><sheet name='One' r:id='a'/></sheets>%s", settings)),
        part("book/_rels/main2.xml.rels",
             LINK("a", "worksheet", "../one.xml") LINK("b", "styles", "./looks.xml")
                 LINK("c", "sharedStrings", "texts.xml")),
        part("book/texts.xml", scratch_format("<si><t>%032000d</t></si>", 0)),
        part("book/looks.xml", styles),
        part("one.xml", sheet),
    };
    struct buffer zip = {0};
    assert_true(archive_write(&zip, parts, COUNT_OF(parts)));
    struct blob *file = blob_from(zip.bytes, zip.length);
    buffer_free(&zip);
    return file;
}

static json_t *import_workbook(const char *sheet)
{
    return send_request("POST /import", NULL, (struct request){.body = workbook("", sheet)}).json;
}

static struct table *open_workbook(const char *settings, const char *sheet)
{
    struct blob *file = workbook(settings, sheet);
    struct table *table = scratch_zeroed(sizeof *table);
    struct error error = {0};
    struct xlsx_input input = {file, NULL, SIZE_MAX, "No workbook."};
    assert_true(xlsx_read(&input, &table->sheet, &error));
    assert_true(header_find(table, &error));
    preparation_run(table);
    blob_release(file);
    return table;
}

static const char *cells_in(const struct table *table, enum column column)
{
    struct name_list cells = {0};
    for (size_t i = table->first; i < table->sheet.count; i++)
        SCRATCH_PUSH(&cells, table_text(table, &table->sheet.items[i], column));
    SCRATCH_PUSH(&cells, NULL);
    return text_join(cells.items);
}

static const char *faulty_cells(const struct table *table)
{
    struct name_list cells = {0};
    for (size_t i = 0; i < table->faults.count; i++) {
        const struct row_fault *fault = &table->faults.items[i];
        SCRATCH_PUSH(&cells, scratch_format("%s in row %zu", fault->column, fault->row));
    }
    SCRATCH_PUSH(&cells, NULL);
    return text_join(cells.items);
}

TEST(a_workbook_counts_its_days_from_1904_though_an_extension_repeats_the_element)
{
    struct table *table = open_workbook(
        "<workbookPr date1904='1'/><extLst><x15:workbookPr chartTrackingRefBase='1'/></extLst>",
        DATA(PRICES ROW(TEXT("A") DATE(44985))));
    assert_text(cells_in(table, COLUMN_FROM), "2027-03-01");
}

TEST(a_workbook_may_hold_a_date_as_iso_text)
{
    struct table *table = open_workbook(
        "", DATA(PRICES ROW(TEXT("A") "<c t='d'><v>2027-03-01T00:00:00.000Z</v></c>")));
    assert_text(cells_in(table, COLUMN_FROM), "2027-03-01");
}

TEST(a_workbooks_formula_without_a_value_is_a_fault_in_a_column_that_is_read)
{
    const char *sheet = DATA(PRICES ROW("<c t='e'><f>X</f><v>#REF!</v></c>") ROW("<c><f>X</f></c>")
                                 ROW(TEXT("A") "<c r='F4' t='e'><v>#N/A</v></c>"));
    assert_text(faulty_cells(open_workbook("", sheet)), "Code in row 2, Code in row 3");
}

TEST(a_workbooks_formula_is_0_only_if_it_was_calculated)
{
    const char *sheet = DATA(PRICES ROW(TEXT("A") "<c r='C2'><f>B9*2</f><v>0</v></c>"));
    assert_text(faulty_cells(open_workbook("<calcPr fullCalcOnLoad='1'/>", sheet)),
                "Rate in row 2");
    assert_text(cells_in(open_workbook("<calcPr/>", sheet), COLUMN_RATE), "0");
    sheet = DATA(PRICES ROW(TEXT("A") "<c r='C2'><f>X</f><v>0</v></c>")
                     ROW(TEXT("B") "<c r='C3'><f>X</f><v>2</v></c><c><f>X</f><v>0</v></c>"));
    struct table *table = open_workbook("<calcPr fullCalcOnLoad='1'/>", sheet);
    assert_text(cells_in(table, COLUMN_RATE), "0, 2");
    assert_text(faulty_cells(table), "Unit in row 3");
}

static const char *timesheet_with(const char *hours)
{
    return scratch_format(DATA(ROW(TEXT("Resource") TEXT("Date") TEXT("Standard") TEXT("Hours"))
                                   ROW(TEXT("FIX") DATE(46447) "%s")),
                          hours);
}

TEST(a_timesheets_total_needs_no_value_but_the_hours_of_a_rate_do)
{
    given_demo();
    assert_has(import_workbook(timesheet_with("<c><f>X</f></c>" NUMBER(8))),
               "{'errors': [{'row': 2, 'column': 'Standard'}]}");
    import_workbook(timesheet_with(NUMBER(8) "<c><f>C2</f></c>"));
    assert_has(GET("/resources/code:FIX/actuals"), "{'items': [{'workHours': 8}]}");
}

TEST(rows_under_one_merged_name_are_one_resource)
{
    given_project();
    import_workbook(DATA(ROW(TEXT("Name") TEXT("Type") TEXT("Rate name") TEXT("Rate"))
                             ROW(TEXT("Fitter") TEXT("Labor") TEXT("Standard") NUMBER(50))
                                 ROW("<c/><c/>" TEXT("Overtime") NUMBER(75))
                                     ROW(TEXT("Fitter") TEXT("Labor"))) MERGE("A2:A3"));
    assert_has(GET("/resources"), "{'total': 2, 'items': [{'baseCosts': [{'appliedValue': 50}, "
                                  "{'appliedValue': 75}]}, {'name': 'Fitter'}]}");
}

TEST(a_workbooks_merged_cell_holds_for_each_of_its_rows_unless_it_is_a_header)
{
    const char *sheet = DATA(PRICES ROW("<c r='C2'><v>5</v></c><c t='str'><v>day</v></c>")
                                 ROW(TEXT("B")) ROW(TEXT("C"))) MERGE("D2:D3") MERGE("A1:A2");
    assert_text(cells_in(open_workbook("", sheet), COLUMN_UNIT), "day, day, ");
    assert_text(cells_in(open_workbook("", sheet), COLUMN_CODE), "B, C");
}

TEST(a_workbooks_merged_figure_counts_once_in_a_timesheet)
{
    struct table *table = open_workbook(
        "", DATA(ROW(TEXT("Resource") TEXT("Date") TEXT("Cost") TEXT("Hours"))
                     ROW(TEXT("R") DATE(46447) NUMBER(900) NUMBER(3)) ROW("<c r='D3'><v>4</v></c>"))
                MERGE("A2:A3") MERGE("B2:B3") MERGE("C2:C3"));
    assert_text(cells_in(table, COLUMN_RESOURCE), "R, R");
    assert_text(cells_in(table, COLUMN_DATE), "2027-03-01, 2027-03-01");
    assert_text(cells_in(table, COLUMN_COST), "900, ");
}

TEST(a_workbooks_number_means_what_its_format_shows)
{
    static const char *const cases[][3] = {
        {"[h]:mm", "1.5", "36:00:00"},
        {"[mm]", "0.3125", "7:30:00"},
        {"mm:ss.0", "0.03125", "0:45:00"},
        {"h:mm;@", "-0.125", "-3:00:00"},
        {"0.0 h", "7.5", "7.5 h"},
        {"0.0\\ \\h", "7.5", "7.5 h"},
        {"CHF #,##0.00", "7.5", "CHF 7.50"},
        {"[Magenta]General", "7.5", "7.5"},
        {"0 \"days\"", "7.5", "7.5 days"},
        {"_-[$€-407]* #,##0.00_-;@", "-7.125", "-€7.125"},
        {"#,##0,\"k\"", "12000", "12000"},
        {"0.00E+00", "1200", "1200.00"},
        {"[$-407]d/ mmm", "46447", "2027-03-01"},
        {"0.0%", "0.075", "7.5%"},
        {"000", "7", "007"},
        {"[h]:mm;-0;#", "0.25", "6:00:00"},
        {"dd.mm.yyyy;;#", "46447", "2027-03-01"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_text(xlsx_number_cell(cases[i][1], xlsx_format_of_code(cases[i][0]), false).text,
                    cases[i][2]);
    assert_text(xlsx_number_cell("0.3125", xlsx_built_in_format(32), false).text, "7:30:00");
    assert_text(xlsx_number_cell("0.3125", xlsx_built_in_format(75), false).text, "7:30:00");
}

static json_t *import_rate(const char *cells)
{
    return import_workbook(scratch_format(
        DATA(ROW(TEXT("Type") TEXT("Code") TEXT("Rate")) ROW(TEXT("plant") "%s")), cells));
}

TEST(a_workbooks_format_gives_a_rate_its_unit_and_currency_and_a_code_its_zeros)
{
    given_project();
    import_rate(SHOWN(1.1, TWO_DECIMALS) SHOWN(400, PER_DAY));
    assert_has(GET("/resources/code:1.10"),
               "{'baseCosts': [{'appliedValue': 400, 'unitBasis': {'unit': 'day'}}]}");
    assert_contains(printed(import_rate(TEXT("A") SHOWN(50, POUNDS))), "This is in £");
    assert_contains(printed(import_rate(TEXT("A") SHOWN(50, DOLLARS))), "This is in $");
}

static json_t *import_hours(const char *row_attributes, const char *cells)
{
    return import_workbook(scratch_format(
        DATA(ROW(TEXT("Resource") TEXT("Date") TEXT("Hours")
                     TEXT("Completion")) "<row %s>" TEXT("W1") DATE(46475) "%s</row>"),
        row_attributes, cells));
}

TEST(a_workbooks_hours_and_completion_are_what_it_shows)
{
    given_workers();
    assert_text(outcome_of(import_hours("", SHOWN(8, TIME_OF_DAY))), "422 Hours");
    assert_text(
        outcome_of(import_hours("hidden='1'", SHOWN(0.3125, TIME_OF_DAY) SHOWN(1, QUOTED_PERCENT))),
        "hidden-rows");
    assert_has(GET("/entries"), "{'items': [{'workHours': 7.5, 'completion': 0.01}]}");
    import_hours("", SHOWN(1.25, ELAPSED));
    assert_text(booked_so_far(), "30 h, 1500");
}

TEST(a_workbook_can_not_stand_for_far_more_text_than_it_holds)
{
    struct buffer rows = {0};
    for (int i = 0; i < 1100; i++)
        buffer_add_text(&rows, ROW("<c t='s'><v>0</v></c>"));
    given_project();
    json_t *problem = import_workbook(scratch_format(DATA(PRICES "%s"), buffer_to_scratch(&rows)));
    assert_has(problem, "{'status': 413}");
    assert_contains(printed(problem), "repeats a text of 32000 bytes");
}
