/* Stands in for the C library's epoll_wait(), which only libmicrohttpd calls.
 *
 * When a wait fills libmicrohttpd's array of 128 events, it waits again, with the same timeout,
 * before it serves any of them. If there were no more, those requests hang until something else
 * happens on that thread. So the array is never filled; what is left comes in the next round. */
#include <stddef.h>
#include <sys/epoll.h>

int epoll_wait(int epfd, struct epoll_event *events, int maxevents, int timeout)
{
    return epoll_pwait(epfd, events, maxevents > 1 ? maxevents - 1 : maxevents, timeout, NULL);
}
