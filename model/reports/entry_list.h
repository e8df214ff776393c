/* The entries that a list selects, by date. All is in scratch memory. */
#pragma once

#include "model/plan/timeline_cache.h"
#include "model/reports/scope.h"
#include "model/views/listing.h"

struct entry_list;

/* An entry must have one of each list that is not empty. */
struct entry_filters {
    struct id_list resources, tasks; /* with all below them */
    struct name_list codes;          /* cost codes */
};

/* Of the scope, only the days count. Fails if a file's actuals can't be read. */
struct entry_list *entry_list_find(struct timeline_cache *timelines, struct scope scope,
                                   struct entry_filters filters, struct error *error);

/* All but its path. */
struct listing entry_list_listing(struct entry_list *list);

/* One of the listing's keys as a line of a sheet. */
json_t *entry_list_line(const struct entry_list *list, entity_id key);
extern const char *const entry_list_headings[];
