#include "handlers/files.h"

#include <string.h>

#include "handlers/exports.h"
#include "handlers/models.h"
#include "handlers/schedules.h"
#include "handlers/sheets.h"
#include "model/exchange/dhtmlx.h"
#include "model/formats/archive.h"
#include "model/formats/csv_reader.h"

/* What to do about a file that users will try, but that is not read; or NULL. */
static const char *advice_on(const struct blob *file)
{
    const char *start = scratch_text(file->bytes, file->length < 2000 ? file->length : 2000);
    if (!file->length)
        return "The body is empty. Send the file itself: curl --data-binary @model.ifc";
    if (text_starts_with(start, "--"))
        return "The body is a form. Send the file itself: curl --data-binary @model.ifc, not curl "
               "-F.";
    if (text_starts_with(start, "\x1F\x8B"))
        return "The file is compressed with gzip. Send it with \"Content-Encoding: gzip\".";
    if (text_starts_with(start, "\xD0\xCF\x11\xE0"))
        return "This is a binary .xls, .rvt or .mpp file, which can't be read. In Excel, save it "
               "as .xlsx. In Revit, use File > Export > IFC. In MS Project, save it as XML.";
    return NULL;
}

/* An SPF file, even with a damaged start. A cell that only mentions these words is not one. */
static bool has_step_statement(const char *text)
{
    for (; *(text += strspn(text, " \t\r\n")); text += strcspn(text, "\r\n")) {
        bool is_instance =
            *text == '#' && text_starts_with(text + strspn(text, "#0123456789"), "=IFC");
        if (is_instance || strncasecmp(text, "ISO-10303", strlen("ISO-10303")) == 0 ||
            text_starts_with(text, "FILE_SCHEMA"))
            return true;
    }
    return false;
}

/* Other formats have commas too. A damaged file of one of them should get that format's error. */
static bool is_csv(const struct blob *file)
{
    const char *opening = csv_opening(file);
    if (!opening)
        return false;
    const char *first = opening + strspn(opening, " \t\r\n");
    bool is_xml_or_json = strchr("<{[", *first);
    bool is_xer = text_starts_with(first, "ERMHDR");
    bool is_step = text_starts_with(first, "/*") || has_step_statement(opening);
    return !is_xml_or_json && !is_xer && !is_step;
}

bool import_file(struct call *call)
{
    struct blob *upload = call->request->body;
    const char *advice = advice_on(upload ? upload : &(struct blob){0});
    if (advice)
        return FAIL(call->error, ERROR_MALFORMED_FILE, "%s", advice);
    if (archive_is_zip(upload))
        return import_archive(call);
    const struct schedule_reader *reader = readers_find(upload);
    if (reader)
        return import_schedule(call, reader);
    const char *encoding = models_recognise(upload);
    if (encoding)
        return import_model(call, upload, encoding);
    return is_csv(upload) ? import_sheet(call) : import_model(call, upload, "ifc");
}

bool export_project(struct call *call)
{
    const char *format = "ifc";
    if (!call_choice(call, "format",
                     NAMES("ifc", "ifczip", "ifcjson", "ifcxml", "csv", "xlsx", "mspdi", "xer",
                           "p6xml", "dhtmlx"),
                     &format))
        return false;
    if (call_parameter(call, "encoding") && !text_equal(format, "xer"))
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Only the format xer takes an \"encoding\".");
    if ((call_parameter(call, "kind") || call_parameter(call, "bill")) &&
        !text_is_one_of(format, NAMES("csv", "xlsx")))
        return FAIL(call->error, ERROR_INVALID_PARAMETER,
                    "Only the formats csv and xlsx take a \"kind\" or a \"bill\".");
    if (text_equal(format, "dhtmlx")) {
        call->reply = dhtmlx_chart(call->graph, call->error);
        return call->reply != NULL;
    }
    if (text_is_one_of(format, NAMES("mspdi", "xer", "p6xml")))
        return export_plan_file(call, format);
    return text_starts_with(format, "ifc") ? export_model(call, format)
                                           : export_sheet(call, format);
}
