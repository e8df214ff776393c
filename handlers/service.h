/* The API without the network: a request goes in, and a response comes out. Any thread may call,
 * inside an arena that lasts until the response has been handed on. */
#pragma once

#include "handlers/message.h"
#include "handlers/service_state.h"

enum {
    SERVICE_MAX_JSON_BYTES = 64 << 20
};

/* On failure nothing needs to be closed. */
bool service_open(struct service *service, const char *data, struct catalog_limits limits,
                  size_t max_upload, struct error *error);
void service_close(struct service *service);

/* Puts the tokens of a file's text in the place of those before; on failure those stay. */
bool service_set_tokens(struct service *service, const char *text, struct error *error);
/* Whether the token with that digest, or NULL for none, may still read the project. */
bool service_still_admits(struct service *service, const char *digest, const char *project);

/* Before the body is read: finds the request's token and its user, and checks what that may do. */
bool service_admit(struct service *service, struct request *request, const char *authorization,
                   struct error *error);

/* May wait for locks and for the disk. */
void service_answer(struct service *service, const struct request *request,
                    struct response *response);

/* The same if that can be done at once; otherwise false, and nothing has happened. */
bool service_answer_at_once(struct service *service, const struct request *request,
                            struct response *response);

/* Whether a request may have a body of that length. */
bool service_check_length(const struct service *service, const struct request *request,
                          uint64_t length, struct error *error);

/* Waits up to a second for a write or for service_wake(), unless one has come since the last call
 * with `wakings`. Gives the number of writes so far. */
uint64_t service_await(struct service *service, uint64_t *wakings);
void service_wake(struct service *service);
