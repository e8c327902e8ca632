/* The REPL's lines: from libedit on a terminal, with history and completion, or else as they come.
 * It is used under watch_defer, and there is one at a time. */
#ifndef LAMC_CLI_REPL_EDITOR_H
#define LAMC_CLI_REPL_EDITOR_H

#include "cli/repl/completion.h"

typedef struct Editor Editor;

/* What the vocabulary points to must outlive it. NULL when memory runs out. */
Editor *editor_open(Vocabulary vocabulary);
void editor_close(Editor *editor);

/* The next line with its end, or all the lines of a paste. The text lasts until the next call. Its
 * size is 0 at the end of the input, and after Ctrl-C, which watch_stop tells. */
Status editor_read(Editor *editor, const char *prompt, const char **text, size_t *size);

/* Ctrl-C on a terminal also ends the other programs of a pipeline. After this call, output whose
 * reader has gone moves to the terminal. */
void editor_note_interrupt(void);

#endif
