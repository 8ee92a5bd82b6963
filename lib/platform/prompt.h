/* A line typed at the terminal, which can be edited, and earlier ones recalled. */
#ifndef LIB_PLATFORM_PROMPT_H
#define LIB_PLATFORM_PROMPT_H

/* Returns it without its end, for the caller to free; or NULL at the end of the input. */
char *prompt_read(const char *prompt);

#endif
