/* What Tab completes in the REPL: names, commands, and the path after :load. */
#ifndef LAMC_CLI_REPL_COMPLETION_H
#define LAMC_CLI_REPL_COMPLETION_H

#include "frontend/session.h"

#include <histedit.h>

typedef struct {
    const Session *session;
    const char *const *commands; /* they end with NULL */
} Vocabulary;

/* Completes the word before the cursor. Returns what libedit is to do next, as a CC_ code. */
unsigned char completion_offer(EditLine *line_editor, const Vocabulary *vocabulary);

/* Returns the path that a text stands for, which the caller frees, or NULL when memory runs out.
 * The text may have double quotes, backslash escapes and a leading ~. */
char *completion_path(const char *text, size_t size);

#endif
