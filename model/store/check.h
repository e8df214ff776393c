/* Holds all that is stored against its checksums. It only reads, so the store may be in use. */
#pragma once

#include "model/base/text.h"
#include "model/store/store.h"

struct check_report {
    size_t projects;
    int64_t revisions;
    struct name_list faults; /* a sentence for each, in scratch memory */
    struct name_list advice; /* what can be had back of each damaged project */
};

/* `store` is of the present format, and reads one moment. False only if it could not be read. */
bool check_store(struct store *store, struct check_report *report, struct error *error);
