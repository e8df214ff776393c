#include "handlers/schedules.h"

#include "handlers/imports.h"
#include "model/exchange/merge.h"
#include "model/exchange/p6_export/restore.h"

struct schedule_import {
    const struct schedule_reader *reader;
    struct outline outline;
    struct warnings warnings;
    enum merge_mode mode;
};

static bool merge(struct call *call, void *context, bool is_new)
{
    const struct schedule_import *import = context;
    /* An edit may be run again, so it leaves what was read as it is. */
    struct warnings *warnings = scratch(sizeof *warnings);
    struct outline outline = import->outline;
    struct merge_result result;
    *warnings = import->warnings;
    call->edit->takes_any_value = true;
    struct merge_options options = {import->mode, is_new};
    if (import->mode != MERGE_ADD &&
        !p6_export_restore(call->planner, import->reader->format, &outline))
        return false;
    if (!merge_outline(call->planner, &outline, options, warnings, &result))
        return false;
    call->reply = import_report(call->graph, import->reader->format, result.created, result.updated,
                                warnings);
    json_object_update(call->reply, result.changes);
    return true;
}

static bool read_mode(struct call *call, enum merge_mode *mode)
{
    const char *given = call_parameter(call, "mode");
    if (!given)
        *mode = MERGE_DECIDE;
    else if (text_equal(given, "update"))
        *mode = MERGE_UPDATE;
    else if (text_equal(given, "add"))
        *mode = MERGE_ADD;
    else
        return FAIL(
            call->error, ERROR_INVALID_PARAMETER,
            "A schedule's \"mode\" is update, for a newer copy of a plan in the project, or "
            "add, for another plan. Without it, the file's activities decide.");
    return true;
}

bool import_schedule(struct call *call, const struct schedule_reader *reader)
{
    struct schedule_import *import = scratch_zeroed(sizeof *import);
    struct outline_input input = {call->request->body, call_parameter(call, "source"),
                                  call_parameter(call, "encoding"), &import->warnings, call->error};
    import->reader = reader;
    return read_mode(call, &import->mode) && reader->read(&input, &import->outline) &&
           import_by_merging(call, (struct merger){merge, import, true});
}
