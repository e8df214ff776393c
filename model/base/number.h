/* Real numbers as text. The process never calls setlocale(), so the point is always a point. */
#pragma once

#include <stddef.h>

enum {
    NUMBER_TEXT_SIZE = 32
};

/* Writes the shortest text that reads back as the same finite number; returns its length. */
size_t number_format(double number, char text[NUMBER_TEXT_SIZE]);

/* Rounds to 15 digits, which removes the noise that a change of units leaves in the last bits. */
double number_tidy(double number);
