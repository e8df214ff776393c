#include "model/base/message.h"

#include "model/base/error.h"
#include "tests/test.h"

TEST(a_text_with_a_limit_ends_after_a_whole_word)
{
    assert_text(message_format("\"%.12s\" is %d%%", "Pour the east slab", 5),
                "\"Pour the…\" is 5%");
    assert_text(message_format("%.13s|%.4s", "Pour the east slab", "slab"), "Pour the east…|slab");
    assert_text(message_format("%.9s", "walls, roofs"), "walls…");
    assert_text(message_format("%.5s", "äöüäöü"), "äö…");
    assert_text(message_format("%.*s %%.3s %.1f", 3, "abcdef", 0.25), "abc %.3s 0.2");
}

TEST(a_message_that_outgrows_its_error_ends_after_a_whole_word)
{
    struct buffer words = {0};
    for (int i = 0; i < 200; i++)
        buffer_add_text(&words, "Gerüst ");
    struct error error = {0};
    error_add(&error, ERROR_INVALID_VALUE, NULL, "It is %s.", buffer_to_scratch(&words));
    const char *detail = error.faults[0].detail;
    assert_text(detail + strlen(detail) - strlen(" Gerüst…"), " Gerüst…");
}

TEST(only_a_name_that_is_close_is_suggested)
{
    const char *const *names = NAMES("seed", "name", "timeLimit", "scheduleWork", "predecessors",
                                     "baseCosts", "withinFloat", "limit", "q", "to");
    static const char *const cases[][2] = {
        {"nmae", "name"},
        {"Name", "name"},
        {"time_limit", "timeLimit"},
        {"predecesor", "predecessors"},
        {"work", "scheduleWork"},
        {"cost", "baseCosts"},
        {"taskName", "name"},
        {"limt", "limit"},
        {"finishBy", NULL},
        {"colour", NULL},
        {"size", NULL},
        {"note", NULL},
        {"id", NULL},
        {"hin", NULL},
        {"x", NULL},
        {"", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_text(message_suggest(cases[i][0], names),
                    cases[i][1] ? scratch_format(" Did you mean \"%s\"?", cases[i][1]) : "");
    assert_text(message_offer("finishBy", NAMES("seed", "timeLimit")),
                " The choices are: seed, timeLimit.");
    assert_text(message_offer("finishBy", NULL), "");
}
