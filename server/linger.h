/* Closing a socket with unread data resets it, and the client, still sending a body that we have
 * refused, would never see why. So the rest is read and dropped, for a short while. */
#pragma once

#include "server/workers.h"

/* Keeps the socket open beyond the caller's own close(). */
void linger_on(struct workers *workers, int socket);
