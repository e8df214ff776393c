#include "handlers/metrics.h"

#include <inttypes.h>

#include "model/base/budget.h"
#include "model/base/buffer.h"

static const double bounds[SERVICE_BUCKETS] = {0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 1e300};

void metrics_count(struct service *service, int status, int64_t microseconds)
{
    size_t bucket = 0;
    while ((double)microseconds / 1e6 > bounds[bucket])
        bucket++;
    service->by_status[status < SERVICE_STATUSES ? status : 0]++;
    service->by_duration[bucket]++;
    service->microseconds += (uint64_t)microseconds;
}

static void describe(struct buffer *out, const char *name, const char *type, const char *help)
{
    buffer_format(out, "# HELP muster_%s %s\n# TYPE muster_%s %s\n", name, help, name, type);
}

static void add_requests(struct buffer *out, const struct service *service)
{
    uint64_t count = 0;
    describe(out, "requests_total", "counter", "Requests that have ended, by status.");
    for (int status = 0; status < SERVICE_STATUSES; status++) {
        if (service->by_status[status])
            buffer_format(out, "muster_requests_total{status=\"%d\"} %" PRIu64 "\n", status,
                          (uint64_t)service->by_status[status]);
    }
    describe(out, "request_seconds", "histogram", "From a request's first line to its last byte.");
    for (size_t i = 0; i < SERVICE_BUCKETS; i++) {
        const char *bound = i + 1 < SERVICE_BUCKETS ? scratch_format("%g", bounds[i]) : "+Inf";
        count += service->by_duration[i];
        buffer_format(out, "muster_request_seconds_bucket{le=\"%s\"} %" PRIu64 "\n", bound, count);
    }
    buffer_format(out,
                  "muster_request_seconds_sum %.6f\nmuster_request_seconds_count %" PRIu64 "\n",
                  (double)service->microseconds / 1e6, count);
}

static void add_totals(struct buffer *out, const struct service *service)
{
    size_t count = 0;
    size_t bytes = 0;
    add_requests(out, service);
    catalog_measure(service->catalog, &count, &bytes);
    describe(out, "loaded_projects", "gauge", "Projects in memory.");
    buffer_format(out, "muster_loaded_projects %zu\n", count);
    describe(out, "loaded_bytes", "gauge", "What they are estimated to take; see --max-memory.");
    buffer_format(out, "muster_loaded_bytes %zu\n", bytes);
    describe(out, "memory_bytes", "gauge", "The memory that projects and requests hold.");
    buffer_format(out, "muster_memory_bytes %zu\n", budget_used());
    describe(out, "memory_limit_bytes", "gauge", "What the process may take; see --memory-limit.");
    buffer_format(out, "muster_memory_limit_bytes %zu\n", budget_limit());
    describe(out, "log_lines_dropped_total", "counter", "Lines lost while the log was not read.");
    buffer_format(out, "muster_log_lines_dropped_total %" PRIu64 "\n",
                  service->dropped_log_lines ? *service->dropped_log_lines : 0);
}

/* A project's name holds nothing that a label must escape, unless it is damaged. */
static bool add_projects(struct buffer *out, const struct call *call)
{
    struct stored_projects projects;
    if (!store_list(catalog_store(call->service->catalog), NULL, &projects, call->error))
        return false;
    describe(out, "project_revision", "gauge", "The latest revision.");
    for (size_t i = 0; i < projects.count; i++) {
        const struct listed_state *project = &projects.items[i];
        if (!project->state.deleted && !project->state.is_damaged &&
            token_sees(call->request->token, project->name))
            buffer_format(out, "muster_project_revision{project=\"%s\"} %" PRId64 "\n",
                          project->name, project->state.revision);
    }
    return true;
}

bool get_metrics(struct call *call)
{
    struct buffer *out = &call->response->body.text;
    /* The server's totals would tell of other projects. */
    if (token_sees(call->request->token, NULL))
        add_totals(out, call->service);
    call->response->content_type = "text/plain; version=0.0.4; charset=utf-8";
    return add_projects(out, call);
}
