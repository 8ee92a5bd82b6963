/* Hands out the front of a block; what is too large to share a block gets one of its own. */
#include "lib/base/arena.h"

#include <string.h>

enum { BLOCK_SIZE = 32 << 10, LARGEST_SHARE = BLOCK_SIZE / 8 };

static char *add_block(Arena *arena, size_t size)
{
    char *block = alloc_zeroed(1, size);
    LIST_ADD(arena->blocks, block);
    return block;
}

void *arena_take(Arena *arena, size_t size)
{
    size = (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (size > LARGEST_SHARE)
        return add_block(arena, size);
    if (size >= arena->left) {
        arena->next = add_block(arena, BLOCK_SIZE);
        arena->left = BLOCK_SIZE;
    }
    arena->next += size;
    arena->left -= size;
    return arena->next - size;
}

char *arena_string(Arena *arena, const char *text, size_t length)
{
    return memcpy(arena_take(arena, length + 1), text, length);
}

void arena_free(Arena *arena)
{
    for (size_t i = 0; i < arena->blocks.count; i++)
        free(arena->blocks.items[i]);
    free(arena->blocks.items);
}
