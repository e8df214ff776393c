#include "model/base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

size_t number_format(double number, char text[NUMBER_TEXT_SIZE])
{
    if (number != 0 && fabs(number) < 1e15 && number == trunc(number))
        return (size_t)snprintf(text, NUMBER_TEXT_SIZE, "%lld", (long long)number);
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
