/* A server without tokens trusts whoever reaches it, so only this machine's programs may. A web
 * page can make a browser call loopback, directly or under a name that it has pointed there; the
 * Origin and Host headers give that away. */
#pragma once

#include <sys/socket.h>

#include "model/base/error.h"

/* The address to listen on. Refuses any that is not loopback. */
bool guards_listen_address(const char *host, unsigned port, struct sockaddr_storage *address,
                           struct error *error);

/* Either header may be NULL. */
bool guards_check(const char *host, const char *origin, struct error *error);
