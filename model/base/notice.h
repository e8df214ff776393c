/* What the operator should know of, though no request asked: damage, or a database that went back.
 */
#pragma once

/* Until this is set, notices go nowhere. Set it before other threads run. */
void notice_send_to(void (*write)(const char *text));
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));
