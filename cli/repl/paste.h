/* Pasted text is text, and none of it is a key of the line editor. */
#ifndef LAMC_CLI_REPL_PASTE_H
#define LAMC_CLI_REPL_PASTE_H

#include <histedit.h>
#include <stdbool.h>

/* Asks the terminal to mark pastes, until paste_stop or a signal that stops or ends the process.
 * A marked paste goes into the line whole, and is entered if it ends with a line end. */
void paste_start(EditLine *line_editor);
void paste_stop(void);

/* For a Tab that has just been read, on a terminal that marks nothing. If text has come with it,
 * this inserts the Tab and gives true. */
bool paste_takes_tab(EditLine *line_editor);

#endif
