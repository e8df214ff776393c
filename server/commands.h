/* The commands other than `serve`. Each takes the words after its name, which end with NULL, and
 * gives the exit status. */
#pragma once

#include "model/base/error.h"

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_MISUSED
};

int command_token(char *const *arguments);
int command_check(char *const *arguments);
int command_backup(char *const *arguments);
int command_copy(char *const *arguments);

/* Prints the error, and gives the status. */
int command_complain(const struct error *error, int status);
