#include "model/takeoff/measure.h"

const struct measure_names measure_names[MEASURE_COUNT] = {
    {"volume", "Volume", DIMENSION_VOLUME},
    {"area", "Area", DIMENSION_AREA},
    {"length", "Length", DIMENSION_LENGTH},
    {"weight", "Weight", DIMENSION_MASS},
};

enum measure measure_of_dimension(enum dimension dimension)
{
    enum measure measure = 0;
    while (measure < MEASURE_COUNT && measure_names[measure].dimension != dimension)
        measure++;
    return measure;
}
