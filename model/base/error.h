/* Why something failed, and where. An error owns its text, so it can cross threads and arenas. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* handlers/problem.c gives each its public name and its status. */
enum error_code {
    ERROR_NONE,
    ERROR_MALFORMED_REQUEST,
    ERROR_MALFORMED_JSON,
    ERROR_MALFORMED_FILE,
    ERROR_UNKNOWN_PARAMETER,
    ERROR_INVALID_PARAMETER,
    ERROR_TOO_DEEP,
    ERROR_UNAUTHORIZED,
    ERROR_FORBIDDEN,
    ERROR_FOREIGN_HOST,
    ERROR_FOREIGN_ORIGIN,
    ERROR_NOT_FOUND,
    ERROR_METHOD_NOT_ALLOWED,
    ERROR_ALREADY_EXISTS,
    ERROR_AMBIGUOUS_REFERENCE,
    ERROR_IN_USE,
    ERROR_FIXED,
    ERROR_CLOSED,

    ERROR_HISTORY_DIFFERS,
    ERROR_PRECONDITION_FAILED,
    ERROR_TOO_LARGE,
    ERROR_UNKNOWN_FIELD,
    ERROR_INVALID_VALUE,
    ERROR_BROKEN_RULE,
    ERROR_UNKNOWN_REFERENCE,
    ERROR_LIMIT_EXCEEDED,
    ERROR_UNSUPPORTED_SCHEMA,
    ERROR_KEY_REUSED,
    ERROR_BAD_ROWS,
    ERROR_TOO_MANY_CONNECTIONS,
    ERROR_STOPPING,
    ERROR_OUT_OF_MEMORY,
    ERROR_STORE_UNAVAILABLE,
    ERROR_STORE_FULL,
    ERROR_STORE_DAMAGED,
    ERROR_BUSY,
    ERROR_CLIENT_GONE,
    ERROR_CODE_COUNT
};

/* A place in a JSON document. Paths live on the stack, and become text only on failure. */
struct path {
    const struct path *parent; /* NULL is the document itself */
    const char *key;           /* NULL in an array */
    size_t index;
};

#define PATH_KEY(parent_path, name) (&(struct path){.parent = (parent_path), .key = (name)})
#define PATH_INDEX(parent_path, i) (&(struct path){.parent = (parent_path), .index = (i)})

enum {
    ERROR_MAX_FAULTS = 6
};

/* What is wrong with a row of a sheet. */
struct row_fault {
    size_t row;         /* as a spreadsheet numbers it */
    const char *column; /* its header; NULL if the fault is the whole row's */
    const char *detail;
};

struct row_faults {
    struct row_fault *items;
    size_t count, capacity;
};

/* What is wrong with an operation of a batch. */
struct operation_fault {
    size_t operation;
    enum error_code code;
    const char *pointer, *detail;
};

struct operation_faults {
    struct operation_fault *items;
    size_t count, capacity;
};

/* Starts zeroed. The first fault sets the code; later ones are listed while there is room. */
struct error {
    enum error_code code;
    size_t line, column; /* from 1, or 0 when the fault is not in a text */
    size_t count;
    struct fault {
        char pointer[160]; /* RFC 6901 */
        char detail[480];
    } faults[ERROR_MAX_FAULTS];
    /* With ERROR_BAD_ROWS, in the order of the rows; and of a batch, every fault of every
     * operation. These alone are in scratch memory. */
    struct row_faults rows;
    struct operation_faults operations;
};

void error_add(struct error *error, enum error_code code, const struct path *path,
               const char *format, ...) __attribute__((format(printf, 4, 5)));

/* Gives a fault another text. */
void error_reword(struct fault *fault, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Both record a fault and are false, so that a failing function can return them. */
#define FAIL_AT(error, code, path, ...) (error_add(error, code, path, __VA_ARGS__), false)
#define FAIL(error, code, ...) FAIL_AT(error, code, NULL, __VA_ARGS__)

/* Sets the line and column from a byte offset into `text`. */
void error_locate(struct error *error, const char *text, size_t offset);
