/* What is done with an input, and what must hold afterwards. */
#include <math.h>
#include <string.h>

#include "handlers/url.h"
#include "model/base/global_id.h"
#include "model/formats/payload_plain.h"
#include "model/graph/export.h"
#include "model/graph/journal.h"
#include "model/graph/undo.h"
#include "model/time/duration.h"
#include "model/time/moment.h"
#include "tests/fuzz/fuzz.h"

static bool is_same(const struct blob *a, const struct blob *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

static void ask_about_a_resource(void)
{
    json_t *list = json_loads(ask("GET /resources?effective=true", NULL).body.bytes, 0, NULL);
    json_t *items = payload_member(list, "items");
    const char *id =
        payload_member_text(json_array_get(items, json_array_size(items) / 2), "globalId");
    const char *const *ending =
        NAMES("?format=ifc", "/cost", "/actuals", "/series", "/procurement");
    for (; id && *ending; ending++)
        ask(scratch_format("GET /resources/%s%s", url_encode(id), *ending), NULL);
}

static void check_export(const char *format)
{
    struct answer export = ask(scratch_format("GET /export?format=%s", format), NULL);
    if (export.status != 200)
        return;
    struct answer again =
        ask("POST //v1/projects/the-fuzzers-own/import?dryRun=true", &export.body);
    require(again.status < 300, "our own export is refused", again.body.bytes);
}

static void check_cost(const char *path)
{
    struct answer answer = ask(scratch_format("GET %s", path), NULL);
    json_t *report = json_loads(answer.body.bytes, JSON_DECODE_INT_AS_REAL, NULL);
    json_t *rows = payload_member(report, "rows");
    double left = json_number_value(payload_member(report, "total"));
    double size = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        double total = json_number_value(payload_member(json_array_get(rows, i), "total"));
        left -= total;
        size += fabs(total);
    }
    require(fabs(left) <= 1e-6 + 1e-14 * size, "the rows do not add up", answer.body.bytes);
}

/* Whatever was taken can be reported on, exported, edited, and read back from the store. */
static void use_project(void)
{
    ask_each(
        "GET \nGET /validation\nGET /tasks\nGET /calendars\nGET /products\nGET /schedules\n"
        "GET /resource-types\nGET /cost-items\nGET /actors\nGET /baselines\nGET /changes\n"
        "GET /load?period=month\nGET /earned-value?date=2027-03-10\nGET /export?format=dhtmlx");
    check_cost("/cost?by=task&period=month");
    check_export("ifcxml");
    /* These pass on a model's own faults, such as a date that is none, which an import refuses. */
    ask_each("GET /export?format=ifcjson\nGET /export?format=csv\nGET /export?format=mspdi");
    ask_each("GET /export?format=xer\nGET /export?format=p6xml");
    ask_each("POST /schedule\nPOST /level?dryRun=true {}");
    ask_about_a_resource();

    struct answer before = ask("GET /export", NULL);
    if (before.status != 200)
        return;
    client_restart();
    struct answer after = ask("GET /export", NULL);
    require(is_same(&before.body, &after.body), "a restart changed the model", "");
    check_export("ifc");
}

static void run_file(const struct blob *input)
{
    if (ask("POST /import", input).status < 300)
        use_project();
    else
        require(ask("GET ", NULL).status == 404, "a refused file left a project", "");
}

static void check_measures(json_t *effective, const char *reply)
{
    for (const char *const *name = NAMES("volume", "area", "length", "weight"); *name; name++) {
        json_t *measure = payload_member(payload_member(effective, "measures"), *name);
        const char *reason = payload_member_text(payload_member(effective, "unmeasured"), *name);
        require(!measure != !reason, "a measure has neither a figure nor a reason", reply);
        require(!measure || json_number_value(payload_member(measure, "value")) >= 0,
                "a measure is negative", reply);
    }
}

static void run_geometry(const struct blob *input)
{
    if (ask("POST /import", input).status >= 300)
        return;
    const char *reply = ask("GET /products?fields=effective", NULL).body.bytes;
    json_t *items = payload_member(json_loads(reply, JSON_DECODE_INT_AS_REAL, NULL), "items");
    for (size_t i = 0; i < json_array_size(items); i++)
        check_measures(payload_member(json_array_get(items, i), "effective"), reply);
    ask("GET /takeoff?by=storey,type,material", NULL);
}

static void run_merged_file(const struct blob *input)
{
    ask("POST /import", first_model);
    if (ask("POST /import", input).status < 300) {
        use_project();
        return;
    }
    struct answer export = ask("GET /export", NULL);
    require(is_same(&export.body, first_model), "a refused file changed the model", "");
}

static void run_workbook(const struct blob *input)
{
    struct blob file = parts_zipped(input->bytes);
    run_merged_file(&file);
}

static void run_archive(const struct blob *input)
{
    struct blob file = parts_zipped(input->bytes);
    run_file(text_starts_with(input->bytes, "PK") ? input : &file);
}

static void run_requests(const struct blob *input)
{
    ask("POST /import", first_model);
    ask_each(input->bytes);
    use_project();
}

static void run_script(const struct blob *input)
{
    ask_each(input->bytes);
    if (ask("GET ", NULL).status == 200)
        use_project();
}

static void run_journal(const struct blob *input)
{
    struct error error = {0};
    struct graph *graph = graph_open(first_model, NULL, &error);
    struct undo undo;
    if (journal_replay(graph, input->bytes, &error) && undo_read(&undo, graph, input->bytes)) {
        struct transaction transaction;
        transaction_begin(&transaction, graph);
        undo_apply(&undo, &transaction);
        transaction_rollback(&transaction);
    }
    struct rope rope = {0};
    export_graph(graph, &rope);
    rope_free(&rope);
    graph_free(graph);
}

static void check_times(const char *text)
{
    struct duration duration;
    if (duration_parse(text, &duration))
        require(duration_parse(duration_format(duration), &(struct duration){0}),
                "a duration is written as none", duration_format(duration));
    struct moment_text first;
    struct moment_text second;
    if (moment_parse(text, &first))
        require(moment_parse(moment_format(first.moment), &second) && first.moment == second.moment,
                "a moment is written as another", text);
    if (moment_parse_time(text, &first))
        require(moment_parse_time(moment_format_time(first.moment), &second) &&
                    first.moment == second.moment,
                "a time of day is written as another", text);
}

static void run_json(const struct blob *input)
{
    json_t *plain = payload_read_plain(input->bytes, input->length);
    json_t *value =
        json_loadb(input->bytes, input->length, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, NULL);
    require(!plain || json_equal(plain, value), "the short way reads it otherwise", input->bytes);
    if (!value)
        return;
    struct buffer text = {0};
    payload_print(&text, value);
    const char *printed = buffer_to_scratch(&text);
    require(json_loads(printed, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL),
            "a value is printed as no JSON", printed);
}

static void run_texts(const struct blob *input)
{
    const char *text = input->bytes;
    struct error error = {0};
    check_times(text);

    struct url url;
    struct url again;
    if (url_parse(text, &url, &error) && json_object_size(url.query))
        require(url_parse(scratch_format("/%s", url_format_query(url.query)), &again, &error) &&
                    json_equal(url.query, again.query),
                "a query is written as another", text);

    char id[GLOBAL_ID_SIZE];
    char uuid[UUID_TEXT_SIZE];
    if (global_id_to_uuid(text, uuid))
        require(global_id_from_uuid(uuid, id) && text_equal(id, text), "a GlobalId changed", text);
    if (global_id_from_uuid(text, id))
        require(global_id_is_valid(id), "a UUID gives no GlobalId", text);

    struct tokens tokens = {0};
    if (tokens_parse(text, &tokens, &error))
        require(!tokens_find(&tokens, scratch_format("Bearer %s", text), &error),
                "the list of tokens is itself a token", text);
}

const struct target targets[] = {
    {"texts", run_texts, NULL},
    {"journal", run_journal, NULL},
    {"requests", run_requests, NULL},
    {"scripts", run_script, NULL},
    {"spf", run_file, "ifc"},
    {"ifc2x3", run_file, NULL},
    {"ifcjson", run_file, "ifcjson"},
    {"ifcxml", run_file, "ifcxml"},
    {"ifczip", run_archive, "ifczip"},
    {"csv", run_merged_file, "csv"},
    {"xlsx", run_workbook, "xlsx"},
    {"mspdi", run_file, "mspdi"},
    {"xer", run_file, NULL},
    {"p6xml", run_file, NULL},
    {"json", run_json, NULL},
    {"geometry", run_geometry, NULL},
    {0},
};
