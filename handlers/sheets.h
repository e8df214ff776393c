/* The part of import and export that is about CSV and xlsx. */
#pragma once

#include "handlers/call.h"
#include "model/base/warnings.h"

bool import_sheet(struct call *call);
/* `format` is "csv" or "xlsx". Needs the read lock. */
bool export_sheet(struct call *call, const char *format);

/* The reply to any import. */
json_t *import_report(const struct graph *graph, const char *format, size_t created, size_t updated,
                      const struct warnings *warnings);
