#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "handlers/demo.h"
#include "model/base/notice.h"
#include "model/base/text.h"
#include "model/base/version.h"
#include "model/formats/payload.h"
#include "server/commands.h"
#include "server/files.h"
#include "server/guards.h"
#include "server/http.h"
#include "server/log.h"
#include "server/memory_limit.h"

static bool read_tokens(struct service *service, const char *path, struct error *error)
{
    struct arena mark = scratch_mark();
    const char *text = files_read("--tokens", path, error);
    bool is_read = text && service_set_tokens(service, text, error);
    scratch_rewind(mark);
    return is_read;
}

static void read_tokens_again(struct service *service, const char *path)
{
    struct error error = {0};
    if (!path)
        log_line("SIGHUP changes nothing, since there is no --tokens file to read again");
    else if (read_tokens(service, path, &error))
        log_line("Read the tokens again");
    else
        log_line("The tokens stay as they were. %s", error.faults[0].detail);
}

static bool serve_until_stopped(struct service *service, const struct options *options,
                                const sigset_t *signals, struct error *error)
{
    struct http_server server;
    if ((options->tokens && !read_tokens(service, options->tokens, error)) ||
        (options->demo && !demo_load(service, (struct author){"local", time(NULL)}, error)) ||
        !http_start(&server, service, options, error))
        return false;
    const char *host =
        strchr(options->host, ':') ? scratch_format("[%s]", options->host) : options->host;
    log_line("Muster %s is listening on %s://%s:%u with its data in %s", MUSTER_VERSION,
             options->tls_key ? "https" : "http", host, server.port, store_describe(options->data));
    for (int received = 0; sigwait(signals, &received) == 0 && received == SIGHUP;)
        read_tokens_again(service, options->tokens);
    log_line("Stopping when the open requests are done");
    http_stop(&server);
    return true;
}

/* Before any store is made. */
static bool check_options(const struct options *options, struct error *error)
{
    if (!guards_listen_address(options, &(struct sockaddr_storage){0}, error))
        return false;
    if (!options->tokens)
        return true;
    const char *text = files_read("--tokens", options->tokens, error);
    return text && tokens_parse(text, &(struct tokens){0}, error);
}

static int serve(char *const *arguments)
{
    struct error error = {0};
    struct options options;
    if (!options_parse(arguments, &options, &error) || !check_options(&options, &error))
        return command_complain(&error, EXIT_MISUSED);

    /* Threads inherit this, so only sigwait() sees these signals. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is a full disk */

    memory_limit_apply(options.memory_limit);

    /* A thread that wakes does not push aside the one that woke it, such as a proxy on this
     * machine. So requests are taken in runs, with far fewer switches. Threads inherit this.
     * Without it, the bench has a fifth fewer reads and writes a second. */
    if (sched_getscheduler(0) == SCHED_OTHER)
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});

    static _Atomic uint64_t dropped_log_lines;
    log_start(&dropped_log_lines);
    notice_send_to(log_text);

    struct service service;
    struct catalog_limits limits = {options.max_memory, (int64_t)options.keep_idle,
                                    (int64_t)options.retention};
    if (!service_open(&service, options.data, limits, options.max_upload, &error))
        return command_complain(&error, EXIT_FAILED);
    service.dropped_log_lines = &dropped_log_lines;
    bool served = serve_until_stopped(&service, &options, &signals, &error);
    service_close(&service);
    return served ? EXIT_DONE : command_complain(&error, EXIT_FAILED);
}

static int run_command(char *const *arguments)
{
    for (char *const *argument = arguments; *argument; argument++) {
        if (text_is_one_of(*argument, NAMES("--help", "-h"))) {
            options_print_help(stdout);
            return EXIT_DONE;
        }
    }
    if (text_equal(*arguments, "--version")) {
        puts("muster " MUSTER_VERSION);
        return EXIT_DONE;
    }
    if (text_equal(*arguments, "serve"))
        return serve(arguments + 1);
    if (text_equal(*arguments, "token"))
        return command_token(arguments + 1);
    if (text_equal(*arguments, "check"))
        return command_check(arguments + 1);
    if (text_equal(*arguments, "backup"))
        return command_backup(arguments + 1);
    if (text_equal(*arguments, "copy"))
        return command_copy(arguments + 1);
    if (*arguments)
        fprintf(stderr, "muster: There is no command \"%s\".\n\n", *arguments);
    options_print_help(stderr);
    return EXIT_MISUSED;
}

int main(int count, char **arguments)
{
    umask(077); /* SQLite would make stores and backups that anyone can read */
    struct arena arena = {0};
    arena_enter(&arena);
    payload_use_scratch();
    int status = run_command(arguments + (count > 0));
    arena_enter(NULL);
    arena_free(&arena);
    return status;
}
