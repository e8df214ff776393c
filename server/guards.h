/* Who may reach the server at all. Without tokens that is this machine, and no foreign web page. */
#pragma once

#include <sys/socket.h>

#include "server/options.h"

bool guards_listen_address(const struct options *options, struct sockaddr_storage *address,
                           struct error *error);

/* Headers are NULL when absent. */
bool guards_check(const struct options *options, const char *host, const char *origin,
                  struct error *error);
bool guards_names_origin(const struct options *options, const char *origin);
