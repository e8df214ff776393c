/* Small buildings for tests, in metres. */
#pragma once

#include "tests/plans.h"

/* The project, with its units, and these: #10 the origin, #11 a placement there, and #12 up. */
#define BUILDING_LINES                                                                             \
    "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#2);\n"                                \
    "#2=IFCUNITASSIGNMENT((#3));\n"                                                                \
    "#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n"                                                    \
    "#10=IFCCARTESIANPOINT((0.,0.,0.));\n"                                                         \
    "#11=IFCAXIS2PLACEMENT3D(#10,$,$);\n"                                                          \
    "#12=IFCDIRECTION((0.,0.,1.));\n"

/* Each gives the lines of an entity with that id, and of what it needs under the next nine. */

/* A solid between two corners. */
const char *block_lines(int id, double x, double y, double z, double to_x, double to_y,
                        double to_z);
/* An element whose Tag is `code`, and whose body has those items, such as "#100,#110". */
const char *element_lines(int id, const char *class, const char *code, const char *items);
/* An opening in an element. */
const char *opening_lines(int id, int element, const char *items);
/* A set of quantities or of properties, each written without its id. Ends with NULL. */
const char *set_lines(int id, int element, const char *name, const char *const *members);

#define LINES(...) text_concatenate(NAMES(__VA_ARGS__))

/* `effective` of the product with that code. */
json_t *effective_of(const char *code);
/* Its measure is that value, within a millionth, and from that source. */
#define assert_measure(code, measure, value, source)                                               \
    check_measure(code, measure, value, source, __FILE__, __LINE__)
void check_measure(const char *code, const char *measure, double value, const char *source,
                   const char *file, int line);
/* Why it has none. */
const char *reason_of(const char *code, const char *measure);
