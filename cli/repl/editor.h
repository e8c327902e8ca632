/* The REPL's lines: from libedit on a terminal, with history and completion, or else as they come.
 * It is used under watch_defer, and there is one at a time. */
#ifndef LAMC_CLI_EDITOR_H
#define LAMC_CLI_EDITOR_H

#include "frontend/session.h"

typedef struct Editor Editor;

/* It completes the session's names and the commands, which end with NULL. Both must outlive it.
 * NULL when memory runs out. */
Editor *editor_open(const Session *session, const char *const *commands);
void editor_close(Editor *editor);

bool editor_on_terminal(const Editor *editor);

/* The next line with its end, which lasts until the next call. NULL at the end of the input, and
 * after Ctrl-C, which watch_stop tells. */
const char *editor_read(Editor *editor, const char *prompt, size_t *size);

#endif
