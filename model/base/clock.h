/* For timeouts and pauses. */
#pragma once

#include <stdint.h>

/* Since some fixed moment. It never goes back, is cheap to read, and may be a few behind. */
int64_t clock_milliseconds(void);
