/* The line changes only when the program writes its port, so the samples that have fallen due
 * are taken then. */
#include "lib/simulator/machine/teletype.h"

/* 1200 baud, the fastest rate that all three monitors measure well. */
enum { BIT_CYCLES = 833 };

enum { DATA_BITS = 8, IDLE_BITS = 2, STOP_BITS = 1 };

void teletype_press(Teletype *teletype, uint64_t now, uint8_t key)
{
    teletype->key = key;
    teletype->key_start = now + IDLE_BITS * BIT_CYCLES;
    teletype->key_end = teletype->key_start + (1 + DATA_BITS + STOP_BITS) * BIT_CYCLES;
}

bool teletype_sends_mark(const Teletype *teletype, uint64_t now)
{
    if (now < teletype->key_start || now >= teletype->key_end)
        return true;
    uint64_t bit = (now - teletype->key_start) / BIT_CYCLES;
    return bit > DATA_BITS || (bit > 0 && teletype->key >> (bit - 1) & 1);
}

int teletype_listen(Teletype *teletype, uint64_t now, bool space)
{
    int character = NOTHING_RECEIVED;
    while (teletype->bits_due && teletype->next_sample <= now) {
        bool false_start = teletype->bits_due > DATA_BITS && !teletype->space;
        teletype->received = teletype->received >> 1 | (teletype->space ? 0 : 0x80);
        teletype->next_sample += BIT_CYCLES;
        if (false_start)
            teletype->bits_due = 0;
        else if (--teletype->bits_due == 0)
            character = teletype->received;
    }
    if (space && !teletype->space && !teletype->bits_due) {
        teletype->bits_due = 1 + DATA_BITS;
        teletype->next_sample = now + BIT_CYCLES / 2;
    }
    teletype->space = space;
    return character;
}
