#include "server/http.h"

#include <errno.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "model/base/memory.h"
#include "server/exchange.h"
#include "server/files.h"
#include "server/guards.h"

/* libmicrohttpd is let take more connections than the limit, so that those can be told why they are
 * refused. Other files, such as the store's, need a few descriptors too. */
enum {
    SPARE_CONNECTIONS = 256,
    SPARE_FILES = 128,
    STOP_SECONDS = 20
};

static void count_connection(void *context, struct MHD_Connection *connection, void **state,
                             enum MHD_ConnectionNotificationCode event)
{
    struct http_server *server = context;
    struct http_connection *own = *state;
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
        deadlines_forget(&server->deadlines, &own->deadline);
        memory_free(own);
        server->connections--;
        server->accepted--;
        return;
    }
    own = memory_zeroed(sizeof *own);
    own->is_one_too_many = ++server->connections > server->options->max_connections;
    deadlines_watch(
        &server->deadlines, &own->deadline,
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    *state = own;
}

static int open_socket(struct http_server *server, struct error *error)
{
    const struct options *options = server->options;
    union {
        struct sockaddr_storage storage;
        struct sockaddr any;
        struct sockaddr_in v4; /* the port lies in the same place for IPv6 */
    } address = {0};
    socklen_t length = sizeof address;
    if (!guards_listen_address(options, &address.storage, error))
        return -1;
    int listener = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, &address.any, length) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, &address.any, &length) == 0) {
        server->port = ntohs(address.v4.sin_port);
        return listener;
    }
    error_add(error, ERROR_INVALID_PARAMETER, NULL,
              "Can't listen on %s port %u: %s. Choose another with --port.", options->host,
              (unsigned)options->port, strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

static void allow_files(rlim_t count)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < count) {
        files.rlim_cur = count < files.rlim_max ? count : files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

/* Left to itself, libmicrohttpd gives connections that open together all to one of its threads.
 * Those that are handed to it, it shares out. Its manual says that it has no thread pool without a
 * listening socket; but it has, and a test holds it to that. */
static void *accept_connections(void *context)
{
    struct http_server *server = context;
    const struct timespec pause = {.tv_nsec = 10000000};
    while (!server->is_deaf) {
        struct sockaddr_storage peer;
        socklen_t length = sizeof peer;
        bool has_room = server->accepted < server->options->max_connections + SPARE_CONNECTIONS;
        int client = has_room ? accept4(server->listener, (struct sockaddr *)&peer, &length,
                                        SOCK_CLOEXEC | SOCK_NONBLOCK)
                              : -1;
        if (client >= 0) {
            server->accepted++;
            if (MHD_add_connection(server->daemon, client, (struct sockaddr *)&peer, length) !=
                MHD_YES)
                server->accepted--;
        } else if (!has_room || errno != ECONNABORTED) {
            nanosleep(&pause, NULL);
        }
    }
    return NULL;
}

bool http_start(struct http_server *server, struct service *service, const struct options *options,
                struct error *error)
{
    *server = (struct http_server){.service = service, .options = options};
    struct MHD_OptionItem tls[3] = {0};
    if (options->tls_key) {
        tls[0] = (struct MHD_OptionItem){
            MHD_OPTION_HTTPS_MEM_CERT, 0,
            (void *)files_read("--tls-cert", options->tls_certificate, error)};
        tls[1] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_MEM_KEY, 0,
                                         (void *)files_read("--tls-key", options->tls_key, error)};
    }
    server->listener = error->code ? -1 : open_socket(server, error);
    if (server->listener < 0)
        return false;
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    unsigned threads = cores < 2 ? 2 : cores > 16 ? 16 : (unsigned)cores;
    unsigned limit = (unsigned)options->max_connections + SPARE_CONNECTIONS;
    allow_files(2 * (rlim_t)limit + SPARE_FILES); /* a long reply has a file of its own */
    /* A connection may first be idle for as long as it is allowed to. */
    if (!deadlines_start(&server->deadlines, 2 * (int64_t)options->idle_timeout) ||
        !streams_start(&server->streams, service, (int)options->heartbeat))
        return FAIL(error, ERROR_OUT_OF_MEMORY, "A thread could not be started.");
    workers_start(&server->workers, options->max_workers);
    pthread_rwlock_init(&server->suspending, NULL);

    /* Not its epoll mode. When a wait there fills the array of 128 events, it waits again before it
     * serves any of them, so a burst of requests can hang. */
    /* clang-format off */
    server->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_NO_LISTEN_SOCKET |
            (options->tls_key ? MHD_USE_TLS : 0),
        0, NULL, NULL, exchange_advance, server,
        MHD_OPTION_THREAD_POOL_SIZE, threads,
        MHD_OPTION_CONNECTION_LIMIT, threads * limit,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)options->idle_timeout,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)HTTP_MAX_HEAD + HTTP_REPLY_HEAD_ROOM,
        MHD_OPTION_URI_LOG_CALLBACK, exchange_begin, server,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, server,
        MHD_OPTION_NOTIFY_CONNECTION, count_connection, server,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_END);
    /* clang-format on */
    if (server->daemon &&
        pthread_create(&server->acceptor, NULL, accept_connections, server) != 0) {
        MHD_stop_daemon(server->daemon);
        server->daemon = NULL;
    }
    if (!server->daemon) {
        streams_stop(&server->streams);
        deadlines_stop(&server->deadlines);
    }
    return server->daemon ||
           FAIL(error, ERROR_OUT_OF_MEMORY, "libmicrohttpd could not start.%s",
                options->tls_key
                    ? " Check that --tls-cert and --tls-key are a matching pair in PEM."
                    : "");
}

static void await_requests(struct http_server *server, int seconds)
{
    for (int waited = 0; server->requests && waited < 100 * seconds; waited++)
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
}

/* libmicrohttpd aborts if it is stopped while a connection is suspended. */
void http_stop(struct http_server *server)
{
    server->stopping = true;
    streams_stop(&server->streams);
    await_requests(server, STOP_SECONDS);
    pthread_rwlock_wrlock(&server->suspending);
    server->closed = true;
    pthread_rwlock_unlock(&server->suspending);
    workers_stop(&server->workers);
    await_requests(server, 1); /* for the replies of the last workers */
    server->is_deaf = true;
    shutdown(server->listener, SHUT_RDWR); /* which ends a wait in accept4() */
    pthread_join(server->acceptor, NULL);
    close(server->listener);
    MHD_stop_daemon(server->daemon);
    deadlines_stop(&server->deadlines);
}
