/* The small files that options name. */
#pragma once

#include "model/base/error.h"

/* Its text in scratch memory, or NULL. */
const char *files_read(const char *option, const char *path, struct error *error);
