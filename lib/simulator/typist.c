/* A key that is struck while a program is busy is lost, or breaks into it. So lines of text are
 * kept until the program waits, and only what can be meant as a break is struck sooner. */
#include "lib/simulator/typist.h"

#include <string.h>

enum { LOOK_AHEAD = 256 };

static size_t count_waiting(const Typist *typist)
{
    return typist->keys.size - typist->next;
}

static int read_one(Typist *typist, const Operator *user, bool is_needed)
{
    int key = user->read_key(user->context, is_needed);
    if (count_waiting(typist) == 0)
        typist->keys.size = typist->next = 0;
    if (key >= 0)
        buffer_append_byte(&typist->keys, key);
    return key;
}

/* A key struck by hand comes alone, which tells it from a paste. */
static bool would_strike(Typist *typist, const Operator *user, Attention attention, bool is_live)
{
    if (attention == KEY_GLANCED_AT && !is_live)
        return false;
    while (count_waiting(typist) < LOOK_AHEAD && read_one(typist, user, false) >= 0)
        continue;
    if (count_waiting(typist) == 0 || (is_live && count_waiting(typist) == 1))
        return count_waiting(typist) > 0;
    const uint8_t *keys = typist->keys.bytes + typist->next;
    bool is_control = *keys < ' ' && *keys != '\r';
    if (attention == KEY_WATCHED_FOR)
        return is_control || !memchr(keys, '\r', count_waiting(typist));
    return attention == KEY_POLLED_FOR || (attention == KEY_CHECKED_FOR && is_control);
}

int typist_take(Typist *typist, const Operator *user, Attention attention, bool is_live)
{
    if (attention != KEY_AWAITED && attention != KEY_WANTED) {
        if (!would_strike(typist, user, attention, is_live))
            return NO_KEY_YET;
    } else if (count_waiting(typist) == 0) {
        int key = read_one(typist, user, true);
        if (key < 0)
            return attention == KEY_AWAITED ? key : NO_KEY_YET;
    }
    return typist->keys.bytes[typist->next++];
}

void typist_put_back(Typist *typist, const Buffer *keys)
{
    Buffer all = {0};
    if (keys->size)
        buffer_append(&all, keys->bytes, keys->size);
    if (count_waiting(typist))
        buffer_append(&all, typist->keys.bytes + typist->next, count_waiting(typist));
    buffer_free(&typist->keys);
    *typist = (Typist){all, 0};
}
