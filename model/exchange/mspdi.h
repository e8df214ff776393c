/* MS Project's XML (MSPDI). Money is in hundredths there, but rates are not, and are hourly
 * whatever unit they are shown in. Lags are in tenths of a minute. */
#pragma once

#include "model/exchange/records.h"

#define MSPDI_TOOL "MS Project"

bool mspdi_recognises(const struct blob *file);
bool mspdi_read(const struct outline_input *input, struct outline *outline);

/* For the files of this format. */

enum {
    /* The days that stand for "always" and "for ever": 1984-01-01 and 2049-12-31. */
    MSPDI_FIRST_DAY = 5113,
    MSPDI_LAST_DAY = 29219,
    MSPDI_SECONDS_PER_LAG = 6,
    MSPDI_CONTOURS = 8
};

/* Each by its number in the format. */
extern const char *const mspdi_contours[MSPDI_CONTOURS];
extern const enum outline_link_type mspdi_link_types[4];
extern const enum outline_fixed mspdi_task_types[3];
