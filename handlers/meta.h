/* The routes that speak of the server itself. */
#pragma once

#include "handlers/call.h"

bool get_index(struct call *call);
bool get_health(struct call *call);
bool get_ready(struct call *call);
bool get_openapi(struct call *call);
