/* One run of the WebAssembly program does one job for the page.
 *
 * The source is standard input, and the settings are environment variables. Diagnostics go to
 * standard error as usual. Standard output has messages: a word, a space, a text and a zero byte.
 */
#ifndef LAMC_WEB_WASM_JOB_H
#define LAMC_WEB_WASM_JOB_H

#include "frontend/printer.h"
#include "frontend/session.h"

/* The memory that a term, an assertion or a trace may take. */
enum { JOB_MEMORY = 256 << 20 };

/* The caller writes the message's text between these two calls. */
void message_begin(const char *word);
void message_end(void);

void message_send(const char *word, const char *text);

/* Lists the terms and assertions in the order of the source, with a message `term` or `assertion`
 * for each. Its text is "LINE COLUMN END_LINE END_COLUMN TEXT", where the numbers are 0 for an item
 * that is not written in the source. Then it takes each in turn, for at most so many seconds, and
 * sends `begin` with its index in that list. What follows for a term is in answer_term.h. For an
 * assertion it is `holds`, or else:
 *
 *     fails    the cause
 *     side     the value of the left side, then of the right
 *     no_value in place of a `side`: why it has none */
Status answer_items(const Terms *terms, Session *session, Format format, double seconds);

#endif
