/* Keeps libedit from taking pasted text for keys, such as a Tab for a request to complete. */
#ifndef LAMC_CLI_REPL_PASTE_H
#define LAMC_CLI_REPL_PASTE_H

#include <histedit.h>
#include <stdbool.h>

/* Asks the terminal to mark pastes, until the caller ends that with console_mark_pastes. A marked
 * paste goes into the line whole, and is entered if it ends with a newline. */
void paste_start(EditLine *line_editor);

/* Called when a Tab has been read, for terminals that do not mark pastes. If more text has arrived
 * with the Tab, this takes it for a paste, inserts it, and returns true. */
bool paste_takes_tab(EditLine *line_editor);

#endif
