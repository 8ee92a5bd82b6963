/* The keys as a description names them. "-|+" is a key with its name after SHIFT, and "_" a place
 * that has none. */
#include "lib/simulator/machine/devices/devices.h"

#include <string.h>

typedef struct {
    const char *name;
    int code;
} NamedCode;

static const NamedCode controls[] = {{"SPACE", ' '},  {"RETURN", '\r'}, {"LF", '`'},
                                     {"PRINT", '\\'}, {"DEL", 0x7F},    {"ESC", 0x1B},
                                     {"F1", '['},     {"F2", ']'},      {"F3", '^'}};

static const NamedCode switches[] = {{"ST", KEY_ST},    {"RS", KEY_RS},    {"RST", KEY_RS},
                                     {"RESET", KEY_RS}, {"SST", KEY_STEP}, {"STEP", KEY_STEP}};

static int code_named(const NamedCode *table, size_t count, Word name)
{
    for (size_t i = 0; i < count; i++)
        if (word_is(name, table[i].name))
            return table[i].code;
    return NO_SUCH_KEY;
}

static void add_key(KeyMatrix *matrix, Word name, unsigned row, unsigned bit)
{
    const char *bar = memchr(name.text, '|', name.length);
    Word plain = {name.text, bar ? (int)(bar - name.text) : name.length};
    Word shifted = {word_end(plain) + 1, bar ? name.length - plain.length - 1 : 0};
    if (!word_is(name, "_") && matrix->count < MOST_KEYS)
        matrix->keys[matrix->count++] = (MatrixKey){plain, shifted, row, 1 << bit};
}

/* A description with no keys means those of its monitor's own machine. */
void key_matrix_read(KeyMatrix *matrix, const Description *machine)
{
    Fitting fitting = fitting_default(machine, NULL);
    matrix->monitor = monitor_of(machine) == MONITOR_NONE ? MONITOR_KIM : monitor_of(machine);
    matrix->count = 0;
    for (const Fact *row = NULL; fitting_next_fact(&fitting, FACT_KEYS, &row);) {
        Word name = {row->text, 0};
        for (uint32_t bit = row->amount.number; bit-- > 0;) {
            name.text = skip_blanks(word_end(name));
            name.length = (int)strcspn(name.text, " \t");
            add_key(matrix, name, row->offset, bit);
        }
    }
    if (matrix->count == 0)
        key_matrix_read(matrix, monitor_machine(matrix->monitor));
    matrix->shift = key_named(matrix, word_of("SHIFT"));
    matrix->ctrl = key_named(matrix, word_of("CTRL"));
}

int key_named(const KeyMatrix *matrix, Word name)
{
    for (int key = 0; key < matrix->count && name.length; key++)
        if (word_equals(name, matrix->keys[key].name))
            return key;
        else if (word_equals(name, matrix->keys[key].shifted_name))
            return key | WITH_SHIFT;
    int key = code_named(switches, COUNT_OF(switches), name);
    bool is_fitted = key == KEY_RS || matrix->monitor == MONITOR_KIM ||
                     (key == KEY_STEP && matrix->monitor == MONITOR_AIM);
    return is_fitted ? key : NO_SUCH_KEY;
}

uint8_t key_character(const KeyMatrix *matrix, int key)
{
    enum { CONTROL_BITS = 0x3F, LETTER = 0x40, SHIFT_BIT = 0x10, FIRST_UPWARD = 0x0C };
    Word name = matrix->keys[key & KEY_MASK].name;
    int code = name.length == 1 ? *name.text : code_named(controls, COUNT_OF(controls), name);
    if (code == NO_SUCH_KEY)
        return 0;
    if (key & WITH_CTRL)
        return code & CONTROL_BITS;
    if (!(key & WITH_SHIFT) || code & LETTER || code % SHIFT_BIT == 0)
        return key & WITH_SHIFT && code == '`' ? '@' : code;
    return code % SHIFT_BIT < FIRST_UPWARD ? code & ~SHIFT_BIT : code | SHIFT_BIT;
}

/* LF and PRINT work the printer, and give no code. */
int key_for_character(const KeyMatrix *matrix, int character)
{
    static const int ways[] = {0, WITH_SHIFT, WITH_CTRL};
    for (size_t way = 0; way < COUNT_OF(ways) && !strchr("`\\", character); way++)
        for (int key = 0; key < matrix->count; key++)
            if (key_character(matrix, key | ways[way]) == upper_case(character))
                return key | ways[way];
    return NO_SUCH_KEY;
}
