/* What a number in a workbook stands for, which only its cell's format tells. Text is in scratch
 * memory. */
#pragma once

#include "model/formats/sheet.h"

/* Starts zeroed, as a plain number. */
struct xlsx_format {
    enum xlsx_meaning {
        XLSX_NUMBER,
        XLSX_DATE,
        XLSX_TIME,         /* of day */
        XLSX_ELAPSED_TIME, /* as [h]:mm, which goes past a day */
        XLSX_PERCENTAGE
    } meaning;
    int least_digits; /* of a whole number: a format such as 00000 is how a code keeps its zeros */
    int least_decimals;         /* 0.00 shows the code 1.1 as 1.10. No digit is ever rounded away */
    const char *before, *after; /* the text beside the digits, such as "£" or " €/day"; or NULL */
};

struct xlsx_format xlsx_format_of_code(const char *code);
struct xlsx_format xlsx_built_in_format(long id);

/* `text` is the stored value. Days count from 1900, or else from 1904. */
struct cell xlsx_number_cell(const char *text, struct xlsx_format format, bool is_1904);
/* A date that is stored as ISO 8601 text. */
struct cell xlsx_date_cell(const char *text);

/* The number that stands for a moment. False before March 1900, where spreadsheets count
 * differently from each other, and after the year 9999. */
bool xlsx_serial_of(int64_t moment, double *serial);
