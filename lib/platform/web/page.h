/* The web page as the system that a command runs on. The page's worker is at the other end of
 * these calls; lib/web/page/protocol.ts lists the topics and channels. */
#ifndef LIB_PLATFORM_WEB_PAGE_H
#define LIB_PLATFORM_WEB_PAGE_H

#include <stdio.h>

void page_tell(const char *topic, const void *bytes, size_t size);

/* JSON for the page, written to its stream between these two calls. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} Letter;

FILE *letter_begin(Letter *letter);
void letter_send(Letter *letter, const char *topic);

enum { PAGE_CLOSED = -1, PAGE_WAIT_FOR_EVER = -1 };

/* Takes from the oldest piece that the page has sent on a channel, and returns the size taken, 0 if
 * none came in that time, or PAGE_CLOSED. A worker cannot block, so the stack is unwound meanwhile.
 */
int page_read(const char *channel, void *bytes, size_t size, double seconds);

#endif
