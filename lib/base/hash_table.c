/* Open addressing with linear probing, never more than two thirds full. */
#include "lib/base/hash_table.h"

#include "lib/base/word.h"

enum { FIRST_CAPACITY = 512 };

static void fill_slot(HashTable *table, HashSlot content)
{
    size_t probe = 0;
    while (hash_slot(table, content.key, probe)->value)
        probe++;
    *hash_slot(table, content.key, probe) = content;
}

static void grow(HashTable *table)
{
    HashTable old = *table;
    table->capacity = old.capacity ? old.capacity * 4 : FIRST_CAPACITY;
    table->slots = alloc_zeroed(table->capacity, sizeof *table->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].value)
            fill_slot(table, old.slots[i]);
    free(old.slots);
}

void hash_add(HashTable *table, uint64_t key, void *value)
{
    if (3 * table->count++ >= 2 * table->capacity)
        grow(table);
    fill_slot(table, (HashSlot){key, value});
}

void hash_free(HashTable *table)
{
    free(table->slots);
}

typedef struct {
    const char *name;
    void *value;
} NameEntry;

static uint64_t key_of(const char *name)
{
    uint64_t key = 0;
    for (; *name; name++)
        key = key * HASH_SCATTER + (uint8_t)upper_case(*name);
    return key;
}

void *names_find(const NameTable *names, const char *name)
{
    uint64_t key = key_of(name);
    const NameEntry *entry;
    for (size_t probe = 0; (entry = hash_next(&names->table, key, &probe));)
        if (word_is(word_of(entry->name), name))
            return entry->value;
    return NULL;
}

void *names_add(NameTable *names, const char *name, void *value)
{
    void *known = names_find(names, name);
    if (known)
        return known;
    NameEntry *entry = arena_take(&names->entries, sizeof *entry);
    *entry = (NameEntry){name, value};
    hash_add(&names->table, key_of(name), entry);
    return NULL;
}

void names_free(NameTable *names)
{
    hash_free(&names->table);
    arena_free(&names->entries);
}
