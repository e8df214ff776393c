/* A table from a CSV or xlsx file, as cells of trimmed UTF-8 text. All is in scratch memory. */
#pragma once

#include "model/base/error.h"
#include "model/base/text.h"

enum {
    SHEET_MAX_BYTES = 256 << 20,
    SHEET_MAX_CELLS = 5000000,
    SHEET_MAX_COLUMNS = 16384,
    /* A workbook holds a text once, however many cells show it. Beyond this length, the repeats
     * count against a limit, so that a small file can't stand for a huge one. */
    SHEET_SHORT_TEXT = 255,
    SHEET_MAX_REPEATED_BYTES = 32 << 20
};

struct cell {
    const char *text;
    bool is_exact;        /* the file holds it as a number or a time, so its digits are the API's */
    bool hides_days;      /* a time of 24 hours or more, in a format that shows only the rest */
    bool is_error;        /* of a formula, whose text is such as #REF! */
    uint32_t merged_from; /* the number of an earlier row whose cell reaches down over this; or 0 */
};

struct sheet_row {
    struct cell *items;
    size_t count, capacity;
    size_t number; /* as a spreadsheet shows it */
    bool is_hidden;
};

/* It has no empty rows. */
struct sheet {
    struct sheet_row *items;
    size_t count, capacity;
    size_t cell_count; /* the empty ones too */
    const char *format;
    struct name_list names;     /* of a workbook's visible sheets */
    const bool *hidden_columns; /* by position, from 1; NULL if there are none */
    char delimiter;             /* 0 in xlsx */
};

/* `position` is from 1; 0 gives an empty cell. */
struct cell sheet_cell(const struct sheet_row *row, size_t position);

/* For the two readers. Fails beyond the limit. */
bool sheet_count_cells(struct sheet *sheet, size_t count, struct error *error);
/* Copies the cells, and empties `row`, which keeps its room for the next. */
void sheet_add_row(struct sheet *sheet, struct sheet_row *row);
