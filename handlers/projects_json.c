#include "handlers/projects_json.h"

#include <time.h>

#include "model/plan/forecast.h"
#include "model/time/moment.h"
#include "model/views/settings.h"

/* In a summary: when it was made, in microseconds. It orders the changes of one second. */
static const char stamp_key[] = "stamp";

const char *projects_summary(const struct graph *graph)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    json_t *summary = settings_read(graph);
    payload_put(summary, stamp_key, json_integer(now.tv_sec * 1000000 + now.tv_nsec / 1000));
    struct buffer text = {0};
    payload_print(&text, summary);
    return buffer_to_scratch(&text);
}

json_t *projects_listed_json(const struct listed_state *project, int64_t *stamp)
{
    const struct stored_project *state = &project->state;
    json_t *settings =
        project->summary && !state->is_damaged ? json_loads(project->summary, 0, NULL) : NULL;
    *stamp = json_integer_value(json_object_get(settings, stamp_key));
    json_object_del(settings, stamp_key);
    json_t *json = projects_json(project->name, settings, state);
    if (!settings)
        payload_put(json, "damaged", json_true());
    if (state->deleted) {
        payload_put(json, "deleted",
                    payload_text(scratch_format("%sZ", moment_format(state->deleted / 1000))));
        payload_put(json, "identity", json_integer(state->identity));
    }
    return json;
}

void projects_add_state(json_t *project, const struct stored_project *state)
{
    payload_put(project, "revision", json_integer(state->revision));
    payload_put(project, "modified",
                payload_text(scratch_format("%sZ", moment_format(state->modified))));
}

json_t *projects_json(const char *name, json_t *settings, const struct stored_project *state)
{
    json_t *project = json_object();
    payload_put(project, "id", payload_text(name));
    json_object_update(project, settings);
    projects_add_state(project, state);
    return project;
}

json_t *projects_settings(const struct graph *graph)
{
    json_t *settings = settings_read(graph);
    bool is_stale = forecast_needs_scheduling(graph, 0, time(NULL));
    payload_put(settings, "needsScheduling", json_boolean(is_stale));
    return settings;
}

json_t *projects_current_json(const struct project *project)
{
    return projects_json(project->name, projects_settings(project->graph), &project->state);
}

bool projects_check_conditions(struct call *call)
{
    struct project *project = call->project;
    if (!call_has_conditions(call))
        return true;
    if (!project->state.revision)
        return call_check_conditions(call, NULL);
    return project_load(project, call->error) &&
           call_check_conditions(call, projects_current_json(project));
}
