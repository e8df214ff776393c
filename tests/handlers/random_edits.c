/* Seeded sequences of writes, many of which are refused. */
#include "tests/api.h"

/* In these, @ stands for the code of any object, and % for a small number. */
#define RATE "{'name': 'Standard', 'appliedValue': %.1, 'unitBasis': {'unit': 'day'}"

static const char *const common_fields[] = {
    "'name': 'Ж`\\\\%'",
    "'propertySets': {'S%': {'A%': %, 'B': ['x']}}",
    "'propertySets': {'S%': {'A%': null}}",
    "'propertySets': null",
    "'quantitySets': {'Q': {'NetVolume': {'value': %, 'unit': 'yd3'}}}",
    "'quantitySets': null",
    "'classifications': [{'system': 'Y%', 'identification': '%'}]",
    "'documents': [{'identification': '%', 'document': {'identification': 'D%'}}]",
    "'libraries': [{'name': 'L%', 'library': {'name': 'B%'}}]",
    "'approvals': [{'identifier': '%'}]",
    "'classifications': null, 'documents': null, 'libraries': [], 'approvals': []",
    NULL,
};

static const struct collection {
    const char *name;
    const char *const *types, *const *fields;
} collections[] = {
    {"resources", NAMES("IfcLaborResource", "IfcLaborResource", "IfcSubContractResource"),
     NAMES("'parent': @", "'parent': null",
           "'baseCosts': [" RATE "}, " RATE ", 'applicableDate': '2027-04-01'}]", "'baseCosts': []",
           "'baseQuantity': {'value': %, 'unit': 'ft2'}", "'baseQuantity': null",
           "'usage': {'scheduleUsage': %, 'scheduleWork': 'PT%0H'}", "'usage': null",
           "'tasks': [@]", "'tasks': [@, @], 'taskUsage': null", "'taskUsage': {@: 2}",
           "'typedBy': @", "'calendar': @", "'fixed': ['work']", "'fixed': null",
           "'fulfilledBy': [@]", "'responsible': [@]", "'groups': [@]", "'parts': [@]",
           "'products': [@]", "'availability': [{'from': '2027-03-01', 'usage': %}]",
           "'productivity': {'quantityName': 'Count', 'consumed': 'PT%H'}",
           "'productivity': null")},
    {"resource-types", NAMES("IfcLaborResourceType"),
     NAMES("'parent': @", "'taskTypes': [@]", "'baseCosts': [" RATE "}]",
           "'productivity': {'quantityName': 'Count', 'consumed': 'PT%H'}")},
    {"tasks", NAMES("IfcTask"),
     NAMES("'parent': @", "'parent': null", "'predecessors': [{'task': @, 'timeLag': 'P%D'}]",
           "'predecessors': null", "'products': [@]", "'schedule': @", "'calendar': @",
           "'typedBy': @", "'notBefore': '2027-03-1%'",
           "'taskTime': {'scheduleStart': '2027-03-01', 'scheduleDuration': 'P%D'}")},
    {"task-types", NAMES("IfcTaskType"), NAMES("'productTypes': [@]", "'parent': @")},
    {"calendars", NAMES("IfcWorkCalendar"),
     NAMES("'base': @", "'exceptionTimes': [{'start': '2027-03-1%'}]")},
    {"schedules", NAMES("IfcWorkSchedule", "IfcWorkPlan"), NAMES("'parent': @", "'calendar': @")},
    {"actors", NAMES("IfcActor"), NAMES("'kind': 'person'", "'kind': 'organization'")},
    {"groups", NAMES("IfcGroup", "IfcAsset"),
     NAMES("'parent': @", "'currentValue': {'appliedValue': %}")},
    {"products", NAMES("IfcWall"), NAMES("'typedBy': @", "'material': 'M%'", "'material': null")},
    {"product-types", NAMES("IfcWallType"), NAMES("'material': 'M%'")},
    {"cost-schedules", NAMES("IfcCostSchedule"), NAMES("'responsible': [@]")},
    {"cost-items", NAMES("IfcCostItem"),
     NAMES("'parent': @", "'schedule': @", "'costValues': [" RATE "}]",
           "'costQuantities': [{'value': %, 'unit': 't'}]")},
    {"orders", NAMES("IfcProjectOrder"), NAMES("'controls': [@]")},
};

static const char *fill_in(const char *pattern)
{
    struct buffer text = {0};
    for (; *pattern; pattern++) {
        if (*pattern == '@' || *pattern == '%')
            buffer_format(&text, *pattern == '@' ? "'code:%zu'" : "%zu", random_below(3));
        else
            buffer_add_char(&text, *pattern);
    }
    return buffer_to_scratch(&text);
}

static bool write_something(void)
{
    const struct collection *collection =
        &collections[random_below(2) ? random_below(COUNT_OF(collections)) : 2 * random_below(2)];
    const char *path = scratch_format("/%s/code:%zu", collection->name, random_below(3));
    const char *body =
        scratch_format("{'type': '%s', %s}", random_of(collection->types),
                       fill_in(random_of(random_below(3) ? collection->fields : common_fields)));
    const char *line = scratch_format("PATCH %s?upsert=true", path);
    if (random_below(6) == 0)
        line = scratch_format(random_below(2) ? "PUT %s" : "DELETE %s?cascade=true", path);
    struct reply reply = send_json(line, body);
    assert_in_range(reply.response.status, 200, 422);
    return reply.response.status < 300;
}

static const char *all_lists(void)
{
    struct buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(collections); i++)
        buffer_add_text(
            &text,
            send_json(scratch_format("GET /%s?effective=true", collections[i].name), NULL).text);
    return buffer_to_scratch(&text);
}

TEST(random_edits_leave_a_sound_model_that_survives_a_restart_and_a_round_trip)
{
    size_t accepted = 0;
    given_service();
    for (uint64_t seed = 0; seed < 6; seed++) {
        random_seed(seed);
        OK("PUT ", seed % 2 ? "{'schema': 'IFC4X3_ADD2'}" : NULL);
        for (int i = 0; i < 300; i++) {
            const char *before = export_text();
            bool written = write_something();
            accepted += written;
            if (written)
                assert_sound(export_text());
            else
                assert_text(export_text(), before);
        }
        const char *text = export_text();
        const char *list = all_lists();
        assert_has(GET("/validation"), "{'errors': 0}");
        restart();
        assert_text(export_text(), text);
        send_request("POST /import?mode=replace", text, (struct request){0});
        assert_text(all_lists(), list);
        OK("DELETE ", NULL);
    }
    assert_in_range(accepted, 900, 1700);
}
