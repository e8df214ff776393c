#include "server/commands.h"

#include <inttypes.h>
#include <stdio.h>

#include "handlers/tokens.h"
#include "model/store/copy.h"
#include "server/log.h"
#include "server/options.h"

enum {
    MOST_FAULTS_SHOWN = 100
};

static const char with_damage[] = "--with-damage";

int command_complain(const struct error *error, int status)
{
    fprintf(stderr, "muster: %s\n", error->faults[0].detail);
    return status;
}

static int show_use(const char *use)
{
    fprintf(stderr, "muster: Use: muster %s\n", use);
    return EXIT_MISUSED;
}

int command_token(char *const *arguments)
{
    struct error error = {0};
    const char *lines = tokens_make((const char *const *)arguments, &error);
    if (!lines)
        return command_complain(&error, EXIT_MISUSED);
    return fputs(lines, stdout) >= 0 && fflush(stdout) == 0 ? EXIT_DONE : EXIT_FAILED;
}

/* A damaged name may hold any bytes. */
static void print_lines(FILE *out, struct name_list lines)
{
    for (size_t i = 0; i < lines.count && i < MOST_FAULTS_SHOWN; i++) {
        char line[LOG_ESCAPED_SIZE];
        log_escape(lines.items[i], line);
        fprintf(out, "%s\n", line);
    }
    if (lines.count > MOST_FAULTS_SHOWN)
        fprintf(out, "And %zu more.\n", lines.count - MOST_FAULTS_SHOWN);
}

static void print_damage(FILE *out, const struct check_report *report)
{
    print_lines(out, report->faults);
    print_lines(out, report->advice);
}

int command_check(char *const *arguments)
{
    struct error error = {0};
    struct options options;
    struct check_report report;
    if (!options_parse(arguments, &options, &error))
        return command_complain(&error, EXIT_MISUSED);
    if (!copy_check(options.data, &report, &error))
        return command_complain(&error, EXIT_FAILED);
    print_damage(stdout, &report);
    printf("The store is %s. Projects: %zu. Revisions: %" PRId64 ".\n",
           report.faults.count ? "damaged" : "sound", report.projects, report.revisions);
    return report.faults.count ? EXIT_FAILED : EXIT_DONE;
}

/* A backup with damage in it would be trusted, and might replace the last sound one. */
static int copy(const char *data, const char *target, bool takes_damage)
{
    struct error error = {0};
    struct check_report report = {0};
    if (!takes_damage && !copy_check(data, &report, &error))
        return command_complain(&error, EXIT_FAILED);
    if (report.faults.count) {
        print_damage(stderr, &report);
        fprintf(stderr,
                "muster: The store is damaged, so it was not copied. %s copies it as it is.\n",
                with_damage);
        return EXIT_FAILED;
    }
    return copy_store(data, target, &error) ? EXIT_DONE : command_complain(&error, EXIT_FAILED);
}

/* An empty word, as from a variable that is not set, would stand for the root folder. */
static bool is_place(const char *word)
{
    return word && *word && *word != '-';
}

/* Gives the other words, which end with NULL. */
static char *const *take_flag(char *const *arguments, const char *flag, bool *is_given)
{
    struct name_list others = {0};
    *is_given = false;
    for (; *arguments; arguments++) {
        if (text_equal(*arguments, flag))
            *is_given = true;
        else
            SCRATCH_PUSH(&others, *arguments);
    }
    SCRATCH_PUSH(&others, NULL);
    return (char *const *)others.items;
}

int command_backup(char *const *arguments)
{
    struct error error = {0};
    struct options options;
    struct name_list others = {0};
    const char *target = NULL;
    bool takes_damage = false;
    arguments = take_flag(arguments, with_damage, &takes_damage);
    for (char *const *word = arguments; *word; word++) {
        if (!target && **word != '-' && (word == arguments || !text_equal(word[-1], "--data")))
            target = *word;
        else
            SCRATCH_PUSH(&others, *word);
    }
    SCRATCH_PUSH(&others, NULL);
    if (!is_place(target))
        return show_use("backup [--data FOLDER] TARGET");
    if (!options_parse((char *const *)others.items, &options, &error))
        return command_complain(&error, EXIT_MISUSED);
    return copy(options.data, target, takes_damage);
}

int command_copy(char *const *arguments)
{
    bool takes_damage = false;
    arguments = take_flag(arguments, with_damage, &takes_damage);
    if (!is_place(arguments[0]) || !is_place(arguments[1]) || arguments[2])
        return show_use("copy FROM TO, where each is a folder or postgresql://...");
    return copy(arguments[0], arguments[1], takes_damage);
}
