/* The four things that a product is measured in. */
#pragma once

#include "model/engine/unit.h"

enum measure {
    MEASURE_VOLUME,
    MEASURE_AREA,
    MEASURE_LENGTH,
    MEASURE_WEIGHT,
    MEASURE_COUNT /* how many there are; also stands for none of them */
};

struct measure_names {
    const char *field;    /* "volume" */
    const char *quantity; /* "Volume", as a productivity names it */
    enum dimension dimension;
};

extern const struct measure_names measure_names[MEASURE_COUNT];

enum measure measure_of_dimension(enum dimension dimension);
