#include <math.h>

#include "model/step/escapes.h"
#include "model/step/parser.h"
#include "model/step/writer.h"
#include "tests/test.h"

static const char *written(struct value value)
{
    struct buffer text = {0};
    step_write_value(&text, value);
    return buffer_to_scratch(&text);
}

TEST(every_string_escape_is_read)
{
    static const struct {
        const char *step, *text;
        unsigned quirks;
    } cases[] = {
        {"'a''b\\\\c'", "a'b\\c", 0},
        {"'\\S\\D\\PA\\\\S\\D\\X\\C4\\X2\\00C4\\X0\\'", "ÄÄÄÄ", 0},
        {"'abc\\S\\'def'", "abc§def", 0},
        {"'\\X2\\00C4\\X0\\\\S\\''", "Ä§", 0},
        {"'\\S\\\\'", "Ü", 0},
        {"'\\PE\\\\S\\6'", "Ж", 0},
        {"'\\X4\\0001F600\\X0\\\\X2\\D83DDE00\\X0\\'", "😀😀", 0},
        {"'\\X2\\00e9\\X0\\\\X2\\\\X0\\'", "é", 0},
        {"'a\\N\\b\\F\\c'", "abc", 0},
        {"'a\r\nb\\X\n2\\00\nC4\\X0\n\\'\n''", "abÄ'", 0},
        {"'W\xC3\n\xA4nd'", "Wänd", QUIRK_RAW_UTF8},
        {"'W\xE4nd \x80'", "Wänd €", QUIRK_RAW_LATIN1},
        {"'C:\\path\\'", "C:\\path\\", QUIRK_STRAY_BACKSLASH},
        {"'\\X2\\00C'", "\\X2\\00C", QUIRK_STRAY_BACKSLASH},
        {"'\\X\\00\\X2\\D800\\X0\\'", "\uFFFD\uFFFD", QUIRK_BAD_CHARACTER},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        unsigned quirks = 0;
        assert_text(step_string_read(cases[i].step, NULL, &quirks), "");
        assert_int_equal(quirks, cases[i].quirks);
        assert_text(value_text(step_parse_value(cases[i].step)), cases[i].text);
    }
}

TEST(strings_are_written_as_ascii_that_holds_no_comment)
{
    assert_text(
        written(value_string("Don't C:\\tmp /* Ж'\n😀")),
        "'Don''t C:\\\\tmp /\\X\\2A \\X2\\0416\\X0\\''\\X2\\000A\\X0\\\\X4\\0001F600\\X0\\'");
}

TEST(reals_are_written_with_a_point_and_a_capital_e)
{
    struct value reals[] = {value_real(1), value_real(0.1), value_real(1e-5), value_real(-1.5e300),
                            value_real(0.1 + 0.2)};
    assert_text(written(value_list(reals, COUNT_OF(reals))),
                "(1.,0.1,1.E-05,-1.5E+300,0.30000000000000004)");
}

TEST(any_text_and_any_number_survive_step_even_with_line_breaks_inside)
{
    random_seed(4);
    for (int i = 0; i < 10000; i++) {
        struct value real = {.kind = VALUE_REAL, .id = random_bits()};
        struct value items[] = {
            value_typed(IfcLabel, value_string(random_text())),
            isfinite(real.real) ? real : VALUE_NONE,
            value_integer((int64_t)random_bits()),
            value_reference(random_bits() >> 1),
            value_enumeration("NOT_DEFINED"),
        };
        struct value list = value_list(items, COUNT_OF(items));
        struct buffer broken = {0};
        for (const char *c = written(list); *c; c++) {
            assert_in_range(*c, ' ', '~');
            buffer_format(&broken, "%c%s", *c, i % 2 && !random_below(5) ? "\r\n" : "");
        }
        assert_true(value_equal(step_parse_value(buffer_to_scratch(&broken)), list));
    }
}

TEST(what_we_do_not_understand_is_written_back_as_it_came)
{
    const char *text = "#5=(IFCA(1,\"0FF\")!USER(*,1.E999,99999999999999999999)IFCLABEL(()));";
    struct step_statement statement;
    assert_true(step_parse_statement(text, &statement));
    assert_text(scratch_format("#5=%s;", written(statement.value)), text);
}
