/* The REPL's input: from libedit on a terminal, with history and completion, or else plain lines.
 * There may be only one editor at a time, and stops must be deferred (base/os/stop.h). */
#ifndef LAMC_CLI_REPL_EDITOR_H
#define LAMC_CLI_REPL_EDITOR_H

#include "cli/repl/completion.h"

typedef struct Editor Editor;

/* What the vocabulary points to must outlive the editor. Returns NULL when memory runs out. */
Editor *editor_open(Vocabulary vocabulary);
void editor_close(Editor *editor);

/* Reads the next line with its newline, or all the lines of a paste. The text lasts until the next
 * call. Its size is 0 at the end of the input and after Ctrl-C; stop_requested tells which. */
Status editor_read(Editor *editor, const char *prompt, const char **text, size_t *size);

#endif
