/* Files that the build puts into the binary: see the Makefile. Each is followed by a NUL. */
#pragma once

#include <stddef.h>

struct embedded_file {
    const char *bytes;
    size_t length;
};

extern const struct embedded_file embedded_openapi, embedded_demo_project, embedded_demo_plan;

/* The page's files, compressed with gzip. The list ends with a zeroed one, and has no other if the
 * page was left out. */
struct embedded_asset {
    const char *name;
    struct embedded_file file;
};

extern const struct embedded_asset embedded_assets[];
