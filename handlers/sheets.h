/* The part of import and export that is about CSV and xlsx. */
#pragma once

#include "handlers/call.h"

bool import_sheet(struct call *call);
/* `format` is "csv" or "xlsx". Needs the read lock. */
bool export_sheet(struct call *call, const char *format);

handler get_template;
