/* What a calendar answers beyond the routes of every collection. */
#pragma once

#include "handlers/call.h"

handler list_calendar_days;
