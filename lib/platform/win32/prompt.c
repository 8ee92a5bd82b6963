/* The console does the editing, and keeps the history. */
#include "lib/platform/prompt.h"

#include "lib/platform/win32/system.h"

#include <wchar.h>

enum { LONGEST_LINE = 8192, END_OF_FILE = 0x1A };

char *prompt_read(const char *prompt)
{
    wchar_t line[LONGEST_LINE + 1];
    DWORD count = 0;
    fputs(prompt, stdout);
    fflush(stdout);
    if (!ReadConsoleW(handle_of_stream(stdin), line, LONGEST_LINE, &count, NULL) || count == 0 ||
        *line == END_OF_FILE)
        return NULL;
    line[count] = 0;
    line[wcscspn(line, L"\r\n")] = 0;
    return narrow_text(line);
}
