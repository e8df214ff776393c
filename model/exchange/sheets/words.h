/* What a header, a type or a unit means, in any language of the dictionary. Returned text is in
 * scratch memory. */
#pragma once

#include "model/base/text.h"

enum {
    MEANING_MAX_WORDS = 8
};

/* A text as a set of plain English words. "Nom de la tâche", "Vorgangsname" and "task_name" are all
 * `task` and `name`. */
struct meaning {
    struct meaning_word {
        const char *text; /* does not end with a NUL */
        size_t length;
    } words[MEANING_MAX_WORDS];
    size_t count;
    bool has_unknown; /* some word is not in the dictionary */
    double number;    /* one that stands among the words, as in "OT 1.5", and is no year; or 0 */
};

struct meaning meaning_of(const char *text);
/* A phrase is words between blanks, in any order. # stands for code, id, number or ref. */
bool meaning_has(const struct meaning *meaning, const char *phrase);
/* Whether it says that and nothing else. */
bool meaning_is(const struct meaning *meaning, const char *phrase);
/* The place from 1 of the first phrase that it is, in a list with commas; or 0. */
size_t meaning_rank(const struct meaning *meaning, const char *phrases);
/* Takes out those of the words that it has, and says whether it had any. */
bool meaning_remove(struct meaning *meaning, const char *words);
bool meaning_equal(const struct meaning *a, const struct meaning *b);

/* The runs of letters and of digits in a text, in lower case and without accents. */
struct name_list words_split(const char *text);
/* Those as one word, for comparing names. */
const char *words_key(const char *text);

/* The weekdays that a word from words_split() may stand for in a language: bit 0 is Monday. */
unsigned words_weekdays(const char *word, int language);
/* From 1; or 0 if the word is no month, or may be two. */
int words_month(const char *word);

/* The class of resource that a word such as "plant" or "IfcLaborResource" names; or NULL. */
const char *words_resource_class(const char *text);

/* How a row's label says that it holds a total. */
enum total_label {
    LABEL_NO_TOTAL,
    LABEL_MAYBE_TOTAL, /* "Total groundworks", but "Total station" too */
    LABEL_CARRIED,     /* "Carried forward" */
    LABEL_TOTAL
};

enum total_label words_total_label(const char *text);
