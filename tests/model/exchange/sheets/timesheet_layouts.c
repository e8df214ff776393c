#include "tests/model/exchange/sheets/sheets.h"

struct timesheet_case {
    const char *text, *query, *booked, *outcome;
};

/* Each is sent twice, to a project of its own. No timesheet changes a rate. */
static void check_timesheets(const struct timesheet_case *cases, size_t count)
{
    given_workers();
    for (const struct timesheet_case *one = cases; one < cases + count; one++) {
        json_t *reply = send_sheet(one->query, one->text);
        assert_text(scratch_format("%s%s; %s", one->text, booked_so_far(), outcome_of(reply)),
                    scratch_format("%s%s; %s", one->text, one->booked, one->outcome));
        assert_has(reply, "{'kind': 'timesheet'}");
        assert_has(GET("/resources/code:W1"),
                   "{'baseCosts': [{'appliedValue': 50}, {'appliedValue': 75}]}");
        int64_t before = revision();
        send_sheet(one->query, one->text);
        assert_int_equal(revision(), before);
        start_again_with_workers();
    }
}

TEST(a_timesheet_books_its_hours_and_no_money_as_hours)
{
    static const struct timesheet_case cases[] = {
        {"Employee,Date,Regular (hrs),Overtime (hrs),Regular ($),Overtime ($)\n"
         "W1,2027-03-29,8,2,400,150\n",
         "", "10 h, 550", "unread-numbers"},
        {"Employee No,Name,Date,Hours,Cost\n"
         "W1,Worker One,2027-03-29,8,400\n",
         "", "8 h, 400", ""},
        {"Code,Name,Week ending,Mon,Tue,Wed,Thu,Fri,Total hours,Cost\n"
         "W1,Worker One,2027-04-02,8,8,8,8,6,38,1900\n",
         "", "38 h, 1900", ""},
        {"Employee,Week ending,Mon,Tue,Wed,Thu,Fri,Total\n"
         "W1,2027-04-02,8,8,8,8,6,38\n",
         "", "38 h, 1900", ""},
        {"Employee,Date,Hours,Cost (EUR/h)\n"
         "W1,2027-03-29,8,50\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Reg,OT,DT\n"
         "W1,2027-03-29,8,2,1\n",
         "", "0 h, 0", "422 DT"},
        {"Employee,Date,Reg,OT,DT\n"
         "W1,2027-03-29,8,2,1\n",
         "?columns=overtime:DT", "11 h, 625", ""},
        {"Employee,Date,Reg Hours,OT Hours,Hours\n"
         "W1,2027-03-29,8,2,10\n",
         "", "10 h, 550", ""},
        {"Employee,Date,Project,Hours\n"
         "W1,2027-03-29,Tower,5\n"
         "W1,2027-03-29,Depot,3\n",
         "", "3 h, 150", "other-projects"},
        {"Employee,Date,Project,Hours\n"
         "W1,2027-03-29,Tower,5\n"
         "W1,2027-03-29,Depot,3\n",
         "?source=Tower", "5 h, 250", "other-projects"},
        {"Resource,Date,Hours,Cost\n"
         "W1,2027-03-29,8,\n"
         "W1,2027-03-29,,35\n",
         "", "8 h, 435", ""},
        {"Date,Client,Project,Project Code,Task,Notes,Hours,Billable?,Invoiced?,First Name,Last "
         "Name,Employee Id,Employee?,Cost Rate,Cost Amount\n"
         "2027-03-29,C,Depot,D1,T1,,8,Yes,No,Worker,One,W1,Yes,50,400\n",
         "", "8 h, 400", ""},
        {"Resource Name,Date,Hours,Comment\n"
         "Worker One,2027-03-29,8,\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Hours,Pay type\n"
         "W1,2027-03-29,8,Regular\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Hours,Rate,Amount\n"
         "W1,2027-03-29,8,50,400\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,8\n"
         "Total,,8\n",
         "", "8 h, 400", ""},
        {"Personalnummer;Name;Datum;Stunden;Überstunden\n"
         "W1;Worker One;29.03.2027;8;1,5\n",
         "", "9.5 h, 512.5", ""},
    };
    check_timesheets(cases, COUNT_OF(cases));
}

TEST(timesheets_are_read_as_trackers_and_payrolls_write_them)
{
    static const struct timesheet_case cases[] = {
        /* Toggl Track */
        {"User,Email,Client,Project,Task,Description,Billable,Start date,Start time,End date,End "
         "time,Duration,Tags,Amount (EUR)\n"
         "Worker "
         "One,w1@example.com,C,Depot,Frame,Studs,Yes,2027-03-29,07:00:00,2027-03-29,12:00:00,05:00:"
         "00,,450.00\n"
         "Worker "
         "One,w1@example.com,C,Depot,Frame,Noggins,Yes,2027-03-29,12:30:00,2027-03-29,16:00:00,03:"
         "30:00,,315.00\n",
         "", "8.5 h, 425", "cost-differs"},
        /* Clockify */
        {"Project,Client,Description,Task,User,Group,Email,Tags,Billable,Start Date,Start Time,End "
         "Date,End Time,Duration (h),Duration (decimal),Billable Rate (USD),Billable Amount (USD)\n"
         "Depot,C,Studs,Frame,Worker One,,w1@example.com,,Yes,03/29/2027,08:00:00 "
         "AM,03/29/2027,03:45:00 PM,07:45:00,7.75,90.00,697.50\n",
         "", "7.75 h, 387.5", "unread-numbers"},
        /* QuickBooks Time */
        {"username,payroll_id,fname,lname,number,group,local_date,local_day,local_start_time,local_"
         "end_time,tz,hours,jobcode,location,notes,approved_status\n"
         "wone,W1,Worker,One,0,Site,2027-03-29,Mon,2027-03-29 07:00:00,2027-03-29 "
         "15:00:00,-5,8.00,Depot,,,approved\n",
         "", "8 h, 400", "unread-numbers"},
        /* Kimai, over midnight */
        {"Date,From,To,Duration,Currency,Price,Internal price,Hourly price,Name,User,Staff "
         "number,Customer,Project,Activity,Description,Billable\n"
         "29.03.2027,23:00,01:00,2:00,EUR,160,100,80,Worker One,wone,W1,C,Depot,Frame,Night "
         "pour,1\n",
         "", "2 h, 100", "cost-differs, unread-numbers"},
        /* Tempo */
        {"Issue Key,Issue summary,Hours,Work date,Username,Full name,Period,Project Key,Project "
         "Name,Work Description,Billed Hours\n"
         "T1,Frame,2.5,2027-03-29 00:00,wone,Worker One,0327,DEP,Depot,Studs,3\n",
         "", "2.5 h, 125", "unread-numbers"},
        /* A work log in seconds */
        {"Worker,Date,Time spent (seconds),Comment\n"
         "W1,2027-03-29,28800,\n",
         "", "8 h, 400", ""},
        /* And one in minutes */
        {"Employee ID,Work Date,Minutes\n"
         "W1,2027-03-29,450\n",
         "", "7.5 h, 375", ""},
        /* A punch clock */
        {"Employee,Date,Clock In,Clock Out,Break (min)\n"
         "W1,2027-03-29,7:00 AM,3:30 PM,30\n",
         "", "8 h, 400", ""},
        /* A rostering system */
        {"Employee Name,Timesheet Date,Start,End,Mealbreak,Total Hours,Total Cost,Area\n"
         "Worker One,29/03/2027,07:00,15:30,0:30,8.00,400.00,Yard\n",
         "", "8 h, 400", ""},
        /* ADP's pay data, which has no day of work */
        {"Co Code,Batch ID,File #,Reg Hours,O/T Hours,Pay Date\n"
         "H4K,0402,W1,40.00,3.50,04/16/2027\n",
         "", "0 h, 0", "422"},
        /* The same with coded hours of leave */
        {"Co Code,File #,Date,Reg Hours,O/T Hours,Hours 3 Code,Hours 3 Amount\n"
         "H4K,W1,2027-03-29,4.00,0,V,4.00\n",
         "", "4 h, 200", "unread-numbers"},
        /* Gusto, which has no date */
        {"last_name,first_name,gusto_employee_id,regular_hours,overtime_hours,double_overtime_"
         "hours,bonus,reimbursement\n"
         "One,Worker,W1,40,2,0,100,35\n",
         "", "0 h, 0", "422"},
        /* PaymentEvolution */
        {"Shift,EmployeeID,TimeCode,CostAccount,TotalHours,HourRate,Total,WorkDate,WorkDateEnd,"
         "TimeIn,TimeOut,Authorized\n"
         "1,W1,R,,8,,,29/03/2027,,,,Y\n"
         "1,W1,O,,2,,,29/03/2027,,,,Y\n",
         "", "10 h, 550", "unread-numbers"},
        /* UpSheets, for Xero */
        {"first_name,last_name,date,type,hours\n"
         "Worker,One,29/03/2027,Ordinary Hours,8\n"
         "Worker,One,29/03/2027,Overtime Hours,2\n",
         "", "10 h, 550", ""},
        /* A payroll that counts units */
        {"Employee External ID,Date,Work Type,Units\n"
         "W1,2027-03-29,Ordinary,8\n",
         "", "0 h, 0", "422 Units"},
        {"Employee External ID,Date,Work Type,Units\n"
         "W1,2027-03-29,Overtime,2\n",
         "?columns=hours:Units", "2 h, 150", ""},
        /* A certified payroll */
        {"Employee,Week ending,Type,S,M,T,W,T,F,S,Total hours,Rate of pay,Gross\n"
         "W1,2027-04-03,ST,,8,8,8,8,8,,40,50,2000\n"
         "W1,2027-04-03,OT,,,,,2,,,2,75,150\n",
         "", "42 h, 2150", "unread-numbers"},
        /* A week by dates */
        {"Name,Task,Mon 29/03/2027,Tue 30/03/2027,Wed 31/03/2027,Total\n"
         "Worker One,Frame,8,8,8,24\n"
         "Worker Two,Frame,8,8,-,16\n"
         "Total,,16,16,8,40\n",
         "", "40 h, 1840", ""},
        /* French, with a meal allowance */
        {"Matricule;Nom;Date;Heures normales;Heures supplémentaires;Panier (€)\n"
         "W1;Worker One;29/03/2027;8,00;1,00;10,50\n",
         "", "9 h, 475", "unread-numbers"},
        /* Dutch, by the number of the week */
        {"Medewerker;Week;Jaar;Ma;Di;Wo;Do;Vr;Totaal\n"
         "W1;13;2027;8;8;8;8;6;38\n",
         "", "38 h, 1900", ""},
        /* Spanish */
        {"Trabajador;Fecha;Horas ordinarias;Horas extra;Importe\n"
         "W1;29/03/2027;8;2;550,00 €\n",
         "", "10 h, 550", ""},
        /* German, with times of day */
        {"Mitarbeiter;Tag;Beginn;Ende;Pause;Std.;Tätigkeit\n"
         "Worker One;29.03.2027;07:00;16:00;0:45;8,25;Schalung\n",
         "", "8.25 h, 412.5", "unknown-task"},
        /* Days */
        {"Consultant,Date,Days\n"
         "W1,2027-03-29,1\n"
         "W1,2027-03-30,0.5\n",
         "", "12 h, 600", ""},
    };
    check_timesheets(cases, COUNT_OF(cases));
}

TEST(a_timesheet_may_have_units_totals_titles_and_names)
{
    static const struct timesheet_case cases[] = {
        {"Employee,Date,Hours (hh.mm)\nW1,2027-03-29,7.30\n", "", "7.5 h, 375", ""},
        {"Employee,Date,Duration,Unit\nW1,2027-03-29,30,minutes\n", "", "0.5 h, 25", ""},
        {"Employee,Date,Hours (planned),Hours (actual)\nW1,2027-03-29,8,6\n", "", "6 h, 300",
         "unread-numbers"},
        {"Employee,Date,Hours,Cost\nW1,2027-03-29,8,0\n", "", "8 h, 0", "cost-of-zero"},
        {"Employee,Date,Hours,Minutes\nW1,2027-03-29,7,30\n", "", "7.5 h, 375", ""},
        {"Employee,Date,Hours,Overtime?\nW1,2027-03-29,8,No\nW1,2027-03-29,2,Yes\n", "",
         "10 h, 550", ""},
        {"Employee,Date,Stunden,davon Überstunden\nW1,2027-03-29,10,2\n", "", "10 h, 550", ""},
        {"Employee,Date,Hours,Status\nW1,2027-03-29,8,Rejected\n", "", "8 h, 400",
         "rows-not-worked"},
        {"Employee,Date,Duration\n"
         "W1,2027-03-29,7h 30m\n",
         "", "7.5 h, 375", ""},
        {"Employee,Date,Hours\n"
         "W1,46475,8 hr.\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Time\n"
         ",,min\n"
         "W1,2027-03-29,90\n",
         "", "1.5 h, 75", ""},
        {"Employee,Date,Hours,\n"
         ",,Reg,OT\n"
         "W1,2027-03-29,8,2\n",
         "", "10 h, 550", ""},
        {",,Hours,,Cost,\n"
         "Employee,Date,Regular,Overtime,Regular,Overtime\n"
         "W1,2027-03-29,8,2,400,150\n",
         "", "10 h, 550", "unread-numbers"},
        {"Employee,Date,Total hours,Overtime\n"
         "W1,2027-03-29,10,2\n",
         "", "10 h, 550", ""},
        {"Employee,Date,Hours,Expenses\n"
         "W1,2027-03-29,8,35\n",
         "", "8 h, 435", ""},
        {"Employee,Date,Hours,Amount\n"
         "W1,2027-03-29,8,400\n"
         "W1,2027-03-29,,35\n",
         "", "8 h, 435", ""},
        {"Name,Start,End,Duration\n"
         "Worker One,2027-03-29 08:00,2027-03-29 16:00,8:00:00\n",
         "", "8 h, 400", ""},
        {"Employee,Date,In,Lunch start,Lunch end,Out\n"
         "W1,2027-03-29,0700,1200,1230,1530\n",
         "", "8 h, 400", ""},
        {"Employee,Date,Hours\n"
         "\"ONE, Worker\",Mon 29 March 2027,8\n"
         "W2 - Worker Two,29 mars 2027,8\n",
         "", "16 h, 720", ""},
        {"Employee:,W1\n"
         "Week ending:,2027-04-04\n"
         "\n"
         "Task,M,T,W,T,F,S,S,Total\n"
         "Frame,8,8,8,8,6,,,38\n"
         "Total,8,8,8,8,6,,,38\n",
         "", "38 h, 1900", ""},
        {"Employee,Week ending,Mon,Tue,Wed,Thu,Fri,Regular,Overtime\n"
         "W1,2027-04-02,9,9,8,8,8,40,2\n",
         "", "42 h, 2150", "overtime-day-assumed"},
        {"Employee,Week starting,Mon,,Tue,,Wed,\n"
         ",,ST,OT,ST,OT,ST,OT\n"
         "W1,2027-03-29,8,1,8,,8,\n",
         "", "25 h, 1275", ""},
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,8\n"
         "W1 Total,,8\n"
         "W2,2027-03-29,4\n"
         "W2 Total,,4\n"
         ",,12\n"
         "Signed by the foreman\n",
         "", "12 h, 560", "rows-passed-over"},
        {"Wer,Wann,Std,Invoiced\n"
         "W1,2027-03-29,8,1\n",
         "?columns=resource:Wer,date:Wann,hours:Std,none:Invoiced", "8 h, 400", "unread-numbers"},
        {"Employee,Date,Hours,Rate\n"
         "W1,2027-03-29,8,60\n",
         "", "8 h, 400", "cost-differs"},
        {"Employee,Date,Hours,Rate\n"
         "W1,2027-03-29,8,60\n",
         "?columns=cost:Rate", "8 h, 480", ""},
    };
    check_timesheets(cases, COUNT_OF(cases));
}

TEST(a_timesheet_that_is_unclear_or_does_not_add_up_is_refused)
{
    static const struct timesheet_case cases[] = {
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,8\n"
         "W2,2027-03-29,8\n"
         "Total,,8\n",
         "", "0 h, 0", "422 Hours"},
        {"Employee,Date,Reg,OT,Leave,Total hours\n"
         "W1,2027-03-29,4,0,4,8\n",
         "", "0 h, 0", "422 Total hours"},
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,€400\n",
         "", "0 h, 0", "422 Hours"},
        {"Employee,Date,Hours (kg)\n"
         "W1,2027-03-29,8\n",
         "", "0 h, 0", "422 Hours (kg)"},
        {"Employee,Date,Start,End\n"
         "W1,2027-03-29,8:00,4:30\n",
         "", "0 h, 0", "422 End"},
        {"Employee,Date,Duration\nW1,2027-03-29,480\n", "", "0 h, 0", "422 Duration"},
        {"Employee,Date,Start,End,Hours,OT\nW1,2027-03-29,07:00,17:00,10,2\n", "", "0 h, 0",
         "422 Hours"},
        {"Employee,Date,Time\nW1,2027-03-29,07:02\n", "", "0 h, 0", "422"},
        {"Employee,Date,Hours (billable),Hours (internal)\nW1,2027-03-29,6,2\n", "", "0 h, 0",
         "422 Hours (billable)"},
        {"Employee,Date,Mileage\n"
         "W1,2027-03-29,80\n",
         "", "0 h, 0", "422"},
        {"Employee No,Name,Hours,Cost\n"
         "W1,Worker One,8,400\n",
         "", "0 h, 0", "422"},
        {"Employee,Date,Hours,Type\n"
         "W1,2027-03-29,8,Vacation\n",
         "", "0 h, 0", "422 Type"},
        {"Employee,Date,OT,Overtime hours\n"
         "W1,2027-03-29,2,2\n",
         "", "0 h, 0", "422 Overtime hours"},
        {"Employee,Date,Hours,Cost (GBP)\n"
         "W1,2027-03-29,8,400\n",
         "", "0 h, 0", "422 Cost (GBP)"},
        {"Employee,Date,Reg,OT,Cost/h\n"
         "W1,2027-03-29,8,2,50\n",
         "", "0 h, 0", "422 Cost/h"},
        {"Employee,Date,Project,Hours\n"
         "W1,2027-03-29,Tower,5\n"
         "W1,2027-03-29,Quay,3\n",
         "", "0 h, 0", "422 Project"},
        {"Employee,Week,Mon,Tue,Wed\n"
         "W1,2027-03-28,8,8,8\n",
         "", "0 h, 0", "422 Week"},
        {"Employee,Week ending,Mon,Tue,Wed,Overtime\n"
         "W1,2027-04-02,8,8,8,2\n",
         "", "0 h, 0", "422 Overtime"},
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,-2\n",
         "", "0 h, 0", "422 Hours"},
        {"ID,Employee,Date,Hours\n"
         "A,W1,2027-03-29,4\n"
         "A,W1,2027-03-29,4\n",
         "", "0 h, 0", "422 ID"},
        {"Employee,Date,Hours\n"
         "W1,2027-03-29,8\n",
         "?columns=hours:Std", "0 h, 0", "400"},
    };
    check_timesheets(cases, COUNT_OF(cases));
}
