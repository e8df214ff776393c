#include "tests/model/exchange/sheets/sheets.h"

static void given_worker(const char *code, const char *name, int rate)
{
    OK(scratch_format("PUT /resources/code:%s", code),
       scratch_format("{'type': 'IfcLaborResource', 'name': '%s', 'tasks': ['code:T1'], 'usage': "
                      "{'scheduleUsage': 1}, 'baseCosts': [{'name': 'Standard', 'appliedValue': "
                      "%d}, {'name': 'Overtime', 'appliedValue': %d}]}",
                      name, rate, rate * 3 / 2));
}

void start_again(void)
{
    OK("DELETE ", NULL);
    OK("PUT ", "{'currency': 'EUR'}");
}

void start_again_with_workers(void)
{
    start_again();
    OK("PATCH ", "{'name': 'Depot'}");
    OK("PUT /tasks/code:T1", "{'name': 'Frame', 'taskTime': {'scheduleStart': '2027-03-29', "
                             "'scheduleDuration': 'P5D'}}");
    given_worker("W1", "Worker One", 50);
    given_worker("W2", "Worker Two", 40);
}

void given_workers(void)
{
    given_project();
    start_again_with_workers();
}

json_t *send_sheet(const char *query, const char *text)
{
    return send_request(scratch_format("POST /import%s", query), text, (struct request){0}).json;
}

const char *exported_sheet(const char *query)
{
    return send_json(scratch_format("GET /export?format=csv%s", query), NULL).text;
}

const char *outcome_of(json_t *reply)
{
    if (at(reply, "status")) {
        const char *column = json_string_value(at(reply, "errors.0.column"));
        return scratch_format("%d%s%s", (int)json_integer_value(at(reply, "status")),
                              column ? " " : "", column ? column : "");
    }
    struct name_list codes = {0};
    for (size_t i = 0; i < json_array_size(at(reply, "warnings")); i++) {
        const char *code = payload_member_text(json_array_get(at(reply, "warnings"), i), "code");
        if (!text_equal(code, "unused-columns"))
            SCRATCH_PUSH(&codes, code);
    }
    SCRATCH_PUSH(&codes, NULL);
    return text_join(codes.items);
}

const char *booked_so_far(void)
{
    json_t *entries = at(GET("/entries"), "items");
    double hours = 0;
    double cost = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        hours += json_number_value(at(json_array_get(entries, i), "workHours"));
        cost += json_number_value(at(json_array_get(entries, i), "cost"));
    }
    return scratch_format("%g h, %g", hours, cost);
}

const char *read_as(json_t *reply)
{
    struct name_list names = {0};
    for (size_t i = 0; i < json_array_size(at(reply, "columns")); i++) {
        const char *name = payload_member_text(json_array_get(at(reply, "columns"), i), "readAs");
        SCRATCH_PUSH(&names, name ? name : "-");
    }
    SCRATCH_PUSH(&names, NULL);
    return text_join(names.items);
}
