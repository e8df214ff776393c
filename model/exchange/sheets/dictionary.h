/* The one table of the words that sheets use, in English, German, French, Dutch and Spanish. Each
 * is in lower case, without accents. Spellings stand between blanks, and one of several words is
 * written as one. */
#pragma once

#include <stddef.h>

enum {
    LANGUAGE_COUNT = 5
};

/* Spellings that all mean the same. No spelling is in two entries. */
struct dictionary_entry {
    const char *meaning; /* plain English words; "" for words that add nothing */
    const char *spellings[LANGUAGE_COUNT];
};

extern const struct dictionary_entry dictionary[];
extern const size_t dictionary_count;

/* From Monday, and from January. The start of a spelling stands for it. */
extern const char *const dictionary_weekdays[LANGUAGE_COUNT][7];
extern const char *const dictionary_months[12];
