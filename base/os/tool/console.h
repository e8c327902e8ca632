/* The terminal of an interactive session: what the REPL needs of it beyond libedit. */
#ifndef LAMC_BASE_OS_TOOL_CONSOLE_H
#define LAMC_BASE_OS_TOOL_CONSOLE_H

#include <stdbool.h>

/* Sets the locale's character type, to UTF-8 if the user's is anything else. */
void console_use_utf8(void);

/* Makes reads of standard input wait, if another program has left it non-blocking. */
void console_make_blocking(void);

/* Turns the terminal's bracketed paste on or off. A signal that suspends or ends the process also
 * turns it off, so that the shell gets the terminal back as it was. */
void console_mark_pastes(bool wanted);

/* In `lamc repl | tee log`, Ctrl-C ends tee as well as the term. After the first of these calls,
 * output whose reader has gone moves to the terminal, provided that there has been a Ctrl-C. The
 * second call records a Ctrl-C that is about to be cleared (stop.h). */
void console_survive_closed_pipe(void);
void console_note_interrupt(void);

#endif
