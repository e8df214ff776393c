#include "model/base/notice.h"

#include <stdarg.h>
#include <stdio.h>

static void (*destination)(const char *text);

void notice_send_to(void (*write)(const char *text))
{
    destination = write;
}

void notice(const char *format, ...)
{
    char text[800];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (destination)
        destination(text);
}
