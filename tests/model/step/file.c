#include "model/graph/transaction.h"
#include "tests/models.h"

TEST(a_broken_file_is_refused_with_its_line_and_column)
{
    static const struct {
        const char *data;
        size_t line, column;
        const char *cause;
    } cases[] = {
        {"#1=IFCACTORROLE($,,$);\n", 8, 19, "expected a value"},
        {"#1=IFCACTORROLE($,$,$)\n#2=X();\n", 9, 1, "a semicolon"},
        {"#1=X('ä' 1);\n", 8, 10, "a comma"},
        {"#1=X();\n#1=X();\n", 9, 1, "already defined on line 8"},
        {"#0=X();\n", 8, 1, "#0"},
        {"#300T=X();\n", 8, 1, "digits only"},
        {"#1=X(#9);\n#9=X();\n#2=X();\n#9=X();\n", 11, 1, "already defined on line 9"},
        {"#1=X(#18446744073709551617);\n", 8, 6, "63 bits"},
        {"#1=X(#99999999999999999999);\n", 8, 6, "63 bits"},
        {"#1=X(#9223372036854775807);\n", 8, 6, "limit for an id"},
        {"#1=X('open);\n", 8, 6, "never closed"},
        {"/* open\n", 8, 1, "never closed"},
        {"#1=X(.A);\n", 8, 6, "between dots"},
        {"#1=X(1E);\n", 8, 6, "exponent"},
        {"#1=X(\\N 1);\n", 8, 6, "no meaning"},
        {"#1=X(?);\n", 8, 6, "no meaning"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct error error = {0};
        assert_null(try_open(spf(cases[i].data), NULL, &error));
        assert_contains(error.faults[0].detail, cases[i].cause);
        assert_int_equal(error.line, cases[i].line);
        assert_int_equal(error.column, cases[i].column);
    }
}

TEST(a_file_that_is_cut_off_anywhere_is_refused)
{
    const char *whole =
        spf(PROJECT_LINE "/* c */#2=(A(1.5E3,.T.)B('\\X2\\00C4\\X0\\',\"0F\",(#1)));\n");
    for (size_t length = 0; length < strlen(whole) - 1; length++) {
        struct error error = {0};
        assert_null(try_open(scratch_text(whole, length), NULL, &error));
        assert_int_equal(error.code, ERROR_MALFORMED_FILE);
        assert_int_not_equal(error.line, 0);
    }
}

TEST(lists_nested_too_deeply_are_refused_by_name)
{
    char opening[5000] = {0};
    struct error error = {0};
    memset(opening, '(', sizeof opening - 1);
    assert_null(try_open(spf(scratch_format("#1=X%s", opening)), NULL, &error));
    assert_contains(error.faults[0].detail, "limit for nested lists");
}

TEST(what_real_tools_write_is_read_with_a_warning_and_exported_as_it_came)
{
    static const char *const cases[][2] = {
        {"#2=IFCACTORROLE(.OWNER.,'\xC3\xA4',$);\n", "raw-utf8"},
        {"#2=IFCACTORROLE(.OWNER.,'\xE4',$);\n", "raw-latin1"},
        {"#2=IFCACTORROLE(.OWNER.,'a\\b',$);\n", "stray-backslash"},
        {"#2=IFCACTORROLE(.OWNER.,$);\n", "attribute-count"},
        {"#2=IFCDIRECTION((.5,1e3));\n", "loose-number"},
        {"#2=IFCDIRECTION((1.E308,1.E309));\n", "huge-number"},
        {"#2=IFCTEXTUREVERTEX((-9223372036854775809));\n", "huge-number"},
        {"ENDSEC;DATA('b',('IFC2X3'));\n", "section-schema"},
        {"#2=IFCFUTURE(#1);\n", "unknown-entity"},
        {"#2=IFCROAD(#1);\n", "unknown-entity"},
        {"#2=(IFCA(#1)IFCB());\n", "complex-instance"},
        {"#2=IFCVERTEXPOINT(#7);\n", "dangling-reference"},
        {"#2=IFCVERTEXPOINT(#92147483647);\n", "dangling-reference"},
        {"#2=IFCVERTEXPOINT(#1);;\n", "extra-semicolon"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct warnings *warnings = scratch_zeroed(sizeof *warnings);
        const char *text = spf(scratch_format(PROJECT_LINE "%s", cases[i][0]));
        assert_text(exported(try_open(text, warnings, &(struct error){0})), text);
        assert_int_equal(warnings->count, 1);
        assert_text(warnings->items[0].code, cases[i][1]);
        assert_int_equal(text_line(text, warnings->items[0].offset), 9);
    }
}

TEST(comments_spaces_sections_and_large_ids_need_no_warning)
{
    struct warnings *warnings = scratch_zeroed(sizeof *warnings);
    const char *text = spf("#7 = IfcVertexPoint /* ');' */ ( #92147483647 ) \\N\\ \\F\\"
                           ";\nENDSEC;DATA('b',('IFC4'));#9214748\n3647=IFCCARTE\r\nSIANPOINT((1."
                           "E308,1.E-999,0000000000000000000001.));");
    struct graph *graph = try_open(text, warnings, &(struct error){0});
    assert_int_equal(warnings->count, 0);
    assert_int_equal(graph_type(graph, graph_reference(graph, 7, ATTR_VertexGeometry)),
                     IfcCartesianPoint);
}

TEST(the_sections_that_link_files_are_kept_and_their_ids_are_not_used_again)
{
    const char *plain = spf(PROJECT_LINE "#2=IFCVERTEXPOINT(#40);\n");
    const char *data = strstr(plain, "DATA;");
    const char *sections =
        "ANCHOR;\n<site's/*ENDSEC;> = #1 {note:'ENDSEC;'};<b>=(@7,#INCH);ENDSEC;\n"
        "REFERENCE;\n#40=<other.ifc#99>;#50=<c>;@7=<d>;\nENDSEC;\n";
    const char *text = scratch_format("%.*s%s%s", (int)(data - plain), plain, sections, data);
    struct warnings *warnings = scratch_zeroed(sizeof *warnings);
    struct graph *graph = try_open(text, warnings, &(struct error){0});
    assert_text(exported(graph), text);
    assert_int_equal(warnings->count, 2);
    assert_text(warnings->items[0].code, "link-section");
    assert_int_equal(warnings->items[0].count, 2);
    assert_contains(warnings->items[1].detail, "#40 is referred to");
    assert_int_equal(warnings->items[1].count, 1);

    struct transaction transaction;
    transaction_begin(&transaction, graph);
    assert_int_equal(transaction_create(&transaction, IfcActorRole), 51);
    transaction_rollback(&transaction);

    struct error error = {0};
    const char *unclosed = "ANCHOR;<a>=#1;DATA;#1=X();ENDSEC;";
    assert_null(try_open(scratch_format("%.*s%s%s", (int)(data - plain), plain, unclosed, data),
                         NULL, &error));
    assert_contains(error.faults[0].detail, "expected ENDSEC, but found DATA");
    for (size_t length = (size_t)(data - plain); text[length + 1]; length++)
        assert_null(try_open(scratch_text(text, length), NULL, &(struct error){0}));
}
