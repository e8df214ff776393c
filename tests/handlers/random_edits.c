/* Seeded sequences of writes, many of which are refused. */
#include "tests/api.h"

static const char *any_code(void)
{
    return scratch_format("code:%zu", random_below(8));
}

static const char *any_rate(void)
{
    return scratch_format(
        "{'name': '%s', 'appliedValue': %zu.1, 'unitBasis': {'unit': '%s'}%s}",
        random_of(NAMES("Standard", "Overtime")), random_below(3),
        random_of(NAMES("h", "day", "t", "bag")),
        random_of(NAMES("", ", 'applicableDate': '2027-04-01'",
                        ", 'arithmeticOperator': 'ADD', 'components': [{'appliedValue': 2}]")));
}

static const char *any_resource_field(void)
{
    switch (random_below(6)) {
    case 0:
        return scratch_format("'parent': '%s'", any_code());
    case 1:
        return scratch_format("'baseCosts': [%s, %s, %s]", any_rate(), any_rate(), any_rate());
    case 2:
        return scratch_format("'baseQuantity': {'value': %zu, 'unit': '%s'}", random_below(9),
                              random_of(NAMES("h", "ft2", "each")));
    case 3:
        return scratch_format("'usage': {'scheduleUsage': %zu, 'scheduleWork': 'PT%zuH'}",
                              random_below(3), random_below(50));
    default:
        return random_of(NAMES("'parent': null", "'usage': null", "'baseCosts': []",
                               "'baseQuantity': null", "'name': 'Ж`\\\\'"));
    }
}

static bool write_something(void)
{
    const char *path = scratch_format("/resources/%s", any_code());
    const char *body = scratch_format(
        "{'type': '%s', %s}", random_of(NAMES("IfcLaborResource", "IfcSubContractResource")),
        any_resource_field());
    const char *line = scratch_format("PATCH %s?upsert=true", path);
    if (random_below(3) == 0)
        line = scratch_format(random_below(2) ? "PUT %s" : "DELETE %s?cascade=true", path);
    int status = send_json(line, body).response.status;
    assert_in_range(status, 200, 422);
    return status < 300;
}

TEST(random_edits_leave_a_sound_model_that_survives_a_restart_and_a_round_trip)
{
    size_t accepted = 0;
    given_service();
    for (uint64_t seed = 0; seed < 12; seed++) {
        random_seed(seed);
        OK("PUT ", seed % 2 ? "{'schema': 'IFC4X3_ADD2'}" : NULL);
        for (int i = 0; i < 80; i++) {
            const char *before = export_text();
            bool written = write_something();
            accepted += written;
            if (written)
                assert_sound(export_text());
            else
                assert_text(export_text(), before);
        }
        const char *text = export_text();
        const char *list = send_json("GET /resources", NULL).text;
        restart();
        assert_text(export_text(), text);
        send_request("POST /import?mode=replace", text, (struct request){0});
        assert_text(send_json("GET /resources", NULL).text, list);
        OK("DELETE ", NULL);
    }
    assert_in_range(accepted, 400, 900);
}
