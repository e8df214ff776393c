#include "model/exchange/sheets/date_spellings.h"
#include "model/exchange/sheets/dictionary.h"
#include "model/time/moment.h"
#include "tests/test.h"

TEST(no_spelling_has_two_meanings_in_the_dictionary)
{
    json_t *seen = json_object();
    for (size_t i = 0; i < dictionary_count; i++) {
        for (int language = 0; language < LANGUAGE_COUNT; language++) {
            struct name_list words = words_split(dictionary[i].spellings[language]);
            for (size_t j = 0; j < words.count; j++) {
                assert_null(payload_member(seen, words.items[j]));
                payload_put(seen, words.items[j], json_true());
            }
        }
    }
}

TEST(a_header_means_the_same_in_any_language_and_order)
{
    for (const char *const *text = NAMES("task_name", "TaskName", "Nom de la tâche", "Vorgangsname",
                                         "Taaknaam", "Nombre de tarea");
         *text; text++) {
        struct meaning meaning = meaning_of(*text);
        assert_true(meaning_is(&meaning, "task name"));
    }
    assert_true(meaning_of("Idle").has_unknown);
}

TEST(an_amount_has_its_currency_and_its_unit_beside_it)
{
    static const char *const cases[][2] = {
        {"€50.00/hr", "50 € hour"},
        {"1 234,5 EUR pro Tag", "1234.5 EUR day"},
        {"(35)", "-35  "},
        {"35-", "-35  "},
        {"50,- €", "50 € "},
        {"１２", "12  "},
        {"1.2E+3", "1200  "},
        {"$9 per 100 m2", "9 $ 100 m2"},
        {"about 5", NULL},
        {"1/2", NULL},
        {"NaN", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct amount amount;
        const char *fault =
            spellings_amount((struct sheet_locale){0}, (struct cell){.text = cases[i][0]}, &amount);
        assert_text(
            fault ? "refused"
                  : scratch_format("%g %s %s", amount.value, amount.currency ? amount.currency : "",
                                   amount.measure.unit ? measure_format(amount.measure) : ""),
            cases[i][1] ? cases[i][1] : "refused");
    }
}

TEST(a_date_is_read_however_it_is_spelt)
{
    for (const char *const *text = NAMES(
             "46475", "20270329", "29. März 2027", "Mon, March 29th, 2027", "29 de marzo de 2027",
             "29-mrt-27", "2027-03-29T23:00:00+05:30", "29.03.2027 7:00 PM");
         *text; text++) {
        struct date_time read;
        assert_null(spellings_date((struct sheet_locale){0}, (struct cell){.text = *text}, &read));
        assert_text(moment_format_date(read.day * SECONDS_PER_DAY), "2027-03-29");
    }
}
