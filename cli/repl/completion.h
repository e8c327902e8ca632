/* What Tab completes in the REPL: names, commands, and the path after :load. */
#ifndef LAMC_CLI_REPL_COMPLETION_H
#define LAMC_CLI_REPL_COMPLETION_H

#include "frontend/session.h"

#include <histedit.h>

typedef struct {
    const Session *session;
    const char *const *commands; /* they end with NULL */
} Vocabulary;

/* Completes the word before the cursor. Gives what libedit is to do next, as a CC_ code. */
unsigned char completion_offer(EditLine *line_editor, const Vocabulary *vocabulary);

/* The path that a text stands for, for the caller to free. It may be in double quotes, and have
 * escapes and a ~ as completion leaves them. NULL when memory runs out. */
char *completion_path(const char *text);

#endif
