#include "tests/model/exchange/sheets/sheets.h"

struct rate_case {
    const char *text, *query;
    double cost; /* of X on a task of five days */
    const char *outcome;
};

static void check_rates(const struct rate_case *cases, size_t count)
{
    given_workers();
    for (const struct rate_case *one = cases; one < cases + count; one++) {
        json_t *reply = send_sheet(one->query, one->text);
        bool is_material = strstr(one->text, "material");
        send_json("PATCH /resources/code:X",
                  is_material ? "{'tasks': ['code:T1']}"
                              : "{'tasks': ['code:T1'], 'usage': {'scheduleUsage': 1}}");
        double cost =
            json_number_value(at(send_json("GET /resources/code:X/cost", NULL).json, "total"));
        assert_text(scratch_format("%s%.15g; %s", one->text, cost, outcome_of(reply)),
                    scratch_format("%s%.15g; %s", one->text, one->cost, one->outcome));
        assert_has(reply, "{'kind': 'resources'}");
        int64_t before = revision();
        send_sheet(one->query, one->text);
        send_sheet("", exported_sheet(""));
        assert_int_equal(revision(), before);
        start_again_with_workers();
    }
}

TEST(a_rate_is_per_what_its_sheet_says)
{
    static const struct rate_case cases[] = {
        {"Code,Name,Type,Rate type,Rate\n"
         "X,Carpenter,labour,Regular,50\n"
         "X,Carpenter,labour,Overtime,75\n"
         "X,Carpenter,labour,Double time,100\n",
         "", 2000, ""},
        {"Code,Name,Type,Rate,Per,Overtime\n"
         "X,Joiner,labour,40,hour,150%\n",
         "", 1600, ""},
        {"Code,Name,Type,Rate (daily)\n"
         "X,Excavator,equipment,180\n",
         "", 900, ""},
        {"Code,Name,Type,Day rate,Week rate\n"
         "X,Excavator,equipment,180,540\n",
         "", 900, "rates-by-period"},
        {"Code,Name,Type,Day rate,Week rate\n"
         "X,Excavator,equipment,180,540\n",
         "?columns=rate:Week%20rate", 540, "rates-by-period"},
        {"Code,Name,Type,Qty,Unit,Cost\n"
         "X,Concrete,material,120,m3,14184\n",
         "", 1702080, "cost-read-as-rate"},
        {"Code,Name,Type,Qty,Unit,Cost\n"
         "X,Concrete,material,120,m3,14184\n",
         "?columns=total:Cost", 14184, ""},
        {"Code,Name,Type,Qty,Unit,Rate,Cost\n"
         "X,Concrete,material,120,m3,118.2,14184\n",
         "", 14184, ""},
        {"code,name,type,unit,base_price\n"
         "X,Crane,equipment,Machine hours,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,per hour,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,/hr,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,hr.,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,Std.,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,Daily,100\n",
         "", 500, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,par jour,100\n",
         "", 500, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,uur,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Unit,Rate\n"
         "X,Crane,equipment,semana,100\n",
         "", 100, ""},
        {"Code,Name,Type,Qty,Quantity unit,Rate,Unit\n"
         "X,Mesh,material,300,m2,250,100 m2\n",
         "", 750, ""},
        {"Cost Code,Equipment,Specifications,Capacity or Size,HP,Notes,Unit,2023 Rates\n"
         "X,Air Compressor,Air Delivery,41 CFM,to 10,,hour,1.62\n",
         "", 64.8, ""},
    };
    check_rates(cases, COUNT_OF(cases));
}

TEST(rates_are_read_as_hire_firms_and_cost_books_write_them)
{
    static const struct rate_case cases[] = {
        /* An American rental list */
        {"Cat-Class,Description,Daily,Weekly,4-Week\n"
         "X,Mini excavator,€180.00,€540.00,\"€1,400.00\"\n",
         "?type=equipment&columns=code:Cat-Class", 900, "rates-by-period"},
        /* A British one */
        {"Item code,Description,Qty,Hire rate,Charge period,Delivery,Collection\n"
         "X,Excavator 3t,1,540.00,Weekly,60,60\n",
         "?type=plant", 540, "unread-numbers"},
        /* A German one */
        {"Artikel-Nr.;Bezeichnung;Mietpreis/Tag;Kaution\n"
         "X;Minibagger;180,00 €;500,00 €\n",
         "?type=equipment", 900, "unread-numbers"},
        /* A book of ownership and operating costs */
        {"Code,Equipment,Monthly,Weekly,Daily,Hourly,Operating cost/hr\n"
         "X,Loader,9000,2500,630,95,35\n",
         "", 3800, "rates-by-period, unread-numbers"},
        /* A wage determination */
        {"Code,Classification,Base rate,Fringes,Total rate\n"
         "X,Carpenter,40.00,15.00,55.00\n",
         "?type=labour", 1600, "unread-numbers"},
        /* A price for a hundred */
        {"Code,Name,Type,Qty,Price,Price unit,Unit\n"
         "X,Mesh,material,300,250,100,m2\n",
         "", 750, ""},
        {"Code,Name,Type,Rate\n"
         "X,Crane,equipment,€180/day\n",
         "", 900, ""},
        {"Code,Name,Type,Rate\n"
         ",,,€/day\n"
         "X,Crane,equipment,180\n",
         "", 900, ""},
        {"Code,Name,Type,Day,Week,Month\nX,Crane,plant,180,540,1800\n", "", 900, "rates-by-period"},
        {"Code,Name,Type,Per day\nCranes\nX,Crane,plant,180\n", "", 900, "rows-passed-over"},
        {"Code,Name,Type,Pay rate,Pay frequency\nX,Crane,plant,52000,Annual\n", "", 0,
         "rate-not-for-time"},
        {"Code,Name,Type,Rate,Minimum\nX,Crane,plant,180,Week\n", "", 0, "422 Minimum"},
        {"Code,Name,Type,Qty,U,Price per 1000\nX,Brick,material,2000,ea,450\n", "", 900, ""},
        {"Code,Cost\nW1,400\n", "", 0, "rate-jumped, overtime-below-standard"},
        {"Code,Name,Type,Rate p/d\nX,Crane,plant,180\n", "", 900, ""},
        {"Code,Name,Type,Rate,Unit\nX,Maçon,Main-d'œuvre,400,man-day\n", "", 2000, ""},
        {"Code,Name,Type,Rate (€000)\nX,Crane,plant,1\n", "", 0, "422 Rate (€000)"},
        {"Code,Name,Type,Day rate,Night rate\nX,Crane,plant,40,50\n", "", 0, "422 Day rate"},
        {"Rates per day\nCode,Name,Type,Rate\nX,Crane,plant,180\n", "", 7200, "unit-not-read"},
        {"Code,Name,Type,Min price,Base price\nX,Crane,plant,90,100\n", "", 4000, "unread-numbers"},
        {"Code,Name,Type,Rate,Billing\n"
         "X,Crane,equipment,180,Daily\n",
         "", 900, ""},
        {"Code,Name,Type,Rate,Rate type\n"
         "X,Crane,equipment,540,Weekly\n",
         "", 540, ""},
        {"Nummer;Bezeichnung;Art;Tagessatz\n"
         "X;Kran;Gerät;1.180,50\n",
         "", 5902.5, ""},
        {"Código;Nombre;Tipo;Precio por hora\n"
         "X;Peón;Mano de obra;20\n",
         "", 800, ""},
        {"Code,Name,Type,Rate,Saturday rate,Double time\n"
         "X,Joiner,labour,40,60,80\n",
         "", 1600, ""},
        {"Code,Name,Type,Rate\n"
         "X,Crane,equipment,100\n"
         "Total,,,100\n",
         "", 4000, ""},
        {"Code,Name,Type,Rate\n"
         "X,Crane,Lifting,100\n",
         "?type=equipment", 4000, "type-assumed"},
        {"Code,Name,Type,Rate (per shift)\n"
         "X,Crane,equipment,100\n",
         "", 0, "rate-not-for-time"},
        {"Code,Name,Type,Rate (all-in)\n"
         "X,Crane,equipment,1\n",
         "", 40, "header-not-understood"},
        {"Code,Name,Type,Rate (EUR/day),Unit\n"
         "X,Crane,equipment,180,hour\n",
         "", 0, "422 Rate (EUR/day)"},
        {"Code,Name,Type,Rate\n"
         "X,Crane,equipment,12k\n",
         "", 0, "422 Rate"},
        {"Code,Name,Type,Rate (SEK)\n"
         "X,Crane,equipment,900\n",
         "", 0, "422 Rate (SEK)"},
    };
    check_rates(cases, COUNT_OF(cases));
}

TEST(a_cost_beside_a_quantity_is_warned_of_with_its_total_and_the_other_reading)
{
    given_project();
    json_t *reply = send_sheet("", "Code,Name,Type,Qty,Unit,Cost\n"
                                   "X,Concrete,material,120,m3,14184\n");
    assert_contains(printed(reply), "1702080");
    assert_contains(printed(reply), "?columns=total:Cost");
}

TEST(a_total_may_change_a_rate_that_is_there)
{
    given_project();
    send_sheet("", "Code,Type,Qty,Unit,Total\nX,material,10,m3,100\n");
    json_t *reply = send_sheet("", "Code,Type,Qty,Unit,Total\nX,material,10,m3,900\n");
    assert_contains(printed(reply), "from 10 to 90. If Total");
}

TEST(overtime_in_percent_is_a_share_of_the_rate)
{
    given_project();
    send_sheet("", "Code,Name,Type,Rate,Per,Overtime\n"
                   "X,Joiner,labour,40,hour,150%\n");
    assert_has(GET("/resources/code:X"),
               "{'baseCosts': [{}, {'name': 'Overtime', 'appliedValue': 60}]}");
}

TEST(a_code_that_changes_both_name_and_class_is_warned_of)
{
    given_project();
    send_sheet("", "No,Name,Type,Rate\n"
                   "1,Carpenter,labour,50\n");
    assert_text(outcome_of(send_sheet("", "No,Name,Type,Rate\n"
                                          "1,Excavator,equipment,120\n")),
                "code-reused");
}

TEST(ms_projects_resource_sheet_gives_a_pool_with_its_rates)
{
    given_project();
    json_t *reply = send_sheet("", "ID,Resource Name,Type,Max. Units,Std. Rate,Ovt. Rate\n"
                                   "1,Carpenter,Work,300%,€50.00/hr,€75.00/hr\n");
    assert_text(read_as(reply), "code, name, type, usage, rate, overtime");
    assert_has(GET("/resources/code:1"),
               "{'type': 'IfcLaborResource', 'usage': {'scheduleUsage': 3}, 'baseCosts': "
               "[{'appliedValue': 50, 'unitBasis': {'unit': 'hour'}}, {'appliedValue': 75}]}");
}

TEST(revenue_impacts_and_conditions_reach_another_project_as_what_they_are)
{
    static const char rates[] =
        "[{'name': 'Standard', 'appliedValue': 80, 'category': 'Revenue'}, {'name': 'Standard', "
        "'appliedValue': 50, 'category': null}, {'name': 'Standard', 'appliedValue': 3, "
        "'valueUnit': "
        "'kg'}, {'name': 'Standby', 'appliedValue': 20, 'condition': 'Idle'}]";
    given_project();
    OK("PUT /resources/code:X",
       scratch_format("{'type': 'IfcLaborResource', 'baseCosts': %s}", rates));
    const char *sheet = exported_sheet("");
    assert_has(send_sheet("", sheet), "{'updated': 0}");
    OK("DELETE ", NULL);
    assert_has(send_sheet("", sheet), "{'created': 1, 'warnings': []}");
    assert_has(at(GET("/resources/code:X"), "baseCosts"), rates);
}

TEST(quantities_and_rates_of_resources_that_exist_are_no_bill)
{
    given_demo();
    assert_has(send_sheet("", "Code,Description,Qty,Unit,Rate\nREBAR,Steel,2,t,990\n"),
               "{'kind': 'resources', 'updated': 1}");
}
