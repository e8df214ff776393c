/* A sheet with its header understood, and the faults that are found in it. All is in scratch
 * memory. */
#pragma once

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/warnings.h"
#include "model/exchange/sheets/heading.h"
#include "model/exchange/sheets/spellings.h"
#include "model/graph/graph.h"

/* What the request says. Each text is NULL where it says nothing. */
struct sheet_options {
    const char *kind, *columns;
    const char *usual_type; /* for new resources whose rows give none that is known */
    const char *project;    /* the name in the path */
    const char *source;     /* the project whose rows are wanted, of a timesheet that has several */
    const char *bill;       /* the cost schedule for rows that name none */
    bool adds;              /* a timesheet's rows are added to their days */
};

/* What a resource had on a day before a timesheet replaced it. */
struct replaced_day {
    entity_id resource;
    int64_t day;
    double hours, cost;
};

struct table {
    /* Set by the caller. */
    struct sheet sheet;
    struct sheet_locale locale;
    struct sheet_options options;
    struct warnings *warnings;

    /* Set by header_find(). A position counts columns from 1, and 0 is none. */
    enum sheet_kind kind;
    struct headings headings;
    size_t header_index, first;       /* of the header's row, and of the first row under it */
    size_t positions[COLUMN_COUNT];   /* the first of each */
    struct cell stated[COLUMN_COUNT]; /* for all rows, above the header: "Week ending: ..." */

    /* Set while it is merged. */
    const struct graph *graph;
    const char *currency;       /* the project's; else the first that the sheet names; or NULL */
    struct name_list own_units; /* the words that the project has for units */
    struct arena *lasting, row_memory;
    struct row_faults faults; /* the first of them */
    size_t fault_count;
    size_t created, updated;
    entity_id schedule;                         /* of a bill */
    SCRATCH_LIST(struct replaced_day) replaced; /* the first of them */
};

/* For after headings have changed their columns. */
void table_note_positions(struct table *table);
/* That of the first such column; one that says nothing if there is none. */
const struct heading *table_heading(const struct table *table, enum column column);
/* Changes what the column at a position is read as, unless ?columns= has told that. */
void table_read_as(struct table *table, size_t position, enum column column);
bool table_has(const struct table *table, enum column column);
/* Its header, or else "column F". */
const char *table_column_title(const struct table *table, size_t position);

struct cell table_cell(const struct table *table, const struct sheet_row *row, enum column column);
const char *table_text(const struct table *table, const struct sheet_row *row, enum column column);

/* How many of the first few hundred cells of a column are filled, and how many of those pass. */
struct column_sample {
    size_t filled, passed;
};

struct column_sample table_sample(const struct table *table, size_t position,
                                  bool (*test)(const char *text));
/* Whether some are filled, and all of those pass. */
bool table_holds_only(const struct table *table, size_t position, bool (*test)(const char *text));

/* What is taken from scratch memory between these two is given back by the second, but for the
 * faults. So a long sheet takes no memory for the rows that are done. */
void table_begin_row(struct table *table);
void table_end_row(struct table *table);
/* Enters the memory that outlasts the row, and gives the arena to go back to. */
struct arena *table_enter_lasting(struct table *table);

void table_note_replaced(struct table *table, struct replaced_day day);

/* Notes a fault, and is false. */
bool table_fault(struct table *table, const struct sheet_row *row, size_t position,
                 const char *format, ...) __attribute__((format(printf, 4, 5)));
/* The same for the edit's error, which is then cleared. */
bool table_take_error(struct table *table, const struct sheet_row *row, size_t position,
                      struct error *error);
/* Fails with the faults, if there are any. */
bool table_check_faults(const struct table *table, struct error *error);
