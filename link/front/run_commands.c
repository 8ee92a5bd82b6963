/* The debugger's commands, from a file and from the user's prompt. */
#include "link/front/run.h"

#include "lib/base/text.h"
#include "lib/platform/keyboard.h"
#include "lib/platform/prompt.h"
#include "lib/platform/terminal.h"

#include <string.h>

/* With no terminal to prompt at, standard input is the file. */
bool commands_read(Commands *commands, const RunRequest *request, Console *console)
{
    commands->has_prompt = stream_is_terminal(stdin) && (request->debug || !request->command_file);
    const char *path = request->command_file                     ? request->command_file
                       : request->debug && !commands->has_prompt ? "-"
                                                                 : NULL;
    if (!path)
        return true;
    console->has_ended = strcmp(path, "-") == 0;
    InputFile *file = &commands->file;
    bool sound = input_file_read(file, path, 0, NULL, COMMAND_FILE_LIMIT) &&
                 text_normalise(&file->content, file->name);
    commands->next = (char *)file->content.bytes;
    return sound;
}

static char *ask(Console *console)
{
    console_make_way(console, true);
    if (console->is_live)
        keyboard_close();
    char *line = prompt_read("(ksa) ");
    if (!line)
        putchar('\n');
    if (console->is_live)
        console_go_live(console, console->speed);
    return line;
}

/* A bad command ends a script, since the rest would not mean what it says. */
void commands_take(Commands *commands, Simulation *simulation, Console *console)
{
    if (commands->next && *commands->next) {
        commands->has_failed = !debugger_obey(simulation, word_to_line_end(commands->next),
                                              commands->file.name, ++commands->number);
        commands->next = next_line(commands->next);
        console->has_quit = commands->has_failed;
        return;
    }
    char *line = commands->has_prompt ? ask(console) : NULL;
    console->has_quit = !line;
    if (line && !*skip_blanks(line) && commands->last) {
        free(line);
        line = alloc_string(commands->last);
    }
    uint64_t time = simulation_time(simulation);
    if (line)
        debugger_obey(simulation, word_of(line), NULL, 0);
    free(commands->last);
    commands->last = line;
    if (line && debugger_waits(simulation) && simulation_time(simulation) == time)
        *line = 0;
}

void commands_free(Commands *commands)
{
    input_file_free(&commands->file);
    free(commands->last);
}
