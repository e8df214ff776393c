/* Small IFC files for tests. Graphs are freed when the test ends. */
#pragma once

#include "model/graph/graph.h"
#include "tests/test.h"

/* An IFC4 file around `data`, whose first line is line 8. */
const char *spf(const char *data);

#define PROJECT_LINE "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,$);\n"

/* NULL if it is refused. `warnings` may be NULL. */
struct graph *try_open(const char *text, struct warnings *warnings, struct error *error);
struct graph *open_data(const char *data);
const char *exported(const struct graph *graph);

/* Every attribute is as the schema says, nothing dangles, and nothing is an orphan. */
void assert_sound(const char *text);
