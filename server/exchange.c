#include "server/exchange.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "handlers/accept.h"
#include "handlers/metrics.h"
#include "handlers/problem.h"
#include "model/base/budget.h"
#include "model/base/digest.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "server/guards.h"
#include "server/headers.h"
#include "server/http_state.h"
#include "server/linger.h"
#include "server/prefix.h"
#include "server/reply.h"
#include "server/request_log.h"

struct exchange {
    struct job job;
    struct http_server *server;
    struct MHD_Connection *connection;
    struct http_connection *link; /* what the server keeps with that */
    struct client client;
    struct arena arena;
    const char *headers[HEADER_COUNT];
    struct request request;
    struct response response; /* ready once it has a status */
    struct timespec start;
    uint64_t announced, received; /* of the body; the first is 0 if it was not told */
    size_t sent;
    bool is_compressed;
    bool unread; /* refused before its body was read */
};

static long microseconds_since(struct timespec start)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (now.tv_sec - start.tv_sec) * 1000000 + (now.tv_nsec - start.tv_nsec) / 1000;
}

/* A client may close its half of a connection and still read, which looks as if it had gone. So it
 * is given a second, which most requests never need. */
static bool has_gone(const struct client *client)
{
    const struct exchange *exchange =
        (const void *)((const char *)client - offsetof(struct exchange, client));
    struct pollfd end = {.fd = exchange->link->deadline.socket, .events = POLLRDHUP};
    return microseconds_since(exchange->start) > 1000000 && poll(&end, 1, 0) > 0;
}

void *exchange_begin(void *context, const char *target, struct MHD_Connection *connection)
{
    struct exchange *exchange = memory_zeroed(sizeof *exchange);
    exchange->server = context;
    exchange->connection = connection;
    exchange->link =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange->client.has_gone = has_gone;
    exchange->request.client = &exchange->client;
    clock_gettime(CLOCK_MONOTONIC, &exchange->start);
    struct arena *outer = arena_enter(&exchange->arena);
    exchange->request.target = target ? scratch_copy(target) : "";
    arena_enter(outer);
    return exchange;
}

/* libmicrohttpd lets these pass, and a proxy might read such a body differently. */
static bool check_framing(const struct exchange *exchange, struct error *error)
{
    const char *transfer = exchange->headers[HEADER_TRANSFER_ENCODING];
    const char *encoding = exchange->headers[HEADER_CONTENT_ENCODING];
    const char *length = exchange->headers[HEADER_CONTENT_LENGTH];
    if (transfer && (!text_alike(transfer, "chunked") || length))
        return FAIL(error, ERROR_MALFORMED_REQUEST,
                    "Send either Content-Length or \"Transfer-Encoding: chunked\".");
    if (length && strchr(length, ','))
        return FAIL(error, ERROR_MALFORMED_REQUEST, "Send only one Content-Length.");
    if (encoding && !text_match(encoding, NAMES("identity", "gzip", "x-gzip")))
        return FAIL(error, ERROR_MALFORMED_REQUEST,
                    "Send the body as it is, or with \"Content-Encoding: gzip\".");
    return true;
}

/* A connection's memory holds a request's head, an index of that, a copy of the cookies and the
 * reply's head. With no room for the last it hangs up, though the request has been carried out. */
static bool check_head(const struct exchange *exchange, struct error *error)
{
    enum {
        BYTES_PER_ENTRY = 64
    };
    struct MHD_Connection *connection = exchange->connection;
    const char *cookies = exchange->headers[HEADER_COOKIE];
    size_t entries = (size_t)MHD_get_connection_values(
        connection, MHD_HEADER_KIND | MHD_COOKIE_KIND | MHD_GET_ARGUMENT_KIND, NULL, NULL);
    size_t length =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)->header_size;
    return length + entries * BYTES_PER_ENTRY + (cookies ? strlen(cookies) : 0) <= HTTP_MAX_HEAD ||
           FAIL(error, ERROR_TOO_LARGE, "The limit for the URL and the headers is %d KiB.",
                HTTP_MAX_HEAD >> 10);
}

static bool check_length(const struct exchange *exchange, uint64_t length, struct error *error)
{
    return service_check_length(exchange->server->service, &exchange->request, length, error) &&
           (length <= budget_usable() ||
            FAIL(error, ERROR_TOO_LARGE, "This body does not fit in the server's %zu MB of memory.",
                 budget_limit() >> 20));
}

/* Room follows what has arrived, since a client may announce much and send nothing. It grows in
 * long steps while those fit, which are quicker. */
static bool reserve_body(struct exchange *exchange, struct error *error)
{
    struct request *request = &exchange->request;
    uint64_t length = exchange->received;
    uint64_t announced = exchange->announced;
    if (!announced && !check_length(exchange, length, error))
        return false;
    if (!request->body)
        request->body = blob_new();
    if (length <= request->body->capacity)
        return true;
    uint64_t generous = announced ? 8 * length : 2 * length;
    uint64_t frugal = length + length / 8;
    if (announced) {
        generous = generous < announced ? generous : announced;
        frugal = frugal < announced ? frugal : announced;
    }
    return (budget_has_room(generous, generous) && blob_reserve(request->body, generous)) ||
           blob_reserve(request->body, frugal) ||
           FAIL(error, ERROR_OUT_OF_MEMORY,
                "The server is short of memory for this body. Try again shortly.");
}

static bool read_prefix(struct exchange *exchange, struct error *error)
{
    struct request *request = &exchange->request;
    const char *forwarded = exchange->headers[HEADER_X_FORWARDED_PREFIX];
    request->prefix = exchange->server->options->base_path;
    request->target = prefix_strip(request->prefix, request->target);
    return !forwarded || prefix_read("X-Forwarded-Prefix", forwarded, &request->prefix, error);
}

static bool admit(struct exchange *exchange, struct error *error)
{
    const struct http_server *server = exchange->server;
    struct request *request = &exchange->request;
    if (exchange->link->is_one_too_many)
        return FAIL(error, ERROR_TOO_MANY_CONNECTIONS,
                    "The connection limit is %" PRIu64
                    ". Try again shortly; the server's --max-connections option raises it.",
                    server->options->max_connections);
    if (!guards_check(server->options, exchange->headers[HEADER_HOST],
                      exchange->headers[HEADER_ORIGIN], error) ||
        !check_head(exchange, error) || !check_framing(exchange, error) ||
        !read_prefix(exchange, error))
        return false;
    /* A browser asks this without a token. */
    if (text_equal(request->method, "OPTIONS") &&
        guards_names_origin(server->options, exchange->headers[HEADER_ORIGIN])) {
        exchange->response.status = MHD_HTTP_NO_CONTENT;
        return true;
    }
    if (server->stopping)
        return FAIL(error, ERROR_STOPPING, "The server is stopping. Try again shortly.");
    if (!service_admit(server->service, request, exchange->headers[HEADER_AUTHORIZATION], error))
        return false;
    request->is_gzip = exchange->headers[HEADER_CONTENT_ENCODING] &&
                       !text_alike(exchange->headers[HEADER_CONTENT_ENCODING], "identity");
    request->idempotency_key = exchange->headers[HEADER_IDEMPOTENCY_KEY];
    request->last_event_id = exchange->headers[HEADER_LAST_EVENT_ID];
    request->accept = exchange->headers[HEADER_ACCEPT];
    request->if_match = exchange->headers[HEADER_IF_MATCH];
    request->if_none_match = exchange->headers[HEADER_IF_NONE_MATCH];
    const char *length = exchange->headers[HEADER_CONTENT_LENGTH];
    if (!length)
        return true;
    exchange->announced = strtoull(length, NULL, 10);
    request->body = blob_new();
    return check_length(exchange, exchange->announced, error);
}

static void compress(struct exchange *exchange)
{
    exchange->is_compressed =
        reply_compress(&exchange->response, exchange->headers[HEADER_ACCEPT_ENCODING]);
}

/* A browser's EventSource gives up for good on any error, but tries again after a stream that ends.
 * So in place of "try again shortly" it gets an empty stream, as does any stream in a restart. */
static void keep_stream_trying(struct exchange *exchange)
{
    struct response *response = &exchange->response;
    const char *target = exchange->request.target;
    if (response->status != MHD_HTTP_SERVICE_UNAVAILABLE ||
        !text_equal(exchange->request.method, "GET"))
        return;
    const char *last_step = strrchr(scratch_text(target, strcspn(target, "?")), '/');
    bool is_from_browser = accept_names(exchange->headers[HEADER_ACCEPT], EVENTS_MEDIA_TYPE);
    if (!text_equal(last_step, "/events") || !(is_from_browser || exchange->server->stopping))
        return;
    rope_free(&response->body);
    *response = (struct response){.status = MHD_HTTP_OK,
                                  .content_type = EVENTS_MEDIA_TYPE,
                                  .request_id = response->request_id};
    buffer_add_text(&response->body.text, "retry: 1000\n\n");
    exchange->is_compressed = false;
}

static enum MHD_Result respond(struct exchange *exchange)
{
    struct http_server *server = exchange->server;
    const char *origin = exchange->headers[HEADER_ORIGIN];
    struct cors cors = {guards_names_origin(server->options, origin) ? origin : NULL,
                        text_equal(exchange->request.method, "OPTIONS"),
                        exchange->headers[HEADER_ACCESS_CONTROL_REQUEST_HEADERS]};
    keep_stream_trying(exchange);
    struct delivery delivery = {exchange->connection, &server->streams, cors,
                                exchange->is_compressed};
    enum MHD_Result result = reply_send(&delivery, &exchange->response, &exchange->sent);
    struct deadline *deadline = &exchange->link->deadline;
    if (exchange->response.events.project) {
        deadline_lift(deadline);
    } else {
        deadline_begin(&server->deadlines, deadline);
        deadline_extend(deadline, exchange->sent);
    }
    return result;
}

/* A client's own id is taken only if it can't disturb a log line or a header. */
static const char *request_id_of(const struct exchange *exchange)
{
    const char *id = exchange->headers[HEADER_X_REQUEST_ID];
    size_t length =
        id ? strspn(id, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.") : 0;
    return length && length <= 64 && !id[length] ? scratch_text(id, length) : digest_random(8);
}

static enum MHD_Result begin(struct exchange *exchange, const char *method)
{
    struct error error = {0};
    exchange->server->requests++;
    headers_read(exchange->connection, exchange->headers);
    exchange->request.method = scratch_copy(method);
    exchange->response.request_id = request_id_of(exchange);
    if (admit(exchange, &error))
        return MHD_YES;
    /* A reply at this point closes the connection. */
    exchange->unread = true;
    problem_respond(&error, &exchange->response);
    return respond(exchange);
}

/* No reply can be sent in the middle of a body, so one that turns out too long is read and dropped.
 * One that goes on and on loses its connection. */
static enum MHD_Result receive(struct exchange *exchange, const char *piece, size_t length)
{
    struct error error = {0};
    struct request *request = &exchange->request;
    exchange->received += length;
    deadline_extend(&exchange->link->deadline, length);
    if (exchange->response.status)
        return exchange->received / 2 >
                       exchange->server->options->max_upload + SERVICE_MAX_JSON_BYTES
                   ? MHD_NO
                   : MHD_YES;
    if (reserve_body(exchange, &error) && blob_append(request->body, piece, length))
        return MHD_YES;
    blob_release(request->body);
    request->body = NULL;
    problem_respond(&error, &exchange->response);
    return MHD_YES;
}

static void answer_on_worker(struct job *job)
{
    struct exchange *exchange = (struct exchange *)job;
    arena_enter(&exchange->arena);
    service_answer(exchange->server->service, &exchange->request, &exchange->response);
    compress(exchange);
    arena_enter(NULL);
    MHD_resume_connection(exchange->connection);
}

/* The project's name, as the target spells it; or else the first step of the path. */
static uint64_t lane_of(const char *target)
{
    static const char projects[] = "/v1/projects/";
    const char *name =
        text_starts_with(target, projects) ? target + strlen(projects) : target + (*target == '/');
    return text_hash(name, strcspn(name, "/?"));
}

static enum MHD_Result hand_over(struct exchange *exchange)
{
    struct http_server *server = exchange->server;
    struct error error = {0};
    exchange->job =
        (struct job){.run = answer_on_worker, .lane = lane_of(exchange->request.target)};
    deadline_lift(&exchange->link->deadline);
    pthread_rwlock_rdlock(&server->suspending);
    bool open = !server->closed;
    if (open)
        MHD_suspend_connection(exchange->connection);
    if (open && !workers_submit(&server->workers, &exchange->job)) {
        error_add(&error, ERROR_BUSY, NULL,
                  "Too many requests are waiting. Try again shortly; the server's --max-workers "
                  "option allows more.");
        problem_respond(&error, &exchange->response);
        MHD_resume_connection(exchange->connection);
    }
    pthread_rwlock_unlock(&server->suspending);
    return open ? MHD_YES : MHD_NO;
}

static enum MHD_Result finish(struct exchange *exchange)
{
    if (exchange->response.status)
        return respond(exchange);
    exchange->request.author.time = time(NULL);
    if (!service_answer_at_once(exchange->server->service, &exchange->request, &exchange->response))
        return hand_over(exchange);
    compress(exchange);
    return respond(exchange);
}

enum MHD_Result exchange_advance(void *context, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *piece,
                                 size_t *piece_length, void **state)
{
    (void)context, (void)connection, (void)url, (void)version;
    struct exchange *exchange = *state;
    size_t length = *piece_length;
    *piece_length = 0;
    arena_enter(&exchange->arena);
    enum MHD_Result result = MHD_NO;
    if (!exchange->request.method)
        result = begin(exchange, method);
    else
        result = length ? receive(exchange, piece, length) : finish(exchange);
    arena_enter(NULL);
    return result;
}

void exchange_end(void *context, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode reason)
{
    struct http_server *server = context;
    struct exchange *exchange = *state;
    (void)connection;
    if (!exchange)
        return;
    long microseconds = microseconds_since(exchange->start);
    request_log(&exchange->request, &exchange->response,
                (struct request_outcome){exchange->sent, microseconds,
                                         reason == MHD_REQUEST_TERMINATED_COMPLETED_OK});
    metrics_count(server->service, exchange->response.status,
                  exchange->response.events.project ? 0 : microseconds);
    if (exchange->unread)
        linger_on(&server->workers, exchange->link->deadline.socket);
    deadline_begin(&server->deadlines, &exchange->link->deadline);
    if (exchange->request.method)
        server->requests--;
    blob_release(exchange->request.body);
    rope_free(&exchange->response.body);
    arena_free(&exchange->arena);
    memory_free(exchange);
    *state = NULL;
}
