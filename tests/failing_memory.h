/* Fails one of our own allocations on demand. The linker sends them here. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The one after that many more, on this thread, fails. */
void failing_memory_after(size_t count);
/* Whether it came to that. No more will fail. */
bool failing_memory_end(void);
