#include "server/streams.h"

#include <inttypes.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <time.h>

#include "handlers/changes.h"
#include "model/base/attempt.h"
#include "model/base/budget.h"
#include "model/base/memory.h"

enum {
    UNSENT_BYTES = 64 << 10, /* that the kernel takes for one stream */
    BACKLOG_SHARE = 8, /* one in so many bytes of the budget may be large events on their way */
    LARGE_BYTES = 128 << 10,
    WAIT_SECONDS = 3
};

struct stream {
    struct streams *streams;
    struct stream *next;
    struct MHD_Connection *connection;
    struct event_cursor cursor; /* owns its texts */
    struct blob *pending;       /* which streams at the same place share; or NULL */
    int64_t pending_after;      /* where the cursor was before that */
    size_t sent;
    uint64_t writes_seen; /* the service's, when the feed was last found to have nothing */
    time_t spoke, waits_until;
    bool is_suspended, is_over;
};

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room)
{
    struct stream *stream = context;
    struct streams *streams = stream->streams;
    (void)position;
    pthread_mutex_lock(&streams->mutex);
    size_t left = stream->pending ? stream->pending->length - stream->sent : 0;
    size_t length = left < room ? left : room;
    bool ends = !length && (stream->is_over || streams->stopping);
    if (length) {
        memcpy(out, stream->pending->bytes + stream->sent, length);
        stream->sent += length;
    } else if (!ends) {
        stream->is_suspended = true;
        MHD_suspend_connection(stream->connection);
    }
    pthread_mutex_unlock(&streams->mutex);
    if (!length)
        service_wake(streams->service);
    return ends ? MHD_CONTENT_READER_END_OF_STREAM : (ssize_t)length;
}

static void close_stream(void *context)
{
    struct stream *stream = context;
    pthread_mutex_lock(&stream->streams->mutex);
    struct stream **link = &stream->streams->first;
    while (*link != stream)
        link = &(*link)->next;
    *link = stream->next;
    pthread_mutex_unlock(&stream->streams->mutex);
    blob_release(stream->pending);
    memory_free((char *)stream->cursor.token);
    memory_free((char *)stream->cursor.project);
    memory_free(stream);
}

struct MHD_Response *streams_open(struct streams *streams, struct MHD_Connection *connection,
                                  struct event_cursor cursor)
{
    struct stream *stream = memory_zeroed(sizeof *stream);
    *stream = (struct stream){.streams = streams,
                              .connection = connection,
                              .cursor = cursor,
                              .pending_after = cursor.after,
                              .writes_seen = UINT64_MAX,
                              .spoke = time(NULL)};
    stream->cursor.project = memory_copy_text(cursor.project);
    stream->cursor.token = cursor.token ? memory_copy_text(cursor.token) : NULL;
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
    /* With an id from the start, a client that loses the connection before any event misses none.
     */
    const char *greeting = scratch_format("retry: 1000\nid: %" PRId64 "\n\n", cursor.after);
    stream->pending = blob_from(greeting, strlen(greeting));
    pthread_mutex_lock(&streams->mutex);
    stream->next = streams->first;
    streams->first = stream;
    pthread_mutex_unlock(&streams->mutex);
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, 16384, read_stream, stream, close_stream);
    if (!response)
        close_stream(stream);
    return response;
}

/* One pass over the streams that have nothing left to send. */
struct turn {
    uint64_t writes;
    bool is_last;
    bool has_large;     /* some stream holds a large event */
    bool is_store_away; /* then the rest end without each waiting for it */
};

/* With the mutex held. Another stream that is sending the events which come next for this one. */
static const struct stream *find_companion(const struct streams *streams,
                                           const struct stream *stream)
{
    const struct event_cursor *own = &stream->cursor;
    for (const struct stream *other = streams->first; other; other = other->next) {
        if (other->pending && other->cursor.identity == own->identity &&
            other->pending_after == own->after && other->cursor.after > own->after &&
            other->pending->length >= LARGE_BYTES)
            return other;
    }
    return NULL;
}

/* With the mutex held. About how many bytes all streams hold. */
static size_t measure_backlog(const struct streams *streams)
{
    size_t bytes = 0;
    for (const struct stream *stream = streams->first; stream; stream = stream->next) {
        if (stream->pending)
            bytes += stream->pending->length / stream->pending->references;
    }
    return bytes;
}

/* One stream's next events, on their way from the store. */
struct fetch {
    struct service *service;
    struct event_cursor cursor;
    struct error error;
    struct blob *events; /* or NULL */
    bool is_over, must_wait;
};

static bool read_events(void *context)
{
    struct fetch *fetch = context;
    struct buffer text = {0};
    bool goes_on = changes_read_events(fetch->service, &fetch->cursor, &text, &fetch->error);
    fetch->events = text.length ? blob_from(text.bytes, text.length) : NULL;
    buffer_free(&text);
    return goes_on;
}

/* A client that does not read keeps its events in memory. So large ones are held once for all
 * streams, and while too many are held, a stream that needs another waits. */
static void fetch_events(struct streams *streams, const struct stream *stream, struct turn *turn,
                         struct fetch *fetch)
{
    pthread_mutex_lock(&streams->mutex);
    const struct stream *companion = turn->has_large ? find_companion(streams, stream) : NULL;
    if (companion) {
        fetch->events = blob_retain(companion->pending);
        fetch->cursor.after = companion->cursor.after;
        fetch->cursor.stamp = companion->cursor.stamp;
    }
    pthread_mutex_unlock(&streams->mutex);
    if (companion)
        return;
    fetch->is_over = !attempt_run(read_events, fetch, NULL, &fetch->error);
    fetch->must_wait = fetch->error.code == ERROR_OUT_OF_MEMORY;
    turn->is_store_away |= fetch->error.code == ERROR_STORE_UNAVAILABLE;
    if (!fetch->events || fetch->events->length < LARGE_BYTES)
        return;
    turn->has_large = true;
    pthread_mutex_lock(&streams->mutex);
    fetch->must_wait = measure_backlog(streams) > budget_usable() / BACKLOG_SHARE;
    pthread_mutex_unlock(&streams->mutex);
}

/* A heartbeat is also how a client that has gone is noticed. */
static void refill(struct streams *streams, struct stream *stream, struct turn *turn)
{
    static const char heartbeat[] = ": heartbeat\n\n";
    struct fetch fetch = {.service = streams->service, .cursor = stream->cursor};
    time_t now = time(NULL);
    if (stream->writes_seen != turn->writes && now >= stream->waits_until) {
        fetch.is_over =
            turn->is_store_away ||
            !service_still_admits(streams->service, stream->cursor.token, stream->cursor.project);
        if (!fetch.is_over)
            fetch_events(streams, stream, turn, &fetch);
        if (!fetch.events && !fetch.must_wait)
            stream->writes_seen = turn->writes;
    }
    if (fetch.must_wait) {
        blob_release(fetch.events);
        fetch = (struct fetch){.cursor = stream->cursor};
        stream->waits_until = now + WAIT_SECONDS;
    }
    if (!fetch.events && now - stream->spoke >= streams->heartbeat_seconds)
        fetch.events = blob_from(heartbeat, strlen(heartbeat));

    pthread_mutex_lock(&streams->mutex);
    blob_release(stream->pending);
    stream->pending = fetch.events;
    stream->pending_after = stream->cursor.after;
    stream->sent = 0;
    stream->cursor = fetch.cursor;
    stream->is_over = fetch.is_over;
    if (stream->pending || stream->is_over || turn->is_last) {
        stream->spoke = now;
        stream->is_suspended = false;
        MHD_resume_connection(stream->connection);
    }
    pthread_mutex_unlock(&streams->mutex);
}

/* The store may be slow, and the threads that serve every connection take the mutex. So it is not
 * held meanwhile: libmicrohttpd neither reads nor closes a suspended connection. */
static void take_turn(struct streams *streams, struct turn *turn)
{
    VECTOR(struct stream *) waiting = {0};
    pthread_mutex_lock(&streams->mutex);
    for (struct stream *stream = streams->first; stream; stream = stream->next) {
        if (stream->is_suspended)
            VECTOR_PUSH(&waiting, stream);
        turn->has_large |= stream->pending && stream->pending->length >= LARGE_BYTES;
    }
    turn->is_last = streams->stopping;
    pthread_mutex_unlock(&streams->mutex);
    for (size_t i = 0; i < waiting.count; i++) {
        struct arena mark = scratch_mark();
        refill(streams, waiting.items[i], turn);
        scratch_rewind(mark);
    }
    memory_free(waiting.items);
}

static void *pump(void *context)
{
    struct streams *streams = context;
    uint64_t wakings = 0;
    for (struct turn turn = {0}; !turn.is_last;) {
        struct arena arena = {0};
        turn = (struct turn){.writes = service_await(streams->service, &wakings)};
        arena_enter(&arena);
        take_turn(streams, &turn);
        arena_enter(NULL);
        arena_free(&arena);
        nanosleep(&(struct timespec){.tv_nsec = 5000000},
                  NULL); /* so that busy writers share a turn */
    }
    return NULL;
}

bool streams_start(struct streams *streams, struct service *service, int heartbeat_seconds)
{
    *streams = (struct streams){.service = service, .heartbeat_seconds = heartbeat_seconds};
    pthread_mutex_init(&streams->mutex, NULL);
    return pthread_create(&streams->thread, NULL, pump, streams) == 0;
}

void streams_stop(struct streams *streams)
{
    pthread_mutex_lock(&streams->mutex);
    streams->stopping = true;
    pthread_mutex_unlock(&streams->mutex);
    service_wake(streams->service);
    pthread_join(streams->thread, NULL);
}
