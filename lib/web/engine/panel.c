/* A description tells how the keys are wired, and this where they lie. "_" is a gap. */
#include "lib/web/engine/engine.h"

#include "lib/base/escape.h"
#include "lib/simulator/machine/devices/devices.h"

#include <string.h>

static const char *const LAYOUTS[MONITOR_NONE][8] = {
    [MONITOR_KIM] = {"GO ST RS SST", "AD DA PC +", "C D E F", "8 9 A B", "4 5 6 7", "0 1 2 3"},
    [MONITOR_SYM] = {"LD2 SAV2 _ RST", "GO REG MEM _", "CR - RIGHT SHIFT", "C D E F", "8 9 A B",
                     "4 5 6 7", "0 1 2 3"},
    [MONITOR_AIM] = {"RESET STEP _ F1 F2 F3 _ PRINT LF DEL", "1 2 3 4 5 6 7 8 9 0 : -",
                     "ESC Q W E R T Y U I O P", "CTRL A S D F G H J K L ; RETURN",
                     "SHIFT Z X C V B N M , . /", "SPACE"},
};

/* On a keyboard, SHIFT and CTRL are held with another key, and so change its code. */
static void key_as_json(FILE *json, const KeyMatrix *matrix, Word name)
{
    int key = key_named(matrix, name);
    bool is_keyboard = matrix->monitor == MONITOR_AIM;
    Word shifted = {"", 0};
    uint8_t character = 0;
    if (key >= 0 && key < matrix->count && is_keyboard) {
        character = key_character(matrix, key | WITH_SHIFT);
        shifted =
            (Word){(char *)&character, character > ' ' && character != key_character(matrix, key)};
    } else if (key >= 0 && key < matrix->count) {
        shifted = matrix->keys[key].shifted_name;
    }
    int holds = key == matrix->shift ? WITH_SHIFT : key == matrix->ctrl ? WITH_CTRL : 0;
    fprintf(json, "{\"code\": %d, \"holds\": %d, \"name\": ", key, is_keyboard ? holds : 0);
    escape_for_json(json, name.text, name.length);
    fputs(", \"shifted\": ", json);
    escape_for_json(json, shifted.text, shifted.length);
    fputc('}', json);
}

void panel_as_json(FILE *json, const Description *machine)
{
    KeyMatrix matrix;
    key_matrix_read(&matrix, machine);
    const char *const *rows = LAYOUTS[matrix.monitor];
    fprintf(json, ", \"digits\": %d, \"keys\": [", matrix.monitor == MONITOR_AIM ? 0 : DIGITS);
    for (const char *const *row = rows; *row; row++) {
        fputs(row > rows ? ", [" : "[", json);
        for (Word name = {*row, 0}; *(name.text = skip_blanks(word_end(name)));) {
            name.length = (int)strcspn(name.text, " ");
            fputs(name.text > *row ? ", " : "", json);
            if (word_is(name, "_"))
                fputs("null", json);
            else
                key_as_json(json, &matrix, name);
        }
        fputc(']', json);
    }
    fputc(']', json);
}
