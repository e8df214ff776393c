/* The line that the log has for each request. */
#pragma once

#include "handlers/message.h"

struct request_outcome {
    size_t sent; /* bytes of the reply's body */
    long microseconds;
    bool is_finished;
};

void request_log(const struct request *request, const struct response *response,
                 struct request_outcome outcome);
