#include "model/base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Writes `whole` with its last `places` digits after the point. */
static size_t format_decimal(int64_t whole, int places, char text[NUMBER_TEXT_SIZE])
{
    char reversed[NUMBER_TEXT_SIZE];
    size_t count = 0;
    size_t length = 0;
    for (; places && whole % 10 == 0; places--)
        whole /= 10;
    if (whole < 0)
        text[length++] = '-';
    for (int64_t rest = llabs(whole); rest || places >= 0; rest /= 10) {
        reversed[count++] = (char)('0' + rest % 10);
        if (--places == 0)
            reversed[count++] = '.';
    }
    while (count)
        text[length++] = reversed[--count];
    text[length] = '\0';
    return length;
}

size_t number_format(double number, char text[NUMBER_TEXT_SIZE])
{
    /* Most numbers have few decimals. Division rounds as strtod() does, so this is exact. */
    if (number != 0 && fabs(number) < 1e15 && number == trunc(number))
        return format_decimal((int64_t)number, 0, text);
    if (number != 0 && fabs(number) < 1e11 && round(number * 1e4) / 1e4 == number)
        return format_decimal(llround(number * 1e4), 4, text);
    for (int digits = 15;; digits++) {
        int length = snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, number);
        if (digits == 17 || strtod(text, NULL) == number)
            return (size_t)length;
    }
}

double number_tidy(double number)
{
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.15g", number);
    return strtod(text, NULL);
}
