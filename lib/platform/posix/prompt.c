#include "lib/platform/prompt.h"

#include <editline/readline.h>

char *prompt_read(const char *prompt)
{
    char *line = readline(prompt);
    if (line && *line)
        add_history(line);
    return line;
}
