#include "handlers/routes.h"

#include "handlers/actuals.h"
#include "handlers/batch.h"
#include "handlers/calendars.h"
#include "handlers/changes.h"
#include "handlers/collections.h"
#include "handlers/copies.h"
#include "handlers/entries.h"
#include "handlers/files.h"
#include "handlers/level.h"
#include "handlers/lists.h"
#include "handlers/meta.h"
#include "handlers/metrics.h"
#include "handlers/models.h"
#include "handlers/page.h"
#include "handlers/projects.h"
#include "handlers/reports.h"
#include "handlers/restoring.h"
#include "handlers/sheets.h"
#include "handlers/standard.h"
#include "handlers/takeoff.h"
#include "handlers/tracking.h"

#define PROJECT ROUTE_PROJECT
#define COLLECTION PROJECT "/{collection}"
#define OBJECT COLLECTION "/{ref}"
#define RESOURCE PROJECT "/resources/{ref}"
#define ACTUALS RESOURCE "/actuals/{date}"
#define ENTRIES PROJECT "/entries"
#define ENTRY ENTRIES "/{ref}"
#define BASELINES PROJECT "/baselines"
#define BASELINE BASELINES "/{ref}"
#define REPORT "from", "to", "task", "format"

/* clang-format off */
const struct route routes[] = {
    {"GET", "/", get_index,
     ACCESS_PUBLIC, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/docs", get_docs,
     ACCESS_PUBLIC, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/assets/{ref}", get_asset,
     ACCESS_PUBLIC, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/health", get_health,
     ACCESS_PUBLIC, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/ready", get_ready,
     ACCESS_PUBLIC, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/openapi.json", get_openapi,
     ACCESS_PUBLIC, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/metrics", get_metrics,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NULL, 0},
    {"GET", "/v1/classes", list_classes,
     ACCESS_READER, ON_NETWORK, NEEDS_NOTHING,     BODY_NONE, NAMES("schema"), 0},
    {"GET", "/v1/template", get_template,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("kind", "format"), 0},
    {"GET", "/v1/projects", list_projects,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE,
     NAMES("q", "fields", "sort", "limit", "offset", "deleted"), ROUTE_FILTERS},
    {"GET", PROJECT, get_project,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"PUT", PROJECT, put_project,
     ACCESS_WRITER, ON_WORKER,  NEEDS_NOTHING,     BODY_JSON_OR_NONE,
     NAMES("dryRun"), ROUTE_SHOWS_REVISION},
    {"PATCH", PROJECT, patch_project,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON,
     NAMES("dryRun"), ROUTE_SHOWS_REVISION},
    {"DELETE", PROJECT, delete_project,
     ACCESS_ADMIN,  ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("dryRun", "purge"), 0},
    {"POST", PROJECT "/restore", restore_project,
     ACCESS_ADMIN,  ON_WORKER,  NEEDS_NOTHING,     BODY_NONE,
     NAMES("dryRun", "revision", "identity"), ROUTE_SHOWS_REVISION},
    {"POST", PROJECT "/purge", purge_project,
     ACCESS_ADMIN,  ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("dryRun"), 0},
    {"POST", PROJECT "/copy", copy_project,
     ACCESS_ADMIN,  ON_WORKER,  NEEDS_NOTHING,     BODY_JSON,
     NAMES("dryRun"), ROUTE_SHOWS_REVISION | ROUTE_WRITES_OTHER},
    {"POST", PROJECT "/import", import_file,
     ACCESS_WRITER, ON_WORKER,  NEEDS_NOTHING,     BODY_FILE,
     NAMES("dryRun", "mode", "source", "encoding", "decimal", "dateOrder", "type", "sheet",
           "kind", "columns", "bill"), 0},
    {"GET", PROJECT "/export", export_project,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("format", "encoding", "kind", "bill"), 0},
    {"GET", PROJECT "/source", get_source,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"POST", PROJECT "/batch", run_batch,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), ROUTE_IS_BATCH},
    {"GET", PROJECT "/changes", list_changes,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("since", "limit"), 0},
    {"GET", PROJECT "/events", get_events,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("since"), 0},
    {"POST", PROJECT "/changes/{revision}/revert", revert_revision,
     ACCESS_WRITER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE, NAMES("dryRun"), 0},
    {"GET", PROJECT "/validation", get_validation,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"GET", PROJECT "/schedule-check", get_schedule_check,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("schedule", "baseline", "format"), 0},
    {"POST", PROJECT "/schedule", run_schedule,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_NONE, NAMES("dryRun"), 0},
    {"POST", PROJECT "/level", run_level,
     ACCESS_WRITER, ON_WORKER,  NEEDS_NOTHING,     BODY_JSON_OR_NONE,
     NAMES("dryRun"), ROUTE_EDITS_LONG},
    {"GET", PROJECT "/cost", get_cost,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "period", "by", "system", "basis"), 0},
    {"GET", PROJECT "/cost-control", get_cost_control,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "by", "system", "baseline"), 0},
    {"GET", PROJECT "/load", get_load,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "period", "basis"), 0},
    {"GET", RESOURCE "/cost", get_resource_cost,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NAMES(REPORT), 0},
    {"POST", RESOURCE "/rates", add_rate,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", RESOURCE "/actuals", list_actuals,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("from", "to", "format", "include"), 0},
    {"GET", ACTUALS, get_actuals,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"PUT", ACTUALS, write_actuals,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"DELETE", ACTUALS, write_actuals,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_NONE, NAMES("dryRun"), 0},
    {"GET", ENTRIES, list_entries,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "classification", "q", "fields", "sort", "limit", "offset",
           "include"), ROUTE_FILTERS | ROUTE_ANY_OF},
    {"POST", ENTRIES, create_entry,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", ENTRY, get_entry,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"PUT", ENTRY, put_entry,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"DELETE", ENTRY, delete_entry,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_NONE, NAMES("dryRun"), 0},
    {"GET", RESOURCE "/series", get_series,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"PUT", RESOURCE "/series", put_series,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", RESOURCE "/procurement", get_procurement,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NAMES("format"), 0},
    {"GET", BASELINES, list_baselines,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("q", "fields", "sort", "limit", "offset", "include"), ROUTE_FILTERS},
    {"POST", BASELINES, create_baseline,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", BASELINE, get_baseline,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NULL, 0},
    {"PATCH", BASELINE, patch_baseline,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"DELETE", BASELINE, delete_baseline,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_NONE, NAMES("dryRun"), 0},
    {"GET", BASELINE "/tasks", list_baseline_tasks,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("q", "fields", "sort", "limit", "offset", "after"), ROUTE_FILTERS},
    {"GET", BASELINE "/resources", list_baseline_resources,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("q", "fields", "sort", "limit", "offset", "after"), ROUTE_FILTERS},
    {"GET", BASELINE "/variance", get_variance,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "by", "system"), 0},
    {"GET", PROJECT "/variance", get_project_variance,
     ACCESS_READER, ON_WORKER,  NEEDS_NOTHING,     BODY_NONE,
     NAMES(REPORT, "resource", "by", "system", "against"), 0},
    {"GET", PROJECT "/earned-value", get_earned_value,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES(REPORT, "resource", "period", "by", "system", "date", "baseline"), 0},
    {"POST", PROJECT "/estimates", run_estimate,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", PROJECT "/calendars/{ref}/days", list_calendar_days,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NAMES("from", "to"), 0},
    {"GET", PROJECT "/takeoff", get_takeoff,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("by", "system", "format"), ROUTE_FILTERS},
    {"GET", PROJECT "/cost-schedules/{ref}/bill", get_bill,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE, NAMES("format"), 0},
    {"GET", COLLECTION, list_objects,
     ACCESS_READER, ON_WORKER,  NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("q", "fields", "sort", "limit", "offset", "after", "effective", "include"),
     ROUTE_FILTERS},
    {"POST", COLLECTION, create_object,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"GET", OBJECT, get_object,
     ACCESS_READER, ON_NETWORK_IF_FREE, NEEDS_READ_LOCK,   BODY_NONE,
     NAMES("fields", "format", "effective"), 0},
    {"PUT", OBJECT, put_object,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun"), 0},
    {"PATCH", OBJECT, patch_object,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_JSON, NAMES("dryRun", "upsert"), 0},
    {"DELETE", OBJECT, delete_object,
     ACCESS_WRITER, ON_WORKER,  NEEDS_TRANSACTION, BODY_NONE, NAMES("dryRun", "cascade"), 0},
    {0},
};
/* clang-format on */
