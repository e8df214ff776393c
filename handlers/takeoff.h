/* The routes of quantities. */
#pragma once

#include "handlers/call.h"

bool get_bill(struct call *call);
bool get_takeoff(struct call *call);
