/* Files that the build puts into the binary: see the Makefile. Each is followed by a NUL. */
#pragma once

#include <stddef.h>

struct embedded_file {
    const char *bytes;
    size_t length;
};

extern const struct embedded_file embedded_openapi, embedded_demo_project, embedded_demo_plan;
