#include "model/exchange/sheets/words.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/exchange/sheets/dictionary.h"

enum {
    MOST_SPELLINGS = 2048,
    LONGEST_TEXT = 120, /* that may have a meaning */
    LONGEST_PHRASE = 4, /* in words */
    SHORTEST_PART = 3   /* of a compound */
};

/* The dictionary's spellings in order, made once. */
static struct spelling {
    struct meaning_word word;
    const char *meaning;
} spellings[MOST_SPELLINGS];
static size_t spelling_count;

/* Takes the next word of a list with blanks. At a comma or the end, it has no length. */
static struct meaning_word next_word(const char **list)
{
    *list += strspn(*list, " ");
    struct meaning_word word = {*list, strcspn(*list, " ,")};
    *list += word.length;
    return word;
}

static int compare_words(const void *left, const void *right)
{
    const struct meaning_word *a = left;
    const struct meaning_word *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->text, b->text, a->length);
}

static void sort_spellings(void)
{
    for (size_t i = 0; i < dictionary_count; i++) {
        for (int language = 0; language < LANGUAGE_COUNT; language++) {
            const char *list = dictionary[i].spellings[language];
            while (*list) {
                assert(spelling_count < MOST_SPELLINGS);
                spellings[spelling_count++] =
                    (struct spelling){next_word(&list), dictionary[i].meaning};
            }
        }
    }
    qsort(spellings, spelling_count, sizeof *spellings, compare_words);
}

/* NULL for a spelling that is not known. */
static const char *look_up(const char *text, size_t length)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, sort_spellings);
    struct meaning_word word = {text, length};
    const struct spelling *found =
        bsearch(&word, spellings, spelling_count, sizeof *spellings, compare_words);
    return found ? found->meaning : NULL;
}

static bool is_letter(const char *at)
{
    /* Dashes, curly quotes, currency signs and the degree sign part words, as a blank does. */
    unsigned char byte = (unsigned char)*at;
    return isalpha(byte) || (byte > 0xC2 && byte != 0xE2);
}

static const char *after_character(const char *at)
{
    do
        at++;
    while ((*at & 0xC0) == 0x80);
    return at;
}

struct name_list words_split(const char *text)
{
    struct name_list words = {0};
    for (const char *at = text_fold(text); *at;) {
        const char *start = at;
        while (is_letter(at))
            at = after_character(at);
        bool is_word = at > start;
        while (!is_word &&
               (isdigit((unsigned char)*at) ||
                (at > start && *at && strchr(".,", *at) && isdigit((unsigned char)at[1]))))
            at++;
        if (at > start)
            SCRATCH_PUSH(&words, scratch_text(start, (size_t)(at - start)));
        else
            at = after_character(at);
    }
    return words;
}

const char *words_key(const char *text)
{
    struct name_list words = words_split(text);
    SCRATCH_PUSH(&words, NULL);
    return text_concatenate(words.items);
}

/* The place of a word in a meaning, or its count. */
static size_t find_word(const struct meaning *meaning, struct meaning_word word)
{
    size_t i = 0;
    while (i < meaning->count && compare_words(&meaning->words[i], &word) != 0)
        i++;
    return i;
}

static void add_words(struct meaning *meaning, const char *list)
{
    while (*list) {
        struct meaning_word word = next_word(&list);
        if (find_word(meaning, word) < meaning->count)
            continue;
        if (meaning->count == MEANING_MAX_WORDS)
            meaning->has_unknown = true;
        else
            meaning->words[meaning->count++] = word;
    }
}

/* Adds a word that is made of known ones, as "Stundensatz" and "employeeid" are. An s may join the
 * parts. Short words fit by chance, so only those for a code count, and only at the end. */
static bool add_compound(struct meaning *meaning, const char *word, int most_parts)
{
    size_t length = strlen(word);
    const char *whole = look_up(word, length);
    if (whole && (length >= SHORTEST_PART || text_is_one_of(word, NAMES("id", "no", "nr")))) {
        add_words(meaning, whole);
        return true;
    }
    for (size_t head = length; most_parts > 1 && head >= SHORTEST_PART; head--) {
        const char *first = look_up(word, head);
        if (!first || !*first)
            continue;
        if (add_compound(meaning, word + head, most_parts - 1) ||
            (word[head] == 's' && add_compound(meaning, word + head + 1, most_parts - 1))) {
            add_words(meaning, first);
            return true;
        }
    }
    return false;
}

/* Adds the longest phrase that starts at a word, and gives how many words that takes. */
static size_t add_phrase(struct meaning *meaning, const char *const *words, size_t left)
{
    for (size_t count = left < LONGEST_PHRASE ? left : LONGEST_PHRASE; count; count--) {
        const char *parts[LONGEST_PHRASE + 1] = {0};
        memcpy((void *)parts, (const void *)words, count * sizeof *parts);
        const char *joined = text_concatenate(parts);
        const char *found = look_up(joined, strlen(joined));
        if (found) {
            add_words(meaning, found);
            return count;
        }
    }
    if (isdigit((unsigned char)**words)) {
        char *digits = scratch_text(*words, strlen(*words));
        if (strchr(digits, ','))
            *strchr(digits, ',') = '.';
        double number = strtod(digits, NULL);
        meaning->has_unknown |= number == 0; /* as in "(000)", for thousands */
        if (number < 1990 || number > 2100)
            meaning->number = number;
    } else if (!add_compound(meaning, *words, LONGEST_PHRASE)) {
        meaning->has_unknown = true;
    }
    return 1;
}

/* With a blank before each capital that follows a small letter, and "number" for #. */
static const char *with_breaks(const char *text)
{
    char *spaced = scratch_zeroed(strlen(text) * sizeof " number " + 1);
    char *end = spaced;
    for (const char *at = text; *at; at++) {
        if (at > text && isupper((unsigned char)*at) && islower((unsigned char)at[-1]))
            *end++ = ' ';
        if (*at == '#')
            end = stpcpy(end, " number ");
        else
            *end++ = *at;
    }
    return spaced;
}

struct meaning meaning_of(const char *text)
{
    struct meaning meaning = {.has_unknown = strnlen(text, LONGEST_TEXT) == LONGEST_TEXT};
    if (meaning.has_unknown)
        return meaning;
    struct name_list words = words_split(with_breaks(text));
    /* Among other words, these only join. */
    if (words.count == 1 && text_is_one_of(words.items[0], NAMES("in", "van", "de", "du")))
        add_words(&meaning, "from");
    for (size_t i = 0; i < words.count;)
        i += add_phrase(&meaning, words.items + i, words.count - i);
    return meaning;
}

static bool has_word(const struct meaning *meaning, struct meaning_word word)
{
    if (*word.text != '#')
        return find_word(meaning, word) < meaning->count;
    struct meaning rest = *meaning;
    return meaning_remove(&rest, "code id number ref");
}

/* Takes a phrase. Gives how many words it has, or 0 if the meaning lacks one of them. */
static size_t count_shared(const struct meaning *meaning, const char **phrase)
{
    size_t count = 0;
    bool has_all = true;
    for (struct meaning_word word = next_word(phrase); word.length; word = next_word(phrase)) {
        has_all = has_all && has_word(meaning, word);
        count++;
    }
    return has_all ? count : 0;
}

bool meaning_has(const struct meaning *meaning, const char *phrase)
{
    return count_shared(meaning, &phrase);
}

size_t meaning_rank(const struct meaning *meaning, const char *phrases)
{
    if (meaning->has_unknown || meaning->number != 0 || !meaning->count)
        return 0;
    for (size_t rank = 1; *phrases; rank++) {
        if (count_shared(meaning, &phrases) == meaning->count)
            return rank;
        phrases += *phrases == ',';
    }
    return 0;
}

bool meaning_is(const struct meaning *meaning, const char *phrase)
{
    return meaning_rank(meaning, phrase);
}

bool meaning_remove(struct meaning *meaning, const char *words)
{
    size_t before = meaning->count;
    while (*words) {
        size_t place = find_word(meaning, next_word(&words));
        if (place < meaning->count)
            meaning->words[place] = meaning->words[--meaning->count];
    }
    return meaning->count < before;
}

bool meaning_equal(const struct meaning *a, const struct meaning *b)
{
    bool is_equal =
        !a->has_unknown && !b->has_unknown && a->count == b->count && a->number == b->number;
    for (size_t i = 0; is_equal && i < a->count; i++)
        is_equal = has_word(b, a->words[i]);
    return is_equal;
}

static bool starts_one_of(const char *word, const char *list)
{
    size_t length = strlen(word);
    while (*list) {
        struct meaning_word name = next_word(&list);
        if (length <= name.length && memcmp(word, name.text, length) == 0)
            return true;
    }
    return false;
}

unsigned words_weekdays(const char *word, int language)
{
    unsigned days = 0;
    for (int day = 0; day < 7; day++) {
        if (starts_one_of(word, dictionary_weekdays[language][day]))
            days |= 1U << day;
    }
    return days;
}

int words_month(const char *word)
{
    int found = 0;
    for (int month = 1; month <= 12 && strlen(word) >= 3; month++) {
        if (!starts_one_of(word, dictionary_months[month - 1]))
            continue;
        if (found)
            return 0;
        found = month;
    }
    return found;
}

const char *words_resource_class(const char *text)
{
    static const char *const classes[][2] = {
        {"IfcLaborResource", "labour, work, worker, trade, rate"},
        {"IfcCrewResource", "crew"},
        {"IfcConstructionEquipmentResource", "equipment, equipment hire"},
        {"IfcConstructionMaterialResource", "material"},
        {"IfcConstructionProductResource", "product"},
        {"IfcSubContractResource", "subcontract"},
    };
    struct meaning meaning = meaning_of(text);
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (meaning_rank(&meaning, classes[i][1]) || text_alike(words_key(text), classes[i][0]))
            return classes[i][0];
    }
    return NULL;
}

enum total_label words_total_label(const char *text)
{
    struct meaning meaning = meaning_of(text);
    if (meaning_has(&meaning, "carried"))
        return LABEL_CARRIED;
    if (!meaning_has(&meaning, "total"))
        return LABEL_NO_TOTAL;
    meaning_remove(&meaning, "hour cost amount price week month day");
    if (meaning_is(&meaning, "total"))
        return LABEL_TOTAL;
    /* A provisional sum is an item of a bill. */
    return strcasestr(text, " sum") ? LABEL_NO_TOTAL : LABEL_MAYBE_TOTAL;
}
