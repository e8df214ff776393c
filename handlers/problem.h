/* Errors as RFC 9457 problem documents. */
#pragma once

#include "handlers/message.h"

/* Replaces whatever the response held, but for `allow`. */
void problem_respond(const struct error *error, struct response *response);

const char *problem_code(enum error_code code);
int problem_status(enum error_code code);
